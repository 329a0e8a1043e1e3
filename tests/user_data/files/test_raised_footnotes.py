"""A footnote's raised number must not become a digit of the figure."""

from pathlib import Path

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from paperlib import read_series


def figures(path):
    return {date.year: value for date, value in read_series(path, ["g"]).g.items()}


def test_in_a_binary_workbook():
    path = Path(__file__).parents[1] / "samples" / "raised-footnotes.xls"
    assert figures(path) == {2018: 99.5, 2019: 100.2}


def test_in_text_that_a_script_wrote_inline(tmp_path):
    book, mark = openpyxl.Workbook(), TextBlock(InlineFont(vertAlign="superscript"), "1")
    for row in (["year", "g"], [2018, 99.5], [CellRichText(t, mark) for t in ("2019", "100.2")]):
        book.active.append(row)
    book.save(tmp_path / "raised.xlsx")
    assert figures(tmp_path / "raised.xlsx") == {2018: 99.5, 2019: 100.2}
