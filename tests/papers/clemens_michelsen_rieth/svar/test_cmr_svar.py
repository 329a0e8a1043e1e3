import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, experiments
from paperlib.papers.clemens_michelsen_rieth.svar.data import load_euro_area, stand_in_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import programmes
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    GRANTS,
    annual_means,
    interpolated,
    pattern_from_1991,
    reconstructed,
    smoothed,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING, VARIABLES
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.timeseries.svar.estimators import proxy_svar

SOURCES = [
    "latifi_data.xlsx",
    "cepremap_rawdata.RData",
    "oecd_tax_revenue.csv",
    "Section1All_xls.xlsx",
    "WTISPLC.csv",
    *(f"ameco_2023_AMECO{chapter}.TXT" for chapter in (1, 3, 6, 7)),
]


@pytest.fixture(scope="module")
def data():
    return svar.stand_in_data()


def test_the_instrument_by_hand(data):
    flat = data.assign(nominal_gdp=100.0)
    z = svar.narrative_instrument(flat)
    by_hand = {"1977Q1": 6.7, "1981Q4": -6.7, "1990Q1": 11.2, "1995Q1": -17.4, "2009Q1": 0.0}
    assert_allclose([z[date] for date in by_hand], list(by_hand.values()))
    assert (z != 0).sum() == 26
    assert z.sum() == pytest.approx(3.5 + 8.8 + 2.5 + 5.0)  # The programmes that outlast 2018.
    assert svar.narrative_instrument(flat, weights="duration")["1977Q1"] == pytest.approx(6.7 / 5)
    assert svar.narrative_instrument(flat, kind="endogenous")["2009Q1"] == 14


def test_the_kinds_partition_the_instrument(data):
    kinds = ["infrastructure", "education", "grants"]
    parts = [svar.narrative_instrument(data, kind=kind) for kind in kinds]
    assert_allclose(sum(parts), svar.narrative_instrument(data))
    assert list(programmes()["kind"].value_counts()[[*kinds, "endogenous"]]) == [8, 7, 2, 7]


def test_winsorising_and_dropping_touch_only_their_events(data):
    z = svar.narrative_instrument(data)
    capped = svar.narrative_instrument(data, winsorise=0.8)
    assert (capped != z).sum() == 5 and (np.sign(capped) == np.sign(z)).all()
    dropped = svar.narrative_instrument(data, without=["1989Q1"])
    assert list(z.index[dropped != z].astype(str)) == ["1989Q1"]
    assert len(exhibits.leave_one_out(data)) == 26


def test_interpolation_keeps_annual_means_and_the_later_record(data):
    series = data["gdp"]
    rebuilt = interpolated(series, until=1990)
    assert_allclose(annual_means(rebuilt), annual_means(series))
    assert_allclose(rebuilt["1996Q1":], series["1996Q1":], rtol=1e-4)
    assert_allclose(rebuilt[:"1985Q4"], smoothed(series)[:"1985Q4"], rtol=1e-4)


@pytest.mark.parametrize("how", [(2018, None), (None, "total investment")])
def test_reconstructions_keep_total_investment(data, how):
    def total(table):
        return table["private_investment"] + table[SPENDING] / (1 + GRANTS)

    other = reconstructed(data, *how)
    assert_allclose(total(other), total(data))
    assert not np.allclose(other[SPENDING], data[SPENDING], rtol=0.01)


def test_the_quarterly_pattern_has_no_season_left():
    pattern = pattern_from_1991()
    assert_allclose(pattern.groupby(pattern.index.quarter).mean(), 1)
    assert 0.01 < pattern.std() < 0.05


def test_the_baseline_has_the_papers_controls(data):
    inputs = prepare(data)
    assert inputs.fit().design.x.shape == (192, 24 + 2 + 5)
    assert list(inputs.terms["exogenous"].sum()[["reunification", "crisis"]]) == [13, 3]
    assert np.log(inputs.series["gdp"] / 100).mean() == pytest.approx(0, abs=1e-10)
    assert "reunification" not in prepare(data, start="1995Q1").terms["exogenous"]
    assert prepare(data, start="1991Q3", lags=6).fit().design.x.shape[1] == 36 + 2 + 4


@pytest.mark.parametrize("choices", [{}, {"logs": True}])
def test_the_multiplier_is_in_euros_per_euro(data, choices):
    def impact(table):
        return svar.multiplier(svar.estimate(table, draws=0, warn=False, **choices)).estimate[0]

    assert_allclose(impact(data.assign(**{SPENDING: 2 * data[SPENDING]})), impact(data) / 2)


def test_the_history_starts_with_the_first_shock(data):
    shock = exhibits.baseline_shock(data)
    first = exhibits.history(data).iloc[0]
    assert first["gdp"] == pytest.approx(shock.model.residuals()[0, 3])
    assert first["gdp"] - first["gdp_without"] == pytest.approx(first["shocks"] * shock.impact[3])


def test_the_simulated_multiplier_is_two():
    quarters = pd.period_range("1970Q1", periods=30_000, freq="Q")
    z = pd.Series(np.random.default_rng(9).standard_normal(len(quarters)), quarters)
    series = experiments.economy(z, concentration=1e6, seed=0)
    assert_allclose(svar.multiplier(proxy_svar(series, z, draws=0)).estimate, 2, atol=0.2)


def test_interpolation_weakens_the_instrument_and_inflates_the_multiplier(data):
    z = svar.narrative_instrument(data)
    experiment = experiments.interpolation_experiment(z, samples=15, concentration=100)
    typical = experiment.groupby("record", sort=False).median()
    assert typical["F"].is_monotonic_decreasing and typical["Impact"].is_monotonic_increasing
    assert typical["Impact"].iloc[0] == pytest.approx(2, abs=0.5)
    assert typical["Impact"].iloc[1] > 3


def test_a_weak_baseline_warns(data):
    with pytest.warns(WeakInstrumentWarning):
        svar.estimate(data, draws=0, kind="endogenous")


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"lag": 2}, "did you mean 'lags'"),
        ({"kind": "schools"}, "kind of programme"),
        ({"without": ["1989"]}, "unknown quarter"),
        ({"winsorise": 90}, "quantile"),
        ({"dummies": ["covid"]}, "unknown dummy"),
        ({"added": ["gdp"]}, "already"),
        ({"annual_until": 2001, "guide": "total investment"}, "either"),
    ],
)
def test_bad_choices_are_refused(data, choices, message):
    with pytest.raises(InputError, match=message):
        svar.estimate(data, draws=0, **choices)


def test_the_reconstruction_has_the_right_units_and_no_break(need_sources, data):
    need_sources(*SOURCES)
    real = svar.load_data()
    assert list(real) == list(data) and real.index.equals(data.index)
    assert real.notna().all(axis=None)
    # In 2015 real and nominal coincide, so AMECO's GDP fixes the workbook's unstated unit.
    year = real.loc["2015"].mean()
    assert year["gdp"] == pytest.approx(year["nominal_gdp"], rel=0.005)
    assert year[SPENDING] / year["gdp"] == pytest.approx(0.026, abs=0.002)
    growth = np.log(real[[*VARIABLES, "population"]]).diff().loc["1991Q1"]
    assert growth.abs().max() < 0.1 and growth["population"] < 0.005
    euro_area, simulated = load_euro_area(), stand_in_euro_area()
    assert list(euro_area.index) == list(simulated.index)
    assert (euro_area[SPENDING] / euro_area["gdp"]).between(0.015, 0.06).all()
