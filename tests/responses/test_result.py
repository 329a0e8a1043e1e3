import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from paperlib import (
    InputError,
    Responses,
    cumulative_multiplier,
)
from paperlib.responses.quantiles import quantiles

NAMES = {"spending": "g", "output": "y"}


@given(st.integers(1, 40), st.floats(0, 1))
def test_quantiles_equal_numpys(count, probability):
    draws = np.random.default_rng(count).standard_normal((count, 3))
    np.testing.assert_allclose(
        quantiles(draws, [probability]), np.quantile(draws, [probability], axis=0), atol=1e-12
    )


def test_normalising_scales_each_draw(posterior):
    scaled = posterior.normalised("g", size=5, periods=4)
    np.testing.assert_allclose(scaled.draws_of("g")[:, :4].sum(axis=1), 5)


def test_bad_requests_are_named(posterior):
    with pytest.raises(InputError, match="did you mean 'y'"):
        posterior["Y"]
    with pytest.raises(InputError, match="level must lie"):
        posterior.band(68)
    with pytest.raises(InputError, match="does not respond"):
        cumulative_multiplier(posterior.scaled({"g": 0}), **NAMES)


@pytest.mark.parametrize("probabilities", [[0.5], [0.1, 0.9]])
def test_one_undefined_draw_makes_its_quantiles_undefined(probabilities):
    draws = np.random.default_rng(0).standard_normal((400, 2))
    draws[7, 0] = np.nan
    assert np.isnan(quantiles(draws, probabilities)).tolist() == [[True, False]] * len(
        probabilities
    )


@pytest.mark.parametrize(("level", "lower", "upper"), [(0.68, 16, 84), (0.9, 5, 95)])
def test_each_kind_of_band_leaves_half_of_the_rest_in_each_tail(level, lower, upper):
    draws = np.arange(101.0).reshape(-1, 1, 1)
    half_width = stats.norm.ppf(upper / 100) * np.sqrt(101 * 102 / 12)
    expected = {
        "posterior": [lower, upper],
        "efron": [lower, upper],
        "hall": [120 - upper, 120 - lower],
        "normal": [60 - half_width, 60 + half_width],
    }
    for bands, limits in expected.items():
        responses = Responses(variables=("y",), estimate=[[60]], draws=draws, bands=bands)
        np.testing.assert_allclose(np.ravel(responses.band(level)), limits)
        np.testing.assert_allclose(
            responses.to_frame(level).loc[0, ["lower", "upper"]].tolist(), limits
        )


def test_standard_errors_give_normal_bands_that_scale_with_the_shock():
    responses = Responses(variables=("y",), estimate=[[3]], standard_error=[[2]])
    np.testing.assert_allclose(np.ravel(responses.band()), stats.norm.interval(0.68, 3, 2))
    flipped = responses.normalised("y", size=-6)
    np.testing.assert_allclose(np.ravel(flipped.band(0.9)), stats.norm.interval(0.9, -6, 4))


def test_the_table_keeps_each_number_with_its_variable_and_horizon():
    table = Responses(variables=("g", "y"), estimate=[[0, 10], [1, 11], [2, 12]]).to_frame()
    assert (table.estimate == table.horizon + 10 * (table.variable == "y")).all()
    assert len(table) == 6 and table[["lower", "upper"]].isna().all(axis=None)


def test_sums_are_discounted_from_the_period_after_impact():
    responses = Responses(variables=("y",), estimate=[[1], [2], [4]])
    assert responses.cumulated(rate=1.0)["y"].tolist() == [1, 2, 3]
    assert responses.cumulated()["y"].tolist() == [1, 3, 7]


def test_a_derived_estimate_is_the_median_of_a_posterior_but_not_of_a_bootstrap():
    draws = np.array([-3.0, 1.0, 2.0]).reshape(3, 1, 1)
    for bands, expected in [("posterior", 4), ("efron", 1)]:
        responses = Responses.from_posterior(draws, ["y"], bands=bands)
        assert responses.derive(lambda r: {"square": r["y"] ** 2})["square"][0] == expected


@pytest.mark.parametrize(("period", "frequency"), [("month", "M"), ("quarter", "Q")])
def test_years_are_the_means_that_pandas_gives_for_whole_calendar_years(period, frequency):
    dates = pd.period_range("2000-01", "2003-08", freq=frequency)
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(len(dates), 2)), dates)
    found = Responses(
        variables=("g", "y"), estimate=table, period=period, units={"y": "%"}
    ).yearly()
    np.testing.assert_allclose(found.estimate, table.groupby(dates.year).mean().loc[:2002])
    assert (found.period, found.units) == ("year", {"y": "%"})


def test_years_need_a_known_period_and_a_whole_year(posterior):
    with pytest.raises(InputError, match="how many of the period 'period' make a year"):
        posterior.yearly()
    with pytest.raises(InputError, match="a year needs horizons 0 to 11; the last is 8"):
        posterior.labelled(period="month").yearly()


def test_a_selection_runs_through_its_horizon_in_the_order_asked(posterior):
    found = posterior.select(["y", "g"], horizon=2)
    np.testing.assert_array_equal(found.draws, posterior.draws[:, :3, ::-1])
    assert (found.variables, found.horizon) == (("y", "g"), 2)
