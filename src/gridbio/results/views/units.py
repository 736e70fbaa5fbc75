"""What a case's amounts are counted in."""

from __future__ import annotations

import numpy as np
import xarray as xr

from gridbio.results.audit.plan import Plan

UNSTATED = "unit"


def money(case: xr.Dataset) -> str:
    return str(case.attrs.get("currency", "money"))


def gases(case: xr.Dataset) -> str:
    return f"{case.attrs.get('gas_unit', '')} CO2e".strip()


def impact_unit(case: xr.Dataset, impact: str) -> str:
    return {"cost": money(case), "co2": gases(case).removesuffix("e"), "ghg": gases(case)}.get(impact, impact)


def objective_unit(case: xr.Dataset) -> str:
    named = {"cost": money(case), "profit": money(case), "npv": money(case), "ghg": gases(case)}
    named |= {"energy": "MWh", "exergy": "MWh"}
    return named.get(case.attrs.get("objective", "cost"), "objective unit")


def own_units(plan: Plan, dim: str) -> np.ndarray:
    """The unit of each resource, or of each technology's activity."""
    stated = plan.value({"resource": "unit", "technology": "activity_unit"}[dim], dim).values.astype(object)
    return np.where(stated == "", UNSTATED, stated)
