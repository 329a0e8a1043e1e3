"""Tables and time series saved by R (`.rda`, `.RData`)."""

import gc
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import DataError

_FREQUENCIES = {1: "Y", 4: "Q", 12: "M"}


def read_r_table(
    path: str | os.PathLike[str], name: str | None = None, *, dates: Sequence[str] = ()
) -> pd.DataFrame:
    """The data frame called `name`, or the file's only one.

    R stores a date as days since 1970; name such columns in `dates` to get timestamps.
    """
    objects = _read(path)
    tables = {key: value for key, value in objects.items() if isinstance(value, pd.DataFrame)}
    if name is None:
        if len(tables) != 1:
            raise DataError(f"{path} holds {len(tables)} tables, {list(tables)}: name one")
        (name,) = tables
    require_known([name], tables, "table")
    table = tables[name].rename(columns=str).reset_index(drop=True)
    require_known(dates, table.columns, "column")
    return table.assign(**{column: pd.to_datetime(table[column], unit="D") for column in dates})


def read_r_series(path: str | os.PathLike[str], name: str) -> pd.Series:
    """The monthly, quarterly or annual time series (class `ts`) called `name`, by period."""
    objects = _read(path)
    require_known([name], objects, "object")
    series = objects[name]
    # A `ts` arrives dated in fractions of a year; a plain vector has no such index.
    if not isinstance(series, pd.Series) or len(series) < 2:
        raise DataError(f"{name!r} in {path} is not a time series")
    years = np.array(series.index, dtype=float)
    per_year = round(1 / (years[1] - years[0]))
    if per_year not in _FREQUENCIES:
        raise DataError(f"{name!r} in {path} is not monthly, quarterly or annual")
    year, part = divmod(round(years[0] * per_year), per_year)
    first = pd.Period(year=year, month=1, freq="M").asfreq(_FREQUENCIES[per_year]) + part
    return pd.Series(series.to_numpy(float), pd.period_range(first, periods=len(years)), name=name)


def _read(path: str | os.PathLike[str]) -> dict[str, Any]:
    import rdata

    with warnings.catch_warnings():
        # Tibbles and dates have no converter, and arrive as the plain tables and numbers wanted.
        warnings.filterwarnings("ignore", "Missing constructor|Unknown (encoding|file)|Wrong ext")
        # A large table is millions of small objects, which the collector would keep scanning.
        collecting = gc.isenabled()
        gc.disable()
        try:
            objects = rdata.read_rda(path)
        except (NotImplementedError, ValueError, EOFError) as error:
            raise DataError(f"{path} is not an R data file: {error}") from error
        finally:
            if collecting:
                gc.enable()
    return {str(key): value for key, value in objects.items()}
