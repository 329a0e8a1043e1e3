import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import sources
from paperlib.papers.antolin_diaz_surico.backcast import BACKCASTS, CATEGORIES
from paperlib.papers.antolin_diaz_surico.data import QUARTERS
from paperlib.timeseries.disaggregation import annual_means


def test_the_early_shares_join_their_sources(need_sources):
    need_sources("RZDAT.xlsx", "dataset_usa_kendrick.zip")
    shares, kendrick = ads.load_early_shares(), sources.kendrick()
    dollars = 1e3 * shares.mul(annual_means(sources.ramey_zubairy().ngov)[shares.index], axis=0)
    assert dollars.loc[1920].tolist() == pytest.approx([1474, 18])
    assert (dollars.investment / kendrick).loc[1890:1914].std() < 1e-12
    assert shares.notna().equals(ads.stand_in_early_shares().notna())


@pytest.mark.parametrize("backcast", BACKCASTS)
def test_a_backcast_keeps_its_share_and_the_official_years(backcast):
    data, shares = ads.stand_in_data(), ads.stand_in_early_shares()
    split, (base, spliced) = ads.with_early_years(data, shares, backcast), BACKCASTS[backcast]
    yearly, parts = annual_means(split), list(CATEGORIES)
    assert split.notna().all(axis=None)
    pd.testing.assert_frame_equal(split.loc["1947":], data.loc["1947":])
    np.testing.assert_allclose(yearly.loc[1929:, parts], annual_means(data).loc[1929:, parts])
    early = np.exp(yearly.loc[:1928])
    np.testing.assert_allclose(early[parts].sum(axis=1), early.spending)
    share = yearly.public_rd - yearly[base]
    np.testing.assert_allclose(share.loc[:1920], share[1920])
    if spliced:
        assert share[1928] == pytest.approx(share[1929])
    else:
        np.testing.assert_allclose((early.public_rd / early.spending)[1925], shares.research[1925])


def test_early_dollars_in_millions_are_shares_of_spending_in_billions(monkeypatch):
    official = pd.DataFrame({"investment": 600.0, "research": 20.0}, range(1914, 1930))
    older = pd.Series(np.arange(25.0, 66), range(1889, 1930))
    monkeypatch.setattr(sources, "fixed_assets", lambda: official)
    monkeypatch.setattr(sources, "kendrick", lambda: older)
    monkeypatch.setattr(sources, "ramey_zubairy", lambda: pd.DataFrame({"ngov": 2.0}, QUARTERS))
    shares = ads.load_early_shares()
    assert_allclose(shares.loc[1920], [0.3, 0.01])
    # The older series is 40 in 1904, and 50 where it joins in 1914.
    assert shares.investment[1904] == pytest.approx(0.3 * 40 / 50)
