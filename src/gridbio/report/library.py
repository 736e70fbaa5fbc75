"""Plotly's script, set to start only the kinds of trace that a page draws."""

from __future__ import annotations

import re
from collections.abc import Collection

from plotly.offline import get_plotlyjs

# The bundle defines each module as `var name=wrap(...)`, which runs when `name()` is first called. It ends by calling
# and registering some fifty kinds of trace. Starting those for 3D, WebGL and map tiles is most of its loading time.
MODULE = re.compile(r"var ([\w$]+)=[\w$]+\((?:\([\w$]+,[\w$]+\)|[\w$]+)=>\{")
REGISTERED = re.compile(r"\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)")
FIRST_CALL = re.compile(r'"use strict";(?:[\w$]+\.exports|var [\w$]+)=([\w$]+)\(\)')
DECLARED = re.compile(r'moduleType:"(\w+)",name:"(\w+)"')
MOST_WRAPPERS = 2


def plotly_script(kinds: Collection[str]) -> str:
    """What is not recognised as another kind of trace stays, so a bundle of another shape is slower but whole."""
    script = get_plotlyjs()
    if (listed := REGISTERED.search(script)) is None:
        return script
    _, *parts = MODULE.split(script)
    modules = dict(zip(parts[::2], parts[1::2], strict=True))
    calls = [call for call in listed[1].split(",") if _kind(call.removesuffix("()"), modules) in (None, *kinds)]
    return script[: listed.start(1)] + ",".join(calls) + script[listed.end(1) :]


def _kind(name: str, modules: dict[str, str]) -> str | None:
    """The kind of trace that a module declares, or that the module it wraps does."""
    for _ in range(MOST_WRAPPERS + 1):
        text = modules.get(name, "")
        if declared := DECLARED.search(text):
            return declared[2] if declared[1] == "trace" else None
        name = inner[1] if (inner := FIRST_CALL.match(text)) else ""
    return None
