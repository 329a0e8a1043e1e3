import subprocess
import sys

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import difference_jacobians, sequence_jacobians, totals_by_state
from paperlib.papers.chang_lee import (
    Economy,
    Experiment,
    Grid,
    Parameters,
    investment_programme,
    multipliers,
    recalibrated,
    stationary_equilibrium,
)

COARSE = Grid(capital_points=60)


@pytest.fixture(scope="module")
def economy():
    return Economy(grid=COARSE, periods=60)


@pytest.mark.parametrize("options", [{}, {"prices": "partial"}, {"margins": "extensive"}])
def test_no_shock_gives_a_flat_path(economy, options):
    flat = economy.respond(Experiment(spending=[0]), **options)
    np.testing.assert_allclose(flat.estimate, 0, atol=1e-6)


@pytest.mark.parametrize("financing", ["lump_sum_tax", "labour_tax"])
def test_what_the_resource_constraint_leaves_satisfies_the_household(economy, financing):
    p, path = economy.parameters, economy.respond(Experiment(financing=financing))
    level = path.diagnostics["stationary"]
    left = path["output"] - path["investment"] - path["adjustment_cost"] - path["spending"]
    consumption = (level["consumption"] + left / 100 * level["output"]).to_numpy()
    wage, employment = (level[n] * (1 + path[n].to_numpy() / 100) for n in ("wage", "employment"))
    surtax = (
        (financing == "labour_tax") * path["spending"] / 100 * level["output"] / wage / employment
    )
    supply_wage = (
        p.labour_disutility * consumption * (employment - p.public_employment) ** (1 / p.frisch)
    )
    np.testing.assert_allclose(supply_wage, wage * (1 - p.income_tax - surtax), rtol=1e-7)
    gross_rate = 1 / p.discount_factor + path["interest_rate"].to_numpy()[:-1] / 100
    np.testing.assert_allclose(consumption[1:] / consumption[:-1], 0.96 * gross_rate, rtol=1e-7)
    capital = path["capital"].to_numpy()
    added = path["investment"].to_numpy()[:-1]
    np.testing.assert_allclose(capital[1:], 0.91 * capital[:-1] + added, atol=1e-7)
    for name in ("output", "investment", "earnings", "consumption"):
        np.testing.assert_allclose(
            path[f"{name}_poor"] + path[f"{name}_good"], path[name], atol=1e-9
        )


def test_the_fast_jacobian_equals_brute_force(economy):
    population, periods = economy.stationary.population, 12
    inputs = ["discount", "wage", "corporate_tax", "infrastructure_good"]

    def totals(paths):
        return {name: path.sum(axis=1) for name, path in totals_by_state(population, paths).items()}

    at = {name: np.full(periods, population.inputs[name]) for name in inputs}
    slow = difference_jacobians(totals, at, inputs=inputs)
    fast = sequence_jacobians(population, inputs=inputs, outcomes=list(totals(at)), periods=periods)
    for key, block in slow.items():
        np.testing.assert_allclose(fast[key], block, atol=1e-4 * np.abs(block).max() + 1e-8)


@pytest.mark.parametrize("elasticity", [0.5, 1.185, 3])
def test_a_finer_grid_and_a_longer_path_move_no_multiplier(elasticity):
    p = Parameters(elasticity=elasticity)
    usual, fine = Economy(p), Economy(p, grid=Grid(capital_points=500), periods=130)
    for prices in ("general", "partial"):
        first, second = (one.respond(prices=prices) for one in (usual, fine))
        for years in (2, 5):
            gap = multipliers(first, years=years) - multipliers(second, years=years)
            assert gap.abs().max() < 0.002


def test_a_permanent_change_goes_from_the_old_state_to_the_new():
    economy = Economy(grid=COARSE, periods=400)
    old = economy.stationary
    extra = 0.01 * old.spending / old.totals["output"]
    path = economy.respond(Experiment(spending=[extra], permanent=True))
    new = stationary_equilibrium(grid=COARSE, spending=1.01 * old.spending)
    assert path["capital"][0] == pytest.approx(0, abs=1e-9)
    for name in ("output", "capital"):
        change = 100 * (new.totals[name] - old.totals[name]) / old.totals["output"]
        assert path[name].iloc[-1] == pytest.approx(change, rel=0.01)


