"""Inputs that would be ignored are refused, and the audit sees a plan that breaks a rule."""

import pytest
import xarray as xr

import gridbio
from gridbio.results.files import with_case
from tests import random_economics
from tests.random_cases import random_case
from tests.support import solved, tiny_case

PLAIN = "mode=make technology=works conversion=fuel:1\nresource=fuel demand=1\ntransport=van"
CURVED = "technology=works capacity_max=9 curve_cost=1\ntechnology=works point=1 curve_size=5"
BUSY = """
    resource=grain supply_max=100 supply_cost=1 collected_by=van
    resource=straw supply_max=inf residue_of=grain supply_ratio=1 demand=5
    mode=make technology=works conversion=grain:-1,fuel:1
    technology=works family=plants capacity_max=15 capacity_min=15 plant_cost=1 throughput_min=1
    resource=fuel zone=town zone_demand=10 zone_sale_max=10
    resource=fuel credit_cost=50 subsidy_max=2
    zone=town cell=here zone_distance=1
    transport=van payload=4 speed=1 loading_time=1 vehicle_cost=1 vehicle_hours=10
    tax_rate=0.1 subsidy_share=5
"""


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("technology=works throughput_min=1", "without capacity_max"),
        ("technology=works capacity_max=1 throughput_min=2", "above the capacity_max"),
        ("technology=works availability=0.5 utilisation_min=0.6", "above the availability"),
        ("technology=works operating_progress=0.8", "without experience"),
        ("decade=2030 experience=1", "some decades only"),
        (CURVED, "only this point"),
        (f"{CURVED}\ntechnology=works point=2 curve_size=4", "not above the size"),
        ("transport=van speed=50", "without payload"),
        ("resource=fuel zone_demand=1", "no zone"),
        ("resource=fuel zone=town zone_demand=1", "No cell serves"),
        ("resource=fuel national=1 delivered_by=van", "in no cell"),
    ],
)
def test_bad_input_is_explained(rows, said):
    with pytest.raises(gridbio.CaseError, match=said):
        tiny_case(PLAIN, rows, decades=[2030, 2031])


def test_capital_is_paid_in_one_way():
    with pytest.raises(gridbio.CaseError, match="yearly charge and in annuities"):
        tiny_case(PLAIN, capital_charge=0.1, finance_rate=0.1)


def test_a_case_without_these_inputs_has_none_of_their_rows():
    model = gridbio.build(tiny_case(PLAIN))
    assert set(model.linopy.variables) == {"new_capacity", "operation", "disposal"}
    assert set(model.linopy.constraints) == {"capacity_limit", "balance"}


@pytest.fixture(scope="module")
def busy():
    """Two plants of 15 make 20 from as much grain, which half a van collects."""
    return solved(tiny_case(BUSY))


@pytest.mark.parametrize(
    ("name", "value", "rule"),
    [
        ("supply_share", 0.19, "supply_max"),
        ("supply_total_share", 0.19, "supply_total_share"),
        ("supply_ratio", 0.24, "supply_ratio"),
        ("family_plants_max", 1, "family_plants_max"),
        ("family_plants_total_max", 1, "family_plants_total_max"),
        ("throughput_min", 10.1, "throughput_min"),
        ("utilisation_min", 0.7, "utilisation_min"),
        ("zone_demand", 20.1, "zone_demand"),
        ("zone_sale_max", 9.9, "zone_sale_max"),
        ("depot_max", 19.9, "depot_max"),
        ("vehicle_hours", 9.9, "vehicle_hours"),
        ("whole_fleet", 1, "whole numbers"),
        ("departures", 1, "collected_loads"),
        ("subsidy_max", 1.9, "subsidy_max"),
        ("subsidy_share", 1, "subsidy_share"),
        ("tax_rate", 0.11, "tax"),
    ],
)
def test_a_rule_just_beyond_the_plan_fails_the_audit(busy, name, value, rule):
    stricter = with_case(busy, busy.gridbio.case.assign({name: float(value)}))
    assert any(failure.startswith(rule) for failure in gridbio.verify(stricter))


@pytest.mark.parametrize("seed", range(3))
def test_pathways_and_direct_agree_with_all_these_families(seed):
    model = gridbio.build(random_case(seed, random_economics.FAMILIES))
    direct, found = (gridbio.solve(model, relax=True, method=method, gap=1e-7) for method in ("direct", "pathways"))
    assert found.objective == pytest.approx(direct.objective, rel=1e-6)
    assert gridbio.verify(direct) == gridbio.verify(found) == []


def test_pathways_and_direct_bracket_the_greatest_output_with_whole_vehicles_under_a_cost_cap():
    case = random_case(6, [random_economics.vehicles])
    least = gridbio.solve(gridbio.build(case.assign_attrs(objective="cost")), method="direct").objective
    cap = xr.where(case.impact == "cost", 1.02 * least, float("inf"))
    model = gridbio.build(case.assign(impact_total_max=cap).assign_attrs(objective="energy"))
    assert model.get("whole_vehicles") is not None
    assert model.get("flow_loads") is not None
    direct, found = gridbio.solve(model, method="direct", gap=1e-6), gridbio.solve(model, method="pathways", gap=0.2)
    assert found.objective <= direct.bound * (1 + 1e-6)
    assert direct.objective <= found.bound * (1 + 1e-6)
    assert gridbio.verify(direct) == gridbio.verify(found) == []
