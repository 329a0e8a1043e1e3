from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib.models.foresight import elimination
from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    Parameters,
    by_quarter,
    by_year,
    programme,
    simulate_plan,
)
from paperlib.papers.pfeiffer_varga_intveld.economy import Economy
from paperlib.papers.pfeiffer_varga_intveld.plans import next_generation_eu, own_plan
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members

# A member of the euro, a peg and a float.
FIVE = group_members(["DE", "BG", "PL"])
THREE = group_members(["DE"])
PLAN = next_generation_eu(FIVE)


@pytest.fixture(scope="module")
def economy():
    return Economy(FIVE, Parameters())


def levels(economy, plan):
    """A function from a family's name to its levels, (quarter, label)."""
    solved = economy.solver.solve(plan.paths(economy.parameters), periods=400)
    steady = economy.solver.steady
    return lambda name: by_quarter(solved, name).to_numpy() + steady[name]


def solved(parameters, plan=PLAN):
    """The steady state, and a function from a family's name to its levels, (quarter, label)."""
    solver = Economy(FIVE, parameters).solver
    path = solver.solve(plan.paths(parameters), periods=400)
    return solver.steady, lambda name: by_quarter(path, name).to_numpy() + solver.steady[name]


def with_world(values):
    return np.pad(values, ((0, 0), (0, 1)))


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


def test_unproductive_investment_leaves_nothing_behind():
    economy = Economy(THREE, Parameters(public_elasticity=0))
    output = by_year(economy.simulate(next_generation_eu(THREE)), "output").EU
    assert abs(output[2040]) < 0.1 * output[2022]


@pytest.mark.parametrize("changes", [{}, {"indexed_benefits": False, "indexed_spending": True}])
def test_walras_law_and_the_public_budget_hold_along_the_path(changes):
    p, x = solved(replace(BASELINE, **changes))
    sales = np.exp(x("price_t")) * x("exports")
    exchange = np.exp(with_world(x("real_exchange_rate")))
    balances = (sales / exchange - np.exp(x("price_border")) * x("imports")) * p["size"]
    assert np.abs(balances).max() > 1e-5
    np.testing.assert_allclose(balances.sum(axis=1), 0, atol=1e-9)

    gdp, capital_price = x("nominal_gdp"), np.exp(x("price_bundle"))
    scale = gdp if changes else 1
    consumption = 0.6 * x("ricardian") + 0.4 * x("constrained")
    public = p["steady_government"] * scale + p["steady_public_investment"] * gdp
    public = public + with_world(x("outlays"))
    private = consumption + capital_price * (x("investment_t") + x("investment_n"))
    trade = sales - np.exp(x("price_imports")) * x("imports")
    np.testing.assert_allclose(private + public + trade, gdp, atol=1e-8)

    # The rest of the world has no plan, so its budget has only the usual items.
    jobs = x("labour_t") + x("labour_n")
    wages = x("wage") * jobs
    benefits = 0.4 * (p["wage"] if changes else x("wage")) * (0.656 + 0.156 * 0.344 - jobs)
    paid = benefits + p["steady_transfers"] * scale - p["steady_lump_sum"] - x("tax")
    np.testing.assert_allclose(
        (1.17 * x("constrained"))[:, -1], (0.705 * wages + paid)[:, -1], atol=1e-8
    )
    wear = capital_price[1:] * (0.015 * x("capital_t") + 0.005 * x("capital_n"))[:-1]
    revenue = (0.17 * consumption + 0.445 * wages + 0.28 * (gdp - 1.15 * wages))[1:] - 0.28 * wear
    carried = (x("debt") * (1 + x("debt_rate")))[:-1] / (1 + x("inflation")[1:])
    debt = carried + (public + paid)[1:] - revenue
    np.testing.assert_allclose(debt[:, -1], x("debt")[1:, -1], atol=1e-8)


