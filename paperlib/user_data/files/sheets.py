"""The second stage: a file's content as sheets of cells. A kind of file is added here."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from paperlib.user_data.files import excel_xml, ods, stata, text, web_page, xls, xlsx
from paperlib.user_data.files.content import Content, read_contents, reading
from paperlib.user_data.files.grid import Sheet, require_room, sheet_of_frame

__all__ = ["Sheet", "read_sheets", "sheet_of_frame"]


def read_sheets(path: Path, *, encoding: str | None, names: Sequence[str]) -> list[Sheet]:
    """A workbook's sheets, an archive's tables, or the one sheet of any other file.

    `names` are the wanted columns, whose spelling may show a text's encoding.
    """
    sheets, cells = [], 0
    for content in read_contents(path):
        for sheet in _sheets_of(content, encoding, names):
            cells += sum(map(len, sheet.rows.values()))
            require_room(cells)
            sheets.append(replace(sheet, name="/".join(filter(None, [content.member, sheet.name]))))
    return sheets


def _sheets_of(content: Content, encoding: str | None, names: Sequence[str]) -> Iterator[Sheet]:
    match content.kind:
        case "text":
            yield text.read(content.data, encoding=encoding, names=names)
        case "html":
            with reading("HTML"):
                yield from web_page.read(content.data, encoding=encoding, names=names)
        case "stata":
            with reading("Stata"):
                yield stata.read(content.data, encoding=encoding, names=names)
        case "xlsx":
            with reading("Excel"):
                yield from xlsx.read(content.data)
        case "xls":
            with reading("Excel (without a password)"):
                yield from xls.read(content.data)
        case "excel xml":
            with reading("Excel XML"):
                yield from excel_xml.read(content.data)
        case "ods":
            with reading("OpenDocument"):
                yield from ods.read(content.data)
