"""The report of a single biogas plant: its design, its weeks and its hours."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from gridbio.case.schema import value
from gridbio.report import charts
from gridbio.report.answer import answer
from gridbio.report.blocks import Chart, Figure, Section, Table, Trace, View, only
from gridbio.report.compare import changed_inputs
from gridbio.report.scene import Scene
from gridbio.report.style import GREY, INK, safe, scaled, spaced
from gridbio.results.views.units import UNSTATED, money

# An interior-point solution leaves traces of what it does not use.
TRACE = 5e-3
DAY = 24


def sections(scenes: list[Scene]) -> list[Section]:
    def drawn(**views: Callable[[Scene], View]) -> list[Chart | Table]:
        return [Chart(key, {each.name: view(each) for each in scenes}) for key, view in views.items()]

    weekly = {
        "collected": lambda scene: _weekly(scene, "collected", "Feedstock bought", "In each week."),
        "stocks": lambda scene: _weekly(scene, "step_stock", "Weekly stocks", "What waits beyond its shortest stay."),
        "digested": lambda scene: _weekly(scene, "digested", "Feedstock digested", "In each week."),
    }
    return [
        answer(scenes),
        Section("What changed", [*changed_inputs(scenes)]),
        Section("Design and money", [_design(scenes), *drawn(money=_money)]),
        Section("Weeks", drawn(**weekly)),
        Section("Hours", drawn(dispatch=_dispatch, against_price=_against_price, gas_stocks=_stocks)),
    ]


def _design(scenes: list[Scene]) -> Table:
    columns = {scene.name if len(scenes) > 1 else "amount": _amounts(scene) for scene in scenes}
    table = pd.DataFrame(columns).fillna(0.0).rename_axis(["what", "of", "unit"])
    return Table("What is built, fed and sold", table.reset_index())


def _amounts(scene: Scene) -> pd.Series:
    result, units = scene.result, _carrier_units(scene)
    rows = {("capacity", "digester", "t/a"): float(result["plant_size"])}
    if "step_capacity" in result:
        rows |= {("capacity", step, "t"): size for step, size in result["step_capacity"].to_series().items()}
    if "process" in result.dims:
        inputs, outputs, by_output, least, most = (
            _of(scene, name, "process") for name in ("input", "output", "sized_by_output", "hours_min", "hours_max")
        )
        for process, size in result["capacity"].to_series().items():
            unit = units[(outputs if by_output[process] else inputs)[process]]
            rows["capacity", process, unit if most[process] > least[process] else f"{unit}/h"] = size
    fed = result["digested"].sum(["energy_factor", "week"]).to_series()
    rows |= {("digested", feedstock, "t/a"): amount for feedstock, amount in fed.items()}
    sold = result["sold"].sum("hour").to_series()
    rows |= {
        ("sold, before flaring", name, f"{units[name]}/a"): amount for name, amount in sold.items() if amount > 0.5
    }
    return pd.Series({key: amount for key, amount in rows.items() if amount > TRACE or key[1] == "digester"})


def _money(scene: Scene) -> View:
    def steps(peer: Scene) -> pd.Series:
        accounts = peer.result["money"].to_series().rename(spaced)
        return charts.ladder(accounts[accounts.abs() > 1e-6 * accounts.abs().max()])

    limits = charts.span([level for peer in scene.peers for level in steps(peer).cumsum()])
    drawn = charts.waterfall(steps(scene), "profit", f"{money(scene.case)}/a", limits, rise_is_good=True)
    return View("Income and cost", "In a year, with capital as annuities.", only(drawn), wide=True)


def _weekly(scene: Scene, name: str, title: str, note: str) -> View:
    tables = [_used(peer.result.get(name), "week") for peer in scene.peers]
    table = tables[scene.peers.index(scene)]
    if table.empty:
        return View(title, note, {})
    colours = scene.palette.choose("part", table.sum().sort_values(ascending=False).index)
    limits = charts.span([level for each in tables for level in each.sum(axis=1)])
    drawn = charts.stacked(table, colours, scene.result[name].attrs["units"], limits)
    drawn["layout"]["bargap"] = 0.05
    drawn["layout"]["xaxis"] |= charts.axis("week", type="linear", categoryarray=None)
    return View(title, note, only(drawn))


def _dispatch(scene: Scene) -> View:
    figures = {
        process: _hours(scene, process, rates, f"{unit}/h", _price(scene)) for process, rates, unit in _outputs(scene)
    }
    note = "The output of a process, over the price of power where that varies. Drag across the hours to zoom."
    return View("Hourly dispatch", note, figures, wide=True)


def _stocks(scene: Scene) -> View:
    figures = {process: _hours(scene, process, held, unit, None) for process, held, unit in _outputs(scene, "stock")}
    note = "What waits in a store beyond its shortest stay. Drag across the hours to zoom."
    return View("Hourly stocks", note, figures, wide=True)


def _against_price(scene: Scene) -> View:
    figures = {}
    if (price := _price(scene)) is not None:
        tenth = pd.qcut(price, 10, duplicates="drop", precision=0)
        names = price.groupby(tenth, observed=True).agg(lambda each: f"{each.min():.3g} to {each.max():.3g}")
        for process, rates, unit in _outputs(scene):
            means = rates.groupby(tenth, observed=True).mean().set_axis(names).to_frame(process)
            colours = scene.palette.choose("part", [process])
            figures[process] = charts.stacked(means, colours, f"{unit}/h", charts.span(means[process]))
            figures[process]["layout"]["xaxis"] |= charts.axis(f"price of power, {money(scene.case)}/MWh")
    return View("Dispatch against price", "Mean output in each tenth of the hours, from cheapest to dearest.", figures)


def _outputs(scene: Scene, name: str = "outflow") -> list[tuple[str, pd.Series, str]]:
    """The processes in use, with their hours and unit. Those that follow the price of power most come first."""
    table = _used(scene.result.get(name), "hour")
    if table.empty:
        return []
    price, varying = _price(scene), table.loc[:, table.std() > TRACE]
    following = varying.corrwith(price).abs() if price is not None else pd.Series(dtype=float)
    units, outputs = _carrier_units(scene), _of(scene, "output", "process")
    order = sorted(table.columns, key=lambda process: -following.get(process, 0.0))
    return [(process, table[process], units[outputs[process]]) for process in order]


def _hours(scene: Scene, name: str, amounts: pd.Series, unit: str, price: pd.Series | None) -> Figure:
    divisor, shown = scaled(amounts.max() / 10, unit)
    colour = scene.palette.choose("part", [name])[name]
    # An hour is less than a pixel. An outline shows the peaks of a low series, but hides the stops of a high one.
    outline = 0.8 * bool(amounts.mean() < amounts.max() / 2)
    area = {"fill": "tozeroy", "fillcolor": colour, "line": {"color": colour, "width": outline, "shape": "hv"}}
    traces = [_hourly(name, amounts / divisor, colour) | area, _daily_mean(amounts / divisor)]
    x, y = charts.axis("hour of the year", fixedrange=False), charts.axis(shown, rangemode="tozero")
    if price is None:
        return charts.figure(traces, x, y)
    traces.append(_hourly("price of power", price, GREY) | {"yaxis": "y2"})
    below = charts.axis(f"{money(scene.case)}/MWh", domain=[0, 0.42], fixedrange=True, automargin=True)
    return charts.figure(
        traces, x | {"anchor": "y2"}, y | {"domain": [0.5, 1]}, yaxis2=below, height=460, hovermode="x"
    )


def _hourly(name: str, amounts: pd.Series, colour: str) -> Trace:
    decimals = 3 - int(np.floor(np.log10(amounts.abs().max())))
    line = {"color": colour, "width": 0.8, "shape": "hv"}
    hours = {"x0": int(amounts.index[0]), "dx": 1, "y": amounts.round(decimals).tolist()}
    return {"type": "scatter", "mode": "lines", "name": safe(name), **hours, "line": line, "hoverinfo": "x+y"}


def _daily_mean(amounts: pd.Series) -> Trace:
    """A year of hours looks like a solid block, however often it stops. The mean of each day shows that it does."""
    means = amounts.groupby(np.arange(len(amounts)) // DAY).mean()
    middles = {"x0": int(amounts.index[0]) + DAY // 2, "dx": DAY, "line": {"color": INK, "width": 1.2, "shape": "hvh"}}
    return _hourly("mean of the day", means, INK) | middles


def _price(scene: Scene) -> pd.Series | None:
    """The price of power, or failing that of a carrier in MWh, if it changes from hour to hour."""
    case, units = scene.case, _carrier_units(scene)
    prices = [value(case, "power_price")]
    if "price" in case and "carrier" in case["price"].dims:
        prices += [case["price"].sel(carrier=name) for name, unit in units.items() if unit == "MWh"]
    return next((each.to_series().fillna(0.0) for each in prices if each.dims == ("hour",) and each.std() > 0), None)


def _used(amounts: xr.DataArray | None, time: str) -> pd.DataFrame:
    """A column for each feedstock, step or process that is used."""
    if amounts is None:
        return pd.DataFrame()
    amounts = amounts.sum([dim for dim in amounts.dims if dim == "energy_factor"]).transpose(time, ...)
    table = pd.DataFrame(amounts.clip(min=0).to_pandas())
    return table.loc[:, table.max() > TRACE]


def _of(scene: Scene, name: str, dim: str) -> pd.Series:
    return value(scene.case, name).broadcast_like(scene.case[dim]).to_series()


def _carrier_units(scene: Scene) -> dict[str, str]:
    return {carrier: unit or UNSTATED for carrier, unit in _of(scene, "unit", "carrier").items()}
