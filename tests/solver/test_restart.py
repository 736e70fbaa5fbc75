"""Going on from the proof that an earlier result carries."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import gridbio
from benchmarks.generated import Shape, generate
from gridbio.results.files import restart_of, with_restart
from gridbio.solver.handover import Handover
from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.restart import NOTHING, Keyed, Restart, restored
from gridbio.solver.watch import Watch
from gridbio.solver.whole.cuts import tighten
from gridbio.solver.whole.sizes import split_sizes

CASE = generate(Shape(cells=3, technologies=8, modes=16, decades=2, seasons=2))
GAP = 0.15
STORED = Path(__file__).parents[1] / "results" / "format-1"


def solve(case, **options):
    return gridbio.solve(gridbio.build(case), **{"method": "pathways", "gap": GAP, **options})


def solve_with_phases(case, **options):
    phases = set()
    return solve(case, progress=lambda now: phases.add(now.phase), **options), phases


def tightened(case):
    return tighten(*split_sizes(Handover(gridbio.build(case)).program)).program


@pytest.fixture(scope="module")
def earlier():
    return solve(CASE)


def test_keys_tell_all_rows_and_columns_apart_whatever_the_order_of_the_labels():
    program, turned = tightened(CASE), tightened(CASE.isel(cell=[2, 0, 1], mode=slice(None, None, -1)))
    for layout in program.rows, program.columns:
        assert len(set(layout.key)) == len(layout)
    rhs, found = Keyed(turned.rows.key, turned.rhs * turned.rows.unit).on(program.rows)
    assert found.all()
    np.testing.assert_allclose(rhs, program.rhs * program.rows.unit)


def test_money_is_stored_in_the_units_of_the_case():
    keys = np.array([2**64 - 1, 0, 2**63], dtype=np.uint64)
    three = Keyed(keys, np.array([1.0, 2.0, 3.0]))
    back = restored(Restart(True, three, three, NOTHING).stored(money=8.0), money=2.0)
    assert list(back.prices.key) == list(keys)
    assert (list(back.amounts.value), list(back.prices.value)) == ([1, 2, 3], [4, 8, 12])


@pytest.mark.parametrize("opened", [gridbio.read_result, lambda path: gridbio.read_result(path, {}), xr.open_dataset])
def test_a_stored_proof_spares_the_same_case_its_search(earlier, tmp_path, opened):
    gridbio.write_result(earlier, tmp_path / "first.nc")
    with opened(tmp_path / "first.nc") as first:
        gridbio.write_result(first, tmp_path / "copy.nc")
    with opened(tmp_path / "copy.nc") as start:
        again, phases = solve_with_phases(CASE, start=start)
    assert (again.status, phases) == ("optimal", {"earlier plan", "done"})
    xr.testing.assert_equal(again.plants_built, earlier.plants_built)


@pytest.mark.parametrize(
    "changed",
    [
        pytest.param(CASE.assign(plant_impact=CASE.plant_impact / 2), id="cheaper"),
        pytest.param(CASE.assign(demand=CASE.demand * 3), id="more demand"),
        pytest.param(CASE.isel(mode=slice(3, None)), id="fewer modes"),
    ],
)
def test_an_earlier_proof_proves_nothing_false_of_a_changed_case(earlier, changed):
    direct, found = solve(changed, method="direct", gap=0.02), solve(changed, start=earlier)
    assert direct.attrs["bound"] <= found.objective
    assert found.attrs["bound"] <= direct.objective
    assert (found.status, gridbio.verify(found)) == ("optimal", [])


@pytest.mark.parametrize("relaxed_start", [True, False])
def test_a_relaxed_run_reaches_the_direct_optimum_from_either_kind_of_proof(earlier, relaxed_start):
    changed = CASE.assign(plant_impact=CASE.plant_impact / 2)
    found = solve(changed, relax=True, gap=1e-7, start=solve(CASE, relax=True) if relaxed_start else earlier)
    assert found.objective == pytest.approx(solve(changed, relax=True, method="direct").objective, rel=1e-6)


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda stored: stored.assign_attrs(version=99), id="later version"),
        pytest.param(lambda stored: stored.drop_vars("prices_value"), id="incomplete"),
        pytest.param(lambda stored: stored.assign(prices_value=stored.prices_value * np.nan), id="not numbers"),
        pytest.param(lambda stored: stored.assign(prices_value=stored.prices_value * -50), id="wrong prices"),
    ],
)
def test_a_spoilt_proof_costs_only_time(earlier, spoil):
    found = solve(CASE, start=with_restart(earlier, spoil(restart_of(earlier))))
    assert found.attrs["bound"] <= earlier.objective
    assert (found.status, gridbio.verify(found)) == ("optimal", [])


def test_two_threads_leave_the_same_proof_each_time(earlier):
    xr.testing.assert_identical(restart_of(solve(CASE)), restart_of(earlier))


def test_a_stored_result_without_a_proof_still_serves_as_a_start():
    stored = gridbio.read_result(STORED / "result.nc")
    found = solve(stored.gridbio.case, start=stored)
    assert restart_of(stored) is None
    assert (found.status, gridbio.verify(found)) == ("optimal", [])


def test_a_changed_case_with_no_plan_is_found_infeasible(earlier):
    unsupplied = CASE.assign(supply_max=CASE.supply_max.clip(max=1), land_area=0 * CASE.land_area)
    with pytest.raises(gridbio.NoPlanError) as refusal:
        solve(unsupplied, start=earlier)
    assert refusal.value.status == "infeasible"


def test_a_fork_of_a_sketch_has_its_own_plan_but_no_copy_of_the_matrix():
    tight, watch = tighten(*split_sizes(Handover(gridbio.build(CASE)).program)), Watch(GAP)
    sketch = Sketch(tight.program.relaxed(), watch)
    sketch.advise = tight.advise
    fork = sketch.fork(watch)
    fork.taken[:] = True
    assert not sketch.taken.all()
    assert fork.advise.__self__.program.matrix is fork.program.matrix is tight.program.matrix
