"""Bindewald's displays, and Schuster's eight."""

from collections.abc import Iterator

from runs import ROOT, Emulator, Report
from table import Kind, Row

PROGRAMS = ROOT / "tests/programs/displays"


def growth(short: Report, long: Report, channel: int, key: str) -> int:
    """The difference of two runs leaves out their beginning."""
    return long.element(channel, key) - short.element(channel, key)


def text_rows(s305: Emulator) -> Iterator[Row]:
    def rate(speed: str) -> float:
        short, long = (s305.run(PROGRAMS / "page.prosa", names=f"PIECES={pieces}",
                                keys=f"13.type=display-8150 13.speed={speed}") for pieces in (1, 19))
        return growth(short, long, 13, "transfers") / (long.seconds - short.seconds)

    yield Row("Bindewald", "characters a second to an 8150", "120 or 240", "{:.0f} or {:.0f}",
              (rate("slow"), rate("fast")), Kind.PARAMETER)


def analog_rows(s305: Emulator) -> Iterator[Row]:
    def runs(words: int, *limits: str) -> list[Report]:
        return [s305.run(PROGRAMS / "sweep.prosa", names=f"WORDS={words}", keys="12.type=display-asg34",
                         limit=limit) for limit in limits]

    def sweeps(words: int) -> float:
        short, long = runs(words, "10ms", "410ms")
        return growth(short, long, 12, "transfers") / words / (long.seconds - short.seconds)

    short, long = runs(2500, "3ms", "18ms")
    yield Row("Bindewald", "an ASG 34 takes a word every", "8 µs", "{:.1f} µs",
              (1e6 * (long.seconds - short.seconds) / growth(short, long, 12, "transfers"),), Kind.PARAMETER)
    yield Row("Bindewald", "its pictures a second, of 2500 and of 2501 words", "50 and 25",
              "{:.0f} and {:.0f}", (sweeps(2500), sweeps(2501)), Kind.PARAMETER)
    short, long = runs(2500, "10ms", "130ms")
    yield Row("Bindewald", "the cycles that 2500 points take", "not given", "{:.2f} %",
              (100 * growth(short, long, 12, "stolen_cycles") / (long.cycles - short.cycles),), Kind.RESULT)


def eight_rows(s305: Emulator) -> Iterator[Row]:
    # The CPU wants every cycle, so each that the displays use is stolen.
    done = s305.run(PROGRAMS / "spin.prosa", "--machine", ROOT / "programs/displays/eight.toml",
                    limit="100ms")
    yield Row("Schuster", "cycles for a word to one of eight displays", "1", "{:.2f}",
              (done.element(12, "stolen_cycles") / done.element(12, "transfers"),), Kind.PARAMETER)


def rows(s305: Emulator) -> list[Row]:
    return [*text_rows(s305), *analog_rows(s305), *eight_rows(s305)]
