"""One small table, saved in every way that economists have it, must always read the same."""

import gzip
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core import limits
from paperlib.core.errors import InputError
from paperlib.datasets.sources import fetch
from paperlib.user_data.notation.numbers import parse_numbers
from paperlib.user_data.reader import read_series, series_of_frame

QUARTERS = pd.period_range("1990Q1", periods=12, freq="Q", name="date")
STEPS = np.arange(12)
CLEAN = pd.DataFrame({"g": 1200.25 + 37.5 * STEPS, "y": (STEPS * 7 % 5 - 2) * 1.25 + 0.5}, QUARTERS)
CSV = CLEAN.to_csv(lineterminator="\n")
LINES = CSV.splitlines()


def table(date=str, number=str, separator=",", header=("date", "g", "y")):
    rows = [(date(quarter), number(g), number(y)) for quarter, g, y in CLEAN.itertuples()]
    return "".join(separator.join(row) + "\n" for row in [header, *rows])


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def with_line(number, line):
    """The clean file with its row `number` replaced."""
    return "\n".join([*LINES[: number - 1], line, *LINES[number:]])


@pytest.fixture
def read(tmp_path):
    def read(content, columns=("g", "y"), **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_series(path, columns, **options)

    return read


def assert_clean(frame):
    np.testing.assert_allclose(frame.to_numpy(), CLEAN.to_numpy(), rtol=1e-12)
    assert frame.index.equals(QUARTERS)


SAME = {
    "clean": CSV,
    **{code: CSV.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "code page": ("Dépenses en €\n" + CSV).encode("cp1252"),
    "gzip": gzip.compress(CSV.encode()),
    "windows lines": CSV.replace("\n", "\r\n"),
    "old mac lines": CSV.replace("\n", "\r"),
    "tabs": table(separator="\t"),
    "bars": table(separator="|"),
    "spaces": "Title: made up, in 1990\n\n" + table(separator="   "),
    "day of the download below": CSV + "01.05.1992\n",
    **{
        f"years and quarters ending in {end}": table(
            date=lambda q, e=end: f"{q.year}{e};{q.quarter}{e}",
            separator=";",
            header=("year", "quarter", "g", "y"),
        )
        for end in (".0", ",00", "*")
    },
    "numbered footnote": CSV + "1,Provisional\n",
    "footnote on a period": CSV + "1992Q4,Provisional\n",
    "footnote on a year": CSV + "\n1992,Provisional\n",
    "date set apart below": CSV + "\n1992Q4,,\n",
    **{
        f"dates marked {mark}": table(date=lambda q, m=mark: f"{q}{m * (q.year == 1992)}")
        for mark in ("*", " (p)", "r", "¹", " 1)", " [e]")
    },
    "decimal dates marked": table(
        date=lambda q: f"{q.year + (q.quarter - 1) / 4}" + "*" * (q.year > 1991)
    ),
    "R's dates as row names": table(separator="\t", header=("g", "y")),
    "R's counts as row names": "date g y\n"
    + "".join(f'"{n}" {line.replace(",", " ")}\n' for n, line in enumerate(LINES[1:], 1)),
    "declared separator": "sep=;\n" + table(separator=";"),
    "decimal commas": table(number=lambda v: str(v).replace(".", ","), separator=";"),
    "thousands points": table(number=german, separator=";"),
    "thousands spaces": table(number=lambda v: german(v).replace(".", "\u202f"), separator=";"),
    "thousands commas": table(number=lambda v: f'"{v:,}"'),
    "thousands apostrophes": table(number=lambda v: f"{v:,}".replace(",", "’")),
    "quoted decimal commas": table(number=lambda v: f'"{german(v)}"'),
    "exponents": table(number=lambda v: f"{v:.8E}"),
    "minus sign": CSV.replace("-", "−"),
    "brackets": table(number=lambda v: f"({-v})" if v < 0 else str(v)),
    "percent": table(number=lambda v: f"{v}%"),
    "names": table(header=(" Date", "G ", "\xa0Y\u200b")),
    "unnamed dates": table(header=("", "g", "y")),
    "title and details": "National accounts\nExported,2024-01-31\nRows,12\n\n" + CSV,
    "title that lists the names": "Series,g,y\n\n" + CSV,
    "group row": "date,Fiscal,Fiscal\n" + table(header=("", "g", "y")),
    "units row": "\n".join([LINES[0], ",bn,%", *LINES[1:]]),
    "footnotes": CSV + "\nSource: an office, 2020, table 4, revised\ng,government spending\n",
    "total": CSV + "Total,16878,3.5\n",
    "empty rows": "\n".join([*LINES[:4], "", ",,", "  ", *LINES[4:], ",,"]),
    "repeated header": "\n".join([*LINES[:6], LINES[0], *LINES[6:]]),
    "newest first": "\n".join([LINES[0], *LINES[:0:-1]]),
    "numbered, newest first": CLEAN[::-1].reset_index().rename_axis("obs").to_csv(),
    "trailing separator": CSV.replace("\n", ",\n"),
    "other columns": CLEAN.assign(remark="a, b", year=QUARTERS.year).to_csv(),
    "year and quarter": table(
        lambda q: f"{q.year},{q.quarter}", header=("Year", "Quarter", "g", "y")
    ),
    "year given once": table(
        lambda q: f"{q.year if q.quarter == 1 else ''},Q{q.quarter}",
        header=("year", "qtr", "g", "y"),
    ),
    "shuffled, dates unnamed": CLEAN.set_axis(1990 + STEPS / 4)
    .sample(frac=1, random_state=0)
    .to_csv(),
    "dates across": CLEAN.T.to_csv(),
}


@pytest.mark.parametrize("name", SAME)
def test_a_variation_reads_as_the_clean_file(read, name):
    assert_clean(read(SAME[name]))


DATES = [
    *("%YQ%q", "%Y-Q%q", "%Yq%q", "%Y Q%q", "%Y:%q", "%Y:0%q", "%Y:Q%q", "Q%q %Y", "Q%q/%y"),
    *("%qQ%y", "%Y.%q", "%Y%q", "%YM%m", "%Y-%m", "%Y%m", "%m/%Y", "%b-%y", "%B %Y", "%Y-%m-%d"),
    *("%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d %b %Y", "%d%b%Y"),
    *('"%b %d, %Y"', "%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00+01:00"),
]


@pytest.mark.parametrize("side", ["start", "end"])
@pytest.mark.parametrize("form", DATES)
def test_every_form_of_date_gives_the_same_quarters(read, form, side):
    assert_clean(read(table(lambda quarter: quarter.asfreq("D", side).strftime(form))))


@pytest.mark.parametrize(
    "date",
    [
        lambda q: f"{q.year + (q.quarter - 1) / 4:g}",
        lambda q: f"{q.year} {['I', 'II', 'III', 'IV'][q.quarter - 1]}",
        lambda q: str((q.start_time - pd.Timestamp("1899-12-30")).days),
    ],
)
def test_numbers_as_dates_are_found_under_any_name(read, date):
    assert_clean(read(table(date, header=("when", "g", "y"))))


@pytest.mark.parametrize("form", ["%YM%m", "%Y:%m", "%Y.%m", "%d/%m/%Y", "%m/%d/%Y", "%b %y"])
def test_months_across_the_century(read, form):
    months = pd.period_range("1998-11", periods=30, freq="M")
    text = "date,g\n" + "".join(f"{m.start_time:{form}},{m.ordinal}\n" for m in months)
    frame = read(text, ["g"])
    assert frame.index.equals(months)
    assert list(frame.g) == list(months.asi8)


@pytest.mark.parametrize("mark", ["", ".", ":", "NA", "#N/A", "n/a", "..", "NaN"])
def test_marks_for_a_missing_value(read, mark):
    frame = read(with_line(2, f"1990Q1,{mark},-2.0"))
    assert frame.isna().to_numpy().nonzero() == ([0], [0])


REFUSED = {
    "row 5, column 'g': 'about 12' is not a number": with_line(5, "1990Q4,about 12,1.0"),
    "row 13, column 'y': '#DIV/0!' is not a number": with_line(13, "1992Q4,1.5,#DIV/0!"),
    "row 5, column 'g': '1e999' is not finite": with_line(5, "1990Q4,1e999,1.0"),
    "row 5, column 'g': '12,5' is not a number with a decimal point": with_line(
        5, '1990Q4,"12,5",1'
    ),
    "only some cells have a % sign": with_line(5, "1990Q4,12.5,1.0%"),
    "looks like a code for a missing value": with_line(2, "1990Q1,1.5,-999"),
    "row 5 has 4 cells, but the header has 3": with_line(5, "1990Q4,1,312.75,1.0"),
    "row 5 has 2 cells, but the header has 3": with_line(5, "1990Q4,1.0"),
    "row 5 has a quote that is not closed": with_line(5, '1990Q4,"12,1.0'),
    "the date 1990Q3 is repeated, in rows 4 and 5": with_line(5, "1990Q3,1.5,1.0"),
    "row 5, column 'date': '199OQ4' is not a date": with_line(5, "199OQ4,1.5,1.0"),
    "row 13, column 'date': '1992Q5' is not a date": with_line(13, "1992Q5,1.5,1.0"),
    "row 13, column 'date': '' is not a date": with_line(13, ",1.5,1.0"),
    "'1990' is unlike the other dates": with_line(5, "1990,1.5,1.0"),
    "'spring' is not a date": table(lambda _: "spring"),
    "'1990-02-30' is not in the calendar": "date,g,y\n1990-01-30,1,2\n1990-02-30,2,1\n",
    "may be 1.234 or 1234": "date;g;y\n1990;1.234;2\n1991;987;3\n",
    "unknown column 'g'; did you mean 'gg'": table(header=("date", "gg", "y")),
    "columns 2 and 4 are both named 'g'": CLEAN.assign(h=1).to_csv().replace(",h", ",g"),
    "no row of column names": "\n".join(LINES[1:]),
    "no rows of numbers": LINES[0],
    "lines: 1,000,001 is beyond the limit": "1,2\n" * 1_000_001,
    "the file is empty": "",
    "a web page": "<!DOCTYPE html><html></html>",
    "not a table of text": bytes(range(256)),
    "not a readable zip or Excel file": b"PK\x03\x04 cut short",
    "not a readable gzip file": gzip.compress(CSV.encode())[:40],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(read, cause):
    with pytest.raises(InputError, match=r"data\.csv: ") as error:
        read(REFUSED[cause])
    assert cause in str(error.value)


def test_what_settles_numbers_like_1_234(read):
    text = "date;g;y\n1990;1.234;2\n1991;987;3\n"
    assert read(text, decimal="comma").g.tolist() == [1234, 987]
    assert read(text, decimal="point").g.tolist() == [1.234, 987]
    assert read(text.replace(";3", ";3,5")).g.tolist() == [1234, 987]
    assert read(text.replace(";", ",")).g.tolist() == [1.234, 987]


@given(st.lists(st.integers(-(10**10), 10**10), min_size=1), st.sampled_from([",.", ".,", " ,"]))
def test_grouped_numbers_round_trip(cents, marks):
    cells = [f"{value / 100:,.2f}".translate(str.maketrans(",.", marks)) for value in cents]
    values = parse_numbers(cells, place=str)
    np.testing.assert_allclose(values, np.array(cents) / 100)


@pytest.mark.parametrize(
    ("name", "page"), [("Dépenses", "cp1252"), ("Výdaje vlády č", "cp1250"), ("Расходы", "cp1251")]
)
def test_the_code_page_is_the_one_that_has_the_names(read, name, page):
    frame = read(table(header=("date", name, "y")).encode(page), [name.upper(), "y"])
    assert list(frame.columns) == [name, "y"]


def test_rows_without_dates_keep_their_order_and_say_so(read):
    frame = read("A title\n" + CLEAN.to_csv(index=False) + "Source: none\n")
    np.testing.assert_array_equal(frame, CLEAN)
    assert "no column of dates" in frame.attrs["notes"][-1]


def test_a_column_that_is_no_date_can_be_passed_over(read):
    text = table(lambda _: "before", header=("period", "g", "y"))
    np.testing.assert_array_equal(read(text, time="none"), CLEAN)


def test_large_numbers_are_not_taken_for_dates_across(read):
    row = ",".join(f"{10**8 * n}.5" for n in range(1, 8))
    assert read(f"date,g,a,b,c,d,e,f\n1990Q1,{row}\n", ["g"]).g.item() == 10**8 + 0.5


def test_excel_old_and_new(tmp_path):
    assert_clean(read_series(Path(__file__).with_name("quarters.xls"), ["g", "y"]))
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in ([None, "A title"], [], [None, "Date", "G", "Y"]):
        sheet.append(row)
    for quarter, g, y in CLEAN.itertuples():
        sheet.append([None, quarter.start_time.to_pydatetime(), g, str(y)])
    book.save(path := tmp_path / "book.xlsx")
    assert_clean(read_series(path, ["g", "y"]))
    book.copy_worksheet(sheet).title = "Old"
    book.save(path)
    with pytest.raises(InputError, match="'Data', 'Old' all have these columns"):
        read_series(path, ["g", "y"])
    assert_clean(read_series(path, ["g", "y"], sheet="old"))


@pytest.mark.parametrize("version", [114, 118])
def test_stata(tmp_path, version):
    frame = CLEAN.to_timestamp().assign(country=pd.Categorical(["Peru"] * 12))
    frame.to_stata(path := tmp_path / "data.dta", convert_dates={"date": "tq"}, version=version)
    assert_clean(read_series(path, ["g", "y"], where={"country_label": "peru"}))


def test_downloads_of_one_series_each_are_joined(tmp_path):
    days = CLEAN.to_timestamp().rename_axis("observation_date")
    days[["g"]].to_csv(tmp_path / "g.csv")
    with zipfile.ZipFile(tmp_path / "y.zip", "w") as archive:
        archive.writestr("README.txt", "Simulated, in 2024")
        archive.writestr("quarterly.csv", days[["y"]].to_csv())
    assert_clean(read_series([tmp_path / "y.zip", tmp_path / "g.csv"], ["g", "y"]))
    (tmp_path / "annual.csv").write_text("date,y\n1990-01-01,1\n1991-01-01,2\n")
    with pytest.raises(InputError, match="differ in frequency"):
        read_series([tmp_path / "annual.csv", tmp_path / "g.csv"], ["g", "y"])


CODED = [
    (geo, item, CLEAN[name] + shift)
    for geo, shift in (("DE", 0), ("FR", 1))
    for item, name in (("P3", "g"), ("B1GQ", "y"))
]
EUROSTAT_TSV = "\t".join(
    ["freq,na_item,geo\\TIME_PERIOD", "1989-Q4 ", *QUARTERS.strftime("%Y-Q%q ")]
) + "".join(
    f"\nQ,{item},{geo}\t: c\t" + "\t".join(f"{value} p" for value in series)
    for geo, item, series in CODED
)
SDMX_CSV = "DATAFLOW,LAST UPDATE,freq,na_item,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG" + "".join(
    f"\nESTAT:X(1.0),01/02/24 23:00:00,Q,{item},{geo},{quarter.strftime('%Y-Q%q')},{value},p"
    for geo, item, series in CODED
    for quarter, value in series.items()
)


@pytest.mark.parametrize("text", [EUROSTAT_TSV, SDMX_CSV], ids=["tsv", "sdmx"])
def test_eurostat(read, text):
    assert_clean(read(text, ["P3", "b1gq"], where={"geo": "DE"}))
    assert_clean(read(text, ["P3+DE", "B1GQ+DE"]))
    panel = read(text, ["P3", "B1GQ"], unit="geo")
    assert_clean(panel.loc["FR"] - 1)
    with pytest.raises(InputError, match=r"differ in geo \(DE, FR\); choose with --where geo=DE"):
        read(text, ["P3", "B1GQ"])
    with pytest.raises(InputError, match="unknown series 'B1G'; did you mean 'B1GQ'"):
        read(text, ["P3", "B1G"], where={"geo": "DE"})


def test_real_downloads_agree_with_pandas(need_sources):
    need_sources("WTISPLC.csv", "ameco_2023_AMECO18.TXT")
    oil = read_series(fetch("WTISPLC.csv"), ["wtisplc"])
    np.testing.assert_allclose(oil.WTISPLC, pd.read_csv(fetch("WTISPLC.csv")).WTISPLC)
    assert oil.index.freqstr == "M"
    path = fetch("ameco_2023_AMECO18.TXT")
    raw = pd.read_csv(path, sep=";", index_col=0, encoding="latin-1")
    debt = read_series(path, ["1.0.0.0.UDGG"], unit="geo").loc["BEL"].iloc[:, 0]
    assert debt["2000"] == float(raw.loc["BEL.1.0.0.0.UDGG", "2000"])


def test_a_panel_needs_its_unit_named(read):
    text = pd.concat({"NA": CLEAN, "ZA": CLEAN + 1}, names=["country"]).to_csv()
    assert_clean(read(text, unit="Country").loc["NA"])
    assert_clean(read(text, where={"country": "za"}) - 1)
    with pytest.raises(InputError, match="choose one unit with --where"):
        read(text)


@pytest.mark.parametrize(
    "frame",
    [
        CLEAN,
        CLEAN[::-1].rename_axis(None),
        CLEAN.to_timestamp(),
        CLEAN.reset_index(),
        CLEAN.set_axis(QUARTERS.astype(str).rename("quarter")),
        CLEAN.astype("Float64"),
        CLEAN[::-1].reset_index(names="when").set_axis(range(1500, 1512)),
    ],
)
def test_a_dataframe_may_keep_its_dates_anywhere(frame):
    assert_clean(series_of_frame(frame, ["G", "y"], time=None, unit=None))


def test_one_unit_spelt_in_several_ways_stays_one(read):
    text = pd.concat({"Côte d'Ivoire": CLEAN}, names=["country"]).to_csv()
    content = text.replace("'", "’", 1).replace("Ivoire", "IVOIRE", 2).encode()
    frame = read(content.replace("ô".encode(), "ô".encode("cp1252"), 1), unit="country")
    assert_clean(frame.loc["Côte d’IVOIRE"])


def test_size_limits_hold_after_unpacking(read):
    with pytest.raises(InputError, match="beyond the limit of 100 MB"):
        read(gzip.compress(b" " * 10**6) * (limits.FILE_MEGABYTES + 1))


def test_periods_without_figures_stay_periods(read):
    frame = read(CSV + "1993Q1,,\n1993Q2\n")
    assert str(frame.index[-1]) == "1993Q2"
    assert frame.attrs["notes"] == []


def test_a_cell_too_many_between_commas_is_not_taken_for_a_row_name(read):
    with pytest.raises(InputError, match="quote numbers that hold commas"):
        read(table(number=lambda v: f"{v:,}", header=("when", "g", "y")))


def test_a_unit_in_merged_cells_holds_for_the_rows_below(read):
    rows = "geo,year,g,y\nA,1990,1,2\n,1991,3,4\nB,1990,5,6\n,1991,7,8\n"
    assert list(read(rows, unit="geo").index.get_level_values(0)) == list("AABB")
    with pytest.raises(InputError, match="the unit is missing"):
        read(rows + "B,1992,9,9\n", unit="geo")
