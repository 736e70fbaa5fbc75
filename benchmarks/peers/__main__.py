"""Build one case in one tool and hand it to HiGHS. Prints each phase's time and the peak memory so far as JSON."""

from __future__ import annotations

import argparse
import json
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import highspy

from benchmarks.memory import peak_bytes
from benchmarks.peers import tables


def optimum(solver: highspy.Highs) -> float | None:
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 1e-8)
    solver.run()
    return solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool")
    parser.add_argument("source", type=Path, help="the tables; for gridbio, the case")
    parser.add_argument("--solve", action="store_true", help="also give the optimum")
    parser.add_argument("--warm-up", type=Path, help="a tiny source to build first, so that late imports are not timed")
    given = parser.parse_args()
    tool = import_module(f"benchmarks.peers.with_{given.tool}")
    load = getattr(tool, "load", tables.load)
    if given.warm_up:
        tool.hand_over(tool.build(load(given.warm_up)))
    made = load(given.source)
    report = {"version": version(given.tool), "seconds": {}, "bytes": {"loaded": peak_bytes()}}
    kept = []  # Freeing a phase's input is no part of the next.
    for phase, step in ("build", tool.build), ("handover", tool.hand_over):
        kept.append(made)
        began = time.perf_counter()
        made = step(made)
        report["seconds"][phase], report["bytes"][phase] = time.perf_counter() - began, peak_bytes()
    report |= {"variables": made.getNumCol(), "constraints": made.getNumRow(), "nonzeros": made.getNumNz()}
    if given.solve:
        report["optimum"] = optimum(made)
    print(f"\n{json.dumps(report)}", flush=True)


if __name__ == "__main__":
    main()
