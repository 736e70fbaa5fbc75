"""Pyomo: a concrete model with rules over sparse index sets, native floats and `quicksum`."""

from __future__ import annotations

import tempfile
from pathlib import Path

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.common.gc_manager import PauseGC

from benchmarks.peers.tables import Tables


def build(t: Tables) -> pyo.ConcreteModel:
    with PauseGC():
        model = pyo.ConcreteModel()
        _add_variables(model, t)
        _add_plant_rules(model, t)
        _add_balances(model, t)
        _add_cost(model, t)
    return model


def _by_resource(resources: np.ndarray, values: np.ndarray) -> dict:
    return dict(zip(resources.tolist(), values.tolist(), strict=True))


def _add_variables(m: pyo.ConcreteModel, t: Tables) -> None:
    m.resources, m.cells, m.decades, m.seasons = (pyo.RangeSet(0, size - 1) for size in t.demand.shape)
    m.modes, m.technologies, m.links = (pyo.RangeSet(0, len(of) - 1) for of in (t.technology, t.lifetime, t.start))
    m.crops, m.supplied, m.solids = (pyo.Set(initialize=of.tolist()) for of in (t.crops, t.supplied, t.solids))
    most, positive = _by_resource(t.supplied, t.supply_max), pyo.NonNegativeReals
    m.area = pyo.Var(m.crops, m.cells, m.decades, domain=positive)
    m.capacity = pyo.Var(m.technologies, m.cells, m.decades, domain=positive)
    m.plants = pyo.Var(m.technologies, m.cells, m.decades, domain=pyo.NonNegativeIntegers)
    m.operation = pyo.Var(m.modes, m.cells, m.decades, m.seasons, domain=positive)
    m.supply = pyo.Var(m.supplied, m.cells, m.decades, m.seasons, bounds=lambda _, r, c, d, s: (0, most[r][c]))
    m.disposal = pyo.Var(m.resources, m.cells, m.decades, m.seasons, domain=positive)
    m.flow = pyo.Var(m.solids, m.links, m.decades, m.seasons, domain=positive)
    m.stock = pyo.Var(m.solids, m.cells, m.decades, m.seasons, domain=positive)


def _add_plant_rules(m: pyo.ConcreteModel, t: Tables) -> None:
    least, greatest = t.capacity_min.tolist(), t.capacity_max.tolist()
    modes = [np.flatnonzero(t.technology == k).tolist() for k in m.technologies]
    vintages = [[[(v, share) for v, share in enumerate(d) if share] for d in k.T.tolist()] for k in t.usable]

    @m.Constraint(m.technologies, m.cells, m.decades)
    def greatest_size(m, k, c, d):
        return m.capacity[k, c, d] <= greatest[k] * m.plants[k, c, d]

    @m.Constraint(m.technologies, m.cells, m.decades)
    def least_size(m, k, c, d):
        return m.capacity[k, c, d] >= least[k] * m.plants[k, c, d]

    @m.Constraint(m.technologies, m.cells, m.decades, m.seasons)
    def capacity_limit(m, k, c, d, s):
        running = pyo.quicksum(m.operation[j, c, d, s] for j in modes[k])
        return running <= pyo.quicksum(share * m.capacity[k, c, v] for v, share in vintages[k][d])


def _add_balances(m: pyo.ConcreteModel, t: Tables) -> None:
    land, demand, share = t.land.tolist(), t.demand.tolist(), t.share.tolist()
    rate, loss = _by_resource(t.crops, t.crop_rate), _by_resource(t.solids, t.storage_loss)
    makers = [[(j, amount) for j, amount in enumerate(column) if amount] for column in t.conversion.T.tolist()]
    leaving, arriving = ([np.flatnonzero(ends == c).tolist() for c in m.cells] for ends in (t.start, t.end))

    @m.Constraint(m.cells, m.decades)
    def land_limit(m, c, d):
        return pyo.quicksum(m.area[r, c, d] for r in m.crops) <= land[c]

    @m.Constraint(m.resources, m.cells, m.decades, m.seasons)
    def balance(m, r, c, d, s):
        made = [amount * m.operation[j, c, d, s] for j, amount in makers[r]]
        made.append(-m.disposal[r, c, d, s])
        if r in m.crops:
            made.append(rate[r][c][d][s] * m.area[r, c, d])
        if r in m.supplied:
            made.append(m.supply[r, c, d, s])
        if r in m.solids:
            made += [m.flow[r, link, d, s] for link in arriving[c]] + [-m.flow[r, link, d, s] for link in leaving[c]]
            made.append(1 / share[s] * m.stock[r, c, d, (s - 1) % len(share)])
            made.append(-(1 + loss[r]) / share[s] * m.stock[r, c, d, s])
        return pyo.quicksum(made) == demand[r][c][d][s]


def _add_cost(m: pyo.ConcreteModel, t: Tables) -> None:
    yearly, weight = t.yearly_value.tolist(), np.outer(t.yearly_value, t.share).tolist()
    capital, charge, operating = t.capacity_value.tolist(), t.plant_value.tolist(), t.operating_cost.tolist()
    growing, buying = _by_resource(t.crops, t.crop_cost), _by_resource(t.supplied, t.supply_cost)
    hauling, storing = _by_resource(t.solids, t.haul_cost), _by_resource(t.solids, t.storage_cost)
    m.cost = pyo.Objective(
        expr=pyo.quicksum(growing[r] * yearly[d] * x for (r, _, d), x in m.area.items())
        + pyo.quicksum(capital[k][d] * x for (k, _, d), x in m.capacity.items())
        + pyo.quicksum(charge[k][d] * x for (k, _, d), x in m.plants.items())
        + pyo.quicksum(operating[j] * weight[d][s] * x for (j, _, d, s), x in m.operation.items())
        + pyo.quicksum(buying[r] * weight[d][s] * x for (r, _, d, s), x in m.supply.items())
        + pyo.quicksum(hauling[r][link] * weight[d][s] * x for (r, link, d, s), x in m.flow.items())
        + pyo.quicksum(storing[r] * weight[d][s] * x for (r, _, d, s), x in m.stock.items())
    )


def hand_over(model: pyo.ConcreteModel) -> highspy.Highs:
    """By an LP file, which is faster than the `set_instance` of Pyomo's own HiGHS interface."""
    solver = highspy.Highs()
    solver.silent()
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "model.lp")
        model.write(path)
        solver.readModel(path)
    return solver
