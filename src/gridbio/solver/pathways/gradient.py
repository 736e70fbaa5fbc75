"""A linear program nearly solved by a first-order method, which can go on from any plan and prices.

It is the primal-dual hybrid gradient method with reflected Halpern steps; each call is one restart. A step costs
one pass over the matrix, and a few hundred of them do the work of ten thousand pivots. Its answers break rows a little,
so they only steer: plans are finished by the simplex method, and bounds are worked out afresh from the prices.
"""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.program import Program

# A national price moves the whole plan, and swings slowly unless it is given longer steps.
NATIONAL_WEIGHT = 3
LEAST_SIZE = 0.2
LEAST_BALANCE, FIRST_BALANCE, MOST_BALANCE = 0.05, 0.5, 2.0
TYPICAL_IF_UNKNOWN = 0.1
# Most columns rest at zero, and are looked at only once in this many steps.
WAKE_EVERY = 8
# An unbounded plan grows with every call, and would overflow.
HUGE = 1e9


class Point(NamedTuple):
    x: np.ndarray
    prices: np.ndarray
    balance: float
    """How much further a step moves prices than quantities."""


class _Side(NamedTuple):
    """The columns or the rows. A step is bound by the speed of memory, so it works in single precision."""

    first: np.ndarray
    stride: np.ndarray
    target: np.ndarray
    """The cost of a column, or the right side of a row."""
    lower: np.ndarray
    upper: np.ndarray


def _side(*vectors: np.ndarray) -> _Side:
    return _Side(*(vector.astype(np.float32) for vector in vectors))


def approach(program: Program, point: Point, most_price: np.ndarray, steps: int) -> Point:
    """Move toward the optimum. A row may be broken at `most_price` for each unit."""
    matrix, magnitudes = program.matrix, abs(program.matrix)
    first_x = np.clip(np.clip(point.x, -HUGE, HUGE), program.lower, program.upper)
    first_prices, balance = point.prices, point.balance
    # These steps converge for any positive sizes, and fastest for about the true ones.
    size, worth = _sizes(first_x, program.columns.block), _sizes(first_prices, program.rows.block)
    worth[program.rows.cell < 0] *= NATIONAL_WEIGHT
    by_column, by_row = size / (magnitudes.T @ worth + 1e-9), worth / (magnitudes @ size + 1e-9)
    columns = _side(first_x, by_column / balance, program.cost, program.lower, program.upper)
    rows = _side(first_prices, by_row * balance, program.rhs, np.where(program.equal, -most_price, 0), most_price)
    # Numba checks a signed index for wrapping round, which slows every step.
    entries = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data.astype(np.float32)
    x, prices = (vector.astype(np.float64) for vector in _steps(*entries, columns, rows, steps))
    x = np.where(x == columns.upper, program.upper, np.where(x == columns.lower, program.lower, x))
    prices = np.where(np.abs(prices) >= (1 - 1e-6) * most_price, np.sign(prices) * most_price, prices)
    moved, repriced = np.sum((x - first_x) ** 2 / by_column), np.sum((prices - first_prices) ** 2 / by_row)
    if moved > 0 and repriced > 0:
        balance = float(np.clip(np.sqrt(balance * np.sqrt(repriced / moved)), LEAST_BALANCE, MOST_BALANCE))
    return Point(x, prices, balance)


def typical(values: np.ndarray, block: np.ndarray) -> np.ndarray:
    """For each value, the mean size of those of its block that are not zero."""
    sizes = np.abs(values)
    count = np.bincount(block, sizes > 1e-7)
    return np.where(count > 0, np.bincount(block, sizes) / np.maximum(count, 1), TYPICAL_IF_UNKNOWN)[block]


def _sizes(values: np.ndarray, block: np.ndarray) -> np.ndarray:
    return np.abs(values) + LEAST_SIZE * typical(values, block) + 1e-3


@numba.njit(cache=True, nogil=True)
def _steps(
    start: np.ndarray, row_of: np.ndarray, entries: np.ndarray, columns: _Side, rows: _Side, steps: int
) -> tuple[np.ndarray, np.ndarray]:
    first_x, by_column, cost, lower, upper = columns
    first_y, by_row, rhs, least_price, most_price = rows
    # The steps are taken as offsets from the first point, which keeps their digits as they grow small.
    moved_x, moved_y, y = np.zeros_like(first_x), np.zeros_like(first_y), first_y.copy()
    made, awake, count = np.zeros_like(first_y), np.empty(len(cost), dtype=np.uint32), 0
    for step in range(steps):
        last, keep = step == steps - 1, np.float32(1 - 1 / (step + 2))
        everyone = last or step % WAKE_EVERY == 0
        visited, count = (len(cost), 0) if everyone else (count, count)
        for position in range(visited):
            column = np.uint32(position) if everyone else awake[position]
            reduced = cost[column]
            for at in range(start[column], start[column + 1]):
                reduced -= entries[at] * y[row_of[at]]
            first, moved = first_x[column], moved_x[column]
            change = min(max(moved - by_column[column] * reduced, lower[column] - first), upper[column] - first)
            reflected = change + change - moved
            moved_x[column] = min(max(first + change, lower[column]), upper[column]) if last else keep * reflected
            amount = first + reflected
            if everyone and (first != 0 or reflected != 0):
                awake[count], count = column, count + 1
            if amount != 0:
                for at in range(start[column], start[column + 1]):
                    made[row_of[at]] += entries[at] * amount
        for row in range(len(rhs)):
            first, moved = first_y[row], moved_y[row]
            change = moved + by_row[row] * (rhs[row] - made[row])
            change = min(max(change, least_price[row] - first), most_price[row] - first)
            moved_y[row] = change if last else keep * (change + change - moved)
            y[row], made[row] = first + moved_y[row], 0
    return moved_x, np.minimum(np.maximum(y, least_price), most_price)
