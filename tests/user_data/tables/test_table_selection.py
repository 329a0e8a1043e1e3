"""Which sheet of which file supplies a series, and which of its rows are kept."""

import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.user_data.reader import read_series
from paperlib.user_data.tables import layouts

SAMPLES = Path(__file__).parents[1] / "samples"
NEW_LAYOUT = """
from paperlib.user_data.tables.survey import Layout
from paperlib.user_data.tables.table import Table


def read(survey):
    first, *others = survey.sheet.rows.items()
    if first[1][0] != "OFFICE OF PAIRS":
        return None
    rows = {number: dict(cell.split("=") for cell in row) for number, row in others}
    header = list(rows[2])
    return Table(header=header, rows={n: [row[name] for name in header] for n, row in rows.items()})


LAYOUT = Layout(position=0, read=read)
"""


def rows_of(frame, header=None):
    return [header or ["date", *frame], *([str(date), *row] for date, *row in frame.itertuples())]


def test_a_new_layout_is_one_file(tmp_path, monkeypatch, read, same, clean):
    rows = [
        ["OFFICE OF PAIRS"],
        *([f"date={d}", f"g={g}", f"y={y}"] for d, g, y in rows_of(clean)[1:]),
    ]
    with pytest.raises(InputError):
        read(rows)
    (tmp_path / "pairs.py").write_text(NEW_LAYOUT)
    monkeypatch.setattr(layouts, "__path__", [*layouts.__path__, str(tmp_path)])
    try:
        same(read(rows))
        same(read(rows_of(clean)))
    finally:
        del sys.modules[f"{layouts.__name__}.pairs"]


def test_sheets_are_joined_on_their_dates(read, same, clean):
    same(
        read(
            {"Notes": [["Simulated"]], "A": rows_of(clean[["g"]]), "B": rows_of(clean[["y"]][::-1])}
        )
    )


def test_a_sheet_or_a_title_may_name_the_series(read, same, clean):
    g, y = (rows_of(clean[[name]], ["date", "value"]) for name in clean)
    same(read({"g": g, "y": y}))
    same(read({"Sheet 1": [["Series: g"], [], *g], "Sheet 2": [["Series", "", "y"], *y]}))


@pytest.mark.parametrize("across", [False, True])
def test_a_variable_on_each_sheet_and_a_country_in_each_line(read, same, clean, across):
    book = {}
    for name, series in clean.items():
        rows = rows_of(pd.DataFrame({"DE": series, "FR": series + 1}), ["geo", "DE", "FR"])
        book[name] = list(zip(*rows, strict=True)) if across else rows
    same(read(book, ["g+DE", "y+DE"]))
    same(read(book, unit="geo").loc["FR"] - 1)


def test_files_named_after_their_series(save, same, clean):
    paths = [save(rows_of(clean[[name]], ["DATE", "VALUE"]), name) for name in clean]
    same(read_series(paths, ["g", "y"]))
    with pytest.raises(InputError, match="unknown column 'g'"):
        read_series(save(rows_of(clean[["y"]]), "g"), ["g"])


def test_a_file_for_each_frequency_in_one_zip(tmp_path, same, clean):
    months = pd.Series(np.arange(48.0), pd.date_range("1990", periods=48, freq="MS"), name="r")
    with zipfile.ZipFile(path := tmp_path / "graph.zip", "w") as archive:
        archive.writestr("README.txt", "Simulated series\ng, y and r, 1990 to 1993")
        archive.writestr("quarterly.csv", clean.to_timestamp().to_csv())
        archive.writestr("monthly.csv", months.rename_axis("observation_date").to_csv())
    same(read_series(path, ["g", "y"]))
    frame = read_series(path, ["g", "y", "r"], frequency="quarterly")
    same(frame, clean.assign(r=np.arange(16) * 3 + 1))


def test_what_settles_a_column_on_two_sheets(read, same, clean):
    annual = clean.groupby(clean.index.year).sum()
    book = {"Q": rows_of(clean), "A": rows_of(annual)}
    with pytest.raises(InputError, match="choose with --sheet or --frequency"):
        read(book)
    same(read(book, frequency="quarterly"))
    same(read(book, sheet="a"), annual)
    same(read({"Part": rows_of(clean[["g"]] + 1), "Whole": rows_of(clean)}))
    overlapping = {"A": rows_of(clean), "B": rows_of(clean.set_axis(["z", "y"], axis=1))}
    with pytest.raises(InputError, match="'A', 'B' all have 'y'"):
        read(overlapping, ["g", "y", "z"])


