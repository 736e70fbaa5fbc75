"""What one site could draw from the whole country if it paid a premium, and what that would leave to the sources."""

from __future__ import annotations

from typing import NamedTuple

import numba
import numpy as np

from gridbio.solver.feed.graph import Graph

POINTS = 16
FIRST_PREMIUM, PREMIUM_STEP, REFINEMENTS = 0.04, 1.7, 2
MOST_VISITS = 200_000
SETTLED = 1e-12


class Work(NamedTuple):
    """Scratch space. Rows, columns and sources each hold a premium, and its rise with that of the site."""

    premium: np.ndarray
    slope: np.ndarray
    source_premium: np.ndarray
    source_slope: np.ndarray
    queue: np.ndarray
    queued: np.ndarray
    touched: np.ndarray
    sources: np.ndarray
    """The first entry counts the rest."""
    rent: np.ndarray
    """What has been added to the price of each source."""


def work(graph: Graph) -> Work:
    places = len(graph.stock)
    numbers = (np.zeros(places) for _ in range(4))
    lists = np.zeros(MOST_VISITS, np.int32), np.zeros(places, np.bool_), *np.zeros((2, places + 1), np.int32)
    return Work(*numbers, *lists, np.zeros(places))  # type: ignore[call-arg]


@numba.njit(cache=True, nogil=True, error_model="numpy")
def reach(graph: Graph, work: Work, site: int, premium: float) -> tuple[float, float]:
    """The surplus left to all sources at a premium on each unit of the site's activity, and the activity they can feed.

    Where an unlimited source is in reach, the surplus is infinite, and the second number is a premium to try instead.
    """
    value, slope, source_value, source_slope, queue, queued, touched, sources, rent = work
    rows, modes, makers = len(graph.ceiling), graph.modes, graph.makers
    for at in range(1, sources[0] + 1):
        source_value[sources[at]] = 0.0
    sources[0] = 0
    head, tail, count, lower = -1, 0, 0, np.inf
    steps, origin, offered, rate = modes, site, premium, 1.0
    while True:
        for at in range(steps.start[origin], steps.start[origin + 1]):
            end, left = steps.end[at], offered - steps.toll[at]
            if left <= 0 or end >= rows:
                continue
            if end < 0 or tail == len(queue):
                lower = min(lower, premium - left / rate if end < 0 else premium / 2)
            elif left * steps.gain[at] > value[end] + SETTLED:
                if value[end] == 0:
                    touched[count], count = end, count + 1
                value[end], slope[end] = left * steps.gain[at], rate * steps.gain[at]
                if value[end] > graph.ceiling[end] + SETTLED:
                    lower = min(lower, premium - (value[end] - graph.ceiling[end]) / slope[end])
                if not queued[end]:
                    queue[tail], queued[end], tail = end, True, tail + 1
        head += 1
        if head == tail or lower < np.inf:
            break
        steps, origin = makers, queue[head]
        offered, rate, queued[origin] = value[origin], slope[origin], False

    drawn = count
    for row in touched[: count if lower == np.inf else 0]:
        _offer(work, row, value[row], slope[row])
        for at in range(makers.start[row], makers.start[row + 1]):
            end, left = makers.end[at], value[row] - makers.toll[at]
            if end >= rows and left > 0:
                if value[end] == 0:
                    touched[drawn], slope[end], drawn = end, 0.0, drawn + 1
                value[end] += left * makers.gain[at]
                slope[end] += slope[row] * makers.gain[at]
    for end in touched[count:drawn]:
        _offer(work, graph.source[end - rows], value[end], slope[end])
    for end in touched[:drawn]:
        value[end], queued[end] = 0.0, False
    if lower < np.inf:
        return np.inf, lower

    surplus = activity = 0.0
    for source in sources[1 : sources[0] + 1]:
        if source_value[source] > rent[source]:
            surplus += graph.stock[source] * (source_value[source] - rent[source])
            activity += graph.stock[source] * source_slope[source]
    return surplus, activity


@numba.njit(cache=True, nogil=True, inline="always")
def _offer(work: Work, source: int, premium: float, slope: float) -> None:
    if premium > work.source_premium[source]:
        if work.source_premium[source] == 0:
            work.sources[0] += 1
            work.sources[work.sources[0]] = source
        work.source_premium[source], work.source_slope[source] = premium, slope


@numba.njit(cache=True, nogil=True, error_model="numpy")
def trace(graph: Graph, work: Work, site: int, scale: float, need: float, top: float, curve: np.ndarray) -> None:
    """Fill `curve` with premiums and their surpluses, from 0 until `need` can be fed or the premium is `top`.

    The surplus is convex in the premium, so it lies on or below the straight lines between these points.
    """
    curve[:] = 0.0
    count, fed, premium, refinements = 1, 0.0, min(FIRST_PREMIUM * scale, top), REFINEMENTS
    above, above_surplus, above_fed = np.inf, np.inf, np.inf
    for _ in range(POINTS - 2):
        surplus, activity = reach(graph, work, site, premium)
        if surplus == np.inf:
            above = top = premium = activity * (1 - 1e-9)
            if premium <= curve[count - 1, 0]:
                break
            continue
        if activity >= need:
            above, above_surplus, above_fed = premium, surplus, activity
        else:
            curve[count, 0], curve[count, 1], fed, count = premium, surplus, activity, count + 1
        if above_fed == np.inf:
            if premium >= top:
                break
            premium = min(premium * PREMIUM_STEP, top)
            continue
        # The tangents on either side of the need meet at the kink, if there is just one.
        last, last_surplus = curve[count - 1, 0], curve[count - 1, 1]
        premium = (above_fed * above - above_surplus - fed * last + last_surplus) / (above_fed - fed)
        refinements -= 1
        if refinements < 0 or not last + 1e-6 * scale < premium < above - 1e-6 * scale:
            break
    if above_surplus < np.inf:
        curve[count, 0], curve[count, 1], count = above, above_surplus, count + 1
    curve[count:] = curve[count - 1]
