"""Haulage on links (equations 46, 47 and 65)."""

from __future__ import annotations

import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.network import Network, is_national
from gridbio.model.terms import terms
from gridbio.model.waste import is_mixed


def add_transport(model: Network, case: xr.Dataset) -> None:
    """flow ≤ flow_max;  Σ mass · flow ≤ link_max"""
    if "link" not in case.dims:
        return
    travels = on_links(case, given(case, "haul_impact", "cost")) & given(case, "distance")
    movable = ~is_national(case) & ~is_mixed(case)
    dims = ["resource", "link", "decade", "season"]
    flow = model.add_variable("flow", dims, travels & movable, value(case, "flow_max"))
    if flow is None:
        return
    mass = value(case, "mass")
    if "link_max" in case:
        model.require("link_max", model.rows(terms(flow, mass), dims[1:]) <= value(case, "link_max"))
    model.balance.add(flow, 1 - value(case, "transit_loss"), cell=case.to_cell)
    model.balance.add(flow, -1, cell=case.from_cell)
    haul, handling = (on_links(case, mass * value(case, name)) for name in ("haul_impact", "handling_impact"))
    model.ledger.yearly("transport", flow, haul * value(case, "distance").fillna(0) + handling)


def on_links(case: xr.Dataset, values: xr.DataArray) -> xr.DataArray:
    """A value of each transport, for each of its links."""
    if "transport" not in values.dims:
        return values
    return values.sel(transport=case.link_transport.reset_coords(drop=True)).reset_coords(drop=True)
