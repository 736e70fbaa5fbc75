"""The arrays of a result as rows, each with the unit that its own labels give it."""

from __future__ import annotations

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.case.schema import schema_of
from gridbio.results.views import units

OUTCOME = ("status", "objective", "bound", "gap", "relaxed")


def is_network(result: xr.Dataset) -> bool:
    return result.gridbio.case.attrs.get("model", "network") == "network"


def outcome(result: xr.Dataset) -> dict[str, object]:
    """What was solved and how well."""
    case = result.gridbio.case
    about = {
        "case": case.attrs.get("name", ""),
        "optimised": case.attrs.get("objective", ""),
        "unit": objective_unit(case),
    }
    return about | {name: np.asarray(result.attrs[name]).item() for name in OUTCOME if name in result.attrs}


def objective_unit(case: xr.Dataset) -> str:
    return units.objective_unit(case) if "decade" in case.dims else f"{units.money(case)}/a"


def rows_of(array: xr.DataArray, case: xr.Dataset, zeros: bool = False) -> pd.DataFrame:
    """A column for each key, then `value` and `unit`. What is not known has no row, nor by default what is zero."""
    values = np.atleast_1d(array.to_numpy())
    at = np.nonzero(pd.notna(values) & (zeros | (values != 0)))
    keys = {
        key: array[coord].to_numpy()[positions]
        for dim, positions in zip(array.dims, at, strict=False)
        for key, coord in _key_coords(array, case, str(dim)).items()
    }
    rows = pd.DataFrame({**keys, "value": values[at]})
    template, own = str(array.attrs.get("units", "")), _own_units(rows, case)
    if "limit_unit" in array.coords:
        of_limits = array["limit_unit"].to_numpy()[at[0]]
        # A rate that divides needs brackets: EUR/(t/a).
        own["limit unit"] = [f"({unit})" if "/" in unit and "/" in template else unit for unit in of_limits]
    return rows.assign(unit=_filled(template, own, len(rows)))


def _key_coords(array: xr.DataArray, case: xr.Dataset, dim: str) -> dict[str, str]:
    """A link is three columns, as in a case."""
    dimension = schema_of(case).dims.get(dim)
    coords = dimension.key_coords if dimension else {}
    return coords if coords and all(coord in array.coords for coord in coords.values()) else {dim: dim}


def text_by_label(case: xr.Dataset, name: str, dim: str) -> pd.Series:
    """A text of the case for each label of a dimension, empty where it is not given."""
    labels = case.indexes[dim] if dim in case.dims else pd.Index([], dtype=object)
    return pd.Series(np.broadcast_to(case[name].to_numpy() if name in case else "", len(labels)), labels, dtype=object)


def _filled(template: str, own_units: dict[str, list[str]], count: int) -> list[str]:
    filled = [template] * count
    for placeholder, actual in own_units.items():
        if placeholder in template:
            filled = [unit.replace(placeholder, own or placeholder) for unit, own in zip(filled, actual, strict=True)]
    return filled


def _own_units(rows: pd.DataFrame, case: xr.Dataset) -> dict[str, list[str]]:
    money = units.money(case)
    own = {"money": [money] * len(rows), "objective unit": [objective_unit(case)] * len(rows)}
    if "carrier" in rows:
        own["carrier unit"] = rows["carrier"].map(text_by_label(case, "unit", "carrier")).tolist()
    if "process" in rows and "carrier" in case.dims:
        carriers = text_by_label(case, "unit", "carrier")
        for side in ("input", "output"):
            own[f"{side} unit"] = (
                rows["process"].map(text_by_label(case, side, "process")).map(carriers).fillna("").tolist()
            )
    if "impact" in rows:
        named = {impact: units.impact_unit(case, impact) for impact in rows["impact"].unique()}
        own["impact unit"] = rows["impact"].map(named).tolist()
    if "resource" in rows:
        own["resource unit"] = rows["resource"].map(text_by_label(case, "unit", "resource")).tolist()
    if "mode" in rows:
        rows = rows.assign(technology=rows["mode"].map(text_by_label(case, "mode_technology", "mode")))
    if "technology" in rows:
        own["activity unit"] = rows["technology"].map(text_by_label(case, "activity_unit", "technology")).tolist()
    return own
