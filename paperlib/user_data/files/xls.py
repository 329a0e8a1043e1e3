"""Excel's binary workbooks, of 2003 and before."""

import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files.grid import Sheet, with_superscript, workbook_sheet


def read(data: bytes) -> Iterator[Sheet]:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_DATE:
            # A number beyond the calendar has a date's format by mistake.
            with suppress(OverflowError):
                return as_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        return as_cell(cell.value)

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), formatting_info=True)
    for page in book.sheets():
        rows = [list(map(value, row)) for row in page.get_rows()]
        # Text in several fonts lists where each run after the first starts, and its font.
        for (row, column), runs in page.rich_text_runlist_map.items():
            whole = page.cell_value(row, column)
            text = whole[: runs[0][0]]
            for (start, font), (end, _) in pairwise([*runs, (len(whole), None)]):
                raised = book.font_list[font].escapement == 1
                text = (
                    with_superscript(text, whole[start:end]) if raised else text + whole[start:end]
                )
            rows[row][column] = text.strip()
        yield workbook_sheet(enumerate(rows, 1), page.name, hidden=bool(page.visibility))
