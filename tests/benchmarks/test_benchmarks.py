"""The parts of the benchmarks that decide what counts. Nothing here is timed."""

import sys

import numpy as np
import pytest

import gridbio
from benchmarks import page, processes, store
from benchmarks.peers import with_numpy
from benchmarks.peers.tables import tables_of
from benchmarks.sections import peers, relaxed
from gridbio.solver.handover import loaded

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The benchmarks read /proc.")


def test_the_floor_builds_the_same_program_as_gridbio():
    case = peers.check_case()
    floor, own = with_numpy.hand_over(with_numpy.build(tables_of(case))), loaded(gridbio.build(case))
    entries = [np.sort(np.abs(solver.getLp().a_matrix_.value_)) for solver in (floor, own)]
    np.testing.assert_allclose(*entries)
    for solver in floor, own:
        solver.setOptionValue("solve_relaxation", True)
        solver.run()
    assert own.getObjectiveValue() == pytest.approx(floor.getObjectiveValue(), rel=1e-8)
    assert floor.getObjectiveValue() > 0


def test_a_process_is_stopped_at_its_memory_limit():
    finished = processes.run(sys.executable, "-c", "import time; x = b'x' * 10**8; time.sleep(60)", gigabytes=0.05)
    assert finished.fault == "over 0.05 GB"


def test_a_size_is_skipped_when_a_straight_line_passes_a_limit():
    earlier = [
        {"cells": cells, "fault": None, "seconds": {"build": 2 * cells}, "bytes": {"handover": 1e9 + 1e8 * cells}}
        for cells in (10, 20)
    ]
    assert peers.beyond(earlier, 60, gigabytes=8, seconds=300) is None
    assert peers.beyond(earlier, 80, gigabytes=8, seconds=300) == "not run: would need about 9.00 GB"
    assert peers.beyond(earlier, 60, gigabytes=8, seconds=100) == "not run: would need about 120 s"


@pytest.mark.parametrize(
    ("objective", "violation", "fault"),
    [(-1000.5, 0, None), (-1003, 0, "off the optimum"), (-998, 0, "off the optimum"), (-1000, 1, "no feasible plan")],
)
def test_an_answer_of_highs_must_be_feasible_and_near_the_proven_range(objective, violation, fault):
    direct = {"status": "Optimal", "seconds": 1, "objective": objective, "violation": violation}
    assert relaxed.fault_of(direct, 10, {"bound": -1001, "objective": -1000}) == fault


def test_the_page_shows_the_last_measurement_of_a_row(tmp_path):
    record = store.Recorder(tmp_path / "results.jsonl", "build")
    for build in 9.0, 3.0:
        seconds = {"build": build, "handover": 1.0}
        record("A case", variables=1e6, nonzeros=2e7, seconds=seconds, peak=1.5e9, floor=1e-7)
    page.write(tmp_path / "results.jsonl", tmp_path / "page.md")
    text = (tmp_path / "page.md").read_text()
    assert "| A case | 1.00 M | 20.0 M | 3.00 s | 1.50 | 1.00 s | 1.50 GB |" in text
    assert text.count("| A case |") == 1
