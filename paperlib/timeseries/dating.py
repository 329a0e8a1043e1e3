"""The door by which dated data reach an estimator: in time order, and matched by date."""

from typing import TypeVar

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import as_cell
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import date_text, parse_dates
from paperlib.user_data.sample import Omit, omitted, with_omitted_dates
from paperlib.user_data.series.index import dates_of, in_time_order

Dated = TypeVar("Dated", pd.DataFrame, pd.Series)


def dated_rows(data: pd.DataFrame, omit: Omit = None) -> tuple[pd.DataFrame, Array]:
    """`data` with one row for each period, oldest first; and which of the rows are omitted.

    An omitted date may be skipped in `data`. Any other gap, and a repeated date, is refused.
    """
    require_frame(data)
    data = in_time_order(with_omitted_dates(data, omit))
    return data, omitted(data.index, omit)


def require_frame(data: object, name: str = "data") -> None:
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"{name} must be a pandas DataFrame, not {type(data).__name__}")


def on_dates(series: Dated, index: pd.Index, name: str) -> Dated:
    """The rows of `series` at the dates of `index`, however either spells them; else NaN."""
    if series.index.equals(index) and index.is_unique:
        return series
    own, wanted = _comparable(series.index, index, name)
    if own.has_duplicates:
        first, second = series.index[own == own[own.duplicated()][0]][:2]
        if first == second:
            raise InputError(f"the date {date_text(first)} appears twice in {name}")
        raise InputError(
            f"in {name}, {date_text(first)} and {date_text(second)} fall in one period of the "
            "data; bring the two to one frequency first"
        )
    return series.set_axis(own).reindex(wanted).set_axis(index)


def panel_rows(index: pd.Index, units: pd.Index, dates: pd.Index, name: str) -> Array:
    """Where each unit and date is in `index`, or -1. That holds dates, or units and dates."""
    if index.nlevels > 2:
        raise InputError(f"{name} must be indexed by date, or by unit and date")
    if index.has_duplicates:
        raise InputError(f"{index[index.duplicated()][0]} appears twice in {name}")
    own_codes, own = pd.factorize(index.get_level_values(-1))
    codes, wanted = pd.factorize(dates)
    places = on_dates(pd.Series(range(len(own)), own), wanted, name).fillna(-1)
    matched = places.to_numpy(dtype=np.int64)[codes]
    if index.nlevels == 1:
        return matched
    keys = pd.MultiIndex.from_arrays([index.get_level_values(0), own_codes])
    return keys.get_indexer(pd.MultiIndex.from_arrays([units, matched]))


def _comparable(own: pd.Index, wanted: pd.Index, name: str) -> tuple[pd.Index, pd.Index]:
    """Both as dates of one kind; or as they are, where their labels are all there is to go by."""
    # A few labels need not show their notation, as an instrument that lists only its events.
    is_alike = own.dtype == wanted.dtype and own.nlevels == wanted.nlevels
    if own.empty or (is_alike and isinstance(own, pd.PeriodIndex)):
        return own, wanted
    shared = own.isin(wanted) if is_alike else np.zeros(1, dtype=bool)
    if shared.all() or (shared.any() and own.dtype.kind in "iu"):
        return own, wanted
    try:
        dates = wanted if isinstance(wanted, pd.PeriodIndex) else dates_of(wanted)
        if not isinstance(dates, pd.PeriodIndex):
            return (own, wanted) if is_alike else (dates_of(own), dates)
        read = _as_written(own)
    except InputError as error:
        if shared.any():
            return own, wanted
        raise InputError(f"{name}: {error}") from None
    if isinstance(read, pd.DatetimeIndex):
        periods = _periods_holding(read.tz_localize(None).to_period("D"), dates)
        # Days may mark a few events; evenly spaced, they stand for longer periods.
        steps = np.unique(np.diff(np.sort(periods.asi8)))
        is_coarser = len(read) > 3 and len(steps) == 1 and steps[0] > dates.freq.n
    elif isinstance(read, pd.PeriodIndex):
        periods = _periods_holding(read, dates)
        is_coarser = not periods.equals(_periods_holding(read.asfreq("D", "start"), dates))
    else:
        return read, dates
    if not is_coarser:
        return periods, dates
    if shared.any():
        return own, wanted
    raise InputError(
        f"the periods of {name}, such as {date_text(own[0])}, do not lie within those of the data, "
        f"such as {dates[0]}; bring the two to one frequency first"
    )


def _as_written(index: pd.Index) -> pd.Index:
    """`dates_of`, except that days stay days, since sparse ones would suggest a wrong frequency."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if index.dtype.kind == "O" and index.nlevels == 1:
        cells = list(map(as_cell, index.tolist()))
        if all(label and label.kind.startswith("day") for label in map(date_label, cells)):
            return parse_dates(cells, place=lambda row: f"row {row} of the index", exact=True)
    return dates_of(index)


def _periods_holding(ends: pd.PeriodIndex, dates: pd.PeriodIndex) -> pd.PeriodIndex:
    """For each of `ends`, the period of the calendar of `dates` in which it ends."""
    ordinals = ends.asfreq(dates.freq.base, "end").asi8
    # Half-years and the like are named by their first part.
    ordinals = ordinals - (ordinals - dates.asi8[0]) % dates.freq.n
    return pd.PeriodIndex.from_ordinals(ordinals, freq=dates.freq)
