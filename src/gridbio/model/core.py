"""The model that families add their variables, rows and impacts to."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import linopy
import numpy as np
import pandas as pd
import xarray as xr

from gridbio.model.sums import Rows
from gridbio.model.terms import OUTCOME, Term, Weight, bare, gather, gather_rows, on_labels_of, terms

# A variable keeps only those labels of these dimensions that it needs.
TRIMMED = ("resource", "technology", "link", "planting")

# A design: what is settled before the future is known. Every other variable differs by outcome.
INVESTMENTS = {
    "network": (
        *("new_capacity", "plants_built", "planted", "new_store", "stores_built"),
        *("new_link_capacity", "links_built", "new_vehicles"),
    ),
    "plant": ("plant_size", "digester_capacity", "step_capacity", "capacity"),
}
# These only price or count a design, so outcomes share them too.
SHARED = (
    "curve_plants",
    "curve_capacity",
    "plant_count",
    "sites_opened",
    "store_sites_opened",
    "whole_vehicles",
    "size_fill",
)

UNREACHABLE = "_unreachable"


class _SparseModel(linopy.Model):
    """Lets users group and contract under their own semantics setting, where linopy falls back to dense arrays."""

    __slots__ = ("by_outcome",)

    def _check_sparse_semantics(self) -> None:
        pass

    def add_objective(self, expr: Any, *args: Any, **kwargs: Any) -> None:
        """linopy sums an objective over its dimensions. Two-stage planning needs that of each outcome."""
        self.by_outcome = expr
        super().add_objective(expr, *args, **kwargs)


class Model:
    """A case and its linear model. `linopy` takes the user's own variables and constraints."""

    def __init__(self, case: xr.Dataset) -> None:
        self.case = case
        self.linopy = _SparseModel(sparse=True)
        self.derived: dict[str, Callable[[np.ndarray], xr.DataArray]] = {}
        """Further variables of the result, each worked out from the solution by variable label."""

    @property
    def size(self) -> dict[str, int]:
        """How many variables, constraints and nonzeros the whole model has."""
        index = self.linopy.variables.label_index
        nonzeros = sum(rows.to_matrix(index)[0].nnz for _, rows in self.linopy.constraints.items())
        return {"variables": int(self.linopy.nvars), "constraints": int(self.linopy.ncons), "nonzeros": int(nonzeros)}

    def __getitem__(self, name: str) -> linopy.Variable:
        return self.linopy.variables[name]

    def get(self, name: str) -> linopy.Variable | None:
        """A variable, or None where the case has no use for it."""
        return self.linopy.variables[name] if name in self.linopy.variables else None  # noqa: SIM401

    def add_variable(
        self,
        name: str,
        dims: Sequence[str],
        where: xr.DataArray | bool = True,
        upper: Weight = np.inf,
        integer: bool = False,
    ) -> linopy.Variable | None:
        """Add a non-negative variable where it is wanted and may be above 0. None if that is nowhere."""
        dims = self.dims_of(name, dims)
        if OUTCOME not in dims:
            where, upper = _in_every_outcome(where), _in_every_outcome(upper)
        mask = bare(where) & (bare(upper) > 0)
        if not mask.values.any() or any(dim not in self.case.dims for dim in dims):
            return None
        for dim in set(TRIMMED) & set(mask.dims):
            needed = mask.variable.any(set(mask.dims) - {dim}).values
            if not needed.all():
                mask = mask.isel({dim: needed})
        coords = [mask.indexes[dim] if dim in mask.dims else self.case.indexes[dim] for dim in dims]
        return self.linopy.add_variables(
            0, on_labels_of(mask, upper), coords, name, None if mask.values.all() else mask, integer=integer
        )

    def dims_of(self, name: str, dims: Sequence[str]) -> list[str]:
        """A variable's dimensions, with the outcomes of two-stage planning unless it is part of the design."""
        differs = OUTCOME in self.case.dims and name not in (*INVESTMENTS[self.case.attrs["model"]], *SHARED)
        if not differs or OUTCOME in dims:
            return list(dims)
        # A single plant's families take a variable's last dimension for its time.
        return sorted([*dims, OUTCOME], key=lambda dim: dim in ("week", "hour"))

    def constant(self, name: str, value: float) -> linopy.Variable:
        """A variable fixed at a value, for the places where linopy takes no number."""
        known = self.get(name)
        return self.linopy.add_variables(value, value, name=name) if known is None else known

    def sum(
        self, variable: linopy.Variable | None, weight: Weight = 1.0, *, by: Sequence[str], **into: xr.DataArray
    ) -> linopy.LinearExpression:
        """Σ weight · variable over every dimension but `by`, on all the case's labels. See `Term` for `into`."""
        return self.total(terms(variable, weight, **into), by)

    def total(self, parts: Sequence[Term], by: Sequence[str]) -> linopy.LinearExpression:
        """The same for several terms at once. Outcomes are never summed."""
        return gather(self.linopy, parts, self._indexes(by))

    def rows(self, parts: Sequence[Term], by: Sequence[str]) -> Rows:
        """A `total` that can only be compared with numbers, and is several times faster on millions of terms."""
        return gather_rows(self.linopy, parts, self._indexes(by))

    def _indexes(self, by: Sequence[str]) -> dict[str, pd.Index]:
        if OUTCOME in self.case.dims and OUTCOME not in by:
            by = [*by, OUTCOME]
        return {dim: self.index(dim) for dim in by}

    def index(self, dim: str) -> pd.Index:
        return self.case.indexes[dim].rename(dim)

    def require(self, name: str, rows: linopy.ConstraintBase, where: xr.DataArray | bool = True) -> None:
        """Add the rows that have a finite limit."""
        limit = bare(rows.rhs)
        wanted = xr.ufuncs.isfinite(limit) & where
        if not wanted.values.any():
            return
        added = self.linopy.add_constraints(rows, name=name, mask=None if wanted.values.all() else wanted)
        # linopy drops a row without variables, even one that zero does not satisfy.
        sign = str(rows.sign.values.flat[0])
        unmet = {"<=": np.less, ">=": np.greater, "=": np.not_equal}[sign](limit.values, 0)
        if unmet.any() and (fails := limit.copy(data=unmet) & wanted & (added.labels == -1)).any():
            zero = self.sum(self.constant("zero", 0), by=[str(dim) for dim in limit.dims])
            self.linopy.add_constraints(zero, sign, limit.where(fails, 0), name=name + UNREACHABLE, mask=fails)
        if not added.ncons:
            self.linopy.remove_constraints(name)


def _in_every_outcome(limit: Weight) -> xr.DataArray:
    """The tightest of the outcomes' limits or conditions."""
    limit = bare(limit)
    return limit.min(OUTCOME) if OUTCOME in limit.dims else limit
