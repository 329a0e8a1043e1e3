import numpy as np
import pandas as pd
import pytest

from paperlib.papers.clemens_michelsen_rieth.dsge import exhibits
from paperlib.papers.clemens_michelsen_rieth.dsge.experiments import COUNTERFACTUALS
from paperlib.papers.clemens_michelsen_rieth.dsge.published import SYMBOLS


def test_each_claim_about_figure_9_is_read_at_its_own_horizon(dated_path):
    # Against a baseline multiplier of 100, the percentage is the number of quarters summed.
    flat = dated_path.derive(lambda r: {**r, "gdp": 100 * r["government_investment"]})
    cases = dict.fromkeys(COUNTERFACTUALS, dated_path) | {"Estimates": flat}
    cases["Unproductive public capital"] = dated_path.derive(
        lambda r: {**r, "private_consumption": np.arange(30) - 7}
    )
    found = exhibits.counterfactual_table({"ours": cases})["ours"]
    assert found.tolist() == ["20%", "1%", "7", "4%", "20%"]


def test_table_3_summarises_the_draws_whose_search_ended():
    draws = pd.DataFrame(dict.fromkeys([*SYMBOLS, "objective"], np.linspace(0, 0.5, 101)))
    draws.loc[101] = [9.0] * len(SYMBOLS) + [np.nan]
    table = exhibits.estimates_table(
        {"estimates": draws.iloc[50].drop("objective"), "draws": draws}
    )
    expected = {
        "Estimate": 0.25,
        "S.e.": 0.005 * (101 * 102 / 12) ** 0.5,
        "5%": 0.025,
        "95%": 0.475,
    }
    expected["Share on a bound"] = 2 / 101
    assert table["Ours"].loc[exhibits.LABELS["alpha_kg"]].to_dict() == pytest.approx(expected)


def test_residuals_are_counted_by_their_size():
    table = exhibits.residuals_table({"model": pd.Series([0.5, -1.5, 2, -3])})
    assert table.loc["model"].tolist() == [1, 3, 3, 15.5]
