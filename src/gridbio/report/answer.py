"""What comes first: how good the plan is, its totals, and the limits that bind."""

from __future__ import annotations

import math

import pandas as pd
import xarray as xr

from gridbio.report.blocks import Fact, Section, Table
from gridbio.report.scene import Scene
from gridbio.report.style import quantity, scaled
from gridbio.results.views.units import objective_unit

# A gap below this shows as 0%.
ROUND_OFF = 5e-7
OBJECTIVES = {
    "cost": "Cost, discounted",
    "profit": "Profit, discounted",
    "npv": "Net present value",
    "ghg": "Greenhouse gases",
    "energy": "Energy",
    "exergy": "Exergy",
}


def answer(scenes: list[Scene]) -> Section:
    several = len(scenes) > 1
    section = Section("The answer", notes=[f"{scene.name}: " * several + _standing(scene) for scene in scenes])
    # A case's description may hold the caveat on which its answer rests.
    section.notes += filter(None, dict.fromkeys(scene.case.attrs.get("description") for scene in scenes))
    if several:
        section.blocks.append(_facts_compared(scenes))
    else:
        section.facts = facts(scenes[0])
    for scene in scenes:
        if (limits := _limits(scene)) is not None:
            title = "Limits that bind" + f": {scene.name}" * several
            note = (
                "The gain is that of the whole objective if the limit were looser by one unit, "
                "for a yearly limit in every year of its period. "
                "A size leaves out what the plan cannot change, such as firm demand."
            )
            section.blocks.append(Table(title, limits, note, folded=several))
    return section


def facts(scene: Scene) -> list[Fact]:
    attrs, unit = scene.result.attrs, objective_unit(scene.case)
    objective = OBJECTIVES.get(scene.case.attrs.get("objective", "cost"), "Weighted sum")
    if scene.model == "plant":
        objective, unit = "Profit a year", f"{unit}/a"
    known = [
        Fact("Objective", float(attrs["objective"]), unit, objective),
        Fact("Proven gap", round(100 * float(attrs["gap"]), 4), "%", f"Bound: {quantity(float(attrs['bound']), unit)}"),
    ]
    return known + (_plant_totals(scene) if scene.model == "plant" else _totals(scene))


def _plant_totals(scene: Scene) -> list[Fact]:
    result = scene.result
    return [
        Fact("Size", float(result["plant_size"]), "t/a", "Of the digester"),
        Fact("Intake", float(result["plant_intake"]), "t/a", "Feedstock digested"),
        Fact("Biogas", float(result["biogas"].sum()), "Nm3/a", "Made in the year"),
    ]


def _totals(scene: Scene) -> list[Fact]:
    sums, last = scene.sums, scene.decades[-1]
    final, horizon = f"In {scene.span(last)}", "Net, over the whole horizon"
    energy, costs, emissions, land = sums.energy_mix(), sums.costs(), sums.emissions(), sums.land_use()

    def said(note: str, values: xr.DataArray) -> str:
        return note if values.any() or len(scene.peers) > 1 else "None is counted in this plan"

    totals = [
        Fact("Bioenergy", float(energy.sel(decade=last).sum()), "MWh/a", said(final, energy)),
        Fact("Emissions", float(emissions.sum()), emissions.attrs["units"], said(horizon, emissions)),
        Fact("Land", float(land.sel(decade=last).sum()), "ha", said(final, land)),
    ]
    if len(scene.peers) > 1 or scene.case.attrs.get("objective", "cost") not in ("cost", "profit", "npv"):
        totals.append(Fact("Cost", float(costs.sum()), costs.attrs["units"], "Net and discounted"))
    if "cash_flow" in scene.result and math.isfinite(payback := sums.payback()):
        totals.append(Fact("Payback", payback, "years", "Discounted"))
    return totals


def _standing(scene: Scene) -> str:
    attrs = scene.result.attrs
    gap = float(attrs["gap"])
    if not math.isfinite(gap):
        said = "This plan is feasible, but nothing is proven about how good it is."
    elif gap < ROUND_OFF:
        said = "This plan is optimal."
    elif attrs["status"] == "optimal":
        said = "This plan is optimal within the gap asked for: none is better by more than the proven gap."
    else:
        said = "This plan is feasible, but not proven optimal: another may be better by up to the proven gap."
    return said + " It is relaxed, so whole numbers such as plants may be fractions." * bool(attrs.get("relaxed"))


def _facts_compared(scenes: list[Scene]) -> Table:
    """A row for each figure. Objectives of different kinds have different rows, as they cannot be compared."""
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for scene in scenes:
        for fact in facts(scene):
            label = fact.label if fact.unit == "%" else f"{fact.label}: {fact.note[0].lower()}{fact.note[1:]}"
            rows.setdefault((label, fact.unit), {})[scene.name] = fact.value
    names, table = [scene.name for scene in scenes], []
    for (label, unit), values in rows.items():
        divisor, shown = scaled(max(map(abs, values.values())), unit)
        first, *others = (values.get(name, math.nan) / divisor for name in names)
        table.append([label, shown, first, *others, *(round(other - first, 6) for other in others)])
    changed = ["change"] if len(names) == 2 else [f"change in {name}" for name in names[1:]]
    return Table(
        "Side by side", pd.DataFrame(table, columns=["", "unit", *names, *changed]), f"Changes are from {names[0]}."
    )


def _limits(scene: Scene) -> pd.DataFrame | None:
    result = scene.result
    if "limit_price" not in result or not result["limit_price"].size:
        return None
    gain = f"gain per unit [{objective_unit(scene.case)}]"
    columns = {
        "limit": result["limit"].values,
        "size": result["limit_value"].values,
        gain: result["limit_price"].values,
    }
    table = pd.DataFrame(columns).astype({"limit": str})
    if "limit_unit" in result.variables:
        table.insert(2, "unit", result["limit_unit"].values)
    return table
