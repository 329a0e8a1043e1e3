"""A column of date labels as an index whose frequency is known."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeGuard

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, shown, text_of
from paperlib.user_data.notation.date_labels import (
    Label,
    date_label,
    is_transition_quarter,
    unmarked,
)

WITHOUT_DATES = "put the rows oldest first and give --time none"
# The most days between two rows of daily data that a weekend and holidays explain.
LONGEST_CLOSURE = 7
_BARE_NUMBER = re.compile(r"-?\d{1,9}(?:[.,]\d+)?", re.ASCII)
_EXCEL_EPOCH = np.datetime64("1899-12-30")
_LAST_CENTURY_FROM = 40
_DAYS_IN_A_PERIOD = (30, 31, 90, 91, 92, 181, 182, 183, 184, 365, 366)


class _BadDateError(Exception):
    """Its arguments are the cell's position and what is wrong with it."""


class _Read(NamedTuple):
    """Days, months or counts, before their spacing is looked at."""

    dates: Array
    quarterly: bool = False


def could_be_date(cell: Cell) -> bool:
    return bare_number(cell) is not None or bool(date_label(cell)) or is_transition_quarter(cell)


def bare_number(cell: Cell) -> float | None:
    """The value of a date that is written as a number, such as 1990 or 1990.25."""
    if isinstance(cell, str) and len(cell) <= 9 and cell.isascii() and cell.isdecimal():
        return float(cell)
    text = text_of(unmarked(cell))
    return float(text.replace(",", ".")) if _BARE_NUMBER.fullmatch(text) else None


def is_year(number: float | None) -> TypeGuard[float]:
    return number is not None and 1000 <= number <= 2999 and number % 1 == 0


def column_labels(cells: Sequence[Cell]) -> Sequence[Label | None]:
    """The labels of a column's distinct cells, with their centuries and split years settled."""
    return _column_labels(tuple(cells))


@lru_cache(maxsize=1)
def column_numbers(cells: tuple[Cell, ...]) -> Sequence[float | None]:
    """The value of each of a column's distinct cells that is a number, and has no label."""
    pairs = zip(cells, _column_labels(cells), strict=True)
    return [None if label else bare_number(cell) for cell, label in pairs]


# Each step of the reader asks about the same column in turn, so the last one is remembered.
@lru_cache(maxsize=1)
def _column_labels(cells: tuple[Cell, ...]) -> Sequence[Label | None]:
    found = list(map(date_label, cells))
    if not any(found):
        return _labels_of_digits(cells)
    settled = iter(_with_split_years(_with_centuries(list(filter(None, found)))))
    return [label and next(settled) for label in found]


def parse_dates(
    cells: Sequence[Cell],
    *,
    place: Callable[[int], str],
    exact: bool = False,
    optional: bool = True,
) -> pd.Index:
    """Periods; days, for daily and weekly data; or whole numbers, where the cells only count.

    Dates may repeat and come in any order, as in a panel. `place` words a cell's position.
    A fiscal year is filed under the first year that it names, which the user must be told:
    `series.frequency.rows_at_one_frequency` gives that note, and is to be called first.
    With `exact`, dates come as days, whatever their spacing. Where dates are `optional`, a refusal
    says how to do without them.
    """
    distinct = tuple(dict.fromkeys(cells))
    try:
        read = _read(distinct)
        index = _as_written(read) if exact else _at_usual_step(read)
    except _BadDateError as error:
        cell = distinct[error.args[0]]
        fault = error.args[1] if optional else error.args[1].removesuffix(f", or {WITHOUT_DATES}")
        raise InputError(f"{place(cells.index(cell))}: {shown(cell)} {fault}") from None
    if len(distinct) == len(cells):
        return index
    positions = {cell: position for position, cell in enumerate(distinct)}
    return index[[positions[cell] for cell in cells]]


def gaps(index: pd.Index) -> Array:
    """The positions, in a sorted index without repeats, after which a date is skipped."""
    if len(index) < 2:
        return np.empty(0, dtype=int)
    if isinstance(index, pd.PeriodIndex):
        return np.flatnonzero(np.diff(index.asi8) > index.freq.n)
    if isinstance(index, pd.DatetimeIndex):
        # Daily data skip weekends and holidays.
        days = np.diff(index.to_numpy()) / np.timedelta64(1, "D")
        return np.flatnonzero(days > max(LONGEST_CLOSURE, 1.5 * np.median(days)))
    steps = np.diff(index)
    return np.flatnonzero(steps > steps.min())


