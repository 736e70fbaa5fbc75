"""One outcome's linear program for a given design, and what its prices prove about every other design."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from gridbio.solver import highs
from gridbio.solver.outcomes.stages import take
from gridbio.solver.program import Program
from gridbio.solver.watch import Watch

# HiGHS's own tolerance on reduced costs.
NO_GAIN = 1e-7


class Undecided(Exception):
    """The time is up, or a linear program has no answer that the decomposition can go on from."""


@dataclass(frozen=True)
class Reply:
    """For every design, `level + slope · design` is at most the outcome's cost; without a plan `x`, at most 0."""

    x: np.ndarray | None
    level: float
    slope: np.ndarray


class Operation:
    """Stays loaded in HiGHS, so that each design starts from the basis of the last."""

    def __init__(self, program: Program, shared: int) -> None:
        everything, own = np.arange(len(program.rhs)), np.arange(shared, len(program.cost))
        whole, links = take(program, everything, own), program.by_row[:, :shared]
        entries = np.diff(whole.by_row.indptr)
        # Most rows only cap one column. As bounds they cost the simplex method next to nothing.
        gives = (links.minimum(0).sum(axis=1) == 0) & (abs(links) @ (program.lower[:shared] < 0) == 0)
        caps = np.flatnonzero((entries == 1) & gives & ~program.equal & (program.rhs == 0))
        column, entry = (each[whole.by_row.indptr[caps]] for each in (whole.by_row.indices, whole.by_row.data))
        fits = np.flatnonzero((entry < 0) & (whole.upper[column] == np.inf) & (whole.lower[column] == 0))
        fits = fits[np.unique(column[fits], return_index=True)[1]]
        rows = np.setdiff1d(np.flatnonzero(entries), caps[fits])

        self._capped = column[fits].astype(np.int32)
        self._caps = sparse.diags_array(-1 / entry[fits]) @ links[caps[fits]]
        self._program, self._links = take(whole, rows), links[rows]
        self._linked = np.flatnonzero(np.diff(self._links.indptr)).astype(np.int32)
        # highspy's type stubs lack two of the methods used here.
        self._solver: Any = highs.load(self._program, solver="simplex", presolve="off")

    def start_like(self, other: Operation) -> None:
        if self._program.matrix.shape == other._program.matrix.shape:
            self._solver.setBasis(other._solver.getBasis())

    def reply(self, design: np.ndarray, watch: Watch) -> Reply:
        program, solver, linked, capped = self._program, self._solver, self._linked, self._capped
        rhs = (program.rhs - self._links @ design)[linked]
        solver.changeRowsBounds(len(linked), linked, rhs, np.where(program.equal[linked], rhs, np.inf))
        solver.changeColsBounds(len(capped), capped, np.zeros(len(capped)), (self._caps @ design).clip(min=0))
        for _ in range(2):
            if watch.left and (reply := self._solved(design, watch)):
                return reply
            solver.clearSolver()  # A basis that has been updated for long may have lost its accuracy.
        raise Undecided

    def _solved(self, design: np.ndarray, watch: Watch) -> Reply | None:
        found = highs.run(self._solver, watch)
        if found.prices is not None:
            return self._proven(found.x, found.prices, self._program.cost)
        if not watch.left:
            return None
        # HiGHS often doubts a ray over round-off, so the ray is judged here, whatever the status.
        _, exists, ray = self._solver.getDualRay()
        barring = self._proven(None, ray / np.abs(ray).max(), 0 * self._program.cost) if exists and ray.any() else None
        return barring if barring and barring.level + barring.slope @ design > 0 else None

    def _proven(self, x: np.ndarray | None, prices: np.ndarray, cost: np.ndarray) -> Reply | None:
        """The rows' right sides at these prices, plus the least that each reduced cost adds within its bounds."""
        program = self._program
        prices = np.where(program.equal, prices, prices.clip(min=0))
        reduced = cost - prices @ program.matrix
        slope = reduced[self._capped].clip(max=0) @ self._caps - prices @ self._links
        reduced[self._capped] = 0
        at = np.where(reduced > 0, program.lower, program.upper)
        bounded = np.isfinite(at)
        if (np.abs(reduced[~bounded]) > NO_GAIN).any():
            return None
        return Reply(x, float(prices @ program.rhs + reduced[bounded] @ at[bounded]), slope)
