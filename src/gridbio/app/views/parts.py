"""What the views are made of. Text reaches the page escaped, through `tag` or `choice_options`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from typing import TYPE_CHECKING, Any

import panel as pn
import xarray as xr

from gridbio import CaseError
from gridbio.case.warnings import warnings_of
from gridbio.editing import Problem

if TYPE_CHECKING:
    from gridbio.app.draft import Draft
    from gridbio.app.page import Page

ACCENT, OFF, FAULT = "#0072b2", "#d55e00", "#fbe0d5"
PROBLEMS_SHOWN = 20
NO_CASE = "Open a case first, under Case."
STYLE = f"""
:host {{ font-size: 14px; line-height: 1.45; overflow-wrap: anywhere; }}
h2 {{ font-size: 17px; margin: 12px 0 0; }}
p {{ margin: 4px 0; }}
a {{ color: {ACCENT}; margin-right: 14px; display: inline-block; }}
pre {{ background: #f3f4f6; padding: 8px 10px; margin: 4px 0; white-space: pre-wrap; user-select: all; }}
dl {{ display: flex; flex-wrap: wrap; gap: 4px 32px; margin: 4px 0; }}
dt, .quiet {{ color: #5b6470; }}
dd {{ margin: 0; font-size: 17px; font-variant-numeric: tabular-nums; }}
.brand {{ font-size: 20px; font-weight: 700; margin-right: 8px; }}
.problems {{ background: {FAULT}; border-left: 4px solid {OFF}; padding: 6px 12px; white-space: pre-wrap; }}
.problems {{ max-height: 160px; overflow-y: auto; }}
.sound {{ background: #e2f3ec; border-left: 4px solid #009e73; padding: 6px 12px; white-space: pre-wrap; }}
"""


class View:
    layout: pn.viewable.Viewable

    def refresh(self) -> None:
        """Called twice a second, to show what has changed outside the page."""


def tag(name: str, text: object, style: str = "") -> str:
    return f'<{name} class="{style}">{escape(str(text))}</{name}>'


def html(markup: str, **options: Any) -> pn.pane.HTML:
    return pn.pane.HTML(markup, disable_math=True, stylesheets=[STYLE], **{"sizing_mode": "stretch_width", **options})


def heading(title: str, explanation: str = "") -> pn.pane.HTML:
    return html(tag("h2", title) + (tag("p", explanation, "quiet") if explanation else ""))


def links(files: Mapping[str, str]) -> str:
    anchors = (f'<a href="files/{escape(file)}" download>{escape(text)}</a>' for text, file in files.items())
    return f"<p>{''.join(anchors)}</p>"


def facts(values: Mapping[str, object]) -> str:
    pairs = (f"<div>{tag('dt', name)}{tag('dd', value)}</div>" for name, value in values.items())
    return f"<dl>{''.join(pairs)}</dl>"


def verdict(problems: Sequence[Problem], case: xr.Dataset | None = None) -> str:
    """The problems, or else that there are none, with the warnings of the case."""
    if problems:
        return tag("div", _listed(problems), "problems")
    warnings = [] if case is None else warnings_of(case)
    doubts = f"<details><summary>Warnings: {len(warnings)}</summary>{tag('p', _listed(warnings))}</details>"
    return f'<div class="sound">The case has no problems.{doubts if warnings else ""}</div>'


def _listed(problems: Sequence[Problem]) -> str:
    lines = [str(problem) for problem in problems[:PROBLEMS_SHOWN]]
    more = [f"… and {len(problems) - len(lines)} more."] if len(problems) > len(lines) else []
    return "\n".join([*lines, *more])


@contextmanager
def reporting(pane: pn.pane.HTML) -> Iterator[None]:
    """Show bad input, and files that cannot be written, in a pane."""
    try:
        yield
    except CaseError as error:
        pane.object = verdict(error.problems)
    except OSError as error:
        pane.object = verdict([Problem(f"{error.strerror}.", "Check the workspace's permissions and free space.")])


def choice_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options for a `MultiChoice`, which reads their names as HTML. A ">" stays, so that a search finds links."""
    return {name.replace("&", "&amp;").replace("<", "&lt;"): value for name, value in options.items()}


def column(*parts: Any, **options: Any) -> pn.Column:
    return pn.Column(*parts, **{"sizing_mode": "stretch_width", **options})


def side_by_side(*columns: pn.Column) -> pn.FlexBox:
    """Columns that stack on a narrow screen."""
    for each in columns:
        each.styles = {"flex": "1 1 340px", "min-width": "0"}
    return pn.FlexBox(*columns, gap="0 24px")


def sound_case(page: Page) -> tuple[Draft, xr.Dataset] | pn.pane.HTML:
    """The open case, or what to show in place of a view that needs one without problems."""
    if (draft := page.draft) is None:
        return html(tag("p", NO_CASE))
    case, problems = draft.check()
    return html(tag("p", "Mend the case first, under Tables.") + verdict(problems)) if case is None else (draft, case)
