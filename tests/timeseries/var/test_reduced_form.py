import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError
from paperlib.timeseries.svar.identification import (
    internal_instrument_shock,
    max_share_shock,
    recursive_shock,
)
from paperlib.timeseries.var.reduced_form import VAR, fit_var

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
    for position, name in enumerate(three_series):
        shock = recursive_shock(ours, name)
        assert_allclose(
            shock.responses(12).estimate, theirs.orth_ma_rep(12)[..., position], atol=1e-8
        )
        shares = theirs.fevd(13).decomp[..., position].T
        assert_allclose(shock.variance_share(12).estimate, shares, atol=1e-8)


def test_residuals_rebuild_the_data_with_an_exogenous_regressor(three_series):
    data = three_series.iloc[:50]
    model = fit_var(data, lags=2, trend="linear", exogenous=dummy_for(data))
    assert_allclose(model.simulate(model.residuals()), data.iloc[2:], atol=1e-10)


def test_contributions_and_the_shockless_path_add_up_to_the_data(three_series):
    model = fit_var(three_series, lags=2)
    parts = sum(recursive_shock(model, name).contribution().estimate for name in three_series)
    assert_allclose(parts + model.simulate(0 * model.design.y), model.design.y, atol=1e-10)


def test_a_contribution_counts_only_the_shocks_in_its_window(three_series):
    shock = recursive_shock(fit_var(three_series, lags=2))
    window = shock.contribution("1970Q1", "1971Q4")
    first = shock.series()[shock.model.design.index.get_loc("1970Q1")]
    assert window.horizon == 7
    assert_allclose(window.estimate[0], first * shock.impact)


def test_recursive_impacts_rebuild_the_covariance_and_obey_their_zeros(three_series):
    model = fit_var(three_series, lags=1)
    impacts = np.column_stack([recursive_shock(model, name).impact for name in three_series])
    assert_allclose(impacts @ impacts.T, model.covariance)
    assert not np.triu(impacts, 1).any()


def test_an_internal_instrument_acts_as_if_ordered_first(three_series):
    inside = internal_instrument_shock(fit_var(three_series, lags=2), "r").responses(6)
    first = recursive_shock(fit_var(three_series[["r", "g", "y"]], lags=2)).responses(6)
    assert_allclose(inside.estimate, first.select(["g", "y", "r"]).estimate, atol=1e-10)


def test_no_rotation_explains_more_than_the_max_share_shock(three_series):
    model = fit_var(three_series, lags=2)
    shock = max_share_shock(model, "y", periods=8)
    rotations = np.random.default_rng(1).standard_normal((20_000, 3))
    rotations /= np.linalg.norm(rotations, axis=1, keepdims=True)
    rivals = model.propagate(rotations @ np.linalg.cholesky(model.covariance).T, 7)
    best_rival = (rivals[..., 1] ** 2).sum(axis=1).max()
    path = shock.responses(7)["y"]
    assert best_rival <= (path**2).sum() <= 1.001 * best_rival
    assert path.sum() > 0


@pytest.mark.parametrize(
    "identify",
    [
        recursive_shock,
        lambda model: internal_instrument_shock(model, "y"),
        lambda model: max_share_shock(model, "r", periods=4),
    ],
)
def test_a_batch_of_draws_equals_its_members(three_series, identify):
    one = fit_var(three_series, lags=2)
    scales = np.array([1.0, 0.8, 0.5])[:, None, None]
    batch = VAR(
        design=one.design,
        coefficients=one.coefficients * scales,
        covariance=one.covariance + scales * np.eye(3),
    )
    last = VAR(
        design=one.design, coefficients=batch.coefficients[2], covariance=batch.covariance[2]
    )
    many, single = identify(batch), identify(last)
    assert_allclose(many.responses(5).draws[2], single.responses(5).estimate)
    assert_allclose(many.variance_share(5).draws[2], single.variance_share(5).estimate)
    assert_allclose(many.contribution().draws[2], single.contribution().estimate, atol=1e-10)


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
        (lambda d: d.iloc[::-1], "oldest to newest"),
        (lambda d: pd.concat([d, d.iloc[-1:]]), "appears twice"),
        (lambda d: d.iloc[:8], "too few rows"),
        (lambda d: d.iloc[:10], "too few rows"),
        (lambda d: d.to_numpy(), "DataFrame"),
    ],
)
def test_bad_data_is_named(three_series, spoil, message):
    with pytest.raises(InputError, match=message):
        fit_var(spoil(three_series), lags=2)
