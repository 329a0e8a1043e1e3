"""The stretch of dates on which a method can work."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed
from paperlib.user_data.notation.dates import date_text, gaps


def between(data: pd.DataFrame, start: str | None, end: str | None) -> pd.DataFrame:
    """The rows from `start` through `end`. A year stands for the whole of it."""
    dates = data.index.get_level_values(-1)
    keep = np.ones(len(data), dtype=bool)
    if start is not None:
        keep &= dates >= _limit(str(start), dates, "start")
    if end is not None:
        keep &= dates <= _limit(str(end), dates, "end")
    if not keep.any():
        raise InputError(
            f"no rows lie between start and end: the data run from {date_text(dates.min())} "
            f"to {date_text(dates.max())}"
        )
    return data[keep]


def omitted(index: pd.Index, omit: str | Sequence[str]) -> Array:
    """Whether each row's date is among `omit`: dates such as "2020Q2", or ranges "2020..2021Q2"."""
    dates = index.get_level_values(-1)
    chosen = np.zeros(len(index), dtype=bool)
    for text in as_names(omit):
        first, _, last = str(text).partition("..")
        chosen |= (dates >= _limit(first, dates, "start")) & (
            dates <= _limit(last or first, dates, "end")
        )
    return chosen


def common_span(
    data: pd.DataFrame, *, ragged: Sequence[str] = ()
) -> tuple[pd.DataFrame, list[str]]:
    """Trim the starts and ends at which a series is missing, and say so. A gap is an error.

    Columns in `ragged` may start late and end early without shortening the others.
    """
    require_values(data)
    present = data.drop(columns=list(ragged)).notna()
    first = max(int(present[name].argmax()) for name in present)
    last = len(data) - 1 - max(int(present[name][::-1].argmax()) for name in present)
    if first > last:
        raise InputError(f"{listed(present.columns)} have no date in common")
    notes = [
        f"trimmed {_span(cut.index)} at the {side}, for lack of {listed(cut.columns[~cut.all()])}"
        for side, cut in (("start", present.iloc[:first]), ("end", present.iloc[last + 1 :]))
        if len(cut)
    ]
    data = data.iloc[first : last + 1]
    require_values(data)
    if (skipped := gaps(data.index)).size:
        before, after = map(date_text, data.index[skipped[0] : skipped[0] + 2])
        raise InputError(f"there is a gap in the dates between {before} and {after}")
    for name, series in data.items():
        if name in ragged:
            series = series.loc[series.first_valid_index() : series.last_valid_index()]
            if len(series) < len(data):
                notes.append(f"{name} covers only {_span(series.index)}")
        if series.isna().any():
            date = date_text(series.index[series.isna().argmax()])
            place = f"observation {date}" if data.index.name == "observation" else date
            raise InputError(
                f"{name!r} has a gap: it is missing at {place}; fill it in, or choose the sample "
                "with --start or --end"
            )
    return data, notes


def panel_holes(data: pd.DataFrame) -> list[str]:
    """Notes on a panel's missing values and gaps, which cost observations but are allowed."""
    notes = []
    if incomplete := int(data.isna().any(axis=1).sum()):
        lacking = listed(data.columns[data.isna().any()])
        notes.append(f"{incomplete} of {len(data)} rows lack a value of {lacking}")
    by_unit = data.dropna().groupby(level=0)
    if broken := [unit for unit, rows in by_unit if gaps(rows.index.droplevel(0)).size]:
        notes.append(f"there are gaps in {listed(broken)}; no lag crosses one")
    sizes = data.groupby(level=0).size()
    if (few := sizes.index[sizes <= min(2, sizes.median() / 4)]).size:
        notes.append(f"{listed(few)}: at most two rows; check the spelling of the unit")
    return notes


def require_values(data: pd.DataFrame) -> None:
    if (empty := data.isna().all()).any():
        raise InputError(f"{empty.idxmax()!r} has no values in the sample")


def _span(index: pd.Index) -> str:
    if len(index) == 1:
        return f"1 row ({date_text(index[0])})"
    return f"{len(index)} rows ({date_text(index[0])} to {date_text(index[-1])})"


def _limit(text: str, dates: pd.Index, side: str) -> object:
    """`text` as a date of the same kind as `dates`."""
    if dates.dtype.kind == "i":
        if not text.isdecimal():
            raise InputError(f"{side}: the data have no dates, so give an observation's number")
        return int(text)
    try:
        if not re.fullmatch(r"\d{4}(?:-?Q[1-4]|[-M]\d\d?(?:-\d\d)?)?", text, re.IGNORECASE):
            raise ValueError(text)
        period = pd.Period(text.upper().replace("M", "-"))
    except ValueError:
        raise InputError(
            f"{side}: write {text!r} like 1990, 1990Q1, 1990-01 or 1990-01-31"
        ) from None
    if isinstance(dates, pd.PeriodIndex):
        return period.asfreq(dates.freq, how=side)
    return period.start_time if side == "start" else period.end_time.floor("s")
