import numpy as np
import pytest

from paperlib.papers.pfeiffer_varga_intveld import inputs
from paperlib.papers.pfeiffer_varga_intveld.regions import group_members


@pytest.mark.parametrize("grouping", [None, ["LU"], {"south": ["IT", "ES"], "east": ["PL", "SK"]}])
def test_any_grouping_keeps_gdp_and_trade_and_balances_each_region(grouping):
    regions, apart = group_members(grouping), group_members()
    assert regions.data.gdp.sum() == pytest.approx(apart.data.gdp.sum())
    assert regions.trade.to_numpy().sum() == pytest.approx(apart.trade.to_numpy().sum())
    values = regions.parameters(4.4)
    np.testing.assert_allclose(values["origins"].sum(axis=1), 1)
    np.testing.assert_allclose(values["markets"].sum(axis=1), values["openness"])


def test_trade_runs_from_row_to_column_in_billions_of_euros():
    regions, gdp = group_members(["BE", "DE"]), inputs.countries().gdp
    # Belgium is the smaller, so both flows are read in percent of its GDP.
    sold, bought = inputs.exports().loc["BE", "DE"], inputs.imports().loc["DE", "BE"]
    assert regions.trade.loc["BE", "DE"] == pytest.approx(sold / 100 * gdp.BE)
    assert regions.trade.loc["DE", "BE"] == pytest.approx(bought / 100 * gdp.BE)
    values = regions.parameters(4.4)
    assert values["markets"][0, 1] == pytest.approx(sold / 100)
    assert values["origins"][0, 1] == pytest.approx(bought / 100 / inputs.countries().imports.BE)


def test_a_group_has_the_debt_of_its_members_over_their_gdp():
    members = inputs.countries().loc[["IT", "EE"]]
    found = group_members({"pair": ["IT", "EE"]}).data.debt["pair"]
    assert found == pytest.approx((members.debt * members.gdp).sum() / members.gdp.sum())
