"""Build times against the floor, a profile, and the start of the command."""

from __future__ import annotations

import statistics
from argparse import ArgumentParser, Namespace

from benchmarks import processes, runs
from benchmarks.generated import KINDS, Shape
from benchmarks.layout import Plots, gigabytes, millions, number, seconds, table
from benchmarks.store import Recorder

TITLE = "Building"
METHOD = """\
`gridbio build CASE --json`. The build runs from the loaded case to the finished linopy model, with its checks; the
handover loads it into HiGHS. The floor is the generated `local` case written from NumPy index arrays straight into a
SciPy matrix (`benchmarks/peers/with_numpy.py`). Each row is the median run of several."""
QUICK = "--repeats 1 --kinds"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--case", default="uk", help="the case to build and profile")
    parser.add_argument("--kinds", nargs="*", choices=KINDS, default=KINDS, help="the generated cases to build too")
    parser.add_argument("--cells", type=int, default=Shape.cells, help="of the floor and the generated cases")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each")


def measure(given: Namespace, record: Recorder) -> None:
    tables = runs.tables_file(Shape(cells=given.cells))
    done = [processes.module("benchmarks.peers", "numpy", tables) for _ in range(given.repeats)]
    floor = runs.median([finished.report | {"peak": finished.peak} for finished in done])
    per_nonzero = floor["seconds"]["build"] / floor["nonzeros"]
    record("The floor", **floor, floor=per_nonzero)
    cases = {f"Generated `{kind}`": runs.case_file(Shape(kind, cells=given.cells)) for kind in given.kinds}
    for name, case in {f"`{given.case}`": given.case, **cases}.items():
        record(name, **runs.build(case, repeats=given.repeats), floor=per_nonzero)
    record("profile", case=given.case, shares=processes.module("benchmarks.shares", given.case).report)
    record("help", wall=statistics.median(processes.gridbio("--help").seconds for _ in range(5)))


def show(rows: list[dict], plots: Plots) -> list[str]:
    header = "Case", "Variables", "Nonzeros", "Build", "Per nonzero, times the floor", "Handover", "Peak memory"
    parts = [table(header, (_line(row) for row in rows if "floor" in row))]
    for row in rows:
        if row["name"] == "profile":
            total = sum(row["shares"].values())
            lines = ([part, f"{spent / total:.0%}"] for part, spent in row["shares"].items())
            parts += [f"A sampled profile of the build of `{row['case']}`, by what gridbio's code was calling:"]
            parts += [table(["Within", "Share of the time"], lines)]
        elif row["name"] == "help":
            parts += [f"`gridbio --help` answers in {seconds(row['wall'])}."]
    return parts


def _line(row: dict) -> list[str]:
    build, handover = row["seconds"]["build"], row["seconds"]["handover"]
    sizes, ratio = (millions(row["variables"]), millions(row["nonzeros"])), build / row["nonzeros"] / row["floor"]
    return [row["name"], *sizes, seconds(build), number(ratio), seconds(handover), gigabytes(row["peak"])]
