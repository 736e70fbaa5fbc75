"""How the build grows with cells, modes and seasons."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from benchmarks import runs
from benchmarks.generated import Shape
from benchmarks.layout import Panel, Plots, gigabytes, millions, number, seconds, table
from benchmarks.store import Recorder

ANNUAL = Shape(seasons=1)
SIZES = {"cells": [16, 50, 157, 500, 1570], "modes": [207, 621, 1242, 2484, 4968], "seasons": [1, 2, 4, 12]}

TITLE = "Scaling"
METHOD = """\
`gridbio build` on the generated `local` case with one season, as one dimension grows. Peak memory is that of the whole
command, with its handover."""
QUICK = "--cells 16 160 --modes 207 621 --seasons 1 2"


def configure(parser: ArgumentParser) -> None:
    for dim, sizes in SIZES.items():
        parser.add_argument(f"--{dim}", type=int, nargs="*", default=sizes, help="the sizes; none to skip")
    parser.add_argument("--repeats", type=int, default=1, help="runs of each")


def measure(given: Namespace, record: Recorder) -> None:
    for dim in SIZES:
        for size in getattr(given, dim):
            report = runs.build(runs.case_file(replace(ANNUAL, **{dim: size})), repeats=given.repeats)
            record(f"{dim} {size}", dim=dim, size=size, **report)


def show(rows: list[dict], plots: Plots) -> list[str]:
    rows = sorted(rows, key=lambda row: (row["dim"], row["size"]))
    panels = []
    for dim in SIZES:
        own = [row for row in rows if row["dim"] == dim]
        lines = {f"{p.title()}, s": [(row["size"], row["seconds"][p]) for row in own] for p in ("build", "handover")}
        lines["Peak memory, GB"] = [(row["size"], row["peak"] / 1e9) for row in own]
        panels.append(Panel(dim.title(), "Seconds or GB", lines))
    lines = (
        [
            f"{row['size']:,} {row['dim'].removesuffix('s') if row['size'] == 1 else row['dim']}",
            millions(row["variables"]),
            millions(row["nonzeros"]),
            seconds(row["seconds"]["build"]),
            seconds(row["seconds"]["handover"]),
            gigabytes(row["peak"]),
        ]
        for row in rows
    )
    return [
        plots.draw("scaling", "Time and memory by cells, modes and seasons", panels),
        table(["Size", "Variables", "Nonzeros", "Build", "Handover", "Peak memory"], lines),
        _tenfold([row for row in rows if row["dim"] == "cells"]),
    ]


def _tenfold(rows: list[dict]) -> str:
    return " ".join(
        f"From {few['size']:,} to {many['size']:,} cells, the build takes "
        f"{number(many['seconds']['build'] / few['seconds']['build'])} times as long, in "
        f"{number(many['peak'] / few['peak'])} times the memory."
        for few in rows
        for many in rows
        if many["size"] == 10 * few["size"] and many["run"] == few["run"]
    )
