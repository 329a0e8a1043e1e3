import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.timeseries.design import var_design
from paperlib.timeseries.svar.identification import (
    internal_instrument_shock,
    max_share_shock,
    recursive_shock,
)
from paperlib.timeseries.var.reduced_form import VAR, fit_var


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


@pytest.mark.parametrize("periods", [1, 2, 3, 6])
@pytest.mark.parametrize("position", [0, 1, 2])
def test_the_max_share_window_runs_from_impact_through_periods_less_one(
    three_series, periods, position
):
    theirs = ReferenceVAR(three_series).fit(2)
    rows, covariance = theirs.ma_rep(6)[:periods, position], theirs.sigma_u.to_numpy()
    # Maximise |rows b|^2 subject to b' Sigma^-1 b = 1, which needs no Cholesky factor.
    expected = linalg.eigh(rows.T @ rows, np.linalg.inv(covariance))[1][:, -1]
    expected *= np.sign((rows @ expected).sum())
    ours = max_share_shock(fit_var(three_series, lags=2), "gyr"[position], periods=periods)
    assert_allclose(ours.impact, expected, atol=1e-8)


@pytest.mark.parametrize(("periods", "impact"), [(1, [0, 0, 1]), (2, [0, 2, 0]), (3, [3, 0, 0])])
def test_news_wins_the_max_share_once_it_arrives_within_the_window(three_series, periods, impact):
    # g passes to y after one period, and y to r after another.
    chain = VAR(
        design=var_design(three_series, lags=1, trend="none"),
        coefficients=np.eye(3, k=1),
        covariance=np.diag([9.0, 4.0, 1.0]),
    )
    assert_allclose(max_share_shock(chain, "r", periods=periods).impact, impact, atol=1e-12)


def test_the_max_share_shock_is_signed_by_the_whole_window(three_series):
    overshooting = VAR(
        design=var_design(three_series[["g"]], lags=1, trend="none"),
        coefficients=np.array([[-2.0]]),
        covariance=np.eye(1),
    )
    signs = [max_share_shock(overshooting, "g", periods=n).impact.item() for n in (1, 2, 3)]
    assert signs == [1, -1, 1]
