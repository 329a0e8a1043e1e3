"""Dates are found in every layout, and figures that cannot be dated are refused as such."""

import pandas as pd
import pytest

from paperlib import InputError, read_series

YEARS = range(1990, 1994)
SEASONS = [f"{season} {y}" for y in YEARS for season in ("Winter", "Spring", "Summer", "Autumn")]
MONTHS = ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"]


def under_years(clean, years, parts):
    top = [cell for year in years for cell in (year, "", "", "")]
    return [["", *top], ["", *parts * 4], *([name, *clean[name]] for name in clean)]


def by_year(series, years=YEARS):
    return [[year, *row] for year, row in zip(years, series.to_numpy().reshape(4, 4), strict=True)]


@pytest.mark.parametrize(
    "part", ["{}. Vj", "QUART{}", "{}e trimestre", "Trim. {}", "{}º trimestre"]
)
def test_quarters_in_other_languages(read, same, clean, part):
    same(read(under_years(clean, YEARS, [part.format(n) for n in range(1, 5)])))


def test_split_years_that_look_like_months_over_their_quarters(read, same, clean):
    years = ["2000-01", "2001-02", "2002-03", "2003-04"]
    same(
        read(under_years(clean, years, ["Q1", "Q2", "Q3", "Q4"])), clean.set_axis(clean.index + 40)
    )
    april_first = under_years(clean, years, MONTHS[1:] + MONTHS[:1])
    same(read(april_first), clean.set_axis(clean.index + 41))


def test_first_quarters_are_not_taken_for_years(read):
    years = [cell for year in range(1990, 1998) for cell in (year, "", "", "")]
    rows = [["", *years], ["", *["1. nelj.", "2. nelj.", "3. nelj.", "4. nelj."] * 8]]
    with pytest.raises(InputError, match="each year stands over several columns"):
        read([*rows, ["g", *range(32)]], ["g"])


@pytest.mark.parametrize(
    "write", [lambda q: f"X{q.year}.Q{q.quarter}", lambda q: f"{MONTHS[q.quarter - 1]} {q.year}"]
)
def test_other_ways_to_write_a_quarter(read, same, clean, write):
    same(read(clean.rename(index=write).T.reset_index()))


def test_years_across_a_stata_file(tmp_path):
    wide = pd.DataFrame({"name": ["g"], **{f"yr{1990 + n}": [n + 0.5] for n in range(8)}})
    wide.to_stata(tmp_path / "wide.dta", write_index=False)
    found = read_series(tmp_path / "wide.dta", ["g"]).g
    assert found.rename(index=str).to_dict() == {str(1990 + n): n + 0.5 for n in range(8)}


def test_months_that_stata_numbers_by_the_alphabet(tmp_path, same, clean):
    months = pd.Categorical(["Jan", "Apr", "Jul", "Oct"] * 4)
    clean.assign(year=clean.index.year, month=months).to_stata(
        tmp_path / "a.dta", write_index=False
    )
    same(read_series(tmp_path / "a.dta", ["g", "y"]))


def test_a_row_for_each_year_and_a_column_for_each_quarter(read, same, clean):
    header = ["Year", "Qtr1", "Qtr2", "Qtr3", "Qtr4"]
    same(read([["name", *header], *([n, *row] for n in clean for row in by_year(clean[n]))]))
    same(read({f"{n} sheet": [["Series Id:", n], [], header, *by_year(clean[n])] for n in clean}))
    fiscal = by_year(clean.g, ["1990-91", "1991-92", "1992-93", "1993-94"])[::-1]
    frame = read([["Year", *MONTHS[1:], MONTHS[0]], *fiscal], ["data"])
    same(frame, clean[["g"]].set_axis(clean.index + 1))


def test_rows_of_a_series_under_labels_that_are_no_dates(read, clean):
    wide = clean.set_axis(pd.Index(SEASONS, name="round")).reset_index()
    with pytest.raises(InputError, match=r"headings over its figures \('Winter 1990'"):
        read(wide.set_index("round").T.reset_index())
    with pytest.raises(InputError, match=r"labels in column 'round' \('Winter 1990'"):
        read(wide.melt("round"))
    # A long table cannot do without dates, so that is not offered.
    with pytest.raises(InputError, match=r"'Winter 1990' is not a date; .* 1990-01-01$"):
        read(wide.melt("round").rename(columns={"round": "date"}))


@pytest.mark.parametrize("name", ["time", "when"])
def test_the_dates_may_be_a_series_too(read, same, clean, name):
    years = clean.index.year + (clean.index.quarter - 1) / 4
    frame = read(clean.assign(**{name: years})[::-1], ["g", "w"], define=f"w={name}>=1992")
    same(frame, clean[["g"]].assign(w=[0] * 8 + [1] * 8))


def test_a_quarter_may_be_a_series_too(read, same, clean):
    table = clean.assign(year=clean.index.year, quarter=clean.index.quarter)[::-1]
    same(read(table, ["quarter"]), clean[[]].assign(quarter=[1, 2, 3, 4] * 4))


def test_a_day_of_release_and_values_called_obs_are_not_the_dates(read, same, clean):
    long = clean.reset_index().melt("date", value_name="obs").rename(columns={"date": "when"})
    same(
        read(
            long.assign(released=pd.date_range("2020-01-01", periods=32))[
                long.columns.insert(0, "released")
            ]
        )
    )


def test_a_row_that_numbers_the_columns(read, same, clean):
    same(read([["date", "g", "y"], [1, 2, 3], *clean.reset_index().to_numpy()]))


def test_sheets_that_only_list_the_series_are_passed_over(read, same, clean):
    data = {name: [["date", "value"], *clean[name].rename(index=str).items()] for name in clean}
    notes = [["g", "Spending"], ["y", "Output"], ["Updated", "2020-01-01"]]
    same(read({"Notes": notes, **data}))
    index = [["Series ID", "Series Start", "No. Obs."], *([name, "1990Q1", 16] for name in clean)]
    same(
        read({"Index": index, "Data": [["date", "g", "y"], *clean.rename(index=str).itertuples()]})
    )


@pytest.mark.parametrize("headings", [("date_g", "date_y"), ("Quarter", "Period"), ("", "")])
def test_dates_beside_each_series_under_any_headings(read, same, clean, headings):
    g, y = clean.g.rename(index=str).items(), clean.y[::-1].rename(index=str).items()
    rows = [[*left, *right] for left, right in zip(g, y, strict=True)]
    same(read([[headings[0], "g", headings[1], "y"], *rows]))


@pytest.mark.parametrize(
    "labels", [pd.period_range("1990Q1", periods=9, freq="Q"), range(1990, 1999)]
)
def test_a_lower_table_does_not_take_the_upper_ones_dates(read, labels):
    upper = [["", *labels[1:]], ["g", *range(8)], []]
    with pytest.raises(InputError, match="row 4 starts another table"):
        read([*upper, ["", *labels[:-1]], ["y", *range(8)]])
    assert len(read([*upper, ["", *labels[:-1]], ["y", *range(8)]], ["g"])) == 8
    assert len(read([*upper, ["Output", *labels[1:]], ["y", *range(8)]])) == 8


def test_a_row_between_years_and_their_quarters(read, same, clean):
    rows = under_years(clean, YEARS, ["Q1", "Q2", "Q3", "Q4"])
    same(read([rows[0], [], *rows[1:]]))


def test_newest_first_the_dates_before_the_outturns_are_projections(read, same, clean):
    table = clean.assign(status=["Actual"] * 14 + ["", ""]).reset_index()[::-1]
    same(read(table), clean[:-2])
