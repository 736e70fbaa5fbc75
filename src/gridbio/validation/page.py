"""The validation page, from the expected figures and those last computed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import Any

from gridbio.validation.compare import agrees, is_number, misses_as_known
from gridbio.validation.runs import read_record
from gridbio.validation.study import Figure, Study

VERDICTS = ("met", "missed", "reproduced", "not reproduced", "not run")
COLUMNS = ("Figure", "Published", "Ours", "Deviation", "Tolerance", "Fitted", "Verdict", "Reference")


def verdict(figure: Figure, row: dict[str, Any]) -> str:
    if "ours" not in row and "failure" not in row:
        return "not run"
    good = "ours" in row and agrees(figure, row["ours"])
    return ("reproduced" if good else "not reproduced") if figure.trend else ("met" if good else "missed")


def verdicts(study: Study) -> Counter[str]:
    rows = read_record(study)["figures"]
    return Counter(verdict(figure, rows.get(figure.name, {})) for figure in study.figures)


def new_misses(study: Study) -> list[str]:
    """The targets that are missed, and by more than their file says is known."""
    rows = read_record(study)["figures"]
    missed = (figure for figure in study.figures if verdict(figure, rows.get(figure.name, {})) == "missed")
    return [figure.name for figure in missed if not misses_as_known(figure, rows[figure.name].get("ours"))]


def page(studies: Sequence[Study]) -> str:
    counts = ([study.title, f"`{study.name}`", *(str(verdicts(study)[each]) for each in VERDICTS)] for study in studies)
    overview = _table(["Study", "Name", *map(str.capitalize, VERDICTS)], counts)
    frame = files("gridbio.validation").joinpath("page.md").read_text(encoding="utf-8")
    return frame.replace("<!-- studies -->", "\n\n".join([overview, *map(_section, studies)]))


def _section(study: Study) -> str:
    record = read_record(study)
    rows = (_row(figure, record["figures"].get(figure.name, {})) for figure in study.figures)
    notes = "\n".join(f"- **{figure.name}.** {figure.note.strip()}" for figure in study.figures if figure.note)
    runs = [_run(name, record["runs"][name]) for name in study.runs if name in record["runs"]]
    parts = [
        f"## {study.title}",
        f"Source: {study.source}. Run it with `python -m gridbio.validation {study.name}`.",
        study.note.strip(),
        _table(COLUMNS, rows),
        notes,
        _table(["Run", "Status", "Gap", "CPU seconds"], runs) if runs else "",
    ]
    return "\n\n".join(part for part in parts if part)


def _run(name: str, facts: dict[str, Any]) -> list[str]:
    gap = f"{facts['gap']:.3%}" if "gap" in facts else ""
    return [f"`{name}`", facts.get("status", ""), gap, f"{facts['cpu_seconds']:,.1f}"]


def _row(figure: Figure, row: dict[str, Any]) -> list[str]:
    said = verdict(figure, row)
    said = f"**{said}**" if said in ("missed", "not reproduced") else said
    if "absent" in row:
        said += f" ({'not run again: ' if 'ours' in row else ''}needs the file in {', '.join(row['absent'])})"
    return [
        figure.name + (f" [{figure.unit}]" if figure.unit else ""),
        _shown(figure.published),
        _shown(row.get("ours", row.get("failure", ""))),
        _deviation(figure, row.get("ours")),
        "exact" if figure.tolerance is None else _shown(figure.tolerance),
        "yes" if figure.fitted else "no",
        said,
        figure.reference,
    ]


def _deviation(figure: Figure, ours: Any) -> str:
    """In the terms of the tolerance: a share or an amount."""
    published: Any = figure.published
    if not (is_number(ours) and is_number(published)):
        return ""
    if published and isinstance(figure.tolerance, str) and figure.tolerance.endswith("%"):
        return f"{(ours - published) / abs(published):+.2%}"
    return ("+" if ours > published else "") + _shown(ours - published, digits=2)


def _shown(value: Any, digits: int = 4) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    if not is_number(value):
        return str(value)
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 6) if value else 0
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in line) + " |" for line in lines
    )
