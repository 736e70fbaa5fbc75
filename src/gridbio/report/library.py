"""Plotly's script, cut down to the kinds of trace that a page draws.

The bundle defines each module as `var name=wrap(...)`, which runs when `name()` is first called. It ends by calling and
registering some fifty kinds of trace. Those for 3D, WebGL and map tiles are most of its size and its loading time.
"""

from __future__ import annotations

import re
from functools import lru_cache

from plotly.offline import get_plotlyjs, get_plotlyjs_version

# Leaving a trace unregistered is safe in any release. Text is cut out only of those that the browser tests passed.
CUT_IN_RELEASES = ("4.1.1",)
MOST_WRAPPERS = 2

FIRST_MODULE = re.compile(r"var [\w$]+=([\w$]+)\((?:\([\w$]+,[\w$]+\)|[\w$]+)=>\{")
REGISTERED = re.compile(r"(?<=\.register\(\[)(?:[\w$]+\(\),){20,}[\w$]+\(\)(?=\]\))")
FIRST_CALL = re.compile(r'[^{]*\{"use strict";(?:[\w$]+\.exports|var [\w$]+)=([\w$]+)\(\)')
DECLARED = re.compile(r'moduleType:"(\w+)",name:"(\w+)"')
CALL = re.compile(r"(?<![\w$])([\w$]+)\(\)")
# A module in the newer style has a wrapper of another name, so it is part of the text of the module before it.
LODGER = re.compile(r"[ ,]([\w$]+)=[\w$]+\(\(\)=>\{")


@lru_cache(maxsize=4)
def plotly_script(kinds: frozenset[str]) -> str:
    """What is not recognised as another kind of trace stays, so a bundle of another shape is slower but whole."""
    script = get_plotlyjs()
    start, modules = _split(script)
    entry = next(reversed(modules), "")
    if (listed := REGISTERED.search(modules.get(entry, ""))) is None:
        return script
    calls = [call for call in listed[0].split(",") if _kind(call.removesuffix("()"), modules) in (None, *kinds)]
    if get_plotlyjs_version() not in CUT_IN_RELEASES:
        return script.replace(listed[0], ",".join(calls))
    modules[entry] = modules[entry].replace(listed[0], ",".join(calls))
    needed = _called_from(entry, modules)
    return start + "".join(text for name, text in modules.items() if name in needed)


def _split(script: str) -> tuple[str, dict[str, str]]:
    """The text before the first module, and the text of each by its name."""
    if (first := FIRST_MODULE.search(script)) is None:
        return script, {}
    start, *parts = re.split(rf"var ([\w$]+)(?=={re.escape(first[1])}\()", script)
    return start, {name: f"var {name}{text}" for name, text in zip(parts[::2], parts[1::2], strict=True)}


def _kind(name: str, modules: dict[str, str]) -> str | None:
    """The kind of trace that a module declares, or that the module it wraps does."""
    for _ in range(MOST_WRAPPERS + 1):
        text = modules.get(name, "")
        if declared := DECLARED.search(text):
            return declared[2] if declared[1] == "trace" else None
        name = inner[1] if (inner := FIRST_CALL.match(text)) else ""
    return None


def _called_from(entry: str, modules: dict[str, str]) -> set[str]:
    homes = {lodger: name for name, text in modules.items() for lodger in LODGER.findall(text)}
    homes |= {name: name for name in modules}
    reached, waiting = {entry}, [entry]
    while waiting:
        called = {homes[name] for name in CALL.findall(modules[waiting.pop()]) if name in homes} - reached
        reached |= called
        waiting += called
    return reached
