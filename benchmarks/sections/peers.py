"""One generated case built and handed to HiGHS by gridbio and by its peers."""

from __future__ import annotations

import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import cache
from pathlib import Path

import xarray as xr

import gridbio
from benchmarks import processes, runs
from benchmarks.generated import Shape, generate
from benchmarks.layout import Panel, Plots, gigabytes, millions, number, seconds, table
from benchmarks.peers.tables import tables_of
from benchmarks.store import Recorder

TOOLS = {
    "gridbio": "gridbio",
    "numpy": "NumPy to SciPy",
    "linopy": "Dense linopy",
    "pypsa": "PyPSA",
    "pyomo": "Pyomo",
    "calliope": "Calliope",
}
OWN_ENVIRONMENT = ("pypsa", "pyomo", "calliope")
# Its optimum moves with land, supply, haulage, storage and the least size of a plant, and some of its plants retire.
CHECK = Shape(seed=4, cells=2, technologies=6, modes=18, decades=3, seasons=3)
LEAST_SIZE, SAME_WITHIN = 0.9, 1e-6

TITLE = "Against other tools"
METHOD = """\
Each tool builds the generated `local` case and loads it into HiGHS. Imports and reading are not timed,
and a tiny build beforehand sets off any late imports. The peers start
from arrays that are already discounted, while gridbio also checks the case and discounts it. A tool is timed only after
it reaches gridbio's whole-plant optimum of a two-cell case, to one part in a million. The code is in
`benchmarks/peers/`.

| Tool | Written as | What it cannot express itself |
| --- | --- | --- |
| NumPy to SciPy | Index arrays, with no labels or checks | It is the floor, not a modelling tool. |
| Dense linopy | A default `Model`, with `@` and `groupby` | Nothing in this case. |
| PyPSA | Investment periods; processes, links, stores and generators added in bulk | Land, and a count of plants \
with a range of sizes and a fixed charge: custom constraints. Modes that share a capacity: an extra bus. |
| Pyomo | A concrete model with sparse rules and `quicksum`; an LP file, which is faster than its direct interface \
| Nothing in this case. |
| Calliope | Data tables and its HiGHS backend, which loads the solver during the build | Several investment periods, \
and modes that share a capacity. User-defined math replaces its base math. |

A size fits a tool if it stays within the limits of memory and time. A size is not started if the tool's two sizes
before it, extended in a straight line, pass a limit."""
QUICK = "--cells 2 --seconds 60"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--cells", type=int, nargs="+", default=[4, 16, 64, 157], help="the sizes")
    parser.add_argument("--tools", nargs="+", choices=list(TOOLS)[1:], default=list(TOOLS)[1:], help="beside gridbio")
    parser.add_argument("--gigabytes", type=float, default=8, help="the memory that a size must fit in")
    parser.add_argument("--seconds", type=float, default=300, help="the time that a size must fit in")


def measure(given: Namespace, record: Recorder) -> None:
    limits = {"gigabytes": given.gigabytes, "seconds": given.seconds}
    earlier: dict[str, list[dict]] = {tool: [] for tool in _agreeing(given.tools, record)}
    for cells in sorted(set(given.cells)):
        shape, own = Shape(cells=cells), None
        for tool, fitted in earlier.items():
            row = {"tool": tool, "cells": cells, "limits": limits, "fault": beyond(fitted, cells, **limits)}
            if not row["fault"]:
                source = _source(tool, runs.case_file(shape), runs.tables_file(shape))
                finished = _run(tool, source, "--warm-up", _source(tool, *_check_files()), **limits)
                row["fault"] = finished.fault
                if not finished.fault:
                    row |= finished.report
                    own = _total(row) if tool == "gridbio" else own
                fitted.append(row)
            record(f"{tool} {cells}", **row, gridbio_seconds=own)


def _python(tool: str) -> Path:
    return processes.ROOT / ".peers" / tool / "bin/python" if tool in OWN_ENVIRONMENT else Path(sys.executable)


def _source(tool: str, case: Path, tables: Path) -> Path:
    return case if tool == "gridbio" else tables


def _run(tool: str, *arguments: object, **limits: float) -> processes.Finished:
    return processes.module("benchmarks.peers", tool, *arguments, python=_python(tool), **limits)


