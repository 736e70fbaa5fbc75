"""The resource balance. Families post what they make and use; the rows are written here."""

from __future__ import annotations

import linopy
import xarray as xr

from gridbio.case.schema import value
from gridbio.model.core import Model
from gridbio.model.terms import Term, Weight, scaled, terms


class Balance:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._terms: list[Term] = []

    def add(self, variable: linopy.Variable | None, rate: Weight = 1.0, **into: xr.DataArray) -> None:
        """Post the yearly rate of each resource that one unit of a variable makes (+) or uses (-)."""
        self._terms += terms(variable, rate, **into)

    def close(self, demand: xr.DataArray, national_demand: xr.DataArray) -> None:
        """made - used = demand, in each cell and season; for a national resource, over the country and the year."""
        model, case = self._model, self._model.case
        national = value(case, "national")
        if not national.all():
            net = model.rows(scaled(self._terms, 1 - national), ["resource", "cell", "decade", "season"])
            model.require("balance", net == demand * (1 - national))
        if national.any():
            net = model.rows(scaled(self._terms, national * case.season_share), ["resource", "decade"])
            model.require("national_balance", net == national_demand * national)
