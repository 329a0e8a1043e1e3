import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING, VARIABLES
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare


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


def test_the_baseline_is_section_3_1s_model_worked_by_hand(data, baseline):
    ours = svar.estimate(data, draws=0, warn=False)
    assert_allclose(ours.estimate, baseline.paths[:21], atol=1e-7)
    assert ours.diagnostics["F"] == pytest.approx(baseline.f)


def test_responses_of_logs_become_percent_of_gdp_at_mean_shares(data, by_hand):
    levels = data[list(VARIABLES)]
    logs = by_hand(100 * np.log(levels), svar.narrative_instrument(data), 20, trend="ct")
    ours = svar.estimate(data, logs=True, per_capita=False, dummies=(), draws=0, warn=False)
    shares = [(levels[name] / levels["gdp"]).mean() for name in levels]
    assert_allclose(ours.estimate, logs.paths * shares, atol=1e-7)


def test_the_multiplier_is_a_ratio_of_undiscounted_sums(counting):
    assert_allclose(svar.multiplier(counting())["multiplier"], np.arange(1, 22))
    assert svar.multiplier(counting(), spending="taxes")["multiplier"][1] == pytest.approx(8 / 21)


def test_a_factor_is_the_first_component_of_yearly_changes(data):
    changes = data[["short_rate", "ten_year_rate", "exchange_rate", "share_prices"]].diff(4)
    expected = sm.PCA(changes.fillna(0), ncomp=1).factors.iloc[:, 0]
    ours = prepare(data, added=["financial_factor"]).series["financial_factor"]
    assert abs(ours.corr(expected)) == pytest.approx(1)
