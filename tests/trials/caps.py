"""Runs s305 under a cap on memory and CPU time, and tells what it has used."""

import resource
import subprocess
from pathlib import Path

MIB = 1 << 20
MOST_MEMORY = 4096 * MIB
MOST_SECONDS = 120


def children_seconds():
    use = resource.getrusage(resource.RUSAGE_CHILDREN)
    return use.ru_utime + use.ru_stime


class Capped:
    def __init__(self, s305):
        self.command = s305.command

    def __call__(self, command, status=0, typed=b""):
        """GNU time measures the memory, since a child of Python starts with Python's peak."""
        before = children_seconds()
        done = subprocess.run(["/usr/bin/time", "--quiet", "--format=%M", "--output=.peak", "prlimit",
                               f"--as={MOST_MEMORY}", f"--cpu={MOST_SECONDS}", "--core=0", self.command,
                               *command.split()], input=typed, capture_output=True)
        done.seconds = children_seconds() - before
        done.memory = 1024 * int(Path(".peak").read_text())
        done.message = done.stderr.decode(errors="replace")
        print(f"{command[:60]}: {done.seconds:.2f} s, {done.memory // MIB} MiB")
        assert done.returncode == status, done.message[:2000]
        return done


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name
