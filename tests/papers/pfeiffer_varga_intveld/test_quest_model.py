from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import Parameters, by_quarter, by_year
from paperlib.papers.pfeiffer_varga_intveld.economy import Economy
from paperlib.papers.pfeiffer_varga_intveld.equations import quest
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu, own_plan
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

THREE = group_members(["DE"])
# A member of the euro, a peg and a float.
FIVE = group_members(["DE", "BG", "PL"])


@pytest.fixture(scope="module")
def economy():
    return Economy(FIVE, Parameters())


def levels(economy, plan):
    """A function from a family's name to its levels, (quarter, label)."""
    solved = economy.solver.solve(plan.paths(economy.parameters), periods=400)
    steady = economy.solver.steady
    return lambda name: by_quarter(solved, name).to_numpy() + steady[name]


def test_no_plan_gives_a_flat_path(economy):
    plan = next_generation_eu(FIVE)
    nothing = replace(plan, **dict.fromkeys(["authorised", "grants", "loans"], 0 * plan.grants))
    assert np.abs(economy.simulate(nothing).estimate).max() < 1e-10


@pytest.mark.parametrize("changes", [{}, {"local_content": 0.5, "indexed_spending": True}])
def test_world_trade_balances_and_output_equals_expenditure(changes):
    economy = Economy(FIVE, Parameters(**changes))
    x, p = levels(economy, next_generation_eu(FIVE)), economy.solver.steady
    exchange = np.exp(np.pad(x("real_exchange_rate"), ((0, 0), (0, 1))))
    sales = np.exp(x("price_t")) * x("exports")
    balances = (sales / exchange - np.exp(x("price_border")) * x("imports")) * p["size"]
    assert np.abs(balances).max() > 1e-5
    np.testing.assert_allclose(balances.sum(axis=1), 0, atol=1e-9)

    plan_price = 1 + p["local_content"] * (np.exp(x("price_n")) - 1)
    expenditure = (
        0.6 * x("ricardian")
        + 0.4 * x("constrained")
        + p["steady_government"] * (1 + p["indexed_spending"] * (x("nominal_gdp") - 1))
        + p["steady_public_investment"]
        + plan_price * np.pad(x("outlays"), ((0, 0), (0, 1)))
        + np.exp(x("price_bundle")) * (x("investment_t") + x("investment_n"))
        + sales
        - np.exp(x("price_imports")) * x("imports")
    )
    np.testing.assert_allclose(expenditure, x("nominal_gdp"), atol=1e-8)


def test_identical_regions_behave_as_one():
    """Germany cut into unequal twins, with their trade in proportion."""
    parts = pd.DataFrame([[0.3, 0], [0.7, 0], [0, 1]], ["east", "west", "REU"], THREE.names)
    copied = ["DE", "DE", "REU"]
    twins = replace(
        THREE,
        weights=THREE.weights.loc[copied].set_axis(parts.index),
        data=THREE.data.loc[copied].set_axis(parts.index).assign(gdp=parts @ THREE.data.gdp),
        trade=parts @ THREE.trade @ parts.T,
        regimes=THREE.regimes[copied].set_axis(parts.index),
    )
    whole, split = (
        Economy(r, Parameters()).simulate(next_generation_eu(r)) for r in (THREE, twins)
    )
    for series in ("output", "debt", "inflation"):
        expected = by_quarter(whole, series)[[*copied, "EU"]]
        np.testing.assert_allclose(by_quarter(split, series), expected, atol=1e-5)


def test_doubling_the_horizon_moves_nothing_printed(economy):
    plan = next_generation_eu(FIVE).alone("BG")
    short, long = (economy.simulate(plan, periods=periods) for periods in (400, 800))
    long = long.select(horizon=399)
    np.testing.assert_allclose(short.estimate[:160], long.estimate[:160], atol=1e-4)
    multipliers = [run["output"].sum() / run["spending"].sum() for run in (short, long)]
    assert multipliers[0] == pytest.approx(multipliers[1], abs=1e-3)


def test_three_regions_agree_with_dynare():
    """Against what Dynare 5.3 gave over 1,200 quarters, ending at the steady state."""
    dynare = pd.read_csv(Path(__file__).with_name("dynare_three_regions.csv"), index_col="quarter")
    paths = next_generation_eu(THREE).paths(Parameters())
    ours = Economy(THREE, Parameters()).solver.solve(paths, periods=1200).select(list(dynare))
    np.testing.assert_allclose(ours.estimate[dynare.index], dynare, atol=1e-8)


def test_the_euro_is_shared_a_peg_holds_and_a_float_moves(economy):
    rates = by_quarter(economy.simulate(next_generation_eu(FIVE)), "exchange_rate")
    assert (rates.DE == rates.REU).all()
    assert (rates.BG - rates.DE).abs().max() < 0.01 < 0.1 < (rates.PL - rates.DE).abs().max()


def test_debt_is_left_alone_for_fifty_years_and_then_brought_back(economy):
    x = levels(economy, own_plan(FIVE, {"DE": [0.01] * 8}, "debt"))
    assert np.abs(x("tax")[:200]).max() < 1e-10 < 1e-4 < np.abs(x("tax")[200:]).max()
    excess = np.abs(x("debt") / (4 * x("nominal_gdp")) - economy.solver.steady["steady_debt"])[:, 0]
    assert excess[-1] < 0.01 * excess[199]


def test_a_permanent_rise_in_public_investment_ends_at_a_higher_steady_state(economy):
    more = {"outlays[DE]": 0.005, "completions[DE]": 0.005}
    path = economy.solver.solve(permanent=more, periods=2000)
    assert path.diagnostics["final_change"] < 1e-6
    assert path["public_capital[DE]"].iloc[-1] == pytest.approx(0.005 / 0.013)
    direct = 0.12 * np.log1p(0.005 / FIVE.data.public_investment.DE)
    assert direct < path["gdp[DE]"].iloc[-1] < 2 * direct


def test_cobb_douglas_is_the_limit_of_ces():
    names = ["origin_elasticity", "trade_elasticity", "sector_elasticity", "input_elasticity"]
    exact, near = (
        Economy(THREE, Parameters(**dict.fromkeys(names, value))).simulate(
            next_generation_eu(THREE)
        )
        for value in (1, 1.00001)
    )
    np.testing.assert_allclose(exact["output"], near["output"], atol=1e-4)


def test_all_28_regions_have_a_steady_state_with_proper_shares():
    steady = quest(group_members(), Parameters()).steady_state()
    for name in (
        "import_share",
        "input_share_t",
        "traded_share_t",
        "equity_discount_t",
        "equity_discount_n",
    ):
        assert len(steady[name]) == 28 and (steady[name] > 0).all() and (steady[name] < 1).all()
    assert steady["import_share"].max() == pytest.approx(0.75)


def test_without_a_premium_investors_discount_like_savers():
    steady = quest(THREE, Parameters(equity_premium=False)).steady_state()
    np.testing.assert_allclose([steady["equity_discount_t"], steady["equity_discount_n"]], 1)


def test_unproductive_investment_leaves_nothing_behind():
    economy = Economy(THREE, Parameters(public_elasticity=0))
    output = by_year(economy.simulate(next_generation_eu(THREE)), "output").EU
    assert abs(output[2040]) < 0.1 * output[2022]
