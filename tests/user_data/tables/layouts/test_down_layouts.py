"""A series in each column, under more than a row of names, or beside flags."""

import datetime

import pandas as pd
import pytest

from paperlib.core.errors import InputError

ONS = [
    ["Title", "Spending", "Output"],
    ["CDID", "g", "y"],
    ["Source dataset ID", "UKEA", "UKEA"],
    ["PreUnit", "£", "£"],
    ["Unit", "m", "m"],
    ["Release date", "30-09-2024", "28-06-2024"],
    ["Next release", "23 December 2024", "23 December 2024"],
    ["Important notes", "", ""],
]


def body(frame):
    return [[str(date), *row] for date, *row in frame.itertuples()]


@pytest.mark.parametrize("names", [["g", "y"], ["Spending", "Output"], ["spending", "Y"]])
def test_a_title_or_a_code_names_a_column(read, same, clean, names):
    same(read([*ONS, *body(clean)], names))


@pytest.mark.parametrize(
    "row",
    [
        ["Released", "2011-02-03", "2012-02-03"],
        ["", "2011-02-03", "2012-02-03"],
        ["1989-10-01", "2011-02-03", "2012-02-03"],
        ["Release date", 20110203, 20110203],
        ["Base year (2010=100)", 2010, 2010],
        ["Scale, 10^n", 6, 6],
        ["Series ID", 1001, 1002],
        ["Transform:", 5, 5],
    ],
    ids=lambda row: row[0],
)
def test_details_under_the_header_are_no_observations(read, same, clean, row):
    frame = read([["date", "g", "y"], row, *body(clean)])
    same(frame)
    assert "row 2" in str(frame.attrs["notes"])


def test_days_of_release_are_no_dates_across(read, same, clean):
    days = [datetime.date(2020, month, 5) for month in range(1, 9)]
    rows = [["Code", "g", *"abcdefh"], ["Released", *days]]
    rows += [[date, g, *[y] * 7] for date, g, y in body(clean)]
    same(read({"Data": rows}, ["g"]), clean[["g"]])
    with pytest.raises(InputError, match="unknown column 'gg'"):
        read(rows, ["gg"])


def test_a_first_date_with_a_slip_is_not_taken_for_a_detail(read, clean):
    with pytest.raises(InputError, match="'199OQ1' is not a date"):
        read([["date", "g", "y"], ["199OQ1", 1, 2], *body(clean[1:])])


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("merged", [False, True])
def test_the_levels_of_pandas(read, same, clean, swapped, merged):
    wide = pd.concat({"DE": clean, "FR": clean + 1}, axis=1, names=["country", "variable"])
    wide = wide.swaplevel(axis=1).sort_index(axis=1) if swapped else wide
    rows = [line.split(",") for line in wide.to_csv().splitlines()]
    if merged:
        rows[0][2] = rows[0][4] = ""
    same(read(rows, ["g+DE", "y+DE"]))
    same(read(rows, where={"country": "FR"}) - 1)
    same(read(rows, unit="country").loc["FR"] - 1)
    with pytest.raises(InputError, match="choose with --where country=DE"):
        read(rows)


def test_a_name_broken_over_two_rows(read, same, clean):
    rows = [["", "Public", "Total"], ["Quarter", "spending", "output"], *body(clean)]
    same(read(rows, ["Public spending", "Total output"]))


def test_flags_under_a_merged_name(read, same, clean):
    rows = [["", "g", "", "y", ""], ["date", "value", "flag", "value", "flag"]]
    same(read(rows + [[date, g, "p", y, ""] for date, g, y in body(clean)]))


@pytest.mark.parametrize(
    ("heading", "marks"),
    [
        ("status", ["A"] * 12 + ["P", "F", "F", "F"]),
        ("OBS_FLAG", [""] * 12 + ["e", "f", "f", "f"]),
        ("basis", ["Actual"] * 12 + ["Estimate"] + ["Projection"] * 3),
        ("", ["Outturn"] + [""] * 12 + ["Forecast", "", ""]),
        ("is_forecast", [False] * 13 + [True] * 3),
        ("forecast", [0] * 13 + [1] * 3),
        ("Last actual", ["1993Q1"] * 16),
        ("Forecasts start", ["1993Q2"] * 16),
    ],
)
@pytest.mark.parametrize("position", [0, 3])
def test_a_column_of_marks(read, same, clean, heading, marks, position):
    rows = [["date", "g", "y"], *body(clean)]
    for row, mark in zip(rows, [heading, *marks], strict=True):
        row.insert(position, mark)
    same(read(rows), clean[:-3])


@pytest.mark.parametrize("headings", [["g_flag", "y_flag"], ["flag", "flag"], ["", ""]])
def test_each_series_has_its_own_flags(read, clean, headings):
    rows = [["date", "g", headings[0], "y", headings[1]]]
    rows += [[d, g, "f" * (d > "1993"), y, "f" * (d > "1993Q3")] for d, g, y in body(clean)]
    assert read(rows).count().tolist() == [12, 15]


def test_a_row_that_says_where_projections_start(read, clean):
    rows = [["date", "g", "y"], ["Estimates Start After", 1991, 1992], *body(clean)]
    assert read(rows).count().tolist() == [8, 12]


def test_f_may_be_france(read, same, clean):
    same(read([["geo", "date", "g", "y"], *(["F", *row] for row in body(clean))]))


def test_a_forecast_does_not_run_on_into_the_next_unit(read, same, clean):
    rows = [["geo", "date", "g", "y", "basis"]]
    rows += [[geo, *row, "Forecast" * (row[0] == "1993Q2")] for geo in "AB" for row in body(clean)]
    same(read(rows, unit="geo").loc["B"], clean[:-3])


def test_a_unit_that_spells_a_name_does_not_compete_with_it(read, same, clean):
    same(read([["date", "g", "m"], ["Unit", "m", "bn"], *body(clean)], ["g", "m"]))


def test_words_under_status_are_not_spelt_out_as_flags(read, same, clean):
    same(read(clean.assign(status=["peg"] * 8 + ["fix"] * 4 + ["flo"] * 4).to_csv()))


def test_a_line_that_opens_the_forecast(read, same, clean):
    rows = body(clean)
    same(read([["date", "g", "y"], *rows[:-3], ["Forecast", "", ""], *rows[-3:]]), clean[:-3])


def test_a_last_row_that_says_where_projections_start(read, clean):
    rows = [["date", "g", "y"], *body(clean), ["Estimates Start After", 1991, 1992]]
    assert read(rows).count().tolist() == [8, 12]


@pytest.mark.parametrize("second", ["date", "date.1"])
def test_dates_beside_each_series(read, same, clean, second):
    sides = zip(body(clean[["g"]]), body(clean[["y"]][::-1]), strict=True)
    same(read([["date", "g", second, "y"], *([*left, *right] for left, right in sides)]))


def test_one_status_after_a_count_speaks_of_whole_rows(read, same, clean):
    rows = [[n, "F" if n > 13 else "A", *row] for n, row in enumerate(body(clean), 1)]
    same(read([["no", "status", "date", "g", "y"], *rows]), clean[:-3])


def test_flags_before_their_figures(read, clean):
    rows = [[d, "f" * (d > "1993Q3"), g, "f" * (d > "1993"), y] for d, g, y in body(clean)]
    assert read([["date", "flag", "g", "flag", "y"], *rows]).count().tolist() == [15, 12]
