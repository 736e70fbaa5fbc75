"""The whole program at once."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from gridbio.solver import highs
from gridbio.solver.long import is_long, solve_long
from gridbio.solver.program import TINY, Program, Solution
from gridbio.solver.siting import reach_of, search_sites
from gridbio.solver.watch import GAP_ROUNDING, Watch, relative_gap

# Above this many rows the interior-point method beats the simplex method on our models.
INTERIOR_FROM = 30_000
PRICING_SECONDS = 10.0


def solve_directly(program: Program, watch: Watch, start: np.ndarray | None = None) -> Solution:
    watch.note("solving directly")
    if len(program.rhs) > INTERIOR_FROM and is_long(program):
        return _settled(program, watch, solve_long(program, watch))
    if not program.integer.any():
        return _settled(program, watch, _solve_linear(program, watch))
    reach = reach_of(program) if watch.left else None
    if reach is None:
        return _branch(program, watch, start, Solution("stopped"))
    first = _first_plan(program, watch, start)
    sited = search_sites(reach, watch.share(0.95), _value(program, first))
    best = min(first, _priced(program, sited.x, watch), key=lambda plan: _value(program, plan))
    best = _judged(program, watch, replace(best, status="stopped"), sited.bound)
    if best.status == "optimal" or not watch.left:
        return best
    watch.note("solving directly")
    return _branch(program, watch, start if sited.x is None else best.x, best)


def _first_plan(program: Program, watch: Watch, start: np.ndarray | None) -> Solution:
    """The search for sites is slow to its first plan, and a run that is stopped early should have one."""
    first = _priced(program, None if start is None else np.clip(start, program.lower, program.upper), watch)
    if first.x is None:
        first = _priced(program, highs.solve(program, watch, mip_max_improving_sols=1, mip_max_nodes=1).x, watch)
    watch.note(objective=_value(program, first))
    return first


def _branch(program: Program, watch: Watch, start: np.ndarray | None, known: Solution) -> Solution:
    """The better plan, and the better bound, of HiGHS's search and those known before it."""
    options = {"mip_rel_gap": watch.target, "mip_abs_gap": 0.0}
    if np.isfinite(known.bound):  # HiGHS cannot be given a bound, only the value of a plan that will do.
        options["objective_target"] = known.bound + watch.target / (1 + watch.target) * abs(known.bound)
    found = highs.solve(program, watch.share(0.95), start, tell=True, **options)
    bound = max(found.bound, known.bound)
    if _value(program, known) < _value(program, found):
        return _judged(program, watch, known, bound)
    if found.x is None:
        return _settled(program, watch, found)
    watch.note("pricing the plan")
    priced = _priced(program, found.x, watch)
    return _judged(program, watch, found if priced.x is None else replace(priced, status=found.status), bound)


def _value(program: Program, found: Solution) -> float:
    return np.inf if found.x is None else program.objective(found.x)


def _judged(program: Program, watch: Watch, found: Solution, bound: float) -> Solution:
    proven = relative_gap(_value(program, found), bound) <= watch.target + GAP_ROUNDING
    return replace(found, status="optimal" if proven else found.status, bound=bound)


def _priced(program: Program, plan: np.ndarray | None, watch: Watch) -> Solution:
    """A solver gives no duals for whole numbers, and leaves them a hair from whole."""
    if plan is not None:
        priced = _solve_linear(program.with_integers_at(plan), watch.allowing(PRICING_SECONDS))
        if priced.prices is not None:
            return priced
    return Solution("stopped")


def _solve_linear(program: Program, watch: Watch) -> Solution:
    if len(program.rhs) > INTERIOR_FROM:
        return highs.solve(program, watch, solver="hipo")
    found = highs.solve(program, watch, solver="simplex", primal_feasibility_tolerance=TINY)
    # In a national case, HiGHS's own tolerance is a tenth of a tonne, which the audit sees. It is the last resort.
    return found if found.status == "optimal" or not watch.left else highs.solve(program, watch, solver="simplex")


def _settled(program: Program, watch: Watch, found: Solution) -> Solution:
    """Tell infeasible from unbounded where the solver's presolve could not."""
    if found.status != "infeasible or unbounded":
        return found
    any_plan = highs.solve(replace(program, cost=np.zeros_like(program.cost)), watch)
    return Solution("unbounded" if any_plan.x is not None else any_plan.status)
