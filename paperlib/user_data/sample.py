"""The stretch of dates on which a method can work."""

import datetime
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed, naming
from paperlib.user_data.notation.dates import date_text, extent_text, gaps
from paperlib.user_data.notation.spans import span_of, ticks
from paperlib.user_data.series.index import dates_of

Date: TypeAlias = str | int | pd.Period | datetime.date
# A date, a range "FROM..TO" of which either end may be left open, or several of those.
Omit: TypeAlias = Date | Sequence[Date] | None

_REMEDY = "fill it in, leave it out with --omit, or choose the sample with --start or --end"


class _Range(NamedTuple):
    """One entry of `omit`, in `ticks`. An open end is infinite."""

    text: str
    first: float
    last: float


def between(data: pd.DataFrame, start: Date | None, end: Date | None) -> pd.DataFrame:
    """The rows from `start` through `end`. A year stands for the whole of it."""
    if start is None and end is None and len(data):
        return data.copy()
    dates = _calendar(data.index)
    keep = np.ones(len(data), dtype=bool)
    if start is not None:
        with naming("start"):
            keep &= ticks(dates) >= _span(start, data.index, dates)[0]
    if end is not None:
        with naming("end"):
            keep &= ticks(dates) <= _span(end, data.index, dates)[1]
    if not keep.any():
        raise InputError(f"no rows lie between start and end: the data run {extent_text(dates)}")
    return data[keep]


def omitted(index: pd.Index, omit: Omit, *, warn: bool = True) -> Array:
    """Whether each row's date is among `omit`: dates such as "2020Q2", or ranges "2020..2021Q2".

    A period is omitted if any of it is. An entry that touches no row gives a warning, unless it
    falls where dates are skipped, or `warn` is off because `index` is not the sample's.
    """
    chosen = np.zeros(len(index), dtype=bool)
    if not (entries := _entries(omit)) or not len(index):
        return chosen
    dates = _calendar(index)
    for one in _ranges(entries, index, dates):
        touched = _touches(dates, one)
        chosen |= touched
        if warn and not touched.any() and not _is_in_a_gap(one, dates):
            warnings.warn(
                f"--omit {one.text} touches no row: the sample runs {extent_text(dates)}",
                stacklevel=2,
            )
    return chosen


def with_omitted_dates(data: pd.DataFrame, omit: Omit) -> pd.DataFrame:
    """`data` with an empty row for each skipped date that is omitted, so that rows count time.

    If there is such a date, the rows come back oldest first, and labelled by the dates as read.
    """
    if not (entries := _entries(omit)) or len(data) < 2:
        return data
    dates = _calendar(data.index)
    if dates.has_duplicates:
        return data
    skipped = _skipped(dates.sort_values())
    ranges = _ranges(entries, data.index, dates)
    added = skipped[np.any([_touches(skipped, one) for one in ranges], axis=0)]
    if added.empty:
        return data
    return data.set_axis(dates).reindex(dates.append(added).sort_values().rename(data.index.name))


def common_span(
    data: pd.DataFrame, *, ragged: Sequence[str] = (), omit: Omit = None
) -> tuple[pd.DataFrame, list[str]]:
    """Trim the starts and ends at which a series is missing, and say so. A gap is an error.

    Columns in `ragged` may start late and end early without shortening the others. Omitted dates
    may hold anything, or be skipped; each comes back as an empty row.
    """
    data = with_omitted_dates(data, omit)
    if (left_out := omitted(data.index, omit, warn=False)).any():
        if left_out.all():
            raise InputError("--omit leaves no rows")
        data = data.mask(np.broadcast_to(left_out[:, None], data.shape))
    require_values(data)
    present = data.drop(columns=list(ragged)).notna()
    first = max(int(present[name].argmax()) for name in present)
    last = len(data) - 1 - max(int(present[name][::-1].argmax()) for name in present)
    if first > last:
        raise InputError(f"{listed(present.columns)} have no date in common")
    # Omitted rows at either end are not lacking, so they stay.
    while first > 0 and left_out[first - 1]:
        first -= 1
    while last + 1 < len(data) and left_out[last + 1]:
        last += 1
    present.loc[left_out] = True
    notes = [
        f"trimmed {_rows(cut.index)} at the {side}, for lack of {listed(cut.columns[~cut.all()])}"
        for side, cut in (("start", present.iloc[:first]), ("end", present.iloc[last + 1 :]))
        if len(cut)
    ]
    data, left_out = data.iloc[first : last + 1], left_out[first : last + 1]
    require_values(data)
    if (skipped := gaps(data.index)).size:
        before, after = map(date_text, data.index[skipped[0] : skipped[0] + 2])
        raise InputError(f"there is a gap in the dates between {before} and {after}; {_REMEDY}")
    kept = data[~left_out]
    for name, series in kept.items():
        if name in ragged:
            series = series.loc[series.first_valid_index() : series.last_valid_index()]
            if len(series) < len(kept):
                notes.append(f"{name} covers only {_rows(series.index)}")
        if series.isna().any():
            date = date_text(series.index[series.isna().argmax()])
            place = f"observation {date}" if data.index.name == "observation" else date
            raise InputError(f"{name!r} has a gap: it is missing at {place}; {_REMEDY}")
    return data, notes


