"""The land that crops and forests share (equations 9 to 13)."""

from __future__ import annotations

import xarray as xr

from gridbio.case.schema import value
from gridbio.model.network import PLACE, RESOURCE_DECADE, RESOURCE_PLACE, Network, over
from gridbio.model.terms import scaled


def add_land(model: Network, case: xr.Dataset) -> None:
    """Σ land ≤ usable land, in each cell and within the national and per-crop limits"""
    if not model.land:
        return
    if "land_level" in case.dims:
        _add_levels(model, case)
    else:
        model.require("land", model.rows(model.land, PLACE) <= value(case, "land_area"))
    for limit, by in ("land_total_max", ["decade"]), ("area_total_max", RESOURCE_DECADE), ("area_max", RESOURCE_PLACE):
        if limit in case:
            model.require(limit, model.rows(model.land, by) <= value(case, limit))


def _add_levels(model: Network, case: xr.Dataset) -> None:
    """The crops that grow only up to a level share the land of that level and those below it."""
    level = case.land_level
    usable = over(case, value(case, "level_area") * value(case, "level_share"), "land_level")
    up_to = xr.dot(usable.rename(land_level="lower"), level.rename(land_level="lower") <= level, dim="lower")
    highest = value(case, "crop_level").clip(level.min().item(), level.max().item())
    used = model.total(scaled(model.land, (highest <= level).astype(float)), ["land_level", *PLACE])
    model.require("land", used <= value(case, "land_area") + up_to)
