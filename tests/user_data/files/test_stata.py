"""Stata's dates, labels and missing values."""

import struct
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib import InputError, read_series
from tests.user_data import file_writers as write

SAMPLES = Path(__file__).parents[1] / "samples"
DAYS = (date(2000, 4, 1) - date(1960, 1, 1)).days
MILLISECONDS = DAYS * 86_400_000


def column(sheet, name):
    return [row[sheet.rows[0].index(name)] for number, row in sheet.rows.items() if number]


@pytest.mark.parametrize(
    ("display", "count", "expected"),
    [
        ("%tq", 161, date(2000, 4, 1)),
        ("%-tqCCYY!qq", -1, date(1959, 10, 1)),
        ("%tq", -1200, date(1660, 1, 1)),
        ("%tm", 483, date(2000, 4, 1)),
        ("%th", 81, date(2000, 7, 1)),
        ("%ty", 2000, 2000),
        ("%tw", 40 * 52 + 51, date(2000, 12, 23)),
        ("%td", DAYS, date(2000, 4, 1)),
        ("%dD_m_Y", -1, date(1959, 12, 31)),
        ("%tc", MILLISECONDS - 1, date(2000, 3, 31)),
        # By then there had been 22 leap seconds.
        ("%tC", MILLISECONDS + 22_000, date(2000, 4, 1)),
        ("%tC", MILLISECONDS + 21_999, date(2000, 3, 31)),
        ("%tg", 161, 161),
        ("%tq", 161.5, "161.5 in Stata's format %tq"),
        ("%td", 1e15, "1e+15 in Stata's format %td"),
        ("%ty", 1e15, "1e+15 in Stata's format %ty"),
        ("%tm", np.nan, ""),
    ],
)
def test_every_format_of_date(sheets, display, count, expected):
    frame = pd.DataFrame({"when": [float(count)], "g": 1})
    assert column(*sheets(write.stata(frame, formats={"when": display})), "when") == [expected]


def test_midnights_in_single_precision_keep_their_day(sheets):
    days = pd.date_range("1950", "2030", freq="QS")
    counts = ((days - pd.Timestamp("1960")).total_seconds() * 1000).astype("float32")
    content = write.stata(pd.DataFrame({"when": counts})).replace(b"%9.0g", b"%tc\0\0")
    assert column(*sheets(content), "when") == list(days.date)


def test_a_bad_date_counts_only_where_it_is_used(saved):
    frame = read_series(SAMPLES / "18d-unused-bad-date.dta", ["g", "y"])
    clean = pd.read_csv(SAMPLES / "00-reference.csv")
    np.testing.assert_array_equal(frame, clean[["g", "y"]])
    assert frame.index.equals(pd.period_range("2000Q1", periods=len(clean), freq="Q"))
    for row in (1, 5, 8):
        quarters = np.where(np.arange(1, 9) == row, 1e15, np.arange(160, 168))
        content = write.stata(clean[["g"]][:8].assign(q=quarters), formats={"q": "%tq"})
        with pytest.raises(InputError, match=rf"row {row}, column 'q'.*1e\+15"):
            read_series(saved(content), ["g"])


@pytest.mark.parametrize("name", ["18a-labels.dta", "18b-label-clash.dta"])
def test_a_value_is_found_by_its_label_or_its_code(name):
    raw = pd.read_stata(SAMPLES / name)
    for value in ("Aland", "1"):
        frame = read_series(SAMPLES / name, ["g", "y"], where={"country": value})
        np.testing.assert_array_equal(frame, raw.loc[raw.country == "Aland", ["g", "y"]])


def test_a_column_called_label_stays_the_users(sheets):
    (sheet,) = sheets((SAMPLES / "18b-label-clash.dta").read_bytes())
    assert sheet.rows[0].count("country_label") == 1
    assert set(column(sheet, "country_label")) == {"x"}


@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_a_repeated_label_spoils_nothing(sheets, version):
    labels = {"war": {0: "no", 1: "yes", 2: "yes"}, "country": {1: "Aland", 2: "Åland"}}
    frame = pd.DataFrame({"war": [0, 1, 2], "country": [1, 2, 3]})
    (sheet,) = sheets(write.stata(frame, labels=labels, version=version))
    assert sheet.labels == labels
    assert column(sheet, "war") == [0, 1, 2]
    assert column(sheet, "war_label") == ["no", "yes", "yes"]
    assert column(sheet, "country_label") == ["Aland", "Åland", 3]


def test_a_set_of_labels_may_have_a_name_of_its_own(sheets):
    content = write.stata(pd.DataFrame({"partner": [1]}), labels={"partner": {1: "Aland"}})
    head, mark, tail = content.partition(b"<value_label_names>")
    (sheet,) = sheets(head + mark + tail.replace(b"partner", b"nations"))
    assert sheet.labels == {"partner": {1: "Aland"}}


def test_extended_missing_values_are_missing_even_with_a_label(sheets):
    frame = pd.DataFrame({"g": [1.5, 7.25], "kind": np.array([1, 12_345], "int32")})
    content = write.stata(frame, labels={"kind": {1: "known", 12_345: "refused"}})
    # The bytes of .z as a double, and of .a as a long.
    content = content.replace(struct.pack("<d", 7.25), struct.pack("<Q", 0x7FE01A << 40))
    content = content.replace(struct.pack("<i", 12_345), struct.pack("<i", 2_147_483_622))
    (sheet,) = sheets(content)
    assert sheet.rows == {0: ["g", "kind", "kind_label"], 1: [1.5, 1, "known"]}
    assert sheet.labels == {"kind": {1: "known"}}


@pytest.mark.parametrize(("written", "given"), [("utf-8", None), ("cp1250", "cp1250")])
def test_text_in_a_file_from_before_unicode(sheets, written, given):
    name = "Česko".encode(written).decode("latin-1")
    frame = pd.DataFrame({"name": [name], "code": [1]})
    content = write.stata(frame, labels={"code": {1: name}}, version=114)
    assert sheets(content, given)[0].rows[1] == ["Česko", 1, "Česko"]


def test_numbers_that_were_encoded_by_mistake_get_a_note(sheets):
    labels = {"g": {1: "2010.4", 2: "2045.5"}, "war": {0: "0", 1: "1"}}
    content = write.stata(pd.DataFrame({"g": [1, 2], "war": [0, 1]}), labels=labels)
    assert "g_label has the labels" in sheets(content, names=["G"])[0].notes[0]
    assert not sheets(content, names=["war"])[0].notes


@pytest.mark.parametrize("time", [None, "date", "date_label"])
def test_dates_that_were_encoded_run_in_time_and_not_by_the_alphabet(saved, time):
    quarters = pd.period_range("1990Q1", periods=12, freq="Q")
    frame = pd.DataFrame({"date": pd.Categorical(quarters.strftime("Q%q %Y")), "g": range(12)})
    found = read_series(saved(write.stata(frame)), ["g"], time=time)
    assert found.g.to_dict() == dict(zip(quarters, range(12), strict=True))


def test_years_that_were_encoded_keep_their_gaps(saved):
    years = [1990, 1991, 1992, 1995, 1996, 1997]
    frame = pd.DataFrame({"year": pd.Categorical(map(str, years)), "g": range(6)})
    assert read_series(saved(write.stata(frame)), ["g"]).index.year.tolist() == years
