"""What an editor of cases needs beside `gridbio.read_case`. The app is built on it."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.case.bundled import bundled_cases
from gridbio.case.encoding import decode
from gridbio.case.errors import Problem
from gridbio.case.schema import SCHEMAS, schema_of
from gridbio.case.schema.types import Schema
from gridbio.case.tables import format_csv, parse_csv
from gridbio.results.exports.rows import objective_unit

__all__ = ["CaseFile", "Problem", "bundled_cases", "cell_map", "describe_column", "objective_unit", "objectives"]


class CaseFile:
    """The bytes of one file of a case folder, in any encoding and with any delimiter that `read_case` takes."""

    def __init__(self, content: bytes, name: str) -> None:
        self.text = decode(content, name)
        problems: list[Problem] = []
        table = None if name.endswith(".toml") else parse_csv(content, Path(name).stem, name, problems)
        # Writing a faulty table back would drop what its cells cannot hold.
        self._table = None if problems else table

    def cells(self) -> pd.DataFrame | None:
        """The texts of a table, by the row numbers that problems give. None if it can only be edited as text."""
        if self._table is None:
            return None
        return pd.DataFrame(self._table.columns, pd.Index(self._table.rows, name="row"), dtype=object)

    def with_cells(self, cells: pd.DataFrame) -> tuple[bytes, pd.Index]:
        """The file with other cells under its title and with its delimiter, and the row numbers that they then have."""
        if self._table is None:
            raise ValueError("This file is no sound table, so it has no cells. Edit its text.")
        header_row = len(self._table.title) + 1
        rows = np.arange(len(cells)) + header_row + 1
        columns = {str(title): texts.to_numpy() for title, texts in cells.items()}
        content = format_csv(replace(self._table, columns=columns, rows=rows, header_row=header_row))
        return content, pd.Index(rows, name="row")


def describe_column(title: str, case: xr.Dataset | None = None) -> str:
    """The unit and meaning of the parameter under a header, or nothing if it names none."""
    name, parameters = title.partition("[")[0].strip(), _schema(case).parameters
    parameter = parameters.get(name) or parameters.get(f"{name.rpartition('_')[0]}_impact")
    if parameter is None:
        return ""
    unit = re.sub(r"{(\w+)}", r"\1 unit", parameter.unit)
    # A unit in the header replaces the parameter's own.
    return f"[{unit}] {parameter.description}" if unit and "[" not in title else parameter.description


def objectives(case: xr.Dataset | None = None) -> list[str]:
    """The objectives that can be chosen by name. Weights are a table, which `case.toml` takes."""
    setting = next(each for each in _schema(case).settings if each.name == "objective")
    return [name for name in get_args(setting.annotation) if name != "weights"]


def cell_map(case: xr.Dataset) -> pd.DataFrame:
    """`x` and `y` in km and the `rings` of the outline, for each cell that has a place, as the report draws them."""
    from gridbio.report.geometry import cell_shapes  # late, because it brings the whole report

    if "cell" not in case.dims or (shapes := cell_shapes(case)) is None:
        return pd.DataFrame(columns=["x", "y", "rings"])
    cells = case.indexes["cell"]
    places = pd.DataFrame({"x": shapes.x, "y": shapes.y, "rings": pd.Series(shapes.rings, cells, dtype=object)}, cells)
    return places[shapes.placed]


def _schema(case: xr.Dataset | None) -> Schema:
    """A case that cannot be read is taken for a network."""
    return SCHEMAS["network"] if case is None else schema_of(case)
