import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError
from paperlib.timeseries.lp.projections import local_projections


def by_statsmodels(data, outcome, h, controls, hac_lags):
    rows = pd.concat([data[outcome].shift(-h), data["g"], *controls], axis=1).dropna().to_numpy()
    fit = sm.OLS(rows[:, 0], sm.add_constant(rows[:, 1:], prepend=False)).fit(
        cov_type="HAC", cov_kwds={"maxlags": hac_lags, "use_correction": False}
    )
    return fit.params[0], fit.bse[0]


def lags_of(data, counts):
    return [data[name].shift(lag + 1) for name in counts for lag in range(counts[name])]


@pytest.mark.parametrize("hac_lags", [None, 0, 5])
def test_agrees_with_statsmodels_on_trending_series(three_series, hac_lags):
    data = three_series.assign(y=500 + three_series.y.cumsum())
    counts = {"g": 6, "y": 2, "r": 1}
    ours = local_projections(
        data, shock="g", horizon=10, lags=counts, own_lags=4, outcomes=["r", "y"], hac_lags=hac_lags
    )
    for column, name in enumerate(ours.variables):
        controls = lags_of(data, counts | {name: 4})
        for h in range(11):
            expected = by_statsmodels(
                data, name, h, controls, h + 1 if hac_lags is None else hac_lags
            )
            assert_allclose(
                [ours.estimate[h, column], ours.standard_error[h, column]], expected, atol=1e-8
            )


def test_principal_components_agree_with_statsmodels(three_series):
    lagged = pd.concat(lags_of(three_series, dict.fromkeys(three_series, 5)), axis=1).dropna()
    factors = pd.DataFrame(sm.PCA(lagged.to_numpy(), ncomp=4).factors, lagged.index)
    ours = local_projections(three_series, shock="g", horizon=3, lags=5, components=4)
    expected = by_statsmodels(three_series, "y", 3, [factors], 4)
    assert_allclose([ours["y"][3], ours.standard_error[3, 1]], expected, atol=1e-8)


def test_trends_and_exogenous_series_join_the_controls_unlagged(three_series):
    time = pd.Series(np.arange(240.0), three_series.index)
    oil = np.cos(time).to_frame("oil")
    ours = local_projections(
        three_series, shock="g", horizon=3, lags={"y": 1}, trend="quadratic", exogenous=oil
    )
    controls = [time, time**2, oil, three_series.y.shift(1)]
    expected = by_statsmodels(three_series, "r", 3, controls, 4)
    assert_allclose([ours["r"][3], ours.standard_error[3, 2]], expected, atol=1e-8)
    assert (ours.diagnostics["first"], ours.diagnostics["observations"]) == ("1960Q2", 239)


def test_known_responses_are_recovered_per_unit_of_a_shock_that_is_not_first():
    shock, noise = np.random.default_rng(0).standard_normal((2, 10_000))
    truth = [0.5, 1.5, -1, 0, 0]
    data = pd.DataFrame({"y": np.convolve(3 * shock, truth)[:-4] + noise, "news": 3 * shock})
    assert_allclose(local_projections(data, shock="news", horizon=4)["y"], truth, atol=0.06)


def test_the_shock_moves_itself_by_one_on_impact(three_series):
    ours = local_projections(three_series, shock="g", horizon=0, lags=0)
    assert ours["g"][0] == pytest.approx(1)


def test_a_horizon_that_uses_up_the_sample_is_refused(three_series):
    with pytest.raises(InputError, match="horizon 230 leaves 6 observations"):
        local_projections(three_series, shock="g", horizon=230, lags=4)


def test_a_shock_that_moves_only_in_the_dropped_rows_is_named(three_series):
    late = three_series.assign(g=(np.arange(240) == 236) * 1.0)
    with pytest.raises(InputError, match="at horizon 4, 'g' is collinear"):
        local_projections(late, shock="g", horizon=8, lags={"y": 2})
