import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.sandbox.regression.gmm import IV2SLS
from statsmodels.stats.sandwich_covariance import S_hac_simple

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.timeseries.lp.multipliers import local_projection_multiplier

pytestmark = pytest.mark.filterwarnings("ignore::paperlib.core.errors.WeakInstrumentWarning")
ROLES = {"spending": "g", "output": "y"}


@pytest.mark.parametrize("instrument", [None, "z"])
def test_one_step_is_two_stage_least_squares(instrumented, instrument):
    data, z, _ = instrumented()
    if instrument:
        data = data.assign(z=z[30:].drop(z.index[100]))
    ours = local_projection_multiplier(
        data, **ROLES, instrument=instrument, lags=2, horizon=6, share=0.25, rate=0.02
    )
    controls = pd.concat([data.shift(1), data.shift(2)], axis=1).assign(constant=1.0)
    for h in range(7):
        sums = sum(data.shift(-j) / 1.02**j for j in range(h + 1))
        table = pd.concat([sums.y, 0.25 * sums.g, data[instrument or "g"], controls], axis=1)
        rows = table.dropna().to_numpy()
        x, w = np.delete(rows[:, 1:], 1, axis=1), rows[:, 2:]
        fit = IV2SLS(rows[:, 0], x, w).fit()
        # Periods left out keep their place in time, with a score of zero.
        scores = np.zeros((len(table), w.shape[1]))
        scores[table.notna().all(axis=1)] = w * fit.resid[:, None]
        bread = np.linalg.inv(w.T @ x)[0]
        expected = fit.params[0], np.sqrt(bread @ S_hac_simple(scores, h + 1) @ bread)
        assert_allclose([ours.estimate[h, 0], ours.standard_error[h, 0]], expected, rtol=1e-7)


@pytest.mark.parametrize("steps", [1, 3])
@pytest.mark.parametrize(
    ("rate", "truth"),
    [(0.0, [0.5, 1, 2, 2.5]), (0.25, [0.5, 1.3 / 1.4, 2.58 / 1.56, 3.028 / 1.56])],
)
def test_a_known_multiplier_that_grows_with_the_horizon_is_recovered(steps, rate, truth):
    # Output follows spending late, so discounting lowers the multiplier. Slumps raise spending.
    z, slump = np.random.default_rng(0).standard_normal((2, 20_000))
    spending = np.convolve(z, [1, 0.5, 0.25])[:-2] + 0.3 * slump
    output = np.convolve(z, [0.5, 1, 2, 0.875])[:-3] - 0.3 * slump
    data = pd.DataFrame({"g": spending / 0.2, "y": output, "z": z})
    ours = local_projection_multiplier(
        data, **ROLES, instrument="z", lags={"z": 3}, horizon=3, share=0.2, rate=rate, steps=steps
    )
    assert_allclose(ours["multiplier"], truth, rtol=0.03)


def regression(outcome, z, data, **fit):
    """Of `outcome` on the instrument, which comes first, a trend, `oil`, and one lag of all."""
    terms = pd.DataFrame({"constant": 1.0, "trend": np.arange(len(z))}, z.index)
    x = pd.concat([z, terms, oil(data), data.shift(1), z.shift(1)], axis=1)
    return sm.OLS(outcome.to_numpy(), x.to_numpy(), missing="drop").fit(**fit)


def oil(data):
    return pd.DataFrame({"oil": np.cos(np.arange(len(data)))}, data.index)


def estimate(data, z, **options):
    controls = {"lags": 1, "trend": "linear", "exogenous": oil(data)}
    return local_projection_multiplier(data, **ROLES, instrument=z, **controls, **options)


@pytest.mark.parametrize("hac_lags", [None, 0, 3])
def test_the_first_stage_f_is_the_squared_newey_west_t(instrumented, hac_lags):
    data, z, _ = instrumented()
    ours = estimate(data, z, horizon=5, share=0.25, rate=0.1, hac_lags=hac_lags)
    for h in range(6):
        spending = sum(data.g.shift(-j) / 1.1**j for j in range(h + 1))
        options = {"maxlags": h + 1 if hac_lags is None else hac_lags, "use_correction": False}
        fit = regression(spending, z, data, cov_type="HAC", cov_kwds=options)
        assert ours.diagnostics["HAC F"][h] == pytest.approx(fit.tvalues[0] ** 2)


def test_three_steps_divide_the_summed_projections_with_delta_method_errors(instrumented):
    data, z, _ = instrumented()
    ours = estimate(data, z, horizon=5, share=0.25, rate=0.1, steps=3)
    sums, scores = np.zeros(2), np.zeros((239, 2))
    for h in range(6):
        for column, outcome in enumerate([data.y, 0.25 * data.g]):
            fit = regression(outcome.shift(-h), z, data)
            sums[column] += fit.params[0] / 1.1**h
            scores[: 239 - h, column] += np.linalg.pinv(fit.model.exog)[0] * fit.resid / 1.1**h
        gradient = np.array([1 / sums[1], -sums[0] / sums[1] ** 2])
        expected = sums[0] / sums[1], np.sqrt(gradient @ S_hac_simple(scores, h + 1) @ gradient)
        assert_allclose([ours.estimate[h, 0], ours.standard_error[h, 0]], expected, rtol=1e-7)


@pytest.mark.parametrize("f", [9.9, 10.1])
def test_the_warning_starts_below_an_f_of_ten(instrumented, f):
    data, z, _ = instrumented()
    fit = regression(data.g, z, data, cov_type="HC0")
    # Adding a multiple of the instrument moves its slope, and leaves the standard error.
    data = data.assign(g=data.g + (np.sqrt(f) * fit.bse[0] - fit.params[0]) * z)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", WeakInstrumentWarning)
        ours = estimate(data, z, horizon=0, hac_lags=0)
    assert ours.diagnostics["HAC F"] == pytest.approx([f])
    assert [one.category for one in caught] == [WeakInstrumentWarning] * (f < 10)


def test_the_recorded_sample_is_that_in_which_the_instrument_and_its_lags_are_seen(instrumented):
    data, z, _ = instrumented()
    found = local_projection_multiplier(data, **ROLES, instrument=z["1970Q1":], lags=2).diagnostics
    assert (found["first"], found["observations"]) == ("1970Q3", 198)


def test_a_weak_instrument_warns(instrumented):
    data, z, _ = instrumented(relevance=0.0)
    with pytest.warns(WeakInstrumentWarning, match="first at horizon 0"):
        local_projection_multiplier(data, **ROLES, instrument=z)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"horizon": 230}, "horizon 230 leaves 6 observations"),
        ({"steps": 2}, "1 or 3"),
        ({"share": 0}, "share"),
        ({"rate": -1}, "rate"),
        ({"output": "gdp"}, "unknown variable"),
    ],
)
def test_bad_options_are_refused(three_series, options, message):
    with pytest.raises(InputError, match=message):
        local_projection_multiplier(three_series, **ROLES | options)
