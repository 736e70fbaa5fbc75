"""Building, keeping and retiring plants (equations 25 to 32)."""

from __future__ import annotations

import linopy
import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model import finance
from gridbio.model.expansion import add_sites, standing
from gridbio.model.ledger import by_vintage
from gridbio.model.network import PLANT_PLACE, Network, over
from gridbio.model.terms import Term, terms


def add_capacity(model: Network, case: xr.Dataset) -> None:
    """capacity = existing capacity + Σ alive · new_capacity"""
    if "technology" not in case.dims:
        return
    buildable = (value(case, "buildable") > 0) & (value(case, "plants_max") > 0) & (value(case, "capacity_max") != 0)
    new_capacity = model.add_variable("new_capacity", PLANT_PLACE, where=buildable)
    plants = _add_whole_plants(model, case, new_capacity, buildable & given(case, "capacity_max"))
    _add_build_rates(model, case, new_capacity, plants)

    life = value(case, "economic_life").fillna(value(case, "lifetime"))
    model.ledger.capital("capital", new_capacity, value(case, "capital_impact"), life)
    model.ledger.capital("capital", plants, value(case, "plant_impact"), life)
    sites = add_sites(model, "sites_opened", plants, value(case, "plants_max"), value(case, "site_impact"))
    model.ledger.capital("site_capital", sites, value(case, "site_impact"), life)
    fixed = value(case, "fixed_impact")
    model.ledger.yearly("fixed", by_vintage(new_capacity), fixed * alive(case))
    existing = over(case, existing_capacity(case), "technology", "cell")
    model.ledger.yearly_constant("fixed", (fixed * existing).sum(["technology", "cell"]))


def alive(case: xr.Dataset) -> xr.DataArray:
    """The share of each decade that a plant of each vintage lives."""
    return standing(case, value(case, "lead_time"), value(case, "lifetime"))


def existing_capacity(case: xr.Dataset) -> xr.DataArray:
    return value(case, "existing_capacity") * finance.years_before(case, value(case, "closing_year")) / case.years


def built_capacity(model: Network) -> list[Term]:
    """The capacity of new plants that stands in each decade."""
    return terms(by_vintage(model.get("new_capacity")), alive(model.case))


def _add_whole_plants(
    model: Network, case: xr.Dataset, new_capacity: linopy.Variable | None, whole: xr.DataArray
) -> linopy.Variable | None:
    """capacity_min · plants_built ≤ new_capacity ≤ capacity_max · plants_built"""
    plants = model.add_variable("plants_built", PLANT_PLACE, whole, value(case, "plants_max"), integer=True)
    if plants is not None:
        added = terms(new_capacity)
        least, greatest = value(case, "capacity_min"), value(case, "capacity_max").fillna(0)
        model.require("capacity_max", model.rows(added + terms(plants, -greatest), PLANT_PLACE) <= 0, where=whole)
        model.require("capacity_min", model.rows(added + terms(plants, -least), PLANT_PLACE) >= 0, whole & (least > 0))
    return plants


def _add_build_rates(
    model: Network, case: xr.Dataset, new_capacity: linopy.Variable | None, plants: linopy.Variable | None
) -> None:
    """Σ plants_built ≤ years · build_rate;  Σ main_output · new_capacity ≤ years · family_build_rate"""
    if "build_rate" in case:
        built = model.sum(plants, by=["technology", "decade"])
        model.require("build_rate", built <= case.years * value(case, "build_rate"))
    if "family_build_rate" in case and "technology_family" in case:
        output = model.sum(new_capacity, _main_output(case), by=["family", "decade"], family=case.technology_family)
        model.require("family_build_rate", output <= case.years * value(case, "family_build_rate"))


def _main_output(case: xr.Dataset) -> xr.DataArray:
    energy = over(case, value(case, "conversion") * value(case, "energy"), "mode", "resource")
    first_modes = energy.max("resource").clip(min=0).assign_coords(mode=case.mode_technology.values)
    by_technology = first_modes.drop_duplicates("mode").rename(mode="technology")
    return value(case, "main_output").fillna(0) + ~given(case, "main_output") * by_technology.reindex(
        technology=case.technology, fill_value=0
    )
