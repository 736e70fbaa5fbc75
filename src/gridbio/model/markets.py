"""Demand, purchases, sales and disposal (equations 34 to 36, 52 to 56 and 62)."""

from __future__ import annotations

import linopy
import numpy as np
import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.network import NODE, RESOURCE_DECADE, Network, is_national, national_mean, over
from gridbio.model.terms import Term, terms
from gridbio.model.waste import is_waste


def add_markets(model: Network, case: xr.Dataset) -> None:
    """supply ≤ supply_max;  sale ≤ sale_max;  demand and sales earn credits;  surplus is dumped"""
    credit = -value(case, "credit_impact") * value(case, "credited")
    dumped = xr.where(is_waste(case) & ~given(case, "disposal_impact", "cost"), 0.0, np.inf)
    _add_exchange(model, "supply", +1, _supply_limit(case), "supply", value(case, "supply_impact"))
    _add_exchange(model, "sale", -1, _sale_limit(case), "credits", credit)
    _add_exchange(model, "disposal", -1, dumped, "disposal", value(case, "disposal_impact"))
    for name in ("supply", "sale"):
        if (limit := f"{name}_total_max") in case:
            model.require(limit, model.rows(yearly_exchange(model, name), RESOURCE_DECADE) <= value(case, limit))
    earned = national_mean(case, credit * value(case, "demand")) + _anywhere(credit) * value(case, "national_demand")
    model.ledger.yearly_constant("credits", over(case, earned, "resource").sum("resource"))


def _supply_limit(case: xr.Dataset) -> xr.DataArray:
    limit = value(case, "supply_max")
    return share_of(limit, value(case, "supply_share").fillna(1)) if "supply_share" in case else limit


def share_of(limit: xr.DataArray, share: xr.DataArray) -> xr.DataArray:
    """A share of a limit that may be infinite."""
    return limit.where(share > 0, 0) * share


def _sale_limit(case: xr.Dataset) -> xr.DataArray:
    """What goes to a zone is sold in the cell that it leaves, so there the zones set the limit."""
    limit = value(case, "sale_max")
    return xr.where(is_zoned(case) & ~given(case, "sale_max"), np.inf, limit) if "zone" in case.dims else limit


def is_zoned(case: xr.Dataset) -> xr.DataArray:
    """Whether a resource has a market in any zone."""
    wanted = given(case, "zone_demand") | given(case, "zone_sale_max") | given(case, "blend_share")
    return over(case, wanted, "resource").any(set(wanted.dims) - {"resource"})


def total_demand(case: xr.Dataset) -> xr.DataArray:
    """What must be delivered of each resource in a year, in the whole country."""
    return national_mean(case, value(case, "demand")) + value(case, "national_demand")


def yearly_exchange(model: Network, name: str) -> list[Term]:
    """A year's supply, sales or disposal, of local and national resources."""
    return terms(model.get(name), model.case.season_share) + terms(model.get(f"national_{name}"))


def _add_exchange(
    model: Network, name: str, direction: int, limit: xr.DataArray, component: str, impact: xr.DataArray
) -> None:
    """A way into (+) or out of (-) the system: by cell and season, or for a national resource by the year."""
    national = is_national(model.case)
    ways: list[tuple[linopy.Variable | None, xr.DataArray]] = [
        (model.add_variable(name, NODE, ~national, limit), impact),
        (
            model.add_variable(f"national_{name}", RESOURCE_DECADE, national, national_mean(model.case, limit)),
            _anywhere(impact),
        ),
    ]
    for variable, per_unit in ways:
        model.balance.add(variable, direction)
        model.ledger.yearly(component, variable, per_unit)


def _anywhere(impact: xr.DataArray) -> xr.DataArray:
    """The impact of a national resource, which the checks hold to be the same in every cell and season."""
    return impact.isel(cell=0, season=0, drop=True, missing_dims="ignore")
