"""How closely a way from the relaxation to whole plants is followed."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np


class Pace(NamedTuple):
    grains: tuple[float, ...]
    """The least share of a plant that is charged in full, step by step."""
    filled: tuple[float, ...]
    """A part of a plant is made whole once it pays this share of what the whole plant would cost."""
    wariness: float = 1.25
    """Times the charges for gathering, which count a plant's haulage only as if it had the country to itself."""


def _careful(first_grain: float, steps: int, wariness: float) -> Pace:
    grains = (*np.geomspace(first_grain, 1, steps), *[1.0] * 6)
    return Pace(grains, (0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.15), wariness)


QUICK = Pace((*np.geomspace(0.03, 1, 11), *[1.0] * 3), (0.85, 0.7, 0.5, 0.3))
CAREFUL = _careful(0.015, 36, 1.25)
# Where the few largest plants end up is partly chance, so other ways are worth a try.
OTHERS = (_careful(0.01, 39, 1.1), _careful(0.04, 40, 1.5))
