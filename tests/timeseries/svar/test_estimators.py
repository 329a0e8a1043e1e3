import tracemalloc

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.timeseries.svar.estimators import proxy_svar, recursive_svar
from paperlib.timeseries.var import bootstrap
from paperlib.timeseries.var.reduced_form import fit_var


def test_recovers_an_impact_that_no_ordering_gives(instrumented):
    data, z, impact = instrumented(periods=20_000)
    assert_allclose(proxy_svar(data, z, lags=1, draws=0).estimate[0], impact, atol=0.03)
    assert np.abs(recursive_svar(data, lags=1, draws=0).estimate[0] - impact).max() > 0.1


def test_sparse_and_partial_instruments_recover_it_too(instrumented):
    data, z, impact = instrumented(periods=40_000)
    for version in (z.where(z.abs() > 2, 0.0), z[25_000:], z.where(np.arange(len(z)) % 3 > 0)):
        assert_allclose(proxy_svar(data, version, lags=1, draws=0).estimate[0], impact, atol=0.05)


def test_the_residual_as_its_own_instrument_gives_the_cholesky_shock(three_series):
    model = fit_var(three_series, lags=4)
    z = pd.Series(model.residuals()[:, 0], model.design.index)
    ours = proxy_svar(three_series, z, draws=0)
    assert_allclose(ours.estimate, recursive_svar(three_series, draws=0).estimate, atol=1e-10)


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


def test_the_recursive_shock_is_that_of_statsmodels(three_series):
    ours = recursive_svar(three_series, shock="y", lags=2, horizon=6, trend="linear", draws=20)
    expected = ReferenceVAR(three_series).fit(2, trend="ct").orth_ma_rep(6)[..., 1]
    assert_allclose(ours.estimate, expected, atol=1e-10)
    assert not ours.draws[:, 0, 0].any()
    assert (ours.shock, ours.period, ours.diagnostics["observations"]) == ("y", "quarter", 238)


def test_the_reported_first_stage_and_the_sign_are_those_of_the_named_variable(instrumented):
    data, z, _ = instrumented(relevance=3.0, periods=600)
    ours = proxy_svar(data, z, shock="r", lags=2, draws=20)
    model = sm.OLS(ReferenceVAR(data).fit(2).resid["r"], sm.add_constant(z[2:]))
    newey_west = {"maxlags": 1, "use_correction": True}
    fits = [model.fit(), model.fit(cov_type="HC1"), model.fit(cov_type="HAC", cov_kwds=newey_west)]
    assert_allclose(
        [ours.diagnostics[name] for name in ("F", "robust F", "HAC F")], [f.fvalue for f in fits]
    )
    assert ours["r"][0] > 0 and (ours.draws[:, 0, 0] < 0).all()


def test_the_warning_points_at_the_users_line(instrumented):
    data, z, _ = instrumented(relevance=0.0)
    with pytest.warns(WeakInstrumentWarning) as caught:
        proxy_svar(data, z, draws=0)
    assert [warning.filename for warning in caught] == [__file__]


def test_the_bootstraps_options_reach_it(instrumented):
    data, z, _ = instrumented()
    for run in (lambda **o: proxy_svar(data, z, **o), lambda **o: recursive_svar(data, **o)):
        usual = run(draws=10)
        for option in ({"seed": 1}, {"block_length": 2}, {"bootstrap": "block"}, {"bands": "hall"}):
            assert not np.allclose(run(draws=10, **option).band(), usual.band()), option
