"""From the relaxation to a plan of whole plants, around those that are given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program
from gridbio.solver.watch import Watch
from gridbio.solver.whole.concentrate import PlantCosts, concentrate
from gridbio.solver.whole.dive import dive
from gridbio.solver.whole.rounding import Rounding
from gridbio.solver.whole.sizes import Sizes

# The charges count a plant's haulage as if it had the country to itself, which a plan must not rely on.
WARINESS = 1.25
ADAPTING_ROUNDS = 3


class Design(NamedTuple):
    """The sketched value of a plan, and for each kind and place of plant, how many it has and what they cost."""

    value: float
    counts: np.ndarray
    spent: np.ndarray


@dataclass(frozen=True)
class Builder:
    """Every plan begins from the same sketch of the relaxation, on any thread. The rounding tells of those worth it."""

    origin: Sketch
    relaxed: Program
    sizes: Sizes
    charges: np.ndarray
    rounding: Rounding
    finishing: Callable[[], Watch]
    """Gives the watch for the steps without which there would be no plan."""

    @cached_property
    def costs(self) -> PlantCosts:
        return PlantCosts(self.relaxed, self.sizes, self.origin.prices)

    def build(self) -> Design:
        sketch = self.origin.fork(self.origin.watch)
        x = self._whole(sketch, self.relaxed, self.charges) if len(self.sizes.count) else sketch.x
        sketch.watch = self.finishing().share(0.5)
        self.rounding.round(sketch, x, self.finishing())
        return self.design(sketch)

    def rebuild(self, design: Design, kept: np.ndarray, to_beat: float) -> Design:
        """Hold some of a design's counts, even where they are 0, and choose all the others afresh."""
        watch, held = self.origin.watch, self.sizes.count[kept]
        lower, upper = self.relaxed.lower.copy(), self.relaxed.upper.copy()
        lower[held] = upper[held] = design.counts[kept]
        program, charges = replace(self.relaxed, lower=lower, upper=upper), np.where(kept, 0, self.charges)
        sketch = self.origin.fork(watch)
        sketch.program = replace(program, cost=self.sizes.charged(program.cost, charges))
        sketch.improve(0, ADAPTING_ROUNDS)
        x = self.rounding.up(self._whole(sketch, program, charges))
        sketch.watch = watch
        self.rounding.settle(sketch, x)
        if not sketch.short and sketch.value < to_beat:
            self.rounding.finish(sketch, x, watch)
        return self.design(sketch)

    def _whole(self, sketch: Sketch, program: Program, charges: np.ndarray) -> np.ndarray:
        sketch.watch = self.origin.watch.share(0.55)
        surcharge = concentrate(sketch, program, self.costs, WARINESS * charges)
        sketch.watch = self.origin.watch.share(0.55)
        return dive(sketch, program, self.costs, surcharge)

    def design(self, sketch: Sketch) -> Design:
        counts = np.round(sketch.x[self.sizes.count])
        spent = self.costs.of(self.costs.usage(sketch.x), counts)
        return Design(np.inf if sketch.short else sketch.value, counts, spent)
