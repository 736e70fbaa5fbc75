"""gridbio, from the case itself. Its build also checks the case and works out the discounting."""

from __future__ import annotations

import highspy

from gridbio import build
from gridbio import read_case as load
from gridbio.model.core import Model
from gridbio.solver.handover import loaded

__all__ = ["build", "hand_over", "load"]


def hand_over(model: Model) -> highspy.Highs:
    return loaded(model)
