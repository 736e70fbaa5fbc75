"""Capital charges, stated discounting, residual values, support, tax, and the figures of an investment."""

import math

import pytest

from gridbio.results import economics
from tests.support import amount, close, optimum

PLANT = "mode=make technology=works conversion=gas:1\nresource=gas demand=1"
TWO_PERIODS = {"decades": [2030, 2035], "years": 5}
# A plant of 700 earns 210 a year and costs 10 to run.
VENTURE = """
    mode=make technology=works conversion=gas:1 operating_cost=10 operating_co2=0.3
    technology=works capital_cost=700
    resource=gas vector=gas energy=2 credit_cost=210 credit_co2=5 fossil_reference=0.6 demand=1
"""


def test_a_capital_charge_is_paid_in_each_year_of_the_life():
    case = "technology=works capital_cost=100 lifetime=20 economic_life=7"
    optimum(0.2 * 100 * 7, PLANT, case, capital_charge=0.2, **TWO_PERIODS)


def test_stated_discount_factors_replace_the_rate():
    case = """
        technology=works capital_cost=100 lifetime=5 fixed_cost=1
        decade=2030 capital_discount=0.9 yearly_discount=4
        decade=2035 yearly_discount=2.5
    """
    optimum(100 * 0.9 + 100 / 1.1**5 + 4 + 2.5, PLANT, case, discount_rate=0.1, **TWO_PERIODS)


@pytest.mark.parametrize(("life", "left"), [(25, 0.6), (10, 0), ("inf", 0)])
def test_the_unused_share_of_a_life_is_credited_at_the_end(life, left):
    case = f"technology=works capital_cost=100 lifetime={life}"
    settings = {"discount_rate": 0.1, "residual_value": "straight_line", **TWO_PERIODS}
    optimum(100 - 100 * left / 1.1**10, PLANT, case, **settings)


def test_tariffs_and_certificates_are_earned_on_demand_and_sales():
    case = """
        resource=gas sale_max=2 tariff=70
        resource=power national=1 supply_max=inf national_demand=1 sale_max=3 certificates=1.8 certificate_price=45
    """
    optimum(3 * 70 + 4 * 1.8 * 45, PLANT, case, objective="npv")


@pytest.mark.parametrize(("share", "subsidy"), [(0.5, 0.5 * 800), (2, 10 * 90)])
def test_a_subsidy_stops_at_its_share_of_cost_or_at_its_rate(share, subsidy):
    case = f"resource=gas subsidy_max=90\nsubsidy_share={share}"
    optimum(2100 - 800 + subsidy, VENTURE, case, objective="npv", **TWO_PERIODS)


def test_tax_is_paid_on_profit_after_depreciation():
    # 100 is written off in each of seven years: five in the first period and two in the second.
    result = optimum(1300 * 0.65, VENTURE, "tax_rate=0.35 depreciation_years=7", objective="npv", **TWO_PERIODS)
    assert result.tax.values == close([0.35 * (200 - 100), 0.35 * (200 - 40)])


def test_a_loss_is_neither_refunded_nor_carried_forward():
    # The first period has a profit of 200 - 280 a year, and the second one of 200.
    case = "tax_rate=0.5 depreciation_years=5\ntechnology=works plant_cost=700 capacity_max=1"
    optimum(2000 - 1400 - 0.5 * 1000, VENTURE, case, objective="npv", **TWO_PERIODS)


def test_planting_is_not_written_off():
    case = """
        land_area=1 tax_rate=0.5 depreciation_years=1
        resource=reed crop_yield=1 establishment_cost=10 demand=1 credit_cost=100
    """
    optimum(100 - 10 - 50, case, objective="npv")


def test_a_price_on_emissions_is_deducted_from_profit():
    case = "mode=make operating_co2=2\nresource=gas credit_cost=100\nco2_price=10 tax_rate=0.25"
    optimum(0.75 * 80, PLANT, case, objective="npv")


def test_the_figures_of_an_investment():
    worth = sum(1.1**-year for year in range(1, 11))
    result = optimum(200 * worth - 700, VENTURE, objective="npv", discount_rate=0.1, payment="end", **TWO_PERIODS)
    assert economics.yearly_cash_flow(result).values == close([-500] + [200] * 9)
    assert amount(economics.yearly_cash_flow(result, discounted=True)) == close(result.objective)
    assert economics.payback(result, discounted=False) == 4
    assert economics.payback(result) == 5  # 200 a year is worth 634 after four years, and 758 after five
    assert economics.breakeven_cost(result) == close((700 + 10 * worth) / (2 * worth))
    assert economics.breakeven_cost(result, discount_output=False) == close((700 + 10 * worth) / 20)
    assert economics.emission_intensity(result).values == close([0.15, 0.15])
    assert economics.emission_saving(result).values == close([0.75, 0.75])


def test_a_venture_that_ends_in_debt_never_pays_back():
    assert economics.payback(optimum(200 - 700, VENTURE, objective="npv")) == math.inf


def test_a_plan_of_least_cost_says_how_to_get_a_cash_flow():
    with pytest.raises(ValueError, match="npv"):
        economics.payback(optimum(500, VENTURE))


def test_support_and_charges_of_zero_pass_the_audit():
    case = """
        land_area=1 tariff=0 certificates=0
        resource=reed crop_yield=1 crop_cost=3 establishment_cost=0 demand=1
    """
    optimum(3, case)


def test_greatest_output_spends_all_of_a_cost_cap():
    # 10 t of cheap wood cost 20. The other 30 buy 6 t of dear wood, and a tonne gives 2 MWh.
    case = """
        resource=wood cell=a supply_max=10 supply_cost=2
        resource=wood cell=b supply_max=10 supply_cost=5
        mode=make technology=works conversion=wood:-1,gas:2
        resource=gas vector=gas energy=1 sale_max=inf
        impact=cost impact_total_max=50
    """
    optimum(2 * (10 + 6), case, objective="energy")


def test_heat_is_recovered_as_power_that_earns_certificates():
    case = """
        mode=make technology=works conversion=gas:1,heat:0.5
        mode=generate technology=turbine conversion=heat:-1,power:0.4
        resource=gas demand=10 disposal_max=0
        resource=heat disposal_cost=0
        resource=power sale_max=inf credit_cost=50 certificates=2 certificate_price=45
    """
    optimum(10 * 0.5 * 0.4 * (50 + 2 * 45), case, objective="npv")
