import numpy as np
import pytest
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    predictor_table,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING, WEATHER
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.timeseries.imputation import impute_quarters

FEW = svar.BASELINE | {"imputations": 3}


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
