"""Tests that use the s305 command as a person does. The variable S305 names it."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
COMMAND = Path(os.environ.get("S305", ROOT / "build/bin/s305")).resolve()
PATIENCE = 300  # only ends a test that hangs


class S305:
    root = ROOT
    command = COMMAND
    patience = PATIENCE

    def __init__(self):
        self.started = []

    def __call__(self, *arguments, status=0, typed=b"", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "stdin" not in options:
            options["input"] = typed
        done = subprocess.run([self.command, *arguments], timeout=PATIENCE, **options)
        done.message = done.stderr.decode(errors="replace")
        assert done.returncode == status, done.message
        return done

    def start(self, *arguments, **options):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        self.started.append(subprocess.Popen([self.command, *arguments], **{**pipes, **options}))
        return self.started[-1]

    @staticmethod
    def report(name="report.json"):
        return json.loads(Path(name).read_text())


@pytest.fixture
def s305(tmp_path, monkeypatch):
    """Runs it in an empty folder."""
    monkeypatch.chdir(tmp_path)
    runner = S305()
    yield runner
    for process in runner.started:
        process.kill()
        process.wait()
