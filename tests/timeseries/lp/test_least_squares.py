"""Rows and regressors that differ from one horizon to the next."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal

from paperlib import local_projection_multiplier, local_projections


def by_statsmodels(outcome, x):
    rows = outcome.notna() & x.notna().all(axis=1)
    x = x[rows].loc[:, lambda used: used.max() > used.min()]
    return sm.OLS(outcome[rows].to_numpy(), sm.add_constant(x.to_numpy(), prepend=False)).fit()


@pytest.mark.parametrize(
    "dummy", [np.arange(240) == 232, np.arange(240) < 232], ids=["spike", "step"]
)
def test_a_late_dummy_drops_out_at_the_horizons_that_do_not_reach_it(three_series, dummy):
    data, late = three_series, pd.DataFrame({"late": dummy * 1.0}, three_series.index)
    options = {"lags": 1, "horizon": 20, "exogenous": late, "draws": 100}
    ours = local_projections(data, shock="g", **options)
    ratio = local_projection_multiplier(data, spending="g", output="y", **options)
    x = pd.concat([data.g, data.shift(1), late], axis=1)
    for h in range(21):
        assert_allclose(ours["y"][h], by_statsmodels(data.y.shift(-h), x).params[0])
        y, g = (by_statsmodels(data[n].rolling(h + 1).sum().shift(-h), x).params[0] for n in "yg")
        assert_allclose(ratio["multiplier"][h], y / g)
    assert (ours.bands, ratio.bands) == ("envelope", "symmetric")
    # A row that the dummy fits exactly must not blow up the errors.
    assert (ours.hc3_error[:, 1] < 3 * ours.standard_error[:, 1]).all()


def test_omitted_dates_cost_the_rows_that_touch_them(three_series):
    holed = three_series.copy()
    holed.loc["1990Q2":"1990Q3"] = np.nan
    options = {"lags": 2, "horizon": 8, "omit": "1990Q2..1990Q3", "draws": 100, "trend": "linear"}
    ours = local_projections(three_series, shock="g", **options)
    ratio = local_projection_multiplier(three_series, spending="g", output="y", **options)
    time = pd.Series(np.arange(240.0), holed.index)
    x = pd.concat([holed.g, holed.shift(1), holed.shift(2), time], axis=1)
    for h in range(9):
        fit = by_statsmodels(holed.y.shift(-h), x)
        assert_allclose([ours["y"][h], ours.hc3_error[h, 1]], [fit.params[0], fit.HC3_se[0]])
        y, g = (by_statsmodels(holed[n].rolling(h + 1).sum().shift(-h), x).params[0] for n in "yg")
        assert_allclose(ratio["multiplier"][h], y / g)
    assert ours.diagnostics["observations"] == 240 - 2 - 4
    for other in (holed, holed.fillna(1e9), holed.dropna()):
        assert_array_equal(local_projections(other, shock="g", **options).band(), ours.band())


def test_horizons_beyond_one_factorisation_agree_with_statsmodels(three_series):
    with pytest.warns(UserWarning, match="long"):
        ours = local_projections(three_series, shock="g", lags=1, horizon=140, bands="hc3")
    x = pd.concat([three_series.g, three_series.shift(1)], axis=1)
    for h in (64, 65, 66, 140):
        fit = by_statsmodels(three_series.y.shift(-h), x)
        assert_allclose([ours["y"][h], ours.hc3_error[h, 1]], [fit.params[0], fit.HC3_se[0]])
