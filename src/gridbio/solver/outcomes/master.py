"""The design's linear program, in which cuts stand for the outcomes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gridbio.solver import highs
from gridbio.solver.outcomes.operation import Reply, Undecided
from gridbio.solver.outcomes.stages import Stages
from gridbio.solver.watch import Watch

BROKEN_BY = 1e-7
IDLE_SOLVES = 10
# In scaled units. Until the cuts bound the program, its points come from within this box and prove nothing.
BOX = 1e6


@dataclass(frozen=True)
class Point:
    x: np.ndarray
    bound: float


class Master:
    """Cuts are dense, so HiGHS holds only those of late use. The others wait in a pool until a point breaks them."""

    def __init__(self, stages: Stages) -> None:
        self._program, self._shared = stages.design, stages.shared
        self._solver = highs.load(stages.design.relaxed(), solver="simplex", presolve="off")
        self._columns = np.arange(len(stages.design.cost), dtype=np.int32)
        self._slopes, self._levels = np.zeros((0, self._shared)), np.zeros(0)
        self._outcomes = np.zeros(0, dtype=int)
        """Whose cost each cut bounds, or -1 for one that only bars designs."""
        self._held, self._idle = np.zeros(0, dtype=int), np.zeros(0, dtype=int)

    def learn(self, replies: list[Reply], x: np.ndarray) -> bool:
        """Keep the cuts of the outcomes' replies. True if the point breaks one."""
        self._slopes = np.vstack([self._slopes, *(reply.slope for reply in replies)])
        self._levels = np.append(self._levels, [reply.level for reply in replies])
        outcomes = [-1 if reply.x is None else outcome for outcome, reply in enumerate(replies)]
        self._outcomes = np.append(self._outcomes, outcomes)
        return bool(len(self._broken(x)))

    def solve(self, lower: np.ndarray, upper: np.ndarray, watch: Watch) -> Point | None:
        """The best point between the bounds under all cuts, or None if there is none."""
        self._drop_idle()
        while (point := self._solve_held(lower, upper, watch)) and len(broken := self._broken(point.x)):
            self._hold(broken)
        return point

    def _solve_held(self, lower: np.ndarray, upper: np.ndarray, watch: Watch) -> Point | None:
        for limit in (np.inf, BOX):
            self._solver.changeColsBounds(len(lower), self._columns, lower.clip(min=-limit), upper.clip(max=limit))
            found = highs.run(self._solver, watch)
            if found.status == "stopped" and watch.left:
                self._solver.clearSolver()
                found = highs.run(self._solver, watch)
            if found.status == "infeasible" and limit == np.inf:
                return None
            if found.x is not None and found.prices is not None:
                self._idle = np.where(found.prices[len(self._program.rhs) :] == 0, self._idle + 1, 0)
                return Point(found.x.clip(lower, upper), found.bound if limit == np.inf else -np.inf)
        raise Undecided

    def _broken(self, x: np.ndarray) -> np.ndarray:
        """For each outcome, the cut in the pool that the point breaks most."""
        allowed = np.append(x[self._shared :], 0)[self._outcomes]
        excess = self._levels + self._slopes @ x[: self._shared] - allowed
        excess[self._held] = 0
        broken = np.flatnonzero(excess > BROKEN_BY * (1 + np.abs(allowed)))
        broken = broken[np.argsort(-excess[broken], kind="stable")]
        return broken[np.unique(self._outcomes[broken], return_index=True)[1]]

    def _hold(self, cuts: np.ndarray) -> None:
        costs = self._outcomes[cuts, None] == np.arange(len(self._columns) - self._shared)
        rows, count = sparse.csr_array(np.hstack([-self._slopes[cuts], costs])), len(cuts)
        limits = self._levels[cuts], np.full(count, np.inf)
        self._solver.addRows(count, *limits, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
        self._held, self._idle = np.append(self._held, cuts), np.append(self._idle, np.zeros(count, dtype=int))

    def _drop_idle(self) -> None:
        idle = self._idle > IDLE_SOLVES
        if idle.sum() > len(idle) / 4:
            rows = len(self._program.rhs) + np.flatnonzero(idle)
            self._solver.deleteRows(len(rows), rows.astype(np.int32))
            self._held, self._idle = self._held[~idle], self._idle[~idle]
