"""How a run by pathways ends when there is no plan, no end to the gain, or no time."""

import os
import signal

import pytest

import gridbio
from benchmarks.generated import Shape, generate
from tests.support import tiny_case

BOILER = """
    resource=wood supply_max=40 supply_cost=10
    mode=burn technology=boiler conversion=wood:-0.5,heat:1
"""


def no_plan(case, **options):
    with pytest.raises(gridbio.NoPlanError) as caught:
        gridbio.solve(gridbio.build(case), method="pathways", **options)
    return caught.value.status


def test_demand_beyond_the_supply_is_infeasible():
    # 40 of wood make 80 of heat.
    assert no_plan(tiny_case(BOILER, "resource=heat demand=81")) == "infeasible"


def test_a_sale_that_pays_without_limit_is_unbounded():
    case = tiny_case(BOILER.replace("40", "inf"), "resource=heat demand=5 sale_max=inf credit_cost=6")
    assert no_plan(case) == "unbounded"


def test_a_loop_that_pays_with_no_source_is_unbounded():
    # A round trip earns 3 and costs 1.
    loop = """
        mode=wet technology=tank conversion=dry:-1,damp:1 operating_cost=-3
        mode=dry technology=kiln conversion=damp:-1,dry:1 operating_cost=1
    """
    assert no_plan(tiny_case(BOILER, loop, "resource=heat demand=80")) == "unbounded"


def test_no_time_is_no_solution():
    assert no_plan(tiny_case(BOILER, "resource=heat demand=80"), time_limit=0) == "no_solution"


def test_a_very_dear_only_supply_is_still_found():
    case = tiny_case(BOILER, "resource=heat demand=100 supply_max=inf supply_cost=1e7")
    result = gridbio.solve(gridbio.build(case), method="pathways", gap=1e-9)
    assert result.objective == pytest.approx(40 * 10 + 20 * 1e7)


def interrupted(when, **options):
    """The progress at which Ctrl-C was pressed, and the result."""
    sent = []

    def press(now):
        if when(now) and not sent:
            sent.append(now)
            os.kill(os.getpid(), signal.SIGINT)

    model = gridbio.build(generate(Shape(cells=2, technologies=12, modes=24, decades=1, seasons=2)))
    result = gridbio.solve(model, method="pathways", gap=0, progress=press, **options)
    assert gridbio.verify(result) == []
    return sent[0], result


def test_ctrl_c_keeps_the_plan_so_far():
    then, result = interrupted(lambda now: now.objective is not None)
    assert result.status == "feasible"
    assert result.objective <= then.objective * (1 + 1e-9)


@pytest.mark.parametrize("relax", [True, False])
def test_ctrl_c_before_the_first_plan_finishes_the_sketch(relax):
    then, result = interrupted(lambda now: now.bound is not None, relax=relax)
    assert result.objective >= then.bound * (1 - 1e-7)
