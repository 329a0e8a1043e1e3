"""A user's own series in place of the reconstruction."""

import os
from difflib import get_close_matches

import pandas as pd

from paperlib.core.errors import (
    EmptyColumnError,
    InputError,
    SourceUnavailableError,
    UnknownNameError,
)
from paperlib.papers.clemens_michelsen_rieth.svar.data import load_data
from paperlib.papers.clemens_michelsen_rieth.svar.series import QUARTERS, VARIABLES
from paperlib.timeseries.design import checked_values
from paperlib.user_data.reader import read_series

_SCALES = ("population", "nominal_gdp")


def read_own_data(file: str | os.PathLike[str]) -> pd.DataFrame:
    """Read your own German series, to use in place of the reconstruction.

    Args:
        file: A table dated by quarter, like `own_data_template.csv`. The six series must be real,
            seasonally adjusted totals in one unit. `instrument`, `population` and `nominal_gdp`
            (billions of euros a year) are optional; in `instrument` a blank cell means not
            observed, so write 0 where nothing happened.

    Returns:
        The file's quarters of 1970-2018, in the form of `load_data`. Other series come from the
        public sources. Without those the file must hold `population` and `nominal_gdp`, and the
        other series are left out.

    Raises:
        InputError: If the file is not quarterly, or a series is absent, has a gap or is not
            positive.
        SourceUnavailableError: If the public sources are needed and cannot be had.

    Examples:
        The simulated stand-in takes the place of your file. Reading it also loads the public
        sources.

        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> svar.stand_in_data().to_csv("germany.csv")
        >>> data = svar.read_own_data("germany.csv")
        >>> print(data.index[0], data.index[-1])
        1970Q1 2018Q4
    """
    table = _read(file, list(VARIABLES))
    if not (isinstance(table.index, pd.PeriodIndex) and table.index.dtype == QUARTERS.dtype):
        raise InputError(f"{file} must be dated by quarter, such as 1970Q1")
    table = table[table.index.isin(QUARTERS)].dropna(how="all").rename_axis(QUARTERS.name)
    if table.empty:
        raise InputError(f"{file} has no values from {QUARTERS[0]} to {QUARTERS[-1]}")
    for name in ("instrument", *_SCALES):
        if (column := _optional(file, name)) is not None:
            table[name] = column
    levels = table.drop(columns="instrument", errors="ignore")
    if (not_positive := checked_values(levels, constant_allowed=True) <= 0).any():
        name = levels.columns[not_positive.any(axis=0)][0]
        raise InputError(f"{name!r} in {file} must be a positive level, not a gap or a growth rate")
    table.attrs.clear()
    try:
        public = load_data()
    except SourceUnavailableError as error:
        if absent := [name for name in _SCALES if name not in table]:
            raise SourceUnavailableError(f"add {' and '.join(absent)} to {file}: {error}") from None
        return table
    return table.join(public.drop(columns=table.columns, errors="ignore"))


def _optional(file: str | os.PathLike[str], name: str) -> pd.Series | None:
    """The column, unless it is absent or blank. One that cannot be read is still an error."""
    try:
        column = _read(file, [name])[name]
    except EmptyColumnError:
        return None
    except UnknownNameError as error:
        # A header this near is a slip, and ignoring it would drop the user's series in silence.
        if get_close_matches(name, [str(error.nearest).casefold()], cutoff=0.8):
            raise
        return None
    return column if column.notna().any() else None


def _read(file: str | os.PathLike[str], names: list[str]) -> pd.DataFrame:
    return read_series(file, names).set_axis(names, axis=1)
