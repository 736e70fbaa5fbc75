"""The ledger of impacts. Families post to it; the objective, the caps and every breakdown read it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import linopy
import numpy as np
import xarray as xr

from gridbio.case.schema import value
from gridbio.model import finance
from gridbio.model.core import Model
from gridbio.model.terms import Term, Weight, bare, on_labels_of

EMISSIONS = ("co2", "ghg")
PRICED = "co2_price"


@dataclass(frozen=True)
class Entry:
    """A variable's impacts: `per_unit` of it, times the `timing` that turns that into each decade's total."""

    component: str
    labels: xr.DataArray
    per_unit: xr.DataArray
    timing: xr.DataArray
    capital: bool = False
    depreciated: bool = False

    def term(self, weights: Weight, summed: Sequence[str]) -> Term:
        factors = (on_labels_of(self.labels, factor) for factor in (self.per_unit, self.timing * weights))
        return Term(self.labels, xr.dot(*factors, dim=summed))


class Ledger:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._case = case = model.case
        self._entries: list[Entry] = []
        self.cost = self.only("cost")
        self.emissions = self.only(*EMISSIONS)
        self._each_year = xr.where(self.cost, finance.yearly_value(case), case.years)
        self._emission_price = self.emissions * value(case, "co2_price") * finance.yearly_value(case) / case.years

    def only(self, *impacts: str) -> xr.DataArray:
        """1 for these impacts, 0 for the others."""
        return self._case.impact.isin(impacts).astype(float)

    def yearly(self, component: str, variable: linopy.Variable | None, impact: xr.DataArray) -> None:
        """Post the impact per unit and year. A variable over seasons counts by each season's share."""
        share = self._case.season_share if variable is not None and "season" in variable.dims else 1
        self._post(component, variable, impact, self._each_year * share)

    def yearly_constant(self, component: str, impact: xr.DataArray) -> None:
        """Post a yearly impact that no decision changes."""
        if impact.values.any():
            self._post(component, self._model.constant("one", 1), impact, self._each_year)

    def capital(
        self,
        component: str,
        variable: linopy.Variable | None,
        impact: xr.DataArray,
        life: Weight = np.inf,
        depreciated: bool = True,
    ) -> None:
        """Post the impact of building one unit. Its cost may be financed over `life` years, or leave a residual."""
        if variable is None or not impact.values.any():
            return
        case = self._case
        when_built = case.decade == finance.vintage(case)
        timing = xr.where(self.cost, finance.capital_value(case, xr.DataArray(life)), when_built)
        self._post(component, by_vintage(variable), as_built(impact), timing, capital=True, depreciated=depreciated)

    def _post(
        self, component: str, variable: linopy.Variable | None, impact: xr.DataArray, timing: xr.DataArray, **kind: bool
    ) -> None:
        if variable is not None and impact.values.any():
            self._entries.append(Entry(component, bare(variable.labels), impact, timing, **kind))

    def terms(self, weights: xr.DataArray, without: Sequence[str] = ()) -> list[Term]:
        """Σ weights · impacts in each decade, but for some components. Cost includes the price of all emissions."""
        price = weights.sel(impact="cost", drop=True) * self._emission_price
        return [entry.term(weights * (entry.component not in without) + price, ["impact"]) for entry in self._entries]

    def running_cost(self) -> list[Term]:
        """All cost but capital, net of income, in one year of each decade and undiscounted."""
        worth = finance.yearly_value(self._case)
        weights = {True: self._emission_price / worth, False: (self.cost + self._emission_price) / worth}
        return [entry.term(weights[entry.capital], ["impact"]) for entry in self._entries]

    def invested(self, share: xr.DataArray, only_depreciated: bool = False) -> list[Term]:
        """Σ share · capital spent in each vintage, undiscounted, for a `share` over vintage and decade."""
        entries = (entry for entry in self._entries if (entry.depreciated if only_depreciated else entry.capital))
        return [replace(entry, timing=share).term(self.cost, ["impact"]) for entry in entries]

    def breakdown(self, solution: np.ndarray, components: Sequence[str]) -> xr.DataArray:
        """Each impact by component and decade at a solution."""
        names = list(dict.fromkeys([*components, *(entry.component for entry in self._entries), PRICED]))
        impacts = xr.zeros_like(self._each_year).expand_dims(component=names).copy()
        for entry in self._entries:
            impacts.loc[entry.component] += entry.term(1.0, []).evaluate(solution, ["impact", "decade"])
        impacts.loc[PRICED] = self.cost * (impacts * self._emission_price).sum(["component", "impact"])
        return impacts.transpose("impact", "component", "decade")


def by_vintage(variable: linopy.Variable | None) -> linopy.Variable | None:
    """An investment with its decade named `vintage`, so that it can count in later decades."""
    return None if variable is None else variable.rename(decade="vintage")


def as_built(parameter: xr.DataArray) -> xr.DataArray:
    """A parameter as read in the decade of building."""
    return parameter.rename(decade="vintage") if "decade" in parameter.dims else parameter
