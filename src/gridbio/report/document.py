"""Sections as one HTML page that holds all it needs."""

from __future__ import annotations

import math
from importlib.resources import files
from numbers import Real
from typing import Any

import jinja2
from markupsafe import Markup
from plotly.io.json import to_json_plotly

import gridbio
from gridbio.report.blocks import Chart, Figure, Section, Table, decades_of
from gridbio.report.library import plotly_script
from gridbio.report.style import number, scaled

PAGE = files("gridbio.report") / "page"


def page(title: str, subtitle: str, sections: list[Section], periods: dict[int, str]) -> str:
    """`periods` names the stops of the slider."""
    figures: list[dict[str, Figure]] = []
    shown = []
    for section in sections:
        blocks = [_chart(each, figures) if isinstance(each, Chart) else _table(each) for each in section.blocks]
        if any(blocks) or section.facts or section.notes:
            shown.append({**vars(section), "blocks": [block for block in blocks if block]})
    drawn = [figure for choices in figures for figure in choices.values()]
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(_asset("report.html")).render(
        title=title,
        subtitle=subtitle,
        sections=shown,
        periods=periods if any(map(decades_of, drawn)) else {},
        data=_script_data({"figures": figures, "periods": list(periods.items())}),
        style=Markup(_asset("report.css")),
        script=Markup(_asset("legend.js") + _asset("report.js")),
        plotly=Markup(plotly_script(frozenset(trace["type"] for figure in drawn for trace in figure["data"]))),
        version=gridbio.__version__,
        number=number,
        scaled=scaled,
    )


def _chart(chart: Chart, figures: list[dict[str, Figure]]) -> dict[str, Any] | None:
    """Describe a chart for the template, and add its figures to those of the page."""
    views = list(chart.panels.values())
    drawn = [figure for view in views for figure in view.figures.values()]
    if not drawn:
        return None
    panels = []
    for name, view in chart.panels.items():
        height = max((figure["layout"]["height"] for figure in view.figures.values()), default=80)
        panels.append({"name": name, "index": len(figures), "height": height})
        figures.append(view.figures)
    return {
        "key": chart.key,
        "title": views[0].title,
        "note": views[0].note,
        "wide": views[0].wide,
        "panels": panels,
        "choices": list(dict.fromkeys(choice for view in views for choice in view.figures)),
        "stepped": any(decades_of(figure) for figure in drawn),
    }


def _table(table: Table) -> dict[str, Any] | None:
    if table.rows.empty:
        return None
    rows = [[_cell(value) for value in row] for row in table.rows.itertuples(index=False)]
    columns = [(name, kind.kind in "fiu") for name, kind in table.rows.dtypes.items()]
    return {**vars(table), "rows": rows, "columns": columns}


def _cell(value: object) -> tuple[str, str | None]:
    """A cell's text, and for a number the exact value, by which it sorts."""
    if isinstance(value, Real):
        exact = float(value)
        return (number(exact), repr(exact)) if math.isfinite(exact) else ("", "")
    return str(value), None


def _script_data(data: object) -> Markup:
    # Inside a script element even JSON could end it, or open a comment.
    return Markup(to_json_plotly(data).replace("<", "\\u003c"))


def _asset(name: str) -> str:
    return (PAGE / name).read_text(encoding="utf-8")
