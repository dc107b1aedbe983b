"""bench.py S305 PEERS: PEERS is the folder of the libmodbus programs. Run it through scripts/bench."""

import sys
import tempfile
from pathlib import Path

from computing import computing_figures
from debugging import debugger_figures
from jobs import job_figures
from pal import pal_figures
from serial_lines import line_figures
from window import console_figures


def main() -> int:
    s305, peers = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        figures = (computing_figures(s305, scratch) + debugger_figures(s305, scratch)
                   + pal_figures(s305, scratch) + job_figures(s305, scratch)
                   + console_figures(s305, scratch) + line_figures(s305, peers, scratch))
    for figure in figures:
        verdict = "ok" if figure.reached else "MISSED"
        print(f"{figure.name:<63}{figure.measured:<32}{figure.goal:<17}{verdict}")
    return 0 if all(figure.reached for figure in figures) else 1


if __name__ == "__main__":
    sys.exit(main())
