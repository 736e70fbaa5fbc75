"""Each limit holds back wood, the cheaper of two fuels, so it binds."""

import pandas as pd
import pytest

import gridbio
from tests.support import solved, tiny_case

FUELS = """
    resource=wood unit=m3 energy=2 supply_max=inf supply_cost=10 supply_co2=1
    resource=coal unit=t supply_max=inf supply_cost=25
    mode=logs technology=stove conversion=wood:-1,heat:1
    mode=lumps technology=boiler conversion=coal:-1,heat:1
    technology=stove activity_unit=MWh
    resource=heat demand=10
"""


@pytest.mark.parametrize(
    ("row", "name", "size", "unit"),
    [
        ("resource=wood supply_total_max=6", "supply_total_max", 6, "m3/a"),
        ("emissions_max=6", "emissions_max", 6, "kg CO2e"),
        ("impact=co2 impact_total_max=6", "co2_total_max_cap", 6, "kg CO2"),
        ("technology=stove existing_capacity=6 capacity_max=9 plants_max=0", "capacity_limit", 6, "MWh/a"),
        ("technology=stove capacity_max=3 build_rate=2", "build_rate", 2, "plants"),
    ],
)
def test_a_limit_has_the_unit_of_what_it_limits(row, name, size, unit):
    result = gridbio.solve(gridbio.build(tiny_case(FUELS, row, gas_unit="kg")), gap=0, relax=True)
    limit = result.sel(limit=result["limit"].str.startswith(name))
    assert (limit["limit_value"].item(), limit["limit_unit"].item()) == (pytest.approx(size), unit)


def test_a_users_own_limit_has_no_unit():
    model = gridbio.build(tiny_case(FUELS))
    model.linopy.add_constraints(model["operation"].sel(mode="logs").sum() <= 6, name="mine")
    assert gridbio.solve(model, gap=0)["limit_unit"].values.tolist() == [""]


def test_the_unit_reaches_the_file_and_its_export(tmp_path):
    result = solved(tiny_case(FUELS, "resource=wood supply_total_max=6", currency="EUR"))
    gridbio.write_result(result, tmp_path / "plan.nc")
    gridbio.export_result(tmp_path / "plan.nc", tmp_path / "plan.csv")
    units = pd.read_csv(tmp_path / "plan.csv").set_index("variable")["unit"]
    assert (units["limit_value"], units["limit_price"]) == ("m3/a", "EUR/(m3/a)")
