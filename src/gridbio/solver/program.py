"""A mixed-integer linear program in the one form that every method here works on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from gridbio.solver.layout import Layout
from gridbio.solver.restart import Restart

# In scaled units, where a typical plant, flow or price is near 1.
TINY = 1e-9
WHOLE_WITHIN = 1e-6


@dataclass(frozen=True)
class Program:
    """Minimise cost · x + offset, with matrix · x ≥ rhs (= where `equal`) and lower ≤ x ≤ upper.

    Every row is thus the balance of a good: a positive entry makes it, a negative one uses it, its dual is its price.
    """

    cost: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    integer: np.ndarray
    matrix: sparse.csc_array
    rhs: np.ndarray
    equal: np.ndarray
    rows: Layout
    columns: Layout
    offset: float = 0.0

    def __post_init__(self) -> None:
        # SciPy widens the indices of some products and stacks, which the compiled passes would copy on every call.
        matrix = self.matrix
        if matrix.nnz < 2**31:
            matrix.indices, matrix.indptr = (
                part.astype(np.int32, copy=False) for part in (matrix.indices, matrix.indptr)
            )

    @cached_property
    def by_row(self) -> sparse.csr_array:
        return self.matrix.tocsr()

    def objective(self, x: np.ndarray) -> float:
        return float(self.cost @ x) + self.offset

    def relaxed(self) -> Program:
        return replace(self, integer=np.zeros_like(self.integer))

    def with_integers_at(self, x: np.ndarray) -> Program:
        """The linear program that is left when every whole number is fixed at its value in a plan."""
        whole = np.round(x)
        lower, upper = (np.where(self.integer, whole, bound) for bound in (self.lower, self.upper))
        return replace(self.relaxed(), lower=lower, upper=upper)

    def violation(self, x: np.ndarray) -> float:
        """The most by which a plan breaks a row or a bound, relative to that row's size."""
        used = np.flatnonzero(x)
        entries = self.matrix[:, used]
        short = self.rhs - entries @ x[used]
        size = 1 + abs(entries) @ np.abs(x[used])
        rows = np.where(self.equal, np.abs(short), short) / size
        bounds = np.maximum(self.lower - x, x - self.upper) / (1 + np.abs(x))
        return float(max(rows.max(initial=0), bounds.max(initial=0)))

    def is_whole(self, x: np.ndarray) -> bool:
        return bool((np.abs(x - np.round(x))[self.integer] <= WHOLE_WITHIN).all())

    def part(self, columns: np.ndarray, rest: np.ndarray | None = None) -> tuple[Program, np.ndarray]:
        """The program in some columns, the others being fixed at `rest` or 0, and the rows that it keeps."""
        rhs, offset = self.rhs, self.offset
        if rest is not None:
            fixed = np.setdiff1d(np.flatnonzero(rest), columns, assume_unique=True)
            rhs, offset = rhs - self.matrix[:, fixed] @ rest[fixed], offset + float(self.cost[fixed] @ rest[fixed])
        entries = self.matrix[:, columns]
        kept = np.zeros(len(rhs), dtype=bool) if rest is not None else self.unmet(rhs)
        kept[entries.indices] = True
        rows = np.flatnonzero(kept)
        position = np.cumsum(kept, dtype=np.int32) - 1
        matrix = sparse.csc_array((entries.data, position[entries.indices], entries.indptr), (len(rows), len(columns)))
        vectors = (vector[columns] for vector in (self.cost, self.lower, self.upper, self.integer))
        layouts = self.rows.take(rows), self.columns.take(columns)
        return Program(*vectors, matrix, rhs[rows], self.equal[rows], *layouts, offset), rows  # type: ignore[call-arg,arg-type]

    def unmet(self, rhs: np.ndarray) -> np.ndarray:
        """The rows that doing nothing does not satisfy."""
        return np.where(self.equal, rhs != 0, rhs > 0)


@dataclass(frozen=True)
class Solution:
    """What a solver made of a program. `x` is None without a plan, and `prices` without duals."""

    status: str
    x: np.ndarray | None = None
    prices: np.ndarray | None = None
    bound: float = -np.inf
    restart: Restart | None = None
