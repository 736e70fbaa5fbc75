"""A tighter relaxation: a plant serves its cell's demand only as far as it is built.

A hundredth of a large plant can meet all the demand of a small town. A real plan meets the inequality

    what a technology delivers to a cell's demand ≤ that demand · the number of its plants that stand there,

which makes the relaxation pay for a whole plant to serve a whole demand. Output can also be hauled away, stored, used
or dumped, and the inequality must not limit that. So each such balance is unfolded into a small network:

    a technology's output ─ served, within the inequality ─→ the demand
              └─ spilled ─→ the old balance (links, stores, other plants, disposal)
    all other supply ─────────→ the demand, or the old balance

Every plan of whole plants maps onto it at the same cost, so its bound holds for them. Old rows and columns keep their
places.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gridbio.solver.layout import Layout
from gridbio.solver.program import Program
from gridbio.solver.whole.sizes import Sizes


@dataclass(frozen=True)
class _Pairs:
    """Each is a row of capacity whose modes supply a row of demand that is less than one plant's greatest output."""

    capacity: np.ndarray
    demand: np.ndarray
    below_least: np.ndarray
    of_entry: np.ndarray
    """For each entry of the matrix, the pair whose output it is, or -1."""


@dataclass(frozen=True)
class Tightened:
    program: Program
    priced_like: np.ndarray
    """For each row, the old row whose price is a first guess at its own, or -1."""
    within: np.ndarray
    below_least: np.ndarray
    """For each of the inequalities, whether even a plant of the least size could meet the demand."""
    least_size: np.ndarray

    def advise(self, room: np.ndarray, maker: np.ndarray) -> None:
        """Leave profit on the inequality where the demand is smaller than the plant that sets the price."""
        room[self.within] = np.where(self.below_least | ~self.least_size[maker[self.within]], 1e3, 1e-9)

    def prices(self, old: np.ndarray) -> np.ndarray:
        return np.append(old, 0)[self.priced_like]

    def plan(self, old: np.ndarray) -> np.ndarray:
        """The old plan with each source's share of each demand served. It may break the inequalities."""
        program = self.program
        x = np.pad(old, (0, len(program.cost) - len(old)))
        spare = program.matrix @ x - program.rhs
        served, spilled = (
            np.flatnonzero(program.columns.named(name, f"{name}_otherwise")) for name in ("served", "spilled")
        )
        made = -program.matrix[:, spilled].minimum(0).T @ spare
        demands = program.matrix[:, served].maximum(0)
        x[served] = made * np.clip(demands.T @ (-spare / np.maximum(demands @ made, 1e-12)), 0, 1)
        x[spilled] = made - x[served]
        return x

    def columns(self, old: np.ndarray) -> np.ndarray:
        """Old columns, and the new ones that carry on what they make."""
        matrix = self.program.matrix
        made = matrix[:, np.flatnonzero(old)].maximum(0).sum(axis=1) > 0
        taken_from = matrix[:, len(old) :].minimum(0).T @ (made & self.program.equal)
        return np.concatenate([old, taken_from != 0])


