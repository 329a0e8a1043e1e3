import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from paperlib.core.errors import InputError
from paperlib.timeseries.panel.pooled import fit_pooled_var
from paperlib.timeseries.svar.proxy import proxy_shock
from paperlib.timeseries.svar.specification_tests import (
    instrument_reliability,
    invertibility_test,
    predictability_test,
    residual_tests,
)
from paperlib.timeseries.var.reduced_form import fit_var


def test_invertibility_is_a_robust_granger_test(instrumented):
    data, z, _ = instrumented()
    x = pd.concat([data.shift(1), data.shift(2), z.shift(1), z.shift(2)], axis=1).to_numpy()
    fit = sm.OLS(data.y.to_numpy(), sm.add_constant(x), missing="drop").fit(cov_type="HC1")
    expected = fit.f_test(np.eye(9)[-2:])
    ours = invertibility_test(fit_var(data, lags=2), z)
    assert_allclose(ours.loc["y"], [expected.fvalue, expected.pvalue])


def test_news_that_the_var_cannot_see_is_not_invertible(instrumented):
    data, z, _ = instrumented()
    assert invertibility_test(fit_var(data, lags=2), z.shift(-1)).loc["g", "p"] < 1e-6


def test_a_stale_instrument_is_predictable(instrumented):
    data, z, _ = instrumented()
    fresh = [predictability_test(*instrumented(seed=seed)[:2], lags=1) for seed in range(20)]
    assert 0.25 < pd.concat(fresh)["p"].median() < 0.75
    assert (predictability_test(data, z + z.shift(1))["p"] < 1e-6).all()
    x = sm.add_constant(pd.concat([data, z], axis=1).shift(1))
    fit = sm.OLS(z, x, missing="drop").fit(cov_type="HC1", use_t=True)
    assert_allclose(predictability_test(data, z).loc[1], [fit.fvalue, fit.f_pvalue, fit.pvalues.z])


def test_residual_tests_find_what_was_planted(instrumented):
    data, _, _ = instrumented(periods=600)
    assert (residual_tests(fit_var(data, lags=1)) > 0.005).all(axis=None)
    noise = np.random.default_rng(1).standard_normal((2, 604))
    calm_then_wild = noise[0, 4:] * np.where(np.arange(600) < 300, 1, 5)
    spoilt = data.assign(g=noise[1, 4:] + noise[1, :-4], r=calm_then_wild)
    found = residual_tests(fit_var(spoilt, lags=1))
    assert found.loc["g", "Ljung-Box"] < 1e-6 and found.loc["r", "ARCH"] < 1e-4


def test_reliability_is_the_signals_share_of_the_instrument(instrumented):
    data, z, _ = instrumented(periods=8_000)
    sparse = z.where(np.arange(len(z)) % 4 == 0, 0.0)
    shock = proxy_shock(fit_var(data, lags=1), sparse)
    assert instrument_reliability(shock, sparse)["R squared"] == pytest.approx(0.5, abs=0.04)
    with pytest.raises(InputError, match="not all equal"):
        instrument_reliability(shock, (z > 1) * 1.0)


def r_squared(y, *columns):
    x = np.column_stack([np.ones(len(y)), *columns])
    return 1 - np.var(y - x @ np.linalg.lstsq(x, y)[0]) / np.var(y)


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_residual_tests_are_the_textbook_ones_in_any_units(three_series, scale):
    model = fit_var(three_series[:60], lags=1)
    u, n = model.residuals()[:, 1], 59
    fitted, squares = model.design.y[:, 1] - u, u**2
    ljung_box = n * (n + 2) * sum((u[k:] @ u[:-k] / (u @ u)) ** 2 / (n - k) for k in (1, 2, 3))
    white = n * r_squared(squares, fitted, fitted**2)
    arch = (n - 3) * r_squared(squares[3:], squares[2:-1], squares[1:-2], squares[:-3])
    ours = residual_tests(fit_var(three_series[:60] * scale, lags=1), lags=3).loc["y"]
    expected = stats.chi2.sf([ljung_box, white, arch], [3, 2, 3])
    assert_allclose(ours[["Ljung-Box", "White", "ARCH"]], expected, rtol=1e-6)


def test_predictability_at_two_lags_agrees_with_statsmodels(instrumented):
    data, z, _ = instrumented()
    x = pd.concat([data.shift(1), data.shift(2), z.shift(1), z.shift(2)], axis=1).to_numpy()
    fit = sm.OLS(z.to_numpy(), sm.add_constant(x), missing="drop").fit(cov_type="HC1")
    expected = [fit.fvalue, fit.f_pvalue, fit.f_test(np.eye(9)[-2:]).pvalue]
    assert_allclose(predictability_test(data, z, lags=2).loc[2], expected)


def test_reliability_is_the_r_squared_over_the_events(instrumented):
    data, z, _ = instrumented()
    events = np.arange(len(z)) % 20 == 5
    shock = proxy_shock(fit_var(data, lags=1), z)
    expected = stats.linregress(z[events], shock.series()[events[1:]])
    ours = instrument_reliability(shock, z.where(events, 0.0))
    assert_allclose(ours[["R squared", "p"]], [expected.rvalue**2, expected.pvalue])


def test_invertibility_is_not_tested_on_a_panel(three_series):
    model = fit_pooled_var(pd.concat({"a": three_series, "b": three_series**2}), lags=1)
    with pytest.raises(InputError, match="not a pooled one"):
        invertibility_test(model, three_series["g"])


@pytest.mark.parametrize(
    "dates",
    [
        pd.period_range("1960Q1", periods=240, freq="Q"),
        pd.date_range("1960", periods=240, freq="QS"),
        pd.date_range("1960", periods=240, freq="ME"),
        pd.RangeIndex(800, 2000, 5),
    ],
)
def test_the_instrument_is_lagged_by_date_and_not_by_row(instrumented, dates):
    data, z = (part.set_axis(dates) for part in instrumented()[:2])
    model, absent = fit_var(data[40:], lags=2), (dates > dates[5]) & (dates < dates[41])
    x = pd.concat(
        [data.shift(1), data.shift(2), z.mask(absent).shift(1), z.mask(absent).shift(2)], axis=1
    )
    fit = sm.OLS(data.y.to_numpy()[42:], sm.add_constant(x.to_numpy()[42:]), missing="drop")
    expected = fit.fit(cov_type="HC1").f_test(np.eye(9)[-2:]).fvalue
    assert invertibility_test(model, z[~absent]).loc["y", "F"] == pytest.approx(expected)
