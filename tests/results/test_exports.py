"""Exports are read back by the libraries that their users have. The figures are those that `busy` derives."""

import csv
import json
import warnings

import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import gridbio
from gridbio.cli import app
from gridbio.results.exports import export_result
from gridbio.results.outlines import polygons
from tests.results.busy import COSTS
from tests.support import close, solved, tiny_case

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@cmd"]
MARKUP = "</script><img/src=x/onerror=alert(1)>|é"
SQUARE = "POLYGON ((0 50, 0 52, 2 52, 2 50, 0 50), (0.5 50.5, 1 50.5, 1 51, 0.5 50.5))"


@pytest.fixture(scope="module")
def placed():
    """Ten years in which 5 ha give 50 t, hauled in one season of two and burnt to 100 MWh with 30 of CO2 a year."""
    wood, farm, north, boiler = FORMULAS
    case = tiny_case(
        f"""
        cell={farm} region={north} lon=1 lat=51 land_area=9
        cell=town region=south lon=3 lat=53
        resource={wood} unit=t energy=4 crop_yield=10 crop_cost=1
        resource={wood} season=winter harvest=1
        resource={wood} season=summer harvest=0
        from_cell={farm} to_cell=town transport=road distance=10
        transport=road resource={wood} haul_cost=0.1
        technology={boiler} activity_unit=MWh capital_cost=1
        mode=burn technology={boiler} conversion={wood}:-0.5,heat:1 operating_co2=0.3
        resource=heat vector={MARKUP} unit=MWh energy=1
        resource=heat cell=town season=winter demand=400
        """,
        name="=Vale",
        currency="EUR",
        years=10,
        seasons={"winter": 0.25, "summer": 0.75},
    )
    case["outline"] = case["cell"].where(case["cell"] == farm, "").where(case["cell"] != farm, SQUARE).astype(object)
    return solved(case)


def exported(result, path, format=None):
    export_result(result, path, format)
    return path


def test_the_workbook_has_a_sheet_for_each_variable(busy, tmp_path):
    sheets = pd.read_excel(exported(busy, tmp_path / "plan.xlsx"), sheet_name=None, engine="openpyxl")
    assert sheets["summary"].loc[0, ["status", "objective"]].tolist() == ["optimal", close(sum(COSTS.values()))]
    assert sheets["costs"].set_index("component")["value"].to_dict() == close(COSTS)
    assert sheets["area"].set_index("resource")["value"].to_dict() == close({"wood": 16, "logs": 2})
    assert list(sheets["flow"]) == [
        "resource",
        "from_cell",
        "to_cell",
        "transport",
        "decade",
        "season",
        "value",
        "unit",
    ]
    assert sheets["contents"]["variable"].tolist() == list(sheets)[2:]


