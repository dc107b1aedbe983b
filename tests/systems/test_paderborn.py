"""The teaching laboratory, worked by hand through the debugger and compared with models of its apparatus."""

import csv
import math
import random
import re
import tomllib
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[2] / "programs/paderborn"
ELEMENT = tomllib.loads((FOLDER / "paderborn.toml").read_text())["element"][0]
OVEN, ENGINE, MOTOR, LOOP, COUNTER, CONVEYOR = EXERCISES = range(1, 19, 3)
PLUG = 44
VOLT = 204.8


def place(side, panel, label):
    """The word that bears this label, and the label's bit."""
    return next((port["word"], 1 << labels.index(label)) for port in ELEMENT[side]
                if port["panel"] == panel and label in (labels := port.get("label", "").split(",")))


def input_key(panel, word, setting):
    places = [(port["panel"], port["word"]) for port in ELEMENT["input"]]
    return f"9.input.{places.index((panel, word)) + 1}.{setting}"


class Visit:
    """Gathers what a hand does at one panel, runs that without the lesson, and keeps the outputs."""

    def __init__(self, s305, panel):
        self.s305, self.panel, self.script, self.row = s305, panel, [], 0

    def turn(self, seconds, word, value):
        self.script += [f"goto {round(seconds * 1000)}ms", f"turn 9 {self.panel}.{word} = {value}"]

    def knob(self, seconds, label, volts):
        self.turn(seconds, place("input", self.panel, label)[0], min(round(volts * VOLT), 2047))

    def switch(self, seconds, label, on=True):
        bit = place("input", self.panel, label)[1]
        self.row = self.row | bit if on else self.row & ~bit
        self.turn(seconds, 1, self.row)

    def press(self, seconds, label):
        self.switch(seconds, label)
        self.switch(seconds, label, on=False)

    def run(self, seconds, *keys):
        keys += tuple(input_key(port["panel"], port["word"], "start=10h") for port in ELEMENT["input"]
                      if "time" in port or "period" in port)
        keys += tuple(f"9.output.{len(ELEMENT['output']) + word}.{key}" for word in range(1, 14)
                      for key in (f"panel={self.panel}", f"word={word}", "sink=csv", f"path={word}.csv"))
        Path("script").write_text("\n".join([*self.script, f"goto {seconds}s", ""]))
        self.s305("debug", "paderborn", "--script", "script", "--printer", "log",
                  *(word for key in keys for word in ("--set", key)))
        self.log = Path("log").read_text()
        self.notes = re.findall(rf"^ *[\d.]+ +{self.panel}  (?!LINE)(.*)", self.log, re.M)
        self.outputs = {word: [(int(row["time_ns"]) / 1e9, int(row["value"]))
                               for row in csv.DictReader(Path(f"{word}.csv").read_text().splitlines())]
                        for word in range(1, 14)}

    def output(self, seconds, word):
        return [value for time, value in self.outputs[word] if time <= seconds][-1]

    def meter(self, seconds, label):
        return self.output(seconds, place("output", self.panel, label)[0]) / VOLT

    def lamps(self, seconds):
        labels = next(port["label"] for port in ELEMENT["output"] if port["panel"] == self.panel).split(",")
        return {label for bit, label in enumerate(labels) if self.output(seconds, 1) >> bit & 1}


def numbers(text):
    return [float(each) for each in re.findall(r"-?\d+\.?\d*", text)]


def test_labels_fit_the_console():
    titles = {port["panel"]: port["label"] for port in ELEMENT["input"] if port["word"] == PLUG}
    assert sorted(titles) == list(range(1, 19)) and max(map(len, titles.values())) <= 24
    for port in ELEMENT["input"] + ELEMENT["output"]:
        if port["word"] != PLUG and port["panel"] in EXERCISES:
            assert all(0 < len(label) <= 12 for label in port["label"].split(","))


def test_oven_swings_as_its_dead_time_demands(s305):
    hand = Visit(s305, OVEN)
    hand.knob(0.05, "SET POINT", 5)
    hand.knob(0.05, "HYSTERESIS", 1)
    hand.switch(0.05, "OVEN ON")
    hand.switch(60.05, "DOOR OPEN")
    hand.run(62)

    def extremes(delay):
        left = math.exp(-delay / 10)
        return 20 + 20 * 4 * left, 20 + 20 * (12 - 6 * left)

    (low, high), (lowest, highest) = extremes(0.5), extremes(0.62)  # a tick and a step may come on top
    held = numbers(hand.notes[-1])
    assert lowest - 0.5 <= held[0] <= low + 1.5 and high - 1.5 <= held[1] <= highest + 0.5
    assert hand.lamps(1) == {"HEATING"} and hand.meter(1, "HEATER") > 9.99
    assert hand.lamps(60.06) == {"DOOR OPEN"} and hand.meter(61, "HEATER") == 0


