"""Excel's XML of 2003, which many web sites hand out under the name .xls."""

import datetime
import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files.grid import (
    UNCOMPUTED,
    Sheet,
    put,
    require_room,
    with_superscript,
    workbook_sheet,
)

_SHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read(data: bytes) -> Iterator[Sheet]:
    rows: list[tuple[int, list[Cell]]] = []
    number = cells = 0
    for _, element in iterparse(io.BytesIO(data.lstrip())):
        if element.tag == _SHEET + "Row":
            number = int(element.get(_SHEET + "Index", number + 1))
            rows.append((number, row := _row(element)))
            require_room(cells := cells + len(row))
            number += int(element.get(_SHEET + "Span", 0))
            element.clear()
        elif element.tag == _SHEET + "Worksheet":
            hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            yield workbook_sheet(rows, element.get(_SHEET + "Name", ""), hidden=hidden)
            rows, number = [], 0


def _row(element: Element) -> list[Cell]:
    row: list[Cell] = []
    column = 0
    for cell in element.iterfind(_SHEET + "Cell"):
        column = int(cell.get(_SHEET + "Index", column + 1))
        put(row, column - 1, _cell(cell))
        column += int(cell.get(_SHEET + "MergeAcross", 0))
    return row


def _cell(cell: Element) -> Cell:
    stored = cell.find(_SHEET + "Data")
    if stored is None:
        return UNCOMPUTED if cell.get(_SHEET + "Formula") else ""
    text, kind = _text(stored).strip(), stored.get(_SHEET + "Type")
    try:
        if kind == "DateTime":
            return datetime.date.fromisoformat(text[:10])
        return as_cell(float(text)) if kind in ("Number", "Boolean") else text
    except ValueError:
        return text


def _text(element: Element) -> str:
    text = element.text or ""
    for part in element:
        inner = _text(part)
        text = with_superscript(text, inner) if part.tag.endswith("}Sup") else text + inner
        text += part.tail or ""
    return text
