"""From a sketch to an exact plan of the relaxation, with its bound."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from gridbio.solver.pathways.bound import Proof, best_proof
from gridbio.solver.pathways.pricing import RESETTLING
from gridbio.solver.pathways.search import Search, Tell
from gridbio.solver.pathways.seasons import Merged
from gridbio.solver.pathways.sketch import FINE_STEPS, Sketch
from gridbio.solver.program import Program
from gridbio.solver.restart import Restart
from gridbio.solver.watch import Watch, relative_gap

COARSE_FROM_COLUMNS = 200_000
ROUGH_GAIN, ROUGH_ROUNDS = 2e-3, 20
MOST_ROUNDS, PATIENCE = 60, 6


def rough_sketch(program: Program, watch: Watch, start: np.ndarray | None = None, tell: Tell | None = None) -> Sketch:
    """The relaxation nearly solved: from an earlier plan, or if it is large, from that with the seasons run alike."""
    sketch = Sketch(program, watch)
    if start is not None:
        _begin_at_plan(sketch, start, tell, 1.0)
    elif program.columns.season.max(initial=0) > 0 and len(program.cost) > COARSE_FROM_COLUMNS:
        watch.note("one season")
        merged = Merged(program)
        coarse = Sketch(merged.program, watch.share(0.5))
        coarse.improve(ROUGH_GAIN, ROUGH_ROUNDS)
        x, prices = coarse.x[merged.column_of], merged.fine_prices(coarse.prices)
        sketch.start_from(x, prices, merged.fine_columns(coarse.x != 0))
    watch.note("relaxation")
    sketch.improve(ROUGH_GAIN, ROUGH_ROUNDS)
    return sketch


def resumed_sketch(
    program: Program, watch: Watch, start: np.ndarray, restart: Restart, tell: Tell | None
) -> tuple[Sketch, Proof] | None:
    """The same from an earlier plan with its proof, and what that still proves. None for an unlike case."""
    sketch = Sketch(program, watch)
    if not sketch.resume(restart):
        return None
    with ThreadPoolExecutor(1) as second_core:
        proving = second_core.submit(best_proof, program, sketch.schedule, sketch.prices, sketch.x)
        # The plan's prices know of the change, and those of the proof know of the columns that the plan lacks.
        _begin_at_plan(sketch, start, tell, 0.5)
    watch.note("relaxation", bound=proving.result().bound)
    sketch.improve(ROUGH_GAIN, ROUGH_ROUNDS, enough=lambda: watch.proven)
    return sketch, proving.result()


def _begin_at_plan(sketch: Sketch, start: np.ndarray, tell: Tell | None, trust: float) -> None:
    """Solve exactly among the few columns of an earlier plan. The prices found count for a share of the sketch's."""
    sketch.watch.note("earlier plan")
    search = Search(sketch.program, sketch.watch.share(0.5), sketch.schedule)
    search.start_from((start != 0) | sketch.fallbacks, sketch.prices)
    search.improve(np.inf, 1, tell)
    if search.round is not None:
        sketch.start_from(search.round.x, trust * search.guess + (1 - trust) * sketch.prices, search.slice.taken)
        sketch.value = search.round.value


def raise_bound(sketch: Sketch, gap: float, enough: Callable[[], bool], best: Proof | None = None) -> Proof:
    """Go on until the best proof is within a gap of the sketch's value, or stops getting closer."""
    best = best or Proof(-np.inf, sketch.prices)
    bounds = [best.bound]
    for _ in range(MOST_ROUNDS):
        left, before = (relative_gap(sketch.value, bounds[at]) for at in (-1, max(0, len(bounds) - PATIENCE)))
        stalled = len(bounds) > 1 if sketch.short else len(bounds) > PATIENCE and not left < 0.8 * before
        if stalled or (left <= 0.8 * gap and not sketch.short) or not sketch.watch.left or enough():
            break
        sketch.solve(FINE_STEPS)
        sketch.price(RESETTLING, trusting=True)
        proof = best_proof(sketch.program, sketch.schedule, sketch.prices, sketch.x)
        best = proof if proof.bound >= best.bound else best
        bounds.append(best.bound)
        sketch.watch.note(bound=best.bound)
    return best


def finish(sketch: Sketch, gap: float, watch: Watch, tell: Tell | None = None) -> Search:
    """Prove a gap by the simplex method, from the columns that the sketch points to and the run's bound so far."""
    search = Search(sketch.program, watch, sketch.schedule)
    search.start_from(sketch.needed(), sketch.prices)
    search.bound = watch.bound
    search.prove(gap, tell)
    return search
