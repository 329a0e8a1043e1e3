import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.sandbox.regression.gmm import IV2SLS
from statsmodels.stats.sandwich_covariance import S_hac_simple

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.responses import present_value_multiplier
from paperlib.timeseries.lp.multipliers import local_projection_multiplier
from paperlib.timeseries.lp.projections import local_projections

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


def test_three_steps_divide_the_summed_projections(instrumented):
    data, z, _ = instrumented()
    ours = local_projection_multiplier(data, **ROLES, instrument=z, steps=3, horizon=8, rate=0.01)
    responses = local_projections(data.assign(z=z), shock="z", horizon=8, lags=4)
    expected = present_value_multiplier(responses, **ROLES, rate=0.01)
    assert_allclose(ours.estimate, expected.estimate)
    one_step = local_projection_multiplier(data, **ROLES, instrument=z, horizon=8, rate=0.01)
    assert_allclose(ours.standard_error[:4], one_step.standard_error[:4], rtol=0.1)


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
