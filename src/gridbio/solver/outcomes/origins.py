"""Rows that make a fraction of a plant fetch its feedstock from as far as a whole one.

Left alone, the relaxation puts a sliver of the largest plant on each cheap source, and hauls nothing. But any flow is a
sum of paths. Let `drawn[i, j]` be what the plants of cell i take from the sources of cell j. In every whole plan

    Σⱼ drawn[i, j] ≥ used[i],    Σᵢ drawn[i, j] ≤ made[j],    Σ cheapest haul[j, i] · drawn[i, j] ≤ Σ cost · flow,

    drawn[i, j] ≤ most that j can make · plants[i]

All that these rest on is read from the matrix, so they hold whatever else it says.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, csgraph_from_dense, shortest_path

from gridbio.solver.extend import with_columns, with_rows
from gridbio.solver.program import Program

MOST_PAIRS = 5_000
"""Of plants' cells and sources, for one resource at one time."""
CHAIN = 2
"""How many rows may lie between a column and what limits it, as capacity lies between operation and plants."""


def with_origins(program: Program) -> Program:
    """The program with these rows for each resource that travels to whole plants from limited sources."""
    signed = abs(program.matrix) @ (program.lower < 0) > 0
    nodes = np.flatnonzero(program.rows.named("balance") & ~signed)
    balance = program.by_row[nodes].tocsc()
    arcs, start, end, carried = _arcs(program, balance)
    gates = _gates(program)
    rest = np.ones(len(program.cost))
    rest[arcs] = 0
    made, used = _part(balance, rest), _part(-balance, rest * (gates.sum(axis=1) > 0))
    given = (-program.rhs[nodes]).clip(min=0)
    most, plants = made @ _implied_upper(program) + given, 1.0 * (used @ gates > 0)
    network = connected_components(sparse.csr_array((carried, (start, end)), (len(nodes),) * 2))[1]

    old, new, rhs = [], [], []
    for each in np.unique(network[start]):
        inside, within = np.flatnonzero(network == each), network[start] == each
        users, sources = inside[used[inside].sum(axis=1) > 0], inside[most[inside] > 0]
        if not 0 < len(users) * len(sources) <= MOST_PAIRS or np.isinf(most[sources]).all():
            continue
        ends = np.searchsorted(inside, [start[within], end[within]])
        cheapest = _cheapest(len(inside), ends, program.cost[arcs[within]] / carried[within])
        haul = cheapest[np.ix_(np.searchsorted(inside, sources), np.searchsorted(inside, users))]
        source, user = np.nonzero(np.isfinite(haul))
        limited = np.flatnonzero(np.isfinite(most[sources[source]]))
        paid = sparse.csr_array((program.cost[arcs[within]], arcs[within], [0, within.sum()]), (1, len(rest)))
        allowed = sparse.diags_array(most[sources[source[limited]]]) @ plants[users[user[limited]]]
        old += [-used[users], made[sources], paid, allowed]
        drawn = [_sums(user, len(users)), -_sums(source, len(sources)), -haul[source, user][None]]
        new.append(sparse.vstack([*drawn, -sparse.eye_array(len(user), format="csr")[limited]]))
        rhs += [np.zeros(len(users)), -given[sources], np.zeros(1 + len(limited))]
    if not new:
        return program
    rows = sparse.hstack([sparse.vstack(old), sparse.block_diag(new)], format="csr")
    rows.eliminate_zeros()
    wider = with_columns(program, "drawn", np.zeros(rows.shape[1] - len(rest), dtype=bool))
    filled = np.flatnonzero(np.diff(rows.indptr))
    return with_rows(wider, "origin", rows[filled], np.concatenate(rhs)[filled], False)


def _arcs(program: Program, balance: sparse.csc_array) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The flows that lose nothing and earn nothing, their two nodes, and what a unit of each carries.

    Any other flow counts as a use at one end and a source at the other.
    """
    arcs = np.flatnonzero(program.columns.named("flow") & (np.diff(balance.indptr) == 2) & (program.cost >= 0))
    first = balance.indptr[arcs]
    whole = (balance.data[first] == -balance.data[first + 1]) & (balance.data[first] != 0)
    arcs, first = arcs[whole], first[whole]
    arrives = (balance.data[first] > 0).astype(int)
    return arcs, balance.indices[first + arrives], balance.indices[first + 1 - arrives], np.abs(balance.data[first])


def _gates(program: Program) -> sparse.csr_array:
    """For each column, whole numbers of which one is at least 1 if the column is above 0. None if none are known."""
    count, everything = len(program.cost), np.ones(len(program.cost))
    makers, takers = _part(program.matrix, everything), _part(-program.matrix, everything).tocoo()
    plain = (program.rhs >= 0) & (abs(program.matrix) @ (program.lower < 0) == 0)
    known = program.integer & (program.lower >= 0)
    gates = sparse.diags_array(1.0 * known, format="csr")
    for _ in range(CHAIN):
        usable = (plain & (makers @ ~known == 0))[takers.row] & ~known[takers.col]
        columns, first = np.unique(takers.col[usable], return_index=True)
        through = sparse.csr_array((np.ones(len(first)), (columns, takers.row[usable][first])), (count, len(plain)))
        gates = gates + through @ makers @ gates
        known[columns] = True
    return gates


def _implied_upper(program: Program) -> np.ndarray:
    """Upper bounds, lowered to what the rows allow, as a residue is by its crop."""
    upper, everything = program.upper.copy(), np.ones(len(program.cost))
    makers, takers = _part(program.matrix, everything), _part(-program.matrix, everything)
    spare, entries = takers @ (-program.lower).clip(min=0) - program.rhs, takers.tocoo()
    for _ in range(CHAIN):
        np.minimum.at(upper, entries.col, (makers @ upper + spare)[entries.row] / entries.data)
    return upper


def _part(matrix: sparse.sparray, columns: np.ndarray) -> sparse.csr_array:
    """The positive entries in the columns that are marked 1."""
    part = sparse.csr_array(matrix.maximum(0) @ sparse.diags_array(columns))
    part.eliminate_zeros()
    return part


def _sums(groups: np.ndarray, count: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(groups)), (groups, np.arange(len(groups)))), (count, len(groups)))


def _cheapest(nodes: int, ends: np.ndarray, costs: np.ndarray) -> np.ndarray:
    direct = np.full((nodes, nodes), np.inf)
    np.minimum.at(direct, tuple(ends), costs)
    return np.asarray(shortest_path(csgraph_from_dense(direct, null_value=np.inf)))
