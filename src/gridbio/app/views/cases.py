"""Choosing or uploading a case, and picking its scenarios, objective and variants."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import panel as pn

from gridbio.app.draft import Draft
from gridbio.app.views.parts import (
    View,
    choice_options,
    column,
    facts,
    heading,
    html,
    links,
    reporting,
    side_by_side,
    tag,
    verdict,
)
from gridbio.app.workspace import WHAT_TO_UPLOAD
from gridbio.editing import bundled_cases, objectives

if TYPE_CHECKING:
    from gridbio.app.page import Page

UNCHANGED = "as the case and scenarios say"
COUNTED = {"cell": "Cells", "resource": "Resources", "technology": "Technologies", "link": "Links"}
COUNTED |= {"decade": "Periods", "season": "Seasons", "week": "Weeks", "hour": "Hours"}


class CaseView(View):
    def __init__(self, page: Page) -> None:
        self._page = page
        self._refusal, self._about, self._described, self._files = (html("") for _ in range(4))
        welcome = column(heading("Plan a biomass value chain", "Open a case, change what you like, and run it."))
        self.layout = side_by_side(self._opener(), self._choices(page.draft) if page.draft else welcome)

    def _opener(self) -> pn.Column:
        space = self._page.workspace
        bundled = pn.widgets.Select(name="Bundled case", options=list(bundled_cases()), width=200)
        if self._page.address.get("case") in bundled.options:
            bundled.value = self._page.address["case"]
        copy = pn.widgets.Button(name="Open a copy", button_type="primary", align="end")
        copy.on_click(lambda _: self._open(lambda: space.copy_case(bundled_cases()[bundled.value])))
        upload = pn.widgets.FileInput(multiple=True, accept=".xlsx,.xls,.ods,.nc,.zip,.toml,.csv,.tsv,.txt")
        upload.param.watch(lambda _: self._upload(upload), "value")
        parts = [heading("Open a case", "You edit a copy. The original stays as it is."), pn.Row(bundled, copy)]
        parts += [html(tag("p", WHAT_TO_UPLOAD, "quiet")), upload, self._refusal]
        if drafts := space.drafts():
            current = self._page.draft.name if self._page.draft else ""
            earlier = pn.widgets.Select(
                name="Your cases", options=list(dict.fromkeys([current, *drafts])), value=current
            )
            earlier.param.watch(lambda event: self._page.show("Case", case=event.new), "value")
            parts += [heading("Go back to a case"), earlier]
        return column(*parts)

    def _upload(self, upload: pn.widgets.FileInput) -> None:
        if upload.value:
            files = dict(zip(upload.filename, upload.value, strict=True))
            self._open(lambda: self._page.workspace.upload_case(files))

    def _open(self, add: Callable[[], Draft]) -> None:
        with reporting(self._refusal), self.layout.param.update(loading=True):
            self._page.show("Case", case=add().name)

    def _choices(self, draft: Draft) -> pn.Column:
        choices = draft.choices
        # A choice that an edit has since removed stays in the lists, where it can be taken back.
        names = list(dict.fromkeys([*draft.settings("scenarios"), *choices.scenarios]))
        scenarios = pn.widgets.MultiChoice(
            name="Scenarios, applied in this order",
            options=choice_options({name: name for name in names}),
            value=choices.scenarios,
            placeholder="none",
            sizing_mode="stretch_width",
        )
        scenarios.param.watch(lambda event: self._choose(draft, scenarios=event.new), "value")
        variants = {name: labels for name, labels in draft.settings("variants").items() if isinstance(labels, list)}
        lists: dict[str, list] = {key: [] for key in choices.changes}
        lists |= {"objective": objectives(draft.check()[0])} | variants
        pickers = [
            self._picker(draft, key, labels)
            for key, labels in lists.items()
            if len(labels) > 1 or key in choices.changes
        ]
        self._describe(draft)
        return column(
            self._about, scenarios, self._described, pn.FlexBox(*pickers), heading("Download the case"), self._files
        )

    def _picker(self, draft: Draft, key: str, labels: list[Any]) -> pn.widgets.Select:
        chosen = draft.choices.changes.get(key, UNCHANGED)
        options = list(dict.fromkeys([UNCHANGED, *map(str, labels), chosen]))
        picker = pn.widgets.Select(name=key, options=options, value=chosen, width=240)

        def pick(event: Any) -> None:
            changes = draft.choices.changes | {key: event.new}
            self._choose(draft, changes={name: label for name, label in changes.items() if label != UNCHANGED})

        picker.param.watch(pick, "value")
        return picker

    def _choose(self, draft: Draft, **changes: Any) -> None:
        with reporting(self._about):
            draft.choose(**changes)
            self._describe(draft)

    def _describe(self, draft: Draft) -> None:
        case, problems = draft.check()
        about = tag("h2", draft.name)
        if case is not None:
            sizes = {title: f"{case.sizes[dim]:,}" for dim, title in COUNTED.items() if dim in case.dims}
            objective = {"Objective": case.attrs["objective"]} if "objective" in case.attrs else {}
            about = tag("h2", case.attrs["name"]) + tag("p", case.attrs.get("description", ""), "quiet")
            about += facts(objective | sizes)
        self._about.object = about + verdict(problems, case)
        formats = {"zipped folder": ".zip"} | ({} if problems else {"workbook": ".xlsx", "NetCDF": ".nc"})
        self._files.object = links({text: f"cases/{draft.name}{suffix}" for text, suffix in formats.items()})
        scenarios = {name: each for name, each in draft.settings("scenarios").items() if isinstance(each, dict)}
        notes = {name: scenarios.get(name, {}).get("description") for name in draft.choices.scenarios}
        self._described.object = "".join(tag("p", f"{name}: {note}", "quiet") for name, note in notes.items() if note)
