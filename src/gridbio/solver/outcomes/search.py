"""Branching on the design, and asking the outcomes wherever the cuts may say too little."""

from __future__ import annotations

import heapq
import itertools
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from gridbio.solver.highs import LEAST_CLOSING
from gridbio.solver.outcomes.master import Master, Point
from gridbio.solver.outcomes.operation import Operation, Reply, Undecided
from gridbio.solver.outcomes.origins import with_origins
from gridbio.solver.outcomes.stages import Stages
from gridbio.solver.program import WHOLE_WITHIN, Program, Solution
from gridbio.solver.watch import Watch, relative_gap

FEASIBLE_WITHIN = 1e-6
SLIVER = 0.002
"""Of every plant, in the inner design."""
NUDGE = 0.003
"""How far towards the inner design a point is moved before the outcomes are asked about it."""
MOST_ROUNDS = 60
RELAXATION_WITHIN = 0.002
NODES_PER_ROUND = 20
PATIENCE_SECONDS = 60


@dataclass(order=True)
class _Node:
    bound: float
    number: int
    lower: np.ndarray = field(compare=False)
    upper: np.ndarray = field(compare=False)


def branch_and_cut(program: Program, stages: Stages, watch: Watch) -> Solution:
    """Search until the gap is proven, the time is up or progress ends. The bound is left with the watch."""
    search = _Search(program, stages, watch)
    with suppress(Undecided):
        search.run()
        if search.best is None and search.closed == np.inf:
            return Solution("infeasible")
    return Solution("stopped" if search.best is None else "feasible", search.best)


class _Search:
    def __init__(self, program: Program, stages: Stages, watch: Watch) -> None:
        self.program, self.stages, self.design, self.watch = program, stages, stages.design, watch
        self.master = Master(stages)
        self.operations: list[Operation] = []
        self.best: np.ndarray | None = None
        self.value = np.inf
        self.closed = np.inf
        """The least bound of the nodes that were closed with designs left in them."""
        self.inner = np.zeros(0)
        self.open: list[_Node] = []
        self.numbers = itertools.count()
        self.unasked = 0

    def run(self) -> None:
        watch = self.watch
        watch.note("relaxation by outcomes")
        if not (self._find_inner() and self._relax()):
            return
        watch.note("branching on the design")
        self.open = [_Node(watch.bound, next(self.numbers), self.design.lower, self.design.upper)]
        gap, since = np.inf, watch.seconds
        while self.open and not watch.proven:
            node: _Node | None = heapq.heappop(self.open)
            ask = self.unasked >= NODES_PER_ROUND
            while node:
                node, ask = self._explore(node, ask), False
            if (bound := min(self.closed, self.value, *(each.bound for each in self.open[:1]))) < np.inf:
                watch.note(bound=bound)
            if watch.gap < (1 - LEAST_CLOSING) * gap:
                gap, since = watch.gap, watch.seconds
            elif watch.seconds - since > max(PATIENCE_SECONDS, since):
                raise Undecided

    def _relax(self) -> bool:
        """Nearly solve the relaxation; False if it has no point. Asking only halfway to each damps their swings."""
        design, centre, quiet = self.design, self.inner, 0
        for _ in range(MOST_ROUNDS):
            if (point := self.master.solve(design.lower, design.upper, self.watch)) is None:
                return False
            self.watch.note(bound=point.bound)
            replies = self._ask(asked := (point.x + centre) / 2)
            self.master.learn(replies, point.x)
            value = self._value(point.x, replies)
            centre = asked if value < np.inf else centre
            quiet = quiet + 1 if relative_gap(value, point.bound) <= RELAXATION_WITHIN else 0
            if quiet == 2:
                return True
        raise Undecided

    def _find_inner(self) -> bool:
        """Find a design that every outcome can operate, with a sliver of every plant if possible. False if none is.

        Where there is no plant, many prices are optimal, and most promise far too much from building one.
        """
        design = self.design
        slivers = np.where(design.integer, np.minimum(design.lower + SLIVER, design.upper), design.lower)
        for lower in (slivers, design.lower):
            for _ in range(MOST_ROUNDS):
                if (point := self.master.solve(lower, design.upper, self.watch)) is None:
                    break
                replies = self._ask(point.x)
                self.master.learn(replies, point.x)
                if all(reply.x is not None for reply in replies):
                    self.inner = point.x
                    return True
            else:
                raise Undecided
        return False

    def _nudged(self, x: np.ndarray) -> np.ndarray:
        return x + NUDGE * (self.inner - x)

    def _ask(self, x: np.ndarray) -> list[Reply]:
        replies = []
        for at, outcome in enumerate(self.stages.outcomes):
            if at == len(self.operations):
                self.operations.append(Operation(with_origins(outcome), self.stages.shared))
                if at:
                    self.operations[at].start_like(self.operations[at - 1])
            replies.append(self.operations[at].reply(x[: self.stages.shared], self.watch))
        return replies

    def _value(self, x: np.ndarray, replies: list[Reply]) -> float:
        """The least that a design costs by these cuts."""
        if any(reply.x is None for reply in replies):
            return np.inf
        shared = x[: self.stages.shared]
        return self.design.objective(np.append(shared, [reply.level + reply.slope @ shared for reply in replies]))

    def _explore(self, node: _Node, ask: bool) -> _Node | None:
        """Close a node, or split it and return the half to go on with."""
        self.unasked += 1
        for _ in range(MOST_ROUNDS):
            if self._is_near(node.bound):
                break
            if (point := self.master.solve(node.lower, node.upper, self.watch)) is None:
                return None
            node.bound = max(node.bound, point.bound)
            if self._is_near(node.bound):
                break
            if self.design.is_whole(point.x):
                if not self._try(point.x):
                    break
            elif ask:
                self.master.learn(self._ask(self._nudged(point.x)), point.x)
                ask, self.unasked = False, 0
            else:
                return self._branch(node, point)
        self.closed = min(self.closed, node.bound)
        return None

    def _is_near(self, bound: float) -> bool:
        return relative_gap(self.value, bound) <= self.watch.target

    def _try(self, x: np.ndarray) -> bool:
        """Operate a whole design, and keep its plan if it is the best. True if the master has learnt something."""
        x = np.where(self.design.integer, np.round(x), x)
        nudged = self._ask(self._nudged(x))
        if self.master.learn(nudged, x) and self._value(x, nudged) >= self.value:
            return True
        replies = self._ask(x)
        operations = [reply.x for reply in replies if reply.x is not None]
        if len(operations) == len(replies):
            plan = self.stages.plan(x, operations)
            value = self.program.objective(plan)
            if value < self.value and self.program.violation(plan) < FEASIBLE_WITHIN:
                self.best, self.value = plan, value
                self.watch.note(objective=value)
        return self.master.learn(replies, x)

    def _branch(self, node: _Node, point: Point) -> _Node:
        """Counts for the whole country come first: to bar a plant from one cell only moves it next door."""
        x = point.x
        apart = np.where(self.design.integer, np.abs(x - np.round(x)), 0)
        column = np.argmax(apart + ((apart > WHOLE_WITHIN) & (self.design.columns.cell < 0)))
        lower, upper = node.lower.copy(), node.upper.copy()
        lower[column], upper[column] = np.ceil(x[column]), np.floor(x[column])
        heapq.heappush(self.open, _Node(node.bound, next(self.numbers), node.lower, upper))
        return _Node(node.bound, next(self.numbers), lower, node.upper)
