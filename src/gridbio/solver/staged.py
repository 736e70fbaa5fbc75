"""A solve by pathways, stage by stage. For whole plants, one core works on the plan and the other on the bound."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Lock

import numpy as np

from gridbio.solver.direct import solve_directly
from gridbio.solver.pathways.bound import Proof
from gridbio.solver.pathways.relaxation import (
    ROUGH_GAIN,
    ROUGH_ROUNDS,
    finish,
    raise_bound,
    resumed_sketch,
    rough_sketch,
)
from gridbio.solver.pathways.search import Search, Tell
from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program, Solution
from gridbio.solver.restart import NOTHING, Restart
from gridbio.solver.watch import GAP_ROUNDING, Watch, relative_gap
from gridbio.solver.whole.adopt import adopt
from gridbio.solver.whole.build import Builder
from gridbio.solver.whole.cuts import Tightened, tighten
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


def solve_by_pathways(
    original: Program, relax: bool, watch: Watch, start: np.ndarray | None = None, restart: Restart | None = None
) -> Solution:
    """`start` is an earlier plan, and `restart` the proof that came with it."""
    stages = _Stages(original, relax, watch, start, restart)
    return stages.relaxed() if relax or not original.integer.any() else stages.whole()


class _Stages:
    def __init__(
        self, original: Program, relax: bool, watch: Watch, start: np.ndarray | None, restart: Restart | None
    ) -> None:
        self.program, self.sizes = split_sizes(original)
        self.original, self.watch = original.relaxed() if relax else original, watch
        self.start, self.restart = None if start is None else self.sizes.split_plan(start), restart
        self.best, self.value = Solution("stopped"), np.inf
        self._offering = Lock()
        self._adopted: Sketch | None = None

    def relaxed(self) -> Solution:
        sketch, proof = self._sketch(self.watch.share(0.85), self._offer)
        proof = raise_bound(sketch, self.watch.target, self._done, proof)
        if not self._done():
            search = finish(sketch, self.watch.target, self._finishing(), self._offer)
            if self.best.x is None or search.status == "unbounded":
                return Solution(search.status)
        return replace(self.best, restart=Restart(False, *sketch.remembered(proof.prices), NOTHING))

    def whole(self) -> Solution:
        watch, prover, loose = self.watch, self._resumed(), None
        if prover is None:
            loose = self._sketch(watch.share(0.25))[0]
            loose.watch = watch
            if loose.short:  # only an exact search can tell whether there is a plan
                search = finish(loose, POOR_BOUND, watch)
                if search.plan is None or search.status == "unbounded":
                    return Solution(search.status)
                loose.start_from(search.plan.x, search.guess)
            prover = self._prover_from(loose)
        found = self.best if self._done() else self._plan_and_prove(prover, loose)
        # How far the proof gets beyond the one that suffices depends on the clock, and must not steer a later run.
        restarts = [restart for bound, restart in prover.restarts if self._proves(bound) or bound == prover.bound]
        return replace(found, restart=restarts[0] if restarts else None)

    def _plan_and_prove(self, prover: Prover, loose: Sketch | None) -> Solution:
        watch, sketch, program = self.watch, prover.sketch, prover.program
        prover.adjust_charges(FIRST_CHARGES)
        rounding = Rounding(self.program, program, self.sizes, self._offer)
        builder = Builder(sketch.fork(watch), program.relaxed(), self.sizes, prover.charges, rounding, self._finishing)
        hoped = sketch.value

        def promising() -> bool:
            # What is built must not depend on how far the proof has got, or runs would differ.
            return relative_gap(self.value, hoped) <= PROMISING * watch.target

        with ThreadPoolExecutor(1) as second_core:
            proving = second_core.submit(prover.prove, float(np.clip(watch.target / 2, *BOUND_WITHIN)), self._done)
            improver = self._first_plan(builder, promising)
            if improver:
                improver.improve(promising)
            proving.result()
        if not self._done() and relative_gap(loose.value if loose else hoped, watch.bound) > POOR_BOUND:
            loose = loose or self._sketch(watch)[0]
            raise_bound(loose, POOR_BOUND / 2, self._done)
            verdict = finish(loose, POOR_BOUND / 2, watch).status
            if verdict in ("unbounded", "infeasible"):
                return Solution(verdict)
        if improver:
            improver.improve(self._done)
        return self._branch() if len(self.program.cost) <= BRANCH_UP_TO_COLUMNS or self.best.x is None else self.best

    def _resumed(self) -> Prover | None:
        """Try the earlier plants on one core, and the earlier proof on the other. None if that leads nowhere."""
        restart, watch = self.restart, self.watch
        if restart is None or not restart.whole:
            return None

        def reproven() -> Prover | None:
            program, sketch, _ = self._tightened()
            if not sketch.resume(restart):
                return None
            prover = Prover(sketch, program, self.sizes)
            prover.resume(restart.charges)
            self._roughly(sketch)
            return prover

        with ThreadPoolExecutor(1) as second_core:
            proving = second_core.submit(reproven)
            self._adopt(restart.prices_of(self.program.rows))
        prover = proving.result()
        return prover if prover and (self._done() or (watch.left and not prover.sketch.short)) else None

    def _adopt(self, prices: np.ndarray) -> None:
        if self._adopted is None and self.start is not None and self.program.is_whole(self.start):
            self.watch.note("earlier plan")
            self._adopted = adopt(self.program, self.sizes, self.start, prices, self.watch, self._offer)

    def _first_plan(self, builder: Builder, enough: Callable[[], bool]) -> Improver | None:
        """Offer a plan. Returns the means to improve it, unless branching would do that better."""
        watch = self.watch
        began = watch.seconds
        self._adopt(builder.origin.prices[: len(self.program.rhs)])
        designs = [builder.design(self._adopted)] if self._adopted else []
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

    def _proves(self, bound: float) -> bool:
        return relative_gap(self.value, bound) <= self.watch.target + GAP_ROUNDING

    def _done(self) -> bool:
        """Whether the plan at hand will do: it is within the gap asked for, or the time is up."""
        return self._proves(self.watch.bound) or (not self.watch.left and self.best.x is not None)

    def _finishing(self) -> Watch:
        """A sketch is no plan yet, so after Ctrl-C the step that makes it one still gets some time."""
        return self.watch.allowing(FINISHING_SECONDS) if self.watch.interrupted else self.watch

    def _sketch(self, watch: Watch, tell: Tell | None = None) -> tuple[Sketch, Proof | None]:
        program, start, restart, resumed = self.program.relaxed(), self.start, self.restart, None
        if start is not None and restart and not restart.whole:
            resumed = resumed_sketch(program, watch, start, restart, tell)
        return resumed or (rough_sketch(program, watch, start, tell), None)

    def _tightened(self) -> tuple[Program, Sketch, Tightened | None]:
        """The program with the valid inequalities, if any can bind, and a blank sketch of it."""
        tight = tighten(self.program, self.sizes) if self.watch.left else None
        program = tight.program if tight else self.program
        sketch = Sketch(program.relaxed(), self.watch)
        sketch.advise = tight.advise if tight else None
        return program, sketch, tight

    def _prover_from(self, loose: Sketch) -> Prover:
        """Its sketch is nearly solved, from the one without the inequalities."""
        program, sketch, tight = self._tightened()
        if tight is None:
            return Prover(loose.fork(self.watch), program, self.sizes)
        sketch.inherit(loose, tight.columns, tight.prices)
        sketch.start_from(tight.plan(loose.x), tight.prices(loose.prices), tight.columns(loose.x != 0))
        self._roughly(sketch)
        return Prover(sketch, program, self.sizes)

    def _roughly(self, sketch: Sketch) -> None:
        sketch.watch = self.watch.share(0.15)
        sketch.improve(ROUGH_GAIN, ROUGH_ROUNDS, enough=self._done)
        sketch.watch = self.watch

    def _branch(self) -> Solution:
        """Hand the whole program to the solver, with the plan so far: it is small, or nothing else found a plan."""
        if self._done() or not self.watch.left:
            return self.best
        found = solve_directly(self.original, self.watch, self.best.x)
        if self.best.x is None or (found.x is not None and self.original.objective(found.x) < self.value):
            return found
        return replace(self.best, bound=found.bound)
