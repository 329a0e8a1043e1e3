"""The dates in a DataFrame's index, read as those of a file are."""

import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, as_cell, fold, listed, shown
from paperlib.user_data.notation.date_labels import is_projection, is_transition_quarter
from paperlib.user_data.notation.dates import could_be_date, date_text, gaps, parse_dates
from paperlib.user_data.notation.mixed_dates import by_frequency, frequency_word
from paperlib.user_data.notation.ordered_labels import order_of_labels
from paperlib.user_data.notation.year_and_part import PART_NAMES, is_part, joined_labels

Data = TypeVar("Data", pd.DataFrame, pd.Series)
_RENUMBER = "put the rows oldest first and call reset_index(drop=True), as --time none would"
# Whole numbers outside this range may as well be the rows of a long DataFrame.
_YEARS = range(1500, 2201)


def dates_of(index: pd.Index) -> pd.Index:
    """Periods, days or counts, as the command would read the labels, in the order of the rows.

    The dates may repeat or have gaps. Labels that are no dates, or mix frequencies, are refused.
    """
    if isinstance(index, pd.MultiIndex):
        return _dates_of_levels(index)
    if index.hasnans:
        raise InputError(f"the index has no date in row {int(index.isna().argmax())}")
    if isinstance(index, pd.PeriodIndex):
        if index.freq.rule_code[0] in "YQM":
            return index
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        index = index.tz_localize(None)
        # Times of day are beyond the command, but in order like any other.
        days = np.unique(times := index.to_numpy()).astype("datetime64[D]").view(np.int64)
        if (steps := np.diff(days)).size and steps.min() == 0:
            return index
        # Nor need days be read, where no stretch of them can be monthly.
        if steps.size and steps.max() < 28:
            return pd.DatetimeIndex(times.astype("datetime64[D]").astype("datetime64[s]"))
    if index.empty:
        return pd.RangeIndex(0)
    if isinstance(index, pd.TimedeltaIndex):
        return pd.Index(index.asi8)
    if index.dtype.kind in "iuf" and not _may_be_dates(index):
        return index if index.dtype.kind != "f" else _ticks(index.to_numpy(dtype=float))
    try:
        return _dates_of_cells(tuple(map(as_cell, index.tolist()))).copy()
    except InputError:
        # Any even clock orders rows, as one of 45 days does.
        if len(index) < 2 or not _runs_evenly(index):
            raise
        return index if isinstance(index, pd.DatetimeIndex) else pd.RangeIndex(len(index))


def in_time_order(data: Data) -> Data:
    """`data` oldest first, under its own labels, so that other series still align with it.

    Repeats, gaps, mixed frequencies and labels that are no dates are refused. So is a count that
    is out of order: after `[::-1]` or `sort_values`, either order may be that of time.
    """
    index = data.index
    if len(index) < 2 or _runs_evenly(index):
        return data
    if index.has_duplicates:
        raise InputError(f"the date {date_text(index[index.duplicated()][0])} appears twice")
    dates = dates_of(index)
    if not dates.is_monotonic_increasing:
        if dates.dtype.kind in "iu" or _may_count_rows(index):
            late = index[1:][np.asarray(dates[1:] < dates[:-1])][0]
            raise InputError(
                f"rows must run from oldest to newest, but {late} is out of order; the index only "
                f"counts rows, so call sort_index(), or {_RENUMBER}"
            )
        order = dates.argsort()
        data, dates = data.iloc[order], dates[order]
    labels = data.index
    if dates.has_duplicates:
        row = int(dates.duplicated().argmax())
        raise InputError(
            f"the date {date_text(dates[row])} appears twice, as {date_text(labels[row - 1])} and "
            f"{date_text(labels[row])}"
        )
    if not _runs_evenly(dates) and (skipped := gaps(dates)).size:
        before, after = map(date_text, labels[skipped[0] : skipped[0] + 2])
        raise InputError(
            f"the series has a gap between {before} and {after}; fill it in, name the dates that "
            "it lacks in omit=, or keep the rows on one side"
        )
    if labels.dtype.kind == "O" and (ahead := list(filter(is_projection, labels.tolist()))):
        warnings.warn(f"projections are used as data: {listed(ahead)}", stacklevel=2)
    return data


