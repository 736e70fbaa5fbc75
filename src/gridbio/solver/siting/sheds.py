"""Where whole plants draw a resource from, or send it to, read off a program's balances.

A shed is one resource in one decade and season, over the cells that its links join. Its `ends` are the cells with a
limited supply, and its `sites` those where whole plants may use it. With every sign turned round, the ends are the
cells with a limited demand and the sites those where whole plants may make it. All amounts are in scaled units.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, csgraph_from_dense, shortest_path

from gridbio.solver.program import Program

PROPAGATIONS = 2
ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Plants:
    """The kinds of plant that may stand at the sites: one for each technology, vintage and segment of a cost curve."""

    site: np.ndarray
    count: np.ndarray
    capacity: np.ndarray
    """These two are columns."""
    greatest: np.ndarray
    """The capacity of one plant."""
    rate: np.ndarray
    """The most that a unit of capacity takes."""

    def at(self, site: int) -> Plants:
        return Plants(*(each[self.site == site] for each in vars(self).values()))


@dataclass(frozen=True)
class Shed:
    """`offered`, `unlimited` and `taken` turn a plan into amounts."""

    limit: np.ndarray
    offered: sparse.csr_array
    firm: np.ndarray
    """An end gives offered + firm, which is at most its limit."""
    unlimited: sparse.csr_array
    """What all other sources give, in one row."""
    taken: sparse.csr_array
    """By the whole plants of each site."""
    plants: Plants
    sign: int
    ends: np.ndarray
    sites: np.ndarray
    """These two are the rows of their balances."""
    cost: np.ndarray
    """Of the cheapest way from each end to each site."""
    burden: sparse.csc_array
    """What haulage adds to rows such as a tax or a cap, for each unit of its cost."""
    detours: np.ndarray
    """The flows that no best plan needs beside the cheapest ways."""


@dataclass(frozen=True)
class _Kinds:
    counts: np.ndarray
    capacities: np.ndarray
    greatest: np.ndarray


def sheds(program: Program) -> Iterator[Shed]:
    """Those in which some end is too small for some plant, and the cheapest way is always the best."""
    is_balance = program.rows.named("balance") & program.equal
    if (program.lower < 0).any() or not is_balance.any():
        return
    nodes = np.flatnonzero(is_balance)
    balance = program.by_row[nodes].tocsc()
    arcs, tail, head, carried = _arcs(program, balance)
    balance = (balance @ sparse.diags_array(1.0 * ~np.isin(np.arange(len(program.cost)), arcs))).tocsr()
    part = connected_components(sparse.csr_array((carried, (tail, head)), (len(nodes),) * 2), directed=False)[1]
    upper, (standing, kinds) = _implied_upper(program), _standing(program)
    in_plants = sparse.diags_array(1.0 * (standing.sum(axis=1) > 0))
    limited, endless = (sparse.diags_array(1.0 * which) for which in (upper < np.inf, upper == np.inf))
    for each in np.unique(part[tail]):
        here, own = np.flatnonzero(part == each), part[tail] == each
        if (burden := _burden(program, arcs[own], is_balance)) is None:
            continue
        starts, stops = np.searchsorted(here, tail[own]), np.searchsorted(here, head[own])
        cost, detour = _cheapest(len(here), starts, stops, program.cost[arcs[own]] / carried[own])
        for sign, ways in (1, cost), (-1, cost.T):
            made, firm = sign * balance[here], (-sign * program.rhs[nodes[here]]).clip(min=0)
            offered, taken = made.maximum(0) @ limited, (-made).maximum(0) @ in_plants
            limit = offered @ np.where(upper < np.inf, upper, 0) + firm
            ends, sites = np.flatnonzero(limit), np.flatnonzero(taken.sum(axis=1))
            plants = _at_sites(taken[sites], standing, kinds)
            if limit[ends[np.isfinite(ways[np.ix_(ends, sites)]).any(axis=1)]].min(initial=np.inf) < (
                plants.rate * plants.greatest
            ).max(initial=0):
                unlimited = made.maximum(0) @ endless
                rest = unlimited, (-made).maximum(0) - taken
                local = (sign * program.rhs[nodes[here]] <= 0).all() and all(_anywhere(program, each) for each in rest)
                detour |= local
                unlimited = sparse.csr_array(np.ones((1, len(here)))) @ unlimited
                amounts = limit[ends], offered[ends], firm[ends], unlimited, taken[sites]
                places = sign, nodes[here[ends]], nodes[here[sites]]
                yield Shed(*amounts, plants, *places, ways[np.ix_(ends, sites)], burden, arcs[own][detour])
                break  # Both sides at once would count a haul from plant to plant twice.


def _anywhere(program: Program, entries: sparse.csr_array) -> bool:
    """Whether these ways in or out of the balances are nowhere, or alike everywhere and not worth a journey."""
    node, column = entries.nonzero()
    if not len(node):
        return True
    if not np.array_equal(node, np.arange(entries.shape[0])):
        return False
    free = (np.diff(program.matrix.indptr) == 1) & (program.lower == 0) & (program.upper == np.inf) & ~program.integer
    return bool(free[column].all() and np.ptp(program.cost[column] / entries[node, column]) == 0)


def _burden(program: Program, arcs: np.ndarray, is_balance: np.ndarray) -> sparse.csc_array | None:
    """None unless the flows are free of limits of their own, and weigh on other rows in proportion to their cost."""
    cost, entries = program.cost[arcs], program.matrix[:, arcs]
    if (cost <= 0).any() or (program.upper[arcs] < np.inf).any() or program.lower[arcs].any():
        return None
    rows = np.unique(entries.indices[~is_balance[entries.indices]])
    if len(rows) * len(arcs) > entries.nnz or program.equal[rows].any():
        return None
    per_cost = entries[rows].toarray() / cost
    if not np.allclose(per_cost, per_cost[:, :1], rtol=ROUND_OFF, atol=0):
        return None
    # Dearer haulage eases some rows, as it does a tax. A detour never pays if that can be had for less.
    eased = per_cost[:, 0] > 0
    if per_cost[eased, 0] @ _cost_of_easing(program)[rows[eased]] > 1:
        return None
    return sparse.csc_array((per_cost[:, 0], (rows, 0 * rows)), (len(program.rhs), 1))


def _cost_of_easing(program: Program) -> np.ndarray:
    """What it costs to add a unit to each row by a column that does nothing else and has no limit."""
    matrix, least = program.matrix, np.full(len(program.rhs), np.inf)
    alone = np.flatnonzero((np.diff(matrix.indptr) == 1) & (program.upper == np.inf) & ~program.integer)
    alone = alone[matrix.data[matrix.indptr[alone]] > 0]
    entry = matrix.indptr[alone]
    np.minimum.at(least, matrix.indices[entry], program.cost[alone].clip(min=0) / matrix.data[entry])
    return least


def _cheapest(count: int, start: np.ndarray, stop: np.ndarray, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cost between each two nodes, and whether each arc is dearer than that."""
    direct = np.full((count, count), np.inf)
    np.minimum.at(direct, (start, stop), length)
    cost = np.asarray(shortest_path(csgraph_from_dense(direct, null_value=np.inf)))
    return cost, length > cost[start, stop] * (1 + ROUND_OFF)


