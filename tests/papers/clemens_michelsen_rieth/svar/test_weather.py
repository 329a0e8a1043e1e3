import numpy as np
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth.svar import exhibits, weather
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import with_public
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING, WEATHER


def test_the_check_on_total_investment_does_not_depend_on_its_split(data):
    other = with_public(data, data[SPENDING].iloc[::-1].set_axis(data.index))
    assert_allclose(weather.for_total_investment(other), weather.for_total_investment(data))


def test_every_control_is_followed_for_ten_years(data, counting, monkeypatch):
    monkeypatch.setattr(exhibits, "estimate", counting)
    assert set(weather.with_controls(data)["10 years"]) == {40}


def test_the_mildest_first_quarter_ranks_first(data):
    table = weather.first_quarters(data.assign(**{WEATHER: np.arange(196.0)}))
    assert (table["rank"]["2018Q1"], table["rank"]["1970Q1"]) == (1, 49)