def test_a_column_in_two_files_is_refused(save, clean):
    with pytest.raises(InputError, match="'g' is in both"):
        read_series([save(rows_of(clean), "a"), save(rows_of(clean[["g"]]), "b")], ["g", "y"])


def test_where_applies_to_the_files_that_have_the_column():
    paths = [SAMPLES / "13a-coded.tsv", SAMPLES / "13b-instrument.csv"]
    reference = pd.read_csv(SAMPLES / "00-reference.csv", index_col=0)
    np.testing.assert_allclose(read_series(paths, ["g", "y", "z"], where={"geo": "XA"}), reference)
    np.testing.assert_allclose(read_series(paths, ["g", "z"], unit="geo").loc["XB"].z, reference.z)
    with pytest.raises(InputError, match="unknown column 'goe'; did you mean 'geo'"):
        read_series(paths, ["g", "z"], where={"goe": "XA"})
    with pytest.raises(InputError, match="no row has geo=XC; there is: XA, XB"):
        read_series(paths, ["g", "z"], where={"geo": "XC"})


def test_a_failed_condition_is_not_mended_by_another_file(save, clean):
    panel = pd.concat({"A": clean}, names=["geo"]).to_csv()
    with pytest.raises(InputError, match="no row has geo=B"):
        read_series([save(panel, "a"), save(rows_of(clean), "b")], ["g", "y"], where={"geo": "B"})


@pytest.mark.parametrize("own_row", [False, True])
def test_units_named_on_their_first_row_alone(read, same, clean, own_row):
    rows = [["geo", "date", "g", "y"], ["", "", "bn", "bn"]]
    for geo, frame in (("A", clean), ("B", clean + 1)):
        block = [["", *row] for row in rows_of(frame)[1:]]
        rows += [[geo, "", "", ""], *block] if own_row else [[geo, *block[0][1:]], *block[1:]]
    same(read(rows, where={"geo": "A"}))
    same(read(rows, where={"geo": "B"}) - 1)
    same(read(rows, unit="geo").loc["B"] - 1)


def test_a_sparse_column_is_not_filled(read, clean):
    frame = read(
        clean.assign(event=[""] * 3 + ["war"] + [""] * 12).to_csv(), where={"event": "war"}
    )
    assert list(map(str, frame.index)) == ["1990Q4"]


@pytest.mark.parametrize("codes", [("1", "2"), ("1.0", "2.0"), ("01", "02")])
@pytest.mark.parametrize("typed", ["2", "2.0", 2])
def test_numbers_match_however_they_are_typed(read, same, clean, codes, typed):
    panel = pd.concat(dict(zip(codes, (clean + 1, clean), strict=True)), names=["id"])
    same(read(panel.to_csv(), where={"id": typed}))


def test_codes_that_are_equal_as_numbers_stay_apart(read, same, clean):
    panel = pd.concat({"1.1": clean + 1, "1.10": clean}, names=["id"])
    same(read(panel.to_csv(), where={"id": "1.10"}))


def test_statas_labels(tmp_path, save, same, clean):
    panel = pd.concat({1: clean, 2: clean + 1}, names=["country"]).reset_index()
    panel["date"] = panel.date.astype(str)
    labels = {"country": {1: "Aland", 2: "Bland"}}
    panel.drop(columns="y").to_stata(
        path := tmp_path / "g.dta", write_index=False, value_labels=labels
    )
    paths = [path, save(panel.drop(columns="g"))]
    for value in ("bland", "2", "2.0"):
        same(read_series(path, ["g"], where={"country": value}) - 1, clean[["g"]])
    same(read_series(paths, ["g", "y"], unit="country").loc["Aland"])
    with pytest.raises(InputError, match=r"there is: 1 \(Aland\), 2 \(Bland\)"):
        read_series(path, ["g"], where={"country": "Cland"})


def test_labels_name_the_series_of_a_long_stata_file(tmp_path, same, clean):
    long = clean.set_axis(clean.index.astype(str)).reset_index().melt("date", value_name="x")
    long.astype({"variable": "category"}).to_stata(path := tmp_path / "a.dta", write_index=False)
    same(read_series(path, ["g", "y"]))
