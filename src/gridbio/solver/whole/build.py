"""From the relaxation to plans of whole plants, as often as asked and on any thread."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from gridbio.solver.pathways.sketch import Sketch
from gridbio.solver.program import Program
from gridbio.solver.watch import Watch
from gridbio.solver.whole.concentrate import PlantCosts, concentrate
from gridbio.solver.whole.dive import dive
from gridbio.solver.whole.pace import Pace
from gridbio.solver.whole.rounding import Rounding
from gridbio.solver.whole.sizes import Sizes


@dataclass
class Builder:
    """Every plan begins from the same sketch of the relaxation, and is told of by the rounding."""

    origin: Sketch
    relaxed: Program
    sizes: Sizes
    charges: np.ndarray
    rounding: Rounding
    seconds: float = 0.0
    """The longest that a plan has taken."""
    _ends: list[Sketch] = field(default_factory=list)

    @property
    def best(self) -> Sketch:
        """The sketch of the best plan."""
        return min(self._ends, key=lambda sketch: sketch.value, default=self.origin)

    def try_plan(self, x: np.ndarray) -> None:
        """Keep the whole numbers of an earlier plan, and let the rest adapt."""
        watch = self.origin.watch
        watch.note("earlier plan")
        sketch, x = self.origin.fork(watch), np.pad(x, (0, len(self.origin.x) - len(x)))
        self.rounding.settle(sketch, x)
        if not sketch.short:
            self.rounding.finish(sketch, x, watch)
            self._ends.append(sketch)

    def build(self, pace: Pace, finishing: Callable[[], Watch]) -> None:
        """`finishing` gives the watch for the steps without which there would be no plan."""
        watch = self.origin.watch
        watch.note("whole plants")
        sketch, began = self.origin.fork(watch.share(0.55)), watch.seconds
        x = sketch.x
        if len(self.sizes.count):
            costs = PlantCosts(self.relaxed, self.sizes, sketch.prices)
            surcharge = concentrate(sketch, self.relaxed, costs, pace.wariness * self.charges, pace.grains)
            sketch.watch = watch.share(0.55)
            x = dive(sketch, self.relaxed, costs, surcharge, pace.filled)
        sketch.watch = finishing().share(0.5)
        self.rounding.round(sketch, x, finishing())
        self._ends.append(sketch)
        self.seconds = max(self.seconds, watch.seconds - began)
