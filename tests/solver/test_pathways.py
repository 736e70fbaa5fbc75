"""Pathway generation against the direct solve, on seeded random cases."""

import pytest
import xarray as xr

import gridbio
from benchmarks.generated import Shape, generate
from gridbio.solver import staged
from tests.random_cases import FAMILIES, random_case

SLACK = 1e-6


def with_own_constraint(case):
    """The model with a row that no family knows: the first cell may run at most a tenth of all activity."""
    model = gridbio.build(case)
    if "operation" in model.linopy.variables:
        operation = model.linopy.variables["operation"]
        model.linopy.add_constraints(operation.isel(cell=0).sum() <= 0.1 * operation.sum(), name="own")
    return model


def not_better(result, than):
    """How far a result's bound stays on the right side of a plan's objective, relative to it."""
    sense = -1 if result.gridbio.case.attrs["objective"] in ("profit", "npv", "energy", "exergy") else 1
    return sense * (than.objective - result.attrs["bound"]) / max(abs(than.objective), 1)


@pytest.mark.parametrize("seed", range(18))
def test_relaxed_pathways_reach_the_direct_optimum(seed):
    case = random_case(seed, FAMILIES if seed % 6 == 5 else None)
    model = with_own_constraint(case) if seed % 2 else gridbio.build(case)
    direct = gridbio.solve(model, relax=True, method="direct")
    bounds = []
    found = gridbio.solve(model, relax=True, method="pathways", gap=1e-7, progress=lambda now: bounds.append(now.bound))

    assert found.status == "optimal"
    assert found.objective == pytest.approx(direct.objective, rel=SLACK, abs=SLACK)
    for bound in {bound for bound in bounds if bound is not None}:
        assert not_better(found.assign_attrs(bound=bound), direct) >= -SLACK
    assert gridbio.verify(found) == []


@pytest.mark.parametrize("seed", range(100, 104))
def test_whole_plants_by_pathways_are_bracketed_by_the_direct_solve(seed):
    model = with_own_constraint(random_case(seed))
    direct = gridbio.solve(model, method="direct", gap=1e-6)
    found = gridbio.solve(model, method="pathways", gap=0.2)

    assert not_better(found, direct) >= -SLACK
    assert not_better(direct, found) >= -SLACK
    assert gridbio.verify(found) == []


def test_two_threads_give_the_same_plan_each_time():
    model = gridbio.build(generate(Shape(cells=3, technologies=12, modes=24, decades=2, seasons=2)))
    first, second = (gridbio.solve(model, method="pathways", gap=0.1) for _ in range(2))
    assert first.plants_built.sum() > 0
    xr.testing.assert_equal(first, second)


def test_rebuilding_keeps_the_plan_between_the_first_one_and_the_optimum(monkeypatch):
    monkeypatch.setattr(staged, "IMPROVE_FROM_COLUMNS", 0)
    monkeypatch.setattr(staged, "BRANCH_UP_TO_COLUMNS", 0)
    model = gridbio.build(generate(Shape("national", 1, cells=3, technologies=12, modes=24, decades=1, seasons=2)))
    seen = []
    found = gridbio.solve(model, method="pathways", gap=0, progress=seen.append)
    best = gridbio.solve(model, method="direct", gap=1e-7).objective
    first = next(now.objective for now in seen if now.phase == "improving")

    assert found.attrs["bound"] <= best + SLACK * abs(best)
    assert best - SLACK * abs(best) <= found.objective <= first + SLACK * abs(first)
    assert gridbio.verify(found) == []
