"""What a cell is, and how names are compared."""

import datetime
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError

# Text is stripped, and an empty cell is "". Spreadsheets also hold numbers and dates.
Cell = str | float | datetime.date

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_TYPED = str.maketrans("‘’“”‐–—", "''\"\"---")


def as_cell(value: object) -> Cell:
    """A value from a spreadsheet or a DataFrame."""
    if isinstance(value, int | float):
        return float(value) if value == value else ""
    if isinstance(value, datetime.datetime):
        return datetime.date(value.year, value.month, value.day)
    if isinstance(value, datetime.date):
        return value
    return "" if value is None else str(value).strip()


def text_of(cell: Cell) -> str:
    """The cell as a person would type it: 1990, not 1990.0."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def plain(text: str) -> str:
    """Without invisible characters, and with single ordinary spaces."""
    return " ".join(text.translate(_INVISIBLE).split())


def fold(cell: Cell) -> str:
    """The form in which names are compared: letter case and stray spaces do not count."""
    return plain(unicodedata.normalize("NFKC", text_of(cell))).translate(_TYPED).casefold()


def shown(cell: Cell) -> str:
    """The cell, quoted and cut short, for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Iterable[object], most: int = 6) -> str:
    texts = list(map(str, names))
    return ", ".join(texts[:most]) + (", ..." if len(texts) > most else "")


def matches(name: str, header: Sequence[str]) -> list[int]:
    """Where `name` is in the header: exactly if it can be, else in another case or spacing."""
    exact = [position for position, known in enumerate(header) if known == name]
    folded = fold(name)
    return exact or [position for position, known in enumerate(header) if fold(known) == folded]


def position_of(name: str, header: Sequence[str]) -> int:
    """The one column that `name` means."""
    found = matches(name, header)
    if not found:
        require_known([name], filter(None, header), "column")
    if len(found) > 1:
        places = " and ".join(str(position + 1) for position in found[:2])
        raise InputError(f"columns {places} are both named {name!r}; rename one")
    return found[0]


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the name of a file or a sheet in front of any refusal."""
    try:
        yield
    except InputError as error:
        error.args = (f"{source}: {error}",)
        raise
