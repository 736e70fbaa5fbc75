"""One table as an editable grid of text."""

from __future__ import annotations

import itertools
import unicodedata
from collections.abc import Callable, Sequence
from html import escape

import pandas as pd
import panel as pn

from gridbio.app.views.parts import FAULT, OFF, column, html, tag
from gridbio.editing import CaseFile, Problem

PAGE_ROWS = 14
ROW = "row"
WIDEST_COLUMN = 320


class Grid:
    """Rows are numbered as in the file, and shown a page at a time. `save` is given the file after each change."""

    def __init__(self, file: CaseFile, cells: pd.DataFrame, save: Callable[[bytes], None]) -> None:
        self._file, self._save = file, save
        # Tabulator reads a dot in a column's name as a path and its title as HTML, so columns go by position.
        self._numbers = itertools.count()
        self._titles = {f"c{next(self._numbers)}": title for title in cells.columns}
        self._cells = cells.set_axis(list(self._titles), axis=1).rename_axis(ROW)
        self._problems: Sequence[Problem] = ()
        self._first = 0
        self._tabulator = pn.widgets.Tabulator(
            self._cells.iloc[:0],
            selectable="checkbox",
            sortable=False,
            editors={ROW: None},
            sizing_mode="stretch_width",
            configuration={"columnDefaults": {"maxInitialWidth": WIDEST_COLUMN}},
        )
        self._tabulator.style.apply(self._colours, axis=None)
        self._tabulator.on_edit(lambda event: self._edit(self._shown[event.row], event.column, event.value))
        self._search = pn.widgets.TextInput(placeholder="Find rows", width=160)
        self._search.param.watch(lambda _: self._show(0), "value")
        self._title = pn.widgets.TextInput(placeholder="Column name", width=140)
        self._place = html("", sizing_mode=None)
        paging = [self._button("Previous", lambda: self._show(self._first - PAGE_ROWS)), self._place]
        paging += [self._button("Next", lambda: self._show(self._first + PAGE_ROWS))]
        changing: list[pn.widgets.Widget] = [
            self._button("Add row", self._add_row),
            self._button("Delete ticked rows", self._delete_rows),
        ]
        changing += [self._title, self._button("Add column", self._add_column)]
        changing += [self._button("Delete column", self._delete_column)]
        self.layout = column(pn.FlexBox(self._search, *paging, *changing, align_items="center"), self._tabulator)
        self._show(0)

    def mark(self, problems: Sequence[Problem]) -> None:
        """Colour the faulty cells, and turn to the first of them unless one is in sight."""
        rows = [problem.row for problem in problems if problem.row in self._cells.index]
        # Redrawing closes the cell that is being edited by now, so it is done only for a change.
        changed = list(problems) != list(self._problems)
        fresh = changed and rows and not self._shown.isin(rows).any()
        self._problems = problems
        if fresh:
            self._search.value = ""
        self._show(self._cells.index.get_loc(rows[0]) if fresh else self._first, changed)

    @staticmethod
    def _button(name: str, action: Callable[[], None]) -> pn.widgets.Button:
        return pn.widgets.Button(name=name, on_click=lambda _: action())

    def _show(self, position: int, recolour: bool = False) -> None:
        found = self._cells
        if wanted := (self._search.value or "").strip().casefold():
            found = found[[wanted in "\n".join(row).casefold() for row in found.to_numpy()]]
        self._first = max(0, min(position, len(found) - 1)) // PAGE_ROWS * PAGE_ROWS
        page = found.iloc[self._first : self._first + PAGE_ROWS].copy()
        self._shown = page.index
        self._place.object = tag(
            "span", f"{self._first + bool(len(page))} to {self._first + len(page)} of {len(found):,}"
        )
        if not page.equals(self._tabulator.value):
            titles = {name: escape(title) for name, title in self._titles.items()}
            plain = {name: {"type": "plaintext"} for name in titles}
            self._tabulator.param.update(value=page, titles=titles, formatters=plain, selection=[])
        elif recolour:
            self._tabulator.param.trigger("value")

    def _colours(self, page: pd.DataFrame) -> pd.DataFrame:
        colours = pd.DataFrame("", page.index, page.columns)
        for problem in (each for each in self._problems if each.row in page.index):
            named = [name for name, title in self._titles.items() if problem.column in (title, title.split(" [")[0])]
            colours.loc[problem.row, named or list(page.columns)] = f"background-color: {FAULT}; color: {OFF}"
        return colours

    def _edit(self, row: int, name: str, text: object) -> None:
        self._cells.loc[row, name] = "" if text is None else str(text)
        self._write()

    def _add_row(self) -> None:
        self._cells.loc[max(self._cells.index, default=1) + 1] = ""
        self._search.value = ""
        self._show(len(self._cells))

    def _delete_rows(self) -> None:
        if ticked := self._tabulator.selection:
            self._cells = self._cells.drop(self._shown[ticked])
            self._tabulator.selection = []
            self._write()

    def _add_column(self) -> None:
        if (title := self._typed_title()) and title not in self._titles.values():
            name = f"c{next(self._numbers)}"
            self._titles[name], self._cells[name], self._title.value = title, "", ""
            self._write()

    def _delete_column(self) -> None:
        for name in [name for name, title in self._titles.items() if title == self._typed_title()]:
            del self._titles[name], self._cells[name]
            self._title.value = ""
            self._write()

    def _typed_title(self) -> str:
        return unicodedata.normalize("NFC", (self._title.value or "").strip())

    def _write(self) -> None:
        content, rows = self._file.with_cells(self._cells.rename(columns=self._titles))
        self._cells.index = rows.rename(ROW)
        self._save(content)
