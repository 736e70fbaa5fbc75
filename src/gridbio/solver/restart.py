"""The best proof of a search by pathways, in a form from which the search of a like case can go on.

It only steers. Plans are checked and bounds are proven afresh, so a stale one can cost nothing but time.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.solver.layout import Layout

# What the keys and values mean. A restart of another version is passed over.
VERSION = 1


class Keyed(NamedTuple):
    """Values of rows or columns, each with the key that its layout gives it."""

    key: np.ndarray
    value: np.ndarray

    def on(self, layout: Layout) -> tuple[np.ndarray, np.ndarray]:
        """The value for each of a layout's rows or columns, or 0, and which of them have one."""
        if np.array_equal(self.key, layout.key):
            return self.value, np.ones(len(layout), dtype=bool)
        once = ~pd.Index(self.key).duplicated()
        position = pd.Index(self.key[once]).get_indexer(pd.Index(layout.key))
        return np.append(self.value[once], 0.0)[position], position >= 0


NOTHING = Keyed(np.zeros(0, dtype=np.uint64), np.zeros(0))


class Restart(NamedTuple):
    """Quantities are in the case's units, and money is in those of the program's objective."""

    whole: bool
    """Whether it is of the search for whole plants, whose program has more rows."""
    amounts: Keyed
    """Of the columns in the slice."""
    prices: Keyed
    charges: Keyed
    """For gathering feed, by the column that counts the plants."""

    def prices_of(self, rows: Layout) -> np.ndarray:
        """The prices in a program's own units, with 0 for a row that is new."""
        return self.prices.on(rows)[0] * rows.unit

    def stored(self, money: float) -> xr.Dataset:
        """`money` is the case's units in one of the program's objective."""
        arrays = {}
        for name, factor in _factors(money).items():
            key, value = getattr(self, name)
            # Neighbours differ by one label, so the steps between their keys repeat, and compress.
            arrays[f"{name}_key_step"] = name, np.diff(key, prepend=np.uint64(0)).view(np.int64)
            arrays[f"{name}_value"] = name, (value * factor).astype(np.float32)
        return xr.Dataset(arrays, attrs={"version": VERSION, "whole": int(self.whole)})


def restored(stored: xr.Dataset | None, money: float) -> Restart | None:
    """The inverse of `Restart.stored`. None for what cannot be used."""
    if stored is None or stored.attrs.get("version") != VERSION:
        return None
    parts = []
    for name, factor in _factors(money).items():
        steps, values = stored.get(f"{name}_key_step"), stored.get(f"{name}_value")
        if steps is None or values is None or not np.isfinite(values.values).all():
            return None
        parts.append(
            Keyed(np.cumsum(steps.values.astype(np.int64).view(np.uint64)), values.values.astype(float) / factor)
        )
    return Restart(bool(stored.attrs.get("whole")), *parts)


def _factors(money: float) -> dict[str, float]:
    return {"amounts": 1.0, "prices": money, "charges": money}
