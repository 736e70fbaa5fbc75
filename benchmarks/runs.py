"""What the sections share: cases on disk, and gridbio's commands measured on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import gridbio
from benchmarks import processes
from benchmarks.generated import Shape, generate
from benchmarks.peers.tables import tables_of


@cache
def _folder() -> TemporaryDirectory:
    return TemporaryDirectory(prefix="gridbio-benchmarks-")


def scratch(name: str) -> Path:
    """A path that lasts as long as this process."""
    return Path(_folder().name) / name


@cache
def case_file(shape: Shape) -> Path:
    path = scratch("-".join(map(str, astuple(shape))) + ".nc")
    gridbio.write_case(generate(shape), path)
    return path


@cache
def tables_file(shape: Shape) -> Path:
    path = case_file(shape).with_suffix(".npz")
    tables_of(generate(shape)).save(path)
    return path


def scenarios(names: Sequence[str]) -> list[str]:
    return [word for name in names for word in ("--scenario", name)]


def build(*case: object, repeats: int = 1) -> dict:
    """The report of `gridbio build` and its peak memory. Of several runs, that with the median build time."""
    done = [processes.gridbio("build", *case, "--json") for _ in range(repeats)]
    return median([_report(finished) | {"peak": finished.peak} for finished in done])


def _report(finished: processes.Finished) -> dict:
    if "seconds" not in finished.report:
        raise SystemExit(f"gridbio refused its input:\n{finished.errors or finished.output}")
    return finished.report


def median(reports: list[dict]) -> dict:
    return sorted(reports, key=lambda report: report["seconds"]["build"])[len(reports) // 2]


def solve(*arguments: object, result: str = "result.nc") -> dict:
    """The report of `gridbio run`, its wall time and peak memory, and whether its plan passes `verify`."""
    finished = processes.gridbio("run", *arguments, "-o", scratch(result), "--json")
    report = _report(finished)
    verified = not finished.status and not processes.gridbio("verify", scratch(result)).status
    return report | {"wall": finished.seconds, "peak": finished.peak, "verified": verified}


@cache
def compile_kernels() -> None:
    """Numba compiles on first use, which is no part of any later run."""
    shape = Shape("national", 1, cells=3, technologies=12, modes=24, decades=1, seasons=2)
    options = "--method", "pathways", "--gap", 0.03, "--json"
    processes.gridbio("run", case_file(shape), *options, "-o", scratch("first.nc"))
