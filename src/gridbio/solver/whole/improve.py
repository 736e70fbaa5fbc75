"""Improve a plan of whole plants by building it again around some of its largest plants.

On the way to whole plants the largest ones settle last, when the small ones have already given way to them. With the
large ones held from the start, the rest fits them better. Setting those of one region free lets them move too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from operator import attrgetter

import numpy as np
from scipy import sparse

from gridbio.solver.program import Program
from gridbio.solver.whole.build import Builder, Design

# The plants that are held, by their share of the plan's spending on plants: to explore, and then to polish.
LARGEST, NEARLY_ALL = 0.5, (0.8, 0.93)
REGION_SHARES = (0.3, 0.5)
# Progress has ended when so many rounds together close less than this share of the gap.
PATIENCE, LEAST_PROGRESS = 4, 0.03
WORKERS = 2
BY_VALUE = attrgetter("value")


class Improver:
    """Rounds of two tries at once. What is tried depends on the results before, and never on the clock."""

    def __init__(self, builder: Builder, design: Design, seconds: float) -> None:
        """`seconds` is a guess at how long a round takes."""
        self._builder, self._seconds = builder, seconds
        # Polished plans beat unpolished ones, so the exploring goes on from the best of its own.
        self._trunk = self._polished = design
        self._to_polish: list[float] = []
        self._values = [design.value]
        self._regions = _regions(builder.relaxed, builder.relaxed.columns.cell[builder.sizes.count])

    def improve(self, enough: Callable[[], bool]) -> None:
        """Go on while there is progress, and a round fits in the time left."""
        watch = self._builder.origin.watch
        while not self._stalled and not enough() and watch.left > self._seconds:
            watch.note("improving")
            began = watch.seconds
            self._round()
            self._seconds = watch.seconds - began

    @property
    def _stalled(self) -> bool:
        if len(self._values) <= PATIENCE:
            return self._trunk.value == np.inf
        before, now = self._values[-PATIENCE - 1], self._values[-1]
        return not before - now > LEAST_PROGRESS * abs(before - self._builder.origin.value)

    def _round(self) -> None:
        trunk, polished, best = self._trunk, self._polished, self._values[-1]
        polishing = [(polished, self._largest(polished, self._to_polish.pop(0)))] if self._to_polish else []
        largest = self._largest(trunk, LARGEST)
        exploring = [(trunk, largest & next(self._regions)) for _ in range(WORKERS - len(polishing))]
        with ThreadPoolExecutor(WORKERS) as workers:
            tries = [
                workers.submit(self._builder.rebuild, design, kept, best) for design, kept in exploring + polishing
            ]
        found = [each.result() for each in tries]
        self._trunk = min(trunk, *found[: len(exploring)], key=BY_VALUE)
        self._polished = min(polished, *found, key=BY_VALUE)
        if self._trunk is not trunk:
            self._polished, self._to_polish = self._trunk, list(NEARLY_ALL)
        self._values.append(min(best, *(design.value for design in found)))

    def _largest(self, design: Design, share: float) -> np.ndarray:
        """The kinds and places of plant as dear as those on which a design spends the first share."""
        cost = self._builder.costs.largest
        order = np.argsort(-cost, kind="stable")
        spent = np.cumsum(design.spent[order])
        return cost >= cost[order[np.searchsorted(spent, share * spent[-1])]]


def _regions(program: Program, cell_of_plant: np.ndarray) -> Iterator[np.ndarray]:
    """Without end, which plants lie outside a region. The first is empty, and the others grow from random cells."""
    yield np.ones(len(cell_of_plant), dtype=bool)
    linked, random = _links(program), np.random.default_rng(0)
    cells = linked.shape[0]
    while True:
        inside, pull = np.zeros(cells, dtype=bool), 1e-3 * random.random(cells)
        for _ in range(round(cells * random.uniform(*REGION_SHARES))):
            cell = np.argmax(np.where(inside, -1, pull))
            inside[cell] = True
            pull += linked[[cell]].toarray()[0]
        yield ~inside[cell_of_plant]


def _links(program: Program) -> sparse.csr_array:
    """For each two cells, how many entries of the matrix join them."""
    matrix, cells = program.matrix, max(program.rows.cell.max(initial=0), program.columns.cell.max(initial=0)) + 1
    start, end = program.rows.cell[matrix.indices], np.repeat(program.columns.cell, np.diff(matrix.indptr))
    across = (start != end) & (start >= 0) & (end >= 0)
    linked = sparse.csr_array((np.ones(np.count_nonzero(across)), (start[across], end[across])), (cells, cells))
    return (linked + linked.T).tocsr()
