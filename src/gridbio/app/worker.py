"""The process of one run. It stops with its best plan when its standard input closes, as when the app itself ends."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import gridbio
from gridbio.app.records import read_record, write_record

if TYPE_CHECKING:
    import xarray as xr

CASE, REQUEST, PROGRESS, OUTCOME = "case", "request.json", "progress.json", "outcome.json"
PROGRESS_SECONDS = 0.25
LEAST_SOLVE_SECONDS = 0.01
STOPPED = "The run was stopped before it found a plan."


def outcome_of(result: xr.Dataset) -> dict[str, Any]:
    figures = {name: float(result.attrs[name]) for name in ("objective", "bound", "gap") if name in result.attrs}
    case = result.gridbio.case
    exports = ["workbook", "csv"]
    if case.attrs.get("model", "network") == "network":
        exports += ["iamc", "geojson"] if "lon" in case and "lat" in case else ["iamc"]
    return {"status": str(result.attrs["status"]), **figures, "unit": _unit(case), "exports": exports}


def _unit(case: xr.Dataset) -> str:
    from gridbio.editing import objective_unit  # late, so that a stop is heard during the imports

    return objective_unit(case)


class Worker:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._started = time.monotonic()
        self._solving = self._solved = self._stopped = False
        self._stop_lock, self._writing = threading.Lock(), threading.Lock()
        self._state: dict[str, Any] = {"phase": "reading"}
        self._unit = ""

    def run(self) -> None:
        threading.Thread(target=self._await_stop, daemon=True).start()
        threading.Thread(target=self._keep_reporting, daemon=True).start()
        try:
            outcome = self._solve(read_record(self._folder / REQUEST))
        except gridbio.CaseError as error:
            outcome = {"status": "bad_input", "message": str(error)}
        except gridbio.NoPlanError as error:
            outcome = {"status": error.status, "message": STOPPED if self._stopped else str(error)}
        self._end(outcome)

    def _solve(self, request: dict[str, Any]) -> dict[str, Any]:
        case = gridbio.read_case(self._folder / CASE, request["scenarios"], request["changes"])
        self._state, self._unit = {"phase": "building"}, _unit(case)
        model, solve = gridbio.build(case), gridbio.solve
        self._state = {"phase": "solving"}
        limit = request["time_limit"]
        left = None if limit is None else max(limit - self._seconds, LEAST_SOLVE_SECONDS)
        result = solve(model, request["gap"], left, request["relax"], progress=self._note)
        self._solved = True
        gridbio.write_result(result, self._folder / request["result"])
        return outcome_of(result)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _note(self, progress: Any) -> None:
        with self._stop_lock:
            self._solving, self._solved = True, progress.phase == "done"
        self._state = asdict(progress) | {"unit": self._unit}

    def _keep_reporting(self) -> None:
        while True:
            with self._writing:
                write_record(self._folder / PROGRESS, self._state | {"seconds": self._seconds})
            time.sleep(PROGRESS_SECONDS)

    def _await_stop(self) -> None:
        while os.read(sys.stdin.fileno(), 1):
            pass
        with self._stop_lock:
            if self._solved:
                return  # The plan is on its way to the disk.
            self._stopped = True
            if not self._solving:
                # No plan can be lost yet, and an interrupt could land in an import or a finaliser that swallows it.
                self._end({"status": "no_solution", "message": STOPPED})
            signal.raise_signal(signal.SIGINT)

    def _end(self, outcome: dict[str, Any]) -> None:
        with self._writing:
            write_record(self._folder / OUTCOME, outcome | {"seconds": self._seconds, "stopped": self._stopped})
            os._exit(0)  # Either thread may get here, and this ends both.


if __name__ == "__main__":
    # While it solves, `gridbio.solve` takes the interrupt. Outside of that, a late one must not spoil the result.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Worker(Path(sys.argv[1])).run()
