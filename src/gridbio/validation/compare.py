"""Our figure against a published one."""

from __future__ import annotations

from typing import Any

from gridbio.validation.study import Figure

ROUND_OFF = 1e-9


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def agrees(figure: Figure, ours: Any) -> bool:
    published: Any = figure.published
    if not (is_number(published) and is_number(ours)):
        return bool(ours == published)
    slack = ROUND_OFF * abs(published)
    match figure.tolerance:
        case "at least":
            return bool(ours >= published - slack)
        case "at most":
            return bool(ours <= published + slack)
        case str(share):
            allowed = abs(published) * float(share.removesuffix("%")) / 100
        case amount:
            allowed = amount or 0.0
    return bool(abs(ours - published) <= allowed + slack)


def misses_as_known(figure: Figure, ours: Any) -> bool:
    return figure.known_miss is not None and agrees(figure.model_copy(update={"tolerance": figure.known_miss}), ours)
