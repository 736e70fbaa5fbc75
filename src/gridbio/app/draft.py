"""A case that is being edited: an ordinary case folder, and beside it the choices for its next run."""

from __future__ import annotations

import shutil
import tomllib
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import tomli_w
import xarray as xr

import gridbio
from gridbio import CaseError
from gridbio.app.records import read_record, write_record, write_whole
from gridbio.editing import Problem

SETTINGS = "case.toml"
TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
OFF_SCENARIO = "switched-off"


@dataclass(frozen=True)
class Choices:
    """All that a run needs beside the case's files."""

    scenarios: list[str] = field(default_factory=list)
    changes: dict[str, str] = field(default_factory=dict)
    """The objective and the variants, as `--set` takes them."""
    off: dict[str, list[str]] = field(default_factory=dict)
    gap: float = 0.01
    time_limit: float | None = None
    relax: bool = False

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Choices:
        return cls(**{each.name: record[each.name] for each in fields(cls) if each.name in record})

    def options(self) -> list[str]:
        """The options of `gridbio run`. Those for `off` come with the scenario that `Draft.copy_to` writes."""
        words = [word for name in self.scenarios for word in ("--scenario", name)]
        words += [word for key, value in self.changes.items() for word in ("--set", f"{key}={value}")]
        words += ["--gap", f"{self.gap:.12g}"]
        words += [] if self.time_limit is None else ["--time-limit", f"{self.time_limit:.12g}"]
        return [*words, "--relax"] if self.relax else words


class Draft:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self._record = folder.with_name(f"{folder.name}.json")
        self._checked: tuple[object, xr.Dataset | None, list[Problem]] = (None, None, [])

    @property
    def choices(self) -> Choices:
        return Choices.from_record(read_record(self._record))

    def choose(self, **changes: Any) -> None:
        write_record(self._record, asdict(replace(self.choices, **changes)))

    def switch_off(self, dim: str, labels: list[str]) -> None:
        self.choose(off={key: each for key, each in (self.choices.off | {dim: labels}).items() if each})

    def files(self) -> dict[str, bytes]:
        """`case.toml` and then the tables, by name."""
        tables = (
            path for path in self.folder.iterdir() if path.suffix.lower() in TABLE_SUFFIXES and path.name[0] != "."
        )
        return {path.name: path.read_bytes() for path in [self.folder / SETTINGS, *sorted(tables)]}

    def save(self, file: str, content: bytes, replaces: bytes) -> None:
        """Write a file, unless it has changed since the edit began."""
        if (self.folder / file).read_bytes() != replaces:
            message = "It was changed in another window or program, so this edit was not saved."
            raise CaseError(Problem(message, "Its new content is shown: edit that.", file))
        write_whole(self.folder / file, content)

    def settings(self, key: str) -> dict[str, Any]:
        """A table of `case.toml`, empty where it is missing or faulty."""
        try:
            table = tomllib.loads((self.folder / SETTINGS).read_text(encoding="utf-8-sig")).get(key)
        except ValueError:
            return {}
        return table if isinstance(table, dict) else {}

    def check(self) -> tuple[xr.Dataset | None, list[Problem]]:
        """The case under its choices, before anything is switched off, or else its problems."""
        choices = self.choices
        state = (self.files(), choices.scenarios, choices.changes)
        if state != self._checked[0]:
            try:
                self._checked = (state, gridbio.read_case(self.folder, choices.scenarios, choices.changes), [])
            except CaseError as error:
                self._checked = (state, None, error.problems)
        return self._checked[1:]

    def switched_off(self) -> dict[str, list[str]]:
        """What is switched off and still exists: an edit or a scenario may have removed a label since."""
        case, off = self.check()[0], self.choices.off
        if case is not None:
            off = {dim: [each for each in off[dim] if each in case.indexes.get(dim, ())] for dim in off}
        return {dim: labels for dim, labels in off.items() if labels}

    def copy_to(self, folder: Path) -> Choices:
        """Copy the case, with what is switched off as one more scenario, and return the choices that run the copy."""
        choices, off = self.choices, self.switched_off()
        shutil.copytree(self.folder, folder)
        if not off:
            return replace(choices, off={})
        name, taken = OFF_SCENARIO, self.settings("scenarios")
        while name in taken:
            name += "-too"
        _add_scenario(folder / SETTINGS, name, {"off": off})
        return replace(choices, scenarios=[*choices.scenarios, name], off={})


def _add_scenario(path: Path, name: str, scenario: dict[str, Any]) -> None:
    text = path.read_text(encoding="utf-8-sig")
    longer = f"{text}\n{tomli_w.dumps({'scenarios': {name: scenario}})}"
    # Appending keeps the comments, but TOML lets nothing be added to `scenarios = {...}`.
    if not _is_toml(longer) and _is_toml(text):
        document = tomllib.loads(text)
        if isinstance(document.get("scenarios"), dict):
            document["scenarios"][name] = scenario
            longer = tomli_w.dumps(document)
    path.write_text(longer, encoding="utf-8")


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True
