"""Commit to whole plants, the best filled first, and let the rest of the plan adapt after each batch."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program
from gridbio.solver.whole.concentrate import PlantCosts

# A part of a plant is made whole once it pays this share of what the whole plant would cost.
FILLED = (0.85, 0.7, 0.5, 0.3)
NEARLY_WHOLE = 2e-3
# A sliver that survives is rounded up at the price of a whole plant, so it must be charged nearly that.
MOST_SURCHARGE = 1000
NEWCOMER_SURCHARGE = 0.2
STEPS = 600


def dive(sketch: Sketch, program: Program, costs: PlantCosts, surcharge: np.ndarray) -> np.ndarray:
    """A plan in which the count of each plant is whole. The rest of it is the sketch's, and has yet to settle."""
    counts, lower = costs.sizes.count, program.lower.copy()
    for filled in (*FILLED, 0):
        filled = filled if sketch.watch.left else 0
        count, usage = sketch.x[counts], costs.usage(sketch.x)
        whole = np.maximum(np.floor(count + NEARLY_WHOLE), lower[counts])
        part = count - whole
        spent = costs.of(usage, count)
        paid, unpaid = part * spent / np.maximum(count, 1e-12), np.maximum(costs.of(usage, whole + 1) - spent, 0)
        committed = (part > NEARLY_WHOLE) & (paid >= filled * (paid + unpaid))
        lower[counts] = np.minimum(whole + committed, np.floor(program.upper[counts]))
        if not filled:
            break
        # Surcharges stay on the plants that have left the plan, or they would come back as slivers.
        surcharge = np.where(
            (part > NEARLY_WHOLE) & ~committed,
            np.minimum(unpaid / np.maximum(part, NEARLY_WHOLE), MOST_SURCHARGE * costs.largest),
            np.maximum(surcharge, np.where(lower[counts] > 0, 1, NEWCOMER_SURCHARGE) * costs.smallest),
        )
        cost = program.cost.copy()
        cost[counts] += surcharge
        sketch.program = replace(program, cost=cost, lower=lower.copy())
        sketch.solve(STEPS)
        sketch.price()
    x = sketch.x.copy()
    x[counts] = lower[counts]
    return x
