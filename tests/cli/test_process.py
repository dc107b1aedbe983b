"""Machine files for an apparatus, its outputs, and what the report says of it."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

KUS = "[[element]]\ntype = 'kus-in'\nchannel = 9\n[[element.input]]\n"


@pytest.mark.parametrize("text, line, cause", [
    (KUS + "perod = '6us'", 5, "did you mean 'period'"),
    (KUS + "period = 6", 5, "with its unit"),
    (KUS + "period = '99ns'", 5, "at least 0.1 us"),
    (KUS + "rate = 0", 5, "above 0"),
    (KUS + "rate = nan", 5, "above 0"),
    (KUS + "rate = 1\nperiod = '1s'", 5, "not both"),
    (KUS + "word = 15", 5, "only 14 input words"),
    (KUS + "[[element.input]]\nword = 1", 6, "already has an input"),
    (KUS + "source = 'counter'\npath = 'x'", 6, "it is for: file, spectrum"),
    (KUS + "source = 'file'", 5, "needs a 'path'"),
    (KUS + "source = 'wire'\nfrom = '6.1'", 6, "no output word 1"),
    (KUS + "source = 'plant'", 4, "no [[plant]]"),
    (KUS + "source = 'spectrum'\npeaks = [1, 2]", 6, "each peak"),
    (KUS.replace("input", "output"), 4, "has no outputs"),
    (KUS.replace("[[element.input]]", "[element.input]"), 4, "[[element.input]]"),
    (KUS.replace("kus-in", "p3-increment"), 4, "give it a 'period'"),
    (KUS.replace("kus-in", "p3-in") + "period = '1s'\nlength = 5", 6, "ordered = true"),
    ("[[element]]\ntype = 'alarm'\nchannel = 9", 2, "only one alarm unit"),
    ("[[plant]]\nname = 'x'", 1, "'denominator'"),
    ("[[plant]]\na = [[1, 2]]", 2, "1 by 1"),
    ("[[plant]]\ndenominator = [1, 1]\ndead_time = '101s'", 3, "1000000 steps"),
], ids=range(21))
def test_a_wrong_apparatus_is_named_with_its_line(s305, text, line, cause):
    Path("m.toml").write_text(text)
    message = s305("run", "hello", "--machine", "m.toml", status=64).message
    assert f"m.toml:{line}:" in message and cause in message


OUTPUT = """[[element]]
type = "p3-out"
channel = 9
ordered = true
base = 200
output = [{sink = "csv", path = "out.csv", length = 1, period = "30us", count = 3},
          {word = 1, sink = "display", path = "out.svg", points = 2}]
"""


def test_sinks_write_their_files_also_across_a_snapshot(s305):
    Path("a.prosa").write_text("  .bare\n  STP.\n  .origin 200\n  DZ 5, -7\n")
    Path("a.toml").write_text(OUTPUT)
    s305("run", "a.prosa", "--limit", "40us", "--save", "saved", status=124)
    s305("run", "--resume", "saved", status=75)
    assert Path("out.csv").read_text() == "time_ns,value\n30000,5\n60000,-7\n90000,5\n"
    [dots] = ElementTree.parse("out.svg").iter("{http://www.w3.org/2000/svg}path")
    assert dots.get("d") == "M90.0 20.0h0M780.0 450.0h0"


def test_a_sink_does_not_replace_a_source(s305):
    Path("data").write_text("1\n")
    options = "--set 10.type=kus-out --set 10.1.sink=csv --set 10.1.path=data".split()
    s305("run", "take.prosa", *options, status=64)
    assert Path("data").read_text() == "1\n"


def test_reaction_times_and_the_summary(s305):
    """GDN runs from 0 to 33 us, and the alarm routine then waits, so the second alarm is taken at once."""
    Path("a.prosa").write_text("  .bare\n  GDN\nW STP.\n  SPR W\n  .origin 35\n  EA3\n  SPR (1183)\n")
    keys = "0.1.line=3 0.1.period=10us 0.1.count=2 0.2.line=3 0.2.period=301us 0.2.count=1"
    done = s305("run", "a.prosa", *[f"--set={key}" for key in keys.split()], "--summary", "--report",
                "report.json", status=75)
    assert s305.report()["alarms"] == [
        {"line": 3, "taken": 2, "lost": 1, "least_ns": 500, "mean_ns": 11750, "worst_ns": 23000}]
    rows = [line.split() for line in done.message.splitlines()]
    assert "0 alarm 3 2 1 0 0 0 0 0.00 %".split() in rows
    assert "3 2 1 0.5 us 11.75 us 23 us".split() in rows


def test_a_deadlock_points_at_a_closed_mask(s305):
    Path("a.prosa").write_text("F MA KW1 = 9, B, B\n  MA EXWA = F\nB DZ 0\n")
    done = s305("run", "a.prosa", "--set", "9.type=kus-in", "--set", "9.1.period=1ms", status=75)
    assert "KMAR" in done.message


def test_a_wait_for_a_change_that_never_comes_ends(s305):
    Path("a.prosa").write_text("  MA KMAR = 9, 8192\nF MA KW1 = 9, B, B+9\n  MA EXWA = F\nB .res 10\n")
    keys = "9.type=kus-alarm 9.1.source=wave 9.1.amplitude=0 9.1.period=1s".split()
    assert "no change" in s305("run", "a.prosa", *[f"--set={key}" for key in keys], status=75).message


def test_an_unstable_plant_stops_at_the_range_of_its_converter_and_costs_no_time(s305):
    Path("a.prosa").write_text("  MA WART = 3000, 0\n  EA0 CH[9]+1\n  EV0 Y\n  MA ENDE\nY DZ 0\n"
                               "; expect Y = -2048\n")
    Path("a.toml").write_text("[[plant]]\na = [[5]]\ninitial = [-1]\nstep = '100ns'\n"
                              "[[element]]\ntype = 'p1k'\nchannel = 9\ninput = [{source = 'plant'}]\n")
    assert b"1 passed" in s305("test", "a.prosa").stdout
