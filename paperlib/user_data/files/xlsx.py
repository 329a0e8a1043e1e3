"""Excel's workbooks, from 2007 on."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files.content import not_read
from paperlib.user_data.files.grid import UNCOMPUTED, Sheet, with_superscript, workbook_sheet

_FORMULA = re.compile(rb"<f(?: [^>]*)?(?:/>|(?<!/)>[^<]*</f>)\s*(?:<v(?: [^>/]*)?>([^<]*))?")
_PLACE = re.compile(rb' r="([A-Z]{1,3}\d+)"')
_HOLDS_TEXT = re.compile(r"xl/(sharedStrings|worksheets/[^/]*)\.xml")


def read(data: bytes) -> Iterator[Sheet]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        settings = archive.read("xl/workbook.xml")
        if b"purl.oclc.org/ooxml/spreadsheetml" in settings:
            raise not_read("a workbook in the Strict Open XML format")
        never_opened = bool(re.search(rb'fullCalcOnLoad="(1|true)"', settings))
        parts = filter(_HOLDS_TEXT.fullmatch, archive.namelist())
        styled = any(b"superscript" in archive.read(part) for part in parts)
        cell_of = _styled_cell if styled else as_cell
        for page in openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, rich_text=styled
        ):
            # Some programs record a wrong size, which would cut the sheet short.
            page.reset_dimensions()
            rows = (list(map(cell_of, row)) for row in page.iter_rows(values_only=True))
            # openpyxl gives formulas or their values, and both only by reading everything twice.
            places = _uncomputed(archive.read(page._worksheet_path), never_opened)
            hidden = page.sheet_state != "visible"
            yield workbook_sheet(_marked(rows, places), page.title, hidden=hidden)


def _uncomputed(xml: bytes, never_opened: bool) -> dict[int, list[int]]:
    """By row, the positions of formulas that a script wrote and no spreadsheet has worked out.

    Some such scripts store no value, and others a zero for every formula.
    """
    from openpyxl.utils import coordinate_to_tuple

    formulas = list(_FORMULA.finditer(xml))
    placeholders = never_opened and all(formula[1] in (None, b"", b"0") for formula in formulas)
    places: dict[int, list[int]] = {}
    for formula in formulas:
        if placeholders or not formula[1]:
            tag = xml[xml.rfind(b"<c", 0, formula.start()) : formula.start()]
            is_empty_text = b't="str"' in tag and not formula[1]
            if not is_empty_text and (place := _PLACE.search(tag)):
                row, column = coordinate_to_tuple(place[1].decode())
                places.setdefault(row, []).append(column - 1)
    return places


def _marked(
    rows: Iterator[list[Cell]], places: dict[int, list[int]]
) -> Iterator[tuple[int, list[Cell]]]:
    for number, row in enumerate(rows, 1):
        for position in places.get(number, ()):
            row[position] = UNCOMPUTED
        yield number, row


def _styled_cell(value: Any) -> Cell:
    """Text in several fonts comes as a list of its runs."""
    if not isinstance(value, list):
        return as_cell(value)
    text = ""
    for run in value:
        raised = not isinstance(run, str) and run.font.vertAlign == "superscript"
        text = with_superscript(text, str(run)) if raised else text + str(run)
    return text.strip()
