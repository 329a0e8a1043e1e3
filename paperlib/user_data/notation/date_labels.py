"""What one date label says. Its column settles what it leaves open: see `dates`."""

import datetime
import re
from typing import Literal, NamedTuple

from paperlib.user_data.cells import Cell, fold

Kind = Literal["quarter", "half", "month", "part", "day", "day or month"]


class Label(NamedTuple):
    """A "part" is the 3 of 1990:3. Under "day or month", `first` and `second` are as written."""

    kind: Kind
    year: int
    first: int
    second: int = 1


# English, German, French, Spanish, Italian and Dutch, by their first letters.
_MONTHS = (
    "jan|jän|ene|gen",
    "feb|fév|fev",
    "mar|mär|mrz|maa|mrt",
    "apr|avr|abr",
    "may|mai|mag|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aoû|aou|ago",
    "sep|set",
    "oct|okt|ott",
    "nov",
    "dec|dez|déc|dic",
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_PIECES = {
    "YEAR": r"(?P<year>\d{4,5}|\d\d)",
    "FULL": r"(?P<year>\d{4})",
    "NAME": rf"(?P<first>{'|'.join(_MONTHS)})[^\W\d]{{0,7}}\.?",
    "QUARTER": r"(?:q|qtr|quarter|quartal|t|k|kw)\.? ?",
    "DAY": r"(?P<second>\d\d?)(?:st|nd|rd|th)?",
    "_": r"[-:/.,_' ]{0,3}",
}
_FORMS: tuple[tuple[Kind, str], ...] = (
    ("quarter", r"YEAR_QUARTER0?(?P<first>[1-4])"),
    ("day", r"FULL[-/.](?P<first>\d\d?)[-/.]DAY"),
    ("month", r"YEAR_m(?P<first>\d\d?)"),
    ("part", r"FULL ?[-:/ ] ?(?P<first>\d\d?)"),
    ("part", r"(?P<first>\d\d?)[-/]FULL"),
    ("day or month", r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?YEAR"),
    ("quarter", r"QUARTER(?P<first>[1-4])_YEAR"),
    ("quarter", r"(?P<first>[1-4])(?:st|nd|rd|th|\.)? ?QUARTER_YEAR"),
    ("quarter", r"FULL_(?P<first>iv|i{1,3})"),
    ("quarter", r"(?P<first>iv|i{1,3})_FULL"),
    ("half", r"FULL_[hs](?P<first>[12])"),
    ("half", r"[hs](?P<first>[12])_FULL"),
    ("month", r"NAME_YEAR"),
    ("month", r"FULL_NAME"),
    ("day", r"DAY_NAME_YEAR"),
    ("day", r"NAME_DAY[-,/ ]+YEAR"),
)
_PIECE = re.compile("|".join(_PIECES))
_PATTERNS = [
    (kind, re.compile(_PIECE.sub(lambda piece: _PIECES[piece[0]], form))) for kind, form in _FORMS
]
_TIME_OF_DAY = re.compile(r"(?<=\d)[t ]\d\d?:\d\d(?::[\d.]+)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?$")
# As in 2019Q4*, 2019 (p), 2019Q4r, 2019¹ and 2019 1).
_FOOTNOTE_MARK = re.compile(
    r"(?<=\d)(?: ?(?:[*†‡]+|[¹²³⁴-⁹]+[)⁾]?|[(\[](?:[a-z]{1,4}\.?|\d)[)\]]|[pref])| [a-z\d]\))$",
    re.IGNORECASE,
)


def unmarked(cell: Cell) -> Cell:
    """A date without the mark that calls it provisional or points to a footnote."""
    return _FOOTNOTE_MARK.sub("", cell) if isinstance(cell, str) and len(cell) <= 40 else cell


def date_label(cell: Cell) -> Label | None:
    """None for anything else, and for a bare number, which only its column can explain."""
    if isinstance(cell, datetime.date):
        return Label("day", cell.year, cell.month, cell.day)
    if not isinstance(cell, str) or not 4 <= len(cell) <= 40:
        return None
    text = _TIME_OF_DAY.sub("", fold(unmarked(cell)))
    for kind, pattern in _PATTERNS:
        if found := pattern.fullmatch(text):
            second = found.groupdict().get("second", 1)
            return Label(kind, int(found["year"]), _ordinal(found["first"]), int(second))
    return None


def part_of_year(cell: Cell) -> int | None:
    """The number of the quarter or month in a cell such as 3, Q3, III, M03 or March."""
    found = re.fullmatch(r"[qtm]?(\d\d?)(?:[.,]0+)?|(iv|i{1,3})", text := fold(unmarked(cell)))
    if found:
        return _ordinal(found[1] or found[2])
    found = re.fullmatch(_PIECES["NAME"], text)
    return _ordinal(found["first"]) if found else None


def _ordinal(text: str) -> int:
    if text.isdecimal():
        return int(text)
    return _ROMAN.get(text) or next(
        number for number, names in enumerate(_MONTHS, 1) if text in names.split("|")
    )


def is_projection(cell: Cell) -> bool:
    """Whether a date is marked as lying ahead, as 2026f and "2026 (proj.)" are."""
    return bool(re.search(r"\d ?\(?(?:f|proj\.?)\)?$", fold(cell)))