def _runs_evenly(index: pd.Index) -> bool:
    """Whether numbers or dates rise in equal steps. Nearly every call ends here."""
    if isinstance(index, pd.RangeIndex):
        return index.step > 0
    if isinstance(index, pd.PeriodIndex | pd.TimedeltaIndex):
        return _rises_evenly(index.asi8)
    if isinstance(index, pd.DatetimeIndex):
        if getattr(index.freq, "n", 0) > 0:
            return True
        times = (index if index.tz is None else index.tz_localize(None)).to_numpy()
        months = times.astype("datetime64[M]")
        return _rises_evenly(months.view(np.int64)) or _rises_evenly(times.view(np.int64))
    if index.dtype.kind not in "iuf" or index.hasnans:
        return False
    if index.dtype.kind == "f":
        steps = np.diff(index.to_numpy(dtype=float))
        return bool(steps[0] > 0 and np.ptp(steps) <= 1e-6 * steps[0])
    return _rises_evenly(index.to_numpy(dtype=np.int64))


def _rises_evenly(ticks: Array) -> bool:
    steps = ticks[1:] - ticks[:-1]
    return bool(steps[0] > 0 and (steps == steps[0]).all())


def _may_be_dates(numbers: pd.Index) -> bool:
    """Whether numbers are of the size of years, or of 19901, 199001 and 19900101."""
    high = numbers.max()
    return bool(numbers.min() >= 1000 and (high < _YEARS.stop or 10**4 <= high < 10**8))


def _ticks(times: Array) -> pd.Index:
    """Whole numbers as they are; others, such as 0, 0.25 and 0.5, counted in their least step."""
    if (times % 1 != 0).any():
        times = (times - times.min()) / np.diff(np.unique(times)).min(initial=np.inf)
    return pd.Index(np.round(times).astype(np.int64))


def _may_count_rows(index: pd.Index) -> bool:
    if index.dtype.kind not in "iu":
        return False
    low, high = index.min(), index.max()
    is_run = high - low < len(index)
    return bool((is_run or high <= 9999) and not (int(low) in _YEARS and int(high) in _YEARS))


def _dates_of_levels(index: pd.MultiIndex) -> pd.Index:
    """From (year, quarter) or (year, month), and beside levels that name just one unit."""
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    levels = [level for level in levels if level.nunique() > 1] or levels[-1:]
    if len(levels) == 1:
        return dates_of(levels[0])
    columns = [list(map(as_cell, level.tolist())) for level in levels]
    if len(levels) == 2:
        for year, part in ((0, 1), (1, 0)):
            if _holds_parts(levels[part], first=part == 0):
                labels = joined_labels(columns[year], columns[part], str(levels[part].name))
                if all(map(could_be_date, labels)):
                    return _dates_of_cells(tuple(labels)).copy()
    if len(levels) == 3 and all(level.dtype.kind == "i" for level in levels):
        days = zip(*levels, strict=True)
        return _dates_of_cells(tuple(f"{y}-{m:02}-{d:02}" for y, m, d in days)).copy()
    raise InputError(
        f"the index has {len(levels)} levels that are not a year and its quarter or month, as in "
        f"{index[0]}; choose one unit with .loc or .xs, or use a method for panels"
    )


def _holds_parts(level: pd.Index, *, first: bool) -> bool:
    """Whether a level has quarters or months. The numbers 1 to 4 could as well be four units."""
    cells = list(map(as_cell, level.unique().tolist()))
    is_named = any(fold(str(level.name)) in names for names in PART_NAMES.values())
    is_worded = not any(map(could_be_date, cells))
    return all(map(is_part, cells)) and (
        is_named or is_worded or (level.name is None and not first)
    )


@lru_cache(maxsize=8)
def _dates_of_cells(cells: tuple[Cell, ...]) -> pd.Index:
    """Remembered, since a simulation or a search asks about one index many times."""
    distinct = list(dict.fromkeys(cells))
    if unread := [cell for cell in distinct if not could_be_date(cell)]:
        if len(unread) == len(cells) and order_of_labels(distinct) == "counts up":
            return pd.RangeIndex(1, len(cells) + 1)
        raise InputError(
            f"the index label {shown(unread[0])} is not a date; write dates like 1990Q1 or "
            f"1990-01-01, or {_RENUMBER}"
        )
    _require_one_frequency(distinct)
    return parse_dates(cells, place=lambda row: f"row {row} of the index")


def _require_one_frequency(cells: Sequence[Cell]) -> None:
    if quarter := next(filter(is_transition_quarter, cells), None):
        raise InputError(f"the index has the transition quarter among years; drop {shown(quarter)}")
    if len(groups := by_frequency(cells)) > 1:
        kinds = [f"{frequency_word(n)} ({shown(groups[n][0])})" for n in sorted(groups)[::-1]]
        raise InputError(
            f"the index mixes frequencies: {' and '.join(kinds)}; keep the rows of one, as "
            "--frequency would"
        )
