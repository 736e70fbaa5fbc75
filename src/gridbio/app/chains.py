"""What a case's processes can make of a feedstock, step by step."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np
import xarray as xr


class Step(NamedTuple):
    """A process turns one resource into another."""

    used: str
    process: str
    made: str


def steps_of(case: xr.Dataset, off: Mapping[str, Collection[str]]) -> list[Step]:
    """All the steps of a case, without those of the labels that are off."""
    if "carrier" in case.dims:
        return _plant_steps(case, off.get("process", ()))
    return _network_steps(case, off.get("technology", ()))


def _plant_steps(case: xr.Dataset, off: Collection[str]) -> list[Step]:
    """What a single plant makes of its gas. A store, which gives back what it takes, is no step."""
    if "process" not in case.dims:
        return []
    sides = (
        _stated(case, side, "").broadcast_like(case["process"]).to_numpy() for side in ("input", "output", "byproduct")
    )
    return [
        Step(used, process, made)
        for process, used, *outputs in zip(case.indexes["process"], *sides, strict=True)
        for made in outputs
        if process not in off and used and made and made != used
    ]


def _network_steps(case: xr.Dataset, off: Collection[str]) -> list[Step]:
    """The steps of every mode whose technology is not off. The sizes of one process count as one."""
    if "conversion" not in case or "mode" not in case.dims:
        return []
    factors = _stated(case, "conversion", 0.0).broadcast_like(case["mode"]).broadcast_like(case["resource"])
    conversion = factors.transpose("mode", "resource", ...).to_numpy()
    others = tuple(range(2, conversion.ndim))
    uses, makes = (np.asarray((sign * conversion > 0).any(axis=others)) for sign in (-1, 1))
    # Power, fuel and chemicals from a national market go into nearly everything, and would link all to all.
    # They count only for a mode that uses nothing else, and then the fuels before the chemicals.
    local = uses & (_stated(case, "national", 0.0).to_numpy() == 0)
    fuels = uses & (_stated(case, "energy", 0.0).to_numpy() > 0)
    followed = np.select([local.any(axis=1, keepdims=True), fuels.any(axis=1, keepdims=True)], [local, fuels], uses)
    resources, processes = case["resource"].to_numpy(), case["technology_process"].to_series()
    steps = (
        Step(used, processes[technology] or technology, made)
        for technology, inputs, outputs in zip(case["mode_technology"].to_numpy(), followed, makes, strict=True)
        if technology not in off
        for used in resources[inputs]
        for made in resources[outputs]
    )
    return list(dict.fromkeys(steps))


def _stated(case: xr.Dataset, name: str, blank: float | str) -> xr.DataArray:
    return case[name].reset_coords(drop=True).fillna(blank) if name in case else xr.DataArray(blank)


def feedstocks(case: xr.Dataset, steps: Collection[Step]) -> list[str]:
    """Every resource that a step uses: first those that none makes."""
    used, made = {step.used for step in steps}, {step.made for step in steps}
    declared = case.indexes["carrier" if "carrier" in case.dims else "resource"]
    return sorted((each for each in declared if each in used), key=made.__contains__)


def depths(start: str, arcs: Iterable[tuple[str, str]]) -> dict[str, int]:
    """The fewest arcs from the start to each node that it reaches."""
    onward = defaultdict(list)
    for tail, head in arcs:
        onward[tail].append(head)
    found, queue = {start: 0}, [start]
    for node in queue:
        for head in onward[node]:
            if head not in found:
                found[head] = found[node] + 1
                queue.append(head)
    return found


def pathways(steps: Collection[Step], feedstock: str, product: str | None = None) -> list[Step]:
    """The steps that the feedstock can reach, or only those on its ways to one product."""
    steps = [step for step in steps if step.made != feedstock and step.used != product]
    reached = depths(feedstock, ((step.used, step.made) for step in steps))
    steps = [step for step in steps if step.used in reached]
    if product is None:
        return steps
    leading = depths(product, ((step.made, step.used) for step in steps))
    return [step for step in steps if step.made in leading]
