"""Keep the whole numbers of an earlier plan, and let the rest adapt."""

from __future__ import annotations

import numpy as np

from gridbio.solver.pathways.search import Tell
from gridbio.solver.pathways.sketch import FINE_STEPS, Sketch
from gridbio.solver.program import Program
from gridbio.solver.watch import Watch
from gridbio.solver.whole.rounding import SETTLED_GAIN, SETTLING_ROUNDS, Rounding
from gridbio.solver.whole.sizes import Sizes

# A round that gains less than this share of the gap asked for is the last.
GAIN_OF_GAP = 0.03
# Plants that still fall short after so many rounds make a poor plan, if any.
PATIENCE = 5


def adopt(program: Program, sizes: Sizes, x: np.ndarray, prices: np.ndarray, watch: Watch, tell: Tell) -> Sketch:
    """Tell of the plan, if there is one, and return its sketch. `prices` are a first guess."""
    x = np.clip(x, program.lower, program.upper)
    sketch = Sketch(program.with_integers_at(x), watch)
    sketch.start_from(x, prices, sizes.with_both(x != 0))
    sketch.improve(max(SETTLED_GAIN, GAIN_OF_GAP * watch.target), SETTLING_ROUNDS, FINE_STEPS, PATIENCE)
    if not sketch.short:
        Rounding(program, program, sizes, tell).finish(sketch, x, watch)
    return sketch
