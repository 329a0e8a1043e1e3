from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import advance_histogram
from paperlib.papers.chang_lee import Grid, Parameters, recalibrated, stationary_equilibrium
from paperlib.papers.chang_lee.equilibrium import state_at_wage
from paperlib.papers.chang_lee.estimation import priors, with_estimates

FINE = Grid(capital_points=400, central_capital=0.2)


@pytest.fixture(scope="module")
def state():
    return stationary_equilibrium()


def riskless_economies(count):
    """With no risk and no fixed cost, a small error in firms' values moves their capital far."""
    for change in np.random.default_rng(0).lognormal(sigma=0.02, size=(count, 2)):
        yield Parameters(
            fixed_cost=0,
            volatility=0,
            elasticity=1,
            good_productivity=1,
            good_infrastructure_share=0.5,
            government_spending=0.103 * change[0],
            labour_disutility=2.845 * change[1],
        )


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


def test_the_moments_equal_those_of_a_sample_of_firms(state):
    rng, histogram = np.random.default_rng(0), state.population.histogram
    drawn = rng.choice(histogram.size, 400_000, p=histogram.ravel().clip(0) / histogram.sum())
    row, column = np.unravel_index(drawn, histogram.shape)
    # A firm pays if its cost, as a share of the highest, is below the share that pays.
    cost = rng.uniform(size=len(drawn))
    pays = cost < state.policy.paying[row, column]
    rate = np.where(pays, *state.policy.rates[row, column].T)
    capital, output = state.firms.capital[row], state.firm_output[row, column]
    good = column >= histogram.shape[1] // 2
    expected = {
        "lumpy": (rate > 0.2).mean(),
        "ik_mean": rate.mean(),
        "ik_sd": rate.std(),
        "capital_ratio": capital.mean() / (capital.mean() + state.infrastructure),
        "good_k": capital[good].sum() / capital.sum(),
        "good_y": output[good].sum() / output.sum(),
        "g_y": 0.103 / output.mean(),
        "hours": (0.64 * output / state.wage + 0.519 * cost * pays).mean() + 0.05,
    }
    assert state.moments() == pytest.approx(expected, rel=0.015)


def test_a_regions_marginal_products_are_means_over_its_own_firms(state):
    capital, (region, log_z) = state.firms.capital[:, None], state.firms.chain.states.T
    public = np.where(region, 0.81, 0.19) * state.infrastructure
    labour, power = 0.64 * state.firm_output / state.wage, 1 - 1 / 1.185

    def output(k, n):
        composite = (0.667 * k**power + 0.333 * n**power) ** (1 / power)
        return np.exp(log_z) * 2.064**region * composite**0.28 * labour**0.64

    np.testing.assert_allclose(output(capital, public), state.firm_output)
    more = {
        "private": output(capital + 1e-8, public),
        "infrastructure": output(capital, public + 1e-8),
    }
    for name, changed in more.items():
        products = (changed - output(capital, public)) / 1e-8
        expected = [
            np.average(products, weights=state.population.histogram * (region == own))
            for own in (0, 1)
        ]
        found = state.marginal_products().loc[name, ["poor", "good"]]
        np.testing.assert_allclose(found, expected, rtol=1e-4)


def test_recalibration_meets_both_targets():
    grid = Grid(capital_points=60)
    p = recalibrated(public_elasticity=0.05, public_capital_ratio=0.4, grid=grid)
    state = stationary_equilibrium(p, grid=grid)
    assert state.infrastructure / state.totals["output"] == pytest.approx(0.4, rel=1e-4)
    assert state.infrastructure_elasticity == pytest.approx(0.05, rel=1e-4)


@pytest.mark.parametrize(("count", "tolerance"), [(60, 1e-10), (20, 1e-2)])
def test_the_market_clears_in_many_nearby_economies(count, tolerance):
    for p in riskless_economies(count):
        wage = stationary_equilibrium(p, grid=FINE, tolerance=tolerance).wage
        afresh = state_at_wage(p, wage, grid=FINE, tolerance=1e-13)
        assert abs(log(afresh.reservation_wage / wage)) < tolerance + 1e-8
