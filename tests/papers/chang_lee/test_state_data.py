import pandas as pd
import pytest

from paperlib.papers.chang_lee.state_data import (
    perpetual_inventory,
    regional_shares,
    stand_in_panels,
    stand_in_states,
    state_summary,
    staying_probabilities,
)


def test_perpetual_inventory_by_hand():
    weights = pd.DataFrame({"a": [1, 1, 3], "b": [3, 1, 1]}, [2000, 2001, 2002])
    stocks = perpetual_inventory(100, pd.Series({2000: 99, 2001: 10, 2002: 20}), weights)
    assert stocks.to_dict("list") == {"a": [25, 30, 45], "b": [75, 80, 85]}


def test_regions_by_hand():
    values = [6, 6, 6, 3, 1, 1, 1, 3, 3]
    names = ["infrastructure", "establishments", "firms", "output"]
    index = pd.MultiIndex.from_product([["a", "b", "c"], range(3)])
    states = pd.DataFrame(dict.fromkeys(names, values), index)
    assert regional_shares(states)["good"].tolist() == pytest.approx([0.9] * 4)
    assert state_summary(states)["years_good"].to_dict() == {"a": 3, "c": 2, "b": 1}
    assert staying_probabilities(states).to_dict() == {"good": 0.75, "poor": 0.5}


def test_establishments_take_the_years_of_the_long_panel():
    index = pd.MultiIndex.from_product([["a", "b"], range(4)])
    names = ["infrastructure", "establishments", "output"]
    long = pd.DataFrame({name: [1, 1, 1, 3, 3, 3, 3, 1] for name in names}, index)
    summary = state_summary(long.loc[:, 3:, :], long).loc["a"]
    assert (summary["establishment_rank"], summary["establishment_share"]) == (1.75, 0.375)
    assert (summary["infrastructure_rank"], summary["output_share"]) == (1, 0.75)


def test_the_stand_in_is_a_full_panel():
    summary = state_summary(stand_in_states())
    assert len(summary) == 51
    assert summary["years_good"].sum() == 26 * 24
    assert len(stand_in_panels()["long"]) == 51 * 41
