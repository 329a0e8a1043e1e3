import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError
from paperlib.papers.clemens_michelsen_rieth import dsge, readings, svar
from paperlib.papers.clemens_michelsen_rieth.dsge import estimation
from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, hypotheses, scores, weather
from paperlib.papers.clemens_michelsen_rieth.svar.data import stand_in_euro_area, winter_temperature
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    predictor_table,
    total_investment,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, SPENDING, WEATHER
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.report.scorecard import fits_any, headline, published
from paperlib.responses import Responses
from paperlib.timeseries.imputation import impute_quarters

FEW = svar.BASELINE | {"imputations": 3}


@pytest.fixture(scope="module")
def data():
    return svar.stand_in_data(weather=True)


@pytest.mark.parametrize("choices", [{}, {"start": "1980Q2"}, {"added": ["real_wage"]}])
def test_the_baseline_is_the_mean_over_completed_data_sets(data, choices):
    drawn = impute_quarters(data[SPENDING], predictor_table(data), until=1990, imputations=3)
    each = [
        svar.estimate(with_public(data, public), draws=0, warn=False, **choices)
        for _, public in drawn.items()
    ]
    ours = svar.estimate(data, draws=0, warn=False, **FEW, **choices)
    assert_allclose(ours.estimate, np.mean([one.estimate for one in each], axis=0), atol=1e-9)
    assert ours.diagnostics["F"] == pytest.approx(np.median([r.diagnostics["F"] for r in each]))


def test_log_levels_are_completed_alike(data):
    public = impute_quarters(data[SPENDING], predictor_table(data), until=1990, imputations=1)[0]
    expected = prepare(with_public(data, public), logs=True).series
    assert_allclose(prepare(data, logs=True, **FEW).tables()[0], expected)


@pytest.mark.parametrize("choices", [{}, FEW, {"logs": True, "winsorise": 0.8, "start": "1985Q1"}])
def test_leaving_one_out_equals_estimating_without_it(data, choices):
    alone = svar.estimate(data, draws=0, warn=False, without=["1989Q1"], **choices)
    assert_allclose(exhibits.leave_one_out(data, **choices)["1989Q1"].estimate, alone.estimate)


def test_an_imputed_multiplier_has_percentile_bands(data):
    def bands(**choices):
        return svar.multiplier(svar.estimate(data, draws=6, warn=False, **choices)).bands

    assert (bands(), bands(**FEW), bands(**FEW, bands="hall")) == ("normal", "efron", "hall")


def test_a_weather_control_removes_what_the_weather_did(data):
    def impact(table, **choices):
        return svar.estimate(table, draws=0, warn=False, per_capita=False, **choices).estimate[0]

    trend = data["gdp"] / prepare(data, per_capita=False).series["gdp"]
    mild = data.assign(**{SPENDING: data[SPENDING] + 0.1 * trend * data[WEATHER]})
    # The VAR has four lags of spending, and so needs as many of the weather.
    assert_allclose(impact(mild, weather_lags=4), impact(data, weather_lags=4), atol=1e-9)
    assert abs(impact(mild)[0] - impact(data)[0]) > 0.01


def test_the_check_on_total_investment_does_not_depend_on_its_split(data):
    other = with_public(data, data[SPENDING].iloc[::-1].set_axis(data.index))
    assert_allclose(weather.for_total_investment(other), weather.for_total_investment(data))


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"predictors": ["rain"]}, "unknown predictor"),
        (FEW | {"guide": "total investment"}, "not both"),
        (FEW | {"annual_until": 2018}, "years to learn from"),
        (FEW | {"imputations": 0}, "imputations"),
        ({"weather_lags": 5}, "must not exceed"),
    ],
)
def test_bad_choices_are_refused(data, choices, message):
    with pytest.raises(InputError, match=message):
        svar.estimate(data, draws=0, **choices)


def test_imputing_without_the_weather_says_how_to_get_it():
    with pytest.raises(InputError, match=r"load_data\(weather=True\)"):
        svar.estimate(svar.stand_in_data(), **svar.BASELINE)


def test_the_winters_are_the_known_ones(need_sources, data):
    need_sources("dwd_TEMPERATURE.rda")
    degrees = winter_temperature()
    assert (degrees[degrees.index.quarter.isin([2, 3])] == 0).all()
    assert degrees.mean() == pytest.approx(0, abs=1e-12)
    # December 2010 was the coldest in decades, and early 1990 the mildest start of a year.
    assert str(degrees[degrees.index.quarter == 4].idxmin()) == "2010Q4"
    assert weather.first_quarters(data.assign(**{WEATHER: degrees}))["rank"]["1990Q1"] == 1


