"""What a study is expected to give: the `validation*.toml` files beside the bundled cases."""

from __future__ import annotations

import ast
import re
import tomllib
from pathlib import Path
from typing import Any

import pydantic

from gridbio.case.bundled import bundled_cases
from gridbio.case.errors import CaseError, Problem

ONE_SIDED = ("at least", "at most")


class _Strict(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(extra="forbid", frozen=True)


class Run(_Strict):
    """One solve of a case, or one call of a function."""

    case: str | None = None
    scenario: str | list[str] = []
    set: dict[str, Any] = {}
    gap: float = 0.001
    time_limit: float | None = None
    relax: bool = False
    method: str = "auto"
    call: str | None = None
    arguments: dict[str, Any] = {}
    needs: list[str] = []
    """Environment variables, each of which must name a file that does not ship with gridbio."""


class Figure(_Strict):
    """A published figure, and the expression over the runs that gives ours."""

    name: str
    published: bool | float | str | list[Any]
    reference: str
    ours: str
    unit: str = ""
    tolerance: float | str | None = None
    fitted: bool = False
    trend: bool = False
    known_miss: float | None = None
    """How far ours is known to lie from the published figure. It stays a miss, but only a wider one is news."""
    note: str = ""

    @pydantic.field_validator("tolerance")
    @classmethod
    def _known_tolerance(cls, given: float | str | None) -> float | str | None:
        if isinstance(given, str) and given not in ONE_SIDED and not re.fullmatch(r"\d+(\.\d+)?%", given):
            raise ValueError('write a number, a share such as "2%", "at least" or "at most"')
        return given

    @pydantic.field_validator("ours")
    @classmethod
    def _is_expression(cls, given: str) -> str:
        try:
            ast.parse(given.strip(), mode="eval")
        except SyntaxError as error:
            raise ValueError(f"it is no Python expression: {error.msg}") from None
        return given.strip()

    @property
    def names(self) -> frozenset[str]:
        return frozenset(node.id for node in ast.walk(ast.parse(self.ours)) if isinstance(node, ast.Name))


class Study(_Strict):
    path: Path
    title: str
    source: str
    note: str = ""
    runs: dict[str, Run] = {}
    figures: list[Figure]

    @pydantic.field_validator("figures")
    @classmethod
    def _named_once(cls, figures: list[Figure]) -> list[Figure]:
        names = [figure.name for figure in figures]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"give each its own name, not {', '.join(repeated)} twice")
        return figures

    @property
    def name(self) -> str:
        return study_name(self.path)

    @property
    def record(self) -> Path:
        """The file that holds the figures as last computed."""
        return self.path.with_name(self.path.stem.replace("validation", "validated", 1) + ".json")


def study_name(path: Path) -> str:
    """The case, and for `validation-<topic>.toml` also the topic."""
    return path.parent.name + path.stem.removeprefix("validation").replace("-", "/", 1)


def study_files() -> dict[str, Path]:
    paths = (path for folder in bundled_cases().values() for path in folder.glob("validation*.toml"))
    return dict(sorted(((study_name(path), path) for path in paths), key=lambda named: named[0].split("/")))


def read_study(path: Path) -> Study:
    remedy = "The format is at the end of the manual's validation page."
    try:
        return Study(path=path, **tomllib.loads(path.read_text(encoding="utf-8")))
    except tomllib.TOMLDecodeError as error:
        raise CaseError(Problem(f"It is not TOML: {error}.", remedy, str(path))) from None
    except pydantic.ValidationError as error:
        messages = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}." for each in error.errors())
        raise CaseError([Problem(message, remedy, str(path)) for message in messages]) from None
