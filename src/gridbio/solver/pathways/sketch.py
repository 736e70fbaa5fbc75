"""Pathway generation with each slice only nearly solved. Its plans and prices are quick and close, but not exact."""

from __future__ import annotations

import copy
import logging
from collections.abc import Callable

import numpy as np
from scipy import sparse

from gridbio.solver.pathways.chains import Schedule, national_limits, schedule
from gridbio.solver.pathways.gradient import FIRST_BALANCE, Point, approach, typical
from gridbio.solver.pathways.pricing import EXPLORING, Advice, complete
from gridbio.solver.pathways.selection import chains, offer
from gridbio.solver.program import Program
from gridbio.solver.restart import Keyed, Restart
from gridbio.solver.watch import Watch

log = logging.getLogger(__name__)

FIRST_PENALTY, PENALTY_STEP, MOST_PENALTY = 2.0, 3.0, 1e4
# An amount below this share of its block's typical one is left over from the steps, and no part of the plan.
NOISE = 1e-4
# A completed price this many times nearly all those in use is only the mark of a good that cannot be had.
WILD, USUAL = 5, 0.999
# A column that loses less than this share of its turnover may belong to the exact plan.
CLOSE = 1e-4
IDLE_ROUNDS, DROP_FROM_LOSS = 2, 0.01
COLUMNS_PER_BUDGET = 60
STEPS, FINE_STEPS = 400, 1000
MOST_SHORT_ROUNDS = 16
# Two programs are alike if one has this share of the columns of the other's slice.
LIKE = 0.5
ROUND = "%.1f s: sketch of %d rows, %d columns, %d in use; value %.6g, %d rows short"