def test_the_csv_table_gives_each_row_its_own_unit(placed, tmp_path):
    with exported(placed, tmp_path / "plan.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = {(row["variable"], row["impact"], row["unit"]): float(row["value"]) for row in rows}
    assert found["flow", "", "t/a"] == close(200)
    assert found["operation", "", "MWh/a"] == close(400)
    assert found["impacts", "co2", "CO2"] == close(300)
    assert found["objective", "", "EUR"] == close(10 * (5 + 50) + 400)
    assert {row["decade"] for row in rows} == {"", "2030"}
    assert {row["unit"] for row in rows if row["variable"] == "price"} <= {"EUR/t", "EUR/MWh"}


def test_a_negative_number_stays_a_number(busy, tmp_path):
    table = pd.read_csv(exported(busy, tmp_path / "plan.csv"))
    assert table.query("variable == 'costs' and component == 'credits'")["value"].item() == close(COSTS["credits"])


@pytest.mark.parametrize("format", ["xlsx", "iamc"])
def test_no_label_is_a_formula_in_a_workbook(placed, tmp_path, format):
    book = openpyxl.load_workbook(exported(placed, tmp_path / "plan.xlsx", format))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f"]
    expected = {"=Vale", "-2+3"} if format == "iamc" else {"=Vale", MARKUP, *FORMULAS} - {"-2+3"}
    assert expected <= {cell.value for cell in cells}


@pytest.mark.parametrize("format", ["csv", "iamc"])
def test_no_label_is_a_formula_in_csv(placed, tmp_path, format):
    table = pd.read_csv(exported(placed, tmp_path / "plan.csv", format))
    texts = {text for text in table.to_numpy().ravel() if isinstance(text, str)}
    assert not [text for text in texts if text[0] in "=+-@"]
    assert ({"'=Vale", "'-2+3"} if format == "iamc" else {"'=1+1", "'+SUM(A1)", "'@cmd", MARKUP}) <= texts


def test_pyogrio_reads_the_geojson(placed, tmp_path):
    raw, shapely = pytest.importorskip("pyogrio.raw"), pytest.importorskip("shapely")
    about, _, geometries, columns = raw.read(exported(placed, tmp_path / "plan.geojson"))
    table = pd.DataFrame(dict(zip(about["fields"], columns, strict=True))).assign(shape=shapely.from_wkb(geometries))
    assert about["crs"] == "EPSG:4326"
    farm, town, plant, haul = table.to_dict("records")
    assert farm["shape"].equals(shapely.from_wkt(SQUARE))
    assert (farm["cell"], farm["ha"], farm["ha_=1+1"]) == ("+SUM(A1)", close(5), close(5))
    assert town["shape"].wkt == plant["shape"].wkt == "POINT (3 53)"
    assert (plant["technology"], plant["capacity"], plant["unit"]) == ("@cmd", close(400), "MWh/a")
    assert (haul["shape"].wkt, haul["flow"], haul["unit"]) == ("LINESTRING (1 51, 3 53)", close(50), "t/a")


def test_markup_stays_text_in_geojson(tmp_path):
    result = solved(tiny_case(f"cell={MARKUP} lon=1 lat=2\nresource=gas supply_max=inf supply_cost=1 demand=1"))
    text = exported(result, tmp_path / "plan.geojson").read_text(encoding="utf-8")
    assert "<" not in text
    assert json.loads(text)["features"][0]["properties"]["cell"] == MARKUP


def test_pyam_reads_the_iamc_tables(placed, busy, tmp_path, monkeypatch):
    # By default pyam's units are cached in the home folder, with paths into whichever environment came first.
    monkeypatch.setenv("IAM_UNITS_CACHE", str(tmp_path / "units"))
    with warnings.catch_warnings(action="ignore"):
        pyam = pytest.importorskip("pyam")
    table = pyam.IamDataFrame(exported(placed, tmp_path / "plan.xlsx", "iamc"))
    found = table.data.set_index(["region", "variable", "unit", "year"])["value"]
    assert found["=Vale", "Final Energy|Biomass", "MWh/yr", 2030] == close(100)
    assert found["=Vale", "Primary Energy|Biomass|=1+1", "MWh/yr", 2030] == close(200)
    assert found["=Vale", "Emissions|Kyoto Gases", "CO2e/yr", 2030] == close(30)
    assert found["-2+3", "Land Cover|Biomass", "ha", 2030] == close(5)
    assert found["south", "Capacity|@cmd", "MWh/yr", 2030] == close(400)
    assert table.check_aggregate("Final Energy|Biomass") is None

    table = pyam.IamDataFrame(exported(busy, tmp_path / "plan.csv", "iamc"))
    assert table.filter(variable="Cost|Discounted").data["value"].item() == close(sum(COSTS.values()))
    assert table.check_aggregate("Cost|Discounted") is None


def test_outlines_follow_the_right_hand_rule():
    [[outer, hole]] = polygons(SQUARE)
    assert outer == [[0, 50], [2, 50], [2, 52], [0, 52], [0, 50]]
    assert hole == [[0.5, 50.5], [1, 51], [1, 50.5], [0.5, 50.5]]
    two = polygons("multipolygon Z (((0 0 9,1 0 9,1 1e0 9)),((-.5 0 9, 1 0 9, 1 1 9, -.5 0 9)))")
    assert two == [[[[0, 0], [1, 0], [1, 1], [0, 0]]], [[[-0.5, 0], [1, 0], [1, 1], [-0.5, 0]]]]


@pytest.mark.parametrize(
    "text", ["", "POINT (1 2)", "POLYGON EMPTY", "POLYGON ((a b))", "POLYGON (1 2)", "POLYGON (())"]
)
def test_other_text_is_no_outline(text):
    assert polygons(text) is None


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["-o", "kept.geojson"], "Give the cells lon and lat"),
        (["-o", "kept.nc"], "End the name in .xlsx or .csv or .geojson or .json."),
        (["-o", "kept.geojson", "--format", "iamc"], "End the name in .csv or .xlsx."),
        (["-o", "kept.csv", "--format", "iamk"], "Did you mean 'iamc'?"),
    ],
)
def test_a_refused_export_leaves_the_file_as_it_was(busy, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    gridbio.write_result(busy, "plan.nc")
    (tmp_path / words[1]).write_text("earlier")
    ended = CliRunner().invoke(app, ["export", "plan.nc", *words])
    assert (ended.exit_code, (tmp_path / words[1]).read_text()) == (2, "earlier")
    assert said in ended.output


def test_a_plant_is_exported_by_hour(tmp_path):
    result = gridbio.solve(gridbio.build(gridbio.read_case("biogas-starter")))
    table = pd.read_csv(exported(result, tmp_path / "plant.csv"), low_memory=False)
    money = table[table["variable"] == "money"]
    assert money["value"].sum() == close(result.attrs["objective"])
    assert set(money["unit"]) == {f"{result.gridbio.case.attrs['currency']}/a"}
    assert "unit" not in " ".join(table.loc[table["hour"].notna(), "unit"].unique())
    with pytest.raises(gridbio.CaseError, match="Export it as xlsx or csv"):
        export_result(result, tmp_path / "plant.csv", "iamc")
