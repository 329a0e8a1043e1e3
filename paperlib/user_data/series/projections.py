"""Projections, which are not data unless the user asks for them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed
from paperlib.user_data.notation.date_labels import is_projection
from paperlib.user_data.notation.dates import date_text
from paperlib.user_data.series.columns import Column
from paperlib.user_data.series.rows import DatedRows

# Budget offices project ten years. Dates further ahead are more likely those of a simulation.
_YEARS_OF_OUTLOOK = 11


def marked_projections(rows: DatedRows, columns: Sequence[Column]) -> Array:
    """Which values, by row and column, the layout, a mark on the date or a flag calls projected."""
    marked = np.zeros((len(rows.index), len(columns)), dtype=bool)
    dates = rows.date_cells
    if ahead := set(filter(is_projection, set(dates))):
        marked[[cell in ahead for cell in dates]] = True
    for j, column in enumerate(columns):
        marked[column.forecasts, j] = True
        if by_layout := rows.table.projected:
            marked[:, j] |= [(number, column.position) in by_layout for number in rows.numbers]
        marked[:, j] &= ~np.isnan(column.values)
    return marked


def without_projections(
    rows: DatedRows, columns: Sequence[Column], *, used: Array, asked: Array
) -> tuple[list[Column], list[str]]:
    """Blank the projections that end each series, except in the rows that are `asked` for.

    One that an outturn follows fills a hole in the past, so it stays.
    """
    marked = marked_projections(rows, columns)
    if not marked.any():
        return list(columns), []
    names = np.array([column.name for column in columns])
    values = np.column_stack([column.values for column in columns])
    units = rows.index.codes[0] if rows.index.nlevels > 1 else np.zeros(len(values))
    outturns = pd.DataFrame(~np.isnan(values) & ~marked)
    followed = outturns[::-1].groupby(units[::-1]).cummax()[::-1].to_numpy()
    left_out = marked & ~followed & ~asked[:, None]
    if (emptied := left_out.any(axis=0) & (left_out | np.isnan(values)).all(axis=0)).any():
        last = date_text(rows.index.get_level_values(-1).max())
        raise InputError(
            f"every value of {listed(names[emptied])} is marked as a projection; to use them, "
            f"give --end {last}"
        )
    notes = []
    for cells, wording in (
        (left_out, "left out the projections of {}; --end asks for those through its date"),
        (marked & ~followed & asked[:, None], "used the projections of {}, as --end asks"),
        (marked & followed, "used the projections of {}, since later values are none"),
    ):
        if (cells := cells & used[:, None]).any():
            span = _span(rows.index[cells.any(axis=1)])
            notes.append(wording.format(f"{listed(names[cells.any(axis=0)])} for {span}"))
    values[left_out] = np.nan
    return [replace(column, values=values[:, j]) for j, column in enumerate(columns)], notes


def future_notes(index: pd.Index, today: pd.Timestamp) -> list[str]:
    """A note on periods that are not over yet. It is saved, so its words hold on any day."""
    dates = index.get_level_values(-1)
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex) or dates.empty:
        return []
    if dates.max().year > today.year + _YEARS_OF_OUTLOOK:
        return []
    if isinstance(dates, pd.PeriodIndex):
        is_future = dates.asi8 + dates.freq.n > pd.Period(today, dates.freq).ordinal
    else:
        is_future = dates > today
    if is_future.all() or not is_future.any():
        return []
    return [
        f"the dates reach into the future, through {date_text(dates.max())}, so the last values "
        "may be projections; they are used, unless --end leaves them out"
    ]


def _span(index: pd.Index) -> str:
    dates = index.get_level_values(-1)
    return " to ".join(dict.fromkeys(map(date_text, (dates.min(), dates.max()))))
