import tracemalloc

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.datasets.sources import fetch
from paperlib.timeseries.svar.estimators import proxy_svar, recursive_svar
from paperlib.timeseries.svar.proxy import first_stage, proxy_sample, proxy_shock
from paperlib.timeseries.var import bootstrap
from paperlib.timeseries.var.bootstrap import actual_sample, default_block_length, replicate
from paperlib.timeseries.var.reduced_form import fit_var


def test_recovers_an_impact_that_no_ordering_gives(instrumented):
    data, z, impact = instrumented(periods=20_000)
    assert_allclose(proxy_svar(data, z, lags=1, draws=0).estimate[0], impact, atol=0.03)
    assert np.abs(recursive_svar(data, lags=1, draws=0).estimate[0] - impact).max() > 0.1


def test_sparse_and_partial_instruments_recover_it_too(instrumented):
    data, z, impact = instrumented(periods=40_000)
    for version in (z.where(z.abs() > 2, 0.0), z[25_000:], z.where(np.arange(len(z)) % 3 > 0)):
        assert_allclose(proxy_svar(data, version, lags=1, draws=0).estimate[0], impact, atol=0.05)


def test_the_scale_is_that_of_mertens_and_ravn(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=2)
    s = model.covariance
    slopes = np.cov(model.residuals().T, z[2:])[-1, :-1]
    k = (slopes[1:] / slopes[0])[:, None]
    q = k * s[0, 0] @ k.T - (s[1:, :1] @ k.T + k @ s[:1, 1:]) + s[1:, 1:]
    gap = s[1:, :1] - k * s[0, 0]
    own = np.sqrt(s[0, 0] - gap.T @ np.linalg.solve(q, gap)).item()
    assert_allclose(proxy_shock(model, z).impact, own * slopes / slopes[0])


def test_the_residual_as_its_own_instrument_gives_the_cholesky_shock(three_series):
    model = fit_var(three_series, lags=4)
    z = pd.Series(model.residuals()[:, 0], model.design.index)
    ours = proxy_svar(three_series, z, draws=0)
    assert_allclose(ours.estimate, recursive_svar(three_series, draws=0).estimate, atol=1e-10)


def test_first_stage_agrees_with_statsmodels(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=2)
    ours = first_stage(model, z[60:], "y", hac_lags=3)
    regression = sm.OLS(model.residuals()[58:, 1], sm.add_constant(z[60:].to_numpy()))
    hac = regression.fit(cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": True})
    expected = [regression.fit().fvalue, regression.fit(cov_type="HC1").fvalue, hac.fvalue]
    assert_allclose([ours.ols, ours.robust, ours.hac], expected)
    assert ours.to_frame().loc["OLS", "p"] == pytest.approx(regression.fit().f_pvalue)


def test_gertler_and_karadi(need_sources):
    need_sources("gertler_karadi.csv")
    table = pd.read_csv(fetch("gertler_karadi.csv"), comment="#")
    table.index = pd.period_range("1979-07", periods=len(table), freq="M")
    model = fit_var(table[["gs1", "logcpi", "logip", "ebp"]], lags=12)
    stage = first_stage(model, table.loc["1991-01":, "ff4_tc"])
    assert_allclose([stage.ols, stage.robust], [21.55, 17.50], atol=0.005)


def test_a_weak_instrument_warns(instrumented):
    data, z, _ = instrumented(relevance=0.0)
    with pytest.warns(WeakInstrumentWarning, match="weak instrument for 'g'"):
        proxy_svar(data, z, draws=0)


@pytest.mark.parametrize("trend", ["none", "constant", "linear", "quadratic"])
@pytest.mark.parametrize("method", ["block", "centred", "wild"])
def test_seeded_bands_have_width_and_repeat(instrumented, trend, method):
    data, z, _ = instrumented()
    options = {"lags": 2, "trend": trend, "draws": 50, "seed": 3, "bootstrap": method}
    for run in (lambda: proxy_svar(data, z, **options), lambda: recursive_svar(data, **options)):
        lower, upper = run().band()
        assert (upper > lower).all()
        assert_array_equal(run().draws, run().draws)


def test_block_replications_are_least_squares_fits_of_simulated_samples(instrumented):
    data, _, _ = instrumented(periods=50)
    data = 1_000 + data.cumsum()
    dummy = pd.DataFrame({"event": (np.arange(50) == 20) * 1.0}, data.index)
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


@pytest.mark.parametrize("method", ["block", "centred", "wild"])
def test_the_batch_size_changes_nothing(instrumented, monkeypatch, method):
    data, z, _ = instrumented()
    whole = proxy_svar(data, z, draws=30, bootstrap=method)
    monkeypatch.setattr(bootstrap, "_BATCH_VALUES", 1)
    assert_allclose(proxy_svar(data, z, draws=30, bootstrap=method).draws, whole.draws, atol=1e-12)


@given(
    st.floats(1e-4, 1e6),
    st.floats(1e-6, 1e6),
    st.sampled_from([-1, 1]),
    st.sampled_from(["block", "centred", "wild"]),
)
def test_bands_follow_the_datas_units_and_ignore_the_instruments(
    instrumented, scale, instrument_scale, sign, method
):
    data, z, _ = instrumented()
    options = {"lags": 1, "horizon": 3, "draws": 10, "bootstrap": method}
    rescaled = proxy_svar(data * scale, z * sign * instrument_scale, **options)
    assert_allclose(rescaled.draws / scale, proxy_svar(data, z, **options).draws, atol=1e-8)


@pytest.mark.filterwarnings("ignore::paperlib.core.errors.WeakInstrumentWarning")
def test_one_event_or_a_short_stretch_gives_finite_replications(instrumented):
    data, z, _ = instrumented()
    for version in (z.where(z.index == z.index[6], 0.0), z[-12:]):
        assert np.isfinite(proxy_svar(data, version, draws=100).draws).all()


def test_the_default_block_length():
    assert [default_block_length(periods) for periods in (3, 20, 192)] == [1, 5, 19]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data, z: z * 0, "constant"),
        (lambda data, z: z.reset_index(drop=True), "dated like the data"),
        (lambda data, z: z.astype(str), "not numbers"),
        (lambda data, z: pd.concat([z, z[:1]]), "twice"),
        (lambda data, z: z.where(z < 2, np.inf), "infinite"),
        (lambda data, z: data["y"].shift(1), "collinear"),
        (lambda data, z: z.to_numpy(), "name or a Series"),
        (lambda data, z: "news", "unknown column"),
    ],
)
def test_a_useless_instrument_is_refused(instrumented, spoil, message):
    data, z, _ = instrumented()
    with pytest.raises(InputError, match=message):
        proxy_svar(data, spoil(data, z), draws=0)


@pytest.mark.parametrize(
    "options",
    [
        {"draws": -1},
        {"draws": 1},
        {"seed": -1},
        {"bootstrap": "pairs"},
        {"bands": "posterior"},
        {"block_length": 200},
        {"block_length": 5, "bootstrap": "wild"},
    ],
)
def test_bad_options_are_refused(three_series, options):
    with pytest.raises(InputError):
        recursive_svar(three_series, **options)


@pytest.mark.parametrize("method", ["block", "centred", "wild"])
def test_memory_does_not_grow_with_the_square_of_the_sample(instrumented, method):
    data, z, _ = instrumented(periods=8_000)
    proxy_svar(data[:100], z, lags=1, draws=2, bootstrap=method)  # Compiles.
    tracemalloc.start()
    proxy_svar(data, z, lags=1, draws=16, bootstrap=method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6
