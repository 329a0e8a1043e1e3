from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import uniform

from paperlib.papers.clemens_michelsen_rieth import dsge
from paperlib.papers.clemens_michelsen_rieth.dsge import estimation
from paperlib.papers.clemens_michelsen_rieth.dsge.equations import RHO, autoregression
from paperlib.papers.clemens_michelsen_rieth.dsge.published import ROWS, published_estimates
from paperlib.responses import Responses


@given(st.lists(st.floats(-0.99, 0.99), min_size=3, max_size=3))
def test_partial_autocorrelations_give_a_stationary_process_and_come_back(partials):
    rho = autoregression(*partials)
    assert np.abs(np.roots([1, *-np.array(rho)])).max() < 1
    back = estimation._with_partials(pd.Series(rho, RHO))
    assert list(back.values()) == pytest.approx(partials, abs=1e-8)


def test_matching_recovers_all_eleven_parameters():
    truth = dsge.parameters(estimates="no_indexation")
    found = dsge.estimate(dsge.responses(truth), dsge.parameters(), weights=1, starts=1)
    expected = published_estimates("no_indexation").to_dict()
    assert found["estimates"].to_dict() == pytest.approx(expected, rel=1e-3)


def test_a_profile_is_least_at_the_estimate_and_a_fixed_parameter_stays():
    p = dsge.parameters("printed")
    exact = dsge.responses(p)
    draws = exact.estimate + np.random.default_rng(0).normal(0, 0.02, (50, 20, 4))
    target = Responses(variables=exact.variables, estimate=exact.estimate, draws=draws)
    fit = dsge.estimate(target, p, starts=1, draws=2)
    assert np.isnan(fit["estimates"]["sigma_x"]) and len(fit["draws"]) == 2
    profile = estimation.profiles(target, p, fit["starts"], points=2)["kappa_g"]
    assert profile.idxmin() == pytest.approx(p.kappa_g) and profile.max() > 100
    held = dsge.estimate(target, p.replace(alpha_kg=0.2), fixed=["alpha_kg"], starts=1)
    assert held["estimates"]["alpha_kg"] == 0.2 and held["objective"] > fit["objective"]


@pytest.mark.parametrize("row", ROWS)
def test_the_bounds_hold_every_published_estimate(row):
    printed = published_estimates(row)
    assert all(low <= printed[name] <= high for name, (low, high) in estimation.BOUNDS.items())


def with_errors(exact, errors):
    """`exact` with two draws, whose sample standard deviation is `errors`."""
    apart = np.multiply.outer([-(0.5**0.5), 0.5**0.5], errors + 0 * exact.estimate)
    return replace(exact, draws=exact.estimate + apart)


def test_the_first_twenty_quarters_count_in_their_own_standard_errors():
    p = dsge.parameters()
    exact, errors = dsge.responses(p, horizon=29), np.arange(1.0, 121).reshape(30, 4)
    gaps = np.zeros((30, 4))
    gaps[[0, 19, 20], [1, 3, 3]] = 1
    target = with_errors(replace(exact, estimate=exact.estimate - gaps), errors)
    np.testing.assert_allclose(estimation.inverse_variances(target), errors[:20] ** -2)
    found = estimation.standardised_residuals(target, p)
    assert len(found) == 79
    expected = {("private_investment", 0): 1 / 2, ("gdp", 19): 1 / 80}
    assert found[found.abs() > 1e-9].to_dict() == pytest.approx(expected)


def test_a_parameter_is_identified_while_it_beats_a_uniform_prior():
    p = dsge.parameters()
    exact, names = dsge.responses(p), list(estimation.ESTIMATED)
    estimates = pd.Series({name: getattr(p, name) for name in names})
    moved = [dsge.responses(p.replace(**{name: x + 1e-6})) for name, x in estimates.items()]
    jacobian = np.array([(one.estimate - exact.estimate).ravel() / 1e-6 for one in moved])
    error = np.linalg.inv(jacobian @ jacobian.T)[(names.index("kappa_g"),) * 2] ** 0.5
    # The noise at which the standard error of κ is the deviation of a uniform prior on (−1, 2).
    noise = uniform(-1, 3).std() / error
    kept, dropped = (
        dsge.identified(with_errors(exact, x * noise), p, estimates)["kappa_g"]
        for x in (0.95, 1.05)
    )
    assert kept == p.kappa_g and np.isnan(dropped)


def test_a_shock_sized_at_another_share_is_the_same_percent_change():
    p = dsge.parameters(ig_share=0.04)
    fixed = list(estimation.BOUNDS)
    truth = dsge.responses(p, size=0.4)  # 10% of public investment.
    reported = truth.estimate.copy()
    reported[0, 0] = 0.3  # Also 10%, at a share of 0.03.
    target = replace(truth, estimate=reported)
    fit = dsge.estimate(target, p, fixed=fixed, weights=1, sized_at=0.03, starts=1)
    np.testing.assert_allclose(fit["responses"].estimate, truth.estimate, atol=1e-5)
    assert fit["objective"] < 1e-8
