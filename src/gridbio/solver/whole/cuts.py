"""A tighter relaxation: a plant serves its cell's demand only as far as it is built.

A hundredth of a large plant can meet all the demand of a small town. A real plan meets the inequality

    what a technology delivers to a cell's demand ≤ that demand · the number of its plants that stand there,

which makes the relaxation pay for a whole plant to serve a whole demand. Output can also be hauled away, stored, used
or dumped, and the inequality must not limit that. So each such balance is unfolded into a small network:

    a technology's output ─ served, within the inequality ─→ the demand
              └─ spilled ─→ the old balance (links, stores, other plants, disposal)
    all other supply ─────────→ the demand, or the old balance

A good such as hot water reaches the demand only through a relay, such as a heat network. The relay's column then
counts as a sale of that good, limited by the demand behind it. A twin of the column, between the old balances, does
whatever work goes beyond the demand.

Every plan of whole plants maps onto it at the same cost, so its bound holds for them. Old rows and columns keep their
places.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from gridbio.solver.layout import Layout
from gridbio.solver.program import Program
from gridbio.solver.whole.demands import Demands, Pairs, demands, find_pairs, plants_by_capacity
from gridbio.solver.whole.sizes import Sizes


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
        serves = program.matrix[:, served].maximum(0)
        x[served] = made * np.clip(serves.T @ (-spare / np.maximum(serves @ made, 1e-12)), 0, 1)
        x[spilled] = made - x[served]
        return x

    def columns(self, old: np.ndarray) -> np.ndarray:
        """Old columns, and the new ones that carry on what they make."""
        matrix = self.program.matrix
        made = matrix[:, np.flatnonzero(old)].maximum(0).sum(axis=1) > 0
        taken_from = matrix[:, len(old) :].minimum(0).T @ (made & self.program.equal)
        return np.concatenate([old, taken_from != 0])


class _NewRows(NamedTuple):
    """Two rows for each pair, and two for each market: a balance that is unfolded."""

    own: np.ndarray
    within: np.ndarray
    demand: np.ndarray
    other: np.ndarray
    market_of: np.ndarray
    """For each old row, its position among the markets, or -1."""
    total: int


def _new_rows(rows: int, pairs: int, markets: np.ndarray) -> _NewRows:
    total, market_of = rows + 2 * pairs + 2 * len(markets), np.full(rows, -1, dtype=np.int32)
    market_of[markets] = np.arange(len(markets))
    own, within, demand, other = np.split(np.arange(rows, total), np.cumsum([pairs, pairs, len(markets)]))
    return _NewRows(own, within, demand, other, market_of, total)


def tighten(program: Program, sizes: Sizes) -> Tightened | None:
    """The program, with its sizes split, unfolded as above. None if no inequality can bind."""
    entries = program.matrix.tocoo()
    local = demands(program, entries)
    plants = plants_by_capacity(program, sizes, entries)
    pairs = find_pairs(program, entries, local.wanted, plants)
    if not len(pairs.demand):
        return None
    limited = np.isin(entries.row[local.relay_input], pairs.demand)
    local = replace(local, relay_input=local.relay_input[limited], relay_output=local.relay_output[limited])
    markets, relays = np.union1d(pairs.demand, entries.row[local.relay_output]), entries.col[local.relay_input]
    count, rows = len(pairs.demand), len(program.rhs)
    own, within, demand, other, market_of, total = new = _new_rows(rows, count, markets)
    old_columns, twins = _rerouted(entries, local, pairs, plants, new)
    pair_layout, market_layout = _pair_layout(program, pairs), program.rows.take(markets)
    transfers = {
        "served": (pair_layout, [own, within], demand[market_of[pairs.demand]]),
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
    columns = columns.extended("spilling", program.columns.take(relays))
    rhs = np.concatenate([program.rhs, np.zeros(total - rows)])
    rhs[demand], rhs[markets] = program.rhs[markets], 0
    equal = np.concatenate([program.equal, np.ones(total - rows, dtype=bool)])
    equal[within] = False
    blocks = [_transfer(sources, target, total) for _, sources, target in transfers.values()]
    tight = replace(
        program,
        cost=np.concatenate([program.cost, np.zeros(added), program.cost[relays]]),
        lower=np.pad(program.lower, (0, added + len(relays))),
        upper=np.concatenate([program.upper, np.full(added, np.inf), program.upper[relays]]),
        integer=np.pad(program.integer, (0, added + len(relays))),
        matrix=sparse.hstack([old_columns, *blocks, twins], format="csc"),
        rhs=rhs,
        equal=equal,
        rows=row_layout,
        columns=columns,
    )
    priced_like = np.concatenate([np.arange(rows), pairs.demand, np.full(count, -1), markets, markets])
    return Tightened(tight, priced_like, within, pairs.below_least, columns.named("least_size"))


def _rerouted(
    entries: sparse.coo_array, local: Demands, pairs: Pairs, plants: sparse.csr_array, new: _NewRows
) -> tuple[sparse.csc_array, sparse.csc_array]:
    """The old columns with their entries moved to the new rows, and the twins of the relays."""
    row, market, pair = entries.row.copy(), new.market_of[entries.row], pairs.of_entry
    for chosen, new_rows in ((entries.data > 0), new.other), (local.sold, new.demand):
        row[chosen & (market >= 0)] = new_rows[market[chosen & (market >= 0)]]
    row[pair >= 0] = new.own[pair[pair >= 0]]

    shape, ends = (new.total, entries.shape[1]), np.concatenate([local.relay_input, local.relay_output])
    relays, row[ends] = entries.col[local.relay_input], entries.row[ends]
    copied = np.flatnonzero(np.isin(entries.col, relays))
    twins = sparse.csc_array((entries.data[copied], (row[copied], entries.col[copied])), shape)[:, relays]
    row[ends] = new.demand[market[ends]]

    standing, paired = plants[pairs.capacity].tocoo(), local.relay_output[pair[local.relay_output] >= 0]
    parts = (
        (entries.data, row, entries.col),
        (local.wanted[pairs.demand][standing.row], new.within[standing.row], standing.col),
        (-entries.data[paired], new.within[pair[paired]], entries.col[paired]),
    )
    amounts, rows, columns = zip(*parts, strict=True)
    places = tuple(np.concatenate(side, dtype=row.dtype) for side in (rows, columns))
    return sparse.csc_array((np.concatenate(amounts), places), shape), twins


def _pair_layout(program: Program, pairs: Pairs) -> Layout:
    capacity, demand = program.rows.take(pairs.capacity), program.rows.take(pairs.demand)
    block, group = (
        first.astype(np.int64) * (second.max() + 1) + second
        for first, second in ((capacity.block, demand.block), (capacity.group, demand.group))
    )
    return replace(capacity, block=block, group=group, key=3 * capacity.key + demand.key, unit=demand.unit)


def _transfer(sources: list[np.ndarray], target: np.ndarray, rows: int) -> sparse.csc_array:
    """Columns that each take one unit from every source row and give one to the target row."""
    count = len(target)
    signs = np.repeat([*[-1.0] * len(sources), 1.0], count)
    columns = np.tile(np.arange(count), len(sources) + 1)
    return sparse.csc_array((signs, (np.concatenate([*sources, target]), columns)), (rows, count))
