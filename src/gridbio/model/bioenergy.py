"""What counts as bioenergy, and the targets on it (equations 33 to 45)."""

from __future__ import annotations

from collections.abc import Sequence

import linopy
import numpy as np
import xarray as xr

from gridbio.case.schema import value
from gridbio.model.markets import total_demand, yearly_exchange
from gridbio.model.network import RESOURCE_DECADE, Network, is_national, member, national_mean, over
from gridbio.model.sums import Rows
from gridbio.model.terms import OUTCOME, Term, Weight, scaled, terms


def add_energy_targets(model: Network, case: xr.Dataset) -> None:
    """energy_min ≤ Σ bioenergy ≤ energy_max, and the least shares of vectors and of demand"""
    if "energy_min" in case or "energy_max" in case:
        firm = firm_bioenergy(case).sum("resource")
        _between(model, "energy", model.rows(bioenergy_terms(model), ["decade"]), firm)
    if "region_energy_min" in case or "region_energy_max" in case:
        _between(model, "region_energy", *_regional_bioenergy(model, case))
    if "vector_share_min" in case:
        least = value(case, "vector_share_min")
        surplus = bioenergy(model, member(case, "resource", "vector") - least.fillna(0), ["vector", "decade"])
        model.require("vector_share_min", surplus >= 0, where=least.notnull())
    if "bio_share_min" in case:
        sales = np.minimum(national_mean(case, value(case, "sale_max")), value(case, "sale_total_max"))
        market = counted_energy(case) * (total_demand(case) + xr.where(np.isfinite(sales), sales, 0))
        least = value(case, "bio_share_min")
        model.require(
            "bio_share_min", bioenergy(model, 1.0, RESOURCE_DECADE) >= least.fillna(0) * market, least.notnull()
        )


def bioenergy(model: Network, weight: Weight, by: Sequence[str]) -> linopy.LinearExpression:
    """Σ weight · bioenergy, in MWh a year."""
    firm = over(model.case, weight * firm_bioenergy(model.case), *by)
    return model.total(scaled(bioenergy_terms(model), weight), by) + firm.sum(set(firm.dims) - {*by, OUTCOME})


def firm_bioenergy(case: xr.Dataset) -> xr.DataArray:
    """The energy of the demand that must be met. `bioenergy_terms` takes off what is not from biomass."""
    return over(case, counted_energy(case) * total_demand(case), "decade")


def bioenergy_terms(model: Network) -> list[Term]:
    """energy · (sales + national surplus - supply - imports - fossil output)"""
    share = model.case.season_share
    gained = yearly_exchange(model, "sale") + terms(model.get("national_disposal"))
    lost = yearly_exchange(model, "supply") + terms(model.get("imports"), share)
    if "mode" in model.case.dims:
        lost += terms(model["operation"], _fossil_output(model.case) * share)
    return scaled(gained + scaled(lost, -1), counted_energy(model.case))


def counted_energy(case: xr.Dataset) -> xr.DataArray:
    """The energy of the resources that are final energy, and 0 for the others."""
    is_final = case.resource_vector != "" if "resource_vector" in case else False
    return over(case, value(case, "energy") * is_final, "resource")


def _fossil_output(case: xr.Dataset) -> xr.DataArray:
    conversion = over(case, value(case, "conversion"), "resource")
    fed = (-conversion).clip(min=0) * value(case, "energy")
    total = fed.sum("resource")
    derived = (fed * value(case, "fossil_share")).sum("resource") / total.where(total > 0, 1)
    stated = value(case, "bio_share")
    return conversion.clip(min=0) * xr.where(stated.notnull(), 1 - stated, derived)


def _regional_bioenergy(model: Network, case: xr.Dataset) -> tuple[Rows, xr.DataArray]:
    """What is made in each region: a local resource as used there or hauled out, a national one as put on the grid."""
    energy, national = counted_energy(case) * case.season_share, is_national(case)
    region, local = case.cell_region, energy * ~national
    parts = terms(model.get("sale"), local, region=region)
    parts += terms(model.get("supply"), -local, region=region) + terms(model.get("imports"), -local, region=region)
    if "mode" in case.dims:
        made = (value(case, "conversion") * national - _fossil_output(case)) * energy
        parts += terms(model["operation"], made.sum("resource"), region=region)
    if "link" in case.dims:
        parts += terms(model.get("flow"), local, region=region.sel(cell=case.from_cell))
        arriving = local * (1 - value(case, "transit_loss"))
        parts += terms(model.get("flow"), -arriving, region=region.sel(cell=case.to_cell))
    demand = over(case, local * value(case, "demand"), "cell", "decade")
    firm = xr.dot(demand, member(case, "cell", "region"), dim=["resource", "cell", "season"])
    return model.rows(parts, ["region", "decade"]), firm


def _between(model: Network, name: str, chosen: Rows, firm: xr.DataArray) -> None:
    if (least := f"{name}_min") in model.case:
        model.require(least, chosen >= value(model.case, least).fillna(-np.inf) - firm)
    if (most := f"{name}_max") in model.case:
        model.require(most, chosen <= value(model.case, most) - firm)
