"""Sweeps, tipping points and Pareto fronts."""

from __future__ import annotations

import pandas as pd

from gridbio.report import charts
from gridbio.report.blocks import Chart, Figure, Trace, only
from gridbio.report.studies.runs import Runs, chart, label
from gridbio.report.style import COLOURS, GREY, INK, faded, quantity, safe, scaled

MEANINGS = {
    "regret": "What the fixed design loses against planning anew for that input. "
    "Below 0 is no gain: the new plan stopped short of its optimum."
}


def sweep(runs: Runs) -> list[Chart]:
    gaps = " A run without a plan leaves a gap." * bool(runs.study["objective"].isnull().any())
    return [
        chart(name, name.capitalize(), (MEANINGS.get(name, "") + gaps).strip(), _along(runs, name, runs.unit(name)))
        for name in runs.measures
    ]


def tipping(runs: Runs) -> list[Chart]:
    study = runs.study
    title = str(study["measure"].attrs.get("long_name", "Measure"))
    measured = _along(runs, "measure", runs.summary_unit(title))
    note = "Only the dots are runs."
    if pd.notna(threshold := float(study["threshold"])):
        note += " The dashed line is the threshold, which may lie anywhere in the shaded band."
        upright = {"y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        line = {"type": "line", "x0": threshold, "x1": threshold, "line": {"color": INK, "dash": "dash", "width": 1}}
        band = {"type": "rect", "x0": float(study["below"]), "x1": float(study["above"]), "line": {"width": 0}}
        for figure in measured.values():
            figure["layout"]["shapes"] = [line | upright, band | upright | {"fillcolor": faded(GREY, 0.3)}]
    return [chart("measure", title, note, measured), *sweep(runs)]


def pareto(runs: Runs) -> list[Chart]:
    study = runs.study
    first, second = study.attrs["first"], study.attrs["second"]
    points = study[["first", "second", "abatement_cost"]].to_dataframe().dropna(subset=["first", "second"])
    (x_by, x_unit), (y_by, y_unit) = (
        scaled(points[column].abs().max(), runs.unit(study.attrs[column])) for column in ("second", "first")
    )
    told = [
        safe(f"point {point}: {quantity(row['first'], runs.unit(first))}, {quantity(row['second'], runs.unit(second))}")
        for point, row in points.iterrows()
    ]
    trace = _line(points["second"] / x_by, points["first"] / y_by, COLOURS[0], told)
    trace |= {"mode": "lines+markers+text", "text": list(map(str, points.index)), "textposition": "top right"}
    trace["line"]["dash"] = "dot"
    x, y = charts.axis(f"{second}, {x_unit}"), charts.axis(f"{first}, {y_unit}")
    steps = points[["abatement_cost"]].dropna().set_axis(["each step"], axis=1).rename(lambda n: f"{n - 1} to {n}")
    unit = f"{runs.unit(first)}/{runs.unit(second)}"
    bars = (
        charts.stacked(steps, {"each step": COLOURS[0]}, unit, charts.span(steps["each step"])) if len(steps) else None
    )
    front = charts.figure([trace], x, y, showlegend=False, margin={"l": 8, "r": 24, "t": 24, "b": 8})
    return [
        chart("front", "Pareto curve", "Only the numbered points are plans.", only(front)),
        chart(
            "abatement", f"What is given up in {first} per unit of {second}", "From each point to the next.", only(bars)
        ),
    ]


def _along(runs: Runs, name: str, unit: str) -> dict[str, Figure]:
    """A measure against the input that has the most values, with a line for each setting of the others."""
    values = runs.study[name]
    if not runs.dims or values.isnull().all():
        return {}
    dim = max(runs.dims, key=lambda each: (values[each].dtype.kind in "fiu", values.sizes[each]))
    others, numeric = [each for each in runs.dims if each != dim], values[dim].dtype.kind in "fiu"
    series = values.to_series()
    table = series.unstack(others) if others else series.to_frame(name)
    table = table.sort_index() if numeric else table.reindex(values[dim].values)
    names = [", ".join(map(label, each if isinstance(each, tuple) else [each])) for each in table.columns]
    divisor, shown = scaled(series.abs().max(), unit)
    x = table.index.tolist() if numeric else [safe(each) for each in table.index]
    traces = []
    for n, (line, (_, column)) in enumerate(zip(names, table.items(), strict=True)):
        told = [safe(f"{line} at {label(at)}: {quantity(each, unit)}") for at, each in column.items()]
        trace = _line(x, column / divisor, COLOURS[n % len(COLOURS)], told) | {"name": safe(line)}
        # Nothing lies between two scenarios, so no line joins them.
        traces.append(trace if numeric else trace | {"mode": "markers"})
    across = charts.axis(runs.axis_title(dim), zeroline=False) | ({} if numeric else charts.categories(table.index))
    figure = charts.figure(traces, across, charts.axis(shown), showlegend=bool(others))
    figure["layout"]["legend"]["title"] = {"text": safe(", ".join(map(runs.axis_name, others))), "side": "top"}
    return only(figure)


def _line(x: pd.Series | list, y: pd.Series, colour: str, told: list[str]) -> Trace:
    style = {"mode": "lines+markers", "line": {"color": colour}, "marker": {"size": 8}, "cliponaxis": False}
    return {"type": "scatter", "x": list(x), "y": y.tolist(), **style, **charts.hover(told)}
