from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import advance_histogram
from paperlib.papers.chang_lee import Grid, Parameters, stationary_equilibrium
from paperlib.papers.chang_lee.equilibrium import state_at_wage
from paperlib.papers.chang_lee.estimates import estimate, optima
from paperlib.papers.chang_lee.estimation import ESTIMATION_GRID, priors, with_estimates
from paperlib.papers.chang_lee.firm import composite_capital


@pytest.fixture(scope="module")
def state():
    return stationary_equilibrium()


def test_stationary_identities(state):
    p, population = state.parameters, state.population
    plan = population.decide(population.continuation, population.inputs)
    moved = advance_histogram(population.histogram, plan.moves, population.chain)
    np.testing.assert_allclose(moved, population.histogram, atol=1e-10)
    assert state.reservation_wage == pytest.approx(state.wage, rel=1e-9)
    assert state.totals["investment"] == pytest.approx(p.depreciation * state.totals["capital"])
    assert state.firms.regional(population.histogram.sum(axis=0))[1] == pytest.approx(0.827)
    stock, spending = state.infrastructure, state.spending
    added = spending - p.convex_cost / 2 * spending**2 / stock
    assert added == pytest.approx(p.public_depreciation * stock)


def test_without_fixed_cost_or_risk_the_closed_form_holds():
    p = Parameters(
        fixed_cost=0, volatility=0, elasticity=1, good_productivity=1, good_infrastructure_share=0.5
    )
    state = stationary_equilibrium(p, grid=Grid(capital_points=400, central_capital=0.2))
    # The Euler equation at i = δ, solved for the marginal product α θ y / k.
    q = 1 + p.convex_cost * p.depreciation
    kept = (1 - p.depreciation) * q + p.convex_cost * p.depreciation**2
    kept += p.corporate_tax * p.depreciation - p.convex_cost / 2 * p.depreciation**2
    product = (q / p.discount_factor - kept) / (1 - p.corporate_tax)
    ratio = state.totals["capital"] / state.totals["output"]
    assert ratio == pytest.approx(p.capital_share * p.private_weight / product, rel=2e-4)
    assert state.infrastructure_elasticity == pytest.approx(0.28 * (1 - p.private_weight))


def test_policies_equal_those_of_value_iteration_with_a_grid_search():
    p = Parameters()
    state = state_at_wage(
        p, 1.5, grid=Grid(capital_points=150, productivity_points=2, productivity_width=1)
    )
    k, chain = state.firms.capital[:, None], state.firms.chain
    profit = (1 - p.corporate_tax) * (1 - p.labour_share) * state.firm_output
    profit += p.corporate_tax * p.depreciation * k
    rates = np.union1d(np.linspace(-0.3, 1.7, 201), [-p.free_band, p.free_band])
    free = np.abs(rates) <= p.free_band
    choices = (k * (1 - p.depreciation + rates)).clip(k[0], k[-1])
    actual = choices / k - (1 - p.depreciation)
    costs = (k * (actual + p.convex_cost / 2 * actual**2))[..., None]
    value, highest = profit.copy(), 1.5 * p.fixed_cost
    for _ in range(90):
        worth = CubicSpline(k[:, 0], p.discount_factor * value @ chain.transition.T)
        payoff = worth(choices) - costs
        gain = payoff.max(axis=1) - payoff[:, free].max(axis=1)
        paying = np.minimum(gain / highest, 1)
        value = profit + payoff[:, free].max(axis=1) + paying * gain - highest * paying**2 / 2
    usual = (k[:, 0] > 0.15) & (k[:, 0] < 2)
    np.testing.assert_allclose(state.policy.paying[usual], paying[usual], atol=0.003)
    best = rates[payoff.argmax(axis=1)]
    np.testing.assert_allclose(state.policy.rates[usual, :, 0], best[usual], atol=0.007)


def test_marginal_products_equal_differences_with_labour_fixed(state):
    p, histogram, inputs = state.parameters, state.population.histogram, state.population.inputs
    step = 1e-7
    more = {name: level + step * name.startswith("infra") for name, level in inputs.items()}
    change = np.vdot(histogram, state.firms.production(more)[0] - state.firm_output) / step
    found = state.marginal_products().loc["infrastructure", "aggregate"]
    assert found == pytest.approx((1 - p.labour_share) * change, rel=1e-4)


@given(st.lists(st.floats(0, 1), min_size=8, max_size=8))
def test_an_equilibrium_is_found_across_the_priors(positions):
    ranges = priors()
    values = dict(ranges.low + positions * (ranges.high - ranges.low))
    values["government_spending"] = 0.2 + 0.2 * positions[6]
    grid = Grid(capital_points=60, lowest_capital=1e-6, highest_capital=200)
    state = stationary_equilibrium(with_estimates(values), grid=grid)
    assert state.reservation_wage == pytest.approx(state.wage, rel=1e-9)


@pytest.mark.parametrize("change", [0.9, 1.1])
def test_the_start_does_not_matter(state, change):
    other = state_at_wage(state.parameters, change * state.wage, grid=Grid())
    assert stationary_equilibrium(near=other).wage == pytest.approx(state.wage, rel=1e-9)


@pytest.mark.parametrize("elasticity", [0.3, 1 - 1e-12, 1, 1 + 1e-12, 3])
def test_composite_capital_through_the_cobb_douglas_limit(elasticity):
    power = 1 - 1 / elasticity
    expected = (
        2**0.6 * 5**0.4 if abs(power) < 1e-6 else (0.6 * 2**power + 0.4 * 5**power) ** (1 / power)
    )
    assert composite_capital(2, 5, weight=0.6, elasticity=elasticity) == pytest.approx(expected)


def test_the_estimator_recovers_known_parameters():
    truth = Parameters(fixed_cost=0.4, private_weight=0.75, elasticity=0.8, good_productivity=1.5)
    truth = replace(truth, free_band=0.03, government_spending=0.07, labour_disutility=3.1)
    targets = stationary_equilibrium(truth, grid=ESTIMATION_GRID).moments()
    # The eight moments hold only seven facts, so one parameter must be known.
    held = {"convex_cost": truth.convex_cost}
    best = optima(targets, starts=2, held=held).iloc[0]
    names = priors().index.drop("convex_cost")
    expected = np.array([getattr(truth, name) for name in names])
    np.testing.assert_allclose(best[names].astype(float), expected, rtol=0.01)
    options = {"draws": 100, "burn_in": 200, "chains": 2, "moment_error": 0.001}
    summary = estimate(best, targets, held=held, **options)["summary"].loc[names]
    assert (abs(summary["mean"] - expected) < summary["upper"] - summary["lower"]).all()
    np.testing.assert_allclose(summary["mean"], expected, rtol=0.1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Parameters(elasticity=0), "elasticity must lie"),
        (lambda: Parameters(labour_share=0.8), "sum to less than 1"),
        (lambda: Parameters(public_depreciation=0.2), "no infrastructure stock"),
        (lambda: stationary_equilibrium(grid=Grid(highest_capital=0.6)), "raise highest_capital"),
        (
            lambda: stationary_equilibrium(Parameters(elasticity=2.5, government_spending=0.03)),
            "there is no equilibrium",
        ),
        (lambda: state_at_wage(Parameters(), 3.0, grid=Grid()), "public pay"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
