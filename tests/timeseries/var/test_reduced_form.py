import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError
from paperlib.timeseries.panel.pooled import fit_pooled_var
from paperlib.timeseries.var.reduced_form import fit_var

TRENDS = {"none": "n", "constant": "c", "linear": "ct", "quadratic": "ctt"}


def dummy_for(data):
    return pd.DataFrame({"crisis": (np.arange(len(data)) % 37 == 20) * 1.0}, data.index)


@pytest.mark.parametrize("trend", TRENDS)
@pytest.mark.parametrize("with_dummy", [False, True])
def test_agrees_with_statsmodels(three_series, trend, with_dummy):
    dummy = dummy_for(three_series) if with_dummy else None
    ours = fit_var(three_series, lags=3, trend=trend, exogenous=dummy)
    theirs = ReferenceVAR(three_series, exog=dummy).fit(3, trend=TRENDS[trend])
    assert_allclose(ours.residuals(), theirs.resid, atol=1e-8)
    assert_allclose(ours.covariance, theirs.sigma_u, atol=1e-8)
    assert_allclose(ours.largest_root(), 1 / np.abs(theirs.roots).min(), atol=1e-8)
    impact = np.array([1.0, -2.0, 0.5])
    assert_allclose(ours.propagate(impact, 12), theirs.ma_rep(12) @ impact, atol=1e-8)


def test_residuals_rebuild_the_data_with_an_exogenous_regressor(three_series):
    data = three_series.iloc[:50]
    model = fit_var(data, lags=2, trend="linear", exogenous=dummy_for(data))
    assert_allclose(model.simulate(model.residuals()), data.iloc[2:], atol=1e-10)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.assign(y=1.0), "'y' is constant"),
        (lambda d: d.assign(y=2 * d.g), "lag 1 of y is collinear"),
        (lambda d: d.assign(y=d.g.shift(2, fill_value=0.0)), "'y' is collinear"),
        (lambda d: d.assign(y=d.y.mask(d.index == "1961Q2")), "'y' is missing .* 1961Q2"),
        (lambda d: d.assign(y="a"), "not numbers"),
        (lambda d: d.drop(d.index[5]), "gap between 1961Q1 and 1961Q3"),
        (lambda d: d.drop(d.index[5]).to_timestamp(), "gap between"),
        (lambda d: pd.concat([d, d.iloc[-1:]]), "appears twice"),
        (lambda d: d.iloc[:8], "too few rows"),
        (lambda d: d.iloc[:10], "too few rows"),
        (lambda d: d.to_numpy(), "DataFrame"),
    ],
)
def test_bad_data_is_named(three_series, spoil, message):
    with pytest.raises(InputError, match=message):
        fit_var(spoil(three_series), lags=2)


def test_a_simulation_never_runs_from_one_unit_into_the_next(three_series):
    model = fit_pooled_var(pd.concat({"a": three_series, "b": three_series**2}), lags=1)
    with pytest.raises(InputError, match="not a pooled one"):
        model.simulate(model.residuals())
