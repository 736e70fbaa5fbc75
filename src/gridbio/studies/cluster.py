"""Where runs are done: in this process, on a local dask cluster, or on the workers of a scheduler."""

from __future__ import annotations

import logging
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack
from typing import Any

import numpy as np
from scipy import sparse

from gridbio.solver import highs
from gridbio.solver.layout import NO_LAYOUT
from gridbio.solver.program import Program
from gridbio.studies.changes import refusal

LOOPBACK = "127.0.0.1"
CONNECT_SECONDS = 20
# Estimates, on the safe side: a worker with its libraries, and what the solver needs for each nonzero.
WORKER_BYTES = 500e6
BYTES_PER_NONZERO = 600
# A build sets options of xarray and linopy that are global, so runs may not share a process at the same time.
_ONE_RUN = threading.Lock()


def affordable_workers(nonzeros: int) -> int:
    """How many models of this size the cores and the free memory of this machine can solve at once."""
    import psutil
    from dask.system import CPU_COUNT
    from distributed.system import MEMORY_LIMIT

    memory = min(MEMORY_LIMIT, psutil.virtual_memory().available)
    return max(1, min(CPU_COUNT, int(memory // (WORKER_BYTES + BYTES_PER_NONZERO * nonzeros))))


class InProcess:
    """One run at a time, with no cluster to start."""

    def slots(self) -> int:
        return 1

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future:
        future: Future = Future()

        def work() -> None:
            try:
                future.set_result(function(*arguments))
            except BaseException as error:
                future.set_exception(error)

        # On the main thread the solver would take Ctrl-C as the end of its own time, and the study would go on.
        threading.Thread(target=work, daemon=True).start()
        return future


class Cluster:
    """A dask client, which `stack` closes. It starts a local cluster unless a scheduler is given."""

    def __init__(self, stack: ExitStack, scheduler: str | None, workers: int) -> None:
        from distributed import Client

        target = scheduler or stack.enter_context(_local_cluster(workers))
        try:
            self._client = stack.enter_context(Client(target, timeout=CONNECT_SECONDS, set_as_default=False))
        except (OSError, ValueError) as error:
            remedy = "Start one with `dask scheduler` and give the address that it prints."
            raise refusal(f"No scheduler answers at {scheduler} ({error}).", remedy) from None
        self._executor = self._client.get_executor(pure=False)

    def slots(self) -> int:
        """Asked anew each time, as workers come and go. With none yet, one run waits for the first."""
        if self._client.status != "running":
            raise refusal("The scheduler was lost.", "Finished runs are saved: start it again and repeat the command.")
        return max(1, len(self._client.nthreads()))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future:
        # The case travels with each run, so that losing a worker loses nothing but its own run.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._executor.submit(_on_one_thread, function, *arguments)


def _local_cluster(workers: int) -> Any:
    from distributed import LocalCluster

    # With no address of their own, dask's status pages are served on `host` too.
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=LOOPBACK,
        dashboard_address=None,
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _on_one_thread(function: Callable[..., Any], *arguments: Any) -> Any:
    """HiGHS sizes its pool of threads at its first run. Workers that each took every core would slow one another."""
    none, no = np.zeros(0), np.zeros(0, dtype=bool)
    empty = Program(none, none, none, no, sparse.csc_array((0, 0)), none, no, NO_LAYOUT, NO_LAYOUT)
    with _ONE_RUN:
        highs.load(empty, threads=1).run()
        return function(*arguments)
