import pytest

from gridbio.editing import CaseFile, cell_map, describe_column, objectives
from tests.support import tiny_case


def test_an_edit_keeps_the_delimiter_and_renumbers_the_rows():
    file = CaseFile("resource;demand\n\nblé;1\nheat;2\n".encode("cp1252"), "demand.csv")
    cells = file.cells()
    assert cells["resource"].to_dict() == {3: "blé", 4: "heat"}
    cells.loc[4, "demand"] = "5"
    content, rows = file.with_cells(cells)
    assert (content.decode(), list(rows)) == ("resource;demand\nblé;1\nheat;5\n", [2, 3])


@pytest.mark.parametrize(("name", "text"), [("case.toml", "name = 'a'"), ("t.csv", "resource,demand,demand\na,1,2\n")])
def test_settings_and_faulty_tables_have_text_but_no_cells(name, text):
    file = CaseFile(text.encode(), name)
    assert (file.text, file.cells()) == (text, None)


def test_a_column_has_its_parameters_unit_unless_its_header_gives_one():
    assert describe_column("land_area") == f"[ha] {describe_column('land_area [km2]')}"
    assert describe_column("supply_cost") and not describe_column("remark")


def test_the_objectives_are_those_with_a_name():
    assert objectives() == ["cost", "profit", "npv", "ghg", "energy", "exergy"]


def test_the_map_has_the_cells_that_have_a_place():
    demand = "resource=heat demand=1 supply_max=1"
    places = cell_map(tiny_case(demand, "cell=a x_km=1 y_km=2", "cell=b land_area=1"))
    assert places.to_dict("index") == {"a": {"x": 1, "y": 2, "rings": []}}
    assert cell_map(tiny_case(demand)).empty
