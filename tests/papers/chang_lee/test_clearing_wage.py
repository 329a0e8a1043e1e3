from math import exp, inf, log

import numpy as np
import pytest

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.papers.chang_lee import Grid, Parameters, stationary_equilibrium
from paperlib.papers.chang_lee.equilibrium import state_at_wage
from paperlib.papers.chang_lee.markets import clearing_wage

FINE = Grid(capital_points=400, central_capital=0.2)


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


@pytest.mark.parametrize(("count", "tolerance"), [(60, 1e-10), (20, 1e-2)])
def test_the_market_clears_in_many_nearby_economies(count, tolerance):
    for p in riskless_economies(count):
        wage = stationary_equilibrium(p, grid=FINE, tolerance=tolerance).wage
        afresh = state_at_wage(p, wage, grid=FINE, tolerance=1e-13)
        assert abs(log(afresh.reservation_wage / wage)) < tolerance + 1e-8


def unreliable(root, rng, *, error):
    """A gap whose error is up to `error` times the accuracy asked for, and the wages tried."""
    tried = []

    def supply_wage(wage, accuracy):
        tried.append(wage)
        distance = log(wage / root)
        return wage * exp(-8 * distance - distance**3 + error * accuracy * rng.uniform(-1, 1))

    return supply_wage, tried


@pytest.mark.parametrize("error", [0, 1e2, 1e3, 1e4])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-8])
def test_rough_replies_of_the_wrong_sign_do_not_mislead(error, tolerance):
    rng = np.random.default_rng(0)
    for root, guess in rng.uniform(0.3, 1.99, (200, 2)):
        supply_wage, tried = unreliable(root, rng, error=error)
        wage = clearing_wage(
            supply_wage, guess=guess, ceiling=rng.choice([2, inf]), tolerance=tolerance
        )
        assert wage == tried[-1]
        assert 8 * abs(log(wage / root)) < tolerance + error * 1e-11


def test_only_accurate_replies_can_rule_out_an_equilibrium():
    def too_high_when_rough(wage, accuracy):
        return 3 * wage if accuracy > 1e-10 else 1.5

    found = clearing_wage(too_high_when_rough, guess=1, ceiling=2, tolerance=1e-10)
    assert found == pytest.approx(1.5)
    with pytest.raises(InputError, match="there is no equilibrium"):
        clearing_wage(lambda wage, _: 3, guess=1, ceiling=2, tolerance=1e-10)


def test_a_gap_that_jumps_over_zero_is_no_equilibrium():
    with pytest.raises(ConvergenceError, match="does not clear"):
        clearing_wage(lambda wage, _: 2 if wage < 1 else 0.5, guess=1.3, ceiling=3, tolerance=1e-8)
