"""The tables of a web page, which many web sites hand out under the name .xls."""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, as_cell, plain
from paperlib.user_data.files.grid import Sheet, filled_rows, put, require_room, with_superscript
from paperlib.user_data.files.text import decode
from paperlib.user_data.notation.numbers import is_number

_CHARSET = re.compile(rb"<meta[^>]+charset=[\"']?([\w-]+)", re.IGNORECASE)
_WIDEST_SPAN = 1000
_BREAKS = ("br", "p", "div")


def read(data: bytes, *, encoding: str | None, names: Sequence[str]) -> list[Sheet]:
    text, notes = decode(data, encoding=encoding or _code_page(data), names=names)
    page = _Page()
    page.feed(text)
    page.close()
    if page.open:
        raise InputError("this is a web page whose table is cut short; download it again")
    tables = list(filter(None, (filled_rows(enumerate(rows, 1)) for rows in page.tables)))
    if not tables:
        raise InputError("this is a web page with no table in it; download the data themselves")
    return [
        Sheet(rows=rows, name=f"table {count}", notes=list(notes))
        for count, rows in enumerate(tables, 1)
    ]


def _code_page(data: bytes) -> str | None:
    """The one that the page declares. Unicode shows itself, and is often declared wrongly."""
    with suppress(UnicodeError):
        data.decode()
        return None
    if declared := _CHARSET.search(data[:8000]):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(declared[1].decode()).name
            name = "cp1252" if name == "iso8859-1" else name  # As browsers take it.
            data.decode(name)
            return None if name.startswith("utf") else name
    return None


@dataclass
class _Table:
    """A table as it is being read.

    Attributes:
        covered: By position, the last row that a merged cell takes up.
        cell: The attributes of the cell that is open, whose `text` is being gathered.
    """

    rows: list[list[Cell]] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)
    position: int = 0
    cell: dict[str, str | None] | None = None
    text: str = ""
    size: int = 0

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append([])
        self.position = 0

    def start_cell(self, attributes: dict[str, str | None]) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        self.cell, self.text = attributes, ""

    def end_cell(self) -> None:
        if self.cell is None:
            return
        start = self.position
        while self.covered.get(self.position, 0) >= len(self.rows):
            self.position += 1
        put(self.rows[-1], self.position, _value(plain(self.text), self.cell))
        width, height = (_span(self.cell.get(name)) for name in ("colspan", "rowspan"))
        if height > 1:
            below = range(self.position, self.position + min(width, _WIDEST_SPAN))
            self.covered |= dict.fromkeys(below, len(self.rows) + height - 1)
        self.position += min(width, _WIDEST_SPAN)
        self.size += self.position - start
        require_room(self.size)
        self.cell = None


class _Page(HTMLParser):
    """Cells and rows need no end tags, and a table may stand inside another's cell."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[Cell]]] = []
        self.open: list[_Table] = []
        self.inside: set[str] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open.append(_Table())
        elif tag in ("sup", "script", "style", "comment"):
            self.inside.add(tag)
        elif self.open and tag == "tr":
            self.open[-1].start_row()
        elif self.open and tag in ("td", "th"):
            self.inside.clear()
            self.open[-1].start_cell(dict(attrs))
        elif self.open and tag in _BREAKS:
            self.open[-1].text += " "

    def handle_endtag(self, tag: str) -> None:
        self.inside.discard(tag)
        if self.open and tag in ("td", "th", "tr", "table"):
            self.open[-1].end_cell()
            if tag == "table":
                self.tables.append(self.open.pop().rows)

    def handle_data(self, data: str) -> None:
        if self.open and self.inside <= {"sup"}:
            table = self.open[-1]
            table.text = with_superscript(table.text, data) if self.inside else table.text + data


def _value(text: str, attributes: dict[str, str | None]) -> Cell:
    """Excel and LibreOffice keep in an attribute the number that the text rounds."""
    stored = attributes.get("x:num") or attributes.get("sdval")
    with suppress(ValueError):
        # A date is stored as a count of days, and is clearer as it is shown.
        if stored and is_number(text):
            return as_cell(float(stored))
    return text


def _span(text: str | None) -> int:
    return max(int(text), 1) if text and text.strip().isdecimal() else 1
