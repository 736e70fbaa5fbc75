import re
from collections import defaultdict

import numpy as np
import pytest
import xarray as xr
from plotly.offline import get_plotlyjs
from typer.testing import CliRunner

import gridbio
from gridbio.cli import app
from gridbio.report import library, report_html
from gridbio.report.geometry import cell_shapes
from gridbio.report.style import Palette, hatching, number, quantity
from tests.report.pages import SETTINGS, VALLEY, charts_in, facts_in, figure_in, rows_in
from tests.support import close, optimum, solved, tiny_case

COSTS = {
    "crops": 600,
    "capital": 300,
    "transport": 70,
    "imports": 40,
    "storage": 10,
    "sequestration": -100,
    "waste": -20,
}


def links_of(trace):
    names = [label.rpartition(" ")[0] for label in trace["node"]["label"]]
    link = trace["link"]
    return {(names[a], names[b]): v for a, b, v in zip(link["source"], link["target"], link["value"], strict=True)}


def test_the_totals_are_those_of_the_plan(page):
    expected = {"Objective": sum(COSTS.values()), "Proven gap": 0, "Bioenergy": 120, "Emissions": -100, "Land": 4}
    assert facts_in(page) == close(expected)
    (steps,) = figure_in(page, "costs")["data"]
    assert dict(zip(steps["y"], steps["x"], strict=True)) == close({**COSTS, "net": sum(COSTS.values())})
    assert figure_in(page, "energy_mix")["data"][0]["y"] == close([80, 120])
    assert figure_in(page, "cash_flow")["data"][1]["y"][-1] == close(-sum(COSTS.values()))
    assert rows_in(page, "Land use") == [["wood", "ha", "2", "4"]]


def test_the_sankey_shows_inputs_products_and_losses(page):
    inputs = {("wood", "boilers"): 160, ("refuse", "boilers"): 40, ("pellets", "boilers"): 40}
    outputs = {("boilers", "heat"): 120, ("boilers", "losses"): 120}
    assert links_of(figure_in(page, "sankey")["data"][1]) == close(inputs | outputs)


def test_the_sankey_balances_where_plants_feed_each_other_or_gain_energy():
    case = """
        energy=1
        resource=wood supply_max=inf supply_cost=1
        mode=chip technology=chipper conversion=wood:-5,power:-1,chips:5
        mode=burn technology=chp conversion=chips:-5,power:3
        mode=pump technology=heat_pump conversion=power:-1,heat:3
        resource=power demand=10
        resource=heat demand=30
    """
    links = links_of(figure_in(report_html(optimum(50, case)), "sankey")["data"][0])
    surplus = defaultdict(float)
    for (source, target), value in links.items():
        surplus[source] -= value
        surplus[target] += value
    ends = {"wood": -50, "(not in the inputs)": -20, "power": 10, "heat": 30, "losses": 30}
    assert surplus == close({"chipper": 0, "chp": 0, "heat_pump": 0, **ends})
    assert ("chp", "chipper") not in links


def test_the_money_sankey_balances(page):
    links = links_of(figure_in(page, "money")["data"][0])
    assert sum(value for (_, target), value in links.items() if not target) == close(1020)
    assert sum(value for (source, _), value in links.items() if not source) == close(1020)


def test_a_case_has_the_maps_that_it_has_data_for(page):
    layers = {"land", "plants", "flows", "imports", "waste", "stores", "carbon", "prices"}
    assert {key.removeprefix("map_") for key in charts_in(page) if key.startswith("map_")} == layers
    placeless = report_html(solved(tiny_case(re.sub(r"lon=\d+ lat=\d+", "", VALLEY), **SETTINGS)))
    assert charts_in(placeless) == {key for key in charts_in(page) if not key.startswith("map_")}


def test_a_case_at_one_point_has_no_maps():
    charts = charts_in(report_html(optimum(1, "resource=wood demand=1 supply_max=1 supply_cost=1", "x_km=0 y_km=0")))
    assert "costs" in charts and not any(key.startswith("map_") for key in charts)


