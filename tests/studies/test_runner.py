"""Saving, resuming and clusters, through the command as a user runs it."""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
import xarray as xr
from typer.testing import CliRunner

import gridbio
from gridbio import studies
from gridbio.cli import app
from gridbio.studies.cluster import Cluster, _on_one_thread
from tests.studies.cases import fuels
from tests.support import close

PRICES = [0, 30, 50, 100]
# Coal, gas twice, then 60 of wood with 40 of gas.
COSTS = [1000, 3500, 4500, 60 * 50 + 40 * 70]
PATIENCE = 300


def sweep_arguments(case, output, *more, prices=PRICES):
    return ["sweep", str(case), "--vary", f"co2_price={','.join(map(str, prices))}", "-o", str(output), *more]


def saved_runs(output):
    return {file: file.stat().st_mtime_ns for file in Path(f"{output}.runs").glob("[0-9a-f]*.nc")}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@pytest.fixture
def start():
    """Starts Python modules, and ends them after the test."""
    processes = []

    def started(*arguments, **options):
        processes.append(subprocess.Popen([sys.executable, "-m", *arguments], **options))
        return processes[-1]

    yield started
    for process in processes:
        process.kill()
        process.wait()


def test_a_killed_client_resumes_and_a_changed_case_is_refused(tmp_path, start):
    case, output = fuels(tmp_path), tmp_path / "study.nc"
    arguments = sweep_arguments(case, output, "--workers", "1", "--json")
    client = start("gridbio", *arguments)
    wait_for(lambda: saved_runs(output))
    client.kill()
    client.wait()
    before = saved_runs(output)
    assert len(before) < len(PRICES) and not output.exists()

    assert json.loads(CliRunner().invoke(app, arguments).stdout)["objective"] == close(COSTS)
    assert before.items() < saved_runs(output).items()

    fuels(tmp_path, "resource=heat supply_max=inf supply_cost=1")
    refused = CliRunner().invoke(app, arguments)
    assert refused.exit_code == 2 and "--fresh" in refused.stderr
    assert len(saved_runs(output)) == len(PRICES)
    fresh = CliRunner().invoke(app, sweep_arguments(case, output, "--fresh", "--json", prices=[0]))
    assert json.loads(fresh.stdout)["objective"] == close([100])


def test_a_worker_that_is_killed_mid_run_changes_nothing(tmp_path, start):
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=0, **local) as cluster, Client(cluster, set_as_default=False) as watcher:
        address, elsewhere = cluster.scheduler_address, tmp_path / "elsewhere"
        elsewhere.mkdir()
        flags = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard", "--no-nanny"]
        workers = [start("dask", "worker", address, "--nthreads", "1", *flags, cwd=elsewhere) for _ in range(2)]
        watcher.wait_for_workers(2, PATIENCE)

        def kill_once_running():
            busy = wait_for(lambda: sum(map(bool, watcher.processing().values())) == 2)
            workers[0].kill()
            return busy

        with ThreadPoolExecutor(1) as killer:
            killing = killer.submit(kill_once_running)
            study = studies.sweep(fuels(tmp_path), {"co2_price": PRICES}, scheduler=address)
        assert killing.result() and len(watcher.nthreads()) == 1
    assert study.objective.values == close(COSTS)


def test_a_local_cluster_listens_on_loopback_alone():
    with ExitStack() as stack:
        assert Cluster(stack, None, 1).slots() == 1
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [each for process in family for each in process.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_a_worker_with_several_threads_does_one_run_at_a_time_and_prints_nothing(capfd):
    events = []

    def run():
        events.append("begins")
        time.sleep(0.02)
        events.append("ends")

    with ThreadPoolExecutor(3) as threads:
        list(threads.map(_on_one_thread, [run] * 3))
    assert events == ["begins", "ends"] * 3
    assert not capfd.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["sweep", "--vary", "co2_prize=1,2"], "co2_price"),
        (["sweep", "--vary", "co2_price"], "KEY=a,b,c"),
        (["sweep", "--vary", "co2_price=1,1.0"], "once"),
        (["sweep", "--vary", "scenario=none"], "not a scenario"),
        (["tipping", "--vary", "co2_price=0,9", "--when", "emissions"], "emissions<0"),
        (["pareto", "--objectives", "cost,jobs"], "not an objective"),
        (["montecarlo"], "[uncertainty"),
        (["entry", "wood_boyler"], "wood_boiler"),
        (["hedge", "--risk", "0.5"], "--target"),
    ],
)
def test_bad_input_is_refused_before_any_run(tmp_path, arguments, remedy):
    output = tmp_path / "study.nc"
    ended = CliRunner().invoke(app, [arguments[0], str(fuels(tmp_path)), *arguments[1:], "-o", str(output)])
    assert ended.exit_code == 2 and remedy in ended.stderr
    assert not list(tmp_path.glob("study*"))


def test_a_study_does_not_replace_a_case(tmp_path):
    gridbio.write_case(fuels(tmp_path), tmp_path / "case.nc")
    with pytest.raises(gridbio.CaseError, match="not a study"):
        studies.sweep(tmp_path / "case.nc", {"co2_price": [0]}, output=tmp_path / "case.nc")


@pytest.mark.parametrize("read", [studies.read_study, xr.load_dataset])
def test_a_study_of_format_1_still_opens(read):
    study = read(Path(__file__).parent / "format-1" / "sweep.nc")
    assert study.attrs["format"] == 1 and study.co2_price.values.tolist() == PRICES
    assert study.objective.values == close(COSTS)
    assert set(study.status.values) == {"optimal"}
