"""Crops, their residues and their rotation (equations 5 to 8, 18 and 19)."""

from __future__ import annotations

import linopy
import numpy as np
import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.network import PLACE, RESOURCE_PLACE, Network, over, referent
from gridbio.model.terms import terms


def add_crops(model: Network, case: xr.Dataset) -> None:
    """output = yield · (establishment · area + (1 - establishment) · established)"""
    crop_yield = over(case, value(case, "crop_yield"), "resource")
    area = model.add_variable("area", RESOURCE_PLACE, where=crop_yield > 0)
    if area is None:
        return
    first_yield = crop_yield * value(case, "establishment")
    output = [(area, first_yield), (_add_established(model, case, area, crop_yield), crop_yield - first_yield)]
    for hectares, dry_yield in output:
        bring_in(model, hectares, dry_yield * as_handled(case))
    model.land += terms(area)
    model.ledger.yearly("crops", area, value(case, "crop_impact") + value(case, "harvest_impact") * crop_yield)
    model.ledger.yearly("farmer_margin", area, model.ledger.cost * _margin_given_up(case, crop_yield))
    _add_residues(model, case, output)
    _add_rotation(model, case, area)


def bring_in(model: Network, variable: linopy.Variable | None, rate: xr.DataArray) -> None:
    model.balance.add(variable, rate)
    model.harvests += terms(variable, rate)


def as_handled(case: xr.Dataset) -> xr.DataArray:
    """The rate, in each season and with its water, at which one dry unit a year is brought in."""
    harvest = over(case, value(case, "harvest"), "resource", "season")
    stated = harvest.notnull().any("season")
    own = harvest.fillna(0).where(stated, case.season_share)
    left_by = referent(case, "residue_of")
    of_crop = xr.dot(left_by, own.rename(resource="other"), dim="other")
    share = own.where(stated | ~left_by.any("other"), of_crop)
    return share / case.season_share / (1 - value(case, "moisture"))


def _add_established(
    model: Network, case: xr.Dataset, area: linopy.Variable, crop_yield: xr.DataArray
) -> linopy.Variable | None:
    """established[d] ≤ area[d], and ≤ area[d-1]"""
    slow = (crop_yield > 0) & (value(case, "establishment") < 1)
    established = model.add_variable("established", RESOURCE_PLACE, where=slow)
    if established is not None:
        mature = model.sum(established, by=RESOURCE_PLACE)
        before = model.sum(area.shift(decade=1), by=RESOURCE_PLACE)
        initial = value(case, "area_initial") * (case.decade == case.decade.values[0])
        model.require("established_now", mature <= model.sum(area, by=RESOURCE_PLACE), where=slow)
        model.require("established_before", mature - before <= initial, where=slow)
    return established


def _add_residues(model: Network, case: xr.Dataset, output: list[tuple[linopy.Variable | None, xr.DataArray]]) -> None:
    """residue ≤ residue_ratio · output of its crop"""
    ratio = value(case, "residue_ratio") * given(case, "residue_of")
    residue = model.add_variable("residue", RESOURCE_PLACE, where=ratio > 0)
    if residue is None:
        return
    per_crop = (ratio * referent(case, "residue_of")).sel(resource=residue.indexes["resource"])
    left = [
        term
        for hectares, dry_yield in output
        if hectares is not None
        for term in terms(hectares.rename(resource="other"), per_crop * dry_yield.rename(resource="other"))
    ]
    collected = model.sum(residue, by=RESOURCE_PLACE)
    model.require("residue_limit", collected <= model.total(left, RESOURCE_PLACE))
    bring_in(model, residue, as_handled(case))
    model.ledger.yearly("crops", residue, value(case, "harvest_impact"))


def _add_rotation(model: Network, case: xr.Dataset, area: linopy.Variable) -> None:
    """Σ rotation_years · area = the hosts' area"""
    years = value(case, "rotation_years")
    if years.any():
        spare = model.sum(area, value(case, "rotation_host") - years, by=PLACE)
        model.require("rotation", spare >= 0 if case.attrs.get("rotation") == "at_least" else spare == 0)


def _margin_given_up(case: xr.Dataset, crop_yield: xr.DataArray) -> xr.DataArray:
    """By how much a hectare earns the farmer less than the best reference crop."""
    margin = value(case, "crop_margin") * crop_yield
    reference = margin.where(value(case, "margin_reference") > 0, -np.inf).max("resource")
    return (reference - margin).clip(min=0)
