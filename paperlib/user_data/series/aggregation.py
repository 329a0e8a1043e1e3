"""One series, from shorter periods to longer ones. A period that it covers in part is missing."""

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.user_data.notation.dates import LONGEST_CLOSURE
from paperlib.user_data.notation.mixed_dates import in_months

_FEWEST_VALUES = 3


def native_lengths(dates: pd.Index, units: Array, present: Array) -> Array:
    """The months in the series' own period, by unit: 3 if it fills every third row of months.

    Rows are sorted by unit, numbered from 0, and then by date. 0 stands for days and weeks.
    """
    months, row_length = in_months(dates)
    lengths = np.full(units.max() + 1, row_length)
    if row_length == 0 and not _on_one_day_of_the_month(dates[present]):
        return lengths
    owners = units[present]
    inside = owners[1:] == owners[:-1]
    steps, owners = np.diff(months[present])[inside], owners[1:][inside]
    counts = np.bincount(owners, minlength=len(lengths))
    if len(steps) < _FEWEST_VALUES - 1:
        return lengths
    for length in (n for n in (1, 3, 6, 12) if n > row_length and n % max(row_length, 1) == 0):
        off, on = (steps % length != 0) | (steps == 0), steps == length
        fits = (np.bincount(owners, off, len(lengths)) == 0) & (
            2 * np.bincount(owners, on, len(lengths)) > counts
        )
        # A unit with too few values to tell goes with the rest.
        fits[counts < _FEWEST_VALUES - 1] = not off.any() and on.mean() > 0.5
        lengths[fits] = length
    return lengths


def aggregated(
    values: Array,
    dates: pd.Index,
    units: Array,
    lengths: Array,
    groups: Array,
    *,
    target: int,
    how: str,
) -> tuple[Array, Array]:
    """The mean, sum or last value of each group of rows, and which groups are only partly covered.

    Args:
        lengths: What `native_lengths` gives.
        groups: For each row, the number of its (unit, period of `target` months), in rising order.
    """
    size = groups[-1] + 1
    present = ~np.isnan(values)
    counts = np.bincount(groups[present], minlength=size)
    complete = np.zeros(size, dtype=bool)
    complete[groups] = counts[groups] * lengths[units] == target
    for unit in np.flatnonzero(lengths == 0):
        rows = slice(*np.searchsorted(units, [unit, unit + 1]))
        if (seen := present[rows]).sum() > 1:
            days = dates[rows].to_numpy().astype("datetime64[D]")[seen]
            complete[groups[rows][seen]] = ~np.isin(_period(days, target), _lacking(days, target))
    result = pd.Series(values).groupby(groups).agg(how).to_numpy()
    return np.where(complete, result, np.nan), ~complete & (counts > 0)


def _lacking(days: Array, target: int) -> Array:
    """The periods from which sorted days, or weeks, lack more than holidays explain."""
    steps = np.diff(days).astype(int)
    step = int(np.median(steps))
    skips_weekends = step <= 1 and np.mean(steps > 1) > 0.1
    holes = np.flatnonzero(steps > (LONGEST_CLOSURE if skips_weekends else 1.5 * step))
    if skips_weekends:
        # A series may open or close on one holiday, as on New Year's Day.
        before = np.busday_offset(days[0], -2, roll="forward")
        after = np.busday_offset(days[-1], 2, roll="backward")
        firsts = np.busday_offset(days[holes], 1, roll="backward")
        lasts = np.busday_offset(days[holes + 1], -1, roll="forward")
    else:
        before, after = days[0] - step, days[-1] + step
        firsts, lasts = days[holes] + step, days[holes + 1] - step
    return _period(np.concatenate([[before, after], firsts, lasts]), target)


def _period(days: Array, months_long: int) -> Array:
    return days.astype("datetime64[M]").astype(int) // months_long


def _on_one_day_of_the_month(days: pd.DatetimeIndex) -> bool:
    """Whether days keep to one place in their months, give or take a long weekend."""
    return len(days) > 0 and min(np.ptp(days.day), np.ptp(days.days_in_month - days.day)) <= 4
