"""Studies and single plants. The studies' answers are derived in tests/studies."""

from html import escape

import numpy as np
import pytest

import gridbio
from gridbio import studies
from gridbio.report import report_html
from tests.report.pages import TAG, charts_in, facts_in, figure_in, rows_in
from tests.studies.cases import fuels, newsvendor
from tests.support import close

SERIAL = {"workers": 1, "gap": 1e-9}


def test_a_sweep_has_a_line_for_each_scenario_and_a_gap_without_a_plan(tmp_path, plan):
    case = fuels(tmp_path, scenarios={"wood": {"off": {"resource": ["coal", "gas"]}}}, name=TAG)
    path = tmp_path / "study.nc"
    vary = {"scenario": ["base", "wood"], "demand[resource=heat]": [20, 100]}
    study = studies.sweep(case, vary, output=path, **SERIAL)
    page = report_html(path)
    lines = {trace["name"]: trace["y"] for trace in figure_in(page, "objective")["data"]}
    assert lines == {"base": close([200, 1000]), "wood": [close(1000), None]}
    assert [row[2] for row in rows_in(page, "Every run")] == ["optimal"] * 3 + ["infeasible"]
    assert (
        figure_in(page, "objective")["layout"]["xaxis"]["title"]["text"] == "demand[resource=heat]<br>resource unit/a"
    )
    assert TAG not in page
    stressed = report_html(study.assign(regret=-0.01 * study["objective"]).assign_attrs(study="stress"))
    assert "Below 0 is no gain" in stressed and "have gaps of their own" in stressed and "of their own" not in page
    with pytest.raises(ValueError, match="Report it on its own"):
        report_html([path, plan])


def test_a_front_is_drawn_through_its_points(tmp_path):
    page = report_html(studies.pareto(fuels(tmp_path), limits=[50], **SERIAL))
    (front,) = figure_in(page, "front")["data"]
    np.testing.assert_allclose([front["x"], front["y"]], [[100, 50, 20], [1, 2, 3.8]], rtol=1e-4)
    np.testing.assert_allclose(figure_in(page, "abatement")["data"][0]["y"], [20, 60], rtol=1e-3)


def test_a_threshold_is_marked(tmp_path):
    page = report_html(studies.tipping(fuels(tmp_path), "co2_price", (0, 80), "emissions<30", tolerance=50, **SERIAL))
    assert figure_in(page, "measure")["layout"]["shapes"][0]["x0"] == facts_in(page)["Threshold"] == 60
    band = figure_in(page, "measure")["layout"]["shapes"][1]
    assert (band["x0"], band["x1"]) == (40, 80)
    assert "emissions&lt;30 starts holding where co2_price is between 40 and 80" in page


def test_samples_give_a_distribution_and_how_often_each_technology_is_chosen(tmp_path):
    # One sample in each half of the range: coal costs less than gas in one, and more in the other.
    coal = {"scale": "supply_cost[resource=coal]", "distribution": "uniform", "low": 1, "high": 3}
    page = report_html(studies.montecarlo(fuels(tmp_path, uncertainty={"coal": coal}), samples=2, **SERIAL))
    assert sorted(figure_in(page, "emissions")["data"][0]["x"]) == close([50, 100])
    (bars,) = figure_in(page, "technology_frequency")["data"]
    assert dict(zip(bars["y"], bars["x"], strict=True)) == {"coal_boiler": 50, "gas_boiler": 50}


def test_alternatives_give_ranges(tmp_path):
    page = report_html(studies.alternatives(fuels(tmp_path), 0.2, 0, ["coal_boiler"], **SERIAL))
    band, best = figure_in(page, "ranges")["data"]
    np.testing.assert_allclose([band["base"], band["x"], best["x"]], [[80], [40], [100]], atol=1e-3)


def test_a_hedge_gives_the_chance_of_each_outcome(tmp_path):
    demands = {"vary": {"demand[resource=heat]": [50, 150]}, "probabilities": [0.7, 0.3]}
    curve = figure_in(report_html(studies.hedge(newsvendor(tmp_path), **demands, **SERIAL)), "outcomes")["data"][0]
    assert (curve["x"], curve["y"]) == (close([200, 200, 1200]), close([0, 70, 100]))


def test_a_plant_has_its_weeks_and_its_hours_against_price(plan):
    case = gridbio.read_case("biogas-starter")
    result = gridbio.solve(gridbio.build(case))
    # An engine that runs only in the dearer half of the hours.
    price = (case["hour"] % 100).astype(float)
    result["outflow"].loc[{"process": "gas_engine"}] = 2.0 * (price >= price.median())
    result.encoding["case"] = result.gridbio.case.assign(power_price=price).assign_attrs(description=TAG)
    page = report_html(result)

    assert f"<p>{escape(TAG)}</p>" in page
    assert charts_in(page) >= {"money", "collected", "stocks", "digested", "dispatch", "against_price"}
    assert figure_in(page, "money")["data"][0]["x"][-1] * 1e6 == close(result.attrs["objective"])
    stocks = sum(sum(trace["y"]) for trace in figure_in(page, "stocks")["data"])
    assert 1000 * stocks == pytest.approx(float(result["step_stock"].sum()), rel=1e-4)
    output, daily, drawn_price = figure_in(page, "dispatch")["data"]
    assert output["name"] == "gas_engine" and drawn_price["y"][:3] == [1, 2, 3]
    # Of the fifth day's hours, 97 to 120, only the first three are dear.
    assert (daily["y"][0], *daily["y"][3:5]) == (0, 2, 2 * 3 / 24)
    means = figure_in(page, "against_price")["data"][0]["y"]
    assert (means[0], means[-1]) == (0, 2)
    with pytest.raises(ValueError, match="cannot be compared with a network"):
        report_html([result, plan])
