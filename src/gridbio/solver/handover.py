"""From the linopy model to a program, and from its solution back to the model's labels and units."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import highspy
import numpy as np
import xarray as xr
from scipy import sparse

from gridbio.case.files import atomic
from gridbio.errors import NoPlanError
from gridbio.model.core import UNREACHABLE, Model
from gridbio.solver import highs
from gridbio.solver.layout import NO_LAYOUT, Layout, layouts
from gridbio.solver.program import TINY, Program
from gridbio.solver.scaling import scale


class Item(NamedTuple):
    """A row or column of the program as the model knows it."""

    name: str
    labels: dict[str, Any]
    scale: float
    """The case's units in one scaled unit."""

    @property
    def where(self) -> str:
        """Such as ` (resource heat, cell town, decade 2030)`."""
        words = ", ".join(f"{dim} {label}" for dim, label in self.labels.items())
        return f" ({words})" if words else ""


class Handover:
    """A model as a scaled program."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.sense = _sense(model)
        program, self._turned = _read(model, *layouts(model))
        self.program, self._scales = scale(program)
        self._row_labels = model.linopy.constraints.label_index.clabels
        self._column_labels = model.linopy.variables.label_index.vlabels

    def objective(self, scaled: float) -> float:
        return float(self.sense * scaled / self._scales.objective) + 0.0

    def values(self, x: np.ndarray) -> np.ndarray:
        """A plan in the case's units, indexed by variable label, with a last 0 for the label -1."""
        x = np.clip(np.where(np.abs(x) < TINY * 1e-2, 0, x), self.program.lower, self.program.upper)
        return _by_label(self._column_labels, x * self._scales.column)

    def scaled_plan(self, values: np.ndarray) -> np.ndarray:
        """The inverse of `values`."""
        return values[self._column_labels] / self._scales.column

    def duals(self, prices: np.ndarray) -> np.ndarray:
        """By how much one more unit on each row's right side worsens the objective, indexed by constraint label."""
        return _by_label(self._row_labels, prices * self._turned * self._scales.row / self._scales.objective)

    def describe_row(self, row: int) -> str:
        item = self.row_item(row)
        return item.name + item.where

    def row_item(self, row: int) -> Item:
        name = self.program.rows.names[self.program.rows.kind[row]]
        labels = _coordinates(self.model.linopy.constraints[name].labels, self._row_labels[row])
        return Item(name.removesuffix(UNREACHABLE), labels, float(1 / self._scales.row[row]))

    def column_item(self, column: int) -> Item:
        name = self.program.columns.names[self.program.columns.kind[column]]
        labels = _coordinates(self.model.linopy.variables[name].labels, self._column_labels[column])
        return Item(name, labels, float(self._scales.column[column]))

    def refuse_unreachable_rows(self) -> None:
        """Name the rows that no values within the bounds can meet, such as demand that nothing supplies."""
        program = self.program
        asking = np.flatnonzero(program.unmet(program.rhs))
        if not len(asking):
            return
        direction = np.sign(program.rhs[asking])
        entries = program.matrix[asking].tocoo()
        made = entries.data * direction[entries.row]
        best = made * np.where(made > 0, program.upper[entries.col], program.lower[entries.col])
        needed = np.abs(program.rhs[asking])
        short = needed - np.bincount(entries.row, best, len(asking))
        failing = np.flatnonzero(short > 1e-6 * needed)
        if len(failing):
            from gridbio.solver.explain.words import Words

            stopped = np.isin(entries.row, failing) & (best > 0)
            bounds = np.bincount(entries.col[stopped], best[stopped], len(program.cost))
            words = Words(self)
            shortfalls = words.shortfalls(asking[failing], short[failing], "at least ")
            lines = ["Nothing in the case can meet:", *shortfalls, *words.in_the_way(words.bounds(bounds))]
            raise NoPlanError("infeasible", "\n".join(lines))


def hand_over(model: Model, mps: Path | None = None) -> None:
    """Pass a model to HiGHS as it is, and write it as an MPS file if asked."""
    solver = loaded(model)
    if mps is not None:
        with atomic(Path(mps)) as temporary:
            highs.write_mps(solver, temporary)


def loaded(model: Model) -> highspy.Highs:
    """HiGHS holding a model as it is. It has no use for what the rows and columns stand for."""
    return highs.load(_read(model, NO_LAYOUT, NO_LAYOUT)[0], sense=_sense(model))


def _sense(model: Model) -> int:
    return -1 if model.linopy.objective.sense == "max" else 1


def _read(model: Model, rows: Layout, columns: Layout) -> tuple[Program, np.ndarray]:
    """The model's matrices with every `≤` row turned round, and the sign that each row was multiplied by."""
    linopy = model.linopy
    matrices = linopy.matrices
    special = matrices.indicator_A is not None or len(linopy.variables.sos) or (matrices.vtypes == "S").any()
    if special or linopy.is_quadratic:
        raise ValueError("gridbio solves linear models with whole numbers. Use model.linopy.solve() for other kinds.")
    matrix = sparse.csr_array((0, len(matrices.lb))) if matrices.A is None else matrices.A
    at_most = matrices.sense == "<"
    turned = np.where(at_most, -1.0, 1.0)
    np.negative(matrix.data, out=matrix.data, where=np.repeat(at_most, np.diff(matrix.indptr)))
    integer = matrices.vtypes != "C"
    cost, equal = matrices.c * _sense(model), matrices.sense == "="
    program = Program(
        cost, matrices.lb, matrices.ub, integer, matrix.tocsc(), matrices.b * turned, equal, rows, columns
    )
    return program, turned


def _by_label(labels: np.ndarray, values: np.ndarray) -> np.ndarray:
    spread = np.zeros(labels.max(initial=-1) + 2)
    spread[labels] = values
    return spread


def _coordinates(labels: xr.DataArray, label: int) -> dict[str, Any]:
    position = np.argwhere(labels.values == label)[0]
    return {str(dim): labels[dim].values[at] for dim, at in zip(labels.dims, position, strict=True)}
