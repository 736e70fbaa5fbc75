"""The linear program in the few columns that are in play."""

from __future__ import annotations

from dataclasses import dataclass

import highspy
import numpy as np

from gridbio.solver import highs
from gridbio.solver.program import TINY, Program
from gridbio.solver.watch import Watch

STATUSES = sorted(highspy.HighsBasisStatus.__members__.values(), key=int)
AT_LOWER, BASIC = int(highspy.HighsBasisStatus.kLower), int(highspy.HighsBasisStatus.kBasic)
PRIMAL_SIMPLEX, DUAL_SIMPLEX = 4, 1
# Each new column takes the simplex method a few pivots. From this many, a fresh interior-point solve is quicker.
INTERIOR_FROM = 12_000
# A slice with few columns to a row leaves little to choose, and presolve takes most of it away.
WIDE = 1.1


@dataclass(frozen=True)
class Round:
    """The optimum of a slice, spread over the whole program's rows and columns."""

    x: np.ndarray
    prices: np.ndarray
    in_slice: np.ndarray
    busy: np.ndarray
    """The rows through which something flows."""
    amounts: np.ndarray
    """For each row, what is spare of its good, or failing that how much of it changes hands."""
    short: np.ndarray
    """The rows that were met only by paying their penalty."""
    value: float
    penalties: float


class Slice:
    """A set of columns and the last basis. Penalised slacks on the rows that ask for something keep it feasible."""

    def __init__(self, program: Program) -> None:
        rows, columns = program.matrix.shape
        self.taken = np.zeros(columns, dtype=bool)
        self.penalty = np.ones(rows)
        self._column_status = np.full(columns, AT_LOWER, dtype=np.int8)
        self._row_status = np.full(rows, BASIC, dtype=np.int8)
        self._slack_status = np.full(rows, AT_LOWER, dtype=np.int8)
        self._known = np.zeros(columns, dtype=bool)
        self.status = "stopped"
        self.log = ""

    def solve(self, program: Program, watch: Watch) -> Round | None:
        """Solve the slice. None, with the reason in `status`, if it has no optimum."""
        self.taken |= program.lower != 0
        columns = np.flatnonzero(self.taken & ((program.upper != 0) | (program.lower != 0)))
        part, rows = program.part(columns)
        lacking = part.rhs - part.matrix @ np.clip(0, part.lower, part.upper)
        asking = np.flatnonzero(part.unmet(lacking))
        solver = highs.load(part.relaxed())
        # A slack has a limit, or it could be sold on without end, but one that meeting its row does not reach.
        limits = np.zeros(len(asking)), 10 * np.abs(lacking[asking])
        count, starts, signs = len(asking), np.arange(len(asking), dtype=np.int32), np.sign(lacking[asking])
        solver.addCols(count, self.penalty[rows[asking]], *limits, count, starts, asking.astype(np.int32), signs)

        fresh = np.count_nonzero(~self._known[columns])
        if self._known.any() and fresh < INTERIOR_FROM:
            self._set_basis(solver, columns, rows, rows[asking])
            highs.configure(solver, simplex_strategy=PRIMAL_SIMPLEX)
        elif len(rows) > INTERIOR_FROM and len(columns) > WIDE * len(rows):
            highs.configure(solver, solver="ipx")
        found = highs.run(solver, watch)
        if found.status != "optimal" and watch.left:  # a basis can be too ill-conditioned to go on from
            solver.clearSolver()
            highs.configure(solver, solver="simplex", simplex_strategy=DUAL_SIMPLEX)
            found = highs.run(solver, watch)
        self.status = found.status
        self.log = f"{len(rows)} rows, {len(columns)} columns, {solver.getInfo().simplex_iteration_count} pivots"
        if found.x is None or found.prices is None:
            return None
        self._keep_basis(solver, columns, rows, rows[asking])

        x, prices = np.zeros(len(program.cost)), np.zeros(len(program.rhs))
        in_slice, busy, short = (np.zeros(len(program.rhs), dtype=bool) for _ in range(3))
        values, slacks = found.x[: len(columns)], found.x[len(columns) :]
        x[columns] = np.where(np.abs(values) > TINY, values, 0)
        prices[rows], in_slice[rows] = found.prices, True
        traded = abs(part.matrix) @ np.abs(x[columns])
        spare, amounts = part.matrix @ x[columns] - part.rhs, np.abs(program.rhs)
        busy[rows], amounts[rows] = traded > 0, np.where(spare > TINY, spare, (traded + np.abs(part.rhs)) / 2)
        short[rows[asking]] = slacks > 1e-7 * np.minimum(1, limits[1]) + TINY
        return Round(x, prices, in_slice, busy, amounts, short, found.bound, float(slacks @ self.penalty[rows[asking]]))

    def _set_basis(self, solver: highspy.Highs, columns: np.ndarray, rows: np.ndarray, asking: np.ndarray) -> None:
        basis = highspy.HighsBasis()
        statuses = np.concatenate([self._column_status[columns], self._slack_status[asking]])
        basis.col_status = [STATUSES[status] for status in statuses.tolist()]
        basis.row_status = [STATUSES[status] for status in self._row_status[rows].tolist()]
        basis.alien = basis.valid = True  # HiGHS then mends a basis that has lost some of its columns
        solver.setBasis(basis)

    def _keep_basis(self, solver: highspy.Highs, columns: np.ndarray, rows: np.ndarray, asking: np.ndarray) -> None:
        basis = solver.getBasis()
        self._known[:] = False
        if basis.valid:
            self._known[columns] = True
            statuses = np.array([status.value for status in basis.col_status], dtype=np.int8)
            self._column_status[:], self._row_status[:] = AT_LOWER, BASIC
            self._column_status[columns], self._slack_status[asking] = np.split(statuses, [len(columns)])
            self._row_status[rows] = [status.value for status in basis.row_status]
