"""Solve a case's relaxation with one algorithm of HiGHS, on the scaled matrix that pathways get. Prints JSON."""

from __future__ import annotations

import argparse
import json
import time

import numpy as np

import gridbio
from gridbio.solver import highs
from gridbio.solver.handover import Handover

ALGORITHMS = ("hipo", "ipx", "simplex", "pdlp")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case")
    parser.add_argument("algorithm", choices=ALGORITHMS)
    parser.add_argument("gap", type=float)
    parser.add_argument("seconds", type=float)
    given = parser.parse_args()
    handover = Handover(gridbio.build(gridbio.read_case(given.case)))
    program = handover.program.relaxed()
    loose = {"ipm_optimality_tolerance": given.gap, "pdlp_optimality_tolerance": given.gap, "run_crossover": "off"}
    solver = highs.load(program, solver=given.algorithm, time_limit=given.seconds, **loose)
    began = time.perf_counter()
    solver.run()
    report = {"seconds": time.perf_counter() - began, "status": solver.modelStatusToString(solver.getModelStatus())}
    if solver.getSolution().value_valid:
        x = np.array(solver.getSolution().col_value)
        report |= {"objective": handover.objective(program.objective(x)), "violation": program.violation(x)}
    print(f"\n{json.dumps(report)}")


if __name__ == "__main__":
    main()
