"""Fiscal years, split years and marks, in the spellings that offices use."""

import datetime

import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.notation.date_labels import (
    date_label,
    is_projection,
    is_provisional,
    unmarked,
)
from paperlib.user_data.notation.dates import parse_dates

YEARS = pd.period_range("1995", "2014", freq="Y")
QUARTERS = pd.period_range("1998Q1", "2013Q4", freq="Q")


def spelt(form, year, **more):
    fields = {"y": year, "n": year + 1, "yy": f"{year % 100:02}", "nn": f"{(year + 1) % 100:02}"}
    return form.format(**fields, **more)


@pytest.mark.parametrize(
    "form",
    [
        *("FY{y}", "FY{yy}", "FY {y}", "fy'{yy}", "FY-{y}", "F.Y. {y}", "{y} FY", "SFY{y}"),
        *("Fiscal {y}", "Fiscal Year {y}", "{y}年度", "FY {y}/{nn}", "FY{yy}/{nn}", "FY{y}-FY{n}"),
        *("{y}-{nn}", "{y}/{nn}", "{y}–{nn}", "{y} - {nn}", "{y}/{n}", "{y}-{n}", "{y} to {n}"),
        *("{yy}/{nn}", "{y}{nn}", "{y}{n}", "{y}_{nn}", "Financial year {y}-{nn}", "{y}-{nn} (RE)"),
        *("year ending March {y}", "Year ended 30 June {y}", "Year to Mar {y}", "FYE {y}"),
        *("YE Jun {yy}", "Years ended June 30, {y}", "Apr {y} to Mar {n}", "Jul {y}-Jun {n}"),
        *("{y} [YR{y}]", "YR{y}", "CY {y}", "{y}年", "{y}A", "{y} actual", "{y} Annual", "{y}M13"),
    ],
)
def test_a_year_is_filed_under_the_first_that_it_names(form):
    assert parse_dates([spelt(form, y) for y in YEARS.year], place=str).equals(YEARS)


@pytest.mark.parametrize(
    "form",
    [
        *("FY{y} Q{q}", "FY{yy}Q{q}", "Q{q} FY{yy}", "{q}QFY{yy}", "FY{y}-Q{q}", "{y}-{nn} Q{q}"),
        *("Q{q} {y}-{nn}", "{y}/{nn}Q{q}", "{y}-{nn}:Q{q}", "FY {y}/{n} Q{q}", "Q{q}:{y}-{nn}"),
    ],
)
def test_fiscal_quarters(form):
    cells = [spelt(form, one.year, q=one.quarter) for one in QUARTERS]
    assert parse_dates(cells, place=str).equals(QUARTERS)
    assert all(date_label(cell).fiscal for cell in cells)


def test_the_column_tells_split_years_from_months():
    years = [spelt("{y}-{nn}", year) for year in range(2000, 2012)]
    assert parse_dates(years, place=str).equals(pd.period_range("2000", "2011", freq="Y"))
    months = pd.period_range("2000-01", "2011-12", freq="M")
    assert parse_dates(list(months.astype(str)), place=str).equals(months)
    with pytest.raises(InputError):
        parse_dates([*years[:6], "2006-08", *years[7:]], place=str)
    with pytest.raises(InputError, match="unlike the other dates"):
        parse_dates(["1998-99", "1999-00", "2000-01", "2000-02", "2000-03"], place=str)


def test_split_years_that_a_spreadsheet_turned_into_days():
    cells = [
        datetime.date(y, y - 1999, 1) if 2000 <= y <= 2011 else spelt("{y}-{nn}", y)
        for y in YEARS.year
    ]
    assert parse_dates(cells, place=str).equals(YEARS)


@pytest.mark.parametrize("text", ["1980-85", "1980-1989", "FY1980-82", "15-24", "FY", "1980-81 Q5"])
def test_other_spans_are_no_dates(text):
    with pytest.raises(InputError):
        parse_dates([text], place=str)


def test_weeks_of_the_iso_calendar():
    days = parse_dates(["2020-W52", "2020-W53", "2021-W01"], place=str)
    assert days.equals(pd.date_range("2020-12-24", periods=3, freq="7D"))


@pytest.mark.parametrize("date", ["2026", "2026Q1", "FY2026", "2026-27"])
def test_marks_on_a_date(date):
    ahead = ["f", "F", " (f)", " (proj.)", " Proj.", " estimate", " est.", " [forecast]", "ᶠ"]
    ahead += [" (BE)", " Budget", " (Budget Estimates)", "f*", ", projection", " Prognose"]
    early = ["p", "e", " (p)", " [e]", " provisional", " (RE)", " (revised estimate)", " prelim."]
    other = ["", "r", "*", "¹", " 1)", "A", " actual", " (rev.)", " (2)"]
    for mark in ahead + early + other:
        assert unmarked(date + mark) == date
        assert is_projection(date + mark) == (mark in ahead), mark
        assert is_provisional(date + mark) == (mark in early), mark


@pytest.mark.parametrize("text", ["2019 (b)", "2019 [f1]", "2019 b)", "2019 f)", "2019 Feb"])
def test_a_footnotes_letter_is_no_projection(text):
    assert not is_projection(text)
