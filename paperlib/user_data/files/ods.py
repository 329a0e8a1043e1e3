"""OpenDocument spreadsheets, zipped (.ods) or flat (.fods).

The XML is read here, a row at a time. The libraries for it lay out every repeated cell, or
give an error such as #DIV/0! as an empty cell or a zero.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files.content import not_read
from paperlib.user_data.files.grid import (
    UNCOMPUTED,
    Sheet,
    put,
    require_room,
    with_superscript,
    workbook_sheet,
)

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": " ", _TEXT + "line-break": "\n"}
_VALUES = {f"{_OFFICE}{kind}value" for kind in ("", "boolean-", "date-", "string-", "time-")}
_ERROR = re.compile(r"#[^#\s]+|Err:\d+")


def read(data: bytes) -> Iterator[Sheet]:
    # Styles come first in the file, and say which sheets are hidden and which text is raised.
    hidden: set[str | None] = set()
    raised: set[str | None] = set()
    elements = (element for _, element in iterparse(_document(data)))
    for element in elements:
        if element.tag == _STYLE + "style":
            for setting in element:
                if setting.get(_TABLE + "display") == "false":
                    hidden.add(element.get(_STYLE + "name"))
                if re.match(r"super|[1-9]", setting.get(_STYLE + "text-position", "")):
                    raised.add(element.get(_STYLE + "name"))
        elif element.tag in (_TABLE + "table-column", _TABLE + "table-row"):
            rows, table = _rows(element, elements, raised)
            # A table without a name is the stored copy of a link.
            if name := table.get(_TABLE + "name"):
                yield workbook_sheet(rows, name, hidden=table.get(_TABLE + "style-name") in hidden)


def _document(data: bytes) -> IO[bytes]:
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise not_read("a workbook with a password")
    return archive.open("content.xml")


def _rows(
    element: Element, elements: Iterator[Element], raised: set[str | None]
) -> tuple[list[tuple[int, list[Cell]]], Element]:
    """The numbered rows from `element` to the end of its table, and that table."""
    rows: list[tuple[int, list[Cell]]] = []
    number, cells = 1, 0
    while element.tag != _TABLE + "table":
        if element.tag == _TABLE + "table-row":
            times = int(element.get(_TABLE + "number-rows-repeated", 1))
            if row := _row(element, raised):
                cells += times * (len(row) + 1)
                require_room(cells)
                rows += [(number + repeat, row.copy()) for repeat in range(times)]
            number += times
            element.clear()
        element = next(elements)
    return rows, element


def _row(element: Element, raised: set[str | None]) -> list[Cell]:
    row: list[Cell] = []
    position = 0
    for cell in element:
        times = int(cell.get(_TABLE + "number-columns-repeated", 1))
        # A cell under a merged one may still hold what was there before.
        if cell.tag == _TABLE + "table-cell":
            put(row, position, _cell(cell, raised), times)
        position += times
    return row


def _cell(cell: Element, raised: set[str | None]) -> Cell:
    kind = cell.get(_OFFICE + "value-type")
    if _TABLE + "formula" in cell.attrib:
        if _ERROR.fullmatch(shown := _shown(cell, raised)):
            return shown
        if cell.find(_TEXT + "p") is None and _VALUES.isdisjoint(cell.attrib):
            return UNCOMPUTED
    if kind in ("float", "percentage", "currency") and (value := cell.get(_OFFICE + "value")):
        return as_cell(float(value))
    if kind == "date":
        with suppress(ValueError):
            return datetime.date.fromisoformat(cell.get(_OFFICE + "date-value", "")[:10])
    if kind == "boolean":
        return float(cell.get(_OFFICE + "boolean-value", "").lower() in ("true", "1"))
    return _shown(cell, raised) or cell.get(_OFFICE + "string-value", "").strip()


def _shown(cell: Element, raised: set[str | None]) -> str:
    """The cell's own paragraphs, and not those of a comment or a drawing."""
    return "\n".join(_text(part, raised) for part in cell.iterfind(_TEXT + "p")).strip()


def _text(element: Element, raised: set[str | None]) -> str:
    text = element.text or ""
    for part in element:
        if part.get(_TEXT + "style-name") in raised:
            text = with_superscript(text, _text(part, raised))
        elif part.tag.startswith(_TEXT):
            text += _SPACES.get(part.tag) or _text(part, raised)
        text += part.tail or ""
    return text