def test_engine_trips_and_stays_locked(s305):
    hand = Visit(s305, ENGINE)
    hand.knob(0.05, "LOAD", 0)
    hand.knob(0.05, "LEVER", 10)
    hand.press(1.05, "START")
    hand.press(5.05, "START")
    hand.knob(6.05, "LEVER", 2.5)
    hand.press(6.05, "RESET")
    hand.press(7.05, "START")
    hand.press(30.05, "STOP")
    hand.press(31.05, "START")
    hand.press(32.05, "EMERG. STOP")
    hand.switch(33.05, "EMERG. STOP")
    hand.press(34.05, "RESET")
    hand.run(35)
    trip = 1.05 + 2 * math.log(12 / (12 - 7.5))
    states = {0.5: "READY", trip - 0.01: "IGNITION", trip + 0.13: "OVERSPEED", 6: "OVERSPEED", 7: "READY",
              30: "IGNITION", 31: "READY", 32: "IGNITION", 32.054: "EMERGENCY", 35: "EMERGENCY"}
    assert {time: hand.lamps(time) for time in states} == {time: {lamp} for time, lamp in states.items()}
    assert hand.meter(32.055, "THROTTLE") == 0 and "NO START BEFORE A RESET" in hand.notes
    stopped = next(note for note in hand.notes if "STOPPED" in note)
    assert numbers(stopped) == pytest.approx([1.2 * 2.5 * 600], abs=2)


@pytest.mark.parametrize("volts, torque", [(9, 8), (3.3, 1.7), (1, 9)])
def test_motor_characteristic(s305, volts, torque):
    hand = Visit(s305, MOTOR)
    hand.knob(0.05, "VOLTAGE", volts)
    hand.knob(0.05, "TORQUE", torque)
    hand.press(0.15, "SWEEP")
    hand.switch(0.25, "MOTOR ON")
    hand.press(1.05, "SWEEP")
    hand.run(15)
    refusal, *points, line = hand.notes
    assert refusal == "NO SWEEP: THE MOTOR IS OFF" and len(points) == 5
    for index, point in enumerate(points):
        load = torque * index / 4
        assert numbers(point)[0] == pytest.approx(load, abs=0.06)
        assert numbers(point)[1] == pytest.approx(300 * (volts - load / 4), abs=2)
        assert hand.lamps(2 + 2 * index) == {"RUNNING", f"POINT {index + 1}"}
    assert numbers(line) == pytest.approx([300 * volts, 75 * torque], abs=2)
    assert hand.meter(15, "CURRENT") == pytest.approx(torque, abs=0.02)


@pytest.mark.parametrize("gain, rate, target", [(2, 0.5, 5), (6, 1, -8), (0.5, 0.2, 3)])
def test_loop_follows_a_model(s305, gain, rate, target):
    hand = Visit(s305, LOOP)
    hand.knob(0.05, "GAIN", gain)
    hand.knob(0.05, "RESET RATE", rate * 5)
    hand.switch(0.05, "AUTOMATIC")
    hand.knob(0.95, "SET POINT", target)
    hand.switch(14.95, "DISTURB")
    hand.run(31)
    valve = error = inner = actual = acting = 0
    for tick in range(10, 300):
        assert hand.meter(tick / 10 + 0.05, "ACTUAL") == pytest.approx(actual, abs=0.03)
        before, error = error, target - actual
        valve = max(-10, min(10, valve + gain * (error - before + error * rate / 10)))
        for millisecond in range(100):
            acting = valve - 2.5 * (tick >= 150) if millisecond == 10 else acting
            inner, actual = inner + (acting - inner) / 500, actual + (inner - actual) / 2000


def test_loop_takes_over_without_a_bump(s305):
    hand = Visit(s305, LOOP)
    hand.knob(0.05, "MANUAL", 4)
    hand.knob(0.05, "SET POINT", 4)
    hand.switch(20.05, "AUTOMATIC")
    hand.knob(25.05, "SET POINT", 10)
    hand.run(26)
    assert [hand.meter(time, "VALVE") for time in (20, 20.2, 25)] == pytest.approx([4] * 3, abs=0.02)
    assert hand.lamps(25) == {"AUTOMATIC", "SETTLED"} and hand.lamps(25.15) == {"AUTOMATIC", "AT LIMIT"}


@pytest.mark.parametrize("rate, gate", [(40, 3), (2000, 10)])
def test_counter_counts_across_the_scalers_overflow(s305, rate, gate):
    hand = Visit(s305, COUNTER)
    hand.knob(0.05, "GATE TIME", gate)
    hand.press(1.05, "START")
    hand.run(13, *(input_key(COUNTER, 3, setting) for setting in (
        f"period={1_000_000 // rate}us", f"value={2 ** 20 - 2 * rate}")))
    (count, deviation, seconds), = map(numbers, hand.notes)
    assert count == pytest.approx(rate * gate, rel=0.001)
    assert (deviation, seconds) == (math.isqrt(int(count)), gate)
    assert hand.meter(12, "RATE") == pytest.approx(min(rate / 10, 10), abs=0.3)
    assert hand.lamps(4) == {"COUNTING"} | ({"HIGH RATE"} if rate > 75 else set())