class Sketch:
    """The relaxation of a program. Its costs and bounds may change between rounds, as long as its matrix does not."""

    def __init__(self, program: Program, watch: Watch, order: Schedule | None = None) -> None:
        self.program, self.watch = program, watch
        self.schedule = order or schedule(program)
        self.x, self.prices = np.zeros(len(program.cost)), np.zeros(len(program.rhs))
        self.taken = program.columns.cell < 0
        self.advise: Advice | None = None
        self.value = np.inf
        """An estimate of the slice's optimum, which may lie on either side of it."""
        self.short = True
        """Whether some row is met only by paying its penalty."""
        self._asking = program.unmet(program.rhs)
        self._penalty = np.where(self._asking, FIRST_PENALTY, MOST_PENALTY)
        self._may_idle = ~national_limits(program) & (program.rhs == 0)
        self._busy, self._amounts = np.zeros(len(program.rhs), dtype=bool), np.abs(program.rhs)
        self._idled = np.zeros(len(program.cost), dtype=np.int8)
        self._budget = max(200, int(np.count_nonzero(program.upper > 0)) // COLUMNS_PER_BUDGET)
        self._balance, self._rows, self._wild = FIRST_BALANCE, np.zeros(0, dtype=int), np.inf
        self.fallbacks = np.zeros(len(program.cost), dtype=bool)
        self._take_fallbacks()

    def _take_fallbacks(self) -> None:
        """Begin with the columns that meet a demand by themselves, whose cost says what a shortfall should cost."""
        program, matrix = self.program, self.program.matrix
        local = np.flatnonzero(program.rows.cell >= 0)
        entries = matrix[local].tocsc()
        alone = np.flatnonzero((np.diff(entries.indptr) == 1) & (program.upper > 0))
        row, entry = local[entries.indices[entries.indptr[alone]]], entries.data[entries.indptr[alone]]
        meets = self._asking[row] & (entry * program.rhs[row] > 0)
        self.taken[alone[meets]] = self.fallbacks[alone[meets]] = True
        np.maximum.at(self._penalty, row[meets], 2 * program.cost[alone[meets]] / np.abs(entry[meets]))

    def start_from(self, x: np.ndarray, prices: np.ndarray, columns: np.ndarray | None = None) -> None:
        """Begin with the plan and prices of a like program, and more of its columns."""
        self.x, self.prices, self.short = x, prices, False
        self.taken |= x != 0 if columns is None else columns | (x != 0)
        self._penalty[self._asking] = np.maximum(self._penalty, 2 * np.abs(prices))[self._asking]

    def remembered(self, prices: np.ndarray) -> tuple[Keyed, Keyed]:
        """The amounts of the slice's columns, and some prices, in units that do not depend on the scaling."""
        columns, rows, taken = self.program.columns, self.program.rows, np.flatnonzero(self.taken)
        amounts = self.x[taken] * columns.unit[taken]
        return Keyed(columns.key[taken], amounts.astype(np.float32)), Keyed(
            rows.key, (prices / rows.unit).astype(np.float32)
        )

    def resume(self, restart: Restart) -> bool:
        """Go on from what the sketch of a like program remembered, unless too little of that is found here."""
        columns = self.program.columns
        x, found = restart.amounts.on(columns)
        if np.count_nonzero(found) <= LIKE * len(restart.amounts.key):
            return False
        self.start_from(x / columns.unit, restart.prices_of(self.program.rows), found)
        return True

    def inherit(
        self, loose: Sketch, columns: Callable[[np.ndarray], np.ndarray], rows: Callable[[np.ndarray], np.ndarray]
    ) -> None:
        """Take over the fallbacks of a like program's sketch, and their costs, given how to carry each across."""
        self.fallbacks |= columns(loose.fallbacks)
        self.taken |= self.fallbacks
        self._penalty[self._asking] = np.maximum(self._penalty, rows(loose._penalty))[self._asking]

    @property
    def dearest_demand(self) -> float:
        return float(np.abs(self.prices[self._asking]).max(initial=0))

    def needed(self) -> np.ndarray:
        """The columns for an exact plan. Those in use may meet their rows only nearly, so some room is added."""
        program, used = self.program, (self.x != 0) | self.fallbacks
        matrix = program.matrix
        magnitudes = sparse.csc_array((np.abs(matrix.data), matrix.indices, matrix.indptr), matrix.shape)
        on_their_rows = magnitudes.T @ (1.0 * (magnitudes @ (1.0 * used) == 0)) == 0
        loss = program.cost - program.matrix.T @ self.prices
        close = loss <= CLOSE * (np.abs(program.cost) + magnitudes.T @ np.abs(self.prices))
        return used | (on_their_rows & (close | (np.diff(program.matrix.indptr) == 1)))

    def fork(self, watch: Watch) -> Sketch:
        """A sketch that goes on from here by itself. It shares all but its vectors, since the rest holds matrices."""
        fork = copy.copy(self)
        vars(fork).update({name: each.copy() for name, each in vars(self).items() if isinstance(each, np.ndarray)})
        fork.watch = watch
        return fork

    def improve(
        self,
        until_gain: float,
        rounds: int,
        steps: int = STEPS,
        patience: int = MOST_SHORT_ROUNDS,
        enough: Callable[[], bool] = lambda: False,
    ) -> None:
        """Run until a round gains less than a share of the objective, or for some rounds.

        Rounds that end short count against `patience` instead.
        """
        while rounds and patience and self.watch.left and not enough():
            before = self.value
            self.solve(steps)
            self.price()
            rounds, patience = rounds - (not self.short), patience - self.short
            if not self.short and abs(before - self.value) <= until_gain * abs(self.value):
                return

    def solve(self, steps: int = STEPS) -> None:
        """Move the plan and the prices toward the optimum of the slice."""
        program = self.program
        self.taken |= program.lower != 0
        columns = np.flatnonzero(self.taken & ((program.upper != 0) | (program.lower != 0)))
        part, rows = program.part(columns)
        wild = (np.abs(self.prices[rows]) > self._wild) & self._may_idle[rows] & ~self._busy[rows]
        start = Point(self.x[columns], np.where(wild, 0, self.prices[rows]), self._balance)
        x, prices, self._balance = approach(part, start, self._penalty[rows], steps)
        lacking = part.rhs - part.matrix @ x
        self.value = part.objective(x) + float(prices @ lacking)
        x = np.where(np.abs(x) > NOISE * typical(x, part.columns.block), x, np.clip(0, part.lower, part.upper))
        self.x, self.prices = np.zeros(len(program.cost)), self.prices.copy()
        self.x[columns], self.prices[rows] = x, prices
        self._note_trade(part, rows, abs(part.matrix) @ np.abs(x), lacking)
        short = rows[(np.abs(prices) >= self._penalty[rows]) & (self._asking[rows] | (np.abs(lacking) > NOISE))]
        self._penalty[short] = np.minimum(PENALTY_STEP * self._penalty[short], MOST_PENALTY)
        self.short = bool(len(short))
        log.debug(ROUND, self.watch.seconds, len(rows), len(columns), np.count_nonzero(x), self.value, len(short))
        self.watch.note()

    def _note_trade(self, part: Program, rows: np.ndarray, traded: np.ndarray, lacking: np.ndarray) -> None:
        prices = self.prices[rows]
        self._rows, self._busy[:], self._amounts = rows, False, np.abs(self.program.rhs)
        self._busy[rows] = traded > 0
        self._amounts[rows] = np.where((prices == 0) & (lacking < 0), -lacking, (traded + np.abs(part.rhs)) / 2)
        self._wild = WILD * np.quantile(np.append(np.abs(prices[traded > 0]), 1), USUAL)

    def price(self, shares: tuple[float, ...] = EXPLORING, trusting: bool = False) -> None:
        """Complete the prices, add the chains that pay at them, and drop what idles.

        `trusting` keeps the prices of the slice's idle rows too. The slice then shrinks less, but its prices converge.
        """
        program, taken = self.program, self.taken
        idle = self._may_idle & ~self._busy
        if trusting:
            idle[self._rows] = False
        completion = complete(program, self.schedule, self.prices, idle, shares, self.advise)
        self.prices = completion.rents
        seeds, _, loss = offer(program, completion, taken, self._amounts)
        added = chains(program, completion, seeds, taken, max(self._budget, int(np.count_nonzero(self.x))))
        inside = np.flatnonzero(taken)
        self._idled[inside] = np.where(self.x[inside] != 0, 0, np.minimum(self._idled[inside], IDLE_ROUNDS) + 1)
        stale = (self._idled[inside] >= IDLE_ROUNDS) & (loss[inside] > DROP_FROM_LOSS) & ~self.fallbacks[inside]
        taken[inside[stale & (program.columns.cell[inside] >= 0)]] = False
        taken[added], self._idled[added] = True, 0