def panel_holes(data: pd.DataFrame, omit: Omit = None) -> list[str]:
    """Notes on a panel's missing values and gaps, which cost observations but are allowed."""
    notes = []
    data = data[~omitted(data.index, omit, warn=False)]
    if incomplete := int(data.isna().any(axis=1).sum()):
        lacking = listed(data.columns[data.isna().any()])
        notes.append(f"{incomplete} of {len(data)} rows lack a value of {lacking}")
    by_unit = data.dropna().groupby(level=0)
    if broken := [
        unit
        for unit, rows in by_unit
        if gaps(with_omitted_dates(rows.droplevel(0), omit).index).size
    ]:
        notes.append(f"there are gaps in {listed(broken)}; no lag crosses one")
    sizes = data.groupby(level=0).size()
    if (few := sizes.index[sizes <= min(2, sizes.median() / 4)]).size:
        notes.append(f"{listed(few)}: at most two rows; check the spelling of the unit")
    return notes


def require_values(data: pd.DataFrame) -> None:
    if (empty := data.isna().all()).any():
        raise InputError(f"{empty.idxmax()!r} has no values in the sample")


def _rows(index: pd.Index) -> str:
    if len(index) == 1:
        return f"1 row ({date_text(index[0])})"
    return f"{len(index)} rows ({date_text(index[0])} to {date_text(index[-1])})"


def _calendar(index: pd.Index) -> pd.Index:
    """Each row's date; in a panel, without its unit."""
    if isinstance(last := index.get_level_values(-1), pd.PeriodIndex):
        return last
    if index.nlevels > 1 and not isinstance(last, pd.DatetimeIndex):
        # The levels may be a year and its quarter.
        with suppress(InputError):
            return dates_of(index)
    return dates_of(last)


def _entries(omit: Any) -> list[Any]:
    if omit is None:
        return []
    if not isinstance(omit, str):
        is_several = isinstance(omit, Iterable)
        return [entry for part in omit for entry in _entries(part)] if is_several else [omit]
    # A comma between two years starts another entry; that of "April 1, 2020" does not.
    is_list = re.search(r"\d{4}.*,\s*\S*\d{4}", omit)
    return re.split(r",(?=\s*\S*\d{4})", omit) if is_list else [omit]


def _ranges(entries: list[Any], index: pd.Index, dates: pd.Index) -> list[_Range]:
    ranges = []
    for entry in entries:
        ends = [end.strip() for end in entry.split("..")] if isinstance(entry, str) else [entry]
        text = "..".join(map(date_text, ends))
        with naming("--omit"):
            if len(ends) > 2 or not text.strip("."):
                raise InputError(f"write {text!r} like 2020Q2, or like 2020Q1..2021Q2")
            first = -np.inf if ends[0] == "" else _span(ends[0], index, dates)[0]
            last = np.inf if ends[-1] == "" else _span(ends[-1], index, dates)[1]
            if first > last:
                raise InputError(f"{text} ends before it starts; write {ends[-1]}..{ends[0]}")
        ranges.append(_Range(text, first, last))
    return ranges


def _span(date: Date, index: pd.Index, dates: pd.Index) -> tuple[int, int]:
    """A date that is spelt as one of the rows' own labels means that row, in any notation."""
    if not isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.RangeIndex | pd.MultiIndex):
        same = np.flatnonzero(index.astype(str) == str(date))
        # A year stands for all of it, even where a fraction's 1990.0 is one of its quarters.
        if same.size and not re.fullmatch(r"\d{4}", str(date)):
            tick = int(ticks(dates)[same[0]])
            return tick, tick
    return span_of(date, dates)


def _touches(dates: pd.Index, one: _Range) -> Array:
    length = dates.freq.n if isinstance(dates, pd.PeriodIndex) else 1
    return (ticks(dates) + length - 1 >= one.first) & (ticks(dates) <= one.last)


def _is_in_a_gap(one: _Range, dates: pd.Index) -> bool:
    return bool(_touches(_skipped(dates.unique().sort_values()), one).any())


def _skipped(dates: pd.Index) -> pd.Index:
    """The dates that would close the gaps in sorted `dates`."""
    if not (after := gaps(dates)).size:
        return dates[:0]
    numbers = ticks(dates)
    if isinstance(dates, pd.PeriodIndex):
        step = dates.freq.n
    else:
        steps = np.diff(numbers)
        step = max(int(np.median(steps) if isinstance(dates, pd.DatetimeIndex) else steps.min()), 1)
    if (numbers[-1] - numbers[0]) // step > 100 * len(dates):
        return dates[:0]
    lacking = np.concatenate([np.arange(numbers[k] + step, numbers[k + 1], step) for k in after])
    if isinstance(dates, pd.PeriodIndex):
        return pd.PeriodIndex.from_ordinals(lacking, freq=dates.freq)
    if isinstance(dates, pd.DatetimeIndex):
        days = pd.DatetimeIndex(lacking.astype("datetime64[D]")).as_unit(dates.unit)
        weekdays = np.isin(days.day_of_week, dates.day_of_week)
        return days[weekdays].tz_localize(dates.tz)
    return pd.Index(lacking)
