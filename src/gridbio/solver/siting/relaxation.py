"""A relaxation that stays loaded in HiGHS while its bounds change and rows come and go."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import highspy
import numpy as np
from scipy import sparse

from gridbio.solver import highs
from gridbio.solver.extend import with_rows
from gridbio.solver.program import Program, Solution
from gridbio.solver.watch import Watch

IDLE_SOLVES = 6
"""An added row is dropped when it has been slack in this many solutions running."""
SLACK = 1e-4
NO_LIMIT = 2**31 - 1
Limits = dict[int, tuple[float, float]]
"""The bounds of the whole numbers that have been branched on, by column."""
Broken = Callable[[np.ndarray], sparse.csr_array]
"""Gives rows that are at least 0 in every plan, but not in a solution."""


class Relaxation:
    def __init__(self, program: Program, watch: Watch, broken: Broken | None = None) -> None:
        self.program, self._broken, self._watch = program, broken, watch
        self._solver = highs.load(program.relaxed(), solver="simplex")
        self._added, self._idle = sparse.csr_array((0, len(program.cost))), np.zeros(0, dtype=int)
        self._limits: Limits = {}
        self.work = 0
        """Pivots times rows: a measure of time that is the same in every run."""

    def as_it_stands(self, limits: Limits) -> Program:
        """The program within these limits, with the rows that are loaded now."""
        lower, upper = self.program.lower.copy(), self.program.upper.copy()
        for column, bounds in limits.items():
            lower[column], upper[column] = bounds
        within = replace(self.program, lower=lower, upper=upper)
        return with_rows(within, "reach", self._added, np.zeros(len(self._idle)), False)

    def limits_of(self, column: int, limits: Limits) -> tuple[float, float]:
        return limits.get(column, (self.program.lower[column], self.program.upper[column]))

    def solve(self, limits: Limits, cutoff: float = np.inf) -> Solution:
        """The optimum within these limits. Without one, the bound says why: it is -inf if nothing was proven."""
        status = self._run(limits, cutoff, NO_LIMIT)
        if status == highs.Status.kUnknown:
            # A warm start can fail to confirm that a node is infeasible, whose bound would then hold back the tree's.
            self._solver.clearSolver()
            status = self._run(limits, cutoff, NO_LIMIT)
        if status == highs.Status.kOptimal:
            return Solution("optimal", np.array(self._solver.getSolution().col_value), bound=self._objective)
        proven = {highs.Status.kInfeasible: np.inf, highs.Status.kObjectiveBound: cutoff}
        return Solution("stopped", bound=proven.get(status, -np.inf))

    def estimate(self, limits: Limits, cutoff: float, pivots: int) -> float:
        """Where the objective stands after a few pivots. It proves nothing, and leaves the basis as it was."""
        basis = self._solver.getBasis()
        infeasible = self._run(limits, cutoff, pivots) == highs.Status.kInfeasible
        reached = cutoff if infeasible else min(self._objective, cutoff)
        self._solver.setBasis(basis)
        return reached

    def tighten(self, x: np.ndarray) -> bool:
        """Add the rows that the last solution breaks, and drop idle ones. False if it breaks none."""
        if self._broken is None:
            return False
        self._idle = np.where(self._added @ x > SLACK, self._idle + 1, 0)
        new = self._broken(x)
        if not (count := new.shape[0]):
            return False
        kept, dropped = np.flatnonzero(self._idle < IDLE_SOLVES), np.flatnonzero(self._idle >= IDLE_SOLVES)
        self._solver.deleteRows(len(dropped), (dropped + len(self.program.rhs)).astype(np.int32))
        zero = np.zeros(count)
        self._solver.addRows(count, zero, zero + np.inf, new.nnz, new.indptr[:-1], new.indices, new.data)
        self._added = sparse.vstack([self._added[kept], new], format="csr")
        self._idle = np.pad(self._idle[kept], (0, count))
        return True

    @property
    def _objective(self) -> float:
        return float(self._solver.getObjectiveValue())

    def _run(self, limits: Limits, cutoff: float, pivots: int) -> highspy.HighsModelStatus:
        solver = self._solver
        for column in sorted(self._limits.keys() | limits.keys()):
            if self._limits.get(column) != limits.get(column):
                solver.changeColBounds(column, *self.limits_of(column, limits))
        self._limits = limits
        # HiGHS counts its time limit over all the runs of one solver.
        seconds = self._watch.left + solver.getRunTime()
        highs.configure(solver, objective_bound=cutoff, simplex_iteration_limit=pivots, time_limit=seconds)
        solver.run()
        self.work += (1 + solver.getInfo().simplex_iteration_count) * solver.getNumRow()
        return solver.getModelStatus()
