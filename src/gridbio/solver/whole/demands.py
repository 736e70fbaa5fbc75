"""How much each balance can deliver to its cell's demand, and which plants are too large for that."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gridbio.solver.feed.roles import hauled
from gridbio.solver.program import Program
from gridbio.solver.whole.sizes import Sizes


@dataclass(frozen=True)
class Demands:
    wanted: np.ndarray
    """For each row, the most that it can deliver."""
    sold: np.ndarray
    """Which entries of the matrix are limited sales."""
    relay_input: np.ndarray
    relay_output: np.ndarray
    """The two entries of each relay: a column that turns a good that is never hauled into one in demand."""


@dataclass(frozen=True)
class Pairs:
    """Each is a row of capacity whose modes supply a row of demand that is less than one plant's greatest output."""

    capacity: np.ndarray
    demand: np.ndarray
    below_least: np.ndarray
    of_entry: np.ndarray
    """For each entry of the matrix, the pair whose output it is, or -1."""


def demands(program: Program, entries: sparse.coo_array) -> Demands:
    row, column, amount = entries.row, entries.col, entries.data
    balance = program.equal & (program.rows.cell >= 0) & (program.rhs >= 0)
    balance[row[program.lower[column] < 0]] = False
    sold = (program.columns.named("sale") & np.isfinite(program.upper))[column] & balance[row] & (amount < 0)
    most_sold = np.bincount(row[sold], -amount[sold] * program.upper[column[sold]], len(balance))
    wanted = np.where(balance, program.rhs + most_sold, 0)

    captive = balance & (wanted == 0) & ~hauled(program, balance)
    taking, giving = (
        _one_for_each_column(entries, chosen)
        for chosen in (captive[row] & (amount < 0), (wanted > 0)[row] & (amount > 0))
    )
    relays = (taking >= 0) & (giving >= 0) & (program.lower == 0) & ~program.integer
    taking, giving = taking[relays], giving[relays]
    # The relays to one demand share it, so together they take no more than the least efficient would alone.
    routes, route = np.unique(row[taking].astype(np.int64) * len(wanted) + row[giving], return_inverse=True)
    most = np.zeros(len(routes))
    np.maximum.at(most, route, wanted[row[giving]] * -amount[taking] / amount[giving])
    return Demands(wanted + np.bincount(routes // len(wanted), most, len(wanted)), sold, taking, giving)


def _one_for_each_column(entries: sparse.coo_array, chosen: np.ndarray) -> np.ndarray:
    found, positions = np.full(entries.shape[1], -1), np.flatnonzero(chosen)
    np.maximum.at(found, entries.col[positions], positions)
    return found


def plants_by_capacity(program: Program, sizes: Sizes, entries: sparse.coo_array) -> sparse.csr_array:
    """What each plant adds to the local rows whose good nothing but whole plants provide."""
    is_plant = np.zeros(len(program.cost), dtype=bool)
    is_plant[sizes.capacity] = is_plant[sizes.smallest] = True
    makes = entries.data > 0
    capacity = ~program.equal & (program.rhs == 0) & (program.rows.cell >= 0)
    capacity[entries.row[makes & ~is_plant[entries.col] | (program.lower[entries.col] < 0)]] = False
    kept = makes & capacity[entries.row]
    plants = sparse.csr_array((entries.data[kept], (entries.row[kept], entries.col[kept])), entries.shape)
    # A plant whose least size is 0 has no entry at that size, but it stands all the same.
    twin = sparse.csr_array(
        (np.full(len(sizes.capacity), 1e-30), (sizes.capacity, sizes.smallest)), (len(is_plant),) * 2
    )
    return plants + plants @ twin


def find_pairs(program: Program, entries: sparse.coo_array, wanted: np.ndarray, plants: sparse.csr_array) -> Pairs:
    largest = plants.max(axis=1).toarray()
    uses = np.flatnonzero((entries.data < 0) & (largest[entries.row] > 0))
    used = np.full(len(program.cost), -1)
    used[entries.col[uses]] = uses
    supplies = np.flatnonzero((entries.data > 0) & (wanted[entries.row] > 0) & (used[entries.col] >= 0))
    through = used[entries.col[supplies]]
    capacity, demand = entries.row[through], entries.row[supplies]
    most = entries.data[supplies] * largest[capacity] / -entries.data[through]

    # Sorted by technology, then by resource, so that the pairs of each form one block.
    blocks = program.rows.block.astype(np.int64)
    kinds = np.unique(blocks[capacity] * (blocks.max() + 1) + blocks[demand], return_inverse=True)[1]
    keys = (kinds * len(blocks) + capacity) * len(blocks) + demand
    binding = np.unique(keys[most > wanted[demand]])
    position = np.minimum(np.searchsorted(binding, keys), max(len(binding) - 1, 0))
    of_entry = np.full(entries.nnz, -1, dtype=np.int32)
    below_least = np.zeros(len(binding), dtype=bool)
    if len(binding):
        of_entry[supplies] = np.where(binding[position] == keys, position, -1)
        least = (plants @ sparse.diags_array(1.0 * program.columns.named("least_size"))).max(axis=1).toarray()
        below_least[position[most * least[capacity] / largest[capacity] > wanted[demand]]] = True
    return Pairs(binding // len(blocks) % len(blocks), binding % len(blocks), below_least, of_entry)
