"""A network's plan over time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from gridbio.report import charts, frames
from gridbio.report.blocks import Figure, Trace, View, in_decade, only
from gridbio.report.scene import Scene, Tabulate
from gridbio.report.style import GREY, INK, OTHERS, number, quantity, safe
from gridbio.results.views.units import money

MOST_ROWS = 24
# The pixels of the largest dot with a count of three digits, and how many such fit beside the names in half a page.
PERIOD_WIDTH, NARROW_PERIODS = 76, 3


def by_unit(scene: Scene, tabulate: Tabulate) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    """Amounts in different units cannot share a scale. For each unit: a scene's rows, and those of all its peers."""
    table, pooled = scene.table(tabulate), scene.pooled(tabulate)
    for unit in table["unit"].value_counts().index:
        yield unit, table[table["unit"] == unit], pooled[pooled["unit"] == unit]


def colours_in(scene: Scene, pooled: pd.DataFrame, label: str, kind: str = "") -> dict[str, str]:
    size = pooled["value"].abs().groupby(pooled[label]).sum()
    return scene.palette.choose(kind or label, size.sort_values(ascending=False, kind="stable").index)


def stack_limits(pooled: pd.DataFrame, *bar: str) -> list[float]:
    return charts.span(pooled.groupby(["peer", *bar, pooled["value"] > 0])["value"].sum())


def over_time(scene: Scene, tabulate: Tabulate, label: str) -> dict[str, Figure]:
    figures = {}
    for unit, table, pooled in by_unit(scene, tabulate):
        wide = table.pivot_table("value", "decade", label, "sum").reindex(scene.decades).fillna(0.0)
        figures[unit] = charts.stacked(wide, colours_in(scene, pooled, label), unit, stack_limits(pooled, "decade"))
    return figures


def mix(title: str, note: str, tabulate: Tabulate, label: str) -> Callable[[Scene], View]:
    return lambda scene: View(title, note, over_time(scene, tabulate, label))


def per_unit(title: str, note: str, tabulate: Tabulate, *weights: Tabulate) -> Callable[[Scene], View]:
    """Lines for the resources of which there is most, by the tables given as weights."""

    def view(scene: Scene) -> View:
        size = pd.concat([scene.pooled(weight) for weight in weights]).groupby("resource")["value"].sum()
        figures = {}
        for unit, table, pooled in by_unit(scene, tabulate):
            ranked = size.reindex(pooled["resource"].unique()).dropna().sort_values(ascending=False)
            colours = scene.palette.choose("resource", ranked.index, most=7)
            wide = table.pivot_table("value", "decade", "resource").reindex(scene.decades)
            if colours:
                limits = charts.span(pooled.loc[pooled["resource"].isin(list(colours)), "value"])
                figures[unit] = charts.lines(wide, colours, unit, limits)
        return View(title, note, figures)

    return view


def utilisation(scene: Scene) -> View:
    standing, running = (
        scene.table(tabulate).groupby(["family", "unit", "decade"])["value"].sum()
        for tabulate in (frames.capacity, frames.activity)
    )
    share = (100 * running.reindex(standing.index, fill_value=0.0) / standing).reset_index()
    # Capacities in different units cannot be added, so each unit of a family counts alike.
    wide = share.pivot_table("value", "decade", "family").reindex(scene.decades)
    colours = colours_in(scene, scene.pooled(frames.capacity), "family")
    drawn = charts.lines(wide, colours, "% of capacity", [0, 105]) if len(share) else None
    return View("Use of capacity", "Activity over the year against standing capacity, largest families.", only(drawn))


def storage(scene: Scene) -> View:
    seasons = list(scene.plan.labels("season").values)
    figures = {
        unit: _stacked_each_decade(scene, table, pooled, "season", seasons, unit)
        for unit, table, pooled in by_unit(scene, frames.stock)
    }
    return View("Storage by season", "Stock in all stores at the end of each season.", figures)


def demand_met(scene: Scene) -> View:
    figures = {}
    for unit, table, pooled in by_unit(scene, frames.demand_met):
        zones = list(pooled.groupby("zone")["value"].sum().sort_values(ascending=False).index)
        if len(zones) > MOST_ROWS:
            zones = [*zones[:MOST_ROWS], OTHERS]
            table, pooled = (
                each.assign(zone=each["zone"].where(each["zone"].isin(zones), OTHERS)) for each in (table, pooled)
            )
        figures[unit] = _sideways(_stacked_each_decade(scene, table, pooled, "zone", zones, unit), len(zones))
    return View("Demand met by zone", "Demand and sales served. What goes to a national grid has no zone.", figures)


def _stacked_each_decade(
    scene: Scene, table: pd.DataFrame, pooled: pd.DataFrame, dim: str, bars: list[str], unit: str
) -> Figure:
    colours, limits = colours_in(scene, pooled, "resource"), stack_limits(pooled, "decade", dim)
    traces: list[Trace] = []
    for decade, rows in table.groupby("decade"):
        wide = rows.pivot_table("value", dim, "resource", "sum").reindex(bars).fillna(0.0)
        drawn = charts.stacked(wide, colours, unit, limits)
        traces += in_decade(decade, drawn["data"])
    return {**drawn, "data": traces}


def _sideways(upright: Figure, rows: int) -> Figure:
    traces = [{**bar, "x": bar["y"], "y": bar["x"], "orientation": "h"} for bar in upright["data"]]
    layout = upright["layout"]
    x, y = {**layout["yaxis"], "showgrid": True}, {**layout["xaxis"], "autorange": "reversed"}
    return {"data": traces, "layout": {**layout, "xaxis": x, "yaxis": y, "height": charts.rows_height(rows + 2)}}


