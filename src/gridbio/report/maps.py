"""The maps of a network's plan. Each keeps one scale over all decades and all results beside it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

from gridbio.report import frames
from gridbio.report.blocks import Figure, Trace, View, in_decade
from gridbio.report.canvas import SHADES, Canvas
from gridbio.report.mixes import by_unit, colours_in
from gridbio.report.scene import Scene, Tabulate

MOST_CHOICES = 8
EVERYTHING = "(all)"


def _circles(title: str, note: str, tabulate: Tabulate, label: str = "resource") -> Callable[[Scene], View]:
    def view(scene: Scene) -> View:
        figures = {}
        for unit, table, pooled in by_unit(scene, tabulate):
            if canvas := _canvas(scene):
                figures[unit] = canvas.figure(_circle_traces(scene, canvas, table, pooled, label))
        return View(title, note, figures)

    return view


def _flows(scene: Scene) -> View:
    table, pooled = (each[~_is_stored(scene, each)] for each in (scene.table(frames.flows), scene.pooled(frames.flows)))
    ranked = pooled.groupby("resource")["value"].sum().nlargest(MOST_CHOICES).index
    choices = {EVERYTHING: (table, pooled)}
    if len(ranked) > 1:
        choices |= {name: (table[table["resource"] == name], pooled[pooled["resource"] == name]) for name in ranked}
    figures = {
        name: canvas.figure(_arrow_traces(scene, canvas, rows, of_peers))
        for name, (rows, of_peers) in choices.items()
        if len(rows) and (canvas := _canvas(scene))
    }
    return View("Flows", "Tonnes hauled a year, by width; the thinnest arrows are not to scale.", figures)


def _carbon(scene: Scene) -> View:
    view = View("CO2 network", "What is stored for good, and its way to the stores.", {})
    table, pooled = (each[_is_stored(scene, each)] for each in (scene.table(frames.flows), scene.pooled(frames.flows)))
    for _, stored, all_stored in by_unit(scene, frames.sequestration):
        if canvas := _canvas(scene):
            carriers = {name: colour for name, colour in _transports(scene).items() if name in set(pooled["transport"])}
            traces = _circle_traces(scene, canvas, stored, all_stored, "resource", beside=carriers)
            traces += _arrow_traces(scene, canvas, table, pooled) if len(table) else []
            view.figures[stored["unit"].iloc[0]] = canvas.figure(traces)
    return view


def _prices(scene: Scene) -> View:
    figures: dict[str, Figure] = {}
    if canvas := _canvas(scene):
        table, pooled = scene.table(frames.prices), scene.pooled(frames.prices)
        for resource in _most_traded(scene, pooled):
            rows, edges = table[table["resource"] == resource], _classes(pooled[pooled["resource"] == resource])
            traces = [
                trace
                for decade, each in rows.groupby("decade")
                for trace in in_decade(
                    decade, canvas.shades(each.set_index("cell")["value"], edges, each["unit"].iloc[0])
                )
            ]
            figures |= {resource: canvas.figure(traces)} if traces else {}
    note = "Marginal cost of one more unit, as a mean over the year, where the resource is got, made or used."
    return View("Prices", note, figures)


def _most_traded(scene: Scene, prices: pd.DataFrame) -> list[str]:
    """The main feedstocks, products and cargoes, from the one with the fullest map."""
    ranks = [
        scene.pooled(tabulate)
        .groupby("resource")["value"]
        .sum()
        .filter(prices["resource"].unique())
        .rank(ascending=False)
        for tabulate in (frames.feedstock, frames.delivered, frames.flows)
    ]
    ranked = sorted((entry for rank in ranks for entry in rank.items()), key=lambda entry: entry[1])
    main = list(dict.fromkeys([*(resource for resource, _ in ranked), *prices["resource"]]))[:MOST_CHOICES]
    return sorted(main, key=prices["resource"].value_counts().__getitem__, reverse=True)


def _classes(prices: pd.DataFrame) -> np.ndarray:
    """Edges with about as many prices between each pair, so that one outlier does not flatten the rest."""
    edges = np.unique(
        [float(f"{edge:.3g}") for edge in prices["value"].round(9).quantile(np.linspace(0, 1, len(SHADES) + 1))]
    )
    return edges if len(edges) > 1 else np.repeat(edges, 2)


def _canvas(scene: Scene) -> Canvas | None:
    return Canvas(scene.shapes, scene.plan.labels("cell").values) if scene.shapes else None


def _is_stored(scene: Scene, flows: pd.DataFrame) -> pd.Series:
    return flows["resource"].isin(scene.pooled(frames.sequestration)["resource"])


def _transports(scene: Scene) -> dict[str, str]:
    return colours_in(scene, scene.pooled(frames.flows), "transport")


def _circle_traces(
    scene: Scene,
    canvas: Canvas,
    table: pd.DataFrame,
    pooled: pd.DataFrame,
    label: str,
    beside: dict[str, str] | None = None,
) -> list[Trace]:
    """A circle is hatched if it has one of the colours `beside` it in the map."""
    colours = (beside or {}) | colours_in(scene, pooled, label)
    totals = pooled.groupby(["peer", "decade", "cell"])["value"].sum()
    if (largest := totals.max()) <= 0:
        return []
    canvas.fit_circles(totals[totals > 0])
    traces = canvas.circle_key(largest, table["unit"].iloc[0])
    for decade, rows in table.groupby("decade"):
        traces += in_decade(decade, canvas.circles(rows, label, colours, largest))
    return traces


def _arrow_traces(scene: Scene, canvas: Canvas, table: pd.DataFrame, pooled: pd.DataFrame) -> list[Trace]:
    colours = _transports(scene)
    largest = pooled.groupby(["peer", "decade", "link"])["value"].sum().max()
    traces = canvas.arrow_key(largest, "t/a")
    for decade, rows in table.groupby("decade"):
        traces += in_decade(decade, canvas.arrows(rows, colours, largest))
    return traces


LAYERS: dict[str, Callable[[Scene], View]] = {
    "land": _circles("Land", "Hectares under each crop and forest, by area of circle.", frames.land),
    "plants": _circles("Plants", "Standing capacity by family, in the plants' activity.", frames.capacity, "family"),
    "flows": _flows,
    "supply": _circles("Supply", "What is collected or bought.", frames.supply),
    "imports": _circles("Imports", "What is landed at each port.", frames.imports),
    "waste": _circles("Waste", "Waste that is used, where it arises.", frames.waste),
    "stores": _circles("Stores", "The largest stock of each resource in the year.", frames.stores),
    "carbon": _carbon,
    "prices": _prices,
}
