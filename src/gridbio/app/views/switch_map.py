"""A map on which a click switches a cell or a link."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from bokeh.models import BoxZoomTool, ColumnDataSource, HoverTool, TapTool
from bokeh.plotting import figure

from gridbio.app.views.parts import ACCENT, OFF

HEIGHT = 640
LAND, FADED = "#c9d8cd", "#8a919a"
CLICK_WIDTH = 12


class SwitchMap:
    """`toggle` is given the dimension and the labels of what was clicked."""

    def __init__(self, case: xr.Dataset, places: pd.DataFrame, toggle: Callable[[str, list[str]], None]) -> None:
        self._case, self._toggle = case, toggle
        self._centres = places[["x", "y"]]
        self._off: Mapping[str, list[str]] = {}
        self._pairs: list[list[str]] = []
        self._tap, self._hover = TapTool(mode="replace"), HoverTool(tooltips="@label")
        tools: list[Any] = ["pan", "wheel_zoom", BoxZoomTool(match_aspect=True), "reset", self._tap, self._hover]
        self.figure = figure(height=HEIGHT, sizing_mode="stretch_width", match_aspect=True, tools=tools, name="map")
        self.figure.axis.visible = self.figure.grid.visible = False
        self.figure.toolbar.logo = None

        rings = [(cell, ring) for cell, own in places["rings"].items() for ring in own]
        self._outlines = self._source("outlines", label=[cell for cell, _ in rings])
        self._outlines.data.update(x=[ring[:, 0] for _, ring in rings], y=[ring[:, 1] for _, ring in rings])
        bare = self._centres.drop([cell for cell, _ in rings], errors="ignore")
        self._dots = self._source("dots", label=list(bare.index), x=list(bare.x), y=list(bare.y))
        self._lines = self._source("lines", label=[], x=[], y=[])
        steady: dict[str, Any] = {"nonselection_alpha": 1.0}
        self._cell_glyphs: list[Any] = [
            self.figure.patches("x", "y", source=self._outlines, fill_color="colour", line_color="white", **steady),
            self.figure.scatter("x", "y", source=self._dots, size=18, fill_color="colour", line_color="grey", **steady),
        ]
        self.figure.multi_line("x", "y", source=self._lines, color="colour", line_width=2.5, **steady)
        unseen: dict[str, Any] = {"line_width": CLICK_WIDTH, "alpha": 0.0, "nonselection_alpha": 0.0}
        self._link_glyphs: list[Any] = [self.figure.multi_line("x", "y", source=self._lines, **unseen)]
        self.offer("")

    def offer(self, transport: str) -> None:
        """Let clicks switch the links of a transport, or without one the cells."""
        pairs: dict[tuple[str, ...], list[str]] = {}
        if transport:
            links = self._case["link"].where(self._case["link_transport"] == transport, drop=True)
            for link, *ends in zip(*(links[name].to_numpy() for name in ("link", "from_cell", "to_cell")), strict=True):
                if set(ends) <= set(self._centres.index):
                    pairs.setdefault(tuple(sorted(ends)), []).append(link)
        self._pairs, self._ends = list(pairs.values()), list(pairs)
        lines = {axis: [self._centres.loc[list(ends), axis].tolist() for ends in pairs] for axis in "xy"}
        self._lines.data = {**lines, "label": [" and ".join(ends) for ends in pairs], "colour": self._link_colours()}
        self._tap.renderers = self._hover.renderers = self._link_glyphs if transport else self._cell_glyphs

    def paint(self, off: Mapping[str, list[str]]) -> None:
        self._off = off
        for source in (self._outlines, self._dots):
            source.data["colour"] = np.where(np.isin(source.data["label"], off.get("cell", [])), OFF, LAND).tolist()
        self._lines.data["colour"] = self._link_colours()

    def _link_colours(self) -> list[str]:
        links, cells = set(self._off.get("link", ())), set(self._off.get("cell", ()))
        return [
            OFF if links & set(pair) else FADED if cells & set(ends) else ACCENT
            for pair, ends in zip(self._pairs, self._ends, strict=True)
        ]

    def _source(self, name: str, **columns: list) -> ColumnDataSource:
        source = ColumnDataSource({**columns, "colour": [LAND] * len(columns["label"])}, name=name)
        source.selected.on_change("indices", lambda _attribute, _old, hit: self._clicked(source, hit))
        return source

    def _clicked(self, source: ColumnDataSource, hit: list[int]) -> None:
        if not hit:
            return
        source.selected.indices = []  # so that a second click on the same thing is a change too
        if source is self._lines:
            self._toggle("link", self._pairs[hit[0]])
        else:
            self._toggle("cell", [source.data["label"][hit[0]]])
