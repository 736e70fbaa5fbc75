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
    here only the entries are sorted, and the coefficients are written straight to their places in the sparse rows.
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
    first_label, first_weight = (np.concatenate([_at_first_point(piece[part]) for piece in pieces]) for part in (0, 1))
    order = np.argsort(group * (columns + 1) + first_label, kind="stable")

    # Most entries keep their weight at every point, and their labels step alike. Their rows are copies of the first.
    whole = np.int32 if max(len(group) * points, columns) < 2**31 else np.int64
    first_rows = first_weight[order].astype(float), first_label[order].clip(0).astype(whole), _starts(sizes, whole)
    copies = sparse.csr_array(first_rows, shape=(groups, columns))[np.arange(groups, dtype=whole).repeat(points)]
    labels, weights, starts = copies.indices, copies.data, copies.indptr
    steps = _label_steps(max(pieces, key=lambda piece: len(piece.group)).labels[:1], shape).astype(whole)
    labels += np.tile(steps[0], groups).repeat(np.diff(starts))

    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    batch, done, gaps = max(1, BATCH // points), 0, False
    for piece in pieces:
        for start in range(0, len(piece.group), batch):
            own = Entries(*(part[start : start + batch] for part in piece))
            incomplete = bool(own.labels.min() < 0 or np.isnan(own.weights).any())
            gaps |= incomplete
            if incomplete or own.weights[0].size > 1 or (_label_steps(own.labels, shape) != steps).any():
                first_place = rank[done : done + len(own.group)] + before[own.group] * (points - 1)
                places = first_place[:, None] + sizes[own.group, None] * np.arange(points)
                for target, values in (labels, own.labels), (weights, own.weights):
                    target[places.ravel()] = np.broadcast_to(values, (len(places), *shape)).ravel()
            done += len(own.group)

    if gaps:
        present = (labels != -1) & ~np.isnan(weights)
        starts = starts - np.searchsorted(np.flatnonzero(~present), starts).astype(whole)
        labels, weights = labels[present], weights[present]
    matrix = sparse.csr_array((weights, labels, starts), shape=(groups * points, columns))
    matrix.sum_duplicates()
    return matrix


def _at_first_point(values: np.ndarray) -> np.ndarray:
    return values.reshape(len(values), -1)[:, 0]


def _label_steps(labels: np.ndarray, shape: list[int]) -> np.ndarray:
    """For each entry, how far its label at each point lies from that at the first."""
    spread = np.broadcast_to(labels, (len(labels), *shape)).reshape(len(labels), -1)
    return spread - spread[:, :1]


def _starts(sizes: np.ndarray, whole: type) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(whole)
