"""Spreadsheets of every kind give the values that they store, each in its place."""

import datetime
import io
import zipfile
from pathlib import Path

import pytest

from paperlib import InputError, read_series
from paperlib.user_data.files.grid import UNCOMPUTED
from tests.user_data import file_writers as write


def filled(sheet):
    return {
        (n, j): cell for n, row in sheet.rows.items() for j, cell in enumerate(row) if cell != ""
    }


def ods_table(*rows):
    return write.ods_of_tables(f'<table:table table:name="Data">{"".join(rows)}</table:table>')


def ods_row(*cells, times=1):
    start = f'<table:table-row table:number-rows-repeated="{times}">'
    return f"{start}{''.join(cells)}</table:table-row>"


def ods_number(value, more="", inside="", tag="table-cell"):
    stored = f'office:value-type="float" office:value="{value}"'
    return f"<table:{tag} {stored} {more}>{inside}</table:{tag}>"


@pytest.mark.parametrize("kind", ["ods", "xlsx", "xls"])
def test_a_workbook_saved_by_libreoffice(sheets, kind):
    """Made-up cells, with comments on B3, B4 and H4, merged cells, formulas and a hidden sheet."""
    data, old = sheets(Path(__file__).with_name(f"saved_by_libreoffice.{kind}").read_bytes())
    expected = {(1, 0): "A  title\nline two", (10, 0): "Aland", (11, 2): 3}
    expected |= {(3, j): name for j, name in enumerate(["date", *"gypfeb"])}
    for quarter, result in enumerate(["#DIV/0!", "", "#N/A", 0]):
        day = datetime.date(1990, 1 + 3 * quarter, 1)
        row = [day, 1234.5678, 1234.5678, 0.05, 2469.1356, result, 1]
        expected |= {(4 + quarter, j): cell for j, cell in enumerate(row) if cell != ""}
    cells = filled(data)
    footnoted = cells.pop((9, 0))
    assert cells == expected
    assert kind == "xls" or footnoted == "2019¹"
    assert (data.notes, old.notes) == ([], ["the sheet 'Old' is hidden in the workbook"])


def test_repeated_cells_and_rows_keep_their_places(sheets):
    nothing = '<table:table-cell table:number-columns-repeated="16000"/>'
    twice = ods_number(7, 'table:number-columns-repeated="2"')
    group = f"<table:table-row-group>{ods_row(twice, nothing, times=2)}</table:table-row-group>"
    (sheet,) = sheets(ods_table(group, ods_row(nothing, times=10**6), ods_row(nothing, twice)))
    assert sheet.rows == {1: [7, 7], 2: [7, 7], 10**6 + 3: [*[""] * 16_000, 7, 7]}


@pytest.mark.parametrize(("columns", "rows"), [(16_000, 10**6), (10**12, 1), (1, 10**12)])
def test_repeats_beyond_the_limit_are_refused_before_they_are_laid_out(sheets, columns, rows):
    cell = ods_number(1, f'table:number-columns-repeated="{columns}"')
    with pytest.raises(InputError, match="beyond the limit"):
        sheets(ods_table(ods_row(cell, times=rows)))


def test_covered_cells_errors_and_bare_formulas_are_no_numbers(sheets):
    formula = 'table:formula="of:=1/[.A1]"'
    cells = [
        ods_number(1, 'table:number-columns-spanned="2"'),
        ods_number(99, tag="covered-table-cell"),
        ods_number(0, formula, "<text:p>#DIV/0!</text:p>"),
        f"<table:table-cell {formula}/>",
        ods_number(2, formula, "<text:p>###</text:p>"),
    ]
    assert sheets(ods_table(ods_row(*cells)))[0].rows == {1: [1, "", "#DIV/0!", UNCOMPUTED, 2]}


def with_formulas(stored):
    """A workbook as a script writes it, whose two formulas have these stored values."""
    rows = [["year", "g", "y"], [1990, 1.5, 2.5], [1991, 2.5, "=B3*2"], [1992, 4.5, "=B4*2"]]
    with zipfile.ZipFile(io.BytesIO(write.xlsx({"Data": rows}))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    page = parts["xl/worksheets/sheet1.xml"].replace("<v />", "<v></v>").replace("<v/>", "<v></v>")
    for value in stored:
        page = page.replace("</f><v></v>", f"</f><v>{value}</v>", 1)
    return write.zipped(parts | {"xl/worksheets/sheet1.xml": page})


@pytest.mark.parametrize("stored", [(), (0, 0)])
def test_a_formula_that_was_never_worked_out_is_refused_where_it_is_used(saved, stored):
    path = saved(with_formulas(stored))
    with pytest.raises(InputError, match=r"row 3, column 'y'.*recalculate and save"):
        read_series(path, ["y"])
    frame = read_series(path, ["g"])
    assert frame.g.tolist() == [1.5, 2.5, 4.5]
    assert "row 3 is the first with a formula" in frame.attrs["notes"][0]


def test_a_formula_may_well_give_zero(saved):
    assert read_series(saved(with_formulas((0, 9))), ["y"]).y.tolist() == [2.5, 0, 9]


def test_excel_xml_skips_rows_and_merges_cells(sheets):
    rows = """<Row ss:Index="3" ss:Span="1"/><Row>
        <Cell ss:MergeAcross="1"><Data ss:Type="Number">1.5</Data>
            <Comment><Data>A note</Data></Comment></Cell>
        <Cell><Data ss:Type="String">2019<Sup>1</Sup></Data></Cell>
        <Cell ss:Index="5" ss:Formula="=1"/></Row>"""
    (sheet,) = sheets(write.excel_xml({"Data": [[]]}).replace(b"<Row></Row>", rows.encode()))
    assert sheet.rows == {5: [1.5, "", "2019¹", "", UNCOMPUTED]}


def test_a_web_page_with_merged_cells_no_end_tags_and_a_table_inside_a_table(sheets):
    page = """<meta charset="windows-1250"><style>td {color: red}</style><table><tr><td>Menu
        <TABLE><TR><TH rowspan=2>Výdaje<br>č<TH colspan="2">1990<TH>1991<sup>1</sup>
        <TR><TD>1&nbsp;200,5<TD x:num="2.25">2,3<TD x:num="32874">1.1.1990</TABLE></table>"""
    inner, outer = sheets(page.encode("cp1250"))
    assert inner.rows == {
        1: ["Výdaje č", "1990", "", "1991¹"],
        2: ["", "1 200,5", 2.25, "1.1.1990"],
    }
    assert outer.rows == {1: ["Menu"]}