def extent_text(dates: pd.Index) -> str:
    return f"from {date_text(dates.min())} to {date_text(dates.max())}"


def date_text(date: object) -> str:
    return str(date.date() if isinstance(date, pd.Timestamp) else date)


def _as_written(read: _Read) -> pd.Index:
    if read.dates.dtype.kind == "i":
        return pd.Index(read.dates)
    return pd.DatetimeIndex(read.dates.astype("datetime64[s]"))


def _at_usual_step(read: _Read) -> pd.Index:
    dates = read.dates
    # A step of 28 days is February's only among very few dates.
    shorter = range(1, 28 + (len(dates) > 4))
    are_days = dates.dtype == "datetime64[D]" and _usual_step(dates.astype(int)) in shorter
    if dates.dtype.kind == "i" or are_days:
        return _as_written(read)
    months = dates.astype("datetime64[M]").astype(int) + 1970 * 12
    return _from_months(months, step=3 if read.quarterly else None)


@lru_cache(maxsize=1)
def _read(cells: tuple[Cell, ...]) -> _Read:
    found, numbers = column_labels(cells), column_numbers(cells)
    bare = [number is not None for number in numbers]
    if all(bare):
        return _from_numbers(np.array(numbers))
    for position, label in enumerate(found):
        if label is None and not bare[position]:
            advice = "write it like 1990Q1 or 1990-01-01"
            if 2 * (sum(bare) + sum(map(bool, found))) <= len(cells):
                advice += f", or {WITHOUT_DATES}"
            raise _BadDateError(position, f"is not a date; {advice}")
    labels = [
        Label("year", int(number)) if label is None and is_year(number) else label
        for label, number in zip(found, numbers, strict=True)
    ]
    yearly = [label is None or label.kind == "year" for label in labels]
    odd = bare if None in labels else yearly
    if any(odd) and not all(odd):
        raise _BadDateError(odd.index(2 * sum(odd) <= len(odd)), "is unlike the other dates")
    return _from_labels(list(filter(None, labels)))


def _with_split_years(labels: list[Label]) -> list[Label]:
    """2000-01, 2001-02, 2002-03 are years, since as months they would lie 13 apart.

    A spreadsheet may have turned just those into first days of months, which is undone here.
    """
    if any(label.second > 1 for label in labels):
        return labels
    unclear = {label for label in labels if label.kind in ("part", "month", "day")}
    if len(unclear) + any(label.fiscal for label in labels) < 2 or not all(
        label.first in ((label.year + 1) % 100, (label.year + 1) % 10) for label in unclear
    ):
        return labels
    return [Label("year", one.year, fiscal=True) if one in unclear else one for one in labels]


def _labels_of_digits(cells: Sequence[Cell]) -> list[Label | None]:
    """Numbers that a whole column shows to be split years, as 198081, or to have a month 13."""
    pairs = []
    for cell in cells:
        found = re.fullmatch(r"([12]\d{3})(\d\d|\d{4})", text_of(unmarked(cell)))
        if len(cells) < 2 or not found:
            return [None] * len(cells)
        pairs.append((int(found[1]), found[2]))
    if all(str(year + 1).endswith(rest) for year, rest in pairs):
        return [Label("year", year, fiscal=True) for year, _ in pairs]
    if max((rest for _, rest in pairs), default="") == "13":
        return [date_label(f"{year}M{rest}") for year, rest in pairs]
    return [None] * len(cells)


def _from_labels(labels: list[Label]) -> _Read:
    kinds = {label.kind for label in labels}
    parts = [label for label in labels if label.kind == "part"]
    # 1990:3 is a quarter, unless a later part of some year shows that these are months.
    quarterly_parts = all(1 <= label.first <= 4 for label in parts) and (
        len({label.first for label in parts}) > 1
    )
    if "day or month" not in kinds:
        days = _days(labels, day_first=False, quarterly_parts=quarterly_parts)
        return _Read(days, quarterly="quarter" in kinds or quarterly_parts)

    readings, errors = [], []
    for day_first in (True, False):
        try:
            readings.append(_days(labels, day_first=day_first, quarterly_parts=quarterly_parts))
        except _BadDateError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.args[0])
    # Read the wrong way, 01/04/1990, 01/07/1990, ... would all crowd into January.
    months = [len(np.unique(days.astype("datetime64[M]"))) for days in readings]
    if len(readings) == 2 and len({label.year for label in labels}) < months[0] == months[1]:
        unclear = np.flatnonzero(readings[0] != readings[1])
        if unclear.size:
            raise _BadDateError(
                int(unclear[0]), "may put the day or the month first; write it like 1990-04-01"
            )
    return _Read(readings[int(np.argmax(months))])


