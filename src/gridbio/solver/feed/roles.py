"""Which plants gather feed, and what each row and column is to them. It is read from the matrix alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gridbio.solver.layout import renumbered
from gridbio.solver.program import Program
from gridbio.solver.whole.sizes import Sizes


class Roles(NamedTuple):
    """A site is a technology's capacity in one cell and decade: one row for each season."""

    site: np.ndarray
    """For each row, the site whose capacity it is, or -1."""
    runs_on: np.ndarray
    """For each column, the row of a site that it uses, or -1."""
    is_plant: np.ndarray
    material: np.ndarray
    limit: np.ndarray
    """The rows that nothing adds to."""
    allowance: np.ndarray
    """The local limits that grow with some production, as that on a residue does with its crop."""
    adjustable: np.ndarray
    """The rows whose price may rise without cost to the bound or gain to a site."""


def roles(program: Program, sizes: Sizes) -> Roles:
    rows, (makes, uses) = program.rows, _makes_and_uses(program.matrix)
    reversible = (makes + uses) @ (program.lower < 0)
    local = (rows.cell >= 0) & ~reversible
    material, free = local & program.equal & ~(makes @ program.integer), local & (program.rhs == 0)
    is_plant = np.zeros(len(program.cost), dtype=bool)
    is_plant[sizes.capacity] = is_plant[sizes.smallest] = True
    equipment = free & ~program.equal & ~(makes @ (makes.T @ program.equal))
    capacity = equipment & ~(makes @ ~is_plant) & (makes @ is_plant)

    # Feed that passes through two plants can be charged to only one, so those that prepare it for haulage are left out.
    running = uses.T @ (1.0 * capacity)
    fed = _blocks_with(program, material & (uses @ (running > 0))) & hauled(program, material)
    gathering = capacity & ~_blocks_with(program, capacity & (uses @ ((makes.T @ fed) | (running > 1))))
    site = np.full(len(rows), -1, dtype=np.int32)
    site[gathering] = renumbered(rows.group[gathering])
    runs_on = (uses.T @ np.where(gathering, np.arange(1.0, len(rows) + 1), 0)).astype(np.int32) - 1
    limit = ~program.equal & ~reversible & (program.rhs <= 0) & ~(makes @ np.ones(len(is_plant), dtype=bool))
    adjustable = free & (material | equipment) & ~gathering & ~(makes @ (runs_on >= 0))
    return Roles(site, runs_on, is_plant, material, limit, free & ~program.equal & ~equipment, adjustable)


def _makes_and_uses(matrix: sparse.csc_array) -> list[sparse.csc_array]:
    patterns = matrix.data > 0, matrix.data < 0
    return [sparse.csc_array((pattern, matrix.indices, matrix.indptr), matrix.shape) for pattern in patterns]


def _blocks_with(program: Program, rows: np.ndarray) -> np.ndarray:
    return (np.bincount(program.rows.block, rows) > 0)[program.rows.block]


def hauled(program: Program, material: np.ndarray) -> np.ndarray:
    """The materials that some column takes in one cell and gives in another."""
    makes, uses = _makes_and_uses(program.matrix)
    cell = np.where(material, program.rows.cell + 1.0, 0)
    single = (makes.T @ (1.0 * material) == 1) & (uses.T @ (1.0 * material) == 1)
    return _blocks_with(program, material & (makes @ (single & (makes.T @ cell != uses.T @ cell))))
