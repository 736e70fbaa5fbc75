"""Editing a case's tables and settings. Each edit is saved and checked at once, and faulty cells are marked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import panel as pn
import xarray as xr

from gridbio import CaseError
from gridbio.app.draft import SETTINGS
from gridbio.app.views.grid import Grid
from gridbio.app.views.parts import NO_CASE, View, column, html, reporting, tag, verdict
from gridbio.editing import CaseFile, describe_column

if TYPE_CHECKING:
    from gridbio.app.page import Page

HINT = "Click a cell to edit it; Enter saves. A blank key means each label, and a blank value not given."


class TableView(View):
    def __init__(self, page: Page) -> None:
        if (draft := page.draft) is None:
            self.layout = html(tag("p", NO_CASE))
            return
        self._page, self._draft = page, draft
        files = list(draft.files())
        faulty = [problem.file for problem in draft.check()[1] if problem.file in files]
        first = next(each for each in [*faulty, page.address.get("table"), *files[1:], SETTINGS] if each in files)
        picker = pn.widgets.Select(name="File", options=files, value=first)
        picker.param.watch(lambda event: self._open(event.new), "value")
        self._verdict, self._editor, self._hint = html(""), column(), html("", sizing_mode=None)
        self.layout = column(pn.FlexBox(picker, self._hint, align_items="end"))
        self.layout.extend([self._verdict, self._editor])
        self._open(first)

    def _open(self, file: str) -> None:
        self._page.remember(table=file)
        self._file = file
        self._grid: Grid | None = None
        self._editor.clear()
        with reporting(self._verdict):
            self._saved = (self._draft.folder / file).read_bytes()
            self._editor.objects = self._editor_of(CaseFile(self._saved, file))
            self._hint.object = "" if self._grid is None else tag("p", HINT, "quiet")
            self._check()

    def _text_editor(self, content: str) -> list[Any]:
        font = ".bk-input { font-family: monospace; font-size: 13px; }"
        text = pn.widgets.TextAreaInput(value=content, height=480, max_length=10**7, stylesheets=[font])
        text.sizing_mode = "stretch_width"
        text.param.watch(lambda event: self._save(event.new.encode()), "value")
        # The text is sent when the focus leaves it, which a click on the button sees to.
        return [text, pn.widgets.Button(name="Save", button_type="primary")]

    def _editor_of(self, file: CaseFile) -> list[Any]:
        if (cells := file.cells()) is None:
            return self._text_editor(file.text)
        self._grid = Grid(file, cells, self._save)
        return [self._grid.layout, html(_legend(list(cells.columns), self._draft.check()[0]))]

    def _save(self, content: bytes) -> None:
        with reporting(self._verdict):
            try:
                self._draft.save(self._file, content, self._saved)
            except CaseError:
                self._open(self._file)
                raise
            self._saved = content
            self._verdict.object = tag("div", "Saved. Checking the case…", "sound")
            self._check()

    def _check(self) -> None:
        case, problems = self._draft.check()
        problems = sorted(problems, key=lambda problem: problem.file != self._file)
        if self._grid is not None:
            self._grid.mark([problem for problem in problems if problem.file == self._file])
        self._verdict.object = verdict(problems, case)


def _legend(titles: Sequence[str], case: xr.Dataset | None) -> str:
    """What each parameter among the columns means."""
    meanings = {title.partition("[")[0].strip(): describe_column(title, case) for title in titles}
    return "".join(f"<p>{tag('b', name)} {tag('span', text, 'quiet')}</p>" for name, text in meanings.items() if text)
