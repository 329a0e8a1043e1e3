"""What one date label says. Its column settles what it leaves open: see `dates`."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache
from typing import Literal, NamedTuple, TypeGuard

from paperlib.user_data.cells import Cell, fold

Kind = Literal["year", "quarter", "half", "month", "part", "day", "day or month"]


class Label(NamedTuple):
    """A "part" is the 3 of 1990:3. Under "day or month", `first` and `second` are as written.

    The `year` of a fiscal label is the first that it names: 1980 for FY1980 and for 1980-81.
    """

    kind: Kind
    year: int
    first: int = 1
    second: int = 1
    fiscal: bool = False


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
    "QUARTER": r"(?:q|qtr|quart(?:er|al)?|t|trim(?:estre)?|k|k[vw]|kvartal|kwartaal|vj"
    r"|vierteljahr)\.? ?",
    # A calendar quarter by its months, as "Jan-Mar". It is dated by the first.
    "SEASON": r"(?P<first>jan(?=.+mar)|apr(?=.+jun)|jul(?=.+sep)|oct(?=.+dec))[a-z]{0,4}\.?"
    r"(?: ?- ?| to )[a-z]{3,9}\.?",
    "NTH": r"(?:st|nd|rd|th|er|e|\.?o|\.)? ?",
    "DAY": r"(?P<second>\d\d?)(?:st|nd|rd|th)?",
    "WHOLE": r"(?:annual|(?:calendar |full )?year|jahr|année|año|anno|jaar)",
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
    ("quarter", r"(?P<first>[1-4])NTHQUARTER_YEAR"),
    ("quarter", r"FULL_(?P<first>[1-4])NTHQUARTER"),
    ("quarter", r"FULL_[qt]?(?P<first>iv|i{1,3})"),
    ("quarter", r"FULL年第?(?P<first>[1-4])(?:季度|四半期)"),
    ("quarter", r"(?P<first>iv|i{1,3})_FULL"),
    ("half", r"FULL_[hs](?P<first>[12])"),
    ("half", r"[hs](?P<first>[12])_FULL"),
    ("month", r"NAME_YEAR"),
    ("month", r"NAME (?:qtr|quarter)\.?_FULL"),
    ("month", r"FULL_NAME"),
    ("month", r"SEASON_FULL"),
    ("month", r"FULL_SEASON"),
    ("day", r"DAY_NAME_YEAR"),
    ("day", r"NAME_DAY[-,/ ]+YEAR"),
    # Month 13 is the year's average at the US Bureau of Labor Statistics.
    ("year", r"FULL_(?:WHOLE|a0?1|m13|年|\[yr\d{4}\])"),
    ("year", r"(?:WHOLE|cy|yr)_FULL"),
    # R and Stata put a letter before a heading that starts with a digit.
    ("year", r"[xy](?P<year>(?:19|20)\d\d)"),
    ("quarter", r"xFULL_q(?P<first>[1-4])"),
)
_PART_FORMS: tuple[tuple[Kind, str], ...] = (
    ("part", r"(?P<first>\d\d?)(?:[.,]0+)?"),
    ("quarter", r"QUARTER(?P<first>\d\d?)"),
    ("quarter", r"(?P<first>[1-4])NTHQUARTER"),
    ("quarter", r"(?P<first>iv|i{1,3})"),
    ("month", r"m(?:onat)?(?P<first>\d\d?)"),
    ("month", r"NAME"),
    ("month", r"SEASON"),
    ("half", r"[hs]0?(?P<first>[1-3])"),
    ("half", r"(?P<first>[12])NTH(?:half|halbjahr|hj|semest(?:er|re))\.?"),
)
_PIECE = re.compile("|".join(_PIECES))
_PATTERNS, _PART_PATTERNS = (
    [(kind, re.compile(_PIECE.sub(lambda piece: _PIECES[piece[0]], form))) for kind, form in forms]
    for forms in (_FORMS, _PART_FORMS)
)
_TIME_OF_DAY = re.compile(r"(?<=\d)[t ]\d\d?:\d\d(?::[\d.]+)? ?(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?$")
# Short cuts for the two forms in which long daily series come.
_DAY_OR_MONTH = re.compile(r"(\d\d?)[./](\d\d?)[./](\d{4})")
_ISO_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_WEEK = re.compile(r"(\d{4})-?w(\d\d?)")

_FISCAL = r"(?:[sf]?fye?|f\.y\.|(?:fiscal|financial|budget)(?: year)?|年度)"
_DAY_AND_MONTH = rf"(?:\d\d?(?:st|nd|rd|th)? )?(?:{'|'.join(_MONTHS)})[a-z]{{0,7}}\.?(?: \d\d?,)?"
_ENDING = r"(?:(?:(?:fiscal |financial )?years?|12 months|fy) (?:end(?:ed|ing)?|to)|f?ye)"
# The year within a label, such as the "FY 1980/81" of "FY 1980/81 Q1".
_FISCAL_YEAR = re.compile(
    rf"(?P<before>{_ENDING}(?: in| on)? ?(?:{_DAY_AND_MONTH}[- ]?)?|{_FISCAL}[-:_' ]{{0,2}})?"
    r"(?<!\d)(?P<year>\d{4}|\d\d)"
    r"(?:(?: ?[-/_−] ?| to )(?:fy ?)?(?P<next>\d{4}|\d\d?(?!q\b)))?(?!\d)"
    rf"(?P<after> ?{_FISCAL})?"
)
_MONTH_TO_MONTH = re.compile(r"(.{6,15}?) ?(?:-|to) ?(.{6,15})")

_AHEAD = (
    r"f|fc|fcst|forecasts?|proj|projections?|projected|est|estimates?|estimated|outlook|target"
    r"|b\.?e|budget(?:ed| estimates?)?|plan(?:ned|s)?|request|proposed"
    r"|prog|prognose|pr[eé]v|prévisions?|previsión|previsione|proy|proyección|raming"
)
_PROVISIONAL = (
    r"[pe]|prov|provisional|prel|prelim|preliminary|(?:(?:1st|2nd|3rd) )?[rpqa]\.?e"
    r"|(?:revised|provisional|preliminary|advance|quick|flash|first) estimates?"
)
_FINAL = r"[ra]|rev|revised|actuals?|outturn|final"
_WORD = rf"(?:{_AHEAD}|{_PROVISIONAL}|{_FINAL})\.?"
# As in 2019Q4*, 2019 (p), 2019Q4r, 2019¹, 2019 1), 2026 forecast and 2019 DEC p.
_MARK = re.compile(
    rf"(?:,?\s?(?:[*†‡]+|[¹²³⁴-⁹]+[)⁾]?|[(\[](?:{_WORD}|[a-z]{{1,4}}\.?|[\d¹²³⁴-⁹])[)\]])"
    rf"|(?:(?<=\d)|,?\s){_WORD}|\s[a-z\d]\)|\s\d/|(?<=\d)[ᵉᶠᵖʳ])$",
    re.IGNORECASE,
)
_MOST_MARKS, _LONGEST = 2, 48


def unmarked(cell: Cell) -> Cell:
    """A date without the marks that call it provisional or projected, or point to a footnote."""
    return _split_marks(cell)[0] if _may_be_marked(cell) else cell


def marks_of(cell: Cell) -> tuple[str, ...]:
    """Those marks, as they are written."""
    return _split_marks(cell)[1] if _may_be_marked(cell) else ()


def is_projection(cell: Cell) -> bool:
    """Whether a date is marked as lying ahead: 2026f, "2026 (proj.)", "2026-27 (BE)".

    Budget offices write "2026 estimate" for years to come, so that word counts, and "est." too.
    The letters e and p do not: statistical offices put them on periods that have passed.
    """
    return _has_mark(cell, _AHEAD)


def is_provisional(cell: Cell) -> bool:
    """Whether a date is marked as having early figures: 2024p, 2024e, "2024-25 (RE)"."""
    return _has_mark(cell, _PROVISIONAL) and not is_projection(cell)


def is_transition_quarter(cell: Cell) -> bool:
    """Whether this is July to September 1976, which lies between two US fiscal years."""
    if not isinstance(cell, str) or "t" not in cell.lower():
        return False
    pattern = r"(?:(?:fy ?)?(?:19)?76[- ]?)?(?:t\.?q\.?|transition(?:al)? (?:quarter|qtr\.?))"
    return bool(re.fullmatch(pattern + r"(?: (?:19)?76)?[ *.\d]{0,3}", fold(cell)))


def date_label(cell: Cell) -> Label | None:
    """None for anything else, and for a bare number, which only its column can explain."""
    if isinstance(cell, datetime.date):
        return Label("day", cell.year, cell.month, cell.day)
    if not isinstance(cell, str) or not 4 <= len(cell) <= _LONGEST:
        return None
    if found := _ISO_DAY.fullmatch(cell):
        return Label("day", int(found[1]), int(found[2]), int(found[3]))
    if found := _DAY_OR_MONTH.fullmatch(cell):
        return Label("day or month", int(found[3]), int(found[1]), int(found[2]))
    if cell.lstrip("-").replace(".", "", 1).isdecimal() or not re.search(r"\d\d", cell):
        return None
    return _text_label(cell)


@lru_cache(maxsize=1024)
def named_part(cell: Cell) -> tuple[Kind, int] | None:
    """A part of a year, written without the year, and its number. A bare number is a "part"."""
    text = fold(unmarked(cell))
    for kind, pattern in _PART_PATTERNS:
        if found := pattern.fullmatch(text):
            return kind, _ordinal(found["first"])
    return None


@lru_cache(maxsize=16_384)
def _text_label(cell: str) -> Label | None:
    text = _TIME_OF_DAY.sub("", fold(unmarked(cell)))
    label = _calendar_label(text)
    # 2000-01 may be a month, and 1980-81 may not.
    if label is None or (label.kind == "part" and not 1 <= label.first <= 12):
        return _fiscal_label(text) or label or _week(text)
    return label


def _calendar_label(text: str) -> Label | None:
    for kind, pattern in _PATTERNS:
        if found := pattern.fullmatch(text):
            fields = found.groupdict()
            first, second = _ordinal(fields.get("first", "1")), int(fields.get("second", 1))
            if (kind, first) != ("month", 13):
                return Label(kind, int(fields["year"]), first, second)
    return None


def _fiscal_label(text: str) -> Label | None:
    if found := _FISCAL_YEAR.search(text):
        year, following = found["year"], found["next"]
        if following:
            is_fiscal = int(following) == (int(year) + 1) % 10 ** len(following)
        else:
            is_fiscal = bool(found["before"] or found["after"])
        if is_fiscal and found[0] == text:
            return Label("year", int(year), fiscal=True)
        if is_fiscal:
            label = _calendar_label(text[: found.start()] + year + text[found.end() :])
            if label and label.kind in ("year", "quarter", "half"):
                return label._replace(fiscal=True)
    if found := _MONTH_TO_MONTH.fullmatch(text):
        start, end = map(_calendar_label, found.groups())
        if start and end and (end.year - start.year) * 12 + end.first - start.first == 11:
            return Label("year", start.year, fiscal=start.first > 1)
    return None


def _week(text: str) -> Label | None:
    """A week of the ISO calendar, as its Thursday, which is in the month with most of its days."""
    if found := _WEEK.fullmatch(text):
        with suppress(ValueError):
            return date_label(datetime.date.fromisocalendar(int(found[1]), int(found[2]), 4))
    return None


def _may_be_marked(cell: Cell) -> TypeGuard[str]:
    """Most cells are numbers, or dates that end in a digit."""
    return isinstance(cell, str) and not cell[-1:].isdecimal() and len(cell) <= _LONGEST


def _split_marks(text: str) -> tuple[str, tuple[str, ...]]:
    marks: tuple[str, ...] = ()
    while _may_be_marked(text) and len(marks) < _MOST_MARKS:
        found = _MARK.search(text)
        if not found or not found.start():
            break
        text, marks = text[: found.start()], (*marks, found[0])
    return text, marks


def _has_mark(cell: Cell, words: str) -> bool:
    # One bracket, as in "2019 f)", makes a letter a footnote's.
    worded = (fold(mark) for mark in marks_of(cell) if mark.count("(") == mark.count(")"))
    return any(re.fullmatch(words, mark.strip("([]), .")) for mark in worded)


def _ordinal(text: str) -> int:
    if text.isdecimal():
        return int(text)
    return _ROMAN.get(text) or next(
        number for number, names in enumerate(_MONTHS, 1) if text in names.split("|")
    )
