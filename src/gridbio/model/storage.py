"""Storage over a cyclic year (equations 3, 4 and 57 to 61), stock carried over decades, and the room for both."""

from __future__ import annotations

import linopy
import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.expansion import add_sites, add_whole_builds, standing
from gridbio.model.ledger import by_vintage
from gridbio.model.network import NODE, RESOURCE_PLACE, Network, is_national, over
from gridbio.model.terms import Term, terms

DAYS = 365


def add_storage(model: Network, case: xr.Dataset) -> None:
    """from stock = (stock[s-1] - (1 + storage_loss) · stock[s]) / season_share;  held ≥ stock_days of demand"""
    storable = given(case, "storage_impact", "cost") & ~is_national(case)
    stock = model.add_variable("stock", NODE, where=storable)
    if stock is None:
        return
    model.balance.add(stock.roll(season=1), 1 / case.season_share)
    model.balance.add(stock, -(1 + value(case, "storage_loss")) / case.season_share)
    model.ledger.yearly("storage", stock, value(case, "storage_impact"))
    held = terms(stock) + terms(_add_carried_stock(model, case, storable))
    _add_stores(model, case, held, storable)
    if "stock_days" in case:
        least = value(case, "stock_days") / DAYS * value(case, "demand")
        model.require("stock_days", model.rows(held, NODE) >= least, least > 0)


def _add_carried_stock(model: Network, case: xr.Dataset, storable: xr.DataArray) -> linopy.Variable | None:
    """drawn in each of n years = (kⁿ · carried_stock[d-1] - carried_stock[d]) / (1 + k + … + kⁿ⁻¹),  k = 1 - decay"""
    initial = value(case, "stock_initial")
    carried = model.add_variable(
        "carried_stock", RESOURCE_PLACE, storable & (given(case, "stock_decay") | (initial > 0))
    )
    if carried is None:
        return None
    decay = value(case, "stock_decay").fillna(0)
    kept = (1 - decay) ** case.years
    years = ((1 - kept) / decay.where(decay > 0)).fillna(case.years)
    first = case.decade == case.decade.values[0]
    model.balance.add(carried.roll(decade=1), ~first * kept / years)
    model.balance.add(carried, -1 / years)
    if initial.any():
        model.balance.add(model.constant("one", 1), first * initial * kept / years)
    model.ledger.yearly("storage", carried, value(case, "storage_impact"))
    return carried


def _add_stores(model: Network, case: xr.Dataset, held: list[Term], storable: xr.DataArray) -> None:
    """held ≤ store_existing + Σ standing · new_store"""
    sized = given(case, "store_size_max")
    offered = over(case, given(case, "store_impact", "cost") | sized, "decade")
    limited = storable & (offered.any("decade") | given(case, "store_existing"))
    if not limited.any():
        return
    buildable = offered & (value(case, "store_builds_max") > 0) & over(case, storable, "decade").any("decade")
    new_store = model.add_variable("new_store", RESOURCE_PLACE, buildable)
    life = value(case, "store_lifetime")
    room = terms(by_vintage(new_store), -standing(case, value(case, "store_lead_time"), life))
    model.require("store_limit", model.rows(held + room, NODE) <= value(case, "store_existing").fillna(0), limited)

    stores = add_whole_builds(model, "stores_built", new_store, "store")
    site = value(case, "store_site_impact")
    sites = add_sites(model, "store_sites_opened", stores, value(case, "store_builds_max"), site)
    model.ledger.capital("storage_capital", new_store, value(case, "store_impact"), life)
    model.ledger.capital("storage_capital", stores, value(case, "store_build_impact"), life)
    model.ledger.capital("storage_capital", sites, site, life)
