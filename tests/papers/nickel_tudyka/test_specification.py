import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib import NormalGammaPrior
from paperlib.core.errors import InputError
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import specification
from paperlib.papers.nickel_tudyka.paths import LeastSquares


def test_responses_equal_least_squares_worked_by_hand(panel):
    names, ratio = ["G", "Y", "I", "D", "TB"], 90
    sample = panel.query("1970 <= year <= 2010").dropna(subset=names)
    now, before, debt = [], [], []
    for _, rows in sample.groupby("country"):
        values = np.c_[100 * np.log(rows[names[:4]]), rows["TB"]]
        powers = np.vander(np.arange(len(rows)), 3)
        cycles = values - powers @ np.linalg.lstsq(powers, values)[0]
        now, before, debt = [*now, *cycles[1:]], [*before, *cycles[:-1]], [*debt, *rows["D"][:-1]]
    now, impact, lagged = np.array(now), np.zeros((5, 5)), np.zeros((5, 5))
    for k in range(5):
        z = np.c_[before, now[:, :k]]
        both = np.linalg.lstsq(np.c_[z, z * np.c_[debt]], now[:, k])[0]
        lagged[:, k], impact[:k, k] = np.split(both[: 5 + k] + ratio * both[5 + k :], [5])
    inverse = np.linalg.inv(np.eye(5) - impact)
    path = [inverse[0] @ np.linalg.matrix_power(lagged @ inverse, h) for h in range(21)]
    g, i = sample["G_share"].mean(), sample["I_share"].mean()
    # A prior this tight pins every draw to least squares.
    ours = nt.estimate(panel, prior_scale=1e-14, draws=5).responses(ratio)
    np.testing.assert_allclose(ours.estimate, np.array(path) * [g, 1, i, 0.9, 1] / g, atol=1e-5)


def test_the_shock_is_one_per_cent_of_gdp_wherever_spending_is_ordered(panel):
    fitted = nt.estimate(panel, variables=["D", "G", "Y"], draws=50)
    np.testing.assert_allclose(fitted.responses(60).draws[:, 0, :2], [[0, 1]] * 50)
    for responses in nt.spending_and_output(panel, draws=50).values():
        assert responses.variables == ("spending", "output")
        assert responses["spending"][0] == pytest.approx(1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lag": 2}, "did you mean 'lags'"),
        ({"without": ["Grece"]}, "did you mean 'Greece'"),
        ({"without": "Grece"}, "did you mean 'Greece'"),
        ({"variables": ["Y", "D"]}, "must include G"),
        ({"first_year": 2030}, "no G in 2030-2010"),
    ],
)
def test_bad_options_are_named(panel, options, message):
    with pytest.raises(InputError, match=message):
        nt.estimate(panel, **options)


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


def test_logs_become_percent_of_gdp_at_their_mean_shares(panel):
    names = ["G", "Y", "I", "C", "D", "TB", "P", "R"]
    used = panel.query("1970 <= year <= 2010").dropna(subset=names).mean()
    for choices, debt, per_log_debt in [
        ({}, 80, 0.8),
        ({"log_debt": False}, 80, 1),
        ({"interacted": False}, None, used["D"] / 100),
    ]:
        fitted = nt.estimate(panel, variables=names, draws=3, **choices)
        raw = fitted.model.responses(debt, shock="G", size=1 / used["G_share"])
        factors = [used["G_share"], 1, used["I_share"], used["C_share"], per_log_debt, 1, 1, 1]
        assert_allclose(fitted.responses(debt).draws, raw.draws * factors)


def test_what_enters_in_logs_and_which_years_are_left_out(panel):
    names = ["G", "Y", "I", "C", "P", "D", "TB", "R"]
    choices = {"variables": names, "min_debt": 50, "first_year": 1980, "without": ["Italy"]}
    sample, regressions = specification.prepare(panel, nt.Specification(**choices))
    kept = panel.query("1980 <= year <= 2010 and D >= 50 and country != 'Italy'").dropna()
    assert sample.index.equals(kept.index)
    assert_allclose(
        regressions["data"][names], np.c_[100 * np.log(kept[names[:6]]), kept[names[6:]]]
    )
    assert_allclose(regressions["data"]["debt"], kept["D"])


def test_low_and_high_debt_are_the_figures_outer_columns(panel):
    fitted, found = nt.estimate(panel, draws=5), nt.spending_and_output(panel, draws=5)
    for name, debt in {"low debt": 40, "high debt": 109}.items():
        assert_allclose(found[name].draws, fitted.responses(debt).select(["G", "Y"]).draws)


def test_the_sampler_has_section_4_3s_draws_and_prior(panel, monkeypatch):
    monkeypatch.setattr(specification, "fit_panel_var", dict)
    asked = nt.estimate(panel).model
    assert (asked["burn_in"], asked["draws"]) == (30_000, 20_000)
    assert asked["prior"] == NormalGammaPrior(scale=10, centre="ols", weight=0.01)
    other = nt.estimate(panel, lags=2, debt_lag=3).model
    assert (other["lags"], other["interaction_lag"]) == (2, 3)
