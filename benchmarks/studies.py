"""How studies scale. Each figure is a ratio of two timings from one run, or a peak of memory. Run nothing beside it.

python -m benchmarks.studies workers sweep memory
"""

from __future__ import annotations

import argparse
import os
import resource
import shutil
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import xarray as xr

import gridbio
from benchmarks.generated import Shape, generate
from gridbio import studies

LEAST_SPEED_UP, LEAST_RUN_SECONDS = 1.7, 10
MOST_COLD_RUNS = 4
MOST_BYTES = 2e9


def workers(case: xr.Dataset, given: argparse.Namespace) -> bool:
    """The same sweep on one single-threaded worker and on two, with the start of each cluster.

    The runs are direct solves of a relaxation, which take no start: so both clusters do the same work.
    """
    from distributed import LocalCluster

    seconds, shortest = {}, np.inf
    for count in (1, 2):
        began = time.perf_counter()
        with LocalCluster(n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as pool:
            study = _sweep(case, given, method="direct", scheduler=pool.scheduler_address)
            seconds[count], shortest = time.perf_counter() - began, min(shortest, float(study.seconds.min()))
    speed_up = seconds[1] / seconds[2]
    print(f"workers: {seconds[1]:.1f} s on one, {seconds[2]:.1f} s on two: {speed_up:.2f} times as fast")
    print(f"  wanted {LEAST_SPEED_UP} on runs of {LEAST_RUN_SECONDS} s or more; the shortest took {shortest:.1f} s")
    return speed_up >= LEAST_SPEED_UP and shortest >= LEAST_RUN_SECONDS


def sweep(case: xr.Dataset, given: argparse.Namespace) -> bool:
    """A relaxed sweep on one worker, against a cold run of the same case."""
    # Compiles the solver's kernels, which is no part of a run.
    gridbio.solve(gridbio.build(gridbio.read_case("uk-small", "annual")), relax=True, method="pathways")
    began = _clocks()
    gridbio.solve(gridbio.build(case), relax=True)
    cold = _clocks() - began
    _sweep(case, given, workers=1)
    ratio = (_clocks() - began - cold) / cold
    print(f"sweep: {given.points} points cost {ratio[0]:.2f} cold runs of {cold[0]:.1f} s")
    print(f"  by CPU time {ratio[1]:.2f} of {cold[1]:.1f} s; wanted {MOST_COLD_RUNS} or fewer")
    return ratio.max() <= MOST_COLD_RUNS


def _clocks() -> np.ndarray:
    return np.array([time.perf_counter(), time.process_time()])


def memory(case: xr.Dataset, given: argparse.Namespace) -> bool:
    """The peak memory of a fresh process that summarises stored results. They are copies of one."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / f"{number}.nc" for number in range(given.results)]
        if given.result:
            shutil.copy(given.result, files[0])
        else:  # A result's size does not depend on how good its plan is, so the first plan will do.
            gridbio.write_result(gridbio.solve(gridbio.build(case), gap=np.inf, relax=True), files[0])
        for file in files[1:]:
            shutil.copy(files[0], file)
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            peak = fresh.submit(_summarising_peak, files).result()
    print(f"memory: {peak / 1e9:.2f} GB to summarise {len(files)} results; wanted under {MOST_BYTES / 1e9:g}")
    return peak < MOST_BYTES


def _summarising_peak(files: list[Path]) -> int:
    sums = []
    for file in files:
        with gridbio.read_result(file, chunks={}) as result:
            asked = result.gridbio.costs(), result.gridbio.emissions(), result.gridbio.feedstock_mix()
            sums.append(xr.merge([*asked, result.gridbio.energy_mix()], join="outer").compute())
    xr.concat(sums, "run").mean("run")
    status = Path(f"/proc/{os.getpid()}/status")
    if status.exists():  # On Linux `ru_maxrss` carries over the peak of the parent.
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _sweep(case: xr.Dataset, given: argparse.Namespace, **options: object) -> xr.Dataset:
    study = studies.sweep(case, {given.key: np.linspace(1, 1.2, given.points)}, relax=True, **options)
    if (study.status != "optimal").any():
        sys.exit(f"Not every run was optimal: {study.status.values}")
    return study


# A direct solve of this case is long enough, is on one thread, and takes about as long at every point.
GENERATED = Shape(cells=10, seasons=1)
# Each with its defaults.
BENCHMARKS = {
    "workers": (workers, {"case": GENERATED, "key": "crop_cost*", "points": 8}),
    "sweep": (sweep, {"case": "uk", "scenario": "annual", "key": "crop_cost*", "points": 10}),
    "memory": (memory, {"case": "uk"}),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="+", choices=BENCHMARKS)
    parser.add_argument("--case", help="instead of each benchmark's own")
    parser.add_argument("--key", help="what the sweeps vary from 1 to 1.2")
    parser.add_argument("--points", type=int)
    parser.add_argument("--results", type=int, default=100)
    parser.add_argument("--result", type=Path, help="a stored result to summarise, instead of solving for one")
    asked = {name: option for name, option in vars(parser.parse_args()).items() if option is not None}
    met = []
    for benchmark, defaults in map(BENCHMARKS.__getitem__, asked["names"]):
        given = argparse.Namespace(**{"result": None} | defaults | asked)
        scenario = None if "case" in asked else defaults.get("scenario")
        case = generate(given.case) if given.case is GENERATED else gridbio.read_case(given.case, scenario)
        met.append(benchmark(case, given))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
