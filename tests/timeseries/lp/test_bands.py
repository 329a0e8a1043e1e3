import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter
from scipy.stats import norm

from paperlib import BandsWarning, InputError, local_projection_multiplier, local_projections
from paperlib.core import limits
from paperlib.timeseries.lp import bands as module

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.WeakInstrumentWarning")
CALLS = [
    lambda data, **options: local_projections(data, shock="g", **options),
    lambda data, **options: local_projection_multiplier(data, spending="g", output="y", **options),
]
each_call = pytest.mark.parametrize("call", CALLS, ids=["responses", "multiplier"])


def persistent(seed, rows=100, root=0.95):
    """Output is half of spending, plus a disturbance with the same root."""
    g, other = lfilter([1], [1, -root], np.random.default_rng(seed).normal(size=(2, rows + 100)))
    return pd.DataFrame({"g": g[100:], "y": (g + other)[100:] / 2})


def test_hc3_errors_agree_with_statsmodels(three_series):
    ours = local_projections(three_series, shock="g", lags=1, horizon=9, bands="hc3")
    x = sm.add_constant(np.c_[three_series.g, three_series.shift(1)])
    for h in range(10):
        fit = sm.OLS(three_series.y.shift(-h).to_numpy(), x, missing="drop").fit(cov_type="HC3")
        assert_allclose(np.array(ours.band(0.9))[:, h, 1], fit.conf_int(0.1)[1])


def test_a_multipliers_hc3_error_takes_the_leverage_of_the_instruments(instrumented):
    data, z, _ = instrumented()
    ours = local_projection_multiplier(
        data, spending="g", output="y", instrument=z, lags=1, horizon=4, share=0.2, bands="hc3"
    )
    sums = data.rolling(5).sum().shift(-4)
    x = sm.add_constant(np.c_[z, z.shift(1), data.shift(1)])
    gap = sums.y - ours.estimate[4, 0] * 0.2 * sums.g
    reduced, first = (sm.OLS(one.to_numpy(), x, missing="drop").fit() for one in (gap, sums.g))
    assert_allclose(ours.hc3_error[4, 0], reduced.HC3_se[1] / abs(0.2 * first.params[1]))


@pytest.mark.parametrize(("call", "truth"), [(CALLS[0], 0.95**12), (CALLS[1], 0.5)])
def test_default_bands_cover_where_newey_west_ones_do_not(call, truth):
    held = []
    for seed in range(150):
        result = call(persistent(seed), horizon=12, lags=2, trend="linear", draws=100, seed=seed)
        kinds = result, result.labelled(bands="normal")
        held.append([one.band(0.9)[0][12, 0] <= truth <= one.band(0.9)[1][12, 0] for one in kinds])
    default, newey_west = np.mean(held, axis=0)
    # Three standard errors of a share of 150 are 0.07.
    assert 0.82 < default < 0.98 and newey_west < 0.75


@pytest.mark.parametrize("lags", [2, {"g": 2}, 0])
@pytest.mark.parametrize("steps", [None, 1, 3])
def test_in_a_long_sample_the_t_statistics_are_centred_on_what_the_regression_estimates(
    lags, steps
):
    # Without all the lags, that is not the simulating VAR's response.
    data = persistent(0, rows=1500, root=0.6)
    data["g"] += 0.8 * data.y.shift(1).fillna(0)
    options = {"lags": lags, "horizon": 2, "draws": 200, "bands": "percentile-t"}
    if steps:
        options |= {"steps": steps, "rate": 0.3, "share": 0.2}
    t = CALLS[bool(steps)](data, **options).bootstrap_t[0, :, 1:]
    assert np.abs(t.mean(axis=0)).max() < 0.35
    assert 0.8 < t.std(axis=0).min() <= t.std(axis=0).max() < (1.25 if lags == 2 else 2)


@each_call
def test_estimates_and_standard_errors_do_not_depend_on_the_bands(call):
    former = call(persistent(0), horizon=6, hac_lags="horizon")
    assert_allclose(former.band(0.9)[1], former.estimate + norm.ppf(0.95) * former.standard_error)
    for bands in (None, "envelope", "symmetric", "percentile-t", "hc3", "newey-west"):
        other = call(persistent(0), horizon=6, bands=bands, draws=100)
        assert_array_equal(other.estimate, former.estimate)
        assert_array_equal(other.standard_error, former.standard_error)
    assert call(persistent(0), horizon=6, hac_lags=3).bands == "normal"


@each_call
def test_bands_depend_on_the_seed_alone_and_follow_the_units(call, monkeypatch):
    data, options = persistent(1), {"horizon": 4, "draws": 100, "trend": "linear"}
    first = call(data, **options)
    assert not np.allclose(call(data, seed=1, **options).band(), first.band())
    monkeypatch.setattr(module, "_BATCH_VALUES", 7_000)
    moved = call(data.assign(y=1e9 * (data.y + 50 + data.index)), **options)
    assert_allclose(np.array(moved.band())[..., -1] / 1e9, np.array(first.band())[..., -1], 1e-6)


@each_call
@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        (100, {"draws": 0}, "need draws"),
        (100, {"draws": limits.DRAWS}, "draws at most"),
        (34, {"lags": {"g": 12}}, "cannot be fitted"),
    ],
)
def test_without_a_simulation_the_bands_are_newey_wests_with_a_warning(call, rows, options, cause):
    data = persistent(0, rows)
    with pytest.warns(BandsWarning, match=f"Newey-West.*{cause}"):
        result = call(data, horizon=2, **options)
    assert_array_equal(result.band(), call(data, horizon=2, hac_lags="horizon", **options).band())
    assert result.diagnostics["bands"] == "newey-west"


@pytest.mark.filterwarnings("error::paperlib.BandsWarning")
@each_call
def test_a_long_sample_needs_no_simulation(call):
    assert call(persistent(0, 2004), horizon=2).bands == "normal"
    assert call(persistent(0, 2003), horizon=2, draws=1).bootstrap_t.shape[:2] == (2, 50)


@pytest.mark.filterwarnings("error::paperlib.BandsWarning")
@each_call
def test_a_horizon_beyond_a_quarter_of_the_observations_warns(call):
    call(persistent(0, 44), horizon=10, bands="hc3")
    with pytest.warns(BandsWarning, match="horizon 11 is long for 40 observations"):
        call(persistent(0, 44), horizon=11, bands="hc3")


def test_explosive_series_warn():
    with pytest.warns(BandsWarning, match="explosive, with a root of 1.08"):
        local_projections(persistent(0, root=1.08).assign(y=persistent(1).y), shock="g", draws=100)


def test_a_shock_at_one_date_warns():
    data = persistent(0).assign(g=(np.arange(100) == 50) * 1.0)
    with pytest.warns(BandsWarning, match="at one date"):
        local_projections(data, shock="g", horizon=2, draws=100)


@pytest.mark.filterwarnings("error::paperlib.BandsWarning")
@pytest.mark.parametrize("root", [1.0, 1.02, -0.99])
def test_series_that_are_not_stationary_still_get_the_default_bands(root):
    result = local_projections(persistent(0, root=root), shock="g", horizon=8, draws=100)
    lower, upper = result.band(0.9)
    assert result.bands == "envelope"
    assert (lower[1:] < upper[1:]).all() and (lower <= result.estimate).all()


@pytest.mark.parametrize(
    "options",
    [{"bands": "wide"}, {"hac_lags": "h"}, {"hac_lags": -1}, {"hac_lags": 1.5}, {"draws": -1}],
)
def test_bad_choices_are_refused(options):
    with pytest.raises(InputError):
        local_projections(persistent(0), shock="g", **options)