def test_the_other_readings_change_only_what_they_name(data):
    flat = data.assign(nominal_gdp=100.0)
    parted = hypotheses.fund_in_two_parts(flat)["instrument"]
    assert_allclose(parted[["1990Q1", "1991Q1"]], [4.7, 6.5])
    assert parted.sum() == pytest.approx(svar.narrative_instrument(flat).sum())
    assert (hypotheses.four_reunification_dates(flat)["instrument"] != 0).sum() == 24
    western = hypotheses.western_share(data)
    assert_allclose(total_investment(western), total_investment(data))
    assert (western[SPENDING] / data[SPENDING])["2000":].mean() == pytest.approx(1, abs=1e-4)


def test_every_number_of_the_evidence_has_a_value_or_is_not_identified(data):
    panel = stand_in_euro_area()
    lines = exhibits.other_identifications(data, panel, **FEW)
    ours = hypotheses.numbers(data, **FEW) | scores.of_text(data, panel, draws=6, **FEW)
    ours |= scores.of_euro_area(lines)
    rest = set(published(PAPER).index) - set(ours)
    assert all(name.startswith(("cmr.dsge.", "cmr.p.")) for name in rest)
    for strength, expected in ((3.8, None), (3.9, pytest.approx(2.5))):
        line = Responses(
            variables=["multiplier"],
            estimate=np.arange(1.0, 9)[:, None],
            diagnostics={"F": 20.0, "robust F": strength},
        )
        assert (
            scores.of_euro_area({"Euro area, indirect": line})["cmr.euro.multiplier.y1"] == expected
        )


def test_the_ladder_ends_on_the_baseline_and_fits_only_table_a5():
    settings = {name: value for step in readings.LADDER for name, value in step.changes.items()}
    assert readings.choices_for(settings["imputed"]) == svar.BASELINE
    assert readings.choices_for("prediction", {}) == {}
    fitted = [name for name in published(PAPER).index if fits_any(name, [readings.FITTED])]
    assert len(fitted) == 20 and len(headline(PAPER).index.intersection(fitted)) == 3


@pytest.fixture(scope="module")
def noisy():
    exact = dsge.responses(dsge.parameters("printed"))
    draws = exact.estimate + np.random.default_rng(0).normal(0, 0.05, (200, 20, 4))
    return Responses(variables=exact.variables, estimate=exact.estimate, draws=draws)


def test_an_estimate_that_says_nothing_is_empty_however_right_it_is(noisy):
    p = dsge.parameters("printed")
    exact = pd.Series({name: getattr(p, name) for name in estimation.ESTIMATED})
    exact[["habit", "sigma_x"]] = 0.0, np.nan
    why = estimation.doubts(noisy, p, exact)
    assert list(why[["kappa_g", "psi", "habit", "sigma_x"]]) == [
        "",
        estimation.NOT_IDENTIFIED,
        estimation.ON_BOUND,
        estimation.IDLE,
    ]
    assert list(dsge.identified(noisy, p, exact).dropna().index) == list(why.index[why == ""])


def test_misses_are_in_standard_errors(noisy):
    p = dsge.parameters("printed")
    assert len(estimation.misses(noisy, p)) == 79
    assert estimation.misses(noisy, p).abs().max() < 1e-9
    lower = dsge.responses(p.replace(kappa_g=0))["gdp"][0] - noisy["gdp"][0]
    missed = estimation.misses(noisy, p.replace(kappa_g=0))["gdp", 0]
    assert missed == pytest.approx(lower / noisy.draws_of("gdp")[:, 0].std(ddof=1))


def test_a_shock_sized_at_another_share_overshoots_in_proportion(noisy):
    def impact(share):
        p = dsge.parameters("printed", ig_share=share)
        fit = dsge.estimate(noisy, p, sized_at=0.03, fixed=list(estimation.BOUNDS), starts=1)
        return fit["responses"][SPENDING][0], fit["objective"]

    assert impact(0.03) == pytest.approx((0.18, 0), abs=1e-8)
    assert impact(0.04)[0] == pytest.approx(0.24)