def test_a_circle_has_the_area_of_its_amount(page):
    first, second = (trace for trace in figure_in(page, "map_land")["data"] if trace.get("name") == "wood")
    assert (np.ptp(second["x"][:-1]) / np.ptp(first["x"][:-1])) ** 2 == pytest.approx(4 / 2, rel=0.01)


def test_a_thing_has_one_colour(page):
    bar = next(trace for trace in figure_in(page, "feedstock_mix")["data"] if trace["name"] == "wood")
    for key in "map_land", "map_stores":
        colours = {trace["fillcolor"] for trace in figure_in(page, key)["data"] if trace.get("name") == "wood"}
        assert colours == {bar["marker"]["color"]}


def test_things_that_meet_in_one_colour_are_told_apart_by_hatching():
    palette = Palette()
    first, second = palette.choose("crop", "abc"), palette.choose("plant", "xyz")
    mixed = palette.choose("crop", "axbyq")
    assert len({(colour, hatching(label, mixed)["shape"]) for label, colour in mixed.items()}) == 5
    assert all(mixed[label] == (first | second)[label] for label in "axby")


def test_a_store_of_carbon_is_told_from_its_pipe_in_the_same_colour(plan, monkeypatch):
    monkeypatch.setattr(Palette, "choose", lambda _, kind, labels, **__: dict.fromkeys(labels, "#000000"))
    drawn = plan.copy().gridbio.plot.map("carbon").data
    shapes = {trace.name: trace.fillpattern.shape for trace in drawn if trace.name}
    assert shapes["captured"] and shapes["captured"] != shapes["pipe"]


def test_things_of_different_kinds_differ_in_colour_while_there_are_enough():
    palette = Palette()
    assert len({palette.choose(kind, [kind])[kind] for kind in ("resource", "family", "vector", "transport")}) == 4


def test_a_symbol_stands_on_its_cell_even_if_the_centre_is_at_sea():
    square = "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))"
    cells = {"lon": ("cell", [0.5, 3, 1]), "lat": ("cell", [0.5, 3, 1]), "outline": ("cell", [square] * 3)}
    inside, at_sea, middle = cell_shapes(xr.Dataset(cells)).centres
    assert at_sea == close(middle)
    assert middle - inside == pytest.approx([111.2 / 2] * 2, rel=0.01)


def test_numbers_are_short_and_keep_their_unit():
    assert [number(each) for each in (1234.5, 0.012345, -0.0, 99.96, float("inf"))] == [
        "1,234",
        "0.0123",
        "0",
        "100",
        "n/a",
    ]
    assert quantity(4.5e7, "MWh/a") == "45 TWh/a" and quantity(-3e6, "t CO2e") == "-3 Mt CO2e"
    assert quantity(5e6, "t km/a") == "5 million t km/a" and quantity(2.5e9, "EUR") == "2.5 billion EUR"


def test_the_limits_that_bind_come_with_their_cost():
    case = """
        resource=wood unit=t supply_max=inf supply_cost=10 supply_total_max=6
        resource=coal supply_max=inf supply_cost=25
        mode=logs technology=boiler conversion=wood:-1,heat:1
        mode=lumps technology=boiler conversion=coal:-1,heat:1
        resource=heat demand=10
    """
    result = optimum(160, case)
    (row,) = rows_in(report_html(result), "Limits that bind")
    assert "supply_total_max" in row[0] and row[1:] == ["6", "t/a", "15"]
    older = result.copy()
    del older["limit_unit"]
    assert rows_in(report_html(older), "Limits that bind") == [[row[0], "6", "15"]]
    del older["limit_price"]
    assert "Limits that bind" not in report_html(older)


