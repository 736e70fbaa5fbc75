"""Waste, used mixed or separated (equations 20 to 23)."""

from __future__ import annotations

import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.network import NODE, Network, over, referent
from gridbio.model.terms import terms


def add_waste(model: Network, case: xr.Dataset) -> None:
    """waste[part] + its share of the mix · waste[mixed] ≤ waste_potential[part]"""
    if "waste_potential" not in case:
        return
    potential = over(case, value(case, "waste_potential"), "resource")
    part_of = referent(case, "part_of")
    mixed = xr.dot(potential, part_of.astype(float), dim="resource", optimize=True)
    waste = model.add_variable("waste", NODE, upper=potential + mixed.rename(other="resource"))
    if waste is None:
        return
    as_mixed = waste.rename(resource="other")
    part_of, mixed = (values.sel(other=as_mixed.indexes["other"]) for values in (part_of, mixed))
    used = terms(waste) + terms(as_mixed, part_of * potential / mixed.where(mixed > 0, 1))
    model.require("waste_potential", model.rows(used, NODE) <= potential, where=part_of.any("other") & (potential > 0))
    model.balance.add(waste)
    model.ledger.yearly("waste", waste, value(case, "waste_impact"))


def is_mixed(case: xr.Dataset) -> xr.DataArray:
    return referent(case, "part_of").any("resource").rename(other="resource")


def is_waste(case: xr.Dataset) -> xr.DataArray:
    arises = over(case, given(case, "waste_potential"), "resource")
    return arises.any(set(arises.dims) - {"resource"}) | is_mixed(case)
