import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import null_space
from statsmodels.tsa.interp.denton import dentonm

from paperlib.core.errors import InputError
from paperlib.timeseries.disaggregation import annual_means, benchmarked, chow_lin, denton, smoothed


def walk(seed, years=15):
    quarters = pd.period_range("1950Q1", periods=4 * years, freq="Q")
    steps = np.random.default_rng(seed).normal(0, 0.03, len(quarters))
    return pd.Series(100 * np.exp(steps.cumsum()), quarters)


def annual(series, conversion="mean"):
    return series.groupby(series.index.year).agg(conversion)


@given(
    st.integers(0, 1000),
    st.sampled_from(["mean", "sum", "first", "last"]),
    st.sampled_from([chow_lin, denton]),
)
def test_the_coarse_values_are_kept(seed, conversion, method):
    target = annual(walk(seed), conversion)
    result = method(target, walk(seed + 1), conversion=conversion)
    assert_allclose(annual(result, conversion), target, rtol=1e-8)


def test_denton_agrees_with_statsmodels():
    target, indicator = annual(walk(0), "sum"), walk(1)
    expected = dentonm(indicator.to_numpy(), target.to_numpy(), freq="aq")
    assert_allclose(denton(target, indicator, conversion="sum"), expected.ravel(), rtol=1e-8)


def test_additive_denton_keeps_a_constant_gap_and_extrapolates_it():
    indicator = walk(1) - 100
    result = denton(annual(indicator).iloc[2:-2] + 7, indicator, proportional=False)
    assert_allclose(result, indicator + 7, atol=1e-8)


def test_additive_benchmarking_has_the_smallest_changes_in_the_gap():
    target, indicators = annual(walk(0)), pd.DataFrame({"one": walk(1), "flat": 1.0})
    # One path with the right means, and the changes to it that leave them alone.
    steps = np.repeat(target.to_numpy(), 4)
    free = null_space(np.kron(np.eye(15), np.ones(4)))
    gaps = np.diff(indicators.to_numpy() - steps[:, None], axis=0)
    expected = steps[:, None] + free @ np.linalg.lstsq(np.diff(free, axis=0), gaps)[0]
    assert_allclose(denton(target, indicators["one"], proportional=False), expected[:, 0])
    assert_allclose(benchmarked(target, indicators), expected)
    assert_allclose(smoothed(walk(0)), expected[:, 1])
    assert_allclose(annual_means(walk(0)), target)


def test_quarters_become_months_and_those_covered_in_part_or_missing_bind_nothing():
    months = pd.period_range("2000-02", "2000-11", freq="M")
    quarters = pd.Series([99, 6, np.nan, 99], pd.period_range("2000Q1", periods=4, freq="Q"))
    assert_allclose(denton(quarters, pd.Series(1.0, months), conversion="sum"), 2)


def test_chow_lin_without_autocorrelation_spreads_each_residual_evenly():
    target, indicator = annual(walk(0)), walk(1)
    slope, constant = np.polyfit(annual(indicator), target, 1)
    fitted = constant + slope * indicator
    expected = fitted + np.repeat((target - annual(fitted)).to_numpy(), 4)
    assert_allclose(chow_lin(target, indicator, rho=0.0), expected)


def gls(target, indicator, rho):
    """The regression of annual sums, and the errors' covariance of quarters with years."""
    quarters, aggregate = np.arange(len(indicator)), np.kron(np.eye(len(target)), np.ones(4))
    covariance = rho ** np.abs(quarters - quarters[:, None]) @ aggregate.T
    x = aggregate @ sm.add_constant(indicator.to_numpy())
    return sm.GLS(target.to_numpy(), x, aggregate @ covariance).fit(), covariance


@pytest.mark.parametrize("rho", [-0.4, 0.8])
def test_chow_lin_is_the_best_linear_unbiased_prediction(rho):
    target, indicator = annual(walk(0), "sum"), walk(1)
    fit, covariance = gls(target, indicator, rho)
    errors = covariance @ np.linalg.solve(fit.model.sigma, fit.resid)
    expected = fit.params[0] + fit.params[1] * indicator + errors
    assert_allclose(chow_lin(target, indicator, conversion="sum", rho=rho), expected)


@pytest.mark.parametrize("seed", range(3))
def test_chow_lins_autocorrelation_maximises_the_likelihood(seed):
    target, indicator = annual(walk(seed), "sum"), walk(seed + 1)
    rho = chow_lin(target, indicator, conversion="sum").attrs["rho"]
    others = np.r_[np.linspace(0, 0.999, 30), rho - 0.002, rho + 0.002]
    best = max(gls(target, indicator, other)[0].llf for other in others)
    assert gls(target, indicator, rho)[0].llf > best


def test_chow_lin_recovers_the_autocorrelation():
    indicator = walk(2, years=120)
    errors = np.random.default_rng(3).standard_normal(len(indicator))
    for period in range(1, len(errors)):
        errors[period] += 0.85 * errors[period - 1]
    result = chow_lin(annual(2 * indicator + errors), indicator)
    assert result.attrs["rho"] == pytest.approx(0.85, abs=0.07)


def test_series_that_do_not_overlap_are_refused():
    with pytest.raises(InputError, match="covers no whole period"):
        denton(pd.Series([1.0], [1900]), walk(0))


def test_settings_that_have_no_meaning_are_refused():
    with pytest.raises(InputError, match="positive indicator; see 1950Q1"):
        denton(annual(walk(0)), -walk(1))
    with pytest.raises(InputError, match="strictly between"):
        chow_lin(annual(walk(0)), walk(1), rho=1.0)
