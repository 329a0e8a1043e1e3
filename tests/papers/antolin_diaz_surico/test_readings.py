import numpy as np
import pandas as pd
import pytest

from paperlib import Responses
from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import inference, readings
from paperlib.papers.antolin_diaz_surico.readings import LADDER


def test_the_defaults_keep_the_plain_reading_and_the_ladder_ends_on_the_books():
    data, plain = ads.stand_in_data(), ads.Specification()
    assert plain.series(data).tfp.equals(data.tfp)
    assert ads.BOOK.series(data).tfp.equals(data.tfp_trend_adjusted)
    assert [chosen.prior().own_lag["news"] for chosen in (plain, ads.BOOK)] == [0, 0.9]
    versions = [step.changes["tfp"] for step in LADDER if "tfp" in step.changes]
    assert versions == [plain.tfp, ads.BOOK.tfp]


def test_more_degrees_of_freedom_scale_sensitivity_as_they_scale_the_spread():
    data = ads.stand_in_data()
    stated = inference.sensitivity_table(data, ads.BOOK, draws=600, unit_root_as_data=True)
    narrow = readings.other_spreads(data, draws=600)["More degrees of freedom"]
    ratios = (narrow / stated).loc["gdp"]
    assert ratios.sensitivity.median() == pytest.approx(ratios.sd.median(), rel=0.1)
    assert ratios.sd.median() < 0.8


def test_debt_is_put_over_other_measures_of_gdp(monkeypatch):
    monkeypatch.setattr(readings, "responses_under", lambda data, *_, **__: data.debt)
    data = pd.DataFrame({"debt": 0.5, "gdp": np.log([100, 120]), "potential": np.log(150)})
    debts = readings.other_debt(data, draws=1)
    assert [debt[1] for debt in debts.values()] == pytest.approx([0.6, 0.4, 0.5 * np.log(0.5)])


def test_the_level_over_previous_gdp_adds_back_last_quarters_growth(monkeypatch):
    raw = Responses(variables=["spending", "gdp"], estimate=[[1, 1], [1, 2]], period="quarter")
    monkeypatch.setattr(readings, "bayesian_svar", lambda *_, **__: raw)
    found = readings.level_over_previous_gdp(ads.stand_in_data().assign(rate=0.0), draws=1)
    assert [one["multiplier"][1] for one in found.values()] == pytest.approx([4 / 2, 4 / 2.19])
