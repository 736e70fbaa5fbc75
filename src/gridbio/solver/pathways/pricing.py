"""Prices for the rows that a slice says nothing about, and the chains of columns that pay at them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gridbio.solver.pathways.chains import Schedule, columns_of
from gridbio.solver.pathways.passes import DEAR, DELIVER, VALUE, Prices, sweep
from gridbio.solver.program import Program

# A plant's cost is shared among its seasons and decades by what each can earn. The first round learns that for the
# last plant of a chain, the second for those before it, and the third leaves all profit to the sources.
EXPLORING = (1e6, 1.0, 1e-6)
# Near the optimum, what is left of a profit should go wherever there is room for it.
SETTLING = (1.0,) * 5
# A sketch carries the sharing from round to round, so that each has less to learn.
RESETTLING = (1.0,) * 2

Advice = Callable[[np.ndarray, np.ndarray], None]
"""Changes how much room each row has for profit, given the column that makes each most cheaply."""


class Completion(NamedTuple):
    """For each row, the cheapest way to deliver its good and the best way to use it. They agree on trusted rows."""

    delivered: np.ndarray
    worth: np.ndarray
    rents: np.ndarray
    """Like `worth`, but with profit left on plants: the best guess at prices at which nothing pays."""
    maker: np.ndarray
    user: np.ndarray
    idle: np.ndarray


def complete(
    program: Program,
    schedule: Schedule,
    prices: np.ndarray,
    idle: np.ndarray,
    rounds: tuple[float, ...],
    advise: Advice | None = None,
) -> Completion:
    """Price the idle rows from the others. Their given prices are only a first guess at how joint costs are shared."""
    columns, closed = columns_of(program), program.upper <= 0
    worth = rents = prices
    evenly = np.ones(len(prices))
    for to_capacity in rounds:
        delivered, maker = np.where(idle, DEAR, prices), np.full(len(prices), -1, dtype=np.int32)
        sweep(DELIVER, columns, schedule, Prices(delivered, worth, idle, maker, closed, evenly, 0.0))
        room = np.maximum(delivered - worth, 0) + 1e-3 * np.abs(delivered) + 1e-9
        if advise is not None:
            advise(room, maker)
        worth, user = np.where(idle, np.where(program.equal, -DEAR, 0.0), prices), np.full_like(maker, -1)
        sweep(VALUE, columns, schedule, Prices(delivered, worth, idle, user, closed, room, to_capacity))
        # A good that nothing uses has no worth to speak of, but joint costs cannot be shared from minus infinity.
        worth = np.where(idle & (worth <= -DEAR), np.minimum(delivered, 0), worth)
        rents = worth if to_capacity >= 1 else rents
    return Completion(delivered, worth, rents, maker, user, idle)
