"""Every function that takes dated data reads the dates as the command does."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import paperlib as pl
from paperlib.core.errors import InputError
from paperlib.timeseries.dating import on_dates
from paperlib.timeseries.imputation import impute_quarters, pattern_regression
from paperlib.timeseries.svar.imputed import fit_imputed_vars

QUARTERS = pd.period_range("1960Q1", periods=48, freq="Q")
SPELLINGS = {
    "periods": QUARTERS,
    "text": QUARTERS.astype(str),
    "text that sorts wrongly": QUARTERS.strftime("Q%q %Y"),
    "first days": QUARTERS.to_timestamp(),
    "last days as text": QUARTERS.strftime("%d.%m.%Y"),
    "digits": pd.Index(QUARTERS.year * 10 + QUARTERS.quarter),
}
YEARLY = pd.Series(np.linspace(10, 20, 12) ** 2, range(1960, 1972))
FEW = {"lags": 1, "draws": 5}


def var(data):
    return pl.fit_var(data, lags=1)


def panel(data):
    return pd.concat({"a": data, "b": data**2}, names=["unit", "date"])


# Each takes the data and another series, which are spelt and ordered differently.
CALLS = {
    "fit_var": lambda d, z: pl.fit_var(d, trend="linear", exogenous=z.to_frame()).coefficients,
    "recursive_svar": lambda d, z: pl.recursive_svar(d, **FEW).draws,
    "proxy_svar": lambda d, z: pl.proxy_svar(d, z, **FEW).draws,
    "indirect_svar": lambda d, z: pl.indirect_svar(var(d), z, shock="y", output="g", draws=5).draws,
    "proxy_shock": lambda d, z: pl.proxy_shock(var(d), z).contribution().estimate,
    "first_stage": lambda d, z: pl.first_stage(var(d), z).hac,
    "anderson_rubin_responses": lambda d, z: pl.anderson_rubin_responses(var(d), z).upper,
    "anderson_rubin_multiplier": lambda d, z: (
        pl.anderson_rubin_multiplier(var(d), z, spending="g", output="y").upper
    ),
    "invertibility_test": lambda d, z: pl.invertibility_test(var(d), z, lags=2),
    "predictability_test": lambda d, z: pl.predictability_test(d, z, lags=1),
    "instrument_reliability": lambda d, z: pl.instrument_reliability(pl.recursive_shock(var(d)), z),
    "fit_bvar": lambda d, z: pl.fit_bvar(d, exogenous=z.to_frame(), **FEW).coefficients,
    "bayesian_svar": lambda d, z: pl.bayesian_svar(d, **FEW).draws,
    "log_marginal_likelihood": lambda d, z: pl.log_marginal_likelihood(d),
    "optimise_prior": lambda d, z: pl.optimise_prior(d, lags=1).tightness,
    "fit_hierarchical_bvar": lambda d, z: pl.fit_hierarchical_bvar(d, burn_in=0, **FEW).covariance,
    "cosine_correlation": lambda d, z: (
        pl.cosine_correlation(d, *d, shortest_cycle=8, draws=5).draws
    ),
    "local_projections": lambda d, z: (
        (
            pl.local_projections(
                d, shock="g", lags=1, horizon=2, hac_lags=1, exogenous=z.to_frame()
            )
        ).estimate
    ),
    "local_projection_multiplier": lambda d, z: (
        pl.local_projection_multiplier(
            d, instrument=z, spending="g", output="y", lags=1, horizon=2, hac_lags=1
        ).estimate
    ),
    "fit_pooled_var": lambda d, z: pl.fit_pooled_var(panel(d), exogenous=z.to_frame()).coefficients,
    "fit_panel_var": lambda d, z: pl.fit_panel_var(
        panel(d), unit="unit", time="date", variables=list(d), exogenous=z.to_frame(), **FEW
    ).paths(),
    "fit_imputed_vars": lambda d, z: (
        fit_imputed_vars(d, d.to_numpy()[None] ** 2, lags=1)[0].coefficients
    ),
    "chow_lin": lambda d, z: pl.chow_lin(YEARLY[::-1], d, rho=0.5),
    "denton": lambda d, z: pl.denton(YEARLY.rename(index=str), d["g"]),
    "impute_quarters": lambda d, z: impute_quarters(
        d["g"], z.to_frame(), until=1963, imputations=2
    ),
    "pattern_regression": lambda d, z: pattern_regression(d["g"], z.to_frame(), until=1963).slopes,
}


@pytest.fixture(scope="module")
def clean(instrumented):
    data, z, _ = instrumented(periods=48, relevance=4)
    return 50 + data[["g", "y"]], z


@pytest.mark.parametrize("name", CALLS)
def test_dates_in_any_spelling_and_order_give_the_clean_answer_and_bad_ones_none(clean, name):
    call, (data, z), indexes = CALLS[name], clean, list(SPELLINGS.values())
    expected = call(data, z)
    shuffled = np.random.default_rng(0).permutation(48)
    for own, other in zip(indexes, indexes[2:] + indexes[:2], strict=True):
        dated, beside = data.set_axis(own), z.set_axis(other).iloc[shuffled]
        assert_allclose(call(dated[::-1], beside), expected, rtol=1e-7, atol=1e-12)
        with pytest.raises(InputError, match="twice"):
            call(dated.iloc[[*range(48), 5]], beside)
        if name != "fit_panel_var":
            with pytest.raises(InputError, match="gap"):
                call(dated.drop(own[16:24]), beside)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_results_know_the_period_and_keep_the_labels(clean, spelling):
    data = clean[0].set_axis(SPELLINGS[spelling])[::-1]
    assert pl.recursive_svar(data, draws=0).period == "quarter"
    assert pl.fit_var(data).design.index.equals(SPELLINGS[spelling][4:])
    assert pl.denton(YEARLY, data["g"]).index.equals(SPELLINGS[spelling])
    gapped = panel(data.drop(data.index[20]))
    model = pl.fit_panel_var(gapped, unit="unit", time="date", variables=["g", "y"], **FEW)
    assert (model.design.period, model.diagnostics["observations"]) == ("quarter", 2 * 45)


@pytest.mark.parametrize("own", SPELLINGS)
@pytest.mark.parametrize("events", [[0, 20, 44], [1, 5, 9, 13], [7]])
def test_a_series_may_list_a_few_dates_alone(own, events):
    series = pd.Series(1.0, SPELLINGS[own][events])
    matched = on_dates(series, SPELLINGS[own], "z")
    assert_array_equal(np.flatnonzero(matched.notna()), events)


def test_events_dated_by_day_fall_in_their_quarters():
    events = pd.Series([3.0, 1.0, 2.0], ["1971-11-09", "1960-02-14", "1965-01-31"])
    assert on_dates(events, QUARTERS, "z").dropna().rename(str).to_dict() == {
        "1960Q1": 1,
        "1965Q1": 2,
        "1971Q4": 3,
    }


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (
            pd.period_range("1960-01", periods=48, freq="M"),
            "1960-01 and 1960-02 fall in one period",
        ),
        (pd.date_range("1960", periods=48, freq="MS"), "fall in one period"),
        (pd.period_range("1960", periods=48, freq="Y"), "do not lie within those of the data"),
        (pd.date_range("1960", periods=48, freq="YE"), "do not lie within those of the data"),
        (pd.RangeIndex(48), "check that it is dated like the data"),
    ],
)
def test_an_instrument_on_another_calendar_is_refused(clean, index, message):
    with pytest.raises(InputError, match=message):
        pl.proxy_svar(clean[0], clean[1].set_axis(index), draws=0)


def test_coarse_dates_must_show_their_period(clean):
    indicator, ends = clean[0]["g"], pd.date_range("1960", periods=12, freq="YE")
    assert_allclose(pl.denton(YEARLY.set_axis(ends), indicator), pl.denton(YEARLY, indicator))
    with pytest.raises(InputError, match="which period each coarse value covers"):
        pl.denton(YEARLY.set_axis(ends - pd.DateOffset(months=6)), indicator)
