"""A lower bound that trusts nothing but the matrix.

For any prices `y`, non-negative on the `≥` rows, no plan costs less than `rhs · y` plus the least that each column's
reduced cost can add within its bounds. The repairs here only look for prices at which that sum is high.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.pathways.chains import Columns, Schedule, columns_of, national_limits
from gridbio.solver.pathways.passes import DEAR, DELIVER, LOWER, RAISE, Prices, sweep
from gridbio.solver.program import Program

# HiGHS's own tolerance on a reduced cost, in scaled units. It is forgiven only on columns that have no bound.
ROUNDING = 1e-7
# A bound above this is only a generous limit. To lean on it would waste the proof.
GENEROUS = 1e4
# A row through which less than this share of the usual money flows is quiet.
QUIET = 0.02


def dual_bound(program: Program, prices: np.ndarray) -> float:
    prices = np.where(program.equal, prices, np.maximum(prices, 0))
    return float(program.rhs @ prices) + _least_addition(columns_of(program), program.lower, prices) + program.offset


class Proof(NamedTuple):
    bound: float
    prices: np.ndarray


def proofs(program: Program, schedule: Schedule, prices: np.ndarray, x: np.ndarray) -> Iterator[Proof]:
    """Bounds from prices at which a few columns still pay: their profit is moved onto rents, or off demand prices."""

    def proof(prices: np.ndarray) -> Proof:
        return Proof(dual_bound(program, prices), prices)

    yield proof(prices)
    repair = _Repair(program, schedule, x)
    yield (first := proof(repair.upstream(repair.downstream(repair.past_quiet_rows(prices)))))
    yield (second := proof(repair.upstream(first.prices, national=True)))
    if second.bound == -np.inf:  # some chain that nothing limits still pays
        yield (second := proof(repair.downstream(second.prices)))
    yield proof(repair.upstream(prices, national=second.bound == -np.inf))


def best_proof(program: Program, schedule: Schedule, prices: np.ndarray, x: np.ndarray) -> Proof:
    return max(proofs(program, schedule, prices, x), key=lambda proof: proof.bound)


class _Repair:
    def __init__(self, program: Program, schedule: Schedule, x: np.ndarray) -> None:
        self.program, self.schedule, self.columns = program, schedule, columns_of(program)
        self.x = x
        self.at_bound = x >= program.upper - 1e-9
        made, self.has_inputs = _survey(self.columns)
        self.limit = ~made & ~program.equal
        self.movable = ~national_limits(program) | self.limit
        self.amount = np.where(self.limit, -program.rhs, np.inf)

    def past_quiet_rows(self, prices: np.ndarray) -> np.ndarray:
        """Move profit up past the rows that hardly count in the plan. A price too low there must not cheapen demand."""
        program, used, raised = self.program, np.flatnonzero(self.x), prices.copy()
        money = (abs(program.matrix[:, used]) @ np.abs(self.x[used])) * np.abs(prices)
        quiet = money <= QUIET * money.sum() / max(np.count_nonzero(money), 1)
        quiet &= (program.rhs == 0) & ~national_limits(program)
        closed = self.at_bound | (program.upper <= 0)
        self._sweep(RAISE, np.full(len(prices), DEAR), raised, quiet, closed, np.zeros(len(prices)))
        return raised

    def upstream(self, prices: np.ndarray, national: bool = False) -> np.ndarray:
        """Make inputs dearer, back to the land and other limits, but never dearer than an unlimited source."""
        program = self.program
        limited = self.at_bound | (~self.has_inputs & (program.upper < GENEROUS) & ~program.integer)
        unlimited = self.movable if national else ~national_limits(program)
        ceiling = np.where(unlimited, DEAR, prices)
        self._sweep(DELIVER, ceiling, prices, unlimited, limited, np.abs(prices) + 1e-3)
        floor = _floor(self.columns, national_limits(program), prices)
        raised, ceiling = np.maximum(np.minimum(prices, ceiling), floor), np.maximum(ceiling, floor)
        ceiling[self.limit] = DEAR
        # National limits lie outside the order of the passes, so a rise in one can call for another pass.
        self._sweep(RAISE, ceiling, raised, self.movable, self.at_bound, self.amount)
        if national:  # what joint products leave over falls on capacity, and so on the limits to building it
            ceiling[~program.equal] = DEAR
            self._sweep(RAISE, ceiling, raised, self.movable, self.at_bound, self.amount)
        return raised

    def downstream(self, prices: np.ndarray) -> np.ndarray:
        """Put what pays on the limits that it uses itself, and the rest on its outputs, on to the demands."""
        lowered = prices.copy()
        sources = self.at_bound | _uses_any(self.columns, ~self.limit & self.movable)
        self._sweep(RAISE, np.full(len(prices), DEAR), lowered, self.limit, sources, self.amount)
        limited = self.at_bound | (~self.has_inputs & (self.program.upper < GENEROUS) & ~self.program.integer)
        floor = _floor(self.columns, national_limits(self.program), lowered)
        self._sweep(LOWER, lowered, floor, self.program.rows.cell >= 0, limited, self.amount)
        return lowered

    def _sweep(
        self, step: int, high: np.ndarray, low: np.ndarray, movable: np.ndarray, skipped: np.ndarray, weight: np.ndarray
    ) -> None:
        setter = np.empty(len(high), dtype=np.int32)
        sweep(step, self.columns, self.schedule, Prices(high, low, movable, setter, skipped, weight, 0.0))


@numba.njit(cache=True, nogil=True)
def _least_addition(columns: Columns, lower: np.ndarray, prices: np.ndarray) -> float:
    total = 0.0
    for column in range(len(lower)):
        reduced = columns.cost[column]
        for at in range(columns.start[column], columns.start[column + 1]):
            reduced -= columns.entry[at] * prices[columns.row[at]]
        extreme = lower[column] if reduced > 0 else columns.upper[column]
        if np.isfinite(extreme) or abs(reduced) > ROUNDING:
            total += reduced * extreme
    return total


@numba.njit(cache=True, nogil=True)
def _survey(columns: Columns) -> tuple[np.ndarray, np.ndarray]:
    """Which rows any column makes, and which columns use any."""
    made = np.zeros(len(columns.equal), dtype=np.bool_)
    has_inputs = np.zeros(len(columns.cost), dtype=np.bool_)
    for column in range(len(columns.cost)):
        begin, end = columns.start[column], columns.start[column + 1]
        for at in range(begin, end):
            made[columns.row[at]] |= columns.entry[at] > 0
            has_inputs[column] |= columns.entry[at] < 0
    return made, has_inputs


@numba.njit(cache=True, nogil=True)
def _floor(columns: Columns, national: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """The price below which each good would be dumped or sold without end, given those of the national limits.

    It may be passed on first, to a row whose floor an earlier column has set.
    """
    floor = np.where(columns.equal, -DEAR, 0.0)
    for column in range(len(columns.cost)):
        cost, inputs, outputs, last = columns.cost[column], 0, 0, 0
        for at in range(columns.start[column], columns.start[column + 1]):
            row, entry = columns.row[at], columns.entry[at]
            if national[row]:
                cost -= entry * prices[row]
            elif entry < 0:
                inputs, last = inputs + 1, at
            else:
                cost, outputs = cost - entry * floor[row], outputs + 1
        if inputs == 1 and outputs <= 1 and columns.upper[column] == np.inf:
            floor[columns.row[last]] = max(floor[columns.row[last]], cost / columns.entry[last])
    return floor


@numba.njit(cache=True, nogil=True)
def _uses_any(columns: Columns, rows: np.ndarray) -> np.ndarray:
    uses = np.zeros(len(columns.cost), dtype=np.bool_)
    for column in range(len(uses)):
        for at in range(columns.start[column], columns.start[column + 1]):
            uses[column] |= columns.entry[at] < 0 and rows[columns.row[at]]
    return uses
