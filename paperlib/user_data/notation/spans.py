"""The stretch of a calendar that one date means, as in `--start 1990` or `--omit 2020Q2`.

A column of dates settles its own notation. A date that stands alone has no column, so the data's
frequency settles what it can, and the rest is refused.
"""

import re

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import as_cell, text_of
from paperlib.user_data.notation.date_labels import Label, date_label, unmarked

_MONTHS_IN = {"half": 6, "month": 1}
_EXCEL_EPOCH = pd.Period("1899-12-30")


def ticks(dates: pd.Index) -> Array:
    """Dates as whole numbers: the periods' ordinals, days, or the counts themselves."""
    if isinstance(dates, pd.PeriodIndex):
        return dates.asi8
    if isinstance(dates, pd.DatetimeIndex):
        return dates.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
    return dates.to_numpy(dtype=np.int64)


def span_of(date: object, dates: pd.Index) -> tuple[int, int]:
    """The first and last of `ticks(dates)` that `date` touches, whether or not they have rows."""
    text = text_of(unmarked(as_cell(date)))
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        if not re.fullmatch(r"-?\d{1,18}", text):
            raise InputError("the data have no dates, so give an observation's number")
        return int(text), int(text)
    frequency = dates.freq.base if isinstance(dates, pd.PeriodIndex) else pd.offsets.Day()
    try:
        readings = [date] if isinstance(date, pd.Period) else _readings(text, dates)
    except ValueError:
        readings = []
    spans = {
        (one.asfreq(frequency, "start").ordinal, one.asfreq(frequency, "end").ordinal): one
        for one in readings
    }
    if len(spans) > 1:
        raise InputError(f"{text!r} may mean {' or '.join(map(str, spans.values()))}; write which")
    if not spans:
        raise InputError(f"write {text!r} like 1990, 1990Q1, 1990-01 or 1990-01-31")
    return next(iter(spans))


def _readings(text: str, dates: pd.Index) -> list[pd.Period]:
    """Every period that `text` may stand for."""
    if re.fullmatch(r"\d{4}", text):
        return [_year(int(text), dates)]
    if found := re.fullmatch(r"(\d{4})[.,](\d+)", text):
        return _decimal_year(int(found[1]), found[2], dates)
    if found := re.fullmatch(r"([12]\d{3})([1-4]|0[1-9]|1[0-2])", text):
        # Five digits hold a quarter. Six hold a month, or a quarter with a zero in front.
        year, part = int(found[1]), int(found[2])
        return _part(year, part, dates, month=len(text) == 6, quarter=True) or [
            _quarter(year, part, dates)
        ]
    if re.fullmatch(r"\d{6}|\d{8}", text) and str(int(text[:4]) + 1).endswith(text[4:]):
        # A split year without its stroke, as 198081.
        return [_year(int(text[:4]), dates)]
    if re.fullmatch(r"\d{8}", text):
        return [pd.Period(text, "D")]
    if re.fullmatch(r"\d{5}", text):
        return [_EXCEL_EPOCH + int(text)]
    return [] if (label := date_label(text)) is None else _labelled(label, text, dates)


def _labelled(label: Label, text: str, dates: pd.Index) -> list[pd.Period]:
    kind, year, first, second = label[:4]
    if year < 100:
        middle = (dates.min().year + dates.max().year) // 2
        year += 100 * round((middle - year) / 100)
    if kind == "year":
        return [_year(year, dates)]
    if kind == "quarter":
        return [_quarter(year, first, dates)]
    if kind == "part":
        # 1990:2 and 1990 2 count the data's own periods; 1990-02 is a month; 1990-2 may be either.
        counted = not re.search(r"[-/]", text)
        padded = bool(re.search(r"(?<!\d)\d\d(?!\d)", text))
        is_quarter = counted and _is_quarterly(dates) and first <= 4
        return _part(year, first, dates, month=not is_quarter, quarter=counted or not padded)
    if kind in _MONTHS_IN:
        length = _MONTHS_IN[kind]
        return [_month(year, (first - 1) * length + 1, length)]
    orders = [(first, second)] if kind == "day" else [(first, second), (second, first)]
    return [pd.Period(f"{year:04}-{month:02}-{day:02}") for month, day in orders if month <= 12]


def _decimal_year(year: int, digits: str, dates: pd.Index) -> list[pd.Period]:
    """1990.2 is a quarter, 1990.02 a month, and 1990.25 a fraction of the year."""
    if len(digits) == 1 and 1 <= int(digits) <= 4:
        if _is_quarterly(dates):
            return [_quarter(year, int(digits), dates)]
        # A spreadsheet drops the last zero of October's 1990.10.
        return [_month(year, month) for month in ([1, 10] if digits == "1" else [int(digits)])]
    if len(digits) == 2 and 1 <= int(digits) <= 12:
        return _part(year, int(digits), dates, month=True, quarter=True)
    # The slack lets 1990.083 stand for a twelfth.
    return [_month(year, int(float(f"0.{digits}") * 12 + 0.1) + 1)]


def _part(year: int, part: int, dates: pd.Index, *, month: bool, quarter: bool) -> list[pd.Period]:
    readings = [_month(year, part)] if month else []
    if quarter and part <= 4 and _is_quarterly(dates):
        readings.append(_quarter(year, part, dates))
    return readings


def _month(year: int, month: int, length: int = 1) -> pd.Period:
    if not 1 <= month <= 12:
        raise ValueError(month)
    return pd.Period(year=year, month=month, freq=f"{length}M")


def _year(year: int, dates: pd.Index) -> pd.Period:
    return pd.Period(year=year, month=1, freq=_own("Y", dates))


def _quarter(year: int, quarter: int, dates: pd.Index) -> pd.Period:
    return pd.Period(year=year, quarter=quarter, freq=_own("Q", dates))


def _own(letter: str, dates: pd.Index) -> str:
    """Years or quarters as the data count them, so that a fiscal year goes by its printed name."""
    found = re.fullmatch(r"\d*[YQ](-[A-Z]{3})", getattr(dates, "freqstr", None) or "")
    return letter + (found[1] if found and isinstance(dates, pd.PeriodIndex) else "")


def _is_quarterly(dates: pd.Index) -> bool:
    return isinstance(dates, pd.PeriodIndex) and dates.freqstr.startswith("Q")
