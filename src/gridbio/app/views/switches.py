"""Switching technologies, cells and links off for the next run, from lists or by clicking the map."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import panel as pn
import xarray as xr

from gridbio.app.views.parts import View, choice_options, column, heading, side_by_side, sound_case
from gridbio.app.views.switch_map import SwitchMap
from gridbio.editing import cell_map

if TYPE_CHECKING:
    from gridbio.app.page import Page

LISTS = {
    "network": {"technology": "Technologies", "cell": "Cells", "link": "Links"},
    "plant": {"feedstock": "Feedstocks", "process": "Processes"},
}
CELLS = "cells"


class SwitchView(View):
    def __init__(self, page: Page) -> None:
        if not isinstance(opened := sound_case(page), tuple):
            self.layout = opened
            return
        self._draft, case = opened
        self._map: SwitchMap | None = None
        titles = LISTS[case.attrs["model"]]
        self._lists = {dim: self._list(case, dim, title) for dim, title in titles.items() if dim in case.dims}
        restore = pn.widgets.Button(name="Switch everything on", on_click=lambda _: self._restore())
        note = "The tables stay as they are: a run gets these as one more scenario."
        lists = column(heading("Switch off", note), *self._group_pickers(case), *self._lists.values(), restore)
        self.layout = side_by_side(lists, self._map_column(case) if "cell" in case.dims else column())

    def _list(self, case: xr.Dataset, dim: str, title: str) -> pn.widgets.MultiChoice:
        chosen = pn.widgets.MultiChoice(
            name=f"{title} that are off",
            options=choice_options({label: label for label in case.indexes[dim]}),
            value=self._draft.switched_off().get(dim, []),
            placeholder="type to find one",
            option_limit=200,
            search_option_limit=20,
            sizing_mode="stretch_width",
        )
        chosen.param.watch(lambda event: self._switched(dim, event.new), "value")
        return chosen

    def _group_pickers(self, case: xr.Dataset) -> list[pn.widgets.Select]:
        names = (f"technology_{group}" for group in ("family", "process"))
        return [self._group_picker(case[name]) for name in names if name in case and (case[name] != "").any()]

    def _group_picker(self, groups: xr.DataArray) -> pn.widgets.Select:
        members = groups.to_series()
        title = f"Switch off a whole {str(groups.name).removeprefix('technology_')} of technologies"
        picker = pn.widgets.Select(name=title, options=sorted({"", *members}), value="")

        def pick(_: object) -> None:
            if picker.value:
                off = self._lists["technology"]
                off.value = list(dict.fromkeys([*off.value, *members.index[members == picker.value]]))
                picker.value = ""

        picker.param.watch(pick, "value")
        return picker

    def _map_column(self, case: xr.Dataset) -> pn.Column:
        if (places := cell_map(case)).empty:
            return column(heading("No map", "Give the cells x_km and y_km, or lon and lat, to get one."))
        self._map = switch_map = SwitchMap(case, places, self._toggle)
        transports = dict.fromkeys(case["link_transport"].to_numpy()) if "link" in case.dims else {}
        options = {CELLS: ""} | {f"{transport} links": transport for transport in transports}
        clicks = pn.widgets.Select(name="A click switches", options=options)
        clicks.param.watch(lambda event: switch_map.offer(event.new), "value")
        switch_map.paint(self._draft.switched_off())
        note = (
            "What is off is orange, and a cell takes its links with it. A line stands for the link in both directions."
        )
        return column(heading("Map", note), clicks, pn.pane.Bokeh(switch_map.figure, sizing_mode="stretch_width"))

    def _toggle(self, dim: str, labels: Iterable[str]) -> None:
        off, clicked = self._lists[dim].value, list(labels)
        kept = [label for label in off if label not in clicked]
        self._lists[dim].value = kept if set(clicked) <= set(off) else [*kept, *clicked]

    def _switched(self, dim: str, labels: list[str]) -> None:
        self._draft.switch_off(dim, labels)
        if self._map is not None:
            self._map.paint(self._draft.choices.off)

    def _restore(self) -> None:
        self._draft.choose(off={})
        for each in self._lists.values():
            each.value = []
