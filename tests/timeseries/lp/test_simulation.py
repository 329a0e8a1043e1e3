from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from statsmodels.tsa.api import VAR

from paperlib.timeseries.lp.design import projection_sample
from paperlib.timeseries.lp.simulation import simulating_vars
from paperlib.timeseries.var.dynamics import largest_root


def fitted(series, corrections, lags=1, trend="constant"):
    counts = dict.fromkeys("abc"[: series.shape[1]], lags)
    sample = projection_sample(
        series,
        pd.RangeIndex(len(series)),
        counts,
        shock="a",
        start=lags,
        trend=trend,
        exogenous=None,
    )
    return simulating_vars(sample, lags, corrections, np.random.default_rng(0))


def autoregressions(roots, rows, seed=0):
    shocks = np.random.default_rng(seed).normal(size=(len(roots), rows))
    return np.column_stack([lfilter([1], [1, -r], e) for r, e in zip(roots, shocks, strict=True)])


def test_uncorrected_it_is_the_least_squares_var(three_series):
    (ours,) = fitted(three_series.to_numpy(), [0], lags=2, trend="linear")
    theirs = VAR(three_series.to_numpy()).fit(2, trend="ct")
    assert_allclose(ours.coefficients, theirs.params[2:])
    assert_allclose(ours.residuals.T @ ours.residuals / 238, theirs.sigma_u)
    paths = theirs.orth_ma_rep(5)[:, :, 0]
    assert_allclose(ours.responses(0, 5), paths / paths[0, 0])
    # The residuals, in order and scaled back, rebuild the data.
    unscaled = replace(ours, residuals=ours.residuals * np.sqrt(230 / 238))
    assert_allclose(unscaled.series(np.arange(238)[None])[0], three_series, atol=1e-9)


@pytest.mark.parametrize(("trend", "terms"), [("constant", (1, 3)), ("linear", (2, 4))])
def test_the_correction_is_a_multiple_of_the_textbook_bias(trend, terms):
    plain, once, thrice = (
        model.coefficients.item()
        for model in fitted(autoregressions([0.2], 60), [0, 1, 3], trend=trend)
    )
    # The bias is a mean of 500 errors with a spread of 0.12; this allows three standard errors.
    assert once - plain == pytest.approx((terms[0] + terms[1] * plain) / 59, abs=0.016)
    assert thrice - plain == pytest.approx(3 * (once - plain))


def test_a_root_is_capped_at_one_without_holding_back_the_others():
    plain, once, thrice = fitted(autoregressions([1.0, 0.5], 80), [0, 1, 3], trend="linear")
    roots = [np.sort(np.linalg.eigvals(one.coefficients)) for one in (plain, once, thrice)]
    assert roots[2][1] == pytest.approx(1)
    assert roots[2][0] - roots[0][0] == pytest.approx(3 * (roots[1][0] - roots[0][0]), rel=0.1)


@pytest.mark.parametrize("seed", range(10))
def test_no_simulating_var_is_explosive(seed):
    series = autoregressions([1.03, -1.02, 0.99], 50, seed)
    for model in fitted(series, [0, 3], lags=3):
        assert largest_root(model.coefficients, 3) < 1 + 1e-6
