"""Running plants (equations 24 and 32)."""

from __future__ import annotations

import xarray as xr

from gridbio.case.schema import value
from gridbio.model.capacity import built_capacity, existing_capacity
from gridbio.model.network import PLANT_PLACE, Network, over
from gridbio.model.terms import scaled, terms


def add_conversion(model: Network, case: xr.Dataset) -> None:
    """utilisation_min · capacity ≤ Σ operation of a technology's modes ≤ availability · capacity"""
    if "mode" not in case.dims:
        return
    operation = model.add_variable("operation", ["mode", "cell", "decade", "season"], where=_can_run(case))
    availability = value(case, "availability")
    running = terms(operation, technology=case.mode_technology)
    spare = model.rows(running + scaled(built_capacity(model), -availability), [*PLANT_PLACE, "season"])
    model.require("capacity_limit", spare <= availability * existing_capacity(case))
    if "utilisation_min" in case:
        least = value(case, "utilisation_min")
        above = model.rows(running + scaled(built_capacity(model), -least), [*PLANT_PLACE, "season"])
        model.require("utilisation_min", above >= least * existing_capacity(case), where=least > 0)
    model.balance.add(operation, over(case, value(case, "conversion"), "resource"))
    model.ledger.yearly("operating", operation, value(case, "operating_impact"))


def _can_run(case: xr.Dataset) -> xr.DataArray | bool:
    """The cells in which each mode's technology may ever stand. Other families rely on `operation` being there."""
    stands = (value(case, "buildable") > 0) | (value(case, "existing_capacity") > 0)
    stands = over(case, stands, "technology", "decade").any("decade")
    possible = stands.sel(technology=case.mode_technology).reset_coords(drop=True)
    return possible if possible.any() else True
