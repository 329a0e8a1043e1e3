import pytest
from numpy.testing import assert_allclose

from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import hypotheses
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import total_investment
from paperlib.papers.clemens_michelsen_rieth.svar.series import SPENDING


def test_the_other_readings_change_only_what_they_name(data):
    flat = data.assign(nominal_gdp=100.0)
    parted = hypotheses.fund_in_two_parts(flat)["instrument"]
    assert_allclose(parted[["1990Q1", "1991Q1"]], [4.7, 6.5])
    assert parted.sum() == pytest.approx(svar.narrative_instrument(flat).sum())
    assert (hypotheses.four_reunification_dates(flat)["instrument"] != 0).sum() == 24
    western = hypotheses.western_share(data)
    assert_allclose(total_investment(western), total_investment(data))
    assert (western[SPENDING] / data[SPENDING])["2000":].mean() == pytest.approx(1, abs=1e-4)


def test_the_western_share_lowers_the_years_through_1990(data):
    before, after = (
        table[SPENDING].groupby(data.index.year).sum()
        for table in (data, hypotheses.western_share(data))
    )
    assert_allclose((after / before)[[1970, 1990, 1991]], [10.4 / 12.6, 10.4 / 12.6, 1])
