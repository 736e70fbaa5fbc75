"""A solve by pathways, stage by stage. For whole plants, one core works on the plan and the other on the bound."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Lock

import numpy as np

from gridbio.solver.direct import solve_directly
from gridbio.solver.pathways.relaxation import ROUGH_GAIN, ROUGH_ROUNDS, finish, raise_bound, rough_sketch
from gridbio.solver.pathways.search import Search, Tell
from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program, Solution
from gridbio.solver.watch import GAP_ROUNDING, Watch, relative_gap
from gridbio.solver.whole.build import Builder
from gridbio.solver.whole.cuts import tighten
from gridbio.solver.whole.improve import Improver
from gridbio.solver.whole.prove import Prover
from gridbio.solver.whole.rounding import Rounding
from gridbio.solver.whole.sizes import split_sizes

# How far a plan may break a row of the model's own matrix, relative to the row's size.
FEASIBLE_WITHIN = 1e-6
IMPROVE_FROM_COLUMNS, BRANCH_UP_TO_COLUMNS = 20_000, 300_000
BOUND_WITHIN, POOR_BOUND = (5e-5, 1e-3), 0.01
FIRST_CHARGES = 3
# The proof ends a little below the sketch's value.
PROMISING = 0.93
FINISHING_SECONDS = 10.0


def solve_by_pathways(original: Program, relax: bool, watch: Watch, start: np.ndarray | None = None) -> Solution:
    stages = _Stages(original, relax, watch)
    if relax or not original.integer.any():
        return stages.relaxed(start)
    return stages.whole(start)


class _Stages:
    def __init__(self, original: Program, relax: bool, watch: Watch) -> None:
        self.program, self.sizes = split_sizes(original)
        self.original, self.watch = original.relaxed() if relax else original, watch
        self.best, self.value = Solution("stopped"), np.inf
        self._offering = Lock()

    def relaxed(self, start: np.ndarray | None) -> Solution:
        sketch = self._sketch(start, self.watch.share(0.85), self._offer)
        raise_bound(sketch, self.watch.target, self._done)
        if self._done():
            return self.best
        search = finish(sketch, self.watch.target, self._finishing(), self._offer)
        return self.best if self.best.x is not None and search.status != "unbounded" else Solution(search.status)

    def whole(self, start: np.ndarray | None) -> Solution:
        watch = self.watch
        loose = self._sketch(start, watch.share(0.25))
        loose.watch = watch
        if loose.short:  # only an exact search can tell whether there is a plan
            search = finish(loose, POOR_BOUND, watch)
            if search.plan is None or search.status == "unbounded":
                return Solution(search.status)
            loose.start_from(search.plan.x, search.guess)
        program, sketch = self._tightened(loose)
        rounding, prover = Rounding(self.program, program, self.sizes, self._offer), Prover(sketch, program, self.sizes)
        for _ in range(FIRST_CHARGES):
            if watch.left:
                prover.recharge()
            if prover.charging:
                sketch.improve(0, 1)
        builder = Builder(sketch.fork(watch), program.relaxed(), self.sizes, prover.charges, rounding, self._finishing)
        hoped = sketch.value

        def promising() -> bool:
            # What is built must not depend on how far the proof has got, or runs would differ.
            return relative_gap(self.value, hoped) <= PROMISING * watch.target

        with ThreadPoolExecutor(1) as second_core:
            proving = second_core.submit(prover.prove, float(np.clip(watch.target / 2, *BOUND_WITHIN)), self._done)
            improver = self._first_plan(builder, start, promising)
            if improver:
                improver.improve(promising)
            proving.result()
        if not self._done() and relative_gap(loose.value, watch.bound) > POOR_BOUND:
            raise_bound(loose, POOR_BOUND / 2, self._done)
            verdict = finish(loose, POOR_BOUND / 2, watch).status
            if verdict in ("unbounded", "infeasible"):
                return Solution(verdict)
        if improver:
            improver.improve(self._done)
        return self._branch() if len(self.program.cost) <= BRANCH_UP_TO_COLUMNS or self.best.x is None else self.best

    def _first_plan(self, builder: Builder, start: np.ndarray | None, enough: Callable[[], bool]) -> Improver | None:
        """Offer a plan. Returns the means to improve it, unless branching would do that better."""
        watch, designs = self.watch, []
        began = watch.seconds
        if start is not None and self.original.is_whole(start):
            watch.note("earlier plan")
            designs.append(builder.adopt(np.clip(self.sizes.split_plan(start), self.program.lower, self.program.upper)))
        if not enough() and (watch.left or self.best.x is None):
            watch.note("whole plants")
            designs.append(builder.build())
        if not designs or len(self.program.cost) <= IMPROVE_FROM_COLUMNS or not len(self.sizes.count):
            return None
        return Improver(builder, min(designs, key=lambda design: design.value), watch.seconds - began)

    def _offer(self, search: Search) -> None:
        """Keep the search's plan if it is the best so far and the matrix that linopy built accepts it."""
        assert search.plan is not None
        original, x = self.original, self.sizes.original_plan(search.plan.x)
        value = original.objective(x)
        with self._offering:
            better = value <= self.value + 1e-9 * abs(value)
            if better and original.is_whole(x) and original.violation(x) < FEASIBLE_WITHIN:
                self.best, self.value = Solution("feasible", x, search.prices()), value
                self.watch.note(objective=value)

    def _done(self) -> bool:
        """Whether the plan at hand will do: it is within the gap asked for, or the time is up."""
        gap = relative_gap(self.value, self.watch.bound)
        return gap <= self.watch.target + GAP_ROUNDING or (not self.watch.left and self.best.x is not None)

    def _finishing(self) -> Watch:
        """A sketch is no plan yet, so after Ctrl-C the step that makes it one still gets some time."""
        return self.watch.allowing(FINISHING_SECONDS) if self.watch.interrupted else self.watch

    def _sketch(self, start: np.ndarray | None, watch: Watch, tell: Tell | None = None) -> Sketch:
        first = None if start is None else self.sizes.split_plan(start)
        return rough_sketch(self.program.relaxed(), watch, first, tell)

    def _tightened(self, loose: Sketch) -> tuple[Program, Sketch]:
        """The program with the valid inequalities, and its relaxation nearly solved from the one without them."""
        tight = tighten(self.program, self.sizes) if self.watch.left else None
        if tight is None:
            return self.program, loose.fork(self.watch)
        sketch = Sketch(tight.program.relaxed(), self.watch.share(0.15))
        sketch.advise = tight.advise
        sketch.inherit(loose, tight.columns, tight.prices)
        sketch.start_from(tight.plan(loose.x), tight.prices(loose.prices), tight.columns(loose.x != 0))
        sketch.improve(ROUGH_GAIN, ROUGH_ROUNDS)
        sketch.watch = self.watch
        return tight.program, sketch

    def _branch(self) -> Solution:
        """Hand the whole program to the solver, with the plan so far: it is small, or nothing else found a plan."""
        if self._done() or not self.watch.left:
            return self.best
        found = solve_directly(self.original, self.watch, self.best.x)
        if self.best.x is None or (found.x is not None and self.original.objective(found.x) < self.value):
            return found
        return replace(self.best, bound=found.bound)
