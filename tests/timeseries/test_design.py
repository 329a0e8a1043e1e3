import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.core.errors import InputError
from paperlib.timeseries.design import (
    checked_values,
    full_rank_qr,
    period_name,
    sample_summary,
    var_design,
)

YEARS = pd.period_range("2000", periods=5, freq="Y")
DATA = pd.DataFrame({"g": [1, 2, 4, 8, 16], "y": [3, 5, 7, 9, 0]}, YEARS)


def test_a_small_design_written_out():
    # Listed backwards, since it is matched by date and not by row.
    war = pd.DataFrame({"war": [50, 40, 30, 20]}, YEARS[:0:-1])
    design = var_design(DATA, lags=2, trend="quadratic", exogenous=war)
    assert design.regressors == (
        *("lag 1 of g", "lag 1 of y", "lag 2 of g", "lag 2 of y"),
        *("constant", "trend", "squared trend", "war"),
    )
    assert_array_equal(
        design.x, [[2, 5, 1, 3, 1, 1, 1, 30], [4, 7, 2, 5, 1, 2, 4, 40], [8, 9, 4, 7, 1, 3, 9, 50]]
    )
    assert_array_equal(design.y, [[4, 7], [8, 9], [16, 0]])
    assert_array_equal(design.initial, [[1, 3], [2, 5]])
    assert (design.lag_columns, design.position("y")) == (4, 1)
    assert sample_summary(design.index) == {"first": "2002", "last": "2004", "observations": 3}


@pytest.mark.parametrize(
    ("frequency", "name"), [("Y", "year"), ("Q-MAR", "quarter"), ("M", "month"), ("h", "period")]
)
def test_periods_are_named_by_their_frequency(frequency, name):
    assert period_name(pd.period_range("2000", periods=3, freq=frequency)) == name


@pytest.mark.parametrize(
    ("index", "message"),
    [
        ([1990, 1991, 1993, 1994, 1995], "gap between 1991 and 1993"),
        (pd.date_range("2000", periods=6, freq="QS").delete(4), "gap between 2000-10-01"),
        (YEARS[[0, 1, 1, 2, 3]], "2001 appears twice"),
    ],
)
def test_dates_that_would_give_wrong_lags_are_refused(index, message):
    with pytest.raises(InputError, match=message):
        var_design(DATA.set_axis(index), lags=1)


@pytest.mark.parametrize("index", [YEARS, YEARS.astype(str), YEARS.to_timestamp()])
def test_values_are_not_handed_out_in_the_wrong_order(index):
    assert period_name(index) == "year"
    with pytest.raises(InputError, match=r"oldest to newest, but 2002.* is out of order"):
        checked_values(DATA.set_axis(index[[0, 1, 3, 2, 4]]))


def test_unused_rows_may_hold_anything_and_come_back_empty():
    data, unused = DATA.assign(g=[1, np.inf, 4, np.nan, 16]), np.arange(5) % 2 == 1
    assert_array_equal(checked_values(data, unused=unused)[:, 1], [3, np.nan, 7, np.nan, 0])
    with pytest.raises(InputError, match="'g' is constant"):
        checked_values(DATA.assign(g=[1, 9, 1, 9, 1]), unused=unused)


def test_a_weekend_is_no_gap():
    days = pd.bdate_range("2024-01-04", periods=5)
    assert var_design(DATA.set_axis(days), lags=1).index.equals(days[1:])


def test_the_collinear_column_is_named_in_any_units():
    x = np.random.default_rng(0).standard_normal((20, 2)) * [1e-12, 1e9]
    assert_allclose(np.matmul(*full_rank_qr(x, "ab")), x)
    with pytest.raises(InputError, match="c is collinear"):
        full_rank_qr(np.column_stack([x, 3 * x[:, 1]]), "abc")
