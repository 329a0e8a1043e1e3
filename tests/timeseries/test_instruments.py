import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.core.errors import WeakInstrumentWarning
from paperlib.timeseries.instruments import (
    FirstStage,
    aligned,
    median_statistics,
    split_instrument,
    strength,
)


def regression(count):
    """A short sample with heteroskedastic, autocorrelated errors, so that the three F differ."""
    rng = np.random.default_rng(0)
    z, noise = 2 + rng.standard_normal((40, count)), rng.standard_normal(41)
    return 1 + z.sum(axis=1) + (noise[1:] + noise[:-1]) * z[:, 0], z


def stage(ols, robust, hac=0.0):
    return FirstStage(ols=ols, robust=robust, hac=hac, observations=100, instruments=1)


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("unobserved", [0, 9])
@pytest.mark.parametrize("hac_lags", [None, 3])
def test_every_f_and_its_p_agree_with_statsmodels(count, unobserved, hac_lags):
    y, z = regression(count)
    z[:unobserved, -1] = np.nan
    ours = strength(y, z) if hac_lags is None else strength(y, z, hac_lags=hac_lags)
    model = sm.OLS(y[unobserved:], sm.add_constant(z[unobserved:]))
    newey_west = {"maxlags": hac_lags or 1, "use_correction": True}
    fits = [model.fit(), model.fit(cov_type="HC1"), model.fit(cov_type="HAC", cov_kwds=newey_west)]
    assert_allclose([ours.ols, ours.robust, ours.hac], [fit.fvalue for fit in fits])
    assert_allclose(
        ours.to_frame().loc[["OLS", "robust", "HAC"], ["F", "p"]],
        [[fit.fvalue, fit.f_pvalue] for fit in fits],
    )
    named = dict(zip(["F", "robust F", "HAC F"], [fit.fvalue for fit in fits], strict=True))
    assert ours.summary() == pytest.approx(named)
    assert (ours.observations, ours.instruments) == (40 - unobserved, count)


def test_a_batch_gives_each_members_statistics_and_their_medians():
    y, z = regression(2)
    targets = np.array([y, y**2, y[::-1]])
    each = [list(strength(target, z).summary().values()) for target in targets]
    batch = strength(targets, z)
    assert_allclose(np.transpose([batch.ols, batch.robust, batch.hac]), each)
    assert_allclose(list(median_statistics(batch).summary().values()), np.median(each, axis=0))


@pytest.mark.parametrize(
    ("ols", "robust", "weak"),
    [(10, 10, False), (9.9, 50, True), (50, 9.9, True), (np.nan, np.nan, True)],
)
def test_both_the_plain_and_the_robust_f_must_reach_ten(ols, robust, weak):
    assert stage(ols, robust).is_weak == weak


def test_the_warning_quotes_both():
    with pytest.warns(WeakInstrumentWarning, match=r"'g': the first-stage F is 4.0 \(robust 12.0"):
        stage(4, 12).warn_if_weak("g")


def test_an_instrument_is_matched_by_date_and_absent_dates_are_not_zeros():
    z = pd.Series([4.0, 0.0, 2.0, 9.0], [4, 3, 1, 7])
    assert_array_equal(aligned(z, pd.RangeIndex(5))[:, 0], [np.nan, 2, np.nan, 0, 4])


def test_a_named_instrument_leaves_the_data(three_series):
    data, z = split_instrument(three_series, "y")
    assert list(data) == ["g", "r"] and z.equals(three_series["y"])
