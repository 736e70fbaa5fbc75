"""Kinds of chart, from plain tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from gridbio.report.blocks import Figure, Trace
from gridbio.report.style import BAD, GOOD, GREY, INK, OTHERS, hatching, number, quantity, safe, scaled

HEIGHT = 380
FONT = {"family": "system-ui, sans-serif", "size": 12, "color": INK}


def figure(traces: list[Trace], x: Mapping | None = None, y: Mapping | None = None, **layout: Any) -> Figure:
    # The margins grow to hold every label, so none need be measured again in order to hide it.
    plain = {
        "automargin": True,
        "ticklabeloverflow": "allow",
        "gridcolor": "#e6e9e7",
        "zerolinecolor": GREY,
        "fixedrange": True,
    }
    # Margins that already hold the usual labels save Plotly from drawing a second time.
    left, bottom = (8 if not each or each.get("visible") is False else room for each, room in ((y, 64), (x, 24)))
    defaults = {
        "xaxis": {**plain, "showgrid": False, **(x or {})},
        "yaxis": {**plain, **(y or {})},
        "height": HEIGHT,
        "font": FONT,
        "margin": {"l": left, "r": 8, "t": 12, "b": bottom},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 0,
            "yref": "container",
            "yanchor": "bottom",
            "traceorder": "normal",
        },
        "showlegend": True,
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        "plot_bgcolor": "white",
        "paper_bgcolor": "white",
    }
    return {"data": traces, "layout": defaults | layout}


def axis(title: str, **more: Any) -> dict[str, Any]:
    text = safe(title).replace("\n", "<br>")
    return {"title": {"text": text, "standoff": 8}, "exponentformat": "none", "separatethousands": True, **more}


def categories(labels: Iterable[object], **more: Any) -> dict[str, Any]:
    names = [safe(label) for label in labels]
    return {"type": "category", "categoryorder": "array", "categoryarray": names, **more}


def hover(texts: Iterable[str]) -> Trace:
    """Tooltips as ready text. A template would read `%{...}` in a label."""
    return {"hovertext": list(texts), "hoverinfo": "text"}


def span(values: Iterable[float]) -> list[float]:
    """An axis range that holds zero and some values."""
    ends = [0.0, *values]
    low, high = min(ends), max(ends)
    pad = 0.06 * ((high - low) or 1)
    return [low - pad * (low < 0), high + pad]


def grouped(labels: pd.Series, colours: Mapping[str, str]) -> pd.Series:
    """Labels, with those that have no colour as one."""
    return labels.where(labels.isin(list(colours)), OTHERS)


def stacked(table: pd.DataFrame, colours: Mapping[str, str], unit: str, limits: list[float]) -> Figure:
    """A bar for each row, with a layer for each column."""
    divisor, shown = scaled(max(map(abs, limits)), unit)
    table = table.T.groupby(grouped(table.columns.to_series(), colours)).sum().T
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": safe(label),
            "x": [safe(row) for row in table.index],
            "y": (table[label] / divisor).tolist(),
            "marker": {"color": colour, "pattern": hatching(label, colours), "line": {"color": "white", "width": 0.6}},
            **hover(safe(f"{label}, {row}: {quantity(value, unit)}") for row, value in table[label].items()),
        }
        for label, colour in {**colours, OTHERS: GREY}.items()
        if label in table
    ]
    y = axis(shown, range=[limit / divisor for limit in limits])
    return figure(traces, categories(table.index), y, barmode="relative", bargap=0.3 if len(table) > 2 else 0.6)


def lines(table: pd.DataFrame, colours: Mapping[str, str], unit: str, limits: list[float]) -> Figure:
    """A line through the rows for each column that has a colour."""
    symbols = ("circle", "square", "diamond", "triangle-up", "cross")
    divisor, shown = scaled(max(map(abs, limits)), unit)
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": safe(label),
            "x": [safe(row) for row in table.index],
            "y": (table[label] / divisor).tolist(),
            "line": {"color": colour, "dash": "dash" if hatching(label, colours)["shape"] else "solid"},
            "marker": {"symbol": symbols[n % len(symbols)], "size": 8},
            "cliponaxis": False,
            **hover(safe(f"{label}, {row}: {quantity(value, unit)}") for row, value in table[label].items()),
        }
        for n, (label, colour) in enumerate(colours.items())
        if label in table
    ]
    return figure(traces, categories(table.index), axis(shown, range=[limit / divisor for limit in limits]))


def ladder(steps: pd.Series) -> pd.Series:
    """The steps of a waterfall: rises from the largest, then falls."""
    return pd.concat([steps[steps > 0].sort_values(ascending=False), steps[steps < 0].sort_values()])


def waterfall(steps: pd.Series, total: str, unit: str, limits: list[float], rise_is_good: bool = False) -> Figure:
    """Steps from top to bottom, and their sum."""
    divisor, shown = scaled(max(map(abs, limits)), unit)
    values = [*(steps / divisor), steps.sum() / divisor]
    labels = [*steps.index, total]
    trace = {
        "type": "waterfall",
        "orientation": "h",
        "y": [safe(label) for label in labels],
        "x": values,
        "measure": ["relative"] * len(steps) + ["total"],
        "increasing": {"marker": {"color": GOOD if rise_is_good else BAD}},
        "decreasing": {"marker": {"color": BAD if rise_is_good else GOOD}},
        "totals": {"marker": {"color": INK}},
        "connector": {"line": {"color": GREY, "width": 1}},
        **hover(safe(f"{label}: {number(value)} {shown}") for label, value in zip(labels, values, strict=True)),
    }
    x = axis(shown, range=[limit / divisor for limit in limits], showgrid=True)
    # Each amount stands by its name. Beside its bar it would run into the names, or off a narrow page.
    ticks = [f"{safe(label)}  <b>{number(value)}</b>" for label, value in zip(labels, values, strict=True)]
    y = categories(
        labels, autorange="reversed", showgrid=False, tickvals=trace["y"], ticktext=ticks, ticklabelstandoff=6
    )
    return figure([trace], x, y, showlegend=False, height=rows_height(len(labels)))


def rows_height(rows: int) -> int:
    return max(200, 80 + 24 * rows)
