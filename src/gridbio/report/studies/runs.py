"""What the pictures of every kind of study share: its runs, their names and their units."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.case.schema import SCHEMAS
from gridbio.report import charts
from gridbio.report.blocks import Chart, Figure, Table, View
from gridbio.report.style import Palette
from gridbio.results.views import units

MOST_BARS = 40
MIXES = {"energy_mix": "vector", "feedstock_mix": "resource"}


class Runs:
    def __init__(self, study: xr.Dataset) -> None:
        self.study = study
        self.dims = [str(dim) for dim in study["status"].dims]
        self.palette = Palette()

    def unit(self, name: str) -> str:
        """The unit of an objective, or of a measure of each run."""
        if name in ("objective", "regret", "replanned", "bound"):
            per_year = self.study.attrs.get("model") == "plant"
            return self.unit(str(self.study.attrs["case_objective"])) + "/a" * per_year
        objective = {"emissions": "ghg", "costs": "cost"}.get(name, name)
        return units.objective_unit(xr.Dataset(attrs={**self.study.attrs, "objective": objective}))

    def axis_name(self, dim: str) -> str:
        attrs = self.study[dim].attrs
        return str(attrs.get("key", dim)) + " (factor)" * (attrs.get("action") == "scale")

    def axis_title(self, dim: str) -> str:
        return "\n".join(filter(None, [self.axis_name(dim), self.input_unit(dim)]))

    def input_unit(self, dim: str) -> str:
        """The unit of the parameter that a dimension sets. A factor, a setting and a scenario have none."""
        attrs, parameters = self.study[dim].attrs, SCHEMAS[self.study.attrs.get("model", "network")].parameters
        name = str(attrs.get("key", "")).partition("[")[0].strip()
        stem, _, impact = name.rpartition("_")
        parameter = parameters.get(name) or parameters.get(f"{stem}_impact")
        if parameter is None or attrs.get("action") == "scale":
            return ""
        unit = parameter.unit
        if name not in parameters:
            unit = unit.replace("{impact}", units.impact_unit(xr.Dataset(attrs=self.study.attrs), impact))
        return self._in_words(re.sub(r"{(?!money)(\w+)}", r"\1 unit", unit).replace("{money}", "money"))

    def summary_unit(self, key: str) -> str:
        """The unit of a summary of each run, or of some of its labels, as in `supply[resource=straw]`."""
        name = key.partition("[")[0].strip()
        if name in ("objective", "bound", "emissions"):
            return self.unit(name)
        return self._in_words(str(self.study[name].attrs.get("units", ""))) if name in self.study else ""

    def _in_words(self, unit: str) -> str:
        """A study does not hold its case, so a resource's own unit stays `resource unit`."""
        return "" if unit == "1" else unit.replace("money", self.unit("cost"))

    @cached_property
    def measures(self) -> list[str]:
        """The figures of each run that say something."""
        listed = ["objective", "regret", "emissions"]
        if self.study.attrs["case_objective"] not in ("cost", "profit", "npv"):
            listed.append("cost")
        return [
            name for name in listed if name in self.study and (name == "objective" or self.study[name].fillna(0).any())
        ]

    def table(self) -> Table:
        study = self.study
        numbers = {name: f"{name} [{self.unit(name)}]" for name in self.measures}
        kept = [name for name in ("status", *numbers, "gap", "reason") if name in study]
        rows = study[kept].reset_coords(drop=True).to_dataframe(self.dims)
        rows["gap"] *= 100
        if not rows["reason"].any():
            rows = rows.drop(columns="reason")
        inputs = rows.index.to_frame(index=False).map(label).rename(columns=self.axis_name)
        rows = rows.rename(columns={**numbers, "gap": "gap [%]"}).reset_index(drop=True)
        return Table("Every run", pd.concat([inputs, rows], axis=1), folded=len(rows) > MOST_BARS)

    def mixes(self) -> list[Chart]:
        """A stacked bar for each run, where they are few enough."""
        study, drawn = self.study, []
        for name, dim in MIXES.items():
            if name in study:
                last = int(study["decade"][-1])
                figures = self._bars(study[name].sel(decade=last), dim, "MWh/a")
                drawn.append(chart(name, name.replace("_", " ").capitalize(), f"In the period from {last}.", figures))
        if "costs" in study:
            figures = self._bars(study["costs"], "component", self.unit("cost"))
            drawn.append(chart("costs", "Costs", "Discounted, over the whole horizon. Revenue is negative.", figures))
        if "money" in study:
            figures = self._bars(study["money"], "account", f"{self.unit('cost')}/a")
            drawn.append(chart("money", "Income and cost", "Cost is negative.", figures))
        return drawn

    def _bars(self, values: xr.DataArray, dim: str, unit: str) -> dict[str, Figure]:
        values = values.transpose(*self.dims, dim)
        runs = pd.MultiIndex.from_product([values[each].values for each in self.dims])
        names = [", ".join(map(label, run)) for run in runs]
        table = pd.DataFrame(np.nan_to_num(values.values).reshape(len(runs), -1), names, values[dim].values)
        size = table.abs().sum().sort_values(ascending=False)
        table = table[size.index[size > 1e-8 * size.max()]]
        if table.empty or len(table) > MOST_BARS:
            return {}
        limits = charts.span([*table.clip(lower=0).sum(axis=1), *table.clip(upper=0).sum(axis=1)])
        drawn = charts.stacked(table, self.palette.choose(dim, table.columns), unit, limits)
        drawn["layout"]["xaxis"] |= charts.axis(
            self.axis_title(*self.dims) if len(self.dims) == 1 else ", ".join(map(self.axis_name, self.dims))
        )
        return {"": drawn}


def label(value: object) -> str:
    return f"{value:.8g}" if isinstance(value, float) else str(value)


def chart(key: str, title: str, note: str, figures: Mapping[str, Figure]) -> Chart:
    return Chart(key, {"": View(title, note, dict(figures))})
