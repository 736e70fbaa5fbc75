"""The bound that counts the gathering of feed lies above the relaxation, and never above the whole-plant optimum."""

import numpy as np
import pytest

from benchmarks.generated import Shape, generate
from gridbio.solver.pathways.relaxation import rough_sketch
from gridbio.solver.restart import Keyed
from gridbio.solver.watch import Watch
from gridbio.solver.whole.prove import Prover
from tests import random_cases as drawn
from tests.solver.test_cuts import optimum, programs
from tests.support import tiny_case


def bounds(case):
    """The relaxation, the bound and the optimum with whole plants, all minimised, and how to give them in money."""
    handover, split, sizes, tight = programs(case)
    program = split if tight is None else tight.program
    prover = Prover(rough_sketch(program.relaxed(), Watch(0)), program, sizes)
    prover.prove(2e-4, lambda: False)
    return optimum(program.relaxed())[0], prover.bound, optimum(handover.program)[0], handover.objective


def test_a_plant_as_large_as_two_cells_pays_to_haul_from_one():
    relaxed, bound, best, money = bounds(
        tiny_case("""
            resource=wood cell=a supply_max=50 supply_cost=10
            resource=wood cell=b supply_max=50 supply_cost=10
            from_cell=a to_cell=b transport=road distance=40
            from_cell=b to_cell=a transport=road distance=40
            transport=road resource=wood haul_cost=0.1
            mode=burn technology=station conversion=wood:-1,power:1
            technology=station capacity_min=100 capacity_max=100 plant_cost=1000
            resource=power national=1 national_demand=300 supply_max=inf supply_cost=50
        """)
    )
    without_haulage = 100 * 10 + 1000 + 200 * 50
    assert money(relaxed) == pytest.approx(without_haulage)
    assert [money(best), money(bound)] == pytest.approx([without_haulage + 50 * 40 * 0.1] * 2, rel=1e-3)


def test_a_charge_for_gathering_spares_the_least_plant_that_serves_a_small_demand():
    handover, _, sizes, tight = programs(
        tiny_case("""
            resource=wood supply_max=100 supply_cost=10
            mode=burn technology=boiler conversion=wood:-0.5,heat:1
            technology=boiler capacity_min=50 capacity_max=200 capital_cost=2 plant_cost=100
            resource=heat demand=20
        """)
    )
    program = tight.program
    prover = Prover(rough_sketch(program.relaxed(), Watch(0)), program, sizes)
    prover.resume(Keyed(program.columns.key[sizes.count], np.abs(program.cost[sizes.capacity])))
    assert prover.charges.all()
    assert handover.objective(optimum(prover.sketch.program)[0]) == pytest.approx(20 * 5 + 50 * 2 + 100)


def stations(draft):
    """Plants far larger than a cell's supply, for a national market."""
    draft.add(resource="power", national=1, national_demand=(800, 3000), supply_max="inf", supply_cost=(70, 130))
    for name, size in (("station", draft.draw(60, 250)), ("works", draft.draw(200, 500))):
        plant = {"technology": name, "capacity_min": draft.pick(0.3, 1) * size, "capacity_max": size}
        draft.add(**plant, plant_cost=draft.draw(5, 40) * size, capital_cost=(0, 10), lifetime=draft.pick(10, 30))
        for fuel in draft.fuels[:3]:
            draft.add(mode=f"{name}_{fuel}", technology=name, conversion=f"{fuel}:-{draft.draw(0.3, 0.5)},power:1")
    draft.add(mode="cofire", technology="works", conversion="wood:-0.2,husks:-0.2,power:1")
    draft.fuel("husks", supply_max=(10, 40), supply_cost=(10, 60))


def with_stations(seed):
    draft = drawn.Draft(seed)
    drawn.heating(draft)
    for family in (drawn.crops, drawn.arable, drawn.waste, drawn.imports, drawn.storage):
        if draft.maybe(True):
            family(draft)
    stations(draft)
    drawn.roads(draft)
    return tiny_case(*draft.rows, **draft.settings)


SMALL = {"cells": 3, "technologies": 12, "modes": 24, "decades": 1, "seasons": 2}
CASES = [*((with_stations, seed) for seed in (0, 6, 29, 39)), (generate, Shape("national", 1, **SMALL))]


def test_the_bound_never_passes_the_optimum_with_whole_plants():
    raised = 0
    for make, seed in CASES:
        relaxed, bound, best, _ = bounds(make(seed))
        assert bound <= best + 1e-7 * abs(best), seed
        raised += bound > relaxed + 1e-4 * abs(best)
    assert raised >= 3
