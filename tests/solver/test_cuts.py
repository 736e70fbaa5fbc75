"""The valid inequalities raise the relaxation, and never above the optimum with whole plants."""

from dataclasses import replace

import numpy as np
import pytest

import gridbio
from benchmarks.generated import Shape, generate
from gridbio.solver import highs
from gridbio.solver.handover import Handover
from gridbio.solver.watch import Watch
from gridbio.solver.whole.cuts import tighten
from gridbio.solver.whole.demands import demands
from gridbio.solver.whole.sizes import split_sizes
from tests.random_cases import Draft, heating, random_case, roads, sales, storage, whole_plants
from tests.support import tiny_case


def optimum(program):
    found = highs.solve(program, Watch(0), mip_rel_gap=1e-8)
    assert found.status == "optimal"
    return program.objective(found.x), found.x


def programs(case):
    handover = Handover(gridbio.build(case))
    split, sizes = split_sizes(handover.program)
    return handover, split, sizes, tighten(split, sizes)


def test_a_small_demand_pays_for_a_whole_plant():
    handover, split, _, tight = programs(
        tiny_case("""
            resource=wood supply_max=inf supply_cost=10
            mode=burn technology=boiler conversion=wood:-0.5,heat:1
            technology=boiler capacity_min=50 capacity_max=200 capital_cost=2 plant_cost=100
            resource=heat demand=20
        """)
    )
    fuel = 20 * 5
    # A tenth of the largest plant, against one whole plant of the least size.
    assert handover.objective(optimum(split.relaxed())[0]) == pytest.approx(fuel + (200 * 2 + 100) / 10)
    assert handover.objective(optimum(tight.program.relaxed())[0]) == pytest.approx(fuel + 50 * 2 + 100)


NETWORK = """
    resource=wood supply_max=inf supply_cost=10
    mode=burn technology=boiler conversion=wood:-0.5,steam:1
    technology=boiler capacity_min=50 capacity_max=200 capital_cost=2 plant_cost=100
    mode=pipe technology=network conversion=steam:-1.25,heat:1{}
    resource=heat demand=20 disposal_cost=0
"""


def test_a_small_demand_pays_for_a_whole_plant_behind_a_network():
    handover, split, _, tight = programs(tiny_case(NETWORK.format("")))
    fuel = 25 * 5
    assert handover.objective(optimum(split.relaxed())[0]) == pytest.approx(fuel + (200 * 2 + 100) / 8)
    assert handover.objective(optimum(tight.program.relaxed())[0]) == pytest.approx(fuel + 50 * 2 + 100)


def test_a_network_may_still_run_past_the_demand_for_its_other_product():
    handover, _, _, tight = programs(
        tiny_case(NETWORK.format(",power:1"), "resource=power national=1 national_demand=160")
    )
    # The power takes all the steam of one plant of the greatest size, and most of the heat is dumped.
    assert handover.objective(optimum(tight.program.relaxed())[0]) == pytest.approx(200 * 5 + 200 * 2 + 100)


def with_networks(seed):
    """Plants whose steam reaches the demand through a network, or through a turbine that may run for its power."""
    draft = Draft(seed)
    heating(draft)
    draft.add(
        technology="works", capacity_min=(100, 400), capacity_max=900, plant_cost=(500, 4000), capital_cost=(1, 9)
    )
    draft.add(mode="raise", technology="works", conversion="gas:-0.9,steam:1")
    draft.add(mode="pipe", technology="network", conversion=f"steam:-{draft.draw(1, 1.1)},heat:1")
    draft.add(mode="expand", technology="turbine", conversion="steam:-1,heat:0.6,power:0.3", operating_cost=(0, 3))
    draft.add(resource="heat", disposal_cost=(0, 2))
    draft.add(resource="power", national=1, national_demand=(200, 900), supply_max="inf", supply_cost=(60, 250))
    return tiny_case(*draft.rows, **draft.settings)


CASES = [
    *(lambda seed=seed: with_networks(seed) for seed in range(4)),
    *(lambda seed=seed: random_case(seed, [whole_plants, roads, sales, storage]) for seed in range(4)),
    *(
        lambda seed=seed, kind=kind: generate(
            Shape(kind, seed, cells=2, technologies=12, modes=24, decades=1, seasons=2)
        )
        for seed in range(3)
        for kind in ("local", "national")
    ),
]


@pytest.mark.parametrize("make", CASES)
def test_no_inequality_cuts_off_the_optimum_with_whole_plants(make):
    handover, split, sizes, tight = programs(make())
    best, x = optimum(handover.program)
    tightened = split if tight is None else tight.program
    assert optimum(tightened.relaxed())[0] <= best + 1e-7 * abs(best)

    # The optimal plan itself still fits: with the old columns held, the new ones can be filled in. A relay's twin may
    # take over some of its work.
    held = sizes.split_plan(x)
    lower, upper = tightened.lower.copy(), tightened.upper.copy()
    lower[: len(held)], upper[: len(held)] = np.maximum(held - 1e-6, 0), held + 1e-6
    entries = split.matrix.tocoo()
    lower[entries.col[demands(split, entries).relay_input]] = 0
    assert optimum(replace(tightened.relaxed(), lower=lower, upper=upper))[0] == pytest.approx(best, rel=1e-4)