def _at_sites(taken: sparse.csr_array, standing: sparse.csr_array, kinds: _Kinds) -> Plants:
    """The plants behind what each site takes, each at the rate of its hungriest mode."""
    uses = taken.tocoo()
    behind = standing[uses.col].tocoo()
    pairs, pair = np.unique(np.stack([uses.row[behind.row], behind.col]), axis=1, return_inverse=True)
    intake = np.zeros(pairs.shape[1])
    np.maximum.at(intake, pair.ravel(), uses.data[behind.row] * behind.data)
    site, kind = pairs
    return Plants(site, kinds.counts[kind], kinds.capacities[kind], kinds.greatest[kind], intake)


def _standing(program: Program) -> tuple[sparse.csr_array, _Kinds]:
    """The activity that a unit of each kind's capacity allows, for the modes that run in new whole plants only."""
    columns = len(program.cost)
    sizes = _rows(program, "capacity_max", "curve_greatest")
    sizes = sizes[np.flatnonzero((np.diff(sizes.indptr) == 2) & (sizes.maximum(0) @ program.integer > 0))]
    count, capacity = sizes.maximum(0), (-sizes).maximum(0)
    kinds = _Kinds(count.indices, capacity.indices, count.data / capacity.data)
    own = sparse.csr_array(
        (np.ones(capacity.nnz), (capacity.indices, np.arange(capacity.nnz))), (columns, capacity.nnz)
    )
    curves = _rows(program, "curve_capacity")
    in_segments = _reciprocal(curves.maximum(0)).T @ (-curves).maximum(0) @ own
    made_of = in_segments + sparse.diags_array(1.0 * (in_segments.sum(axis=1) == 0)) @ own
    limits = _rows(program, "capacity_limit")
    limits = limits[np.flatnonzero(limits.maximum(0) @ (made_of.sum(axis=1) == 0) == 0)]
    return sparse.csr_array(_reciprocal((-limits).maximum(0)).T @ limits.maximum(0) @ made_of), kinds


def _rows(program: Program, *names: str) -> sparse.csr_array:
    """The rows of these constraints that have no constant."""
    return program.by_row[np.flatnonzero(program.rows.named(*names) & (program.rhs == 0))]


def _reciprocal(entries: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array((1 / entries.data, entries.indices, entries.indptr), entries.shape)


def _arcs(program: Program, balance: sparse.csc_array) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The flows that lose nothing on the way: their columns, the balances that they join, and what a unit carries."""
    arcs = np.flatnonzero(program.columns.named("flow") & (np.diff(balance.indptr) == 2) & (balance.sum(axis=0) == 0))
    first = balance.indptr[arcs]
    arrives = first + (balance.data[first] < 0)
    leaves = 2 * first + 1 - arrives
    return arcs, balance.indices[leaves], balance.indices[arrives], balance.data[arrives]


def _implied_upper(program: Program) -> np.ndarray:
    """Upper bounds that the inequalities imply one by one, such as a cell's land for its crop."""
    rows = np.flatnonzero(~program.equal)
    entries, upper = program.by_row[rows].tocoo(), program.upper.copy()
    uses = entries.data < 0
    for _ in range(PROPAGATIONS):
        best = entries.data * np.where(uses, program.lower[entries.col], upper[entries.col])
        spare = np.bincount(entries.row, best, len(rows)) - program.rhs[rows]
        reach = program.lower[entries.col[uses]] - spare[entries.row[uses]] / entries.data[uses]
        np.fmin.at(upper, entries.col[uses], reach)
    return upper
