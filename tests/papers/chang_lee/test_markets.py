from math import exp, inf, log

import numpy as np
import pytest

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.papers.chang_lee import Parameters, markets
from paperlib.papers.chang_lee.markets import clearing_wage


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


def test_the_household_and_the_government_by_hand():
    p = Parameters(
        labour_share=0.5, frisch=2, labour_disutility=3, income_tax=0.25, public_employment=0.05
    )
    totals = {"output": 0.8, "investment": 0.2, "adjustment_cost": 0.03, "overhead_labour": 0.05}
    assert markets.hours(p, totals, 2) == pytest.approx(0.25)
    assert markets.implied_consumption(p, totals, 2, 0.07) == pytest.approx(0.5)
    assert markets.reservation_wage(p, 0.5, 0.25) == pytest.approx(3 * 0.5 * 0.5 / 0.75)
    assert markets.infrastructure_spending(p, 1) == pytest.approx(0.09 * (0.103 - 0.05))
    # Raising 0.15 from wages of 2 × 0.3 takes another quarter of them, which leaves half.
    assert markets.labour_gap(p, 0.5, 0.25, 2, 0.15) == pytest.approx(log(0.75 / (0.5 * 2)))


def test_infrastructure_depreciates_and_bears_the_convex_cost():
    p = Parameters(convex_cost=2, public_depreciation=0.1)
    found = markets.infrastructure_path(p, 10, np.array([2, 0]))
    np.testing.assert_allclose(found, [9 + 2 - 0.4, 0.9 * 10.6])
