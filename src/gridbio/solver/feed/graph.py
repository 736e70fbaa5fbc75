"""The ways back from each site to its sources of feed, with the reduced cost of each step as its toll."""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.feed.roles import Roles
from gridbio.solver.pathways.chains import Columns, Schedule, columns_of
from gridbio.solver.pathways.passes import DELIVER, Prices, sweep
from gridbio.solver.program import Program

UNLIMITED = -1
# For goods that cannot be had. The passes settle to a share of a price, which must stay below the bound's tolerance.
MOST_RISE = 100.0


class Steps(NamedTuple):
    """For each origin, its steps back. A premium `v` at the origin asks for `gain · (v - toll)` at the step's end."""

    start: np.ndarray
    end: np.ndarray
    toll: np.ndarray
    gain: np.ndarray


class Graph(NamedTuple):
    modes: Steps
    """From sites to the rows of their feeds."""
    makers: Steps
    """From rows to the rows that they are made of, or to `rows + column` where a column draws on a source."""
    ceiling: np.ndarray
    """For each row, the premium at which an unlimited source sets in."""
    source: np.ndarray
    """For each column, the source that limits it: a row, or `rows + column` for its own bound."""
    stock: np.ndarray
    """How much there is of each source."""


def graph(program: Program, order: Schedule, roles: Roles, prices: np.ndarray) -> tuple[Graph, np.ndarray]:
    """The graph, and the prices that it is measured from: those given, with each site's capacity at its best margin."""
    prices = prices + _room_to_rise(program, order, roles, prices)
    columns = columns_of(program)
    sites = roles.site >= 0
    prices[sites] = 0
    reduced = program.cost - program.matrix.T @ prices
    feed, amount, source, use = _inputs(columns, roles, prices, program.rhs)

    running = np.flatnonzero((roles.runs_on >= 0) & (program.upper > 0))
    row = roles.runs_on[running]
    margin = np.full(len(prices), -np.inf)
    np.maximum.at(margin, row, -reduced[running] / use[running])
    toll = np.where(program.lower[running] == 0, margin[row] + reduced[running] / use[running], 0)
    modes = _steps(roles.site[row], roles.site.max() + 1, feed[running], toll, use[running] / amount[running])

    reduced = np.where((program.lower == 0) & (roles.runs_on < 0) & ~roles.is_plant, np.maximum(reduced, 0), 0)
    wanted = np.zeros(len(prices), dtype=bool)
    wanted[feed[(feed >= 0) & _has_output(columns)]] = True
    origin, end, toll, gain = _makers(columns, roles.runs_on, wanted, prices, reduced, feed, amount, source)
    ceiling = np.full(len(prices), np.inf)
    np.minimum.at(ceiling, origin[end < 0], toll[end < 0])
    makers = _steps(origin[end >= 0], len(prices), end[end >= 0], toll[end >= 0], gain[end >= 0])
    prices[sites] = np.maximum(margin[sites], 0)
    return Graph(modes, makers, ceiling, source, np.concatenate([np.maximum(-program.rhs, 0), program.upper])), prices


def _room_to_rise(program: Program, order: Schedule, roles: Roles, prices: np.ndarray) -> np.ndarray:
    """By how much each feed, and the equipment that prepares it, is priced below its cheapest delivery."""
    columns = columns_of(program)._replace(cost=np.maximum(program.cost - program.matrix.T @ prices, 0))
    rise, setter = np.where(roles.adjustable, MOST_RISE, 0.0), np.empty(len(prices), dtype=np.int32)
    moves = Prices(rise, np.zeros(len(rise)), roles.adjustable, setter, program.upper <= 0, np.abs(prices) + 1e-3, 0.0)
    sweep(DELIVER, columns, order, moves)
    return rise


def _steps(origin: np.ndarray, origins: int, end: np.ndarray, toll: np.ndarray, gain: np.ndarray) -> Steps:
    order = np.argsort(origin, kind="stable")
    start = np.concatenate([[0], np.cumsum(np.bincount(origin, minlength=origins))])
    return Steps(start, end[order].astype(np.int32), toll[order], gain[order])


@numba.njit(cache=True, nogil=True)
def _has_output(columns: Columns) -> np.ndarray:
    found = np.zeros(len(columns.cost), dtype=np.bool_)
    for column in range(len(found)):
        for at in range(columns.start[column], columns.start[column + 1]):
            found[column] |= columns.entry[at] > 0
    return found


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _inputs(
    columns: Columns, roles: Roles, prices: np.ndarray, rhs: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The one input by which each column is followed back, how much of it the column takes, and its use of a site.

    That is its dearest material; failing that, its scarcest source; failing that, an allowance from other columns.
    """
    count = len(columns.cost)
    feed, source = np.full(count, UNLIMITED, dtype=np.int32), np.full(count, UNLIMITED, dtype=np.int32)
    amount, use = np.ones(count), np.ones(count)
    for column in range(count):
        dearest, scarcest, material, limit, allowance = -np.inf, columns.upper[column], -1, -1, -1
        for at in range(columns.start[column], columns.start[column + 1]):
            row, taken = columns.row[at], -columns.entry[at]
            if taken <= 0:
                continue
            if row == roles.runs_on[column]:
                use[column] = taken
            elif roles.material[row]:
                if taken * abs(prices[row]) > dearest:
                    dearest, material = taken * abs(prices[row]), at
            elif roles.limit[row]:
                if -rhs[row] / taken < scarcest:
                    scarcest, limit = -rhs[row] / taken, at
            elif roles.allowance[row]:
                allowance = at
        if material < 0 and scarcest < np.inf and roles.runs_on[column] < 0:
            source[column] = columns.row[limit] if limit >= 0 else len(rhs) + column
            amount[column] = -columns.entry[limit] if limit >= 0 else 1.0
        elif material >= 0 or allowance >= 0:
            at = material if material >= 0 else allowance
            feed[column], amount[column] = columns.row[at], -columns.entry[at]
    return feed, amount, source, use


@numba.njit(cache=True, nogil=True, error_model="numpy")
def _makers(
    columns: Columns,
    runs_on: np.ndarray,
    wanted: np.ndarray,
    prices: np.ndarray,
    reduced: np.ndarray,
    feed: np.ndarray,
    amount: np.ndarray,
    source: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """A step for each output that something feeds on. Joint outputs share their column by value."""
    count = 0
    for at in range(len(columns.row)):
        count += columns.entry[at] > 0 and wanted[columns.row[at]]
    origin, end = np.empty(count, dtype=np.int32), np.empty(count, dtype=np.int32)
    toll, gain, count = np.empty(count), np.empty(count), 0
    for column in range(len(feed)):
        total = 0.0
        for at in range(columns.start[column], columns.start[column + 1]):
            if columns.entry[at] > 0 and wanted[columns.row[at]]:
                total += columns.entry[at] * (abs(prices[columns.row[at]]) + 1e-3)
        for at in range(columns.start[column], columns.start[column + 1]):
            row, made = columns.row[at], columns.entry[at]
            if made <= 0 or not wanted[row] or columns.upper[column] <= 0:
                continue
            share = made * (abs(prices[row]) + 1e-3) / total
            origin[count], toll[count] = row, share * reduced[column] / made
            if source[column] >= 0:
                end[count], gain[count] = len(wanted) + column, made / amount[column]
            else:
                end[count] = feed[column] if runs_on[column] < 0 else UNLIMITED
                gain[count] = made / (share * amount[column])
            count += 1
    return origin[:count], end[:count], toll[:count], gain[:count]