def check_case() -> xr.Dataset:
    case = generate(CHECK)
    return case.assign(capacity_min=LEAST_SIZE * case.capacity_max)


@cache
def _check_files() -> tuple[Path, Path]:
    case, files = check_case(), (runs.scratch("check.nc"), runs.scratch("check.npz"))
    gridbio.write_case(case, files[0])
    tables_of(case).save(files[1])
    return files


def _agreeing(tools: list[str], record: Recorder) -> list[str]:
    """gridbio, and the peers that reach its optimum."""
    own = _run("gridbio", _source("gridbio", *_check_files()), "--solve").report
    record("gridbio check", tool="gridbio", version=own["version"], optimum=own["optimum"], fault=None)
    agreeing = ["gridbio"]
    for tool in tools:
        if not _python(tool).exists():
            print(f"{TOOLS[tool]} is not installed. `make peers` installs it.", file=sys.stderr)
            continue
        finished = _run(tool, _source(tool, *_check_files()), "--solve")
        report = {"version": "", "optimum": None} if finished.fault else finished.report
        same = report["optimum"] is not None and math.isclose(report["optimum"], own["optimum"], rel_tol=SAME_WITHIN)
        fault = finished.fault or (None if same else "a different optimum")
        record(f"{tool} check", tool=tool, version=report["version"], optimum=report["optimum"], fault=fault)
        agreeing += [tool] if same else []
    return agreeing


def beyond(earlier: list[dict], cells: int, gigabytes: float, seconds: float) -> str | None:
    """Why a size is not worth starting, given a tool's smaller ones."""
    if earlier and earlier[-1]["fault"]:
        return f"not run: {earlier[-1]['cells']} cells did not fit"
    if len(earlier) < 2:
        return None
    small, large = earlier[-2:]
    further = (cells - large["cells"]) / (large["cells"] - small["cells"])
    for amount, limit, unit in (lambda row: row["bytes"]["handover"] / 1e9, gigabytes, "GB"), (_total, seconds, "s"):
        if (expected := amount(large) + further * (amount(large) - amount(small))) > limit:
            return f"not run: would need about {number(expected)} {unit}"
    return None


def _total(row: dict) -> float:
    return sum(row["seconds"].values())


def show(rows: list[dict], plots: Plots) -> list[str]:
    checks = [row for row in rows if "optimum" in row]
    counted = [row["tool"] for row in checks if not row["fault"]]
    timed = [row for row in rows if "cells" in row and row["tool"] in counted]
    timed.sort(key=lambda row: (row["cells"], list(TOOLS).index(row["tool"])))
    limits = {f"{row['limits']['gigabytes']:g} GB and {row['limits']['seconds']:g} s" for row in timed}

    def panel(label: str, amount: Callable[[dict], float]) -> Panel:
        fitted = [row for row in timed if not row["fault"]]
        lines = {TOOLS[tool]: [(row["cells"], amount(row)) for row in fitted if row["tool"] == tool] for tool in TOOLS}
        return Panel("Cells", label, lines)

    panels = (
        panel("Build and handover, s", _total),
        panel("Peak memory, GB", lambda row: row["bytes"]["handover"] / 1e9),
    )
    optima = ([TOOLS[row["tool"]], row["version"], row["fault"] or f"{row['optimum']:,.2f}"] for row in checks)
    header = (
        "Cells",
        "Tool",
        "Build",
        "Handover",
        "Both, times gridbio",
        "Peak after build",
        "After handover",
        "Nonzeros",
    )
    return [
        table(["Tool", "Version", "Optimum of the two-cell case"], optima),
        f"The limits were {'; '.join(sorted(limits))}." if limits else "",
        plots.draw("peers", "Time and memory of each tool by the number of cells", panels),
        table(header, map(_line, timed)),
    ]


def _line(row: dict) -> list[object]:
    if row["fault"]:
        return [row["cells"], TOOLS[row["tool"]], row["fault"]]
    ratio = number(_total(row) / row["gridbio_seconds"]) if row["gridbio_seconds"] else ""
    memory = (gigabytes(row["bytes"][phase]) for phase in row["seconds"])
    times = map(seconds, row["seconds"].values())
    return [row["cells"], TOOLS[row["tool"]], *times, ratio, *memory, millions(row["nonzeros"])]
