"""Units in which a program is well conditioned, whatever units its case came in."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from gridbio.solver.program import Program

# A bound says less about a column's size than its entries do: it is often only a generous limit.
BOUND_WEIGHT = 0.01
RIDGE = 1e-8
# Columns at a time: few enough that what is worked out for their entries stays in the processor's cache.
BATCH = 2**14


@dataclass(frozen=True)
class Scales:
    """Powers of two: a scaled row is `row` times the row, and one scaled unit of a column is `column` units of it."""

    row: np.ndarray
    column: np.ndarray
    objective: float


def scale(program: Program) -> tuple[Program, Scales]:
    """Bring entries, limits and costs near 1, with one factor for each block. This overwrites the program's matrix."""
    row, column = _fit(program)
    costs = np.abs(program.cost) * column
    _, typical = _mean_log(program.columns.block, costs)
    objective = 2.0 ** -np.round(np.median(typical)) if len(typical) else 1.0
    matrix = program.matrix
    for columns, entries, counts in _batches(matrix):
        matrix.data[entries] *= row.take(matrix.indices[entries]) * np.repeat(column[columns], counts)
    scaled = replace(
        program,
        cost=program.cost * column * objective,
        lower=program.lower / column,
        upper=program.upper / column,
        rhs=program.rhs * row,
        rows=replace(program.rows, unit=(1 / row).astype(np.float32)),
        columns=replace(program.columns, unit=column.astype(np.float32)),
    )
    return scaled, Scales(row, column, float(objective))


def _fit(program: Program) -> tuple[np.ndarray, np.ndarray]:
    """Least squares on the logarithms, so that a change of units changes the factors and nothing else."""
    matrix, rows, columns = program.matrix, program.rows.block, program.columns.block
    row_blocks, column_blocks = rows.max(initial=0) + 1, columns.max(initial=0) + 1
    pairs, entry = _mean_log_by_blocks(matrix, rows, columns, row_blocks)
    of_column, of_row = np.divmod(pairs, row_blocks)
    limited, limit = _mean_log(rows, program.rhs)
    bounded, bound = _mean_log(columns, program.upper)
    whole = np.unique(columns[program.integer])

    def picks(unknowns: np.ndarray) -> sparse.csr_array:
        shape = (len(unknowns), row_blocks + column_blocks)
        return sparse.csr_array((np.ones(len(unknowns)), (np.arange(len(unknowns)), unknowns)), shape)

    # A row that sums over thousands of blocks must not outvote the few rows that give each block its unit.
    breadth = np.bincount(of_row, minlength=row_blocks)[of_row]
    equations = [
        (picks(of_row) + picks(row_blocks + of_column), -entry, 1 / np.sqrt(breadth)),
        (picks(limited), -limit, np.ones(len(limited))),
        (picks(row_blocks + bounded), bound, np.full(len(bounded), BOUND_WEIGHT)),
        (picks(row_blocks + whole), np.zeros(len(whole)), np.full(len(whole), 1e6)),
    ]
    design = sparse.vstack([part for part, _, _ in equations], format="csr")
    target, weight = (np.concatenate([equation[at] for equation in equations]) for at in (1, 2))
    normal = design.T @ sparse.diags_array(weight) @ design + RIDGE * sparse.eye_array(design.shape[1])
    factors = 2.0 ** np.round(spsolve(normal.tocsc(), design.T @ (weight * target), permc_spec="MMD_AT_PLUS_A"))
    factors[row_blocks + whole] = 1
    return factors[rows], factors[row_blocks + columns]


def _batches(matrix: sparse.csc_array) -> Iterator[tuple[slice, slice, np.ndarray]]:
    """Runs of columns, each with its entries and how many of them each column has."""
    for first in range(0, matrix.shape[1], BATCH):
        starts = matrix.indptr[first : first + BATCH + 1]
        yield slice(first, first + BATCH), slice(starts[0], starts[-1]), np.diff(starts)


def _mean_log_by_blocks(
    matrix: sparse.csc_array, rows: np.ndarray, columns: np.ndarray, row_blocks: int
) -> tuple[np.ndarray, np.ndarray]:
    """`_mean_log` of the entries, by the key column block · row_blocks + row block."""
    parts = [(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0))]
    for batch, entries, counts in _batches(matrix):
        keys = np.repeat(columns[batch].astype(np.int64) * row_blocks, counts) + rows.take(matrix.indices[entries])
        parts.append(_sum_logs(keys, matrix.data[entries]))
    keys, sums, counts = (np.concatenate(part) for part in zip(*parts, strict=True))
    found, position = np.unique(keys, return_inverse=True)
    return found, np.bincount(position, sums) / np.bincount(position, counts)


def _mean_log(keys: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The keys that have finite nonzero values, and the mean of log2 |value| for each."""
    found, sums, counts = _sum_logs(keys, values)
    return found, sums / counts


def _sum_logs(keys: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    usable = np.isfinite(values) & (values != 0)
    if not usable.all():
        keys, values = keys[usable], values[usable]
    least = int(keys.min()) if len(keys) else 0
    keys = keys - least
    counts = np.bincount(keys)
    found = np.flatnonzero(counts)
    return found + least, np.bincount(keys, np.log2(np.abs(values)))[found], counts[found]
