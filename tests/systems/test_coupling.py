"""The coupling's control program and its PDP-8s, against the pulses that they were fed."""

import random
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHIPPED = ROOT / "programs/coupling"
SOURCES = sorted([*SHIPPED.glob("*.pal"), *(ROOT / "tests/programs/coupling").glob("*.pal")])
CHANNELS = 256
PULSES = 4000
WORDS_TAPE = ROOT / "tests/programs/coupling/words.bin"


def assemble(s305, source, tape):
    s305("run", "pal", "--cards", source, "--cards", source, "--punch", tape,
         typed=b"LILE 1500; PLOP; PST1; PST2; PLEX;\n")
    return Path(tape).resolve()


def changed_partner(s305, old, new):
    source = (SHIPPED / "partner.pal").read_text()
    assert source.count(old) == 1
    Path("changed.pal").write_text(source.replace(old, new))
    return assemble(s305, "changed.pal", f"changed{len(list(Path().glob('*.bin')))}.bin")


def pulses_of(number):
    """Some are too high for the spectrum."""
    dice = random.Random(number)
    return [dice.randrange(4096) if dice.random() < 0.02 else abs(round(dice.gauss(35 * number, 12)))
            for _ in range(PULSES)]


def spectrum_of(number, pulses=PULSES):
    counts = Counter(min(pulse, CHANNELS - 1) for pulse in pulses_of(number)[:pulses])
    return [counts[channel] for channel in range(CHANNELS)]


def smoothed(counts, passes=1):
    for _ in range(passes):
        wide = [counts[0], *counts, counts[-1]]
        counts = [(a + 2 * b + c + 2) // 4 for a, b, c in zip(wide, wide[1:], wide[2:])]
    return counts


def summed(counts):
    return [sum(counts[:end + 1]) % 4096 for end in range(len(counts))]


def machine(*partners):
    """Each partner is its switches, or its keys. One that sends gets its pulses at its `period`."""
    text = '[[element]]\ntype = "disk"\nchannel = 8\nscratch = true\n'
    text += '[[element]]\ntype = "coupling"\nchannel = 9\n'
    for number, partner in enumerate(partners, 1):
        keys = {"tape": SHIPPED / "partner.bin", "period": "100us",
                **(partner if isinstance(partner, dict) else {"switches": partner})}
        period = keys.pop("period")
        text += "[[element.station]]\n"
        text += "".join(f"{key} = {value}\n" if isinstance(value, int) else f'{key} = "{value}"\n'
                        for key, value in keys.items())
        if keys["switches"] & 0o400:
            Path(f"pulses{number}.txt").write_text("".join(f"{pulse}\n" for pulse in pulses_of(number)))
            text += (f'[[element.input]]\nword = {number}\nsource = "file"\npath = "pulses{number}.txt"\n'
                     f'period = "{period}"\n')
    Path("machine.toml").write_text(text)
    return "--machine", "machine.toml"


def run(s305, *options, program="coupling", status=0):
    """The typewriter's lines come last. On a shared paper, a teletype's could land inside one of them."""
    if not Path("files.pack").exists():
        s305("disk", "create", "files.pack")
    done = s305("run", program, "--disk", "files.pack", "--set", "1.path=typed.txt", *options, status=status)
    return (done.stdout.decode() + Path("typed.txt").read_text()).splitlines()


def filed(s305, file):
    data = s305("disk", "export", "files.pack", f"PD{file:02}", "-o", "-").stdout
    words = [int.from_bytes(data[at:at + 3], "big") for at in range(0, len(data), 3)]
    return [half for word in words for half in divmod(word, 4096)]


def report_line(number, file, back, sent=None):
    line = f"PDP {number}: FILE {file} HAS {max(back)} AT {back.index(max(back))}"
    return line + (f", {sum(a != b for a, b in zip(back, sent))} DIFFER" if sent else "")


def logged(lines, ending):
    """The partners of the 305's lines that end so."""
    return [int(line.split()[2]) for line in lines if line.startswith("305: ") and line.endswith(ending)]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.name)
def test_each_tape_is_what_pal_makes_of_its_source(s305, source):
    assert assemble(s305, source, "new.bin").read_bytes() == source.with_suffix(".bin").read_bytes()