def timeline(scene: Scene) -> View:
    figures = {unit: _timeline(scene, table, pooled, unit) for unit, table, pooled in by_unit(scene, frames.built)}
    note = f"A dot's area is the new capacity; whole plants are counted in brackets. At most {MOST_ROWS} processes."
    return View("What is built, and when", note, figures, wide=len(scene.decades) > NARROW_PERIODS)


def _timeline(scene: Scene, table: pd.DataFrame, pooled: pd.DataFrame, unit: str) -> Figure:
    largest = pooled.groupby(["peer", "process", "decade"])["value"].sum().max()
    shown = table.groupby("process")["value"].sum().nlargest(MOST_ROWS).index
    built = table[table["process"].isin(shown)].groupby(["decade", "family", "process"])[["value", "plants"]].sum()
    built = built.reset_index()
    colours = colours_in(scene, scene.pooled(frames.capacity), "family")
    traces = [
        _bubbles(rows, str(family), colours.get(str(family), GREY), largest, unit)
        for family, rows in built.groupby(charts.grouped(built["family"], colours))
    ]
    order = built["process"].unique()
    x = charts.categories(scene.decades, range=[-0.5, len(scene.decades) - 0.3], side="top")
    y = charts.categories(order, range=[len(order) - 0.3, -0.7])
    drawn = charts.figure(traces, x, y, height=charts.rows_height(len(order) + 4))
    key = {"text": safe(f"Largest dot: {quantity(built['value'].max(), unit)}"), "side": "top", "font": charts.FONT}
    drawn["layout"]["legend"] |= {"itemsizing": "constant", "title": key}
    drawn["layout"]["meta"] = {"least_width": 7 * max(map(len, order)) + PERIOD_WIDTH * len(scene.decades)}
    return drawn


def _bubbles(rows: pd.DataFrame, name: str, colour: str, largest: float, unit: str) -> Trace:
    def told(row: Any) -> str:
        plants = f" in {number(row.plants)} plant{'s' * (row.plants != 1)}" if row.plants else ""
        return safe(f"{row.process}, {row.decade}: {quantity(row.value, unit)}{plants}")

    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": safe(name),
        "x": [str(decade) for decade in rows["decade"]],
        "y": [safe(process) for process in rows["process"]],
        "text": [_count(count) for count in rows["plants"]],
        "textposition": "middle right",
        "marker": {
            "color": colour,
            "size": np.maximum(6, 26 * np.sqrt(rows["value"] / largest)).tolist(),
            "opacity": 1,
        },
        **charts.hover(map(told, rows.itertuples())),
    }


def _count(plants: float) -> str:
    """In brackets, or a small dot before it would read as a minus."""
    return safe(f"({number(round(plants, 1)) if plants >= 0.1 else '<0.1'})") * (plants > 0)


def ledger(title: str, note: str, tabulate: Tabulate) -> Callable[[Scene], View]:
    """A waterfall of the components over the whole horizon."""

    def steps(table: pd.DataFrame) -> pd.Series:
        return charts.ladder(table.groupby("component")["value"].sum().rename(lambda name: name.replace("_", " ")))

    def view(scene: Scene) -> View:
        figures = {}
        for unit, table, pooled in by_unit(scene, tabulate):
            levels = [level for _, rows in pooled.groupby("peer") for level in steps(rows).cumsum()]
            figures[unit] = charts.waterfall(steps(table), "net", unit, charts.span(levels))
        return View(title, note, figures)

    return view


def cash_flow(scene: Scene) -> View:
    if all("cash_flow" in peer.result for peer in scene.peers) and len(scene.table(frames.costs)):
        return _yearly_cash_flow(scene)
    figures = {}
    for unit, table, pooled in by_unit(scene, frames.costs):
        net = -table.groupby("decade")["value"].sum().reindex(scene.decades, fill_value=0.0)
        of_peers = -pooled.groupby(["peer", "decade"])["value"].sum()
        limits = charts.span([*of_peers, *of_peers.groupby("peer").cumsum()])
        figures[unit] = _running_total(net, "in the period", unit, limits)
    return View("Cumulative cash flow", "Revenue less cost, discounted, to the end of each period.", figures)


def _yearly_cash_flow(scene: Scene) -> View:
    flows = [peer.sums.yearly_cash_flow(discounted=True).to_series() for peer in scene.peers]
    limits = charts.span([value for flow in flows for value in (*flow, *flow.cumsum())])
    drawn = _running_total(flows[scene.peers.index(scene)], "in the year", money(scene.case), limits)
    # A label for every year would have to stand on end.
    drawn["layout"]["xaxis"] |= {
        "type": "linear",
        "categoryarray": None,
        "dtick": 1 + len(flows[0]) // 6,
        "tick0": scene.decades[0],
        "tickformat": "d",
    }
    note = "Income less running cost, tax and investment, discounted, before financing and residual value."
    return View("Cumulative cash flow", note, only(drawn))


def _running_total(flow: pd.Series, name: str, unit: str, limits: list[float]) -> Figure:
    bars = charts.stacked(flow.to_frame(name), {name: GREY}, unit, limits)
    line = charts.lines(flow.cumsum().to_frame("cumulative"), {"cumulative": INK}, unit, limits)
    return {**bars, "data": bars["data"] + line["data"]}
