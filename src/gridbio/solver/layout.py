"""What each row and column of the matrix stands for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.model.core import Model

# Along these, neighbours are alike in unit and size. Any other leading dimension splits a name into blocks.
PLACE_AND_TIME = ("cell", "link", "decade", "season", "week", "hour")
MOST_BLOCKS = 10_000


@dataclass(frozen=True)
class Layout:
    """For each row, or each column, where it belongs. A position is -1 along a dimension that it lacks."""

    kind: np.ndarray
    """Its variable or constraint, as a position in `names`."""
    block: np.ndarray
    """Shared by the run of a kind that is about one resource, mode or technology."""
    group: np.ndarray
    """Shared by those that differ only in season."""
    cell: np.ndarray
    decade: np.ndarray
    season: np.ndarray
    key: np.ndarray
    """A hash of its name and labels, by which it is found again in the model of another case."""
    unit: np.ndarray
    """The case's units in one of the program's."""
    names: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.kind)

    def _arrays(self) -> dict[str, np.ndarray]:
        return {field.name: getattr(self, field.name) for field in fields(self) if field.name != "names"}

    def take(self, positions: np.ndarray) -> Layout:
        return Layout(**{name: array[positions] for name, array in self._arrays().items()}, names=self.names)

    def extended(self, name: str, like: Layout) -> Layout:
        """This layout followed by a new kind, which has the places, blocks, groups and units of `like`."""
        added = replace(
            like,
            kind=np.full(len(like), len(self.names), dtype=np.int16),
            block=renumbered(like.block) + self.block.max(initial=-1) + 1,
            group=renumbered(like.group) + self.group.max(initial=-1) + 1,
            key=like.key + _hashes("kind", [name]),
        )._arrays()
        arrays = {key: np.concatenate([array, added[key]]) for key, array in self._arrays().items()}
        return Layout(**arrays, names=(*self.names, name))

    def named(self, *names: str) -> np.ndarray:
        return np.isin(self.names, names)[self.kind] if self.names else np.zeros(0, dtype=bool)


TYPES = {
    "kind": "i2",
    "block": "i4",
    "group": "i4",
    "cell": "i4",
    "decade": "i2",
    "season": "i2",
    "key": "u8",
    "unit": "f4",
}
NO_LAYOUT = Layout(**{key: np.zeros(0, dtype) for key, dtype in TYPES.items()}, names=())


def renumbered(numbers: np.ndarray) -> np.ndarray:
    return np.unique(numbers, return_inverse=True)[1].astype(np.int32)


def layouts(model: Model) -> tuple[Layout, Layout]:
    """The layouts of the rows and the columns, in the order of linopy's matrix."""
    rows, columns = model.linopy.constraints, model.linopy.variables
    return (
        _layout(model.case, ((name, item.labels) for name, item in rows.items())),
        _layout(model.case, ((name, item.labels) for name, item in columns.items())),
    )


def _layout(case: xr.Dataset, items: Iterable[tuple[str, xr.DataArray]]) -> Layout:
    parts: dict[str, list[np.ndarray]] = {key: [np.zeros(0, dtype)] for key, dtype in TYPES.items()}
    names: list[str] = []
    blocks = groups = 0
    for name, labels in items:
        block = _count(labels, [dim for dim in labels.dims[:1] if _splits(labels, dim)])
        group = _count(labels, [dim for dim in labels.dims if dim != "season"])
        values = {"kind": xr.Variable((), len(names)), "block": block + blocks, "group": group + groups}
        values |= {dim: _positions(case, labels, dim) for dim in ("cell", "decade", "season")}
        values |= {"key": _keys(name, labels), "unit": xr.Variable((), 1.0)}
        present = labels.values.ravel() != -1
        everywhere = present.all()
        for key, array in values.items():
            spread = _spread(array, labels, TYPES[key])
            parts[key].append(spread if everywhere else spread[present])
        names.append(name)
        blocks, groups = blocks + block.size, groups + group.size
    return Layout(**{key: np.concatenate(arrays) for key, arrays in parts.items()}, names=tuple(names))


def _spread(values: xr.Variable, labels: xr.DataArray, dtype: str) -> np.ndarray:
    """The value of each label, flat. `values` has some of the labels' dimensions, in their order."""
    spread = values.values.astype(dtype).reshape([values.sizes.get(dim, 1) for dim in labels.dims])
    # From the last axis to the first, so that ever longer runs are copied.
    for axis, dim in reversed(list(enumerate(labels.dims))):
        if dim not in values.dims:
            spread = spread.repeat(labels.sizes[dim], axis)
    return spread.ravel()


def _keys(name: str, labels: xr.DataArray) -> xr.Variable:
    keys = _hashes("kind", [name])
    for dim in labels.dims:
        keys = np.add.outer(keys, _hashes(str(dim), labels.get_index(dim)))
    return xr.Variable(labels.dims, keys.reshape(labels.shape))


def _hashes(dim: str, labels: Iterable[object]) -> np.ndarray:
    """Unlike Python's own hashes, these are the same in every process."""
    return pd.util.hash_array(np.array([f"{dim}={label}" for label in labels], dtype=object), categorize=False)


def _splits(labels: xr.DataArray, dim: object) -> bool:
    return dim not in PLACE_AND_TIME and labels.sizes[dim] <= MOST_BLOCKS


def _count(labels: xr.DataArray, dims: list) -> xr.Variable:
    shape = [labels.sizes[dim] for dim in dims]
    return xr.Variable(dims, np.arange(np.prod(shape, dtype=int)).reshape(shape))


def _positions(case: xr.Dataset, labels: xr.DataArray, dim: str) -> xr.Variable:
    if dim in labels.indexes and dim in case.indexes:
        return xr.Variable(dim, case.indexes[dim].get_indexer(labels.indexes[dim]))
    if dim == "cell" and "link" in labels.indexes and "link" in case.indexes:
        ends = case.to_cell.reindex(link=labels.indexes["link"]).values
        return xr.Variable("link", case.indexes["cell"].get_indexer(ends))
    return xr.Variable((), -1)