@pytest.mark.parametrize(
    ("parameters", "slope"),
    [(Parameters(), 10 / 20), (Parameters(price_cost_divided=False), 1 / 20), (BASELINE, 1 / 20)],
)
def test_the_slope_of_the_phillips_curve(parameters, slope):
    """For a small plan, inflation less its discounted lead is the slope times marginal cost."""
    flows = {name: 1e-3 * getattr(PLAN, name) for name in ("authorised", "grants", "loans")}
    steady, x = solved(parameters, replace(PLAN, **flows))
    inflation, cost = (
        x("inflation_n")[:41, 0],
        (x("marginal_cost_n") - steady["marginal_cost_n"])[:40, 0],
    )
    surprise = inflation[:-1] - 0.997 * inflation[1:]
    assert surprise @ cost / (cost @ cost) == pytest.approx(slope, rel=1e-3)


def test_factors_earn_their_marginal_products_despite_overheads():
    s, x = solved(replace(BASELINE, labour_cost=0))
    workers = x("labour_t") - 0.06 * s["labour_t"]
    services = x("utilisation_t") * x("capital_t") / s["capital_t"]
    produced = (
        (s["value_added_t"] + s["fixed_cost_t"])
        * (workers / (0.94 * s["labour_t"])) ** 0.65
        * services**0.35
        * (x("public_capital") / s["public_capital"]) ** 0.12
    )
    np.testing.assert_allclose(x("value_added_t"), produced - s["fixed_cost_t"], atol=1e-8)
    earned = 0.65 * np.exp(x("factor_price_t")) * produced / workers
    np.testing.assert_allclose(1.15 * x("wage"), earned, atol=1e-7)


def test_public_capital_adds_up_the_usual_investment_and_the_plan():
    s, x = solved(BASELINE)
    stock = x("public_capital")
    built = s["steady_public_investment"] * x("nominal_gdp") + with_world(x("completions"))
    np.testing.assert_allclose(stock[1:], (1 - 0.01725) * stock[:-1] + built[1:], atol=1e-8)


def test_inertia_scales_imports_by_their_own_growth():
    s, x = solved(replace(BASELINE, import_inertia=0.9))
    home = (x("output_t") - x("exports")) / (1 - s["import_share"])
    wanted = s["import_share"] * home * np.exp(1.2 * (x("price_t") - x("price_imports")))
    growth = x("imports")[1:] / x("imports")[:-1]
    factor = (growth[1:] ** 0.1 / growth[:-1] ** 0.9) ** 0.9
    np.testing.assert_allclose(x("imports")[1:-1], wanted[1:-1] * factor, atol=1e-8)


@pytest.mark.parametrize(
    ("changes", "free"), [({"floats_at_bound": False}, "PL"), ({"world_at_bound": False}, "RoW")]
)
def test_only_the_named_banks_leave_the_lower_bound(changes, free):
    _, x = solved(replace(BASELINE, gap_response=0, **changes))
    first = (x("policy_rate")[0] - (1 / 0.997 - 1)) / (1.5 * x("area_inflation")[0] / 4)
    weights = dict(zip(["euro", "BG", "PL", "RoW"], first, strict=True))
    del weights["BG"]  # It also defends its peg.
    assert weights == pytest.approx({n: 0.18 if n == free else 0.06 for n in weights}, abs=1e-3)


def test_the_baseline_runs_with_flexible_prices_and_elastic_labour():
    costs = dict.fromkeys(["price_cost", "wage_cost", "wage_inertia", "habit", "labour_cost"], 0)
    flexible = replace(BASELINE, spending_weights=(1, 0, 0, 0, 0), **costs)
    options = {"financing": "lump_sum_tax", "regions": ["DE"], "spillovers": False}
    rigid, elastic = (
        simulate_plan({"EU": [0.01] * 16}, parameters=p, **options)["output"][0]
        for p in (flexible, replace(flexible, labour_elasticity=2, elasticity_is_frisch=True))
    )
    assert 0 < rigid < elastic < 1


def test_a_short_horizon_does_not_hang_on_single_precision(monkeypatch):
    """A risk premium of 0.0001 puts roots near 1, which magnify errors in the terminal rule."""
    single = programme(BASELINE, regions=["DE", "BG", "PL"], periods=204)
    monkeypatch.setattr(elimination, "_SINGLE_PRECISION_FROM", 10**6)
    double = programme(BASELINE, regions=["DE", "BG", "PL"], periods=204)
    np.testing.assert_allclose(single["output[PL]"], double["output[PL]"], atol=1e-5)
