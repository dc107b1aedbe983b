"""Gaffal's example of five values out and five in, as the program's own stopwatch times it."""

from runs import ROOT, Emulator
from table import Kind, Row


def rows(s305: Emulator) -> list[Row]:
    # All is measured within a second; the plot that follows takes minutes.
    report = s305.run(ROOT / "programs/hybrid/hybrid.prosa", limit="1s")
    return [Row("Gaffal", what, f"about {paper} µs", "{:.1f} µs", (report.word_in(cell) / 2,), Kind.RESULT)
            for what, paper, cell in [("5 values out and 5 in, through the ORG", 2700, "STANDARD_TIME"),
                                      ("the same by the fast double buffer", 300, "FAST_TIME"),
                                      ("the same by the single buffer", 245, "SINGLE_TIME")]]
