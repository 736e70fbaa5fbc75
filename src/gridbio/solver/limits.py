"""The limits that bind in a plan, and what each costs."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import xarray as xr

from gridbio.case.schema import schema_of, value
from gridbio.results.views import units
from gridbio.solver.handover import Handover, Item

MOST_NATIONAL, MOST_LOCAL = 60, 20
# Most rows are called after a parameter and have its unit. These are the others whose right side may not be zero.
ROW_UNITS = {
    **dict.fromkeys(("land", "new_area", "established_before"), "ha"),
    **dict.fromkeys(("build_rate", "family_plants_max", "family_plants_total_max"), "plants"),
    **dict.fromkeys(("capacity_limit", "utilisation_min"), "{activity}/a"),
    **dict.fromkeys(("family_build_rate", "bio_share_min", "vector_share_min"), "MWh/a"),
    **dict.fromkeys(("supply_total_share", "national_disposal_max"), "{resource}/a"),
    **dict.fromkeys(("stock_days", "store_limit"), "{resource}"),
    **dict.fromkeys(("subsidy_max", "tax"), "{money}/a"),
    "subsidy_share": "{money}",
    "link_capacity": "t/a",
}


def binding_limits(handover: Handover, x: np.ndarray, prices: np.ndarray | None) -> dict[str, xr.DataArray]:
    """The national limits and the local ones that matter most, by price times size, dearest first."""
    if prices is None:
        return {}
    program = handover.program
    used = np.flatnonzero(x)
    tight = program.matrix[:, used] @ x[used] - program.rhs <= 1e-6 * (1 + np.abs(program.rhs))
    national = program.rows.cell < 0
    binding = np.flatnonzero(tight & ~program.equal & (prices > 1e-7) & (program.rhs != 0))
    binding = binding[np.argsort(-np.abs(prices * program.rhs)[binding], kind="stable")]
    rows = np.concatenate([binding[national[binding]][:MOST_NATIONAL], binding[~national[binding]][:MOST_LOCAL]])

    labels = handover.model.linopy.constraints.label_index.clabels[rows]
    per_scaled_price = handover.duals(np.ones(len(prices)))[labels]
    case = handover.model.case
    coords = {
        "limit": ("limit", np.array([handover.describe_row(row) for row in rows], dtype=object)),
        "limit_unit": ("limit", np.array([_unit(handover.row_item(row), case) for row in rows], dtype=object)),
    }
    price = np.abs(per_scaled_price * prices[rows])
    size = program.rhs[rows] * abs(handover.objective(1)) / per_scaled_price
    return {
        "limit_price": xr.DataArray(
            price,
            coords,
            "limit",
            attrs={"units": "objective unit/limit unit", "long_name": "gain per unit of loosening"},
        ),
        "limit_value": xr.DataArray(
            size, coords, "limit", attrs={"units": "limit unit", "long_name": "a binding limit, net of what is fixed"}
        ),
    }


def _unit(row: Item, case: xr.Dataset) -> str:
    """What a row's two sides are counted in. Empty where that is not known, as for a user's own constraint."""
    if row.name.endswith("_max_cap"):
        return units.impact_unit(case, row.name.removesuffix("_max_cap").removesuffix("_total"))
    if row.name.endswith("_once"):
        return "sites"
    parameter = schema_of(case).parameters.get(row.name)
    template = ROW_UNITS.get(row.name, parameter.unit if parameter else "")
    named = {"money": units.money(case), "impact": units.gases(case)}
    for placeholder, dim, name in ("resource", "resource", "unit"), ("activity", "technology", "activity_unit"):
        stated = value(case, name).broadcast_like(case[dim]).sel({dim: row.labels[dim]}) if dim in row.labels else ""
        named[placeholder] = np.asarray(stated).item() or units.UNSTATED
    return template.format_map(defaultdict(lambda: units.UNSTATED, named))
