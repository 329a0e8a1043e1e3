"""A DataFrame with its index among its columns, so that it can be read as a file's table is."""

import warnings
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.user_data.cells import matches
from paperlib.user_data.series.index import dates_of
from paperlib.user_data.series.time_column import with_time
from paperlib.user_data.tables.selection import table_of_frame


def with_index_as_columns(
    data: pd.DataFrame, columns: Sequence[str], *, time: str | None, unit: str | None
) -> tuple[pd.DataFrame, str | None]:
    """`data` without an index, and the name of its column of dates, if that is known."""
    header = list(map(str, data.columns))
    levels = [data.index.get_level_values(level) for level in range(data.index.nlevels)]
    if _counts_rows(data, columns, time):
        levels = []
        if time is None and _is_disturbed(data.index, unit) and not _has_dates(data, columns, time):
            warnings.warn(
                "the data have no dates, and their index, which counts rows, falls or skips. The "
                "rows are taken as they stand: consecutive, oldest first. If they are not, call "
                "sort_index() or give dates; if they are, give time='none'",
                stacklevel=2,
            )
    elif len(levels) > 1 and unit is None and time is None and not any(data.index.names):
        # Unnamed levels may be years and their quarters.
        with suppress(InputError):
            levels = [dates_of(data.index)]
    data = data.reset_index(drop=True)
    for level in levels:
        name = str(level.name or ("date" if level is levels[-1] else unit))
        if not matches(name, header):
            data[name] = _as_labels(level)
            if level is levels[-1] and name in ("date", "observation"):
                time = time or name
    return data, time


def _counts_rows(data: pd.DataFrame, columns: Sequence[str], time: str | None) -> bool:
    """An unnamed index of whole numbers does, unless they may be years and no column has dates."""
    if data.index.name is not None or data.index.dtype.kind != "i":
        return False
    return data.index.min() < 1000 or _has_dates(data, columns, time)


def _is_disturbed(counts: pd.Index, unit: str | None) -> bool:
    """Whether rows seem reordered or dropped. Stacking frames or sorting units disturbs none."""
    steps = np.diff(counts)
    if unit is not None:
        return bool((steps < 0).all())
    return counts.is_unique and bool((steps < 0).any() or len(set(steps)) > 1)


def _has_dates(data: pd.DataFrame, columns: Sequence[str], time: str | None) -> bool:
    table = table_of_frame(data, list(map(str, data.columns))).table
    taken: set[int | None] = {j for name in columns for j in matches(name, table.header)}
    return with_time(table, time, taken)[1] is not None


def _as_labels(dates: pd.Index) -> pd.Index:
    """Periods other than years, quarters and months as days, which show their spacing."""
    if isinstance(dates, pd.PeriodIndex) and dates.freqstr.split("-")[0] not in ("Y", "Q", "M"):
        return dates.to_timestamp()
    return dates
