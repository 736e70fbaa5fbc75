"""Rows that make a fraction of a large plant haul from as far as the whole plant would.

In each shed let `share[i, j]` be what the whole plants of site j take from end i, as a share of that end's limit. It
travels by the cheapest way, and the links carry the rest. Every plan splits into such paths at no greater cost, with

    Σⱼ limit[i] · share[i, j] ≤ offered[i],    taken[j] - Σᵢ limit[i] · share[i, j] ≥ 0, and in sum ≤ unlimited

A plant takes no more than its capacity, nor more from a set I of ends than they have. So, over the kinds k at a site,

    Σ_I limit[i] · share[i, j] ≤ Σₖ min(rate[k] · capacity[k], limit(I) · count[k])

Either side of each minimum gives a valid row. They are too many to state, so only those that a relaxation breaks are.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gridbio.solver.extend import with_columns, with_rows
from gridbio.solver.program import TINY, Program
from gridbio.solver.siting.sheds import Plants, Shed

BROKEN_BY = 1e-3
"""As a share of the limit of the ends in a row."""
Row = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class _Site:
    """The whole plants of one site in one shed."""

    limit: np.ndarray
    shares: np.ndarray
    """The columns of the ends that can reach it."""
    plants: Plants
    tally: int
    """The column that counts its plants."""


class Reach:
    """A program with the paths of its sheds. Its best plans have the same value and the same whole numbers."""

    def __init__(self, program: Program, sheds: list[Shed]) -> None:
        needed = np.setdiff1d(np.arange(len(program.cost)), np.concatenate([shed.detours for shed in sheds]))
        groups = [[shed.plants.at(site) for site in range(len(shed.sites))] for shed in sheds]
        wider, tallies = _with_tallies(
            program, [each for shed, at in zip(sheds, groups, strict=True) for each in (shed.plants, *at)]
        )
        self._sites: list[_Site] = []
        for shed, plants in zip(sheds, groups, strict=True):
            (end, site), first = np.nonzero(np.isfinite(shed.cost)), len(wider.cost)
            wider = _with_paths(wider, shed, end, site)
            for at, own in enumerate(plants):
                paths = np.flatnonzero(site == at)
                self._sites.append(_Site(shed.limit[end[paths]], first + paths, own, tallies[_key(own)]))
        self._columns = np.concatenate([needed, np.arange(len(program.cost), len(wider.cost))])
        """The place of each column among those of the original program, or past them."""
        self._width, self._original_width = len(wider.cost), len(program.cost)
        self.program = wider.part(self._columns)[0]

    def broken(self, x: np.ndarray) -> sparse.csr_array:
        """Rows that are at least 0 in every plan, but not at `x`."""
        spread = self._spread(x)
        rows = [row for site in self._sites if spread[site.tally] > TINY for row in _broken(site, spread)]
        if not rows:
            return sparse.csr_array((0, len(x)))
        columns, values = zip(*rows, strict=True)
        starts, kept = np.cumsum([0, *map(len, columns)]), np.searchsorted(self._columns, np.concatenate(columns))
        return sparse.csr_array((np.concatenate(values), kept, starts), (len(rows), len(x)))

    def whole_numbers(self, x: np.ndarray) -> np.ndarray:
        """A solution in the original columns. It lacks the flows that the paths stand for."""
        return self._spread(x)[: self._original_width]

    def _spread(self, x: np.ndarray) -> np.ndarray:
        """A solution with the original columns in their own places."""
        spread = np.zeros(self._width)
        spread[self._columns] = x
        return spread


def _key(plants: Plants) -> tuple[int, ...]:
    return tuple(np.unique(plants.count))


def _with_tallies(program: Program, groups: list[Plants]) -> tuple[Program, dict[tuple[int, ...], int]]:
    """Whole numbers that count groups of plants. Barring one plant only moves its fraction to another size or cell."""
    sums, first = list(dict.fromkeys(map(_key, groups))), len(program.cost)
    starts, columns = np.cumsum([0, *map(len, sums)]), np.concatenate(sums)
    summed = sparse.csr_array((np.ones(len(columns)), columns, starts), (len(sums), first))
    rows = sparse.hstack([summed, -sparse.eye_array(len(sums))], format="csr")
    wider = with_columns(program, "tally", np.ones(len(sums), dtype=bool))
    cells = [program.columns.cell[list(key)] for key in sums]
    wider.columns.cell[first:] = [cell[0] if (cell == cell[0]).all() else -1 for cell in cells]
    return with_rows(wider, "tally", rows, np.zeros(len(sums)), True), {key: first + at for at, key in enumerate(sums)}


def _with_paths(program: Program, shed: Shed, end: np.ndarray, site: np.ndarray) -> Program:
    amount, first = shed.limit[end], len(program.cost)
    cost = amount * shed.cost[end, site]

    def at(rows: np.ndarray, height: int) -> sparse.csr_array:
        return sparse.csr_array((amount, (rows, np.arange(len(rows)))), (height, len(rows)))

    def beside(old: sparse.csr_array, new: sparse.csr_array) -> sparse.csr_array:
        return sparse.hstack([old, sparse.csr_array((old.shape[0], first - old.shape[1])), new], format="csr")

    height = len(program.rhs)
    burden = sparse.csc_array((shed.burden.data, shed.burden.indices, shed.burden.indptr), (height, 1))
    hauled = shed.sign * (at(shed.sites[site], height) - at(shed.ends[end], height)) + burden @ sparse.csr_array([cost])
    wider = with_columns(program, "share", np.zeros(len(end), dtype=bool))
    wider = replace(
        wider, cost=np.append(program.cost, cost), matrix=sparse.hstack([program.matrix, hauled], format="csc")
    )
    reaching = np.unique(end)
    left = beside(shed.offered, -at(end, len(shed.ends)))[reaching]
    wider = with_rows(wider, "offered", left, -shed.firm[reaching], False)
    otherwise = beside(shed.taken, -at(site, len(shed.sites)))
    if not shed.unlimited.count_nonzero():
        return with_rows(wider, "taken", otherwise, np.zeros(len(shed.sites)), True)
    wider = with_columns(wider, "taken_otherwise", np.zeros(len(shed.sites), dtype=bool))
    rows = sparse.hstack([otherwise, -sparse.eye_array(len(shed.sites))], format="csr")
    wider = with_rows(wider, "taken", rows, np.zeros(len(shed.sites)), True)
    spare = np.append(np.zeros(len(end)), -np.ones(len(shed.sites)))
    return with_rows(wider, "unlimited", beside(shed.unlimited, sparse.csr_array([spare])), np.zeros(1), False)


def _broken(site: _Site, x: np.ndarray) -> Iterator[Row]:
    """The rows of single ends, and that of the worst set, which holds the ends with the greatest shares."""
    share, plants = x[site.shares], site.plants
    ends = np.argsort(-share, kind="stable")[: np.count_nonzero(share > TINY)]
    if not len(ends):
        return
    sets = np.vstack([np.eye(len(ends)), np.tri(len(ends))[1:]])
    held = sets @ site.limit[ends]
    by_capacity, by_count = plants.rate * x[plants.capacity], held[:, None] * x[plants.count]
    excess = sets @ (site.limit * share)[ends] - np.minimum(by_capacity, by_count).sum(axis=1)
    chosen = np.arange(len(sets)) < len(ends)
    chosen[np.argmax(excess)] = True
    for at in np.flatnonzero(chosen & (excess > BROKEN_BY * held)):
        members = ends[sets[at] > 0]
        # A kind that the solution leaves out takes the side that would be less if it were built in full.
        counted = np.where(x[plants.count] > TINY, by_count[at] < by_capacity, held[at] < plants.rate * plants.greatest)
        columns, weights = (
            np.where(counted, plants.count, plants.capacity),
            np.where(counted, 1, plants.rate / held[at]),
        )
        if counted.all():
            columns, weights = np.array([site.tally]), np.ones(1)
        yield np.append(site.shares[members], columns), np.append(-site.limit[members] / held[at], weights)