def _days(labels: list[Label], *, day_first: bool, quarterly_parts: bool) -> Array:
    """The first day of each period."""
    months_long = {"quarter": 3, "half": 6, "part": 3 if quarterly_parts else 1}
    fields = [
        (year, second, first)
        if kind == "day or month" and day_first
        else (year, (first - 1) * months_long.get(kind, 1) + 1, second)
        for kind, year, first, second, _ in labels
    ]
    year, month, day = np.array(fields).T
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    if (wrong := (month < 1) | (month > 12) | (days.astype("datetime64[M]") != months)).any():
        raise _BadDateError(int(wrong.argmax()), "is not in the calendar")
    return days


def _with_centuries(labels: list[Label]) -> list[Label]:
    """Complete two-digit years so that they form one run, which starts after their widest gap."""
    years = np.unique([label.year for label in labels if label.year < 100])
    if not years.size:
        return labels
    start = int(years[np.diff(years, prepend=years[-1] - 100).argmax()])
    start += 1900 if start > years[0] or years[-1] >= _LAST_CENTURY_FROM else 2000
    return [
        label._replace(year=start + (label.year - start) % 100) if label.year < 100 else label
        for label in labels
    ]


def _from_numbers(numbers: Array) -> _Read:
    whole = np.floor(numbers).astype(int)
    if (numbers != whole).any():
        if (no_year := (whole < 1000) | (whole > 99_999)).any():
            raise _BadDateError(int(no_year.argmax()), "is not a date")
        hundredths = np.round((numbers - whole) * 100, 1)
        if np.isin(hundredths, [10, 20, 30, 40]).all():
            return _from_parts(whole, hundredths // 10)
        if np.isin(hundredths, np.arange(1, 13)).all():
            return _from_parts(whole, hundredths)
        # The slack lets 1990.08 stand for a twelfth.
        return _Read(np.floor((numbers - 1970) * 12 + 0.1).astype(int).astype("datetime64[M]"))

    # 19901, 199001 and 19900101. A plain count would run through digits that these skip.
    for scale, last in ((10, 4), (100, 12)):
        year, part = np.divmod(whole, scale)
        if ((year >= 1000) & (year <= 2999) & (part >= 1) & (part <= last)).all():
            return _from_parts(year, part)
    if (whole >= 10_000_101).all() and (whole <= 29_991_231).all():
        return _from_labels(
            [Label("day", n // 10_000, n // 100 % 100, n % 100) for n in whole.tolist()]
        )
    step = _usual_step(whole)
    if whole.min() > 0 and whole.max() < 110_000 and step in _DAYS_IN_A_PERIOD:
        # A spreadsheet's serial numbers. It counts 29 February 1900, which never was.
        return _Read(_EXCEL_EPOCH + (whole + (whole < 61)).astype("timedelta64[D]"))
    are_years = whole.min() >= 1000 and whole.max() <= 9999
    return _Read((whole - 1970).astype("datetime64[Y]") if are_years else whole)


def _from_parts(years: Array, parts: Array) -> _Read:
    pairs = zip(years.tolist(), parts.tolist(), strict=True)
    return _from_labels([Label("part", year, int(part)) for year, part in pairs])


def _from_months(months: Array, *, step: int | None = None) -> pd.PeriodIndex:
    """Periods from counts of months since the year 0, at the spacing that most of them have."""
    step = step or _usual_step(months) or 12
    length, frequency = next(
        unit for unit in ((12, "Y"), (3, "Q"), (1, "M")) if step % unit[0] == 0
    )
    ordinals, multiple = (months - 1970 * 12) // length, step // length
    phases = ordinals % multiple
    if (odd := phases != np.bincount(phases).argmax()).any():
        raise _BadDateError(int(odd.argmax()), f"breaks the other dates' step of {step} months")
    return pd.PeriodIndex.from_ordinals(ordinals, freq=f"{multiple}{frequency}")


def _usual_step(ticks: Array) -> int:
    """The commonest distance between neighbours; 0 if there is one tick."""
    steps, counts = np.unique(np.diff(np.unique(ticks)), return_counts=True)
    return int(steps[counts.argmax()]) if steps.size else 0
