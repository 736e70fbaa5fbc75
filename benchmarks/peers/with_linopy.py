"""Plain linopy: a default, dense model in whole-array expressions, with `@` and `groupby`."""

from __future__ import annotations

import highspy
import linopy
import numpy as np
import pandas as pd
import xarray as xr

from benchmarks.peers.tables import Tables


def build(t: Tables) -> linopy.Model:
    linopy.options(semantics="v1")
    names = "resource", "cell", "decade", "season", "mode", "technology", "link"
    sizes = *t.demand.shape, len(t.technology), len(t.lifetime), len(t.start)
    resource, cell, decade, season, mode, technology, link = (
        pd.Index(np.arange(size), name=name) for name, size in zip(names, sizes, strict=True)
    )
    crop, supplied, solid, vintage = resource[t.crops], resource[t.supplied], resource[t.solids], decade.rename("built")

    def on(values: np.ndarray, *indexes: pd.Index) -> xr.DataArray:
        return xr.DataArray(values, indexes)

    m = linopy.Model()
    area = m.add_variables(0, coords=[crop, cell, decade], name="area")
    capacity = m.add_variables(0, coords=[technology, cell, vintage], name="capacity")
    plants = m.add_variables(0, coords=[technology, cell, vintage], name="plants", integer=True)
    operation = m.add_variables(0, coords=[mode, cell, decade, season], name="operation")
    supply = m.add_variables(0, on(t.supply_max, supplied, cell), [supplied, cell, decade, season], name="supply")
    disposal = m.add_variables(0, coords=[resource, cell, decade, season], name="disposal")
    flow = m.add_variables(0, coords=[solid, link, decade, season], name="flow")
    stock = m.add_variables(0, coords=[solid, cell, decade, season], name="stock")

    m.add_constraints(area.sum("resource") <= on(t.land, cell), name="land")
    m.add_constraints(capacity <= plants * on(t.capacity_max, technology), name="greatest_size")
    m.add_constraints(capacity >= plants * on(t.capacity_min, technology), name="least_size")
    running = operation.groupby(on(t.technology, mode).rename("technology")).sum()
    usable = (capacity * on(t.usable, technology, vintage, decade)).sum("built")
    m.add_constraints(running <= usable, name="capacity_limit")

    share = on(t.share, season)
    arriving, leaving = (flow.groupby(on(ends, link).rename("cell")).sum() for ends in (t.end, t.start))
    made = [
        operation @ on(t.conversion, mode, resource),
        area * on(t.crop_rate, crop, cell, decade, season),
        1 * supply,
        arriving - leaving + (stock.roll(season=1) - stock * on(1 + t.storage_loss, solid)) / share,
        -disposal,
    ]
    net = linopy.merge([part.reindex(resource=resource).fillna(0) for part in made])
    m.add_constraints(net == on(t.demand, resource, cell, decade, season), name="balance")

    yearly = on(t.yearly_value, decade)
    costs = [
        (area, on(t.crop_cost, crop) * yearly),
        (capacity, on(t.capacity_value, technology, vintage)),
        (plants, on(t.plant_value, technology, vintage)),
        (operation, on(t.operating_cost, mode) * yearly * share),
        (supply, on(t.supply_cost, supplied) * yearly * share),
        (flow, on(t.haul_cost, solid, link) * yearly * share),
        (stock, on(t.storage_cost, solid) * yearly * share),
    ]
    m.add_objective(linopy.merge([(variable * cost).sum() for variable, cost in costs]))
    return m


def hand_over(model: linopy.Model) -> highspy.Highs:
    return model.to_highspy(set_names=False)
