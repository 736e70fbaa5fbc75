"""Make every whole number whole, and the plan exact."""

from __future__ import annotations

import numpy as np

from gridbio.solver import highs
from gridbio.solver.pathways.search import Search, Tell
from gridbio.solver.pathways.sketch import FINE_STEPS, Sketch
from gridbio.solver.program import WHOLE_WITHIN, Program
from gridbio.solver.watch import Watch
from gridbio.solver.whole.sizes import Sizes

SETTLED_GAIN, SETTLING_ROUNDS = 1e-4, 6
EXACT_GAIN = 2e-4
# A sketch leaves this much where an exact plan has none.
NOISE = 1e-3


class Rounding:
    """`sketched` is `program`, or that tightened. Both have their whole numbers, and plans here are of `sketched`."""

    def __init__(self, program: Program, sketched: Program, sizes: Sizes, tell: Tell) -> None:
        self._program, self._sketched, self._sizes, self._tell = program, sketched, sizes, tell

    def settle(self, sketch: Sketch, x: np.ndarray) -> None:
        """Fix the whole numbers at those of `x` and let the rest of the sketch adapt."""
        sketch.program, sketch.value = self._sketched.with_integers_at(x), np.inf
        sketch.taken |= self._sizes.with_both(x != 0)
        sketch.improve(SETTLED_GAIN, SETTLING_ROUNDS, FINE_STEPS)

    def finish(self, sketch: Sketch, x: np.ndarray, watch: Watch) -> Search:
        """Tell of an exact plan with the whole numbers of `x`, if there is one. The sketch says what it may use."""
        rows, columns = self._program.matrix.shape
        search = Search(self._program.with_integers_at(x[:columns]), watch)
        search.start_from(self._sizes.with_both(sketch.needed() | (x != 0))[:columns], sketch.prices[:rows])
        # Tightening moves a demand to a new row, so the price of its old one says nothing of what a shortfall costs.
        search.slice.penalty[:] = np.maximum(search.slice.penalty, 2 * sketch.dearest_demand)
        if search.improve(np.inf, 1, self._tell) and search.value > sketch.value + EXACT_GAIN * abs(sketch.value):
            search.improve(EXACT_GAIN, tell=self._tell)
        return search

    def up(self, x: np.ndarray) -> np.ndarray:
        """Rounding up only adds room, unless something limits it."""
        whole = np.minimum(np.ceil(x - NOISE), np.floor(self._sketched.upper + WHOLE_WITHIN))
        return np.where(self._sketched.integer, whole, x)

    def round(self, sketch: Sketch, x: np.ndarray, watch: Watch) -> None:
        """Round up. Failing that, branch on the columns tried."""
        program, x = self._program, self.up(x)
        self.settle(sketch, x)
        search = self.finish(sketch, x, watch)
        if search.plan is not None:
            return
        columns = np.flatnonzero(self._sizes.with_both(search.slice.taken | sketch.taken[: len(program.cost)]))
        found = highs.solve(program.part(columns)[0], watch.share(0.5), mip_rel_gap=0.02, mip_max_nodes=500)
        if found.x is not None:
            x = np.zeros(len(x))
            x[columns] = found.x
            self.settle(sketch, x)
            self.finish(sketch, x, watch)
