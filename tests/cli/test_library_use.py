"""The shipped library stays out of its user's way."""

from pathlib import Path


def test_a_forgotten_include_is_named(s305):
    Path("a.prosa").write_text("  flt_sqrt\n")
    assert '.include "math.prosa"' in s305("run", "a.prosa", status=65).message


def test_a_wrong_argument_is_shown_once_where_it_was_written(s305):
    Path("a.prosa").write_text('  .include "float.prosa"\n  FLT_LOAD NOSUCH ; NOSUCH\n')
    assert s305("run", "a.prosa", status=65).message.splitlines() == [
        "a.prosa:2:12: error: unknown name 'NOSUCH'",
        "  FLT_LOAD NOSUCH ; NOSUCH",
        "           ^~~~~~",
        "1 error",
    ]


def test_a_program_may_have_the_name_of_the_file_that_it_includes(s305):
    Path("integer.prosa").write_text('  .include "integer.prosa"\n  STP 9\n  INT_SQRT\n')
    s305("run", "integer.prosa", status=9)


def test_a_missing_include_gets_only_a_likely_suggestion(s305):
    Path("a.prosa").write_text('  .include "stak"\n  .include "nowhere.inc"\n')
    message = s305("run", "a.prosa", status=65).message
    assert message.count("did you mean") == 1 and "'stack.prosa'" in message


def test_a_listing_folds_it_unless_it_is_the_subject(s305):
    Path("a.prosa").write_text('  .include "stack.prosa"\n  STK_PUSH A\nA DZ 0\n')
    listing = s305("asm", "a.prosa", "--listing", "-").stdout.decode()
    assert "words of the library" in listing and "LIB_STK_PUSH" in listing and "LIB_STK_POP" not in listing
    whole = s305("asm", s305.root / "programs/lib/stack.prosa", "-o", "stack.s305", "--listing", "-")
    assert b"LIB_STK_POP" in whole.stdout


def test_a_fault_in_a_routine_lists_the_line_that_called_it(s305):
    Path("a.prosa").write_text('  .include "teilwort.prosa"\n  TW_PUT 5, =0\n')
    assert "from a.prosa:2" in s305("run", "a.prosa", status=70).message
