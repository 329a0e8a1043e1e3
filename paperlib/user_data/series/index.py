"""The dates in a DataFrame's index, read as those of a file are."""

from typing import TypeVar

import pandas as pd

from paperlib.user_data.cells import as_cell
from paperlib.user_data.notation.dates import parse_dates

Data = TypeVar("Data", pd.DataFrame, pd.Series)


def dates_of(index: pd.Index) -> pd.Index:
    """Periods, days or counts, in the order of the rows. They may repeat or have gaps."""
    if isinstance(index, pd.PeriodIndex | pd.RangeIndex):
        return index
    return parse_dates(list(map(as_cell, index.tolist())), place=lambda row: "the index")


def in_time_order(data: Data) -> Data:
    """`data` oldest first, under its own labels. Repeats, gaps and unread labels are refused."""
    dates = dates_of(data.index)
    return data if dates.is_monotonic_increasing else data.iloc[dates.argsort()]
