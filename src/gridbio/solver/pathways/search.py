"""Pathway generation: solve a slice, price everything outside it, add the chains that pay, drop what idles, repeat."""

from __future__ import annotations

import logging
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gridbio.solver.pathways.bound import best_proof, proofs
from gridbio.solver.pathways.chains import Schedule, in_loops, national_limits, schedule
from gridbio.solver.pathways.passes import DEAR
from gridbio.solver.pathways.pricing import EXPLORING, SETTLING, Completion, complete
from gridbio.solver.pathways.selection import PAYS_FROM, chains, offer
from gridbio.solver.pathways.slice import INTERIOR_FROM, Round, Slice
from gridbio.solver.program import Program
from gridbio.solver.watch import Watch, relative_gap

log = logging.getLogger(__name__)

# Prices in scaled units are near 1. A penalty far above the real price draws junk into the slice.
FIRST_PENALTY, PENALTY_STEP, DOUBTFUL_PENALTY = 2.0, 2.0, 1e4
IDLE_ROUNDS = 2
DROP_FROM_LOSS = 0.002
# Once a round gains less than this share, what is dropped only comes back.
KEEP_FROM_GAIN = 4e-3
BOUND_FROM_GAIN = 1e-2
SETTLE_FROM, FEW_ADDED = 0.1, 0.005
FAVOUR_WITHIN, MOST_FAVOUR = 0.03, 0.01
FAVOURS, FAVOUR_FROM_GAP = 15, 0.0015
COLUMNS_PER_BUDGET = 250
ROUND = "%.1f s: %s; value %.6g, %d rows short, %d columns added, bound %.6g"

Tell = Callable[["Search"], None]


