import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.datasets.ameco import pinned_ameco, pinned_files
from paperlib.datasets.world_bank import pinned_file, pinned_indicator
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import curve, reported, results, robustness, verdicts
from paperlib.papers.nickel_tudyka.data import CHAPTERS
from paperlib.papers.nickel_tudyka.hybrid import INDICATORS, under_esa95
from paperlib.papers.nickel_tudyka.paths import LeastSquares, PosteriorMedians
from paperlib.papers.nickel_tudyka.readings import HYPOTHESES
from paperlib.papers.nickel_tudyka.stand_in import simulate_panel
from paperlib.report.ladder import climb
from paperlib.report.scorecard import published

YEARS = np.arange(21.0)


@pytest.fixture(scope="module")
def hybrid(need_sources):
    files = pinned_files("2018autumn", CHAPTERS["2018autumn"])
    need_sources(*files, *map(pinned_file, INDICATORS.values()))
    return nt.load_data(nt.HYBRID)


@pytest.fixture(scope="module")
def panel():
    return nt.stand_in_data()


class Formula:
    """Responses given by a formula of the variable and debt, which runs evenly from 0 to 200."""

    sample = pd.DataFrame({"D": np.arange(201.0)})

    def __init__(self, formula):
        self.formula = formula

    def path(self, variable, debt, *, summed=False):
        path = self.formula(variable, debt)
        return path.cumsum() if summed else path


def test_the_hybrid_takes_older_growth_where_there_is_some_and_keeps_amecos_years():
    def table(*values):
        return pd.DataFrame({"A": values}, range(2009, 2014), dtype=float)

    later, older = table(None, 100, 110, 132, 999), table(5, None, 10, 13, 999)
    series = dict.fromkeys(["G", "Y", "P", "D", "TB", "G_share"], later) | {"I": later / 4}
    indicators = dict.fromkeys(INDICATORS, older) | {"exports": 1.5 * older}
    found = under_esa95(series, indicators, gdp=later / 1e9, investment=later)
    regrown = np.array([np.nan, 132 / 1.3 / 1.1, 132 / 1.3, 132])
    np.testing.assert_allclose(found["G"]["A"], regrown)
    np.testing.assert_allclose(found["I"]["A"], regrown / 4)
    np.testing.assert_allclose(found["D"]["A"], [np.nan, 100 * 11, 110 * 11, 132 * 132 / 13])
    np.testing.assert_allclose(found["TB"]["A"], [np.nan, 100, 50, 50])


def test_the_real_hybrid_has_the_banks_growth_and_amecos_debt_and_coverage(hybrid):
    ameco = nt.load_data().loc[hybrid.index]
    pd.testing.assert_frame_equal(hybrid.isna(), ameco.isna())
    italy, years = hybrid.loc["Italy"], slice(1960, 2012)
    bank = pinned_indicator("NY.GDP.MKTP.KN")["ITA"].loc[years]
    np.testing.assert_allclose(italy["Y"].pct_change(), bank.pct_change(), atol=1e-12)
    owed = ameco.loc["Italy", "D"] * pinned_ameco("2018autumn", [6]).series("1.0.0.0.UVGD")["ITA"]
    gdp = pinned_indicator("NY.GDP.MKTP.CN")["ITA"].loc[years] / 1e9
    np.testing.assert_allclose(italy["D"] * gdp, owed.loc[years])
    assert (nt.data_kind(nt.HYBRID), nt.data_kind("2023")) == ("substitute", "public")


def test_the_stand_in_is_what_its_script_simulates(hybrid, panel):
    pd.testing.assert_frame_equal(
        simulate_panel(hybrid), panel, rtol=1e-4, atol=1e-6, check_index_type=False
    )
    assert panel["D"].max() < 1.5 * hybrid["D"].max()


def test_the_ladder_ends_at_the_baseline():
    *_, last = climb(nt.LADDER, dict)
    assert list(last.values.items()) == [("vintage", nt.HYBRID), *nt.BASELINE.items()]


def test_longer_trends_change_the_cycles_and_no_observation(panel):
    plain = nt.estimate(panel, draws=1, first_year=1980, last_year=2005)
    longer = nt.estimate(
        panel, draws=1, first_year=1980, last_year=2005, trend_end=2012, **nt.BASELINE
    )
    pd.testing.assert_frame_equal(longer.sample, plain.sample)
    design = longer.model.design
    assert design.index.equals(plain.model.design.index)
    gdp = 100 * np.log(panel.loc["Italy", "Y"].loc[1960:2012])
    cycle = gdp - np.polynomial.Polynomial.fit(gdp.index, gdp, 2)(gdp.index.to_numpy())
    ours = pd.Series(design.columns[:, design.names.index("Y")], design.index)["Italy"]
    np.testing.assert_allclose(ours, cycle.loc[1981:2005], atol=1e-8)


@pytest.mark.parametrize("span", [{"trend_start": 1980}, {"trend_end": 2000}])
def test_trends_must_cover_the_regressions(panel, span):
    with pytest.raises(InputError, match="must cover the regressions, 1970-2010"):
        nt.estimate(panel, **span)


