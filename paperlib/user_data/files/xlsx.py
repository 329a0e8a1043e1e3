"""Excel's workbooks, from 2007 on."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files.content import not_read
from paperlib.user_data.files.grid import UNCOMPUTED, Sheet, with_superscript, workbook_sheet

_FORMULA = re.compile(rb"<f(?: [^>]*)?(?:/>|(?<!/)>[^<]*</f>)\s*(?:<v(?: [^>/]*)?>([^<]*))?")
_INLINE = re.compile(rb"<is>.*?</is>", re.DOTALL)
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
            xml = archive.read(page._worksheet_path)
            mended = dict.fromkeys(_uncomputed(xml, never_opened), UNCOMPUTED) | _raised(xml)
            hidden = page.sheet_state != "visible"
            yield workbook_sheet(_mended(rows, xml, mended), page.title, hidden=hidden)


def _uncomputed(xml: bytes, never_opened: bool) -> Iterator[int]:
    """Where in `xml` there are formulas that a script wrote and no spreadsheet has worked out.

    Some such scripts store no value, and others a zero for every formula.
    """
    formulas = list(_FORMULA.finditer(xml))
    placeholders = never_opened and all(formula[1] in (None, b"", b"0") for formula in formulas)
    for formula in formulas:
        if formula[1] and not placeholders:
            continue
        if formula[1] or b't="str"' not in _tag_before(xml, formula.start()):
            yield formula.start()


def _raised(xml: bytes) -> dict[int, Cell]:
    """Inline text with a superscript, by where it is in `xml`. openpyxl would drop its fonts."""
    from openpyxl.cell.rich_text import CellRichText
    from openpyxl.xml.functions import fromstring

    texts = _INLINE.finditer(xml) if b"superscript" in xml else ()
    return {
        text.start(): _styled_cell(CellRichText.from_tree(fromstring(text[0])))
        for text in texts
        if b"superscript" in text[0]
    }


def _mended(
    rows: Iterator[list[Cell]], xml: bytes, cells: Mapping[int, Cell]
) -> Iterator[tuple[int, list[Cell]]]:
    """The numbered rows, with `cells` in place of those that hold these positions of `xml`."""
    from openpyxl.utils import coordinate_to_tuple

    by_row: dict[int, dict[int, Cell]] = {}
    for position, cell in cells.items():
        if place := _PLACE.search(_tag_before(xml, position)):
            number, column = coordinate_to_tuple(place[1].decode())
            by_row.setdefault(number, {})[column - 1] = cell
    for number, row in enumerate(rows, 1):
        for column, cell in by_row.get(number, {}).items():
            row[column] = cell
        yield number, row


def _tag_before(xml: bytes, position: int) -> bytes:
    return xml[xml.rfind(b"<c", 0, position) : position]


def _styled_cell(value: Any) -> Cell:
    """Text in several fonts comes as a list of its runs."""
    if not isinstance(value, list):
        return as_cell(value)
    text = ""
    for run in value:
        raised = not isinstance(run, str) and run.font.vertAlign == "superscript"
        text = with_superscript(text, str(run)) if raised else text + str(run)
    return text.strip()
