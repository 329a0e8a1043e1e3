import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from paperlib import InputError, Responses
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico.data import QUARTERS
from paperlib.papers.antolin_diaz_surico.monte_carlo import (
    noise_for_share,
)
from paperlib.papers.antolin_diaz_surico.specification import BASELINE, CLUSTERS


def test_bad_choices_are_named():
    data, shares = ads.stand_in_data(), ads.stand_in_early_shares()
    with pytest.raises(InputError, match="did you mean 'Share of GDP'"):
        ads.with_early_years(data, shares, "Share of GNP")
    with pytest.raises(InputError, match="fractions of spending"):
        ads.with_early_years(data, 100 * shares)
    with pytest.raises(InputError, match="did you mean 'tfp_trend_adjusted'"):
        ads.estimate(data, tfp="tfp_trend_adjustd")
    with pytest.raises(InputError, match="news_own_lag"):
        ads.Specification(news_own_lag=9)
    with pytest.raises(InputError, match="share must lie between"):
        noise_for_share(35)


def test_leaving_out_a_cluster_zeroes_its_news_alone():
    data = ads.stand_in_data()
    changed = ads.Specification(without="Korean War").series(data) != data[list(BASELINE)]
    assert changed.sum().sum() == changed.news.loc["1950Q3":"1953Q4"].sum() == 14
    with pytest.raises(InputError, match="did you mean 'Korean War'"):
        ads.Specification(without=["Korea War"])


@pytest.mark.parametrize(("period", "per_year"), [("quarter", 4), ("year", 1)])
def test_a_dollar_in_ten_years_is_discounted_at_the_mean_annual_rate(period, per_year):
    paths = np.zeros((10 * per_year + 1, 2))
    # Spending is a fifth of GDP, so 5% more of it and 1% more GDP are the same in dollars.
    paths[0, 0], paths[-1, 1] = 5, 1
    responses = Responses(
        variables=["spending", "gdp"], estimate=paths, period=period, diagnostics={"share": 0.2}
    )
    found = ads.multiplier(responses, pd.DataFrame({"rate": [0.01, 0.02, 0.15]}))["multiplier"]
    assert found.iloc[-1] == pytest.approx(1 / 1.06**10)
    assert not found.iloc[:-1].any()


@pytest.mark.parametrize("scaling", ["logs", "previous_gdp", "potential"])
def test_every_scaling_recovers_a_multiplier_that_grows_with_the_horizon(scaling):
    news, own, noise = np.random.default_rng(0).standard_normal((3, 4000))
    extra = lfilter([1], [1, -0.7], 0.002 * news) + 1e-4 * own
    # A dollar of spending brings half a dollar of GDP at once, and 1.5 more a year later.
    gained = lfilter([0.5, 0, 0, 0, 1.5], [1], extra) + 1e-4 * noise
    data = pd.DataFrame(
        {"news": news, "spending": np.log(0.25 + extra), "gdp": np.log(1 + gained)},
        pd.period_range("1000Q1", periods=4000, freq="Q"),
    ).assign(potential=0.0, rate=1.05**4 - 1)
    choices = {"scaling": scaling, "share": 0.25, "tightness": 10.0, "single_unit_root": None}
    responses = ads.estimate(data, variables=BASELINE[:3], lags=12, draws=50, **choices)
    spent = np.cumsum((0.7 / 1.05) ** np.arange(9))
    truth = 0.5 + 1.5 / 1.05**4 * np.r_[np.zeros(4), spent[:-4]] / spent
    assert_allclose(ads.multiplier(responses, data)["multiplier"].loc[:8], truth, atol=0.03)


@pytest.mark.parametrize(
    ("choices", "spending", "gdp"),
    [
        ({}, [0.5, 1, 1.5, 2, 2.5], 0.5),
        ({"scaling": "potential"}, [0.1, 0.2, 0.3, 0.4, 0.5], 0.1),
        ({"scaling": "previous_gdp"}, np.array([1, 3, 6, 10, 15]) / 20, np.arange(1, 6) / 20),
        ({"annual": True}, [1.25, 2.5, 3.75, 5, 6.25], 1.25),
    ],
)
def test_the_first_four_quarters_spend_one_percent_of_gdp(choices, spending, gdp):
    raw = Responses(variables=["spending", "gdp"], estimate=np.c_[1:6, np.ones(5)])
    scaled = ads.Specification(share=0.2, **choices).normalised(raw)
    assert_allclose(scaled["spending"], spending)
    assert_allclose(scaled["gdp"], gdp)


def test_the_scalings_and_the_yearly_means_by_hand():
    levels = {"spending": [20, 22, 33, 30, 40, 40, 40, 40], "gdp": [100, 110, 121, *[200] * 5]}
    data = np.log(pd.DataFrame(levels, QUARTERS[:8]).assign(potential=125))

    def series(**choices):
        return ads.Specification(variables=list(levels), **choices).series(data)

    assert_allclose(series(scaling="previous_gdp")[:2], [[0.02, 0.1], [0.1, 0.1]])
    assert_allclose(series(scaling="potential")[:2], [[0.16, 0.8], [0.176, 0.88]])
    assert_allclose(series(scaling="potential", annual=True).spending, [0.21, 0.32])


@pytest.mark.parametrize(
    ("choices", "means"),
    [
        ({}, [0.5, 1, 1, 1, 0.9, 0.9, 0.9]),
        ({"scaling": "previous_gdp"}, [0.5, 0, 0, 1, 0.9, 0.9, 0.9]),
        ({"scaling": "potential", "annual": True}, [0.0625, 0.6561, 0.6561, 1, *[0.6561] * 3]),
    ],
)
def test_the_prior_means_follow_each_series_persistence(choices, means):
    own_lag = ads.Specification(news_own_lag=0.5, **choices).prior().own_lag
    assert_allclose([own_lag[name] for name in BASELINE], means)


@pytest.mark.parametrize(("annual", "last"), [(False, ("quarter", 60)), (True, ("year", 15))])
def test_the_news_comes_first_and_is_followed_for_fifteen_years(annual, last):
    first, second = (
        ads.estimate(ads.stand_in_data(), variables=order, lags=2, annual=annual, draws=5)
        for order in (["news", "spending", "gdp"], ["spending", "news", "gdp"])
    )
    assert_allclose(first["gdp"], second["gdp"])
    assert (first.period, first.horizon) == last


def test_the_hyperparameters_reach_the_prior_unchanged():
    chosen = {"tightness": 0.3, "decay": 1.5, "single_unit_root": 0.7, "sum_of_coefficients": 4.0}
    prior = ads.Specification(**chosen).prior()
    assert {name: getattr(prior, name) for name in chosen} == chosen


def test_the_clusters_have_footnote_13s_months():
    months = """1890-06 1890-06 1898-06 1898-09 1915-12 1918-12 1940-06 1945-12 1950-09 1953-12
        1957-12 1957-12 1961-03 1961-12 1965-03 1967-12 1980-03 1981-03 1986-12 1992-03
        2001-09 2008-09 2008-12 2015-12"""
    quarters = [str(pd.Period(month, "Q")) for month in months.split()]
    assert [date for span in CLUSTERS.values() for date in span] == quarters
