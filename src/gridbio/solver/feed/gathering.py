"""A bound for whole plants that counts the gathering of their feed.

The relaxation puts a sliver of a large plant on every source, and hauls nothing. A whole plant can have at most all
of each source, so it must reach further. At any prices, a plan costs their dual value plus the reduced cost of all that
it does. Trace each plant's feed back in proportion, and the reduced costs along the way fall to that plant. They are at
least what the cheapest gathering would cost it with the whole country to itself. So prices at which slivers pay still
give a bound, as long as no whole plant pays after gathering.

Good prices come from the relaxation with each plant charged for gathering, as estimated from the prices before. Those
charges are guesses, and only steer. The bound is worked out afresh from the prices and the matrix.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gridbio.solver.feed import plants as kernels
from gridbio.solver.feed.graph import Graph, graph
from gridbio.solver.feed.plants import Plants, Sites
from gridbio.solver.feed.reach import POINTS, Work, work
from gridbio.solver.feed.roles import roles
from gridbio.solver.pathways.bound import ROUNDING, dual_bound
from gridbio.solver.pathways.chains import Schedule
from gridbio.solver.program import Program
from gridbio.solver.whole.sizes import Sizes

# A plant that earns less than this share of its cost is far from paying, so its charge can wait.
CHARGED_FROM = 0.6
MOST_PREMIUM = 8


class _Survey(NamedTuple):
    graph: Graph
    work: Work
    prices: np.ndarray
    chosen: np.ndarray
    earned: np.ndarray
    plants: Plants
    sites: Sites


class Gathering:
    """The plants of a program whose sizes are split."""

    def __init__(self, program: Program, sizes: Sizes, order: Schedule) -> None:
        self._program, self._sizes, self._order = program, sizes, order
        self._roles = roles(program, sizes)
        rows = np.flatnonzero(self._roles.site >= 0)
        self._rows = rows[np.argsort(self._roles.site[rows], kind="stable")]
        self._greatest, self._least = (
            program.matrix[:, columns][self._rows].tocsc() for columns in (sizes.capacity, sizes.smallest)
        )
        self._greatest.sort_indices()
        unusual = (self._greatest < 0).sum(axis=0) + (self._least > self._greatest).sum(axis=0) > 0
        self._gathers = (np.diff(self._greatest.indptr) > 0) & ~unusual & (program.upper[sizes.count] > 0)
        self.possible = bool(self._gathers.any())

    def charges(self, prices: np.ndarray) -> np.ndarray:
        """What gathering adds to the cost of each plant of the greatest size. It is NaN for those far from paying."""
        found = self._survey(prices, CHARGED_FROM)
        cost = found.plants.greatest_cost
        charges = np.full(len(self._gathers), np.nan)
        charges[found.chosen] = np.maximum(kernels.breakeven(found.plants, found.sites.curves) * found.earned - cost, 0)
        return charges

    def bound(self, prices: np.ndarray) -> tuple[float, np.ndarray]:
        """No plan of whole plants costs less. It is finite only if nothing without a limit pays at the prices.

        With it comes what each plant still earns on feed that no rent can make dearer.
        """
        program, sizes = self._program, self._sizes
        found = self._survey(prices, None)
        profit = kernels.profits(found.plants, found.sites.curves)
        for plant in np.argsort(-profit / found.earned.clip(1e-12), kind="stable")[: np.count_nonzero(profit > 0)]:
            profit[plant] = kernels.raise_rents(found.graph, found.work, found.plants, found.sites, plant)
        raised = np.flatnonzero(found.work.rent)
        rents = float(found.work.rent[raised] @ found.graph.stock[raised])

        count = sizes.count[found.chosen]
        most = np.where(np.isinf(program.upper[count]) & (profit <= ROUNDING), 0, program.upper[count])
        earnings = float(profit @ np.where(profit > 0, most, program.lower[count]))
        upper = program.upper.copy()
        upper[sizes.capacity[found.chosen]] = upper[sizes.smallest[found.chosen]] = 0
        excess = np.zeros(len(self._gathers))
        excess[found.chosen] = np.where(np.isinf(most), profit, 0)
        return dual_bound(replace(program, upper=upper), found.prices) - rents - earnings, excess

    def _survey(self, prices: np.ndarray, share: float | None) -> _Survey:
        """The gathering of the plants that earn a share of their cost, or of all those whose slivers pay."""
        program, sizes = self._program, self._sizes
        prices = np.where(program.equal, prices, np.maximum(prices, 0))
        prices[program.matrix[:, sizes.count[self._gathers]].indices] = 0
        ways, prices = graph(program, self._order, self._roles, prices)
        margin = prices[self._rows]
        at_greatest, at_least = (
            program.cost[columns] - program.matrix[:, columns].T @ prices
            for columns in (sizes.capacity, sizes.smallest)
        )
        earned = self._greatest.T @ margin
        cost, least_cost = at_greatest + earned, at_least + self._least.T @ margin
        near = np.minimum(at_greatest, at_least) < 0 if share is None else (earned > share * cost) & (cost > 0)
        chosen = np.flatnonzero(self._gathers & near)

        entries = self._greatest[:, chosen]
        row, plant = entries.indices, np.repeat(chosen, np.diff(entries.indptr))
        numbers, site = np.unique(self._roles.site[self._rows[row]], return_inverse=True)
        least = self._least[row, plant] if len(row) else entries.data
        plants = Plants(
            entries.indptr.astype(np.int64), site, margin[row], least, entries.data, least_cost[chosen], cost[chosen]
        )
        largest, scale = np.zeros(len(self._rows)), np.zeros(len(numbers))
        np.maximum.at(largest, row, entries.data)
        np.maximum.at(scale, site, margin[row] * np.maximum(1, cost[plant] / earned[plant].clip(1e-12)))
        need = np.bincount(self._roles.site[self._rows], largest)[numbers]
        top = scale * (1 if share is None else MOST_PREMIUM)
        sites, scratch = Sites(numbers, scale, need, top, np.zeros((len(numbers), POINTS, 2))), work(ways)
        kernels.trace_sites(ways, scratch, sites, np.arange(len(numbers)))
        return _Survey(ways, scratch, prices, chosen, earned[chosen], plants, sites)