def tighten(program: Program, sizes: Sizes) -> Tightened | None:
    """The program, with its sizes split, unfolded as above. None if no inequality can bind."""
    entries = program.matrix.tocoo()
    wanted, sold = _demands(program, entries)
    plants = _plants_by_capacity(program, sizes, entries)
    pairs = _find_pairs(program, entries, wanted, plants)
    if not len(pairs.demand):
        return None
    markets, market_of_pair = np.unique(pairs.demand, return_inverse=True)
    count, rows = len(pairs.demand), len(program.rhs)
    own, within = rows + np.arange(count), rows + count + np.arange(count)
    demand, other = (rows + 2 * count + start + np.arange(len(markets)) for start in (0, len(markets)))
    market_of = np.full(rows, -1, dtype=np.int32)
    market_of[markets] = np.arange(len(markets))

    row, market = entries.row.copy(), market_of[entries.row]
    for chosen, new_rows in ((entries.data > 0), other), (sold, demand):
        row[chosen & (market >= 0)] = new_rows[market[chosen & (market >= 0)]]
    row[pairs.of_entry >= 0] = own[pairs.of_entry[pairs.of_entry >= 0]]
    standing = plants[pairs.capacity].tocoo()
    total = rows + 2 * count + 2 * len(markets)
    old_columns = sparse.csc_array(
        (
            np.concatenate([entries.data, wanted[pairs.demand][standing.row]]),
            (np.concatenate([row, within[standing.row]]), np.concatenate([entries.col, standing.col])),
        ),
        (total, len(program.cost)),
    )
    pair_layout, market_layout = _pair_layout(program, pairs), program.rows.take(markets)
    transfers = {
        "served": (pair_layout, [own, within], demand[market_of_pair]),
        "spilled": (pair_layout, [own], pairs.demand),
        "served_otherwise": (market_layout, [other], demand),
        "spilled_otherwise": (market_layout, [other], markets),
    }
    columns, row_layout = program.columns, program.rows
    for name, (layout, _, _) in transfers.items():
        columns = columns.extended(name, layout)
    for name, layout in (
        ("own", pair_layout),
        ("within", pair_layout),
        ("demand", market_layout),
        ("other", market_layout),
    ):
        row_layout = row_layout.extended(name, layout)
    added = len(columns) - len(program.cost)
    rhs = np.concatenate([program.rhs, np.zeros(total - rows)])
    rhs[demand], rhs[markets] = program.rhs[markets], 0
    equal = np.concatenate([program.equal, np.ones(total - rows, dtype=bool)])
    equal[within] = False
    blocks = [_transfer(sources, target, total) for _, sources, target in transfers.values()]
    tight = replace(
        program,
        cost=np.pad(program.cost, (0, added)),
        lower=np.pad(program.lower, (0, added)),
        upper=np.pad(program.upper, (0, added), constant_values=np.inf),
        integer=np.pad(program.integer, (0, added)),
        matrix=sparse.hstack([old_columns, *blocks], format="csc"),
        rhs=rhs,
        equal=equal,
        rows=row_layout,
        columns=columns,
    )
    priced_like = np.concatenate([np.arange(rows), pairs.demand, np.full(count, -1), markets, markets])
    return Tightened(tight, priced_like, within, pairs.below_least, columns.named("least_size"))


def _demands(program: Program, entries: sparse.coo_array) -> tuple[np.ndarray, np.ndarray]:
    """The most that each local balance can deliver to demand and to limited sales, and which entries are such sales."""
    balance = program.equal & (program.rows.cell >= 0) & (program.rhs >= 0)
    balance[entries.row[program.lower[entries.col] < 0]] = False
    sold = (program.columns.named("sale") & np.isfinite(program.upper))[entries.col]
    sold &= balance[entries.row] & (entries.data < 0)
    most_sold = np.bincount(entries.row[sold], -entries.data[sold] * program.upper[entries.col[sold]], len(balance))
    return np.where(balance, program.rhs + most_sold, 0), sold


def _plants_by_capacity(program: Program, sizes: Sizes, entries: sparse.coo_array) -> sparse.csr_array:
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


def _find_pairs(program: Program, entries: sparse.coo_array, wanted: np.ndarray, plants: sparse.csr_array) -> _Pairs:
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
    return _Pairs(binding // len(blocks) % len(blocks), binding % len(blocks), below_least, of_entry)


def _pair_layout(program: Program, pairs: _Pairs) -> Layout:
    capacity, demand = program.rows.take(pairs.capacity), program.rows.take(pairs.demand)
    block, group = (
        first.astype(np.int64) * (second.max() + 1) + second
        for first, second in ((capacity.block, demand.block), (capacity.group, demand.group))
    )
    return replace(capacity, block=block, group=group)


def _transfer(sources: list[np.ndarray], target: np.ndarray, rows: int) -> sparse.csc_array:
    """Columns that each take one unit from every source row and give one to the target row."""
    count = len(target)
    signs = np.repeat([*[-1.0] * len(sources), 1.0], count)
    columns = np.tile(np.arange(count), len(sources) + 1)
    return sparse.csc_array((signs, (np.concatenate([*sources, target]), columns)), (rows, count))
