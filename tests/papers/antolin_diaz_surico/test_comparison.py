from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from paperlib.papers import antolin_diaz_surico as ads
from paperlib.papers.antolin_diaz_surico import comparison, inference
from paperlib.papers.antolin_diaz_surico.data import QUARTERS


def test_a_moment_that_one_draw_rules_is_not_reported():
    table = inference.sensitivity_table(ads.stand_in_data(), replace(ads.BOOK, lags=2), draws=400)
    table["largest_draw"] = np.where(table.index.isin([("multiplier", 60)]), 0.5, 0.01)
    scores = pd.Series(comparison.table_1_scores(table, remove_noise=False))
    assert set(scores.index[scores.isna()]) == {
        f"ads.multiplier.{m}.h60" for m in ("sd", "ps", "r2")
    }


@pytest.mark.parametrize(
    ("options", "ps", "r2"),
    [({}, 7, 8), ({"remove_noise": False}, 5, 6), ({"with_covariance": True}, 7, 17)],
)
def test_each_id_of_table_1_takes_its_own_column(options, ps, r2):
    columns = "mean median sd informativeness sensitivity r_squared corrected_sensitivity"
    columns += " corrected_r_squared covariance_r_squared"
    rows = pd.MultiIndex.from_product([["gdp", "multiplier"], [4]])
    table = pd.DataFrame([np.arange(1.0, 10)] * 2, rows, columns.split()).assign(largest_draw=0.09)
    scores = comparison.table_1_scores(table, **options)
    assert (scores["ads.gdp.h4"], scores["ads.multiplier.h4"]) == (1, 2)
    assert [scores[f"ads.gdp.{name}.h4"] for name in ("sd", "pi", "ps", "r2")] == [3, 4, ps, r2]


def test_padding_repeats_the_first_row_in_the_quarters_before_it():
    padded = comparison.padded(pd.DataFrame({"x": [1, 2, 3]}, QUARTERS[:3]), 2)
    assert padded.x.tolist() == [1, 1, 1, 2, 3]
    assert padded.index.equals(pd.period_range("1889Q3", "1890Q3", freq="Q"))


def test_the_share_at_the_news_is_weighted_by_its_square():
    data = pd.DataFrame({"news": [1, -2, 0], "spending": np.log([1, 6, 9]), "gdp": np.log(10)})
    assert comparison.share_when_news_breaks(data) == pytest.approx((0.1 + 4 * 0.6) / 5)
