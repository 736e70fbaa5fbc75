"""Two-stage models, solved outcome by outcome: Benders's decomposition within one branch-and-bound tree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gridbio.model.terms import OUTCOME
from gridbio.solver.handover import Handover
from gridbio.solver.outcomes.origins import with_origins
from gridbio.solver.outcomes.search import branch_and_cut
from gridbio.solver.outcomes.stages import Stages, column_outcomes, split
from gridbio.solver.program import Program, Solution
from gridbio.solver.watch import Watch

# HiGHS is quicker on a small program. The more a design has to choose, the more cuts it takes, and the longer each is.
FROM_COLUMNS, MOST_SHARED = 8_000, 2_000


def worth_splitting(handover: Handover) -> Stages | None:
    """The stages of a large model of several outcomes, if its design is of whole plants that draw on limited sources.

    Cuts are slow to settle a continuous size, and without the rows of `origins` HiGHS's own cuts do better.
    """
    program = handover.program
    if handover.model.case.sizes.get(OUTCOME, 1) < 2 or len(program.cost) < FROM_COLUMNS or not program.integer.any():
        return None
    outcome = column_outcomes(handover)
    if np.count_nonzero(outcome < 0) > MOST_SHARED or outcome.max() < 1 or not (stages := split(program, outcome)):
        return None
    design, first = stages.design, stages.outcomes[0]
    return stages if design.integer[design.columns.cell >= 0].all() and with_origins(first) is not first else None


def solve_by_outcomes(
    program: Program, stages: Stages, watch: Watch, whole: Callable[[Program, Watch, np.ndarray | None], Solution]
) -> Solution:
    """Where the decomposition stalls, `whole` takes the undivided program and goes on from its plan."""
    found = branch_and_cut(program, stages, watch)
    if found.status == "infeasible" or watch.proven or not watch.left:
        return found
    further = whole(program, watch, found.x)
    if found.x is None or (further.x is not None and program.objective(further.x) < program.objective(found.x)):
        return further
    return found if further.x is None else replace(found, bound=further.bound)
