"""Gather the relaxation's slivers into plants of real size.

The relaxation builds thousands of tiny shares of the largest, cheapest plant. Here plants first come in grains of a few
hundredths, and the grain grows until it is a whole plant. At each step a plant used below one grain is charged its true
mean cost, so the linear program itself weighs keeping it against hauling to a neighbour or building a smaller size.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from gridbio.solver.layout import renumbered
from gridbio.solver.pathways.chains import national_limits
from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program
from gridbio.solver.whole.sizes import Sizes

GRAINS = (*np.geomspace(0.03, 1, 11), 1.0, 1.0, 1.0)
# The plan moves little from one fine grain to the next, and pricing costs more than a step.
GRAINS_PER_PRICING, PRICED_FROM_GRAIN = 3, 0.1
MOST_SURCHARGE = 20


class PlantCosts:
    """What plants cost, counting what they use of national limits, such as a cap on cost, at those limits' prices."""

    def __init__(self, program: Program, sizes: Sizes, prices: np.ndarray) -> None:
        self.sizes = sizes
        charged = np.where(national_limits(program), prices, 0)
        self.largest, self.smallest = (
            np.maximum(program.cost[columns] - program.matrix[:, columns].T @ charged, 0)
            for columns in (sizes.capacity, sizes.smallest)
        )
        self.least = sizes.least / sizes.greatest

    def usage(self, x: np.ndarray) -> np.ndarray:
        """Capacity, in plants of the greatest size."""
        return x[self.sizes.capacity] + self.least * x[self.sizes.smallest]

    def of(self, usage: np.ndarray, plants: np.ndarray) -> np.ndarray:
        above_least = np.maximum(0, usage - plants * self.least) / np.maximum(1 - self.least, 1e-9)
        return plants * self.smallest + above_least * (self.largest - self.smallest)


def concentrate(sketch: Sketch, program: Program, costs: PlantCosts, charges: np.ndarray) -> np.ndarray:
    """Lead a sketch to plants that are nearly all of a size that can be built. Returns the last surcharge on each.

    `charges` are those for gathering feed. They fade as the grain grows, since the plan then shows the haulage itself.
    """
    sizes, watch = costs.sizes, sketch.watch
    began, steps = watch.seconds, 0
    layout = program.columns.take(sizes.count)
    place = renumbered(layout.cell.astype(np.int64) * (layout.decade.max(initial=0) + 2) + layout.decade)
    last_count, last_usage, surcharge = np.zeros((3, len(place)))
    for number, grain in enumerate(GRAINS):
        # Short of time, take longer strides, so as to end at whole plants all the same.
        hurried = steps and (watch.seconds - began) / steps * (len(GRAINS) - number) > watch.left
        if not watch.left or (hurried and grain < 1 and number % 4):
            continue
        count, usage = sketch.x[sizes.count], costs.usage(sketch.x)
        last_count[count > 0], last_usage[count > 0] = count[count > 0], usage[count > 0]
        # A plant not tried yet might take over from the largest sliver in its place.
        spent = np.zeros(len(place))
        np.maximum.at(spent, place, np.where(count < 1, usage * costs.largest, 0))
        hoped = np.clip(spent[place] / np.maximum(costs.largest, 1e-12), 1e-4, 1)
        count, usage = (np.where(last_count > 0, last, hoped) for last in (last_count, last_usage))
        unpaid = costs.of(usage, np.maximum(count, grain)) - costs.of(usage, count)
        surcharge = np.clip(unpaid / count, 0, MOST_SURCHARGE * costs.largest)
        cost = sizes.charged(program.cost, charges * (1 - np.sqrt(np.clip(count, grain, 1))))
        cost[sizes.count] += surcharge
        sketch.program = replace(program, cost=cost)
        sketch.solve()
        if steps % GRAINS_PER_PRICING == 0 or grain >= PRICED_FROM_GRAIN:
            sketch.price()
        steps += 1
    return surcharge
