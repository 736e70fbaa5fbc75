"""A two-stage program taken apart: the design, which all outcomes share, and each outcome's operation."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gridbio.model.terms import OUTCOME
from gridbio.solver.extend import with_columns
from gridbio.solver.handover import Handover
from gridbio.solver.program import Program


@dataclass(frozen=True)
class Stages:
    design: Program
    """The shared columns and the rows among them, followed by one column for the cost of each outcome."""
    outcomes: list[Program]
    """Each has the shared columns first, free of cost, and then its own."""
    placing: sparse.csc_array
    """With `base`, turns the shared columns and then every outcome's own into a plan of the whole program."""
    base: np.ndarray

    @property
    def shared(self) -> int:
        return len(self.design.cost) - len(self.outcomes)

    def plan(self, design: np.ndarray, operations: list[np.ndarray]) -> np.ndarray:
        own = (x[: len(each.cost) - self.shared] for x, each in zip(operations, self.outcomes, strict=True))
        return self.base + self.placing @ np.concatenate([design[: self.shared], *own])


def column_outcomes(handover: Handover) -> np.ndarray:
    """The outcome of each column, or -1. A variable with no other dimension measures risk, and joins the design."""
    variables = handover.model.linopy.variables
    present = variables.label_index.vlabels
    outcome = np.full(present.max(initial=-1) + 2, -1)
    for _, variable in variables.items():
        if OUTCOME in variable.dims and variable.ndim > 1:
            labels = variable.labels.transpose(..., OUTCOME).values
            outcome[labels] = np.arange(labels.shape[-1])
    return outcome[present]


def split(program: Program, outcome: np.ndarray) -> Stages | None:
    """None unless every outcome is a linear program once the design is known, and no row joins two of them."""
    entries = program.matrix.tocoo()
    of_row, of_entry = np.full(len(program.rhs), -1), outcome[entries.col]
    np.maximum.at(of_row, entries.row, of_entry)
    if program.integer[outcome >= 0].any() or ((of_entry >= 0) & (of_entry != of_row[entries.row])).any():
        return None
    rows = np.concatenate([_distinct(program, np.flatnonzero(of_row < 0)), np.flatnonzero(of_row >= 0)])
    of_row = of_row[rows]
    program, placing, base, kept = _without_free_goods(take(program, rows), outcome < 0, of_row < 0)
    outcome = outcome[kept]

    shared, among = np.flatnonzero(outcome < 0), np.flatnonzero(of_row < 0)
    columns = [np.flatnonzero(outcome == each) for each in np.unique(outcome[outcome >= 0])]
    outcomes, on_cost, weights = [], [], []
    for own in columns:
        rows = np.flatnonzero(of_row == outcome[own[0]])
        weight = _multiples_of_cost(take(program, rows, own))
        part = take(program, np.concatenate([among, rows[weight == 0]]), np.concatenate([shared, own]))
        outcomes.append(replace(part, cost=np.concatenate([np.zeros(len(shared)), program.cost[own]]), offset=0.0))
        on_cost.append(rows[weight != 0])
        weights.append(weight[weight != 0, None])
    design = take(program, np.concatenate([among, *on_cost]), shared)
    costs = sparse.vstack([sparse.csr_array((len(among), len(columns))), sparse.block_diag(weights)])
    return Stages(_with_costs(design, costs), outcomes, placing[:, np.concatenate([shared, *columns])], base)


def take(program: Program, rows: np.ndarray, columns: np.ndarray | None = None) -> Program:
    columns = np.arange(len(program.cost)) if columns is None else columns
    vectors = {name: getattr(program, name)[columns] for name in ("cost", "lower", "upper", "integer")}
    return replace(
        program,
        **vectors,
        matrix=program.by_row[rows][:, columns].tocsc(),
        rhs=program.rhs[rows],
        equal=program.equal[rows],
        rows=program.rows.take(rows),
        columns=program.columns.take(columns),
    )


def _distinct(program: Program, rows: np.ndarray) -> np.ndarray:
    """The families write a row of the design once for each outcome."""
    matrix, first = program.by_row, {}
    for row in rows[::-1]:
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        first[matrix.indices[span].tobytes(), matrix.data[span].tobytes(), program.rhs[row], program.equal[row]] = row
    return np.array(sorted(first.values()), dtype=int)


def _without_free_goods(
    program: Program, shared: np.ndarray, among: np.ndarray
) -> tuple[Program, sparse.csc_array, np.ndarray, np.ndarray]:
    """Replace each shared column that costs nothing, and that only one row holds back, by the most that row allows.

    Such is the capacity of a plant that is paid for whole. Left in, each would take a cut of its own to be raised.
    Also gives the matrix and the base that restore a plan, and the columns that are kept.
    """
    entries, count = program.matrix.tocoo(), len(program.cost)
    holds = (entries.data < 0) | program.equal[entries.row]
    free = shared & ~program.integer & (program.cost == 0) & (program.upper == np.inf) & (program.lower == 0)
    free &= np.bincount(entries.col[holds], minlength=count) == 1
    alone = np.bincount(entries.row[free[entries.col]], minlength=len(program.rhs)) == 1
    chosen = holds & free[entries.col] & (among & alone & ~program.equal)[entries.row]
    rows, columns, taken = entries.row[chosen], entries.col[chosen], -entries.data[chosen]

    kept = np.setdiff1d(np.arange(count), columns)
    spread = sparse.csr_array((1 / taken, (columns, rows)), (count, len(program.rhs)))
    placing = sparse.csc_array(sparse.eye_array(count) + spread @ program.matrix)[:, kept]
    base = -(spread @ program.rhs)
    # The row that held a column back stays without it, and so keeps the replacement from being negative.
    others = sparse.csc_array((entries.data[~chosen], (entries.row[~chosen], entries.col[~chosen])), entries.shape)
    smaller = take(program, np.arange(len(program.rhs)), kept)
    smaller = replace(smaller, matrix=sparse.csc_array(others @ placing), rhs=program.rhs - others @ base)
    return smaller, placing, base, kept


def _multiples_of_cost(own: Program) -> np.ndarray:
    """The factor, below 0, of each row that limits the outcome's cost, as a limit on risk does. Else 0."""
    weight, paid = np.zeros(len(own.rhs)), np.flatnonzero(own.cost)
    if len(paid):
        for row in np.flatnonzero((np.diff(own.by_row.indptr) == len(paid)) & ~own.equal):
            factors = own.by_row[[row]].toarray()[0, paid] / own.cost[paid]
            if factors[0] < 0 and np.allclose(factors, factors[0], rtol=1e-12, atol=0):
                weight[row] = factors[0]
    return weight


def _with_costs(design: Program, entries: sparse.sparray) -> Program:
    count = entries.shape[1]
    wider = with_columns(design, "outcome_cost", np.zeros(count, dtype=bool))
    return replace(
        wider,
        cost=np.concatenate([design.cost, np.ones(count)]),
        lower=np.concatenate([design.lower, np.full(count, -np.inf)]),
        matrix=sparse.hstack([design.matrix, entries], format="csc"),
    )
