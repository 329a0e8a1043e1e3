"""A column of date labels as an index whose frequency is known."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, shown, text_of
from paperlib.user_data.notation.date_labels import Label, date_label, unmarked

_BARE_NUMBER = re.compile(r"-?\d{1,9}(?:[.,]\d+)?", re.ASCII)
_EXCEL_EPOCH = np.datetime64("1899-12-30")
_LAST_CENTURY_FROM = 40
_DAYS_IN_A_PERIOD = (30, 31, 90, 91, 92, 181, 182, 183, 184, 365, 366)


class _BadDateError(Exception):
    """Its arguments are the cell's position and what is wrong with it."""


def could_be_date(cell: Cell) -> bool:
    return bool(_BARE_NUMBER.fullmatch(text_of(unmarked(cell)))) or date_label(cell) is not None


def parse_dates(cells: Sequence[Cell], *, place: Callable[[int], str]) -> pd.Index:
    """Periods; days, for daily and weekly data; or whole numbers, where the cells only count.

    Dates may repeat and come in any order, as in a panel. `place` words a cell's position.
    """
    distinct = list(dict.fromkeys(cells))
    try:
        index = _index(distinct)
    except _BadDateError as error:
        cell = distinct[error.args[0]]
        raise InputError(f"{place(cells.index(cell))}: {shown(cell)} {error.args[1]}") from None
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
        return np.flatnonzero(days > max(7, 1.5 * np.median(days)))
    steps = np.diff(index)
    return np.flatnonzero(steps > steps.min())


def date_text(date: object) -> str:
    return str(date.date() if isinstance(date, pd.Timestamp) else date)


def _index(cells: Sequence[Cell]) -> pd.Index:
    texts = [text_of(unmarked(cell)) for cell in cells]
    bare = [bool(_BARE_NUMBER.fullmatch(text)) for text in texts]
    if all(bare):
        return _from_numbers(np.array([float(text.replace(",", ".")) for text in texts]))
    found = list(map(date_label, cells))
    for position, label in enumerate(found):
        if label is None and not bare[position]:
            raise _BadDateError(position, "is not a date; write it like 1990Q1 or 1990-01-01")
    if any(bare):
        raise _BadDateError(bare.index(2 * sum(bare) <= len(bare)), "is unlike the other dates")
    return _from_labels(_with_centuries(list(filter(None, found))))


def _from_labels(labels: list[Label]) -> pd.Index:
    kinds = {label.kind for label in labels}
    parts = [label for label in labels if label.kind == "part"]
    # 1990:3 is a quarter, unless a later part of some year shows that these are months.
    quarterly_parts = all(1 <= label.first <= 4 for label in parts) and (
        len({label.first for label in parts}) > 1
    )
    if "day or month" not in kinds:
        days = _days(labels, day_first=False, quarterly_parts=quarterly_parts)
        return _from_days(days, quarterly="quarter" in kinds or quarterly_parts)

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
    return _from_days(readings[int(np.argmax(months))])


def _days(labels: list[Label], *, day_first: bool, quarterly_parts: bool) -> Array:
    """The first day of each period."""
    months_long = {"quarter": 3, "half": 6, "part": 3 if quarterly_parts else 1}
    fields = [
        (year, second, first)
        if kind == "day or month" and day_first
        else (year, (first - 1) * months_long.get(kind, 1) + 1, second)
        for kind, year, first, second in labels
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


def _from_numbers(numbers: Array) -> pd.Index:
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
        return _from_months(np.floor(numbers * 12 + 0.1).astype(int))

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
        return _from_days(_EXCEL_EPOCH + (whole + (whole < 61)).astype("timedelta64[D]"))
    return (
        _from_months(whole * 12) if whole.min() >= 1000 and whole.max() <= 9999 else pd.Index(whole)
    )


def _from_parts(years: Array, parts: Array) -> pd.Index:
    pairs = zip(years.tolist(), parts.tolist(), strict=True)
    return _from_labels([Label("part", year, int(part)) for year, part in pairs])


def _from_days(days: Array, *, quarterly: bool = False) -> pd.Index:
    if _usual_step(days.astype(int)) in range(1, 28):
        return pd.DatetimeIndex(days.astype("datetime64[s]"))
    months = days.astype("datetime64[M]").astype(int) + 1970 * 12
    return _from_months(months, step=3 if quarterly else None)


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