@pytest.mark.parametrize("options", [[], ["--condition-a"], ["--set", "org.timing=none"]], ids=str)
def test_files_and_teletypes_agree_with_the_pulses(s305, options):
    bad_line = {"switches": 0o5505, "parity_every": 333, "distance": 2000}
    lines = run(s305, *machine(0o1501, 0o2712, 0o3773, 0o4724, bad_line, 0o6101), *options)
    results = {1: spectrum_of(1), 2: smoothed(spectrum_of(2)), 3: smoothed(spectrum_of(3), 16),
               4: summed(spectrum_of(4)), 5: spectrum_of(5)}
    for number, result in results.items():
        assert filed(s305, number) == result
        assert report_line(number, number, result, spectrum_of(number)) in lines
    assert report_line(6, 1, results[1]) in lines
    assert set(logged(lines, "REPEATED")) == {5}
    assert sorted(logged(lines, "SIGNS OFF")) == [1, 2, 3, 4, 5, 6]


def test_requests_that_wait_together_are_served_by_priority(s305):
    """The fourth comes first and holds the coupling, while the others ask in the order 3, 2, 1."""
    periods = ["104us", "103us", "102us", "100us"]
    partners = [{"switches": 0o1001 * n + 0o500, "period": period} for n, period in enumerate(periods, 1)]
    assert logged(run(s305, *machine(*partners)), "DONE") == [4, 1, 2, 3]


def test_six_long_orders_queue_up(s305):
    lines = run(s305, *machine(*(0o1001 * number + 0o770 for number in range(1, 7))))
    assert logged(lines, "DEFERRED") == logged(lines, "DONE") == [1, 2, 3, 4, 5, 6]
    assert logged(lines, ("DEFERRED", "DONE"))[:2] == [1, 2]
    for number in range(1, 7):
        assert report_line(number, number, smoothed(spectrum_of(number), 16), spectrum_of(number)) in lines


def test_the_worker_begins_the_answer_itself_if_the_coupling_is_free(s305):
    run(s305, *machine(0o1751), "--trace", "trace.txt", "--trace-from", "400ms", "--trace-to", "800ms")
    assert re.search(r" 22  blocks.inc:\d+ +\d+  EV1", Path("trace.txt").read_text())
    assert filed(s305, 1) == smoothed(spectrum_of(1))


def test_a_file_is_refused_while_a_long_order_works_on_it(s305):
    lines = run(s305, *machine(0o1671, {"switches": 0o2401, "period": "110us"}))
    assert lines.index("PDP 2: FILE 1 ERROR 2") < lines.index("PDP 2: FILE 1 DONE")
    assert "PDP 1: FILE 1 DONE" in lines
    assert filed(s305, 1) == spectrum_of(2)


@pytest.mark.parametrize("switches", [0o1321, 0o1361], ids=["short", "long"])
def test_a_later_run_processes_a_kept_file(s305, switches):
    run(s305, *machine(0o1401))
    assert report_line(1, 1, summed(spectrum_of(1))) in run(s305, *machine(switches))
    assert filed(s305, 1) == summed(spectrum_of(1))


@pytest.mark.parametrize("words", [1, 65, 100])
def test_a_shorter_block_replaces_the_file(s305, words):
    run(s305, *machine(0o1401))
    tape = changed_partner(s305, "LENGTH=128", f"LENGTH={words}")
    run(s305, *machine({"switches": 0o1711, "tape": tape}))
    assert filed(s305, 1) == smoothed(spectrum_of(1)[:2 * words])
    assert "PDP 1: FILE 1 ERROR 3" in run(s305, *machine(0o1101))


def test_file_15_has_two_digits(s305):
    tape = changed_partner(s305, "        AND K7\n        RAL", "        AND K7; TAD K7; IAC\n        RAL")
    run(s305, *machine({"switches": 0o1407, "tape": tape}))
    assert filed(s305, 15) == spectrum_of(1)


def test_wrong_orders_are_refused(s305):
    empty, huge = (changed_partner(s305, "LENGTH=128", f"LENGTH={words}") for words in (0, 2049))
    lines = run(s305, *machine(0o1500, 0o2702, 0o3003, {"switches": 0o4504, "tape": empty},
                               {"switches": 0o5505, "tape": huge}, 0o6106))
    assert sorted(line for line in lines if line.startswith("PDP")) == [
        "PDP 1: FILE 0 ERROR 4", "PDP 2: FILE 2 ERROR 5", "PDP 3: FILE 3 ERROR 4", "PDP 4: FILE 4 ERROR 4",
        "PDP 5: FILE 5 ERROR 4", *["PDP 6: FILE 6 ERROR 1"] * 5]
    assert logged(lines, "DONE") == []


