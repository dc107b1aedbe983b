"""In each organisation the control loop does what a discrete model of it does."""

import cmath
import math
import re

import pytest

NAMES = {"STANDARD": "THROUGH THE ORG", "FAST": "FAST DOUBLE BUFFER", "SINGLE": "SINGLE BUFFER"}
LAG = 1e-3              # of the integrator, and of the lag
VOLT = 16384 / 100
LEAD = 45e-6            # from converter 1's output to its sample: five orders, less 6 us and a plant's step


def glide(y, speed, u, time):
    """The plant, solved by hand for a constant input."""
    fade = math.exp(-time / LAG)
    return y + u * time / LAG + (speed - u) * (1 - fade), u + (speed - u) * fade


def turn(state, controller, period):
    """From one sample to the next. The output that a sample causes comes just before the next one."""
    y, speed, held = state
    u = controller(y)
    return (*glide(*glide(y, speed, held, period - LEAD), u, LEAD), u)


def largest_pole(gain, period):
    """Of the linear loop: the roots of its matrix's characteristic polynomial, by Durand and Kerner."""
    units = (1, 0, 0), (0, 1, 0), (0, 0, 1)
    (a, b, c), (d, e, f), (g, h, i) = (turn(unit, lambda y: -gain * y, period) for unit in units)
    trace = a + e + i
    minors = a * e - b * d + a * i - c * g + e * i - f * h
    determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    roots = [cmath.rect(0.9, angle) for angle in (0.5, 2, 4)]
    for _ in range(200):
        for k, z in enumerate(roots):
            others = math.prod(z - other for j, other in enumerate(roots) if j != k)
            roots[k] = z - (z**3 - trace * z**2 + minors * z - determinant) / others
    return max(map(abs, roots))


class Run:
    def __init__(self, s305, *keys):
        options = [word for key in keys for word in ("--set", key)]
        self.text = s305("run", "hybrid", "--report", "report.json", *options).stdout.decode()
        self.report = s305.report()

    def time(self, organisation):
        return float(re.search(NAMES[organisation] + r" +([\d.]+)", self.text)[1])

    def verdict(self, organisation):
        return re.search(NAMES[organisation] + r" +\d+ +[\d.]+ +([A-Z ]+)\n", self.text)[1]

    def loop(self, organisation):
        """The mean period in seconds, and the samples in volts."""
        words = self.report["memory"][self.report["symbols"][organisation + "_TURNS"]:]
        count = next(k for k, time in enumerate(words[::2]) if time >= 200000) + 1
        period = (words[2 * count - 2] - words[0]) / (count - 1) / 2e6
        return period, [((word ^ 1 << 23) - (1 << 23)) / VOLT for word in words[1:2 * count:2]]


@pytest.mark.parametrize("gain, verdicts", [
    (10, ["STABLE", "STABLE", "STABLE"]),
    (35, ["UNSTABLE", "STABLE", "STABLE"]),
    (212, ["UNSTABLE", "UNSTABLE", "NOT SETTLED"]),
    (300, ["UNSTABLE", "UNSTABLE", "UNSTABLE"]),
])
def test_the_verdicts_are_those_of_the_poles(s305, gain, verdicts):
    run = Run(s305, f"11.1.value={gain}")
    for organisation, verdict in zip(NAMES, verdicts):
        period, _ = run.loop(organisation)
        assert run.verdict(organisation) == verdict
        assert (largest_pole(gain / 100, period) > 1) == (verdict == "UNSTABLE")


def test_the_times_are_the_sums_of_their_parts(s305):
    run = Run(s305)
    call, supply, traffic = 3 + 3, 27, 28.5 + 180
    # Each may be off by a turn of its wait loop; the ORG also by the 19 cycles that the P3s steal from it.
    assert abs(run.time("SINGLE") - (call + supply + traffic + 4.5)) <= 4.5
    assert 0 <= run.time("FAST") - (call + supply + traffic + 3 + 27 + 12) <= 9
    assert 0 <= run.time("STANDARD") - (call + 2 * 529.5 + 3 + 400.5 + 2 * 649.5) <= 19 * 1.5


def test_every_sample_is_the_model_s(s305):
    def controller(y):
        return math.trunc(35 * (round(10 * VOLT) - round(y * VOLT)) / 100) / VOLT

    run = Run(s305)
    for organisation in NAMES:
        period, samples = run.loop(organisation)
        state = (0, 0, 0)
        for sample in samples:
            assert sample == pytest.approx(state[0], abs=0.05)
            state = turn(state, controller, period)


def test_it_is_the_org_s_time_that_makes_the_loop_unstable(s305):
    run = Run(s305, "org.timing=none")
    assert run.time("STANDARD") < 300
    assert run.verdict("STANDARD") == "STABLE"


def test_a_dead_time_in_the_plant_does_the_same(s305):
    assert Run(s305, "plant.analog.dead_time=4ms").verdict("SINGLE") == "UNSTABLE"


def test_no_gain_is_no_verdict(s305):
    assert Run(s305, "11.1.value=0").verdict("SINGLE") == "NOT SETTLED"


@pytest.mark.parametrize("gain", [-1, 1001])
def test_a_bad_gain_is_named(s305, gain):
    assert b"MUST BE 0 TO 1000" in s305("run", "hybrid", "--set", f"11.1.value={gain}", status=1).stdout
