"""The stored measurements: one JSON object a line, appended as each one ends."""

from __future__ import annotations

import json
import os
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks import processes


class Recorder:
    """Stores the rows of one run of a section, each with its machine and commit."""

    def __init__(self, path: Path, section: str) -> None:
        self._path, self._section = path, section
        self._setting = {"run": datetime.now(UTC).isoformat(), "commit": _commit(), "machine": _machine()}

    def __call__(self, name: str, **values: object) -> None:
        row = {"section": self._section, "name": name, **values}
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("a") as file:
            file.write(json.dumps(row | self._setting) + "\n")
        print(json.dumps(row), flush=True)


def latest(path: Path) -> list[dict]:
    """The last measurement of each name in each section."""
    lines = path.read_text().splitlines() if path.exists() else []
    return list({(row["section"], row["name"]): row for row in map(json.loads, lines)}.values())


def _commit() -> str:
    try:
        return processes.run("git", "rev-parse", "--short", "HEAD").output.strip() or "unknown"
    except FileNotFoundError:
        return "unknown"


def _machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next((line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine())
    return (
        f"{len(os.sched_getaffinity(0))} cores of {processor}, {psutil.virtual_memory().total / 1e9:.0f} GB, "
        f"Python {platform.python_version()}, linopy {version('linopy')}, HiGHS {version('highspy')}"
    )
