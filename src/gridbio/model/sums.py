"""The picked entries of terms, summed by group into a linopy expression or straight into sparse rows."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import linopy
import numpy as np
import pandas as pd
import xarray as xr
from linopy.csr import CSRLinearExpression, Grid
from scipy import sparse

Indexes = Mapping[str, pd.Index]

# Coefficients written at a time: few enough that their places stay in the processor's cache.
BATCH = 2**16


class Entries(NamedTuple):
    """Arrays over entries. Labels and weights also have the kept axes, of length 1 where they do not vary."""

    labels: np.ndarray
    weights: np.ndarray
    group: np.ndarray


def expression(
    model: linopy.Model, pieces: Sequence[Entries], grouped: Indexes, kept: Indexes
) -> linopy.LinearExpression:
    """The sum of each group's entries, at each point of the kept axes, by linopy's own group-by."""
    sizes, shape = [len(index) for index in grouped.values()], [len(index) for index in kept.values()]
    # Empty entries name every label, because linopy leaves out the groups that have no entry.
    padding = np.arange(max(sizes, default=1))
    blank = (len(padding), *shape)
    labels = _stack([*(piece.labels for piece in pieces), np.full(blank, -1, dtype=np.int32)], shape)
    weights = _stack([*(piece.weights for piece in pieces), np.zeros(blank)], shape)
    if not grouped:
        arrays = {"vars": (("_term", *kept), labels), "coeffs": (("_term", *kept), weights)}
        return linopy.LinearExpression(xr.Dataset(arrays, coords=kept), model)
    padded = np.ravel_multi_index([padding % size for size in sizes], sizes)
    positions = np.unravel_index(np.concatenate([*(piece.group for piece in pieces), padded]), sizes)
    keys = {dim: ("entry", grouped[dim].to_numpy()[at]) for dim, at in zip(grouped, positions, strict=True)}
    dims = ("entry", *kept, "_term")
    entries = xr.Dataset({"vars": (dims, labels[..., None]), "coeffs": (dims, weights[..., None])}, {**kept, **keys})
    with warnings.catch_warnings():
        # linopy warns that most groups are empty, which costs nothing in a sparse model.
        warnings.filterwarnings("ignore", "Grouping a LinearExpression by")
        summed = linopy.LinearExpression(entries, model).groupby(list(keys)).sum()
    return summed.reindex(grouped).fillna(0)


def _stack(arrays: list[np.ndarray], shape: list[int]) -> np.ndarray:
    return np.concatenate([np.broadcast_to(array, (len(array), *shape)) for array in arrays])


class Rows:
    """The same sums as the left side of constraints. Compare them with numbers to get what linopy adds to a model.

    linopy's group-by lists a row for every coefficient and sorts them all. An entry spans every decade and season, so
    here only the entries are sorted, and each coefficient is written once, straight to its place in the sparse rows.
    """

    def __init__(self, model: linopy.Model, pieces: Sequence[Entries], grouped: Indexes, kept: Indexes) -> None:
        groups, shape = math.prod(map(len, grouped.values())), [len(index) for index in kept.values()]
        matrix = _rows([piece for piece in pieces if len(piece.group)], groups, shape, model.shape[1])
        self._sums = CSRLinearExpression(matrix, np.zeros(matrix.shape[0]), Grid({**grouped, **kept}), model)

    def __le__(self, limit: xr.DataArray | float) -> linopy.CSRConstraint:
        return self._compared("<=", limit)

    def __ge__(self, limit: xr.DataArray | float) -> linopy.CSRConstraint:
        return self._compared(">=", limit)

    def __eq__(self, limit: xr.DataArray | float) -> linopy.CSRConstraint:  # type: ignore[override]
        return self._compared("=", limit)

    def _compared(self, sign: str, limit: xr.DataArray | float) -> linopy.CSRConstraint:
        return linopy.CSRConstraint.from_csr(self._sums, sign, xr.DataArray(limit))


def _rows(pieces: Sequence[Entries], groups: int, shape: list[int], columns: int) -> sparse.csr_array:
    """One row for each group and point, with a column for each variable label."""
    points = math.prod(shape)
    if not pieces:
        return sparse.csr_array((groups * points, columns))
    group = np.concatenate([piece.group for piece in pieces])
    sizes = np.bincount(group, minlength=groups)
    before = np.cumsum(sizes) - sizes
    # In the order of their labels, the rows come out all but sorted.
    first_label = np.concatenate([piece.labels.reshape(len(piece.group), -1)[:, 0] for piece in pieces])
    rank = np.empty_like(group)
    rank[np.argsort(group * (columns + 1) + first_label, kind="stable")] = np.arange(len(group))
    first_place, step = rank + (before * (points - 1))[group], sizes[group]

    whole = np.int32 if max(len(group) * points, columns) < 2**31 else np.int64
    labels, weights = np.empty(len(group) * points, whole), np.empty(len(group) * points)
    point, batch, done = np.arange(points), max(1, BATCH // points), 0
    for piece in pieces:
        for start in range(0, len(piece.group), batch):
            own = slice(start, min(start + batch, len(piece.group)))
            among_all = slice(done + own.start, done + own.stop)
            places = first_place[among_all, None] + step[among_all, None] * point
            for target, values in (labels, piece.labels[own]), (weights, piece.weights[own]):
                target[places.ravel()] = np.broadcast_to(values, (len(places), *shape)).ravel()
        done += len(piece.group)

    starts = np.concatenate([[0], np.cumsum(sizes.repeat(points))])
    present = (labels != -1) & ~np.isnan(weights)
    if not present.all():
        starts -= np.searchsorted(np.flatnonzero(~present), starts)
        labels, weights = labels[present], weights[present]
    matrix = sparse.csr_array((weights, labels, starts.astype(whole)), shape=(groups * points, columns))
    matrix.sum_duplicates()
    return matrix
