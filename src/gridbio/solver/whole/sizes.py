"""Plants as mixes of their least and greatest size.

The model ties capacity to a count of plants by two rows, `least · count ≤ capacity ≤ greatest · count`. The same set is
spanned by two columns, a plant of each extreme size, whose sum is the count. In that form a plant is the start of a
chain that carries its whole cost, and a slice needs one row for it, not two.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gridbio.solver.layout import Layout
from gridbio.solver.program import Program


@dataclass(frozen=True)
class Sizes:
    """For each plant its two columns in the original program, its sizes, and its column for the least size.

    The new program has the same rows. The column of the capacity holds the plants of the greatest size.
    """

    capacity: np.ndarray
    count: np.ndarray
    least: np.ndarray
    greatest: np.ndarray
    smallest: np.ndarray
    original_columns: int

    def original_plan(self, x: np.ndarray) -> np.ndarray:
        plan = x[: self.original_columns].copy()
        plan[self.capacity] = self.greatest * x[self.capacity] + self.least * x[self.smallest]
        return plan

    def charged(self, cost: np.ndarray, charges: np.ndarray) -> np.ndarray:
        """The costs with a charge on each plant of the greatest size, and in proportion on those of the least."""
        cost = cost.copy()
        cost[self.capacity] += charges
        cost[self.smallest] += charges * self.least / self.greatest
        return cost

    def with_both(self, columns: np.ndarray) -> np.ndarray:
        """Some columns, with both sizes of each plant whose count is among them and of no other."""
        columns = columns.copy()
        columns[self.smallest] = columns[self.capacity] = columns[self.count]
        return columns

    def split_plan(self, plan: np.ndarray) -> np.ndarray:
        x = np.concatenate([plan, np.zeros(len(self.smallest))])
        count, span = plan[self.count], self.greatest - self.least
        above = (plan[self.capacity] - self.least * count) / np.where(span > 0, span, np.inf)
        x[self.capacity] = np.clip(above, 0, count)
        x[self.smallest] = count - x[self.capacity]
        return x


def split_sizes(program: Program) -> tuple[Program, Sizes]:
    """Rewrite every pair of a whole number and a size that two such rows tie together."""
    sizes, top_rows, bottom_rows = _find_pairs(program)
    plants = len(sizes.count)
    if not plants:
        return program, sizes
    kept = np.ones(len(program.rhs))
    kept[top_rows], kept[bottom_rows] = 0, 0
    per_unit, per_plant = (sparse.diags_array(kept) @ program.matrix[:, part] for part in (sizes.capacity, sizes.count))
    counted = sparse.csc_array((np.ones(plants), (top_rows, np.arange(plants))), per_unit.shape)
    largest, smallest = (
        per_unit @ sparse.diags_array(size) + per_plant - counted for size in (sizes.greatest, sizes.least)
    )
    total = sizes.original_columns
    order = np.arange(total + plants)
    order[sizes.capacity], order[sizes.count] = (
        total + plants + np.arange(plants),
        total + 2 * plants + np.arange(plants),
    )
    matrix = sparse.hstack([program.matrix, smallest.tocsc(), largest.tocsc(), counted], format="csc")[:, order]
    matrix.eliminate_zeros()

    unit_cost, plant_cost = program.cost[sizes.capacity], program.cost[sizes.count]
    cost = np.concatenate([program.cost, unit_cost * sizes.least + plant_cost])
    cost[sizes.capacity], cost[sizes.count] = unit_cost * sizes.greatest + plant_cost, 0
    equal = program.equal.copy()
    equal[top_rows] = True
    rows, columns = _counting_plants(program.rows, top_rows), _counting_plants(program.columns, sizes.capacity)
    return replace(
        program,
        cost=cost,
        lower=np.concatenate([program.lower, np.zeros(plants)]),
        upper=np.concatenate([program.upper, np.full(plants, np.inf)]),
        integer=np.concatenate([program.integer, np.zeros(plants, dtype=bool)]),
        matrix=matrix,
        equal=equal,
        rows=rows,
        columns=columns.extended("least_size", columns.take(sizes.capacity)),
    ), sizes


def _counting_plants(layout: Layout, positions: np.ndarray) -> Layout:
    unit = layout.unit.copy()
    unit[positions] = 1
    return replace(layout, unit=unit)


def _find_pairs(program: Program) -> tuple[Sizes, np.ndarray, np.ndarray]:
    matrix, total = program.matrix, len(program.cost)
    two_entries = np.bincount(matrix.indices, minlength=len(program.rhs)) == 2
    rows = np.flatnonzero(two_entries & (program.rhs == 0) & ~program.equal)
    ties = matrix[rows].tocsr()
    columns, entries = ties.indices.reshape(-1, 2), ties.data.reshape(-1, 2)
    whole_first = program.integer[columns[:, :1]]
    (count, capacity), (per_plant, per_unit) = (
        np.where(whole_first, array, array[:, ::-1]).T for array in (columns, entries)
    )
    free = ~program.integer & (program.lower == 0) & (program.upper == np.inf)
    tied = program.integer[count] & (program.lower[count] >= 0) & free[capacity] & (per_plant * per_unit < 0)

    top = np.flatnonzero(tied & (per_plant > 0))
    for side in count, capacity:
        top = top[np.bincount(side[top], minlength=total)[side[top]] == 1]
    top = top[np.argsort(capacity[top])]
    pair_of = np.full(total, -1)
    pair_of[capacity[top]] = np.arange(len(top))
    bottom = np.flatnonzero(tied & (per_plant < 0) & (pair_of[capacity] >= 0))
    bottom = bottom[count[top][pair_of[capacity[bottom]]] == count[bottom]]
    size = -per_plant / per_unit
    bottom = bottom[size[bottom] <= size[top][pair_of[capacity[bottom]]]]
    least = np.zeros(len(top))
    np.maximum.at(least, pair_of[capacity[bottom]], size[bottom])
    return (
        Sizes(capacity[top], count[top], least, size[top], total + np.arange(len(top)), total),
        rows[top],
        rows[bottom],
    )