def test_conveyor_keeps_its_sequence(s305):
    hand = Visit(s305, CONVEYOR)
    hand.switch(0.05, "FAN ON")
    hand.press(1.05, "START")
    hand.run(25)
    # It moves by a volt a second, and dwells for 3 s.
    phases = {1: ("READY", 0), 3: ("TO BOOTH", 2), 7: ("SPRAYING", 4), 10: ("TO DRYER", 6), 14: ("DRYING", 8),
              19: ("RETURNING", 4), 24: ("READY", 0)}
    for time, (lamp, where) in phases.items():
        assert (hand.lamps(time), hand.meter(time, "PLACE")) == ({lamp}, pytest.approx(where, abs=0.4))
    assert hand.notes == ["PART 1 IS PAINTED"]


def test_conveyor_never_works_against_an_interlock(s305):
    chance, hand, dead = random.Random(305), Visit(s305, CONVEYOR), []
    hand.knob(0.05, "BELT SPEED", 10)
    running = False
    for time in (second + 0.05 for second in range(1, 150)):
        fan, guard, start = chance.random() < 0.85, chance.random() < 0.15, chance.random() < 0.6
        hand.switch(time, "FAN ON", fan)
        hand.switch(time, "GUARD OPEN", guard)
        if start:
            hand.press(time + 0.02, "START")
        running = fan and not guard and (running or start)
        if not running:
            dead += [time + (0.01 if guard else 0.07), time + 0.9]  # the fan waits for a tick
    hand.run(151)
    for time in dead:
        assert hand.meter(time, "BELT") == 0 and hand.lamps(time) <= {"READY", "HALTED", "INTERLOCK"}
    assert len(dead) > 50 and "PART 3 IS PAINTED" in hand.notes


def test_conveyor_comes_home_after_its_plug_was_pulled(s305):
    hand = Visit(s305, CONVEYOR)
    hand.switch(0.05, "FAN ON")
    hand.press(1.05, "START")
    hand.script += ["goto 4s", f"turn 9 17.{PLUG} = 1"]
    hand.turn(6.05, PLUG, 1)
    hand.press(8.05, "START")
    hand.run(13)
    assert [hand.lamps(time) for time in (5, 7, 9, 12)] == [set(), {"HALTED"}, {"RETURNING"}, {"READY"}]
    assert hand.notes == ["THE LINE GOES ON"]


@pytest.mark.parametrize("panel", [panel for panel in range(1, 19) if panel not in EXERCISES])
def test_wiring_test_uses_every_input(s305, panel):
    chance, hand = random.Random(panel), Visit(s305, panel)
    rows = [chance.getrandbits(20) for _ in range(3)]
    knobs = [chance.randint(-500, 500) for _ in range(40)]
    hand.turn(0.25, PLUG, 1)
    for word, value in enumerate(rows + knobs, 1):
        hand.turn(0.55, word, value)
    hand.run(2)
    assert hand.output(1, 1) == rows[0] ^ rows[1] ^ rows[2]
    assert [hand.output(1, 2 + meter) for meter in range(12)] == [sum(knobs[at::12]) for at in range(12)]
    assert f"{panel}  LINE {(panel + 2) // 3} RUNS THE WIRING TEST" in hand.log


def test_a_full_log_says_what_it_lost(s305):
    hand = Visit(s305, CONVEYOR)
    for press in range(100):
        hand.press(1 + press / 100, "START")
    hand.run(10)
    assert len(hand.notes) + int(re.search(r"NOTES LOST: (\d+)", hand.log)[1]) == 100


@pytest.mark.parametrize("touch", [lambda hand: hand.turn(99, 43, 1), lambda hand: hand.press(99, "OVEN ON")],
                         ids=["an unused knob", "a button"])
def test_it_closes_ten_minutes_after_the_last_touch(s305, touch):
    hand = Visit(s305, OVEN)
    touch(hand)
    hand.run(800)
    assert 99 + 600 <= numbers(hand.log.splitlines()[-1])[0] <= 99 + 602 and "CLOSES" in hand.log


def test_the_switch_keeps_it_open_even_when_unplugged(s305):
    hand = Visit(s305, OVEN)
    hand.switch(1, "KEEP OPEN")
    hand.script += ["goto 2s", f"turn 9 2.{PLUG} = 1"]
    hand.run(620)
    assert hand.lamps(1.5) == {"KEPT OPEN"} and "CLOSES" not in hand.log


def test_condition_a_keeps_it_open(s305):
    s305("run", "paderborn", "--condition-a", "--limit", "12min", status=124)


def test_it_refuses_to_share_its_program_numbers(s305):
    assert b"NEEDS THE PROGRAM NUMBERS" in s305("run", "paderborn", "hello", status=1).stdout
