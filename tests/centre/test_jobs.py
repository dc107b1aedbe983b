"""Radünz's job control."""

import re
from pathlib import Path

import pytest

ECHO = "R MA LKEI=CARD\n MA EXWA=R\n SUN END\nP MA SDAU=CARD\n MA EXWA=P\n SPR R\nEND MA ENDE\n" \
    'CARD .res 20\n .text ""\n'
GOOD = f"§JOB /K// GOOD ANNA 1\n{ECHO}§DAT\nMY OWN CARD\n"


def batch(s305, deck, *options, **more):
    Path("jobs.deck").write_text(deck)
    done = s305("batch", "jobs.deck", "--report", "report.json", *options, **more)
    done.log, done.jobs = done.stdout.decode(), s305.report()["jobs"]
    return done


def test_the_log_has_the_papers_form(s305):
    card = "§JOB/K//KONTKORNDORFER  0000  20 J J   J J\n"
    done = batch(s305, f"{card} MA WART=60,0\n MA ENDE\n", "--set", "machine.start=1970-07-15T08:02:46")
    assert re.match(r"#ANF15. 7.70 GMT  8H  2M 46S N:KONT P:0000 B:KORNDORFER\nDAUER DES JOB:  20MIN\n"
                    r"BENUTZTE GERAETE\nPS1\nLKE\nZTA\nMB1\nFREI AB: 2007\n"
                    r"#END15. 7.70 GMT  8H  3M \d\dS\n", done.log)
    assert re.search(r"1 +NORM +KONT +KORNDORFER +0000 +7\d\.\d +done\n1 job in", done.log)


@pytest.mark.parametrize("bad, status, result", [
    ("§JOB /K// BAD U 1\n XYZ\n§DAT\nLEFT\n", 65, "wrong program or input, 1 card unread"),
    ("§JOB /K// BAD U 1 1\nL SPR L\n", 124, "out of time"),
    ("§JOB /K// BAD U 1\n TAS 5\n", 70, "fault"),
    ("§JOB /K// BAD U 1\n MA RUHE\n", 75, "deadlock"),
    ("§JOB /K// BAD U 1\n MA ENDE=3\n§DAT\nLEFT\nLEFT\n", 3, "ended with code 3, 2 cards unread"),
    ("§JOB /K// BAD U 1\n .bare\n EA0 CH[4]\n EV0 100\n EV1 80\n STP 1\n§DAT\nLEFT\n", 1, "code 1"),
    ("§JOB /K// BAD\n MA ENDE\n", 65, "card rejected"),
    ("§JOB /X// BAD U 1\n", 65, "card rejected"),
    ("§JOB /P// NONE U 1\n", 65, "wrong program"),
    ("§JOB /S// NONE U 1\n", 65, "wrong program"),
])
def test_a_bad_job_does_not_harm_the_next(s305, bad, status, result):
    alone = batch(s305, GOOD).jobs[0]
    done = batch(s305, GOOD + bad + GOOD, status=status)
    assert done.log.count("MY OWN CARD") == 2 and "LEFT\n" not in done.log and result in done.log
    assert {**done.jobs[2], "card": ""} == {**alone, "card": ""}


def test_an_error_names_its_line_in_the_deck(s305):
    deck = GOOD + "§JOB /K// P U 1\n NOP\n XYZ\n@job /k// r u 1\n@rosa\nNOP 0\nXYZ\n;\n"
    message = batch(s305, deck, status=65).message
    lines = [number for number, line in enumerate(deck.splitlines(), 1) if "XYZ" in line]
    assert all(f"jobs.deck:{line}:" in message for line in lines) and "F1:" in message


def test_programs_come_from_the_disk_and_the_tape(s305):
    Path("echo.prosa").write_text(ECHO)
    s305("asm", "echo.prosa", "-o", "obj")
    s305("disk", "create", "d.pack")
    s305("disk", "import", "d.pack", "obj")
    s305("disk", "import", "d.pack", "echo.prosa", "--cards")
    deck = "§JOB /P// OBJ U 1\nONE\n§JOB /P// ECHO U 1\nTWO\n§JOB /S// TAPE U 1\nTHREE\n"
    log = batch(s305, deck, "--disk", "d.pack", "--tape", "obj").log
    assert re.findall(r"^[A-Z]+$", log, re.M) == ["ONE", "TWO", "THREE"]


def test_jobs_share_the_disk_and_the_printers_file(s305):
    call = '§JOB /K// D U 1\nC MA {}\n MA EXWA=C\n SUN NO\n MA ENDE\nNO MA ENDE=1\nA .chars "A"\n'
    batch(s305, call.format("PSER=A,=1") + GOOD + call.format("PSOE=A") + GOOD, "--set", "8.scratch=true",
          "--printer", "paper.txt")
    assert Path("paper.txt").read_text() == "MY OWN CARD\n" * 2


