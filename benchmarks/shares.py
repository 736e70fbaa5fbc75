"""Profile the build of a case: the seconds within each library that gridbio's own code calls. Prints JSON.

It samples on a timer, because a tracing profiler would inflate the libraries that make many small calls.
"""

from __future__ import annotations

import argparse
import json
import signal
import time
from collections import Counter
from types import FrameType

from gridbio import build, read_case

INTERVAL_SECONDS = 0.002


def part_of(frame: FrameType | None) -> str:
    """What the innermost frame of gridbio was calling."""
    called = module = function = ""
    while frame is not None and not (module := frame.f_globals.get("__name__", "")).startswith("gridbio"):
        # linopy wraps xarray's operators, but the work is xarray's.
        called = "xarray" if module == "linopy.monkey_patch_xarray" else module.partition(".")[0]
        function, frame = frame.f_code.co_name, frame.f_back
    if called == "linopy":
        return f"linopy: {function if function.startswith('add_') else 'expressions'}"
    if module == "gridbio.model.sums" and called != "xarray":
        return "gridbio: writing sparse rows"
    return "xarray: arithmetic on parameters" if called in ("xarray", "pandas") else "gridbio: the rest"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case")
    case = read_case(parser.parse_args().case)
    seconds: Counter[str] = Counter()
    last = time.perf_counter()

    # A signal waits for a long call into C to return, so each sample counts for all the time since the last.
    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        before, last = last, time.perf_counter()
        seconds[part_of(frame)] += last - before
        signal.setitimer(signal.ITIMER_REAL, INTERVAL_SECONDS)

    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, INTERVAL_SECONDS)
    build(case)
    signal.signal(signal.SIGALRM, signal.SIG_IGN)
    print(json.dumps(dict(seconds.most_common())))


if __name__ == "__main__":
    main()
