import numpy as np
import pytest
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import (
    exhibits,
)
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import programmes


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


def test_a_volume_is_in_percent_of_its_own_years_gdp(data):
    z = svar.narrative_instrument(data.assign(nominal_gdp=data.index.year - 1900))
    assert_allclose(z[["1977Q1", "1981Q4"]], [670 / 77, -670 / 81])
