import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from paperlib.papers.chang_lee import Grid, Parameters
from paperlib.papers.chang_lee.equilibrium import state_at_wage
from paperlib.papers.chang_lee.firm import composite_capital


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


@pytest.mark.parametrize("elasticity", [0.3, 1 - 1e-12, 1, 1 + 1e-12, 3])
def test_composite_capital_through_the_cobb_douglas_limit(elasticity):
    power = 1 - 1 / elasticity
    expected = (
        2**0.6 * 5**0.4 if abs(power) < 1e-6 else (0.6 * 2**power + 0.4 * 5**power) ** (1 / power)
    )
    assert composite_capital(2, 5, weight=0.6, elasticity=elasticity) == pytest.approx(expected)
