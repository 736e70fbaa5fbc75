"""The measures of benchmarks/studies.py: workers, sweeps and the memory of summaries."""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace

from benchmarks import processes
from benchmarks.layout import Plots, table
from benchmarks.store import Recorder
from benchmarks.studies import BENCHMARKS

TITLE = "Studies"
METHOD = """\
`workers` runs one sweep of eight direct solves of a generated case on one worker and on two. Runs of unequal length
gain less, and a ratio above 2 is the machine's noise. `sweep` compares a relaxed sweep of annual `uk` with a cold run;
each of its points still builds its own model.
`memory` summarises 100 copies of a four-season `uk` result in a fresh process."""
QUICK = "--names memory --options=--case=uk-small --options=--results=3"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--names", nargs="+", choices=BENCHMARKS, default=list(BENCHMARKS), help="the measures")
    parser.add_argument("--options", action="append", default=[], help="passed on, as in --options='--points 5'")


def measure(given: Namespace, record: Recorder) -> None:
    options = shlex.split(" ".join(given.options))
    for name in given.names:
        finished = processes.module("benchmarks.studies", name, *options)
        found = [line.strip().removeprefix(f"{name}: ") for line in finished.output.splitlines() if line.strip()]
        record(name, options=options, found="; ".join(found) or finished.fault, met=not finished.status)


def show(rows: list[dict], plots: Plots) -> list[str]:
    lines = (
        [f"`{shlex.join([row['name'], *row['options']])}`", row["found"], "yes" if row["met"] else "no"] for row in rows
    )
    return [table(["`python -m benchmarks.studies ...`", "Measured", "Aim met"], lines)]
