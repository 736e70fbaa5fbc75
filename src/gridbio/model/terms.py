"""Weighted sums of variables, gathered into one sparse linopy expression.

linopy's own `@`, `reindex` and `+` each pass over every coefficient. The tables that weight a national model are
nearly all zeros, so picking their nonzero entries first and grouping them once is several times faster.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import linopy
import numpy as np
import pandas as pd
import xarray as xr

from gridbio.model.sums import Entries, Indexes, Rows, expression

Weight = xr.DataArray | float

OUTCOME = "outcome"
"""The futures of two-stage planning. A case has this dimension only there."""

# Nearly every term spans these in full, so they stay array axes while the other dimensions are grouped.
TIME = ("decade", "season", "week", "hour", OUTCOME)


@dataclass(frozen=True)
class Term:
    """A variable times a weight. `into` maps one of its dimensions onto another, such as modes onto technologies."""

    labels: xr.DataArray
    weight: xr.DataArray
    into: Mapping[str, xr.DataArray] = field(default_factory=dict)

    def times(self, factor: Weight) -> Term:
        return replace(self, weight=self.weight * on_labels_of(self.labels, factor))

    def evaluate(self, solution: np.ndarray, by: Sequence[str]) -> xr.DataArray:
        """The sum at a solution, which is indexed by variable label and ends in a 0 for the masked ones."""
        values = self.labels.copy(data=solution[self.labels.values])
        summed = [dim for dim in dict.fromkeys((*values.dims, *self.weight.dims)) if dim not in by]
        return xr.dot(values, self.weight, dim=summed, optimize=True)


def terms(variable: linopy.Variable | None, weight: Weight = 1.0, **into: xr.DataArray) -> list[Term]:
    """The term of a variable, or none where the case does not have that variable."""
    if variable is None:
        return []
    labels = bare(variable.labels)
    groups = {dim: on_labels_of(labels, group) for dim, group in into.items()}
    return [Term(labels, on_labels_of(labels, weight), groups)]


def scaled(parts: Sequence[Term], factor: Weight) -> list[Term]:
    return [part.times(factor) for part in parts]


def bare(values: Weight) -> xr.DataArray:
    """Values as an array whose only coordinates are its indexes."""
    if not isinstance(values, xr.DataArray):
        return xr.DataArray(values)
    return values if all(name in values.dims for name in values.coords) else values.reset_coords(drop=True)


def on_labels_of(target: xr.DataArray, values: Weight) -> xr.DataArray:
    """Cut values down to the labels that a variable has."""
    values = bare(values)
    shared = [dim for dim in values.dims if dim in target.dims]
    if not shared:
        return values
    wanted, own = target.indexes, values.indexes
    differing = {dim: wanted[dim] for dim in shared if not own[dim].equals(wanted[dim])}
    return values.sel(differing) if differing else values


def gather(model: linopy.Model, parts: Sequence[Term], by: Indexes) -> linopy.LinearExpression:
    """Sum terms over every dimension but `by`, and repeat them along those of `by` that they lack."""
    return expression(model, *_picked(parts, by))


def gather_rows(model: linopy.Model, parts: Sequence[Term], by: Indexes) -> Rows:
    """The same sums, for rows that only compare them with numbers. Several times faster on millions of terms."""
    return Rows(model, *_picked(parts, by))


def _picked(parts: Sequence[Term], by: Indexes) -> tuple[list[Entries], Indexes, Indexes]:
    kept = {dim: index for dim, index in by.items() if dim in TIME}
    grouped = {dim: index for dim, index in by.items() if dim not in TIME}
    return [_entries(part, grouped, kept) for part in parts], grouped, kept


def _entries(term: Term, grouped: Indexes, kept: Indexes) -> Entries:
    """A term's nonzero entries, each over the kept axes."""
    labels, weight = term.labels.variable, term.weight.variable
    needed = {*labels.dims, *grouped, *kept, *(dim for group in term.into.values() for dim in group.dims)}
    if summed := [dim for dim in weight.dims if dim not in needed]:
        weight = weight.sum(summed, skipna=False)
    folded = {dim: labels.sizes[dim] for dim in labels.dims if dim in TIME and dim not in kept}
    axes = [*folded, *kept]
    groups = {dim: _positions(term, dim, index) for dim, index in grouped.items()}

    conditions = [_anywhere(weight, 0, axes), _anywhere(labels, -1, axes)]
    count, found = _where_all([*conditions, *(_anywhere(group, -1, []) for group in groups.values())])

    def pick(values: xr.Variable, axes: Sequence[str]) -> np.ndarray:
        own = [dim for dim in values.dims if dim not in axes]
        array = _arranged(values, [*own, *axes])
        if not own:
            return np.broadcast_to(array, (count, *array.shape))
        return array[tuple(found[dim] for dim in own)]

    def unfold(values: xr.Variable) -> np.ndarray:
        picked = pick(values, axes)
        tail = picked.shape[1 + len(folded) :]
        return np.broadcast_to(picked, (len(picked), *folded.values(), *tail)).reshape(-1, *tail)

    group = np.zeros(count, dtype=np.int64)
    for dim, index in grouped.items():
        group = group * len(index) + pick(groups[dim], [])
    return Entries(unfold(labels), unfold(weight), group.repeat(math.prod(folded.values())))


def _positions(term: Term, dim: str, index: pd.Index) -> xr.Variable:
    """Where in `index` each label of a term belongs; -1 if nowhere."""
    if dim in term.into:
        group = term.into[dim]
        return xr.Variable(group.dims, index.get_indexer(group.values.ravel()).reshape(group.shape))
    own = next((array.indexes[dim] for array in (term.labels, term.weight) if dim in array.dims), index)
    return xr.Variable(dim, index.get_indexer(own))


def _anywhere(values: xr.Variable, blank: int, axes: Sequence[str]) -> xr.Variable:
    """Where values are other than blank, anywhere along the axes."""
    own = [dim for dim in values.dims if dim not in axes]
    filled = values.values != blank
    if filled.all():  # Much faster than a reduction over short axes.
        return xr.Variable(own, np.broadcast_to(True, [values.sizes[dim] for dim in own]))
    return xr.Variable(own, filled.any(tuple(at for at, dim in enumerate(values.dims) if dim in axes)))


def _where_all(conditions: Sequence[xr.Variable]) -> tuple[int, dict[Hashable, np.ndarray]]:
    """At how many points all the conditions hold, and the position of each along every dimension."""
    sizes = {dim: size for condition in conditions for dim, size in condition.sizes.items()}
    holds = np.ones([1, *sizes.values()], dtype=bool)
    for condition in conditions:
        if not condition.values.all():
            holds &= _arranged(condition, list(sizes))
    first, *positions = np.unravel_index(np.flatnonzero(holds), holds.shape)
    return len(first), dict(zip(sizes, positions, strict=True))


def _arranged(values: xr.Variable, dims: Sequence[Hashable]) -> np.ndarray:
    """The values with one axis for each of `dims`, of length 1 where they lack it."""
    array = values.values.transpose([values.dims.index(dim) for dim in dims if dim in values.dims])
    return array[(..., *(slice(None) if dim in values.dims else None for dim in dims))]
