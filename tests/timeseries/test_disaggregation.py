import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.tsa.interp.denton import dentonm

from paperlib.core.errors import InputError
from paperlib.timeseries.disaggregation import chow_lin, denton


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


def test_chow_lin_without_autocorrelation_spreads_each_residual_evenly():
    target, indicator = annual(walk(0)), walk(1)
    slope, constant = np.polyfit(annual(indicator), target, 1)
    fitted = constant + slope * indicator
    expected = fitted + np.repeat((target - annual(fitted)).to_numpy(), 4)
    assert_allclose(chow_lin(target, indicator, rho=0.0), expected)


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