def test_the_pack_outlasts_a_job_that_cannot_be_loaded(s305):
    call = '§JOB /K// D U 1\nC MA {}\n MA EXWA=C\n SUN NO\n MA ENDE\nNO MA ENDE=1\nA .chars "A"\n'
    too_many = "§JOB /K// R U 1\n§ROSA\n" + "NOP 0\nSTP\n;\n" * 25
    deck = call.format("PSER=A,=1") + too_many * 2 + call.format("PSLO=A")
    done = batch(s305, deck, "--set", "8.scratch=true", status=65)
    assert [job["stop"]["exit_status"] for job in done.jobs] == [0, 65, 65, 0]
    assert "24 programs" in done.message


@pytest.mark.parametrize("card", ["§JOB/K//MITTPHYSIK\t4711   2   J", "§JOB/K//\tMITT\tPHYSIK\t4711\t2\tLKE",
                                  "§JOB/K//MITTPHYSIK      4711   2   J".replace(" ", "\u00a0"),
                                  "§JOB /K// MITT PHYSIK 4711 2 LKE".replace(" ", "\u00a0")], ids=range(4))
def test_a_job_card_may_have_tabs_and_no_break_spaces(s305, card):
    log = batch(s305, f"{card}\n MA ENDE\n").log
    assert "N:MITT P:4711 B:PHYSIK\nDAUER DES JOB:   2MIN\nBENUTZTE GERAETE\nLKE\n" in log


def test_the_operator_loads_starts_lists_and_ends(s305):
    Path("wait.prosa").write_text("L MA WART=1,0\n SPR L\n")
    s305("disk", "create", "d.pack")
    s305("disk", "import", "d.pack", "wait.prosa")
    typed = "§LADE WAIT\n§LADE HELLO\n§LIST\n§STRT 3 4\n§LIST\n§ENDE 3\n§JOB\n".encode()
    log = batch(s305, "§JCE PROT RADUENZ SYST\n" + GOOD, "--disk", "d.pack", typed=typed).log
    for part in ("WAIT IST NUMMER 3", "3 WAIT BEREITGESTELLT", "3 WAIT WARTET IN WART", "AT YOUR SERVICE",
                 "MY OWN CARD"):
        assert part in log


@pytest.mark.parametrize("line", ["§STRT 3", "§STRT X", "§ENDE 2", "§LADE NONE", "§WHAT"])
def test_a_wrong_code_word_is_told_and_the_operator_goes_on(s305, line):
    done = batch(s305, f"§JCE P U 1\n§BBS {line}\n§BBS §LADE HELLO\n", status=65)
    assert done.message and "IST NUMMER 3" in done.log


def test_nothing_runs_in_a_pause_and_it_is_accounted(s305):
    done = batch(s305, "§JCE PAUS - - 15\n" + GOOD, typed="§LADE HELLO\n§JOB\n".encode())
    assert "NUMMER" not in done.log and "MY OWN CARD" in done.log
    assert done.jobs[0]["mode"] == "PAUS" and 900e9 < done.jobs[0]["time_ns"] < 920e9


def test_the_morning_at_the_centre(s305):
    log = s305("batch", "morning", "--report", "report.json", status=70).stdout.decode()
    assert [job["name"] for job in s305.report()["jobs"] if job["stop"]["exit_status"]] == ["TEST"]
    for part in ("THE MEAN IS 305\n", "   1\n   4\n   9\n", "0210 7402", '"ALT " DELETED',
                 "MORNING'S READINGS", "FAULTS: 0"):
        assert part in log


def test_the_limit_ends_the_whole_run(s305):
    done = batch(s305, "§JOB /K// L U 1\nL MA WART=1,0\n SPR L\n" + GOOD, "--limit", "1min", status=124)
    assert len(done.jobs) == 1


@pytest.mark.parametrize("command, cause", [("batch morning --cards x", "but not for 's305 batch'"),
                                            ("disk", "create, list"), ("disk lst x", "list")])
def test_a_wrong_command_line_is_explained(s305, command, cause):
    assert cause in s305(*command.split(), status=64).message


def test_a_deck_without_a_job_is_refused(s305):
    Path("jobs.deck").write_text(ECHO)
    assert "§JOB" in s305("batch", "jobs.deck", status=65).message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_deck_may_come_from_windows(s305, encoding):
    Path("jobs.deck").write_bytes(GOOD.replace("\n", "\r\n").encode(encoding))
    assert b"MY OWN CARD\n" in s305("batch", "jobs.deck").stdout
