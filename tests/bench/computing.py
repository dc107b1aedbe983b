"""Speed and memory of the CPU, the channels and the assembler."""

import re
from pathlib import Path

from measuring import HERE, Command, Figure, best_seconds, output_of, peak_mib, reported


def repeated(example: str, rounds: int, scratch: Path) -> Path:
    source = (HERE.parent.parent / f"programs/examples/{example}.prosa").read_text()
    copy = scratch / f"{example}.prosa"
    copy.write_text(re.sub(r"(?m)^ROUNDS .*", f"ROUNDS = {rounds}", source))
    return copy


def against_simh(s305: Path, scratch: Path) -> list[Figure]:
    pdp8: Command = ["pdp8", HERE / "pdp8_loop.simh"]
    ours: dict[str, tuple[Command, int]] = {
        "the loop, bare": ([s305, "run", HERE / "loop.prosa", "-D", "BARE=1"], 3),
        "the loop under the ORG": ([s305, "run", HERE / "loop.prosa", "-D", "BARE=0"], 3),
        "the sieve": ([s305, "run", repeated("sieve", 2000, scratch)], 2),
        "pi": ([s305, "run", repeated("pi", 100, scratch)], 2)}
    # SIMH counts its time in instructions.
    pdp8_count = int(re.findall(r"Time:\s*(\d+)", output_of(pdp8))[0])
    pdp8_seconds, *our_seconds = best_seconds(pdp8, *(command for command, _ in ours.values()))
    pdp8_rate = pdp8_count / pdp8_seconds
    figures = []
    for (name, (command, goal)), seconds in zip(ours.items(), our_seconds):
        rate = reported(command, "instructions", scratch) / seconds
        figures.append(Figure(f"instructions a second against SIMH, {name}",
                              f"{rate / pdp8_rate:.2f} ({rate / 1e6:.0f} to {pdp8_rate / 1e6:.0f} million)",
                              f"at least {goal}", rate >= goal * pdp8_rate))
    return figures


def waiting(s305: Path, scratch: Path) -> list[Figure]:
    command: Command = [s305, "run", HERE / "day.prosa"]
    hours = reported(command, "time_ns", scratch) / 3600e9
    [seconds] = best_seconds(command)
    return [Figure(f"waiting for {hours:.0f} emulated hours", f"{seconds:.3f} s", "under 1 s", seconds < 1)]


def channels(s305: Path) -> list[Figure]:
    def command(seconds: float, *keys: str) -> Command:
        options = [f"--set={key}" for key in keys]
        return [s305, "run", HERE / "channels.prosa", "--limit", f"{seconds}s", *options]

    emulated = 60
    steady, juelich, p3e = (emulated / seconds for seconds in best_seconds(
        command(emulated), command(emulated, "10.1.rate=1e5", "10.mode=juelich"),
        command(emulated, "10.1.rate=1e5")))
    events_a_second = 1e6 / 6 + 1e5
    few, many = (peak_mib(command(round(events / events_a_second, 2))) for events in (1e6, 1e8))
    return [Figure("times the real machine, with a KUS and a P3E", f"{steady:.0f}", "at least 250",
                   steady >= 250),
            Figure("the same with random events: Jülich, P3E", f"{juelich:.0f}, {p3e:.0f}",
                   "none", True),
            Figure("memory for 10^8 events against 10^6", f"{many / few:.2f} ({many:.1f} MiB)", "the same",
                   many / few < 1.1)]


def small_program(s305: Path) -> list[Figure]:
    command: Command = [s305, "run", "table"]
    [seconds] = best_seconds(command)
    memory = peak_mib(command)
    return [Figure("assembling and running an example", f"{seconds * 1000:.1f} ms",
                   "under 20 ms", seconds < 0.02),
            Figure("its peak memory", f"{memory:.1f} MiB", "under 20 MiB", memory < 20)]


def generated_source(units: int) -> str:
    """Core holds few words, so most of a long source has to be names, conditions and comments."""
    lines = ["        .macro BUMP cell", "        TEP  \\cell", "        ADD  =1", "        .endm"]
    for unit in range(units):
        lines += [f"L{unit}    BUMP C{unit}", f"        SUN. L{unit}", f"C{unit}    DZ   N{unit}_9"]
        for step in range(10):
            lines += [f"; step {step} of unit {unit}",
                      f"N{unit}_{step} = [{unit} * 3 + {step}] % 1000",
                      f"        .if  N{unit}_{step} > 1000", "        STP  1", "        .endif"]
    return "\n".join(lines) + "\n"


def assembler_scaling(s305: Path, scratch: Path) -> list[Figure]:
    sources = [scratch / "short.prosa", scratch / "long.prosa"]
    for source, units in zip(sources, (350, 3500)):
        source.write_text(generated_source(units))
    commands: list[Command] = [[s305, "asm", source, "-o", "/dev/null"] for source in sources]
    short, long = best_seconds(*commands)
    lines = sources[1].read_text().count("\n")
    return [Figure("time for ten times the source", f"{long / short:.1f} ({lines} lines in {long:.2f} s)",
                   "about 10", long / short < 14),
            Figure("lines assembled in a second", f"{lines / long:.0f}", "at least 500000",
                   lines / long >= 500_000)]


def computing_figures(s305: Path, scratch: Path) -> list[Figure]:
    return (against_simh(s305, scratch) + waiting(s305, scratch) + small_program(s305)
            + assembler_scaling(s305, scratch) + channels(s305))
