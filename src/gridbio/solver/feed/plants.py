"""The most that one whole plant can earn at given prices, after paying to gather its feed."""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.feed.graph import Graph
from gridbio.solver.feed.reach import POINTS, Work, reach, trace

SIZE_STEPS = 6
HALVINGS, MOST_MARKUP = 12, 30.0
ATTEMPTS, PLAIN_ATTEMPTS = 20, 4


class Plants(NamedTuple):
    """For each plant, its rows of capacity, those of a site together, and its costs at its least and greatest size."""

    start: np.ndarray
    site: np.ndarray
    """A position among the `Sites`."""
    margin: np.ndarray
    least: np.ndarray
    greatest: np.ndarray
    least_cost: np.ndarray
    greatest_cost: np.ndarray


class Sites(NamedTuple):
    """The sites that the plants stand on, with what `trace` takes and gives for each."""

    number: np.ndarray
    scale: np.ndarray
    need: np.ndarray
    top: np.ndarray
    curves: np.ndarray


@numba.njit(cache=True, nogil=True)
def trace_sites(graph: Graph, work: Work, sites: Sites, chosen: np.ndarray) -> None:
    for at in chosen:
        trace(graph, work, sites.number[at], sites.scale[at], sites.need[at], sites.top[at], sites.curves[at])


@numba.njit(cache=True, nogil=True, error_model="numpy")
def profit(plants: Plants, plant: int, curves: np.ndarray, markup: float) -> tuple[float, float]:
    """An upper bound on the profit of a plant of any size at `markup` times its margins, and the best size, 0 to 1."""
    best, best_size = -np.inf, 1.0
    least_cost, greatest_cost = plants.least_cost[plant], plants.greatest_cost[plant]
    for step in range(SIZE_STEPS):
        # Any premiums bound the profit by a straight line in the size. These are the best for the middle of a step.
        at_least, at_greatest = -least_cost, -greatest_cost
        low, high = (step / SIZE_STEPS) ** 2, ((step + 1) / SIZE_STEPS) ** 2
        first = plants.start[plant]
        while first < plants.start[plant + 1]:
            last = _end_of_site(plants, plant, first)
            premium, surplus = best_premium(plants, first, last, curves[plants.site[first]], markup, (low + high) / 2)
            for at in range(first, last):
                kept = max(markup * plants.margin[at] - premium, 0.0)
                at_least, at_greatest = at_least + kept * plants.least[at], at_greatest + kept * plants.greatest[at]
            at_least, at_greatest, first = at_least + surplus, at_greatest + surplus, last
        for size in (low, high):
            if at_least + size * (at_greatest - at_least) > best:
                best, best_size = at_least + size * (at_greatest - at_least), size
    return best, best_size


@numba.njit(cache=True, nogil=True)
def _end_of_site(plants: Plants, plant: int, first: int) -> int:
    last = first + 1
    while last < plants.start[plant + 1] and plants.site[last] == plants.site[first]:
        last += 1
    return last


@numba.njit(cache=True, nogil=True, error_model="numpy")
def best_premium(
    plants: Plants, first: int, last: int, curve: np.ndarray, markup: float, size: float
) -> tuple[float, float]:
    """The premium, with its surplus, that shows a plant's earnings at one site to be least."""
    premium, surplus = 0.0, 0.0
    for point in range(1, POINTS):
        rise = curve[point, 0] - curve[point - 1, 0]
        if rise <= 0:
            break
        fed = (curve[point, 1] - curve[point - 1, 1]) / rise
        while premium < curve[point, 0]:
            wanted, until = 0.0, curve[point, 0]
            for at in range(first, last):
                if markup * plants.margin[at] > premium:
                    wanted += plants.least[at] + size * (plants.greatest[at] - plants.least[at])
                    until = min(until, markup * plants.margin[at])
            if wanted <= fed:
                return premium, surplus
            premium, surplus = until, surplus + fed * (until - premium)
    return premium, surplus


@numba.njit(cache=True, nogil=True, error_model="numpy")
def breakeven(plants: Plants, curves: np.ndarray) -> np.ndarray:
    """For each plant, by what its margins must be multiplied to pay for it and for gathering its feed."""
    markups = np.ones(len(plants.least_cost))
    for plant in range(len(markups)):
        earned = 0.0
        for at in range(plants.start[plant], plants.start[plant + 1]):
            earned += plants.margin[at] * plants.greatest[at]
        low = high = plants.greatest_cost[plant] / earned
        while high < MOST_MARKUP * plants.greatest_cost[plant] / earned:
            low, high = high, 1.5 * high
            if profit(plants, plant, curves, high)[0] > 0:
                break
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if profit(plants, plant, curves, middle)[0] > 0 else (middle, high)
        markups[plant] = low
    return markups


@numba.njit(cache=True, nogil=True, error_model="numpy")
def profits(plants: Plants, curves: np.ndarray) -> np.ndarray:
    found = np.empty(len(plants.least_cost))
    for plant in range(len(found)):
        found[plant] = profit(plants, plant, curves, 1.0)[0]
    return found


@numba.njit(cache=True, nogil=True, error_model="numpy")
def raise_rents(graph: Graph, work: Work, plants: Plants, sites: Sites, plant: int) -> float:
    """Make the sources in a plant's reach dearer until it earns nothing. Returns the profit that is left."""
    begin, end, rise = plants.start[plant], plants.start[plant + 1], 0.0
    for attempt in range(ATTEMPTS + 1):
        first = begin
        while first < end:
            trace_sites(graph, work, sites, plants.site[first : first + 1])
            first = _end_of_site(plants, plant, first)
        left, size = profit(plants, plant, sites.curves, 1.0)
        if left <= 0 or attempt == ATTEMPTS:
            break
        capacity = plants.least[begin:end] + size * (plants.greatest[begin:end] - plants.least[begin:end])
        # The estimate of what is left can jump, so only the last rise is ever doubled.
        rise = max((left * (1 if attempt else 0.5) + 1e-9) / capacity.sum(), 2 * rise * (attempt >= PLAIN_ATTEMPTS))
        first = begin
        while first < end:
            last, site = _end_of_site(plants, plant, first), plants.site[first]
            premium = best_premium(plants, first, last, sites.curves[site], 1.0, size)[0]
            premium = min(premium + rise, plants.margin[first:last].max())
            surplus, lower = reach(graph, work, sites.number[site], premium)
            while surplus == np.inf and lower > 0:
                surplus, lower = reach(graph, work, sites.number[site], lower * (1 - 1e-9))
            for source in work.sources[1 : work.sources[0] + 1]:
                untaken = max(work.source_premium[source] - work.rent[source], 0.0)
                work.rent[source] += min(untaken, rise * work.source_slope[source])
            first = last
    return left
