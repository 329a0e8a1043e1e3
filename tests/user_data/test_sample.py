import datetime
import warnings

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.sample import between, common_span, omitted, with_omitted_dates

QUARTERS = pd.period_range("2018Q1", "2022Q4", freq="Q")
MONTHS = pd.period_range("2019-01", "2021-12", freq="M")
DATA = pd.DataFrame({"g": np.arange(20.0), "z": np.arange(20.0) ** 2}, QUARTERS)
SPELLINGS = {
    "periods": QUARTERS,
    "text": QUARTERS.astype(str),
    "words": QUARTERS.strftime("Q%q %Y"),
    "starts": QUARTERS.to_timestamp(),
    "ends": QUARTERS.to_timestamp(how="end").normalize(),
    "digits": pd.Index(QUARTERS.year * 10 + QUARTERS.quarter),
    "fractions": pd.Index(QUARTERS.year + (QUARTERS.quarter - 1) / 4),
}


def chosen(index, omit):
    return " ".join(index[omitted(index, omit)].astype(str))


@pytest.mark.parametrize(
    "date",
    [
        *("2020Q2", "2020-q2", "Q2 2020", "2Q20", "2020:2", "2020:02", "2020.2", "20202", 20202),
        *("2020 II", "2020.25", "2020M05", "2020-04", "202006", "May 2020", "2020-06-30"),
        *("30.06.2020", "6/30/2020", "April 1, 2020", "20200401", "43922", " 2020Q2* "),
        *(pd.Period("2020Q2"), pd.Timestamp("2020-05-15"), datetime.date(2020, 4, 1)),
    ],
)
def test_a_date_may_be_written_in_any_notation(date):
    assert chosen(QUARTERS, date) == "2020Q2"
    assert between(DATA, date, date).index.tolist() == [pd.Period("2020Q2")]


@pytest.mark.parametrize(
    ("omit", "expected"),
    [
        (2020, "2020Q1 2020Q2 2020Q3 2020Q4"),
        ("2020-S2", "2020Q3 2020Q4"),
        ("2020Q4 .. 2021Q1", "2020Q4 2021Q1"),
        ("2022Q3..", "2022Q3 2022Q4"),
        ("..2018Q2", "2018Q1 2018Q2"),
        ("2022Q4..2030", "2022Q4"),
        (["2018Q2", "2021Q4..2022Q1"], "2018Q2 2021Q4 2022Q1"),
        ("2018Q2,2021Q4..2022Q1", "2018Q2 2021Q4 2022Q1"),
        (QUARTERS[2:4], "2018Q3 2018Q4"),
        ((), ""),
        (None, ""),
    ],
)
def test_ranges_open_ends_and_lists(omit, expected):
    assert chosen(QUARTERS, omit) == expected


def test_the_frequency_of_the_data_settles_what_a_date_covers():
    assert chosen(MONTHS, "2020Q2") == "2020-04 2020-05 2020-06"
    assert chosen(MONTHS, ["2020:2", "2020.10"]) == "2020-02 2020-10"
    assert chosen(pd.period_range("2018", "2022", freq="Y"), "2020Q2..2021-01") == "2020 2021"
    assert chosen(pd.period_range("2019Q1", periods=6, freq="2Q"), "2020Q2") == "2020Q1"
    assert chosen(pd.period_range("2018", "2022", freq="Y-MAR"), "2020") == "2020"
    assert chosen(pd.period_range("2019Q1", periods=9, freq="Q-MAR"), "2020Q2") == "2020Q2"
    assert (
        omitted(pd.bdate_range("2020-01-01", "2020-12-31", tz="Asia/Tokyo"), "2020-02").sum() == 20
    )
    assert chosen(pd.RangeIndex(9), ["2..3", 7]) == "2 3 7"


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_any_index_in_any_order_and_in_a_panel(spelling):
    index, expected = SPELLINGS[spelling][::-1], (QUARTERS.year == 2020)[::-1].tolist()
    assert omitted(index, "2020").tolist() == expected
    panel = pd.MultiIndex.from_product([["a", "b"], index])
    assert omitted(panel, "2020Q1..2020Q4").tolist() == 2 * expected


def test_split_years_and_an_index_of_year_and_quarter():
    years = pd.period_range("1998", "2012", freq="Y")
    assert chosen(years, ["1999-00", "FY2003", "2010-11", "201112"]) == "1999 2003 2010 2011"
    levels = pd.MultiIndex.from_arrays([QUARTERS.year, QUARTERS.quarter])
    assert levels[omitted(levels, "2020Q2")].tolist() == [(2020, 2)]


def test_a_date_spelt_as_a_label_is_that_row():
    labels = pd.Index(QUARTERS.strftime("%Y-0%q"))
    assert chosen(labels, "2020-03") == "2020-03"


@pytest.mark.parametrize(
    ("omit", "message"),
    [
        ("2021..2020", "ends before it starts; write 2020..2021"),
        ("covid", "write 'covid' like 1990"),
        ("2020Q5", "like 1990"),
        ("2020-13", "like 1990"),
        ("2020-02-30", "like 1990"),
        ("2019..2020..2021", "like 2020Q2"),
        ("..", "like 2020Q2"),
        ("", "like 2020Q2"),
        ("01/04/2020", "may mean 2020-01-04 or 2020-04-01"),
        ("2020-2", "may mean 2020-02 or 2020Q2"),
    ],
)
def test_what_is_unclear_is_refused(omit, message):
    with pytest.raises(InputError, match=f"--omit: .*{message}"):
        omitted(QUARTERS, omit)


def test_a_date_that_touches_no_row_is_reported_unless_it_was_deleted():
    with pytest.warns(UserWarning, match="--omit 2002 touches no row: .* from 2018Q1 to 2022Q4"):
        assert omitted(QUARTERS, ["2002", "2020"]).sum() == 4
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert not omitted(QUARTERS[QUARTERS.year != 2020], "2020").any()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda d: d,
        lambda d: d[d.index.year != 2020],
        lambda d: d.drop(QUARTERS[9]),
        lambda d: d.assign(g=d["g"].mask(d.index.year == 2020)),
    ],
)
def test_omitted_dates_may_be_empty_or_skipped(spoil):
    span, notes = common_span(spoil(DATA), ragged=["z"], omit="2020")
    pd.testing.assert_frame_equal(span, DATA[QUARTERS.year != 2020].reindex(QUARTERS))
    assert notes == []


def test_a_gap_beyond_the_omitted_dates_names_the_remedy():
    with pytest.raises(InputError, match=r"between 2020Q2 and 2021Q1.*--omit"):
        common_span(DATA[QUARTERS.year != 2020], omit="2020Q1..2020Q2")
    with pytest.raises(InputError, match=r"'g' has a gap: it is missing at 2019Q2.*--omit"):
        common_span(DATA.replace({"g": {5: np.nan}}), omit="2020")
    with pytest.raises(InputError, match="--omit leaves no rows"):
        common_span(DATA, omit="2018..")


def test_a_value_at_an_omitted_date_does_not_start_a_series():
    late = DATA.assign(g=DATA["g"].where((QUARTERS.year > 2018) | (QUARTERS == "2018Q1")))
    assert str(common_span(late, omit="2018Q1")[0].index[0]) == "2019Q1"


@pytest.mark.parametrize("frequency", ["B", "W"])
def test_days_and_weeks_are_restored_at_their_own_spacing(frequency):
    days = pd.date_range("2020-01-01", "2020-12-31", freq=frequency)
    data = pd.DataFrame({"g": 1.0}, days[days.month != 4])
    assert with_omitted_dates(data, "2020-04").index.tolist() == days.tolist()