def test_timing_and_discounting_by_hand(economy):
    at_once, later = (economy.respond(Experiment(time_to_build=lag)) for lag in (0, 1))
    assert later["public_capital"][0] == pytest.approx(0, abs=1e-10)
    assert later["public_capital"][1] == pytest.approx(at_once["public_capital"][0])
    y, d = at_once["output"], 1 / (1 / 0.96 + at_once["interest_rate"] / 100)
    expected = {
        "none": y[0] + y[1] + y[2],
        "uncompounded": y[0] + d[0] * y[1] + d[1] * y[2],
        "present_value": y[0] + d[0] * y[1] + d[0] * d[1] * y[2],
    }
    for discounting, value in expected.items():
        assert multipliers(at_once, years=3, discounting=discounting)["output"] == pytest.approx(
            value
        )


def test_frozen_firms_do_not_invest_and_the_margins_add_up(economy):
    found = {
        margins: multipliers(economy.respond(margins=margins))["investment"]
        for margins in ("both", "extensive", "intensive", "neither")
    }
    assert found["neither"] == pytest.approx(0, abs=1e-7)
    assert found["extensive"] + found["intensive"] == pytest.approx(found["both"], abs=1e-3)


@pytest.mark.parametrize(("elasticity", "ratio"), [(0.12, 0.6), (0.001, 0.7), (0.2, None)])
def test_a_programme_in_a_recalibrated_economy(elasticity, ratio):
    p = recalibrated(public_elasticity=elasticity, public_capital_ratio=ratio)
    path = investment_programme([0.01, 0.005], p, horizon=4)
    level = path.diagnostics["stationary"]
    np.testing.assert_allclose(path["spending"], [1, 0.5, 0, 0, 0], atol=1e-12)
    assert path.diagnostics["public_elasticity"] == pytest.approx(elasticity, rel=1e-4)
    assert level["public_capital"] / level["output"] == pytest.approx(ratio or 0.1827, rel=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda e: Experiment(spending=[np.nan]), "list of finite numbers"),
        (lambda e: Experiment(time_to_build=-1), "time_to_build"),
        (lambda e: Experiment(financing="debt"), "unknown financing"),
        (lambda e: e.respond(Experiment(spending=[0.01] * 61)), "lasts 61 years"),
        (lambda e: e.respond(Experiment(spending=[-0.2] * 3)), "destroys the stock"),
        (lambda e: e.respond(prices="fixed"), "unknown prices"),
        (lambda e: recalibrated(public_elasticity=0.3), "capital_share"),
    ],
)
def test_a_bad_experiment_is_named(economy, call, message):
    with pytest.raises(InputError, match=message):
        call(economy)


def test_the_package_imports_without_matplotlib():
    code = "import sys, paperlib.papers.chang_lee; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("margins", ["extensive", "intensive", "neither"])
def test_cleared_prices_satisfy_the_household_when_a_margin_is_frozen(margins):
    economy = Economy(grid=Grid(capital_points=60), periods=40)

    def euler_error(prices):
        path = economy.respond(Experiment(), prices=prices, margins=margins)
        level = path.diagnostics["stationary"]
        consumption = (
            level["consumption"] + path["consumption"] / 100 * level["output"]
        ).to_numpy()
        gross_rate = 1 / 0.96 + path["interest_rate"].to_numpy()[:-1] / 100
        return np.abs(consumption[1:] / consumption[:-1] - 0.96 * gross_rate).max()

    assert euler_error("cleared") < 1e-8 < 1e-5 < euler_error("general")


def test_a_region_consumes_its_own_income_and_its_share_of_transfers(economy):
    path = economy.respond(prices="partial")
    state = economy.stationary
    level = path.diagnostics["stationary"]
    income = {}
    for index, region in enumerate(["poor", "good"]):
        own = {name: values[index] for name, values in state.regional.items()}
        profit = 0.36 * own["output"]
        dividend = profit - 0.27 * (profit - 0.09 * own["capital"])
        dividend -= own["investment"] + own["adjustment_cost"] + state.wage * own["overhead_labour"]
        wages = 0.64 * own["output"] + state.wage * (
            own["overhead_labour"] + [0.0095, 0.0405][index]
        )
        assert level[f"earnings_{region}"] == pytest.approx(wages)
        income[region] = 0.85 * (wages + dividend)
    transfers = state.consumption - sum(income.values())
    assert level["consumption_poor"] == pytest.approx(income["poor"] + 0.19 * transfers)


def test_at_fixed_prices_a_region_gains_in_proportion_to_its_part_of_the_stock(economy):
    def on_impact(poor_share):
        path = economy.respond(Experiment(spending=[1e-6], poor_share=poor_share), prices="partial")
        return np.array([path["output_poor"][0], path["output_good"][0]])

    whole = on_impact(1) + on_impact(0)
    np.testing.assert_allclose(on_impact(0.3) / whole, [0.3, 0.7], rtol=1e-3)
    np.testing.assert_allclose(on_impact(None) / whole, [0.19, 0.81], rtol=1e-3)
