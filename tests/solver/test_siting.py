"""The search for sites lifts the bound, and never past the optimum that HiGHS proves on the model as it was built."""

import itertools
from dataclasses import replace

import pytest

import gridbio
from gridbio.solver import highs
from gridbio.solver.direct import solve_directly
from gridbio.solver.handover import Handover
from gridbio.solver.siting import reach_of
from gridbio.solver.siting.branching import Tree
from gridbio.solver.siting.relaxation import Relaxation
from gridbio.solver.watch import Watch
from tests.random_cases import Draft
from tests.support import close, tiny_case

# Each of two farms has half of what one mill takes, and a tonne costs 2 to haul between them.
FARMS = """
    resource=corn cell=a supply_max=50 supply_cost=1
    resource=corn cell=b supply_max=50 supply_cost=1
    from_cell=a to_cell=b transport=road distance=2
    from_cell=b to_cell=a transport=road distance=2
    transport=road resource=corn haul_cost=1
    mode=grind technology=mill conversion=corn:-1,flour:1
    technology=mill capacity_max=100 plant_cost=300
    resource=flour national=1 national_demand=100
"""
CORN, ONE_MILL, HAUL = 100, 300, 50 * 2


def tree_of(program):
    reach, watch = reach_of(program), Watch(0)
    return Tree(Relaxation(reach.program, watch, reach.broken), 0, watch)


def test_half_a_plant_hauls_from_as_far_as_a_whole_one():
    handover = Handover(gridbio.build(tiny_case(FARMS)))
    # Half a mill on each farm hauls nothing, until each half may take only half of its own farm's corn.
    assert handover.objective(highs.solve(handover.program.relaxed(), Watch(0)).bound) == close(CORN + ONE_MILL)
    assert handover.objective(tree_of(handover.program).root(Watch(0)).bound) == close(CORN + ONE_MILL + HAUL)


def test_a_limit_on_haulage_is_not_bypassed():
    model = gridbio.build(tiny_case(FARMS))
    model.linopy.add_constraints(model["flow"].sum() <= 40, name="lorries")
    result = gridbio.solve(model, gap=0, method="direct")
    assert (result.objective, result.bound) == (close(CORN + 2 * ONE_MILL), close(CORN + 2 * ONE_MILL))


def test_a_run_that_is_stopped_in_the_search_has_a_plan(monkeypatch):
    def stop(now):
        if now.phase == "siting plants":
            monkeypatch.setattr(Watch, "left", 0.0)

    result = gridbio.solve(gridbio.build(tiny_case(FARMS)), method="direct", progress=stop)
    assert result.status == "feasible"
    assert result.bound <= CORN + ONE_MILL + HAUL <= result.objective + 1e-6
    assert gridbio.verify(result) == []


def test_a_plan_keeps_to_a_row_that_is_within_the_tolerance_of_highs():
    program = Handover(gridbio.build(tiny_case(FARMS))).program.relaxed()
    program = replace(program, rhs=5e-8 * program.rhs / abs(program.rhs).max())
    assert program.violation(solve_directly(program, Watch(0)).x) <= 1e-9


def mills(seed):
    """Mills that gather corn from small farms, and serve small towns or one market. Buying fuel always works."""
    draft = Draft(seed)
    decades, seasons = draft.decades[: draft.pick(1, 2)], draft.pick({"year": 1.0}, {"cold": 0.4, "warm": 0.6})
    settings = {"decades": decades, "years": list(draft.years.values())[: len(decades)], "seasons": seasons}
    towns, port = draft.pick(True, False), draft.pick(*draft.cells)
    draft.add(resource="fuel", national=int(not towns))
    for cell in draft.cells:
        draft.add(resource="corn", cell=cell, supply_max=(20, 90), supply_cost=(5, 15))
        if towns:
            draft.add(resource="fuel", cell=cell, demand=(3, 25), sale_max=draft.maybe((0, 9)))
    if not towns:
        draft.add(resource="fuel", national_demand=(30, 70))
    draft.add(resource="fuel", supply_max="inf", supply_cost=(110, 160), credit_cost=(60, 100), tariff=draft.maybe(150))
    draft.add(resource="corn", import_cost=draft.maybe((15, 25)), disposal_cost=draft.maybe((0, 3)))
    draft.add(cell=port, port_in_max=draft.pick("inf", 30))
    if len(seasons) > 1 and draft.maybe(True):
        draft.add(resource="corn", storage_cost=(0.2, 1))
        draft.add(resource="corn", cell=port, season="cold", supply_max=0)
    if draft.maybe(True):
        draft.add(resource="corn", cell=draft.pick(*draft.cells), demand=(1, 10))

    for size in draft.pick([60], [30, 70]):
        mill = {"technology": f"mill_{size}"}
        draft.add(**mill, capacity_max=size, plants_max=draft.pick(1, 2), throughput_min=draft.maybe(size / 3))
        draft.add(**mill, plant_cost=(1000, 3000), capital_cost=(0, 30), lifetime=draft.pick(8, 30))
        for mode in range(draft.pick(1, 2)):
            conversion = f"corn:-{draft.draw(2, 3.5)},fuel:1"
            draft.add(mode=f"grind_{size}_{mode}", **mill, conversion=conversion, operating_cost=(0, 20))
        for point, share in enumerate(draft.maybe((0.2, 0.5, 1)) or (), 1):
            draft.add(**mill, point=point, curve_size=share * size, curve_cost=round(2000 * share**0.6))
    if draft.maybe(True):
        draft.add(**mill, cell=port, existing_capacity=(3, 12), closing_year=decades[0] + 30)

    for resource in ("corn", "fuel") if towns else ("corn",):
        draft.add(transport="road", resource=resource, haul_cost=(0.05, 0.2), handling_cost=draft.maybe((0, 2)))
    for at, (start, end) in enumerate(itertools.permutations(draft.cells, 2)):
        if at == 0 or draft.random.random() < 0.7:
            draft.add(from_cell=start, to_cell=end, transport="road", distance=(20, 90))
    if draft.maybe(True):
        settings["objective"] = "npv"
        draft.add(tax_rate=(0.2, 0.4), depreciation_years=7)
    return tiny_case(*draft.rows, **settings)


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_search_ends_at_the_optimum_and_no_bound_on_the_way_is_past_it(seed):
    program = replace(Handover(gridbio.build(mills(seed))).program, offset=(-1.0) ** seed)
    proven = highs.solve(program, Watch(0), mip_rel_gap=1e-9, mip_abs_gap=0.0)
    assert proven.status == "optimal"
    best = program.objective(proven.x)

    tree = tree_of(program)
    bounds = [tree.root(Watch(0)).bound, *(tree.bound for _ in tree.search())]
    assert max(bounds) <= best + 1e-6 * abs(best)
    assert (tree.value, tree.bound) == (close(best), close(best))
