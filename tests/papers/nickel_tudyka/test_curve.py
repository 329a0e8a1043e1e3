import numpy as np
import pytest

from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import curve, robustness


def test_the_papers_story_is_recognised_and_its_mirror_is_not(formula):
    def story(variable, debt):
        later = {"G": 0.5 - debt / 200, "Y": 0.4 - debt / 200, "TB": debt / 200 - 0.3}[variable]
        return np.r_[1, np.full(20, later)]

    assert all(curve.claims(formula(story)).values())
    mirrored = curve.claims(formula(lambda variable, debt: story(variable, 149 - debt)))
    assert [name for name, true in mirrored.items() if true] == [curve.STEADY_IMPACT]


def test_the_curve_starts_at_the_baseline_and_labels_each_reading_with_its_choices(panel):
    readings = curve.specification_curve({"simulated": panel}, every=143)
    last = {"trend_end": 2012, "log_debt": False, "effects": "joint", "west_germany": False}
    last |= {"investment_deflator": "gdp"}
    assert readings.index[1][1:4] == ("common years", "2012", "levels")
    for gap, choices in zip(readings[curve.GAP], (nt.BASELINE, last), strict=True):
        effect = robustness.debt_effect(nt.estimate(panel, prior_scale=1e-14, draws=3, **choices))
        assert gap == pytest.approx(effect.loc["GDP, to year 10", "median"], abs=1e-3)


def test_the_long_run_claims_are_about_year_20(formula):
    def last_year_alone(variable, debt):
        return np.r_[1, np.zeros(19), (debt - 75) * (1 if variable == "TB" else -1)]

    assert all(curve.claims(formula(last_year_alone)).values())


@pytest.mark.parametrize(("high", "steady"), [(0.74, False), (0.76, True), (1.26, False)])
def test_a_steady_impact_is_within_a_quarter_of_that_at_low_debt(formula, high, steady):
    paths = formula(lambda _, debt: np.r_[{40: 1, 109: high}[debt], np.full(20, debt)])
    assert curve.claims(paths)[curve.STEADY_IMPACT] == steady
