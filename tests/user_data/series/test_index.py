"""A DataFrame's index is read, ordered and checked as a file's dates are."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.series.index import dates_of, in_time_order

QUARTERS = pd.period_range("1995Q1", periods=40, freq="Q")
YEARS = pd.period_range("1980", periods=40, freq="Y")
DAYS = QUARTERS.to_timestamp()
SPELLINGS = {
    "periods": QUARTERS,
    "text": QUARTERS.astype(str),
    "reversed text": QUARTERS.strftime("Q%q %y"),
    "days as text": DAYS.strftime("%d/%m/%Y"),
    "days": DAYS,
    "last days": QUARTERS.to_timestamp(how="end"),
    "zoned": DAYS.tz_localize("Europe/Berlin"),
    "date objects": pd.Index(DAYS.date),
    "period objects": QUARTERS.astype(object),
    "categories": pd.CategoricalIndex(QUARTERS.strftime("Q%q %Y")),
    "fractions": pd.Index(1995 + np.arange(40) / 4),
    "tenths": pd.Index(QUARTERS.year + QUARTERS.quarter / 10),
    "digits": pd.Index(QUARTERS.year * 10 + QUARTERS.quarter),
    "two levels": pd.MultiIndex.from_arrays([QUARTERS.year, QUARTERS.quarter]),
    "quarter first": pd.MultiIndex.from_arrays([QUARTERS.strftime("Q%q"), QUARTERS.year]),
    "three levels": pd.MultiIndex.from_arrays([DAYS.year, DAYS.month, DAYS.day]),
    "one unit": pd.MultiIndex.from_product([["A"], QUARTERS]),
    "years": pd.Index(YEARS.year),
    "a range of years": pd.RangeIndex(1980, 2020),
    "split years": pd.Index([f"{y}-{(y + 1) % 100:02}" for y in YEARS.year]),
}


def counting(index):
    return pd.Series(np.arange(len(index)), index)


@pytest.mark.parametrize("name", SPELLINGS)
def test_dates_in_any_spelling(name):
    data = counting(SPELLINGS[name])
    assert dates_of(data.index[::-1]).equals((YEARS if "years" in name else QUARTERS)[::-1])
    for rows in (data, data.iloc[::-1], data.sample(frac=1, random_state=0)):
        pd.testing.assert_series_equal(in_time_order(rows), data, check_freq=False)
    with pytest.raises(InputError, match="gap between"):
        in_time_order(data.iloc[np.r_[:16, 24:40]])
    with pytest.raises(InputError, match="appears twice"):
        in_time_order(data.iloc[np.r_[:16, 15:40]])


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(40),
        pd.Index(np.arange(5, 200, 5)),
        pd.Index(np.arange(40) / 4),
        pd.Index(np.arange(40.0)),
        pd.Index([f"obs{n}" for n in range(40)]),
        pd.Index([str(n) for n in range(40)]),
        pd.Index(["t0", "t1", "t2"]),
        pd.period_range("1990-01", periods=120, freq="M")[::3],
        pd.period_range("1990Q1", periods=40, freq="Q-MAR"),
        pd.period_range("1990", periods=40, freq="W"),
        pd.period_range("1990", periods=40, freq="D"),
        pd.bdate_range("1990", periods=400).delete([20, 21, 90]),
        pd.bdate_range("1990", periods=40, freq="BQE").delete(0),
        pd.date_range("1990", periods=40, freq="h").delete(9),
        pd.DatetimeIndex(list(pd.date_range("1990", periods=40, freq="4W"))),
        pd.timedelta_range(0, periods=40, freq="D"),
        pd.RangeIndex(0),
    ],
    ids=lambda index: type(index).__name__,
)
def test_a_sound_index_passes_untouched(index):
    data = counting(index)
    assert in_time_order(data) is data
    assert dates_of(index).is_monotonic_increasing


@pytest.mark.parametrize("start", [0, 1200, 10_000, 19_801])
def test_a_count_out_of_order_is_refused(start):
    data = counting(pd.RangeIndex(start, start + 40))
    for rows in (data.iloc[::-1], data.sample(frac=1, random_state=0)):
        with pytest.raises(InputError, match=r"oldest to newest.*reset_index"):
            in_time_order(rows)


REFUSED = {
    "'Spring 1990' is not a date.*--time none": ["Spring 1990", "Autumn 1990", "Spring 1991"],
    "'P009' is not a date": [f"P{9 - n:03}" for n in range(9)],
    "'t-1' is not a date": [f"t-{n}" for n in range(1, 9)],
    "annual .'1990'. and quarterly": ["1990", "1991", "1992Q1", "1992Q2"],
    "annual .* and quarterly": YEARS[:15].to_timestamp().append(DAYS),
    "1990Q1 appears twice": ["1990Q1", "1990 Q1", "1990Q2"],
    "no date in row 0": pd.PeriodIndex([None, "1990Q1", "1990Q2"], freq="Q"),
    "transition quarter": ["1975", "1976", "TQ", "1977"],
    "choose one unit": pd.MultiIndex.from_product([["A", "B"], QUARTERS]),
    "2 levels": pd.MultiIndex.from_product(
        [[1, 2, 3, 4], range(1990, 1999)], names=["unit", "year"]
    ),
    "gap between 1990-01-26 and": pd.bdate_range("1990", periods=99).delete(range(20, 40)),
    "gap between 3 and 5": [0, 1, 2, 3, 5, 6],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        in_time_order(counting(REFUSED[cause]))


def test_projections_in_an_index_are_pointed_out():
    with pytest.warns(UserWarning, match="2026f"):
        in_time_order(counting(["2024", "2025", "2026f"]))


def test_the_file_stages_stay_unloaded():
    code = "import sys, paperlib.user_data.series.index; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "user_data.files" not in loaded
    assert "user_data.tables" not in loaded
