"""A linear program nearly solved by a first-order method, which can go on from any plan and prices.

It is the primal-dual hybrid gradient method with reflected Halpern steps; each call is one restart. A step costs
one pass over the matrix, and a few hundred of them do the work of ten thousand pivots. Its answers break rows a little,
so they only steer: plans are finished by the simplex method, and bounds are worked out afresh from the prices.
"""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.pathways.chains import Columns, columns_of
from gridbio.solver.program import Program

# A national price moves the whole plan, and swings slowly unless it is given longer steps.
NATIONAL_WEIGHT = 3
LEAST_SIZE = 0.2
LEAST_BALANCE, FIRST_BALANCE, MOST_BALANCE = 0.05, 0.5, 2.0
TYPICAL_IF_UNKNOWN = 0.1


class Point(NamedTuple):
    x: np.ndarray
    prices: np.ndarray
    balance: float
    """How much further a step moves prices than quantities."""


class _Limits(NamedTuple):
    lower: np.ndarray
    rhs: np.ndarray
    least_price: np.ndarray
    most_price: np.ndarray


def approach(program: Program, point: Point, most_price: np.ndarray, steps: int) -> Point:
    """Move toward the optimum. A row may be broken at `most_price` for each unit."""
    limits = _Limits(program.lower, program.rhs, np.where(program.equal, -most_price, 0), most_price)
    columns, magnitudes = columns_of(program), abs(program.matrix)
    # Numba checks a signed index for wrapping round, which slows every step.
    columns = columns._replace(start=columns.start.astype(np.uint32), row=columns.row.astype(np.uint32))
    first_x, first_prices, balance = np.clip(point.x, program.lower, program.upper), point.prices, point.balance
    # These steps converge for any positive sizes, and fastest for about the true ones.
    size, worth = _sizes(first_x, program.columns.block), _sizes(first_prices, program.rows.block)
    worth[program.rows.cell < 0] *= NATIONAL_WEIGHT
    by_column, by_row = size / (magnitudes.T @ worth + 1e-9), worth / (magnitudes @ size + 1e-9)
    x, prices = _steps(columns, limits, first_x, first_prices, by_column / balance, by_row * balance, steps)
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
    columns: Columns,
    limits: _Limits,
    first_x: np.ndarray,
    first_y: np.ndarray,
    by_column: np.ndarray,
    by_row: np.ndarray,
    steps: int,
) -> tuple[np.ndarray, np.ndarray]:
    start, rows, entries, cost, upper, _ = columns
    lower, rhs, least_price, most_price = limits
    x, y, made = first_x.copy(), first_y.copy(), np.empty(len(rhs))
    for step in range(steps):
        last, pull = step == steps - 1, 1 / (step + 2)
        made[:] = 0
        for column in range(len(cost)):
            reduced = cost[column]
            for at in range(start[column], start[column + 1]):
                reduced -= entries[at] * y[rows[at]]
            amount = min(max(x[column] - by_column[column] * reduced, lower[column]), upper[column])
            reflected = 2 * amount - x[column]
            x[column] = amount if last else reflected + pull * (first_x[column] - reflected)
            if reflected != 0:
                for at in range(start[column], start[column + 1]):
                    made[rows[at]] += entries[at] * reflected
        for row in range(len(rhs)):
            price = min(max(y[row] + by_row[row] * (rhs[row] - made[row]), least_price[row]), most_price[row])
            reflected = 2 * price - y[row]
            y[row] = price if last else reflected + pull * (first_y[row] - reflected)
    return x, y
