"""A generated case of the kind `local` as plain arrays, with its costs already discounted."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import xarray as xr


@dataclass(frozen=True)
class Tables:
    """`crops`, `supplied` and `solids` list resources by position. Costs are per unit, and per year unless capital."""

    decades: np.ndarray  # first years
    yearly_value: np.ndarray  # decade: the present value of 1 a year
    share: np.ndarray  # season
    demand: np.ndarray  # resource, cell, decade, season
    conversion: np.ndarray  # mode, resource
    technology: np.ndarray  # mode
    operating_cost: np.ndarray  # mode
    lifetime: np.ndarray  # technology
    usable: np.ndarray  # technology, vintage, decade: availability times the share of the decade that a plant lives
    capacity_min: np.ndarray  # technology
    capacity_max: np.ndarray  # technology
    capacity_value: np.ndarray  # technology, vintage: present capital and fixed cost of a unit of capacity
    plant_value: np.ndarray  # technology, vintage: present cost of a plant
    crops: np.ndarray
    crop_rate: np.ndarray  # crop, cell, decade, season: the yearly rate at which a hectare yields
    crop_cost: np.ndarray  # crop
    land: np.ndarray  # cell
    supplied: np.ndarray
    supply_max: np.ndarray  # supplied, cell
    supply_cost: np.ndarray  # supplied
    solids: np.ndarray  # what can be hauled and stored
    start: np.ndarray  # link
    end: np.ndarray  # link
    haul_cost: np.ndarray  # solid, link
    storage_cost: np.ndarray  # solid
    storage_loss: np.ndarray  # solid

    def save(self, path: Path) -> None:
        np.savez(path, **vars(self))


def load(path: Path) -> Tables:
    with np.load(path) as arrays:
        return Tables(**arrays)


def tables_of(case: xr.Dataset) -> Tables:
    """Worked out from the documented meaning of each parameter, with none of gridbio's code."""

    def array(name: str, *dims: str) -> np.ndarray:
        values = case[name].sel(impact="cost") if "impact" in case[name].dims else case[name]
        return values.transpose(*dims).values

    def given(name: str) -> np.ndarray:
        return np.flatnonzero(np.isfinite(array(name, "resource")))

    decades, years, share = case.decade.values, case.years.values, case.season_share.values
    discount = (1 + case.attrs["discount_rate"]) ** -np.arange(float(years.sum()))
    start_value = discount[decades - decades[0]]
    yearly_value = np.add.reduceat(discount, decades - decades[0])
    closing = decades[:, None] + case.lifetime.values[:, None, None]
    alive = np.clip((closing - decades) / years, 0, 1) * (decades >= decades[:, None])
    fixed_value = array("fixed_impact", "technology")[:, None] * (alive @ yearly_value)
    crops, supplied, solids = given("crop_impact"), given("supply_impact"), given("haul_impact")
    harvest_rate = (array("harvest", "resource", "season") / share)[:, None, None]
    haul = array("haul_impact", "resource")[:, None] * case.distance.values
    return Tables(
        decades=decades,
        yearly_value=yearly_value,
        share=share,
        demand=np.nan_to_num(array("demand", "resource", "cell", "decade", "season")),
        conversion=np.nan_to_num(array("conversion", "mode", "resource")),
        technology=case.indexes["technology"].get_indexer(case.mode_technology.values),
        operating_cost=array("operating_impact", "mode"),
        lifetime=case.lifetime.values,
        usable=case.availability.item() * alive,
        capacity_min=case.capacity_min.values,
        capacity_max=case.capacity_max.values,
        capacity_value=array("capital_impact", "technology", "decade") * start_value + fixed_value,
        plant_value=array("plant_impact", "technology", "decade") * start_value,
        crops=crops,
        crop_rate=(array("crop_yield", "resource", "cell", "decade")[..., None] * harvest_rate)[crops],
        crop_cost=array("crop_impact", "resource")[crops],
        land=case.land_area.values,
        supplied=supplied,
        supply_max=array("supply_max", "resource", "cell")[supplied],
        supply_cost=array("supply_impact", "resource")[supplied],
        solids=solids,
        start=case.indexes["cell"].get_indexer(case.from_cell.values),
        end=case.indexes["cell"].get_indexer(case.to_cell.values),
        haul_cost=(haul + array("handling_impact", "resource")[:, None])[solids],
        storage_cost=array("storage_impact", "resource")[solids],
        storage_loss=array("storage_loss", "resource")[solids],
    )
