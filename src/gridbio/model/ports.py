"""Imports and the capacity of ports (equations 48 to 51)."""

from __future__ import annotations

import xarray as xr

from gridbio.case.schema import given, value
from gridbio.model.network import NODE, PLACE, Network
from gridbio.model.terms import terms
from gridbio.model.transport import on_links


def add_ports(model: Network, case: xr.Dataset) -> None:
    """imports + ships arriving ≤ port_in_max;  ships leaving ≤ port_out_max;  a group's imports ≤ import_max"""
    inward = value(case, "port_in_max")
    imports = model.add_variable("imports", NODE, where=given(case, "import_impact", "cost") & (inward > 0))
    model.balance.add(imports)
    model.ledger.yearly("imports", imports, value(case, "import_impact") * (1 - value(case, "moisture")))
    if "import_max" in case and "resource_import_group" in case:
        energy = value(case, "energy") * case.season_share
        landed = model.sum(imports, energy, by=["import_group", "decade"], import_group=case.resource_import_group)
        model.require("import_max", landed <= value(case, "import_max"))

    tonnes = value(case, "mass") * case.season_share
    unloaded = terms(imports, tonnes)
    if "uses_ports" in case and "link" in case.dims:
        shipped = tonnes * on_links(case, value(case, "uses_ports"))
        unloaded += terms(model.get("flow"), shipped * (1 - value(case, "transit_loss")), cell=case.to_cell)
        loaded = model.sum(model.get("flow"), shipped, by=PLACE, cell=case.from_cell)
        model.require("port_out_max", loaded <= value(case, "port_out_max"))
    if unloaded:
        model.require("port_in_max", model.rows(unloaded, PLACE) <= inward)
