import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.tsa.interp.denton import dentonm

from paperlib.core.errors import InputError
from paperlib.responses import Responses
from paperlib.timeseries.disaggregation import annual_means, smoothed
from paperlib.timeseries.imputation import (
    combine_imputations,
    impute_quarters,
    pattern,
    pattern_regression,
)

QUARTERS = pd.period_range("1900Q1", "2019Q4", freq="Q")
EARLY = QUARTERS.year <= 1949


@pytest.fixture(scope="module")
def truth():
    """A series whose logarithm moves by 0.5 of a predictor, and that predictor."""
    x, noise = 0.04 * np.random.default_rng(0).standard_normal((2, len(QUARTERS)))
    series = pd.Series(np.exp(np.linspace(1, 2, len(x)) + 0.5 * x + 0.5 * noise), QUARTERS)
    predictor = pd.Series(x, QUARTERS)
    return series, (predictor - smoothed(predictor)).to_frame("x")


def test_the_regression_is_least_squares_on_the_years_of_record(truth):
    series, x = truth
    ours, theirs = (
        pattern_regression(*truth, until=1949),
        sm.OLS(pattern(series)[~EARLY], x[~EARLY]),
    )
    assert ours.slopes["x"] == pytest.approx(theirs.fit().params["x"])
    assert ours.r_squared == pytest.approx(theirs.fit().rsquared)
    assert ours.slopes["x"] == pytest.approx(0.5, abs=0.08)


def test_the_pattern_is_the_log_ratio_to_a_smooth_interpolation(truth):
    values = truth[0].to_numpy()
    smooth = dentonm(np.ones(len(values)), values.reshape(-1, 4).sum(axis=1), freq="aq").ravel()
    assert_allclose(pattern(truth[0]), np.log(values / smooth), atol=1e-9)


def test_cross_validation_leaves_out_one_whole_year_at_a_time(truth):
    y, x = pattern(truth[0])["2010":], truth[1]["x"]["2010":]
    errors = []
    for year in range(2010, 2020):
        own = y.index.year == year
        errors += list(y[own] - sm.OLS(y[~own], x[~own]).fit().params["x"] * x[own])
    found = pattern_regression(*truth, until=2009).r_squared_left_out
    assert found == pytest.approx(1 - np.sum(np.square(errors)) / (y @ y))


def test_the_prediction_alone_has_the_fitted_slope(truth):
    series, x = truth
    predicted = impute_quarters(series, x, until=1949, residuals=False)[0]
    fit = sm.OLS(pattern(predicted)[EARLY], x[EARLY]).fit()
    assert fit.params["x"] == pytest.approx(
        sm.OLS(pattern(series)[~EARLY], x[~EARLY]).fit().params["x"], abs=0.002
    )


def test_imputations_carry_the_sampling_error_of_the_slope(truth):
    # With 100 years imputed from 20, the slope's error is most of the spread in their slopes.
    series, x = truth
    early = QUARTERS.year <= 1999
    drawn = impute_quarters(series, x, until=1999, imputations=300)
    patterns = np.log(drawn.div(smoothed(series), axis=0))
    slopes = np.linalg.lstsq(x[early], patterns[early])[0]
    years = {"groups": QUARTERS.year[~early], "use_correction": False}
    fit = sm.OLS(pattern(series)[~early], x[~early]).fit(cov_type="cluster", cov_kwds=years)
    assert slopes.mean() == pytest.approx(fit.params["x"], abs=0.02)
    assert slopes.std() == pytest.approx(fit.bse["x"] * np.sqrt(1 + 20 / 100), rel=0.2)


def test_imputations_keep_the_annual_means_and_the_record(truth):
    series, drawn = truth[0], impute_quarters(*truth, until=1949, imputations=3)
    for _, one in drawn.items():
        assert_allclose(annual_means(one), annual_means(series))
        assert (one[~EARLY] == series[~EARLY]).all()
    assert drawn[EARLY].std(axis=1).min() > 0
    assert_allclose(impute_quarters(*truth, until=1949, imputations=2), drawn[[0, 1]])


def test_the_hidden_quarters_are_not_used(truth):
    series, x = truth
    flattened = series.mask(EARLY, series.groupby(QUARTERS.year).transform("mean"))
    assert_allclose(
        *(impute_quarters(s, x, until=1949, imputations=2) for s in (series, flattened))
    )


def test_imputations_cover_the_truth_and_are_as_rough_as_it(truth):
    series, drawn = truth[0][EARLY], impute_quarters(*truth, until=1949, imputations=200)[EARLY]
    covered = series.between(*drawn.quantile([0.05, 0.95], axis=1).to_numpy())
    assert covered.mean() == pytest.approx(0.9, abs=0.06)
    roughness = np.log(series).diff().std()
    assert np.log(drawn).diff().std().mean() == pytest.approx(roughness, rel=0.15)
    predicted = impute_quarters(*truth, until=1949, residuals=False)[EARLY]
    assert np.log(predicted).diff().std().item() < 0.85 * roughness


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda s, x: (s, x, 2017), "fewer than 5 years"),
        (lambda s, x: (s, x, 1800), "until"),
        (lambda s, x: (s[1:], x, 1949), "whole years"),
        (lambda s, x: (-s, x, 1949), "positive"),
        (lambda s, x: (s, x[4:], 1949), "missing"),
        (lambda s, x: (s, x.assign(twice=2 * x["x"]), 1949), "collinear"),
        (lambda s, x: (s.reset_index(drop=True), x, 1949), "by calendar quarter"),
    ],
)
def test_what_cannot_be_imputed_is_refused(truth, spoil, message):
    series, x, until = spoil(*truth)
    with pytest.raises(InputError, match=message):
        impute_quarters(series, x, until=until)


def result(centre, draws=None, **fields):
    drawn = None if draws is None else centre + np.reshape(draws, (-1, 1, 1))
    return Responses(variables=["y"], estimate=[[centre]], draws=drawn, **fields)


def test_the_combined_variance_is_within_plus_between():
    parts = [result(c, [-2.0, 2.0], diagnostics={"F": c**2, "lags": 4}) for c in (0.0, 1.0, 5.0)]
    combined = combine_imputations(parts)
    assert combined.estimate.item() == 2
    assert combined.draws.var() == pytest.approx(4 + np.var([0, 1, 5]))
    assert combined.diagnostics == {"F": 1.0, "lags": 4, "imputations": 3}


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([], "no imputations"),
        ([result(0.0, [1, 2]), result(0.0)], "same number of draws"),
        ([result(0.0, standard_error=[[1.0]])], "standard errors"),
        ([result(0.0), Responses(variables=["x"], estimate=[[0.0]])], "same variables"),
    ],
)
def test_unlike_results_are_not_combined(parts, message):
    with pytest.raises(InputError, match=message):
        combine_imputations(parts)
