"""The small JSON files in which the app keeps its state."""

from __future__ import annotations

import json
import os
import uuid
from pathlib import Path
from typing import Any


def read_record(path: Path) -> dict[str, Any]:
    """Empty where the file is not there, or holds no record."""
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def write_record(path: Path, record: dict[str, Any]) -> None:
    write_whole(path, json.dumps(record, indent=1).encode())


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that neither a reader nor a crash meets half of it."""
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
