import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.timeseries.svar.proxy import proxy_sample
from paperlib.timeseries.var import bootstrap
from paperlib.timeseries.var.bootstrap import actual_sample, default_block_length, replicate
from paperlib.timeseries.var.reduced_form import fit_var


def test_block_replications_are_least_squares_fits_of_simulated_samples(instrumented):
    data, _, _ = instrumented(periods=50)
    data = 1_000 + data.cumsum()
    dummy = pd.DataFrame({"event": np.isin(np.arange(50), [20, 21]) * 1.0}, data.index)
    options = {"lags": 2, "trend": "linear", "exogenous": dummy}
    model = fit_var(data, **options)
    # An instrument that counts the rows reveals which ones each replication drew.
    batches = []
    numbered = actual_sample(model, np.arange(48.0)[:, None])
    replicate(numbered, lambda s: batches.append(s) or [0], draws=3, seed=0, block_length=5)
    batch, residuals = batches[0].model, batches[0].residuals
    rows = batches[0].instruments[1, :, 0].astype(int)
    assert (np.diff(rows[:45].reshape(9, 5)) == 1).all()
    errors = model.residuals() * np.sqrt(48 / (48 - 9))
    means = [errors[t % 5 : t % 5 + 44].mean(axis=0) for t in range(48)]
    rebuilt = data.copy()
    rebuilt.iloc[2:] = model.simulate(errors[rows] - means)
    expected = fit_var(rebuilt, **options)
    assert_allclose(batch.coefficients[1], expected.coefficients, rtol=1e-6, atol=1e-8)
    assert_allclose(batch.covariance[1], expected.covariance)
    assert_allclose(residuals[1], expected.residuals(), atol=1e-7)


def test_the_wild_bootstrap_flips_residuals_and_instrument_together(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=1)
    actual, x = proxy_sample(model, z), model.design.x

    def innovations_times_instrument(sample):
        innovations = sample.residuals + x @ (sample.model.coefficients - model.coefficients)
        assert (np.sign(sample.instruments) != np.sign(actual.instruments)).any()
        assert_allclose(x.T @ sample.residuals, 0, atol=1e-9)
        assert_allclose(sample.moments(), bootstrap.Sample.moments(sample))
        assert_allclose(sample.model.covariance, sample.residuals.mT @ sample.residuals / (239 - 4))
        return innovations * sample.instruments

    products = replicate(actual, innovations_times_instrument, draws=5, seed=0, method="wild")
    expected = actual.residuals * actual.instruments * np.sqrt(len(x) / (len(x) - x.shape[1]))
    assert_allclose(products, np.broadcast_to(expected, products.shape), atol=1e-10)


@pytest.mark.parametrize("method", ["block", "wild"])
def test_replications_are_centred_on_the_estimated_covariance(three_series, method):
    model = fit_var(three_series, lags=12)
    draws = replicate(
        actual_sample(model), lambda s: s.model.covariance, draws=300, seed=0, method=method
    )
    assert_allclose(draws.mean(axis=0).diagonal(), model.covariance.diagonal(), rtol=0.04)


def test_the_default_block_length():
    assert [default_block_length(periods) for periods in (3, 20, 192)] == [1, 5, 19]


def persistent(periods=60):
    """A fitted AR(1) whose true root is 0.8."""
    innovations = np.random.default_rng(0).standard_normal(periods)
    series = np.convolve(innovations, 0.8 ** np.arange(periods))[:periods]
    return fit_var(pd.DataFrame({"g": series}), lags=1)


def roots(model, **options):
    return replicate(
        actual_sample(model), lambda s: s.model.coefficients[:, 0, 0], seed=0, **options
    )


def drawn_rows(model, **options):
    """The rows in each replication, as an instrument that counts them reveals."""
    numbered = actual_sample(model, np.arange(len(model.design.y), dtype=float)[:, None])
    return replicate(numbered, lambda s: s.instruments[..., 0].astype(int), seed=0, **options)


def test_plain_replications_repeat_the_bias_of_least_squares():
    model = persistent()
    estimate = model.coefficients[0, 0]
    # Kendall (1954): with a constant, the bias is about -(1 + 3 root) / T.
    bias = roots(model, draws=2_000, method="block", block_length=1).mean() - estimate
    assert bias == pytest.approx(-(1 + 3 * estimate) / 59, rel=0.2)


@pytest.mark.parametrize("batch_values", [150_000, 1_000])
def test_centred_replications_are_rid_of_that_bias(monkeypatch, batch_values):
    # With small batches the pilot's replications are not kept, but drawn again.
    monkeypatch.setattr(bootstrap, "_BATCH_VALUES", batch_values)
    model = persistent()
    centred = roots(model, draws=2_000, method="centred", block_length=1)
    plain = roots(model, draws=2_000, method="block", block_length=1)
    # Blocks of one date are the same under both, so the correction is all that differs.
    assert_allclose(centred, plain - (plain[:400].mean() - model.coefficients[0, 0]))
    assert centred[400:].mean() == pytest.approx(model.coefficients[0, 0], abs=0.015)


def test_centred_blocks_are_short_and_draw_every_date_equally_often():
    rows = drawn_rows(persistent(65), draws=2_000, method="centred")
    continues = (np.diff(rows) % 64 == 1).all(axis=0)
    assert_array_equal(np.flatnonzero(~continues), np.arange(3, 63, 4))  # 64^(1/3) = 4.
    assert_allclose(np.bincount(rows.ravel()), 2_000, rtol=0.1)


def test_moving_blocks_start_wherever_a_whole_one_fits():
    rows = drawn_rows(persistent(21), draws=200, method="block", block_length=5)
    assert set(rows[:, ::5].flat) == set(range(16))


def test_the_wild_bootstrap_gives_heteroskedasticity_robust_errors():
    model = persistent(30)
    expected = sm.OLS(model.design.y, model.design.x).fit(cov_type="HC1").bse[0]
    assert roots(model, draws=40_000, method="wild").std() == pytest.approx(expected, rel=0.015)