def test_only_a_proven_plan_is_called_optimal(plan):
    stopped = plan.copy()
    stopped.attrs |= {"status": "feasible", "gap": 0.07}
    page = report_html(stopped)
    assert "not proven optimal: another may be better by up to the proven gap" in page
    assert facts_in(page)["Proven gap"] == 7


def test_a_plan_of_nothing_still_has_a_report():
    page = report_html(optimum(0, "resource=wood supply_max=1 supply_cost=1", "x_km=0 y_km=0"))
    assert facts_in(page)["Objective"] == 0 and not charts_in(page)


def test_a_comparison_says_what_changed_and_shares_its_scales(plan):
    case = plan.gridbio.case.copy(deep=True)
    case["demand"].loc[{"resource": "heat", "cell": "town", "decade": 2031}] = 160
    page = report_html({"base": plan, "cold": solved(case)})
    assert ["Bioenergy: in 2031", "MWh/a", "120", "160", "40"] in rows_in(page, "Side by side")
    assert rows_in(page, "Inputs that differ") == [["demand", "120 → 160 (resource heat, cell town, decade 2031)"]]
    assert figure_in(page, "change_land")["data"][0]["y"] == close([0, 2])
    left, right = (figure_in(page, "energy_mix", panel)["layout"]["yaxis"] for panel in (0, 1))
    assert left == right
    assert page.count("compare the numbers, not the widths") == 2


def test_no_label_reaches_the_file_as_markup(hostile, plan):
    page = report_html({"<i>one": hostile, "two": plan})
    assert not re.search(r"<img src=x|</script><!--|<b>EUR|<i>one", page)
    assert "&lt;img src=x onerror=alert(1)&gt;wood&lt;/script&gt;" in page


def test_the_command_writes_a_page_and_refuses_bad_input(plan, tmp_path):
    def run(*arguments):
        outcome = CliRunner().invoke(app, ["report", *map(str, arguments)])
        return outcome.exit_code, outcome.output

    result, case = tmp_path / "plan.nc", tmp_path / "case.nc"
    gridbio.write_result(plan, result)
    gridbio.write_case(plan.gridbio.case, case)
    assert run(result)[0] == 0
    assert facts_in((tmp_path / "plan.html").read_text(encoding="utf-8"))["Land"] == close(4)
    for arguments, told in (
        ([tmp_path / "absent.nc"], "no such file"),
        ([case], "not a result"),
        ([result, "-o", result], "would replace a result"),
        ([result, "-o", tmp_path / "no" / "page.html"], "folder does not exist"),
    ):
        status, output = run(*arguments)
        assert status == 2 and told in output


def test_a_feedstock_without_energy_is_drawn_by_mass():
    case = """
        resource=corn unit=t supply_max=inf supply_cost=1
        mode=ferment technology=still conversion=corn:-3,ethanol:1
        resource=ethanol unit=t energy=7 demand=10
    """
    page = report_html(optimum(30, case))
    expected = {("corn", "still"): 30, ("still", "ethanol"): 10, ("still", "losses"): 20}
    assert links_of(figure_in(page, "sankey")["data"][0]) == close(expected)
    assert rows_in(page, "Feedstock mix") == [["corn", "t/a", "30"]]


def test_a_page_starts_only_the_kinds_of_trace_that_it_draws(page, monkeypatch):
    def registered(script):
        return len(re.findall(r"\.register\(\[([\w$(),]+)\]\)", script)[-1].split(","))

    # Scatter is part of Plotly's core. Bars, waterfalls and Sankey diagrams remain, beside the calendars.
    assert registered(page) == 4 < registered(get_plotlyjs())
    assert len(page) < len(get_plotlyjs()) / 2, "Run the browser tests with this release in CUT_IN_RELEASES."
    monkeypatch.setattr(library, "CUT_IN_RELEASES", ())
    uncut = library.plotly_script.__wrapped__(frozenset(["bar"]))
    assert registered(uncut) == 2 and len(uncut) > len(get_plotlyjs()) - 1000
