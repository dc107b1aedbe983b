"""Cards, tape and typing as people really bring them."""

from pathlib import Path

import pytest

WAYS_TO_SAVE = {
    "LF": lambda text: text.encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "Ctrl-Z": lambda text: text.encode() + b"\x1a",
}
each_way = pytest.mark.parametrize("save", WAYS_TO_SAVE.values(), ids=WAYS_TO_SAVE)
TEXT = "Größe\n\n§ 1\n"
PRINTED = "GROESSE\n\n§ 1\n".encode()


@each_way
def test_a_deck_is_read_however_it_was_saved_and_the_next_follows(s305, save):
    Path("deck").write_bytes(save(TEXT))
    assert s305("run", "--cards", "deck", "--cards", "deck", "list.prosa").stdout == PRINTED * 2


@each_way
def test_so_is_typing(s305, save):
    assert s305("run", "echo.prosa", typed=save(TEXT)).stdout == PRINTED


@each_way
def test_so_are_a_source_its_include_and_its_machine_file(s305, save):
    Path("a.prosa").write_bytes(save('  MA SDAU = T\n  MA ENDE\n  .include "b.prosa"\n'))
    Path("b.prosa").write_bytes(save('T .text "Größe\\n\\n§ 1"\n'))
    Path("a.toml").write_bytes(save('[[element]]\ntype = "printer"\nchannel = 6\npath = "ä.txt"\n'))
    s305("run", "a.prosa")
    assert Path("ä.txt").read_bytes() == PRINTED


def test_100_kb_of_typing_loses_nothing(s305):
    typed = "".join(f"LINE {number} " + "X" * (number % 300) + ".\n" for number in range(750)).encode()
    assert len(typed) > 100_000
    assert s305("run", "echo.prosa", typed=typed).stdout == typed


def test_all_byte_values_pass_reader_and_punch(s305):
    tape = b"\xff\xfe" + bytes(range(256)) + b"\r\n\x1a"
    Path("in").write_bytes(tape)
    s305("run", "copy.prosa", "--tape", "in", "--punch", "out")
    assert Path("out").read_bytes() == tape


def test_cut_and_replaced_input_is_told_with_its_place(s305):
    Path("deck").write_text("FINE\n" + "X" * 81 + "\nA~B\n")
    done = s305("run", "list.prosa", "--cards", "deck")
    assert done.stdout == b"FINE\n" + b"X" * 80 + b"\nA?B\n"
    assert "deck:2" in done.message and "deck:3" in done.message


def test_a_line_past_the_limit_ends_the_run_after_the_lines_before_it(s305):
    Path("deck").write_text("FINE\n" + "X" * (2**20 + 1))
    done = s305("run", "list.prosa", "--cards", "deck", status=65)
    assert done.stdout == b"FINE\n"
    assert "deck:2" in done.message and "1 MiB" in done.message


def test_a_punch_with_no_file_says_so(s305):
    Path("in").write_bytes(b"abc")
    assert "--punch" in s305("run", "copy.prosa", "--tape", "in").message


@pytest.mark.parametrize("source", [
    "  MA BEWA = L, B, B\nL DZ 0\nB DZ 0\n",
    "R MA BSEI = B, B\n  MA EXWA = R\n  SPR R\nB DZ 0\n",
    "R MA LKEI = B\n  MA EXWA = R\n  SPR R\nB .res 20\n",
])
def test_a_run_whose_input_has_ended_never_hangs(s305, source):
    Path("a.prosa").write_text(source)
    assert "deadlock" in s305("run", "a.prosa", status=75).message
