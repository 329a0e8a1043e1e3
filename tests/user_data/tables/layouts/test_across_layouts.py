"""A series in each row."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.datasets.sources import fetch
from paperlib.user_data.reader import read_series

SAMPLES = Path(__file__).parents[2] / "samples"
YEARS = [1990 + n // 4 for n in range(16)]
MERGED = ["" if n % 4 else year for n, year in enumerate(YEARS)]
PARTS = ["Q1", "Q2", "Q3", "Q4"] * 4


def body(frame):
    return [[name, *frame[name]] for name in frame]


def dates(frame):
    return ["", *map(str, frame.index)]


@pytest.mark.parametrize("years", [YEARS, MERGED], ids=["repeated", "merged"])
@pytest.mark.parametrize(
    "parts",
    [PARTS, ["I", "II", "III", "IV"] * 4, [1, 2, 3, 4] * 4, ["Mar", "Jun", "Sep", "Dec"] * 4],
)
def test_years_above_their_parts(read, same, clean, years, parts):
    same(read([["Table 1"], ["", *years], ["", *parts], *body(clean), ["Source: none"]]))


def test_two_header_rows_in_other_arrangements(read, same, clean):
    same(read([["", *PARTS], ["", *YEARS], *body(clean)]))
    same(read([["", *YEARS[::-1]], ["", *PARTS[::-1]], *body(clean[::-1])]))
    same(read({"Table": [["Item", *MERGED], ["", *PARTS], *body(clean)]}))
    late = clean[2:]
    same(read([["", 1990, *MERGED[3:]], ["", *PARTS[2:]], *body(late)]), late)
    carried = [f"{year} {part}".strip() for year, part in zip(MERGED, PARTS, strict=True)]
    same(read([["", *carried], *body(clean)]))


def test_years_above_months(read):
    months = pd.period_range("1990-01", periods=24, freq="M")
    years = [month.year if month.month == 1 else "" for month in months]
    frame = read([["", *years], ["", *months.strftime("%b")], ["g", *range(24)]], ["g"])
    assert frame.index.equals(months) and frame.g.tolist() == list(range(24))


@pytest.mark.parametrize("lost", [0, 8])
def test_quarters_without_their_year_are_refused(read, clean, lost):
    years = [*MERGED[:lost], "", *MERGED[lost + 1 :]]
    with pytest.raises(InputError, match=r"appears twice|is not a date"):
        read([["", *years], ["", *PARTS], *body(clean)])


@pytest.mark.parametrize("rows", [1, 2])
def test_years_beside_quarters_reach_the_next_stage(read, same, clean, rows):
    annual = clean.groupby(clean.index.year).sum()
    both = pd.concat([annual, clean])
    top = [["", *annual.index, *MERGED], [""] * 5 + PARTS] if rows == 2 else [dates(both)]
    same(read([*top, *body(both)], frequency="quarterly"))
    same(read([*top, *body(both)], frequency="annual"), annual)


def test_a_dummy_under_years_is_no_row_of_quarters(read):
    frame = read([["", *range(1990, 2002)], ["d", *[1, 2, 3, 4] * 3], ["g", *range(12)]], ["d"])
    assert frame.d.tolist() == [1, 2, 3, 4] * 3


@pytest.mark.parametrize(
    "marks",
    [
        ["Actual"] * 13 + ["Forecast"] * 3,
        ["Outturn"] + [""] * 12 + ["Forecast", "", ""],
        [""] * 12 + ["Estimate", "Projections", "", ""],
        ["Actual"] * 13 + ["Budget", "Plan", "Plan"],
        ["A"] * 12 + ["E"] + ["F"] * 3,
    ],
)
@pytest.mark.parametrize("above", [True, False])
def test_a_row_of_marks(read, same, clean, marks, above):
    top = [["", *marks], dates(clean)]
    same(read([*top[:: 1 if above else -1], *body(clean)]), clean[:-3])


def test_marks_newest_first(read, same, clean):
    marks = ["", "Forecast", "", "", "Actual"] + [""] * 12
    same(read([marks, dates(clean[::-1]), *body(clean[::-1])]), clean[:-3])


def test_a_title_about_forecasts_marks_nothing(read, same, clean):
    same(read([["", "Economic outlook"], dates(clean), *body(clean)]))


def test_projections_start_where_each_series_says(read):
    top = ["ISO", "Code", *range(2015, 2025), "Estimates Start After"]
    rows = [
        ["XA", "g", *range(10), 2021],
        ["XA", "y", *range(10), 2022],
        ["XA", "z", *range(10), ""],
    ]
    frame = read([top, *rows, [], ["A fund, an outlook"]], ["g", "y", "z"])
    assert [frame[name].last_valid_index().year for name in frame] == [2021, 2022, 2024]


def test_merged_names_and_sections(read, same, clean):
    (g, y), (other_g, other_y) = body(clean), body(clean + 1)
    merged = [["geo", *dates(clean)], ["A", *g], ["", *y], ["B", *other_g], ["", *other_y]]
    same(read(merged, unit="geo").loc["B"] - 1)
    same(read(merged, ["g+A", "y+A"]))
    sections = [dates(clean), ["A"], g, y, ["B"], other_g, other_y]
    same(read(sections, where={"section": "B"}) - 1)


def test_a_heading_that_is_no_date_is_reported(read, same, clean):
    frame = read([[*dates(clean), "1990 to 1993"], *([*row, 5] for row in body(clean))])
    same(frame)
    assert "'1990 to 1993'" in str(frame.attrs["notes"])


def eurostat_sheet(series, item, unit="Million euro [MEUR]", *, down=False):
    flags = [""] * 4 + ["b"] + [""] * 8 + ["p", "ef", "f"]
    lines = [
        ["Data extracted on 01/02/2024 10:00:00 from [ESTAT]"],
        ["Dataset: ", "Simulated accounts [sim]"],
        ["Last updated: ", "31/01/2024 23:00"],
        [],
        ["Unit of measure [UNIT]", "", unit],
        ["National accounts indicator [NA_ITEM]", "", item],
        [],
    ]
    times = series.index.strftime("%Y-Q%q")
    if down:
        table = [
            ["GEO (Codes)", "DE", "", "FR"],
            ["GEO (Labels)", "Germany", "", "France"],
            ["TIME"],
        ]
        table += [[t, v, f, v + 1, f] for t, v, f in zip(times, series, flags, strict=True)]
    else:
        table = [["TIME", "TIME", *(cell for time in times for cell in (time, ""))]]
        table.append(["GEO (Codes)", "GEO (Labels)"])
        for geo, shift in ((["DE", "Germany"], 0), (["FR", "France"], 1)):
            pairs = zip(series + shift, flags, strict=True)
            table.append([*geo, *(cell for pair in pairs for cell in pair)])
    return [*lines, *table, [], ["Special value"], [":", "not available"], ["f", "forecast"]]


@pytest.mark.parametrize("down", [False, True])
def test_eurostats_workbook(save, same, clean, down):
    path = save(
        {
            "Summary": [["Contents", "Indicator"], ["Sheet 1", "Spending [P3]"]],
            "Sheet 1": eurostat_sheet(clean.g, "Spending [P3]", down=down),
            "Sheet 2": eurostat_sheet(clean.y, "Output [B1GQ]", down=down),
            "Sheet 3": eurostat_sheet(clean.y / 9, "Output [B1GQ]", "Index [I15]", down=down),
        }
    )
    frame = read_series(path, ["P3", "Output"], where={"geo": "Germany", "unit": "MEUR"})
    same(frame, clean[:-2])
    assert "break at 1991-Q1" in str(frame.attrs["notes"])
    same(read_series(path, ["P3", "B1GQ+MEUR"], unit="geo").loc["FR"] - 1, clean[:-2])
    same(read_series(path, ["P3+DE", "B1GQ+DE"], sheet="Sheet 1,Sheet 2"), clean[:-2])
    with pytest.raises(InputError, match=r"'Sheet 2', 'Sheet 3' all have 'B1GQ'.*unit=MEUR"):
        read_series(path, ["P3", "B1GQ"], where={"geo": "DE"})


def test_eurostats_flag_for_a_forecast(read, same, clean):
    flags = ["", "b", "u"] + ["p"] * 11 + ["f", "bf"]
    lines = ["freq,item\\TIME_PERIOD\t" + "\t".join(dates(clean)[1:])]
    lines += [
        f"Q,{name}\t" + "\t".join(f"{v} {f}" for v, f in zip(clean[name], flags, strict=True))
        for name in clean
    ]
    same(frame := read("\n".join(lines)), clean[:-2])
    assert "without the flag" in str(frame.attrs["notes"])


def test_the_world_banks_headings(read):
    years = range(1990, 1998)
    across = [["Series Code", *(f"{y} [YR{y}]" for y in years)], ["NY.GDP", *range(8)]]
    down = [
        ["Time", "Time Code", "Output (LCU) [NY.GDP]"],
        *([y, f"YR{y}", y - 1990] for y in years),
    ]
    for rows, name in ((across, "NY.GDP"), (down, "NY.GDP"), (down, "Output (LCU)")):
        assert read(rows, [name]).iloc[:, 0].to_dict() == {
            pd.Period(str(year), "Y"): year - 1990 for year in years
        }


def test_the_beas_lines(read, same, clean):
    g, y = clean.g.tolist(), clean.y.tolist()
    rows = [["Line", "", *YEARS], ["Line", "", *PARTS], [1, "  Spending1", *g], [2, "Goods", *y]]
    rows += [[3, "Goods", "---", *g[1:]], ["1. A footnote."]]
    same(read(rows, ["Spending", "Goods+2"]))
    same(read(rows, ["3"]), clean[["g"]][1:])
    with pytest.raises(InputError, match=r"differ in Line \(2, 3\)"):
        read(rows, ["Goods"])


def test_the_beas_own_file_agrees_with_pandas(need_sources):
    need_sources("NIPA_Table3.9.5_quarterly.csv")
    path = fetch("NIPA_Table3.9.5_quarterly.csv")
    raw = pd.read_csv(path, skiprows=5, header=None, index_col=0, nrows=40)
    frame = read_series(path, ["Federal", "Gross investment+35"])
    np.testing.assert_allclose(frame.T, raw.loc[[9, 35]].iloc[:, 1:].astype(float))
    assert str(frame.index[0]) == "1947Q1"


@pytest.mark.parametrize(
    "name",
    [
        "10-release-date-row.csv",
        "12-long-other-names.csv",
        "15-two-header-rows.csv",
        "17-a-series-a-sheet.xlsx",
    ],
)
def test_the_samples_read_as_their_reference(same, name):
    reference = pd.read_csv(SAMPLES / "00-reference.csv", index_col=0)[["g", "y"]]
    same(read_series(SAMPLES / name, ["g", "y"]), reference)


def test_the_sample_outlook_stops_at_its_last_outturn():
    reference = pd.read_csv(SAMPLES / "00-reference.csv")[["g", "y"]]
    path = SAMPLES / "09-forecast-years.tsv"
    np.testing.assert_allclose(read_series(path, ["g", "y"]), reference[:34])
    np.testing.assert_allclose(read_series(path, ["g", "y"], end="2029"), reference)


def test_marks_under_the_figures(read, same, clean):
    marks = ["Status"] + ["actual"] * 13 + ["forecast"] * 3
    same(read([dates(clean), *body(clean), *body(clean.add_prefix("other ")), marks]), clean[:-3])


@pytest.mark.parametrize(
    ("top", "kept"),
    [
        ([["", 2010, "Actual, 2011", *range(2012, 2018)]], 2),
        ([["", "Actual, 2010", *range(2011, 2018)]], 1),
        ([["", "", "", "Actual", "", "", "", "", ""], ["", *range(2010, 2018)]], 3),
        ([["", *range(2010, 2018)], ["", *["Actual"] * 5, *["Estimate"] * 3]], 5),
        ([["", *range(2010, 2018)], ["Forecast?", *["No"] * 6, "Yes", "Yes"]], 6),
        ([["", *range(2010, 2018)], ["is_actual", *[1] * 7, 0]], 7),
    ],
)
def test_dates_after_the_last_outturn_are_projections(read, top, kept):
    assert read([*top, ["g", *range(8)]], ["g"]).g.tolist() == list(range(kept))


def test_a_word_for_the_past_that_may_cover_all_dates_is_reported(read):
    frame = read([["", "Actual"], ["", *range(2010, 2018)], ["g", *range(8)]], ["g"])
    assert frame.g.tolist() == list(range(8))
    assert "give --end 2010" in str(frame.attrs["notes"])


def test_a_merged_year_over_its_total_and_then_its_quarters(read, same, clean):
    years = [cell for year in range(1990, 1994) for cell in (year, "", "", "", "")]
    rows = [["", *years], ["", *["Year", *PARTS[:4]] * 4]]
    for name, series in clean.items():
        quarters = series.to_numpy().reshape(4, 4)
        rows.append([name, *np.column_stack([quarters.sum(axis=1), quarters]).ravel()])
    same(read(rows, frequency="quarterly"))


@pytest.mark.parametrize(
    "write",
    [
        lambda quarter: quarter.start_time.strftime("%d-%b-%y"),
        lambda quarter: (quarter.start_time - pd.Timestamp("1899-12-30")).days,
        lambda quarter: f"{quarter.year}:{quarter.quarter}",
        lambda quarter: quarter.year + (quarter.quarter - 1) / 4,
    ],
)
def test_the_last_actual_date_in_any_notation(read, same, clean, write):
    top = ["", *map(write, clean.index), "Last actual"]
    same(read([top, *([*row, write(clean.index[-3])] for row in body(clean))]), clean[:-2])