def test_a_missing_pack_is_reported_at_both_ends(s305):
    paper = s305("run", "coupling", *machine(0o1501), "--set", "8.scratch=false").stdout.decode()
    assert "PDP 1: FILE 1 ERROR 6" in paper and "THE PACK IS MISSING" in paper


@pytest.mark.parametrize("fault, error", [
    ({"parity_every": 100}, "PARITY ERROR"),
    ({"cut": "405ms"}, "TIME ERROR"),
    ({"tape": WORDS_TAPE, "switches": 3}, "LENGTH ERROR"),
], ids=["parity", "cut", "length"])
def test_a_lasting_fault_locks_one_partner_out(s305, fault, error):
    lines = run(s305, *machine({"switches": 0o1501, **fault}, 0o2502), status=1)
    assert next(line for line in lines if line.startswith("305: PDP 1")).startswith(f"305: PDP 1 {error}")
    assert logged(lines, "REPEATED") == [1, 1, 1] and logged(lines, "LOCKED OUT") == [1]
    assert logged(lines, "SIGNS OFF") == [2]
    assert ("PDP 1: FILE 1 ERROR 7" in lines) == ("parity_every" in fault)
    assert filed(s305, 2) == spectrum_of(2)
    assert b"PD01" not in s305("disk", "list", "files.pack").stdout


def test_a_buffer_in_protected_cells_is_reported(s305):
    shutil.copytree(SHIPPED, "copy")
    program = Path("copy/coupling.prosa")
    program.write_text(program.read_text().replace("\nBUFFER  .res LONGEST", "\nBUFFER = 1000"))
    lines = run(s305, *machine(0o1501), program=program, status=1)
    assert "305: PDP 1 PROTECTED CELL AFTER 0 WORDS: LOCKED OUT" in lines


def test_a_cable_cut_during_long_processing_frees_the_worker(s305):
    lines = run(s305, *machine({"switches": 0o1771, "cut": "600ms"}, 0o2772), status=1)
    assert logged(lines, "DEFERRED") == [1, 2] and logged(lines, "LOCKED OUT") == [1]
    assert report_line(2, 2, smoothed(spectrum_of(2), 16), spectrum_of(2)) in lines


def test_a_silence_ends_the_run_unless_all_six_have_left(s305):
    assert run(s305, *machine(0o1401))[-1] == "NO REQUEST FOR 60 SECONDS"
    lines = run(s305, *machine(*[0o1101] * 5, {"switches": 0o6101, "parity_every": 1}), status=1)
    assert logged(lines, "LOCKED OUT") == [6] and "NO REQUEST FOR 60 SECONDS" not in lines


def test_a_key_ends_the_measurement(s305):
    """It is struck after 100 ms, when 333 pulses have come."""
    Path("keys.txt").write_text("\n")
    run(s305, *machine({"switches": 0o1401, "keyboard": "keys.txt", "period": "300us"}))
    assert filed(s305, 1) == spectrum_of(1, 333)


def end_of(s305, name):
    report = s305.report(name)
    return [report[key] for key in ("cycles", "registers", "memory", "elements")]


@pytest.mark.parametrize("direction", ["writes", "reads"])
def test_a_snapshot_in_mid_transfer_ends_the_same(s305, direction):
    options = machine(0o1771, {"switches": 0o2502, "parity_every": 333})
    whole = s305("run", "coupling", *options, "--report", "whole.json", "--trace", "trace.txt",
                 "--trace-from", "400ms", "--trace-to", "800ms").stdout
    moment = re.search(rf"([\d.]+) --  channel 9 coupling: {direction} \[BUFFER\+20\]",
                       Path("trace.txt").read_text())[1]
    first = s305("run", "coupling", *options, "--limit", f"{moment}s", "--save", "state", status=124).stdout
    assert first + s305("run", "--resume", "state", "--report", "rest.json").stdout == whole
    assert end_of(s305, "rest.json") == end_of(s305, "whole.json")


def test_a_replay_needs_neither_tapes_nor_pulses(s305):
    Path("keys.txt").write_text("stop\n")
    tape = Path(shutil.copy(SHIPPED / "partner.bin", "partner.bin"))
    options = machine({"switches": 0o1771, "tape": tape, "keyboard": "keys.txt"},
                      {"switches": 0o2502, "tape": tape, "parity_every": 333})
    live = s305("run", "coupling", *options, "--record", "run.rec", "--report", "live.json").stdout
    for path in [tape, *Path().glob("*.txt")]:
        path.unlink()
    assert s305("run", "--replay", "run.rec", "--report", "again.json").stdout == live
    assert end_of(s305, "again.json") == end_of(s305, "live.json")
