"""Branch and cut on whole plants. HiGHS takes no rows of ours below its root, and is slow to leave it."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from gridbio.solver.program import WHOLE_WITHIN, Program, Solution
from gridbio.solver.siting.relaxation import Limits, Relaxation
from gridbio.solver.watch import Watch

ROOT_ROUNDS, NODE_ROUNDS = 40, 1
LEAST_RISE = 0.02
"""Rows are added while a round lifts the bound by this share of the gap asked for."""
TRIALS, TRIAL_PIVOTS, TRIAL_RISE = 4, 40, 0.05
"""How many untried columns a node tries, how far, and the most rise that counts, as a share of the bound."""
FAVOURED = 0.02
"""The share of a plant that a relaxation must put on a site for the search for plans to keep it."""
DEPTH_FIRST, NEARBY_NODES = 20, 40
PLAN_WORK = 0.3
"""The work on finding plans, as a share of that on the bound."""


class _Node(NamedTuple):
    bound: float
    limits: Limits
    branch: tuple[int, int, float] | None = None
    """The column that was branched on, the side, and how far that moved it."""


class Tree:
    """`best` is the best plan so far, and `bound` holds for all plans."""

    def __init__(self, relaxation: Relaxation, gap: float, watch: Watch, to_beat: float = np.inf) -> None:
        self._relaxation, self._gap, self._watch = relaxation, gap, watch
        program = relaxation.program
        self._whole, tally = np.flatnonzero(program.integer), program.columns.named("tally")
        self._sites = tally & (program.columns.cell >= 0)
        # How many plants there are matters most, then where they stand, and last which they are.
        self._rank = np.where(program.columns.cell < 0, 2, tally)
        self._rises, self._seen = np.zeros((2, 2, len(program.cost)))
        self._plan_work = 0
        self.best: np.ndarray | None = None
        self.value, self.bound = to_beat, -np.inf

    def root(self, watch: Watch) -> Solution:
        """The relaxation with as many rows as can be added in this watch's time."""
        found = self._solve({}, itertools.takewhile(lambda _: watch.left, range(ROOT_ROUNDS)), np.inf)
        self.bound = found.bound
        return found

    def search(self) -> Iterator[None]:
        """Pauses after each node. Plans come from small searches on the sites that a node favours."""
        for limits, found in self._nodes():
            if found.x is not None and self._plan_work <= PLAN_WORK * self._relaxation.work:
                self._search_nearby(limits, found.x)
            yield

    @property
    def _cutoff(self) -> float:
        return self.value - self._gap * abs(self.value) if self.value < np.inf else np.inf

    def _nodes(self) -> Iterator[tuple[Limits, Solution]]:
        """From the node with the best bound, depth first for a while: a near node takes far fewer pivots."""
        waiting, closed = [_Node(self.bound, {})], np.inf
        for count in itertools.count():
            if count % DEPTH_FIRST == 0 and waiting:
                waiting.append(waiting.pop(int(np.argmin([node.bound for node in waiting]))))
            if not self._watch.left or self.bound >= self._cutoff or not waiting:
                return
            node = waiting.pop()
            found = Solution("closed", bound=node.bound)
            if node.bound < self._cutoff:
                found = self._solve(node.limits, range(NODE_ROUNDS), self._cutoff)
                if node.branch and found.bound > -np.inf:
                    self._learn(*node.branch, min(found.bound, self._cutoff) - node.bound)
            bound = max(node.bound, found.bound)
            if found.x is None or self._keep(found.x) or bound >= self._cutoff:
                closed, found = min(closed, bound), Solution("closed")
            else:
                column = self._choose(node.limits, found.x, found.bound)
                for side, child in enumerate(self._children(node.limits, column, found.x)):
                    waiting.append(_Node(bound, child, (column, side, abs(side - found.x[column] % 1))))
            self.bound = min(closed, self.value, *(each.bound for each in waiting))
            yield node.limits, found

    def _solve(self, limits: Limits, rounds: Iterable[int], cutoff: float) -> Solution:
        found = self._relaxation.solve(limits, cutoff)
        for _ in rounds:
            if found.x is None or not self._relaxation.tighten(found.x):
                break
            before, found = found, self._relaxation.solve(limits, cutoff)
            if found.bound == -np.inf:
                return before
            if found.bound - before.bound < LEAST_RISE * self._gap * abs(before.bound):
                break
        return found

    def _open(self, x: np.ndarray) -> np.ndarray:
        """The columns of the highest rank that are not yet whole."""
        columns = self._whole[np.abs(x[self._whole] - np.round(x[self._whole])) > WHOLE_WITHIN]
        return columns[self._rank[columns] == self._rank[columns].max(initial=0)]

    def _keep(self, x: np.ndarray) -> bool:
        """Whether a solution is a plan. The best is kept."""
        if len(self._open(x)):
            return False
        if (value := self._relaxation.program.objective(x)) < self.value:
            self.best, self.value = x, value
        return True

    def _children(self, limits: Limits, column: int, x: np.ndarray) -> tuple[Limits, Limits]:
        lower, upper = self._relaxation.limits_of(column, limits)
        return limits | {column: (lower, np.floor(x[column]))}, limits | {column: (np.ceil(x[column]), upper)}

    def _learn(self, column: int, side: int, step: float, rise: float) -> None:
        if np.isfinite(rise):
            self._rises[side, column] += max(rise, 0) / step
            self._seen[side, column] += 1

    def _choose(self, limits: Limits, x: np.ndarray, bound: float) -> int:
        """The column whose two branches have lifted the bound most so far. A few that have no record are tried."""
        columns = self._open(x)
        steps = np.array([x[columns] % 1, 1 - x[columns] % 1])
        untried = np.flatnonzero(self._seen[:, columns].min(axis=0) == 0)
        cutoff = min(self._cutoff, bound + TRIAL_RISE * abs(bound))
        for at in untried[np.argsort(-steps[:, untried].prod(axis=0), kind="stable")[:TRIALS]]:
            for side, child in enumerate(self._children(limits, columns[at], x)):
                rise = self._relaxation.estimate(child, cutoff, TRIAL_PIVOTS) - bound
                self._learn(columns[at], side, steps[side, at], rise)
        rises = steps * self._rises[:, columns] / np.maximum(self._seen[:, columns], 1)
        return int(columns[np.argmax((rises + WHOLE_WITHIN * abs(bound)).prod(axis=0))])

    def _search_nearby(self, limits: Limits, x: np.ndarray) -> None:
        program = self._relaxation.as_it_stands(limits)
        unused = self._sites & (x < FAVOURED) & (True if self.best is None else self.best < FAVOURED)
        kept = _possible(program, ~unused)
        small = Relaxation(program.part(kept)[0], self._watch)
        tree = Tree(small, self._gap / 10, self._watch, self.value)
        for count, (within, found) in enumerate(itertools.islice(tree._nodes(), NEARBY_NODES)):
            if count % DEPTH_FIRST == 0:
                tree._dive(within, found)
        self._plan_work += small.work
        if tree.best is not None:
            plan = np.zeros(len(x))
            plan[kept] = tree.best
            self._keep(plan)

    def _dive(self, limits: Limits, found: Solution) -> None:
        """Round one number after another, each to the better side."""
        while found.x is not None and not self._keep(found.x) and self._watch.left:
            columns = self._open(found.x)
            children = self._children(limits, int(columns[np.argmax(found.x[columns] % 1)]), found.x)
            tried = [(self._relaxation.solve(child, self.value), child) for child in children]
            found, limits = min(reversed(tried), key=lambda each: each[0].bound)


def _possible(program: Program, allowed: np.ndarray) -> np.ndarray:
    """The columns that can be above 0 if only the allowed ones may: none can use a good that nothing makes."""
    makes, uses = program.matrix.maximum(0), (-program.matrix).maximum(0)
    while True:
        unmade = (makes @ allowed == 0) & (program.rhs == 0)
        unused = (uses @ allowed == 0) & (program.rhs == 0) & program.equal
        still = (allowed & (uses.T @ unmade + makes.T @ unused == 0)) | (program.lower > 0)
        if (still == allowed).all():
            return np.flatnonzero(allowed)
        allowed = still
