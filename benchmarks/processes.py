"""A command in a process of its own, under limits of time and memory."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.memory import peak_bytes

ROOT = Path(__file__).parent.parent
POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Finished:
    status: int
    output: str
    errors: str
    seconds: float
    peak: int
    stopped: str | None
    """The limit that ended it, in words."""

    @property
    def fault(self) -> str | None:
        last_words = self.errors.strip().rpartition("\n")[2]
        return self.stopped or (f"exit status {self.status}: {last_words}" if self.status else None)

    @property
    def report(self) -> dict:
        """The JSON object that ends the output."""
        try:
            return json.loads(self.output[("\n" + self.output).rindex("\n{") :])
        except ValueError:
            raise RuntimeError(f"A measured process gave no report: {self.fault}\n{self.errors}") from None


def run(*command: object, seconds: float = float("inf"), gigabytes: float = float("inf")) -> Finished:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began, peak, stopped = time.perf_counter(), 0, None
        with subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors, cwd=ROOT) as process:
            try:
                while not stopped and not _ends_within(process, POLL_SECONDS):
                    peak = max(peak, peak_bytes(process.pid))
                    if peak > gigabytes * 1e9:
                        stopped = f"over {gigabytes:g} GB"
                    elif time.perf_counter() - began > seconds:
                        stopped = f"over {seconds:.0f} s"
            finally:
                process.kill()
        took = time.perf_counter() - began
        output.seek(0), errors.seek(0)
        return Finished(process.returncode, output.read(), errors.read(), took, peak, stopped)


def _ends_within(process: subprocess.Popen, seconds: float) -> bool:
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def module(name: str, *arguments: object, python: object = sys.executable, **limits: float) -> Finished:
    return run(python, "-m", name, *arguments, **limits)


def gridbio(*arguments: object) -> Finished:
    """The installed command, as a user runs it."""
    return run(Path(sys.executable).with_name("gridbio"), *arguments)
