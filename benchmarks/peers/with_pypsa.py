"""PyPSA: a network with investment periods, each kind of component added in one call.

Each resource has a bus in each cell. So has each technology's capacity, which one generator for each vintage feeds and
its modes draw on. Land and the number of plants are custom constraints on the linopy model.
"""

from __future__ import annotations

import highspy
import numpy as np
import pandas as pd
import pypsa
import xarray as xr

from benchmarks.peers.tables import Tables


def _product(*sizes: int) -> np.ndarray:
    return np.indices(sizes).reshape(len(sizes), -1)


def _names(kind: str, *positions: np.ndarray) -> pd.Index:
    return pd.Index([" ".join(map(str, (kind, *at))) for at in zip(*(p.tolist() for p in positions), strict=True)])


def _series(network: pypsa.Network, values: np.ndarray, names: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(values.reshape(len(names), -1).T, network.snapshots, names)


def build(t: Tables) -> pypsa.Network:
    n = pypsa.Network()
    n.set_snapshots(pd.MultiIndex.from_product([t.decades, range(len(t.share))], names=["period", "timestep"]))
    n.investment_periods = t.decades
    n.investment_period_weightings["objective"] = t.yearly_value
    n.snapshot_weightings = pd.Series(np.tile(t.share, len(t.decades)), n.snapshots)
    _add_markets(n, t)
    _add_logistics(n, t)
    _add_modes(n, t)
    plants, fields = _add_plants(n, t), _add_fields(n, t)
    n.optimize.create_model(multi_investment_periods=True, consistency_check=False, include_objective_constant=False)
    _count_plants(n, t, plants)
    _limit_land(n, t, fields)
    return n


def _add_markets(n: pypsa.Network, t: Tables) -> None:
    resource, cell = _product(*t.demand.shape[:2])
    buses = _names("resource", resource, cell)
    n.add("Bus", buses)
    n.add("Generator", _names("disposal", resource, cell), bus=buses.values, sign=-1, p_nom=np.inf)
    wanted = t.demand.any((2, 3))
    n.add(
        "Load",
        buses[wanted.ravel()],
        bus=buses[wanted.ravel()],
        p_set=_series(n, t.demand[wanted], buses[wanted.ravel()]),
    )
    own, cell = _product(*t.supply_max.shape)
    buses, cost = _names("resource", t.supplied[own], cell).values, t.supply_cost[own]
    n.add("Generator", _names("supply", own, cell), bus=buses, p_nom=t.supply_max.ravel(), marginal_cost=cost)


def _add_logistics(n: pypsa.Network, t: Tables) -> None:
    own, link = _product(*t.haul_cost.shape)
    start, end = (_names("resource", t.solids[own], ends[link]).values for ends in (t.start, t.end))
    n.add("Link", _names("haul", own, link), bus0=start, bus1=end, p_nom=np.inf, marginal_cost=t.haul_cost.ravel())
    own, cell = _product(len(t.solids), len(t.land))
    # A store's level is the stock before that season's loss. The seasons of a generated case are equally long.
    kept = 1 / (1 + t.storage_loss[own])
    n.add(
        "Store",
        _names("store", own, cell),
        bus=_names("resource", t.solids[own], cell).values,
        e_nom=np.inf,
        e_cyclic_per_period=True,
        standing_loss=1 - kept ** len(t.share),
        marginal_cost_storage=t.storage_cost[own] * kept,
    )


def _add_modes(n: pypsa.Network, t: Tables) -> None:
    n.add("Bus", _names("capacity", *_product(len(t.lifetime), len(t.land))))
    mode, cell = _product(len(t.technology), len(t.land))
    ports = {"bus0": _names("capacity", t.technology[mode], cell).values, "rate0": -1.0}
    used_first = np.argsort(t.conversion == 0, axis=1, kind="stable")
    for port in range(np.count_nonzero(t.conversion, axis=1).max()):
        resource = used_first[mode, port]
        rate = t.conversion[mode, resource]
        ports |= {f"bus{port + 1}": _names("resource", resource, cell).where(rate != 0, "").values}
        ports |= {f"rate{port + 1}": rate}
    n.add("Process", _names("mode", mode, cell), p_nom=np.inf, marginal_cost=t.operating_cost[mode], **ports)


def _add_plants(n: pypsa.Network, t: Tables) -> pd.Index:
    technology, cell, vintage = _product(len(t.lifetime), len(t.land), len(t.decades))
    names, usable = _names("plant", technology, cell, vintage), t.usable[technology, vintage]
    n.add(
        "Generator",
        names,
        bus=_names("capacity", technology, cell).values,
        p_nom_extendable=True,
        build_year=t.decades[vintage],
        lifetime=t.lifetime[technology],
        p_max_pu=_series(n, usable.repeat(len(t.share), axis=1), names),
        # PyPSA charges capital in every period in which a component is active.
        capital_cost=t.capacity_value[technology, vintage] / ((usable > 0) @ t.yearly_value),
    )
    return names


def _add_fields(n: pypsa.Network, t: Tables) -> pd.Index:
    """A field is a must-run generator that lives for one period. Its capacity is its area."""
    crop, cell, decade = _product(*t.crop_rate.shape[:3])
    names = _names("field", crop, cell, decade)
    rate = _series(n, np.tile(t.crop_rate[crop, cell, decade], len(t.decades)), names)
    n.add(
        "Generator",
        names,
        bus=_names("resource", t.crops[crop], cell).values,
        p_nom_extendable=True,
        build_year=t.decades[decade],
        lifetime=1,
        p_min_pu=rate,
        p_max_pu=rate,
        capital_cost=t.crop_cost[crop],
    )
    return names


def _each(values: np.ndarray, names: pd.Index) -> xr.DataArray:
    return xr.DataArray(values, {"name": names}, "name")


def _count_plants(n: pypsa.Network, t: Tables, names: pd.Index) -> None:
    technology, _, vintage = _product(len(t.lifetime), len(t.land), len(t.decades))
    capacity = n.model["Generator-p_nom"].sel(name=names)
    plants = n.model.add_variables(0, coords=[names.rename("name")], name="plants", integer=True)
    n.model.add_constraints(capacity <= plants * _each(t.capacity_max[technology], names), name="greatest_size")
    n.model.add_constraints(capacity >= plants * _each(t.capacity_min[technology], names), name="least_size")
    charges = (plants * _each(t.plant_value[technology, vintage], names)).sum()
    n.model.add_objective(n.model.objective.expression + charges, overwrite=True)


def _limit_land(n: pypsa.Network, t: Tables, names: pd.Index) -> None:
    _, cell, decade = _product(*t.crop_rate.shape[:3])
    place = _each(cell * len(t.decades) + decade, names).rename("place")
    used = n.model["Generator-p_nom"].sel(name=names).groupby(place).sum()
    n.model.add_constraints(used <= xr.DataArray(t.land.repeat(len(t.decades)), [used.indexes["place"]]), name="land")


def hand_over(network: pypsa.Network) -> highspy.Highs:
    # As `linopy.Model.solve` does first.
    network.model.constraints.sanitize_zeros()
    network.model.constraints.sanitize_infinities()
    return network.model.to_highspy(set_names=False)
