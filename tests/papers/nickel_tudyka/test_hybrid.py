import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from paperlib.datasets.ameco import pinned_ameco
from paperlib.datasets.world_bank import pinned_indicator
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka.hybrid import INDICATORS, under_esa95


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


def test_each_series_of_the_hybrid_takes_its_own_indicator():
    def table(first, last):
        return pd.DataFrame({"A": [first, last]}, [2011, 2012], dtype=float)

    flat = table(60, 60)
    indicators = {"real consumption": table(1, 2), "real GDP": table(1, 3), "GDP": table(10, 120)}
    indicators |= {"real investment": table(1, 5), "consumption": table(2, 30)}
    indicators |= {"exports": table(4, 36), "imports": table(3, 48)}
    series = dict.fromkeys(["G", "Y", "P", "I", "D", "TB", "G_share"], flat)
    found = under_esa95(series, indicators, gdp=table(11e-9, 126e-9), investment=2 * flat)
    expected = {"G": [30, 60], "Y": [20, 60], "P": [15, 60], "I": [12, 60], "D": [66, 63]}
    for name, values in (expected | {"TB": [10, -10], "G_share": [0.2, 0.25]}).items():
        assert_allclose(found[name]["A"], values, err_msg=name)
