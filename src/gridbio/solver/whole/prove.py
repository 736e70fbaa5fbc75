"""Raise the bound for whole plants: charge the relaxation for gathering feed, and prove a bound from its prices."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from gridbio.solver.feed.gathering import Gathering
from gridbio.solver.pathways.bound import Proof, best_proof
from gridbio.solver.pathways.pricing import RESETTLING
from gridbio.solver.pathways.sketch import FINE_STEPS, Sketch
from gridbio.solver.program import Program
from gridbio.solver.restart import Keyed, Restart
from gridbio.solver.watch import relative_gap
from gridbio.solver.whole.sizes import Sizes

log = logging.getLogger(__name__)

# Charges move the prices that they come from, so each rises only part of the way. It falls at once.
DAMPING = 0.3
# One charge that is too high costs the bound more than all of them gain by their last few percent.
SAFE_SHARE = 0.95
# Charges that come to less than this share of the objective are not worth their proof.
LEAST_CHARGES = 2e-3
# While the charges still move, a lucky bound can stand for many rounds.
LEAST_ROUNDS, MOST_ROUNDS = 14, 40
PATIENCE, LEAST_RISE = 5, 2e-4
QUICK_ROUNDS, AT_REST = 6, 4e-4
LEAST_SETTLING, MOST_SETTLING = 2, 5
# After the rough rounds, the newest prices count for this share of a running mean.
ROUGH_ROUNDS, NEWEST = 3, 0.4
MOST_MENDING, LEAST_CUT = 4, 1e-5
ROUND = "%.1f s: with charges, value %.6g and bound %.6g; bound for whole plants %.6g"


class _Terms(NamedTuple):
    """Prices at which no plant pays under the charges."""

    charges: np.ndarray
    prices: np.ndarray


class Prover:
    """It steers a sketch of a program whose sizes are split."""

    def __init__(self, sketch: Sketch, program: Program, sizes: Sizes) -> None:
        self.sketch, self.program, self._relaxed, self._sizes = sketch, program, sketch.program, sizes
        self._gathering = Gathering(program, sizes, sketch.schedule)
        self.charging = self._gathering.possible
        self.charges = np.zeros(len(sizes.count))
        self.bound = -np.inf
        self.restarts: list[tuple[float, Restart]] = []
        """Each bound that was the best so far, with what a later run needs to go on from it."""
        self._mean: _Terms | None = None
        self._at_rest = False
        # Such a plant earns on its inequality by merely standing. At its least size it would thus pay a charge with no
        # feed at all, and no rent on feed could then take that profit from it.
        self._serves_demand = program.matrix[:, sizes.smallest].T @ (1.0 * program.rows.named("within")) > 0

    def resume(self, charges: Keyed) -> None:
        """Take an earlier run's charges, and prove what its prices, which the sketch has, still prove."""
        sketch = self.sketch
        self.charging &= bool(len(charges.key))
        self.charges = self.charging * charges.on(self._relaxed.columns.take(self._sizes.count))[0]
        sketch.program = self._charged(self.charges)
        self._note(best_proof(sketch.program, sketch.schedule, sketch.prices, sketch.x))

    def adjust_charges(self, rounds: int, enough: Callable[[], bool] = lambda: False) -> None:
        """Let charges and prices follow each other until the value rests. Such rounds prove nothing, but are quick."""
        sketch = self.sketch
        for _ in range(rounds):
            if self._at_rest or not sketch.watch.left or enough():
                return
            before = sketch.value
            self._recharge()
            if not self.charging:
                return
            sketch.improve(0, 1)
            self._at_rest = abs(sketch.value - before) < AT_REST * abs(before)

    def _recharge(self) -> None:
        """Bring the charges nearer to those that the sketch's prices call for."""
        if not self.charging:
            return
        sketch, first = self.sketch, not self.charges.any()
        change = np.nan_to_num(SAFE_SHARE * self._gathering.charges(sketch.prices) - self.charges)
        self.charges = self.charges + np.where((self.charges > 0) & (change > 0), DAMPING, 1) * change
        if first and self._sizes.charged(np.zeros(len(sketch.x)), self.charges) @ sketch.x < LEAST_CHARGES * abs(
            sketch.value
        ):
            self.charging, self.charges = False, 0 * self.charges
        sketch.program = self._charged(self.charges)

    def prove(self, within: float, enough: Callable[[], bool]) -> None:
        """Go on until the bound is within a share of the sketch's value, or stops rising, or is enough."""
        sketch, bounds = self.sketch, [-np.inf] * PATIENCE
        self.adjust_charges(QUICK_ROUNDS, enough)
        for number in range(MOST_ROUNDS):
            if not sketch.watch.left or enough():
                return
            self._recharge()
            proof = self._settled(within, enough)
            if sketch.watch.proven:
                return
            self._mean = self._mean if number >= ROUGH_ROUNDS else None
            self._note(proof)
            log.debug(ROUND, sketch.watch.seconds, sketch.value, proof.bound, self.bound)
            bounds.append(self.bound)
            stalled = (
                number >= LEAST_ROUNDS * self.charging and relative_gap(self.bound, bounds[-PATIENCE]) < LEAST_RISE
            )
            if stalled or relative_gap(sketch.value, self.bound) <= within:
                return

    def _note(self, proof: Proof) -> None:
        """`proof` is of the charged relaxation."""
        terms = _Terms(self.charges, proof.prices)
        bound, terms = (
            self._for_whole_plants(terms) if self.charging and proof.bound > -np.inf else (proof.bound, terms)
        )
        if bound > self.bound:
            charged = np.flatnonzero(terms.charges)
            charges = Keyed(self._relaxed.columns.key[self._sizes.count[charged]], terms.charges[charged])
            self.restarts.append((bound, Restart(True, *self.sketch.remembered(terms.prices), charges)))
            self.bound = bound
        self.sketch.watch.note(bound=self.bound)

    def _settled(self, within: float, enough: Callable[[], bool]) -> Proof:
        """Prices that nearly prove the sketch's value at the present charges."""
        sketch, best = self.sketch, Proof(-np.inf, self.sketch.prices)
        for number in range(MOST_SETTLING):
            sketch.solve(FINE_STEPS)
            # New charges leave columns idle, which only prices that are worked out afresh will drop.
            sketch.price(RESETTLING, trusting=number > 0 or not self.charging)
            if sketch.watch.proven:
                break
            if number + 1 < LEAST_SETTLING and sketch.watch.left:
                continue
            proof = best_proof(sketch.program, sketch.schedule, sketch.prices, sketch.x)
            best = max(best, proof, key=lambda each: each.bound)
            if not self.charging:
                self._note(best)
            if relative_gap(sketch.value, best.bound) <= within or not sketch.watch.left or enough():
                break
        return best

    def _for_whole_plants(self, newest: _Terms) -> tuple[float, _Terms]:
        """The bound is concave in the prices, and each round errs in other places, so their mean often does best."""
        tried = [newest]
        if self._mean is not None:
            tried.append(_Terms(*(old + NEWEST * (new - old) for old, new in zip(self._mean, newest, strict=True))))
        bound, terms = max(map(self._mended, tried), key=itemgetter(0))
        self._mean = terms if bound > -np.inf else None
        return bound, terms

    def _mended(self, terms: _Terms) -> tuple[float, _Terms]:
        """The bound for whole plants, at terms under which none earns without limit."""
        charges, prices = terms
        for attempt in range(MOST_MENDING):
            bound, excess = self._gathering.bound(prices)
            if not excess.any():
                return bound, _Terms(charges, prices)
            charges = np.where(excess > 0, self._cut(charges, prices, excess, attempt), charges)
            prices = best_proof(self._charged(charges), self.sketch.schedule, prices, self.sketch.x).prices
        return -np.inf, terms

    def _cut(self, charges: np.ndarray, prices: np.ndarray, excess: np.ndarray, attempt: int) -> np.ndarray:
        """Charges low enough that prices mended to suit leave no excess. In the end they become a small discount."""
        cost, columns = self._relaxed.cost[self._sizes.capacity], self._relaxed.matrix[:, self._sizes.capacity]
        breakeven = np.minimum(charges, columns.T @ prices - cost) - 2 * excess
        return (np.minimum(breakeven, 0) if attempt else breakeven) - LEAST_CUT * 10**attempt

    def _charged(self, charges: np.ndarray) -> Program:
        waived = np.where(self._serves_demand, np.maximum(charges, 0), 0)
        cost = self._sizes.charged(self._relaxed.cost, charges - waived)
        cost[self._sizes.capacity] += waived
        return replace(self._relaxed, cost=cost)
