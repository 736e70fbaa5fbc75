"""The decomposition by outcomes against the direct solve, and its inequalities against a derived optimum."""

import random
from functools import cache

import pytest
import xarray as xr

import gridbio
from gridbio.solver import highs, outcomes
from gridbio.solver.handover import Handover
from gridbio.solver.outcomes.origins import with_origins
from gridbio.solver.watch import Watch
from gridbio.studies.two_stage import TwoStage
from tests.support import close, tiny_case

CELLS = "abcd"
PROBABILITIES = (0.2, 0.3, 0.5)
# The least factor on supply, and on the price, in each outcome.
LOWS = (1.2, 0.6, 0.9), (0.3, 0.9, 1.2)
ATTITUDES = [{}, {"cvar": (0.7, 0.3)}, {"downside": (0.0, 20.0)}]


def two_forests():
    """One plant can use the wood of both cells. Half a plant in each would haul nothing."""
    return tiny_case("""
        resource=wood supply_max=50
        resource=fuel national=1 sale_max=inf credit_cost=10
        mode=make technology=plant conversion=wood:-1,fuel:1
        technology=plant capacity_max=100 plant_cost=600
        transport=road haul_cost=0.2
        from_cell=a to_cell=b transport=road distance=10
        from_cell=b to_cell=a transport=road distance=10
    """)


def test_a_fraction_of_a_plant_pays_for_the_haul_of_a_whole_one():
    handover = Handover(gridbio.build(two_forests()))
    loose, tight = (
        highs.solve(each.relaxed(), Watch(0)) for each in (handover.program, with_origins(handover.program))
    )
    assert handover.objective(loose.bound) == close(600 - 1000)
    assert handover.objective(tight.bound) == close(600 - 1000 + 50 * 2)


@cache
def random_outcomes(seed):
    """Plants of two sizes with a least throughput, on a ring of cells, under uncertain supply and prices."""
    draw = random.Random(seed).uniform
    rows = [
        "resource=fuel national=1 sale_max=inf credit_cost=10",
        "resource=straw residue_of=wood supply_ratio=0.5 supply_max=inf supply_cost=1",
        f"transport=road haul_cost={draw(0.03, 0.1)}",
    ]
    for size, cost in (50, draw(150, 200)), (120, draw(280, 350)):
        rows += [f"technology=t{size} capacity_max={size} throughput_min={0.7 * size} plant_cost={cost} plants_max=2"]
        rows += [f"mode={fuel}{size} technology=t{size} conversion={fuel}:-1,fuel:1" for fuel in ("wood", "straw")]
    for at, cell in enumerate(CELLS):
        rows += [f"resource=wood cell={cell} supply_max={draw(20, 70)} supply_cost={draw(1, 4)}"]
        for start, end in (cell, CELLS[at - 1]), (CELLS[at - 1], cell):
            rows += [f"from_cell={start} to_cell={end} transport=road distance={draw(5, 20)}"]
    case = tiny_case(*rows)
    supply, price = (xr.DataArray([draw(low, low + 0.4) for low in lows], {"outcome": range(3)}) for lows in LOWS)
    return case.assign(supply_max=case.supply_max * supply, credit_impact=case.credit_impact * price)


@cache
def two_stage(seed, **attitude):
    run = TwoStage(outcomes=((),) * 3, probabilities=PROBABILITIES, **attitude)
    return run.solved(random_outcomes(seed), lambda model, start: model)


@pytest.fixture(autouse=True)
def always_split(monkeypatch):
    monkeypatch.setattr(outcomes, "FROM_COLUMNS", 0)


@pytest.mark.parametrize("seed", range(3))
def test_outcomes_reach_the_direct_optimum(seed):
    model, seen = two_stage(seed, **ATTITUDES[seed % 3]), []
    direct = gridbio.solve(model, 1e-7, method="direct")
    found = gridbio.solve(model, 1e-7, progress=seen.append)

    assert found.method == "outcomes" and "solving directly" not in {now.phase for now in seen}
    assert found.status == "optimal" and direct.objective < 0
    assert found.objective == close(direct.objective)
    assert max(now.bound for now in seen if now.bound is not None) <= direct.objective + 1e-6 * abs(direct.objective)


def test_a_limit_on_risk_that_no_design_meets_is_infeasible():
    # All the wood and straw, at the best price and no cost, earn less than 11,000.
    with pytest.raises(gridbio.NoPlanError) as refusal:
        gridbio.solve(two_stage(0, downside=(-21_000.0, 10_000.0)))
    assert refusal.value.status == "infeasible"


def test_a_search_that_stalls_hands_over_to_the_direct_solve(monkeypatch):
    monkeypatch.setattr(outcomes.search, "MOST_ROUNDS", 1)
    found, direct = (gridbio.solve(two_stage(0), 1e-7, method=method) for method in ("auto", "direct"))
    assert found.status == "optimal" and found.objective == close(direct.objective)
