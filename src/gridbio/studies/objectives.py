"""Runs that optimise something other than the case's objective, under limits on objectives."""

from __future__ import annotations

import math
from dataclasses import dataclass

import linopy
import numpy as np
import xarray as xr

from gridbio.case.errors import CaseError, suggest
from gridbio.case.settings import with_setting
from gridbio.errors import NoPlanError
from gridbio.model import build
from gridbio.model.core import Model
from gridbio.model.network import Network
from gridbio.model.objective import MAXIMISED, objective_of
from gridbio.studies.changes import Source, digest, refusal
from gridbio.studies.designs import Design
from gridbio.studies.runs import FAILED, Answer, Run, Solve
from gridbio.studies.summaries import has_plan, summarise

OWN = ""
"""Stands for the case's own objective."""
VALUE = "value_of_"
ROUND_OFF = 1e-8


def direction(case: xr.Dataset) -> int:
    """1 if the case's objective is minimised, and -1 if it is maximised."""
    return -1 if case.attrs["objective"] in MAXIMISED else 1


def with_objective(case: xr.Dataset, name: str) -> xr.Dataset:
    """The case with a named objective, or with one of its impacts to minimise."""
    if name == OWN:
        return case
    if "impact" not in case.coords:
        raise refusal("This model has only one objective.", "Sweep a price or a limit instead.")
    impacts = case["impact"].values.tolist()
    try:
        return with_setting(case, "objective", name)
    except CaseError as error:
        if name in impacts:
            return with_setting(case, "objective", {name: 1.0})
        remedy = f"{error.problems[0].remedy} Or name an impact: {suggest(name, impacts)}"
        raise refusal(f"'{name}' is not an objective.", remedy) from None


def require_plan(summary: xr.Dataset, what: str) -> xr.Dataset:
    """A run without which the study cannot go on."""
    if not has_plan(summary):
        status = summary["status"].item()
        raise NoPlanError("no_solution" if status == FAILED else status, f"{what} has no plan. {summary.reason.item()}")
    return summary


def loosened(value: float, sign: int) -> float:
    """A limit that the plan with this value still meets after rounding."""
    return value + sign * ROUND_OFF * abs(value)


@dataclass(frozen=True)
class Form:
    """Σ weight · variable, as flat arrays."""

    labels: np.ndarray
    weights: np.ndarray

    def __add__(self, other: Form) -> Form:
        return Form(np.concatenate([self.labels, other.labels]), np.concatenate([self.weights, other.weights]))

    def __mul__(self, factor: float) -> Form:
        return Form(self.labels, self.weights * factor)

    def expression(self, model: Model) -> linopy.LinearExpression:
        labels, at = np.unique(self.labels, return_inverse=True)
        arrays = {"vars": ("_term", labels), "coeffs": ("_term", np.bincount(at, self.weights, len(labels)))}
        return linopy.LinearExpression(xr.Dataset(arrays), model.linopy)

    def at(self, solution: np.ndarray) -> xr.DataArray:
        return xr.DataArray(solution[self.labels] @ self.weights)


def _form(labels: np.ndarray, weights: np.ndarray) -> Form:
    used = (labels != -1) & (weights != 0)
    return Form(labels[used], weights[used])


def _objective_form(model: Model, name: str) -> Form:
    """An objective in the variables of `model`, which serves for all: no family's rows depend on the objective."""
    if name in (OWN, model.case.attrs.get("objective")):
        expression = model.linopy.objective.expression
    else:
        assert isinstance(model, Network)
        with linopy.options as options:
            options(semantics="v1")
            expression = objective_of(model, with_objective(model.case, name))
    return _form(expression.vars.values.ravel(), expression.coeffs.values.ravel())


class Weighted:
    """A weight on each entry of one variable."""

    def __init__(self, variable: str, weights: xr.DataArray) -> None:
        self._variable, self._weights = variable, weights.reset_coords(drop=True)

    def __repr__(self) -> str:
        return f"Weighted({self._variable}, {digest(self._weights.to_dataset(name='weights'))})"

    def form(self, model: Model) -> Form:
        if (variable := model.get(self._variable)) is None:
            return Form(np.zeros(0, int), np.zeros(0))
        labels = variable.labels.reset_coords(drop=True)
        weights = self._weights.reindex_like(labels, fill_value=0.0).broadcast_like(labels).transpose(*labels.dims)
        return _form(labels.values.ravel(), weights.values.ravel())


@dataclass(frozen=True, kw_only=True)
class Steered(Run):
    """Minimise Σ factor · aim, with each objective in `limits` no worse than its value.

    The summary has the value of each objective that is named. Its status, bound and gap are those of this problem.
    """

    aims: tuple[tuple[str | Weighted, float], ...]
    limits: tuple[tuple[str, float], ...] = ()

    def answer(self, source: Source, solve: Solve) -> Answer:
        case = source.case(self.changes)
        model = build(case)
        names = dict.fromkeys([OWN, *(name for name, _ in (*self.aims, *self.limits) if isinstance(name, str))])
        forms = {name: _objective_form(model, name) for name in names}
        # A fixed variable keeps the objective and the rows from being empty.
        nothing = Form(model.constant("zero", 0).labels.values.reshape(1), np.ones(1))
        for name, limit in self.limits:
            sign = direction(with_objective(case, name))
            model.require(f"study_limit_{name}", (forms[name] * sign + nothing).expression(model) <= sign * limit)
        parts = ((forms[aim] if isinstance(aim, str) else aim.form(model)) * factor for aim, factor in self.aims)
        model.linopy.add_objective(sum(parts, nothing).expression(model), overwrite=True, sense="min")
        model.derived |= {VALUE + name: form.at for name, form in forms.items()}
        result = solve(model)
        values = {VALUE + name: float(result[VALUE + name]) for name in names}
        plan = _as_plan_of(case, result, values.pop(VALUE + OWN))
        proof = {name: result.attrs[name] for name in ("status", "bound", "gap")}
        return Design(plan).carried_by(summarise(plan)).assign(values | proof), plan


def _as_plan_of(case: xr.Dataset, result: xr.Dataset, objective: float) -> xr.Dataset:
    """The result as what it is for its case: a plan, with no claim to be the best, and with no prices."""
    plan = result.drop_vars([name for name in result.data_vars if str(name).startswith(VALUE)])
    plan = plan.drop_dims("limit", errors="ignore")
    if "price" in plan:
        plan["price"] = plan["price"].copy(data=np.full(plan["price"].shape, np.nan))
    return plan.assign_attrs(status="feasible", objective=objective, bound=-direction(case) * math.inf, gap=math.inf)
