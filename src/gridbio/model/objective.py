"""The objective, and caps on impacts (equations 66 to 68)."""

from __future__ import annotations

import linopy
import xarray as xr

from gridbio.case.schema import value
from gridbio.model.bioenergy import bioenergy_terms, firm_bioenergy
from gridbio.model.network import Network
from gridbio.model.terms import scaled, terms

MAXIMISED = ("profit", "npv", "energy", "exergy")


def add_impact_caps(model: Network, case: xr.Dataset) -> None:
    """Σ impact ≤ its cap, in each decade or over the horizon"""
    for suffix, by in ("max", ["decade"]), ("total_max", []):
        if (name := f"emissions_{suffix}") in case:
            model.require(name, model.rows(model.ledger.terms(model.ledger.emissions), by) <= value(case, name))
        if (name := f"impact_{suffix}") in case:
            cap = value(case, name).broadcast_like(case.impact)
            capped = [impact for impact in case.impact.values if (cap.sel(impact=impact) < float("inf")).any()]
            for impact in capped:
                total = model.rows(model.ledger.terms(model.ledger.only(impact)), by)
                model.require(f"{impact}_{suffix}_cap", total <= cap.sel(impact=impact, drop=True))


def add_objective(model: Network, case: xr.Dataset) -> None:
    sense = "max" if case.attrs.get("objective") in MAXIMISED else "min"
    model.linopy.add_objective(objective_of(model, case), sense=sense)


def objective_of(model: Network, case: xr.Dataset) -> linopy.LinearExpression:
    """Σ weight · impact + Σ weight · years · bioenergy"""
    per_impact, per_energy = _weights(model, case, case.attrs.get("objective", "cost"))
    parts = model.ledger.terms(per_impact) if per_impact.any() else []
    if per_energy.any():
        parts += scaled(bioenergy_terms(model), per_energy * case.years)
        parts += terms(model.constant("one", 1), per_energy * case.years * firm_bioenergy(case))
    return model.total(parts, [])


def _weights(model: Network, case: xr.Dataset, objective: str) -> tuple[xr.DataArray, xr.DataArray]:
    """What one unit of each impact, and one MWh of each resource, adds to the objective."""
    ledger, exergy = model.ledger, value(case, "exergy")
    no_impact, no_energy = 0 * ledger.cost, xr.DataArray(0.0)
    return {
        "cost": (ledger.cost, no_energy),
        "profit": (-ledger.cost, no_energy),
        "npv": (-ledger.cost, no_energy),
        "ghg": (ledger.emissions, no_energy),
        "energy": (no_impact, no_energy + 1),
        "exergy": (no_impact, exergy),
        "weights": (
            no_impact + value(case, "impact_weight"),
            -value(case, "energy_weight") - value(case, "exergy_weight") * exergy,
        ),
    }[objective]
