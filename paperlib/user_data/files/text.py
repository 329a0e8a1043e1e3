"""Tables of text: their encoding, then their separator."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from paperlib.core import limits
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold
from paperlib.user_data.files.grid import Sheet, filled_rows
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.numbers import is_missing, is_number

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = (
    *(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)),
    *("cp932", "gbk", "cp949", "cp950", "mac_roman", "cp850", "latin-1"),
)
_SEPARATORS = ("\t", ";", ",", "|")
_STRAY = re.compile(r"[\udc80-\udcff]")
_SAMPLE_LINES = 300
_END = "\x04"


def read(data: bytes, *, encoding: str | None, names: Sequence[str]) -> Sheet:
    decoded, notes = decode(data, encoding=encoding, names=names)
    rows, separator = split(decoded)
    return Sheet(rows=filled_rows(enumerate(rows, 1)), separator=separator, notes=notes)


def decode(content: bytes, *, encoding: str | None, names: Sequence[str]) -> tuple[str, list[str]]:
    """The text, and a note if its encoding was a guess.

    A code page leaves no mark, so take the first in which the wanted `names` can be found.
    """
    known = encoding or next((name for mark, name in _MARKED if content.startswith(mark)), None)
    head = content[:4000]
    if known is None and head.count(0) > len(head) / 4:
        known = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(known or "utf-8").removeprefix("\ufeff"), []
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None
    except UnicodeError as error:
        if known:
            raise InputError(f"the file is not valid {known} text ({error})") from None

    # Text pasted from elsewhere leaves a few such bytes in a file that is otherwise UTF-8.
    mixed = content.decode(errors="surrogateescape")
    if 3 * len(_STRAY.findall(mixed)) <= len(re.findall(r"[^\x00-\x7f\udc80-\udcff]", mixed)):
        text = _STRAY.sub(lambda m: bytes([ord(m[0]) % 256]).decode("cp1252", "replace"), mixed)
        return text, ["UTF-8 with some other bytes, which were read as cp1252"]

    accented = [fold(name) for name in names if not name.isascii()]
    unusual = b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 999))

    def names_found(page: str) -> int:
        text = fold(unusual.decode(page, errors="replace"))
        return sum(name in text for name in accented)

    for page in sorted(_CODE_PAGES, key=names_found, reverse=True):
        with suppress(UnicodeError):
            text = content.decode(page)
            break
    return text, [f"not UTF-8, so read as {page}; --encoding sets another"]


def split(text: str) -> tuple[Iterator[list[Cell]], str]:
    """The rows, empty ones included so that they can be counted, and the separator."""
    if "\0" in text[:4000]:
        raise InputError("this is not a table of text, a spreadsheet or a Stata file")
    if re.match(r'\s*(?:<[!?]|<[\w:]+\s+xmlns|\[?\s*\{\s*")', text):
        raise InputError("this is XML or JSON, not a table; save it as CSV or .xlsx")
    limits.require_within(max(text.count("\n"), text.count("\r")), limits.LINES, "lines")
    lines = re.split(r"\r*\n|\r", text.rstrip("\x1a"))
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t ]*', lines[0], re.IGNORECASE):
        lines[0], separator = "", declared[1]
    elif re.match(r"[^\t]*\\time\w*\s*\t", lines[0], re.IGNORECASE):
        # Eurostat's, whose first column has commas, and whose numbers carry flags.
        separator = "\t"
    else:
        separator = _separator(lines[:_SAMPLE_LINES])
    if separator != " ":
        limits.require_within(text.count(separator), limits.CELLS, "cells")
    return _rows(lines, separator), separator


def is_value(cell: Cell) -> bool:
    """Whether the cell is a number, a date or a mark for a missing value, rather than a name."""
    return cell != "" and (is_number(cell) or is_missing(cell) or date_label(cell) is not None)


def _separator(lines: Sequence[str]) -> str:
    """The one that yields most values. Spaces count only where no other will do."""

    def values_by_row(separator: str) -> list[int]:
        # Line by line, so that an open quote spoils one line; cut short, so that it is quick.
        rows = (next(_reader([line[:300]], separator), []) for line in lines)
        counts = (sum(is_value(cell.strip()) for cell in row) for row in rows if len(row) > 1)
        return list(filter(None, counts))

    found = {separator: values_by_row(separator) for separator in _SEPARATORS}
    best = max(_SEPARATORS, key=lambda separator: sum(found[separator]))
    if 2 * len(found[best]) < len(values_by_row(" ")):
        return " "
    return best if found[best] else max(",;\t", key="".join(lines).count)


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)


def _rows(lines: Sequence[str], separator: str) -> Iterator[list[Cell]]:
    # An open quote swallows the rest of the file in silence, and this last line with it.
    count, row = 0, [_END]
    try:
        for row in _reader(chain(lines, [_END]), separator):
            count += 1
            if row != [_END]:
                yield [cell.strip() for cell in row]
    except csv.Error:
        raise InputError(
            f"row {count + 1} has a quote that is not closed, or a huge cell"
        ) from None
    if row != [_END]:
        raise InputError(f"row {count} has a quote that is not closed")