def test_the_data_options_equal_changing_the_panel(panel):
    def path(data, **choices):
        return LeastSquares(data, **nt.BASELINE, **choices).path("I", 90)

    reunited = panel.query("country != 'Germany' or year >= 1991")
    np.testing.assert_allclose(path(panel, west_germany=False), path(reunited))
    varied = panel.assign(I_share=panel["I"] / panel["Y"])
    swapped = varied.assign(I=1.0)
    np.testing.assert_allclose(path(swapped, investment_deflator="gdp"), path(varied), atol=1e-9)


@pytest.mark.parametrize("changes", [{}, *HYPOTHESES.values(), {"interacted": False}], ids=str)
def test_least_squares_is_the_posterior_under_a_prior_that_pins_it(panel, changes):
    choices = {**nt.BASELINE, **changes}
    debt = 77.5 if changes.get("interacted", True) else None
    pinned = nt.estimate(panel, prior_scale=1e-14, draws=3, **choices).responses(debt)
    ours = LeastSquares(panel, **choices)
    for name in pinned.variables:
        np.testing.assert_allclose(ours.path(name, debt), pinned[name], atol=1e-4)


def test_the_quick_medians_are_those_of_the_figures(panel):
    fitted = nt.estimate(panel, draws=200, **nt.BASELINE)
    medians = PosteriorMedians(fitted)
    for debt in (40, 109, 40):
        responses = fitted.responses(debt)
        np.testing.assert_allclose(medians.path("D", debt), responses["D"])
        np.testing.assert_allclose(medians.path("I", debt, summed=True), responses.cumulated()["I"])


def test_changes_of_sign_and_thresholds_are_read_off_known_paths():
    # The yearly path crosses zero at 600 / debt years, and its sum at twice that.
    paths = Formula(lambda variable, debt: 1 - debt * YEARS / 600.5)
    numbers = reported.main_numbers(paths) | reported.other_numbers(paths)
    assert numbers["nt.sign.y.d60"] == 11
    assert numbers["nt.cumsign.y.d85"] == 15
    assert numbers["nt.threshold"] == 61
    assert numbers["nt.text.threshold.g"] == 31
    assert numbers["nt.text.g.half_life"] == 4
    # A deficit that is never there cannot end, nor can a threshold below the search be found.
    assert np.isnan([numbers["nt.sign.tb.d60"], numbers["nt.text.threshold.cum_tb"]]).all()


def test_peaks_and_recoveries_are_read_off_known_paths():
    waves = reported.other_numbers(Formula(lambda *_: np.cos((YEARS - 2) / 4)))
    assert waves["nt.text.tb.peak_year.d110"] == 2
    assert np.isnan(waves["nt.text.i.recovery.d40"])
    faster = reported.other_numbers(Formula(lambda *_: np.cos(YEARS / 2)))
    assert faster["nt.text.i.recovery.d40"] == 10
    rising = reported.other_numbers(Formula(lambda *_: YEARS))
    assert np.isnan(rising["nt.text.d.peak_year.d40"])


def test_a_vintage_without_the_interest_rate_gives_every_other_number(panel):
    numbers = results.reported_numbers(panel.assign(R=np.nan), draws=20)
    assert set(published("nickel_tudyka").index) <= set(numbers.index)
    assert numbers.filter(like="rate").isna().all()


def test_the_papers_story_is_recognised_and_its_mirror_is_not():
    def story(variable, debt):
        later = {"G": 0.5 - debt / 200, "Y": 0.4 - debt / 200, "TB": debt / 200 - 0.3}[variable]
        return np.r_[1, np.full(20, later)]

    assert all(curve.claims(Formula(story)).values())
    mirrored = curve.claims(Formula(lambda variable, debt: story(variable, 149 - debt)))
    assert [name for name, true in mirrored.items() if true] == [curve.STEADY_IMPACT]


def test_the_curve_starts_at_the_baseline_and_labels_each_reading_with_its_choices(panel):
    readings = curve.specification_curve({"simulated": panel}, every=143)
    last = {"trend_end": 2012, "log_debt": False, "effects": "joint", "west_germany": False}
    last |= {"investment_deflator": "gdp"}
    assert readings.index[1][1:4] == ("common years", "2012", "levels")
    for gap, choices in zip(readings[curve.GAP], (nt.BASELINE, last), strict=True):
        effect = robustness.debt_effect(nt.estimate(panel, prior_scale=1e-14, draws=3, **choices))
        assert gap == pytest.approx(effect.loc["GDP, to year 10", "median"], abs=1e-3)


def test_numbers_that_hold_are_counted_by_their_part_in_the_choice():
    printed = published("nickel_tudyka")["published"]
    counts = verdicts.held(pd.DataFrame([printed, printed * np.nan], ["same", "empty"]))
    assert counts.loc["same"].to_dict() == {"Headline": 20, "Also chosen": 17, "Held out": 17}
    assert counts.loc["empty"].sum() == 0
