"""The report of a study."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import xarray as xr

from gridbio.case.errors import CaseError, Problem
from gridbio.report.blocks import Chart, Fact, Section, Table
from gridbio.report.studies import curves, spreads
from gridbio.report.studies.runs import Runs, label

KINDS: dict[str, tuple[str, Callable[[Runs], Sequence[Chart | Table]]]] = {
    "sweep": ("Sweep", curves.sweep),
    "stress": ("Stress test of one design", curves.sweep),
    "tipping": ("Tipping point", curves.tipping),
    "entry": ("Cost of entry", curves.tipping),
    "pareto": ("Pareto front", curves.pareto),
    "montecarlo": ("Monte Carlo", spreads.montecarlo),
    "alternatives": ("Near-optimal alternatives", spreads.alternatives),
    "hedge": ("Hedging", spreads.hedge),
}


def subtitle(study: xr.Dataset) -> str:
    if study.attrs["study"] not in KINDS:
        raise CaseError(Problem(f"This gridbio cannot draw a study of the kind {study.attrs['study']}.", "Upgrade it."))
    return f"{KINDS[study.attrs['study']][0]} · objective: {study.attrs['case_objective']}"


def sections(study: xr.Dataset) -> list[Section]:
    runs = Runs(study)
    title, pictures = KINDS[study.attrs["study"]]
    notes = ["The runs are relaxed, so whole numbers such as plants may be fractions."] * study.attrs.get("relaxed", 0)
    return [
        Section("The answer", facts=_facts(runs), notes=notes),
        Section(title, [*pictures(runs)]),
        Section("The runs", [*runs.mixes(), runs.table()]),
    ]


def _facts(runs: Runs) -> list[Fact]:
    study, facts = runs.study, []
    if "threshold" in study:
        facts.append(Fact("Threshold", float(study["threshold"]), runs.input_unit("value"), _threshold_note(runs)))
    if "reduction" in study:
        facts.append(
            Fact("Costs must fall by", 100 * float(study["reduction"]), "%", str(study.attrs.get("technology", "")))
        )
    if "margin" in study.attrs:
        facts.append(Fact("Margin", 100 * float(study.attrs["margin"]), "%", "Allowed from the best plan"))
    for name, title in ("stochastic_value", "Value of hedging"), ("information_value", "Value of foresight"):
        if name in study:
            facts.append(
                Fact(title, float(study[name]), runs.unit("objective"), study[name].attrs["long_name"].capitalize())
            )
    planned = int(study["objective"].count())
    return [
        *facts,
        Fact("Runs", study["status"].size, "", f"{planned} with a plan"),
        Fact(
            "Largest proven gap",
            100 * float(study["gap"].to_series().max() if runs.dims else study["gap"]),
            "%",
            "With the design fixed; the new plans behind the regret have gaps of their own"
            if "regret" in study
            else "Smaller differences prove nothing",
        ),
    ]


def _threshold_note(runs: Runs) -> str:
    condition, name = runs.study.attrs["condition"], runs.axis_name("value")
    below, above = float(runs.study["below"]), float(runs.study["above"])
    if math.isnan(below):
        return f"No change of {condition} was found in this range of {name}"
    turn = "stops" if runs.study["holds"].sel(value=below) == 1 else "starts"
    return f"{condition} {turn} holding where {name} is between {label(below)} and {label(above)}"
