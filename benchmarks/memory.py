"""The peak memory of a process. Only the standard library, because the peers' environments import it too."""

from __future__ import annotations

from pathlib import Path


def peak_bytes(process: int | str = "self") -> int:
    """The most that a process has had resident so far, or 0 once it has ended.

    `ru_maxrss` would be portable, but on Linux it starts from the peak of the parent.
    """
    try:
        return 1024 * int(Path(f"/proc/{process}/status").read_text().split("VmHWM:")[1].split()[0])
    except (OSError, IndexError):
        return 0
