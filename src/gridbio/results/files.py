"""The result file: the plan in the root group, the case as solved in `case`, and the solver's proof in `restart`."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import xarray as xr

from gridbio.case.errors import CaseError, Problem
from gridbio.case.files import require_writable
from gridbio.case.netcdf import group_names, read_group, restored, write_groups

FORMAT = 1
GROUP, RESTART = "case", "restart"


def with_case(result: xr.Dataset, case: xr.Dataset) -> xr.Dataset:
    """The same result, carrying its case."""
    return _carrying(result, GROUP, case)


def with_restart(result: xr.Dataset, restart: xr.Dataset | Path | None) -> xr.Dataset:
    """The same result, carrying what a later run can go on from, or the file that holds it."""
    return _carrying(result, RESTART, restart)


def _carrying(result: xr.Dataset, name: str, load: object) -> xr.Dataset:
    # The encoding outlives copying, chunking and selecting, and `to_netcdf` does not try to save it as it would attrs.
    carrier = result.copy()
    carrier.encoding = {**result.encoding, name: load}
    return carrier


def restart_of(result: xr.Dataset) -> xr.Dataset | None:
    """The restart that a result carries, or else the one in the file that it was opened from, if any."""
    carried = result.encoding.get(RESTART, result.encoding.get("source"))
    return _stored_restart(carried) if isinstance(carried, str | Path) else carried


def case_of(result: xr.Dataset) -> xr.Dataset:
    """The case that a result carries, or else the one in the file that it was opened from."""
    if GROUP in result.encoding:
        return result.encoding[GROUP]
    if "source" in result.encoding:
        return _stored_case(result.encoding["source"], result)
    remedy = "Use a result of gridbio.solve or gridbio.read_result; arithmetic on a whole result drops its case."
    raise CaseError(Problem("This dataset carries no case.", remedy))


def write_result(result: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Save a result with its case as one compressed NetCDF-4 file. A crash leaves an earlier file whole."""
    require_writable(path)
    groups = {"/": result, GROUP: case_of(result), RESTART: restart_of(result)}
    write_groups(path, {name: group for name, group in groups.items() if group is not None})


def read_result(path: str | os.PathLike[str], chunks: Any = None) -> xr.Dataset:
    """Read a result with its case: into memory, or lazily on dask with `chunks` as `xarray.open_dataset` takes them."""
    if not Path(path).is_file():
        remedy = "Give a file that `gridbio run -o` wrote."
        raise CaseError(Problem("There is no such file.", remedy, str(path)))
    if chunks is None:
        result = read_group(path)
        return with_restart(with_case(result, _stored_case(path, result)), _stored_restart(path))
    group_names(path)  # Refuses what is not NetCDF in our own words.
    opened = xr.open_dataset(path, engine="netcdf4", chunks=chunks, decode_times=False, decode_timedelta=False)
    try:
        result = with_restart(with_case(restored(opened), _stored_case(path, opened)), Path(path).resolve())
    except CaseError:
        opened.close()
        raise
    result.set_close(opened.close)
    return result


def _stored_case(path: str | os.PathLike[str], result: xr.Dataset) -> xr.Dataset:
    version = str(result.attrs.get("format", ""))
    if version.isdecimal() and int(version) > FORMAT:
        message = f"Its format is {version}, and this gridbio reads up to {FORMAT}."
        raise CaseError(Problem(message, "Upgrade gridbio.", str(path)))
    if not version.isdecimal() or "status" not in result.attrs or GROUP not in group_names(path):
        remedy = "Give a file that `gridbio run -o` or gridbio.write_result wrote."
        raise CaseError(Problem("This is not a result with its case.", remedy, str(path)))
    return read_group(path, GROUP)


def _stored_restart(path: str | os.PathLike[str]) -> xr.Dataset | None:
    return read_group(path, RESTART) if Path(path).is_file() and RESTART in group_names(path) else None
