"""Solving a model: directly, or by pathway generation."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

import numpy as np
import xarray as xr

from gridbio.errors import NoPlanError, NoPlanStatus
from gridbio.model.core import Model
from gridbio.results.assemble import assemble
from gridbio.results.files import restart_of, with_restart
from gridbio.solver import other, outcomes, two_step
from gridbio.solver.direct import solve_directly
from gridbio.solver.handover import Handover, hand_over
from gridbio.solver.limits import binding_limits
from gridbio.solver.program import Program, Solution
from gridbio.solver.restart import restored
from gridbio.solver.start import values_of
from gridbio.solver.watch import GAP_ROUNDING, Progress, Watch, relative_gap

__all__ = ["Progress", "hand_over", "solve"]

METHODS = ("auto", "direct", "pathways")
PATHWAYS_FROM = 60_000
NO_PLAN: dict[NoPlanStatus, str] = {
    "infeasible": "No plan meets all the demands, targets and limits of the case.",
    "unbounded": "The objective improves without end: something pays and nothing limits it.",
    "no_solution": "The run stopped before it found a plan. Allow it more time.",
}


def solve(
    model: Model,
    gap: float = 0.01,
    time_limit: float | None = None,
    relax: bool = False,
    method: str = "auto",
    solver: str = "highs",
    progress: Callable[[Progress], None] | None = None,
    start: xr.Dataset | None = None,
) -> xr.Dataset:
    """Find a plan and a bound on the best one. A time limit or Ctrl-C returns the best plan so far.

    `start` is an earlier result to begin from; it need not fit this case. Raises `NoPlanError` if the case is
    infeasible or unbounded, or if the run stops without a plan.
    """
    check_options(gap, method, solver)
    watch = Watch(gap, time_limit, progress)
    with watch.catching_interrupts():
        handover = Handover(model)
        handover.refuse_unreachable_rows()
        watch.to_case_units, handover_seconds = handover.objective, watch.seconds
        program = handover.program.relaxed() if relax else handover.program
        stages = outcomes.worth_splitting(handover) if method == "auto" and solver == "highs" and not relax else None
        method = _choose(program, solver) if method == "auto" else method
        first = None if start is None else handover.scaled_plan(values_of(start, model))

        restart = None if start is None else restored(restart_of(start), handover.objective(1.0))

        def run(whole: Program, watch: Watch, first: np.ndarray | None = first) -> Solution:
            if method == "pathways":
                from gridbio.solver.staged import solve_by_pathways  # Numba is slow to import

                return solve_by_pathways(whole, relax, watch, first, restart)
            asked = whole.relaxed() if relax else whole
            return solve_directly(asked, watch, first) if solver == "highs" else other.solve(solver, asked, watch)

        if not relax and two_step.wanted(model.case):
            found = two_step.solve_in_two_steps(handover, watch, run)
        elif stages is not None:
            found, method = outcomes.solve_by_outcomes(program, stages, watch, run), "outcomes"
        else:
            found = run(handover.program, watch)
        if found.x is None:
            raise _no_plan(handover, found.status, watch)

    x = np.where(program.integer, np.round(found.x), found.x)
    objective = program.objective(x)
    bound = min(objective, max(watch.bound, found.bound))
    watch.note("done", objective, bound)
    reached = relative_gap(objective, bound)
    result = assemble(model, handover.values(x), None if found.prices is None else handover.duals(found.prices))
    result = result.assign(binding_limits(handover, x, found.prices)).assign_attrs(
        status="optimal" if reached <= gap + GAP_ROUNDING else "feasible",
        objective=handover.objective(objective),
        bound=handover.objective(bound),
        gap=reached,
        relaxed=int(relax),
        method=method,
        handover_seconds=handover_seconds,
        solve_seconds=watch.seconds - handover_seconds,
    )
    return result if found.restart is None else with_restart(result, found.restart.stored(handover.objective(1.0)))


def check_options(gap: float, method: str, solver: str) -> None:
    """Raise a `ValueError` that says what to choose instead."""
    if method not in METHODS:
        raise ValueError(f"Unknown method {method!r}: choose {', '.join(METHODS)}.")
    if not gap >= 0:
        raise ValueError(f"The gap must be 0 or more, not {gap}.")
    if solver != "highs":
        other.require(solver)
        if method == "pathways":
            raise ValueError("Pathway generation needs the warm starts of HiGHS. Use the method direct or auto.")


def _choose(program: Program, solver: str) -> str:
    """Pathways pay where the columns are many and most belong to some cell."""
    return "pathways" if solver == "highs" and np.count_nonzero(program.columns.cell >= 0) > PATHWAYS_FROM else "direct"


def _no_plan(handover: Handover, verdict: str, watch: Watch) -> NoPlanError:
    status = cast(NoPlanStatus, verdict if verdict in NO_PLAN else "no_solution")
    if status == "no_solution":
        return NoPlanError(status, NO_PLAN[status])
    from gridbio.solver.explain import explain

    reasons = explain(handover, status, watch)
    return NoPlanError(status, f"{NO_PLAN[status]}\n{reasons}".rstrip())
