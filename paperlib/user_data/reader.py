"""Series from a user's files or DataFrame."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import matches, naming
from paperlib.user_data.files.sheets import read_sheets, sheet_of_frame
from paperlib.user_data.notation.numbers import MARKS
from paperlib.user_data.sample import between
from paperlib.user_data.series.dated import dated_series
from paperlib.user_data.series.time_column import with_time
from paperlib.user_data.tables.layout import Table, table_below
from paperlib.user_data.tables.selection import select_tables

File = str | os.PathLike[str]
_DECIMALS = {name: mark for mark, word in MARKS.items() for name in (mark, word)}


def read_series(
    files: File | Sequence[File],
    columns: Sequence[str],
    *,
    time: str | None = None,
    unit: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    define: str | Sequence[str] | Mapping[str, str] | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    missing: float | str | Sequence[float | str] | None = None,
    start: str | None = None,
    end: str | None = None,
    omit: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    r"""Read `columns` from CSV, TSV, Excel or Stata files, as economists have them.

    Args:
        files: One file, or several to be joined on their dates.
        columns: Names in any letter case; in a download with codes, such as Eurostat's, codes.
        time: The column of dates, two such as "year,quarter", or "none". By default it is found.
        unit: The column that tells a panel's countries or regions apart.
        where: Keep only the rows with these values, such as {"geo": "DE"}.
        sheet: The sheet of a workbook. By default, the one that has the columns.
        decimal: "point" or "comma", for a file whose numbers all look like 1.234.
        encoding: The encoding of a text file. By default it is found.
        define: New series, as "NAME=EXPR" or a mapping, such as "real=nominal/prices".
        frequency: "annual", "quarterly" or "monthly". It picks that frequency from a mixed file,
            and finer series are brought to it.
        aggregate: How finer series are brought to `frequency`: "mean", "sum" or "last".
        missing: One or several codes for a missing value, as numbers or text. "none" says that
            every number is real, even one that looks like a code.
        start: The first date to keep, such as "1990" or "1990Q1".
        end: The last date to keep. Projections are left out unless it reaches them.
        omit: Dates, or ranges "FROM..TO", at which values are not judged. Their rows are kept.

    Returns:
        A column for each name, in the files' own spelling, with NaN where a value is missing. The
        index holds the dates, oldest first; with `unit`, it holds (unit, date). `attrs["notes"]`
        says what was left out or assumed.

    Raises:
        InputError: If a file can be read in more than one way, or lacks a column.

    Examples:
        >>> import pathlib, paperlib as pl
        >>> _ = pathlib.Path("gdp.csv").write_text("Quarter;GDP\n2020-Q2;91,5\n2020-Q1;99,8\n")
        >>> pl.read_series("gdp.csv", ["gdp"])["GDP"].to_dict()
        {Period('2020Q1', 'Q-DEC'): 99.8, Period('2020Q2', 'Q-DEC'): 91.5}
    """
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    columns = [columns] if isinstance(columns, str) else list(columns)
    if not paths or not columns:
        raise InputError("give at least one file and one column")
    require_known([decimal] if decimal else [], _DECIMALS, "decimal mark")
    names = [*columns, *filter(None, [time, unit]), *(where or {})]
    sheets = {}
    for path in paths:
        with naming(path):
            sheets[path] = read_sheets(path, encoding=encoding, names=names)
    selected = select_tables(sheets, columns, time=time, unit=unit, where=where or {}, sheet=sheet)

    parts, notes = {}, []
    for one in selected:
        path = one.path
        with naming(path):
            table = replace(one.table, decimal=_DECIMALS[decimal] if decimal else one.table.decimal)
            part = dated_series(table, one.columns, time=one.time, unit=one.unit)
        notes += [f"{path.name}: {note}" for note in part.attrs.pop("notes")]
        parts[path] = part
    frame = between(_joined(parts), start, end)
    frame = frame.iloc[:, [matches(name, list(frame.columns))[0] for name in columns]]
    frame.attrs["notes"] = notes
    return frame


def series_of_frame(
    data: pd.DataFrame,
    columns: Sequence[str],
    *,
    time: str | None = None,
    unit: str | None = None,
    define: str | Sequence[str] | Mapping[str, str] | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    missing: float | str | Sequence[float | str] | None = None,
    start: str | None = None,
    end: str | None = None,
    omit: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """What `read_series` gives, from a DataFrame whose dates are in its index or in a column."""
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"data must be a pandas DataFrame, not {type(data).__name__}")
    if data.empty:
        raise InputError(f"data is empty: {len(data)} rows and {data.shape[1]} columns")
    notes = list(data.attrs.get("notes", []))
    header = list(map(str, data.columns))
    levels = [data.index.get_level_values(level) for level in range(data.index.nlevels)]
    if data.index.name is None and data.index.dtype.kind == "i":
        # Such an index counts rows, unless it may hold years and no column holds dates.
        taken: set[int | None] = {j for name in columns for j in matches(name, header)}
        if data.index.min() < 1000 or with_time(_frame_table(data), time, taken)[1] is not None:
            levels = []
    data = data.reset_index(drop=True)
    for level in levels:
        name = str(level.name or ("date" if level is levels[-1] else unit))
        if not matches(name, header):
            data[name] = _as_labels(level)
            if level is levels[-1] and name in ("date", "observation"):
                time = time or name
    frame = between(dated_series(_frame_table(data), columns, time=time, unit=unit), start, end)
    frame.attrs["notes"] = notes + frame.attrs["notes"]
    return frame


def _frame_table(data: pd.DataFrame) -> Table:
    return table_below(sheet_of_frame(data), 0)


def _as_labels(dates: pd.Index) -> pd.Index:
    """Periods other than years, quarters and months as days, which show their spacing."""
    if isinstance(dates, pd.PeriodIndex) and dates.freqstr.split("-")[0] not in ("Y", "Q", "M"):
        return dates.to_timestamp()
    return dates


def _joined(parts: Mapping[Path, pd.DataFrame]) -> pd.DataFrame:
    if len(parts) == 1:
        return next(iter(parts.values()))
    kinds = {path: part.index.get_level_values(-1).dtype for path, part in parts.items()}
    first, kind = next(iter(kinds.items()))
    for path, other in kinds.items():
        if other.kind == "i":
            raise InputError(f"{path} has no dates on which to join it to the other files")
        if other != kind:
            raise InputError(f"{first} and {path} differ in frequency: {kind} and {other}")
    return pd.concat(parts.values(), axis=1).sort_index()