class Search:
    """The relaxation of a program, with each slice solved exactly."""

    def __init__(self, program: Program, watch: Watch, order: Schedule | None = None) -> None:
        self.program, self.watch = program, watch
        self.schedule = order or schedule(program)
        self.slice = Slice(program)
        self.slice.taken |= program.columns.cell < 0
        self.slice.penalty[:] = np.where(program.unmet(program.rhs), FIRST_PENALTY, DOUBTFUL_PENALTY)
        self.guess = np.zeros(len(program.rhs))
        self.round: Round | None = None
        self.completion: Completion | None = None
        self.loss = np.zeros(len(program.cost), dtype=np.float32)
        self.plan: Round | None = None
        """The last round that met every row."""
        self.value, self.bound = math.inf, -math.inf
        self.status = "stopped"
        self._may_idle = ~national_limits(program) & (program.rhs == 0)
        self._pinned = np.zeros(len(program.rhs), dtype=bool)
        self._idled = np.zeros(len(program.cost), dtype=np.int8)
        self._budget = max(200, int(np.count_nonzero(program.upper > 0)) // COLUMNS_PER_BUDGET)
        self._feasible = self._stalled = False
        self._added = self._used = 0
        self._stuck = np.zeros(0, dtype=int), np.zeros(0)
        self._favoured: Program | None = None

    @property
    def has_plan(self) -> bool:
        """Whether the last round met every row."""
        return self.plan is not None and self.plan is self.round

    def start_from(self, columns: np.ndarray, prices: np.ndarray) -> None:
        """Begin with the columns and prices of a like program."""
        self.slice.taken |= columns
        self.guess = prices
        asking = self.program.unmet(self.program.rhs)
        self.slice.penalty[asking] = np.maximum(FIRST_PENALTY, 2 * np.abs(prices[asking]))

    def improve(self, until_gain: float, rounds: float = math.inf, tell: Tell | None = None) -> bool:
        """Run until a round gains less than a share of the objective, or for some rounds. True if it ends in a plan."""
        while (gain := self._advance(tell)) is not None:
            rounds -= 1
            if self.has_plan and (gain < until_gain or rounds <= 0):
                break
        return self.has_plan

    def prove(self, gap: float, tell: Tell | None = None) -> None:
        """Run until the relaxation's optimum is known within `gap`. Its bounds are noted as those of the run."""
        gain: float | None = 0.0 if self.has_plan else math.inf
        favours = FAVOURS if gap >= FAVOUR_FROM_GAP else 0
        while not (self.has_plan and self._gap <= gap):
            if self.has_plan and (gain is None or gain < BOUND_FROM_GAIN):
                before = self._gap
                self._raise_bound(gap)
                if self._gap <= gap:
                    break
                if self._added < FEW_ADDED * self._used:
                    favours = self._unstick(favours, gap, slow=not self._gap < 0.9 * before)
            if gain is None and (self._favoured is None or not self.watch.left):
                break
            if gain is None:
                self._favoured, favours = None, 0
            gain = self._advance(tell)
        self._favoured = None

    @property
    def _gap(self) -> float:
        return relative_gap(self.value, self.bound)

    def _unstick(self, favours: int, gap: float, slow: bool) -> int:
        """Deal with chains that are in the slice and idle there, yet seem to pay. Returns the favours left.

        They tie with what is in use, so that only one exact sharing of joint costs shows that they do not pay. Making
        them a little cheaper lets the solver move the other prices away from the tie, at a small cost to the bound.
        """
        assert self.plan is not None
        if not slow:
            return favours
        if not favours:
            self._favoured = None
            self._pin()
            return 0
        if self._gap < FAVOUR_WITHIN and relative_gap(self.value, self.plan.value) < gap / 2:
            columns, profits = self._stuck
            cost = (self._favoured or self.program).cost.copy()
            cost[columns] -= np.where(
                in_loops(self.schedule, columns), 0, profits * np.minimum(1, MOST_FAVOUR / -self.loss[columns])
            )
            self._favoured = replace(self.program, cost=cost)
        return favours - 1

    def _advance(self, tell: Tell | None) -> float | None:
        """One round, and the share of the objective that it gained. None when there is no more to do, or no time."""
        before = self.round
        now = self.slice.solve(self._favoured or self.program, self.watch) if self.watch.left else None
        if now is None and self._favoured is not None:
            return None
        if now is None:
            self.status = self._settle() if self.slice.status.endswith("unbounded") else "stopped"
            return None
        self.round, short = now, bool(now.short.any())
        gain = math.inf if before is None else before.value - now.value
        share = abs(gain) / max(abs(now.value), 1e-12)
        if not short:
            self.plan, self._feasible = now, True
            self.value = min(self.value, self.program.objective(now.x))
            self._stalled |= share < KEEP_FROM_GAIN
        self._price(now, keep=self._stalled)
        log.debug(ROUND, self.watch.seconds, self.slice.log, now.value, now.short.sum(), self._added, self.bound)
        if tell is not None and not short:
            tell(self)
        self.watch.note()
        # Penalties rise once new columns no longer bring them down, and when they are only a remnant.
        if short and (gain < 0.3 * now.penalties or now.penalties < 0.05 * abs(now.value)):
            self.slice.penalty[now.short] *= PENALTY_STEP if self._added else 4 * PENALTY_STEP
            if not self._feasible and self.slice.penalty[now.short].max() > DOUBTFUL_PENALTY:
                self.status = self._settle()
                if not self._feasible:
                    return None
        if not self._added and (self._favoured is not None or not self._last_resort()) and not short:
            self.status = "optimal"
            return None
        return share

    def prices(self) -> np.ndarray:
        """The last round's duals. An idle good is priced at its cheapest delivery, or its best use if there is none."""
        assert self.completion is not None
        return np.where(self.completion.delivered < DEAR / 100, self.completion.delivered, self.completion.rents)

    def _price(self, now: Round, keep: bool) -> None:
        program, taken = self.program, self.slice.taken
        idle = self._may_idle & ~now.busy & ~(self._pinned & now.in_slice)
        rounds = SETTLING if self._stalled and self._added < SETTLE_FROM * self._used else EXPLORING
        self.completion = complete(program, self.schedule, np.where(idle, self.guess, now.prices), idle, rounds)
        self.guess = self.completion.rents
        seeds, profits, self.loss = offer(program, self.completion, taken, now.amounts)
        self._stuck = seeds[taken[seeds]], profits[taken[seeds]]
        self._used = int(np.count_nonzero(now.x))
        added = chains(
            program,
            self.completion,
            seeds,
            taken,
            max(self._budget, self._used if self._budget > INTERIOR_FROM else self._used // 3),
        )
        inside = np.flatnonzero(taken)
        self._idled[inside] = np.where(now.x[inside] != 0, 0, np.minimum(self._idled[inside], IDLE_ROUNDS) + 1)
        if not keep and not self._pinned.any():
            stale = (self._idled[inside] >= IDLE_ROUNDS) & (self.loss[inside] > DROP_FROM_LOSS)
            taken[inside[stale & (program.columns.cell[inside] >= 0)]] = False
        taken[added], self._idled[added], self._added = True, 0, len(added)

    def _last_resort(self) -> bool:
        """With no chain left to add, pin; failing that, take what pays by plain reduced cost, as a loop may."""
        if self._pin():
            return True
        assert self.round is not None
        program = self.program
        paying = (program.cost - program.matrix.T @ self.guess < -PAYS_FROM) & (program.upper > self.round.x)
        rows = program.matrix[:, np.flatnonzero(paying)].indices
        news = (paying & ~self.slice.taken).any() or not self._pinned[rows].all()
        self.slice.taken |= paying
        self._pinned[rows] = True
        return bool(news)

    def _pin(self) -> bool:
        """Trust the solver's prices along the chains that only seem to pay. This makes the search end."""
        assert self.completion is not None and self.round is not None
        stuck = np.flatnonzero(self.slice.taken & (self.loss < -PAYS_FROM))
        rows = self.program.matrix[:, stuck].indices
        rows = rows[self.completion.idle[rows] & self.round.in_slice[rows]]
        self._pinned[rows] = True
        return bool(len(rows))

    def _raise_bound(self, gap: float) -> None:
        assert self.plan is not None
        for bound, _ in proofs(self.program, self.schedule, self.guess, self.plan.x):
            self.bound = max(self.bound, bound)
            if self._gap <= gap:
                break
        self.watch.note(bound=self.bound)

    def _settle(self) -> str:
        """Find out whether any plan exists, by a search that counts nothing but the shortfalls."""
        if not self._feasible:
            trial = Search(replace(self.program, cost=0 * self.program.cost, offset=0.0), self.watch, self.schedule)
            trial.slice.taken |= self.slice.taken
            trial.slice.penalty[:] = 1
            while self.watch.left and (now := trial.slice.solve(trial.program, self.watch)) is not None:
                trial.round = now
                if not now.short.any():
                    self._feasible = True
                    self.slice.taken |= now.x != 0
                    break
                trial._price(now, keep=True)
                if not trial._added and not trial._last_resort():
                    return "infeasible"
                if best_proof(trial.program, self.schedule, trial.guess, now.x).bound > 0.01 * now.value:
                    return "infeasible"
        return "unbounded" if self._feasible and self.slice.status.endswith("unbounded") else "stopped"
