"""A search of our own for programs whose difficulty is where whole plants stand and how far they haul."""

from __future__ import annotations

import numpy as np

from gridbio.solver.program import Program, Solution
from gridbio.solver.siting.branching import Tree
from gridbio.solver.siting.reach import Reach
from gridbio.solver.siting.relaxation import Relaxation
from gridbio.solver.siting.sheds import sheds
from gridbio.solver.watch import Watch, relative_gap

PLANTS = ("plants_built", "curve_plants", "plant_count")
MOST_COLUMNS = 60_000
MARGIN = 0.999
"""Of the gap asked for, so that round-off in pricing the plan does not undo the proof."""
ROOT_SHARE = 0.3
"""Of a time limit, for adding rows before the first branch."""
LEAST_CLOSING, PATIENCE_NODES = 0.05, 200


def reach_of(program: Program) -> Reach | None:
    """None unless the program is small enough, has sheds, and its only whole numbers are plants."""
    if len(program.cost) > MOST_COLUMNS or not program.columns.named(*PLANTS)[program.integer].all():
        return None
    found = list(sheds(program))
    return Reach(program, found) if 0 < sum(shed.cost.size for shed in found) <= MOST_COLUMNS else None


def search_sites(reach: Reach, watch: Watch, to_beat: float = np.inf) -> Solution:
    """The whole numbers of a plan that beats a value, if one is found, and a bound.

    It gives up where the rows of `reach` close less of the gap than they leave, or branching stops closing it.
    """
    relaxation = Relaxation(reach.program, watch, reach.broken)
    loose = relaxation.solve({}).bound
    if not np.isfinite(loose):
        return Solution("stopped")
    watch.note("siting plants", bound=loose)
    tree = Tree(relaxation, MARGIN * watch.target, watch, to_beat)
    tight = tree.root(watch.share(ROOT_SHARE)).bound
    if not np.isfinite(tight):
        return Solution("stopped", bound=loose)
    watch.note(bound=tight)
    if relative_gap(tight, loose) > watch.target:
        _branch(tree, watch, tight - loose)
    plan = None if tree.best is None else reach.whole_numbers(tree.best)
    return Solution("stopped", plan, bound=max(tight, tree.bound) if np.isfinite(tree.bound) else tight)


def _branch(tree: Tree, watch: Watch, lift: float) -> None:
    gap, since = np.inf, 0
    for node, _ in enumerate(tree.search()):
        watch.note(objective=tree.value, bound=tree.bound if tree.bound < np.inf else -np.inf)
        left = tree.value - tree.bound
        if left < (1 - LEAST_CLOSING) * gap:
            gap, since = left, node
        if (lift < left < np.inf and node >= PATIENCE_NODES / 10) or node - since > max(PATIENCE_NODES, since):
            return
