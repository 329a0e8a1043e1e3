"""Series from a user's files or DataFrame: the reader's stages, called in order.

Bytes become sheets of cells (`files`), and those become tables (`tables`). Each table becomes
dated numbers, which are joined (`series`). Definitions come next, and the choice of dates last.
"""

import os
from collections.abc import Hashable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from paperlib.core.checks import as_names, require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed, naming, position_of
from paperlib.user_data.definitions import Definitions, parse_definitions
from paperlib.user_data.files.sheets import read_sheets
from paperlib.user_data.notation.numbers import MARKS
from paperlib.user_data.sample import Date, Omit, between, omitted
from paperlib.user_data.series.dated import DatedSeries, dated_series
from paperlib.user_data.series.frames import with_index_as_columns
from paperlib.user_data.series.frequency import (
    AGGREGATES,
    FREQUENCIES,
    at_frequency,
    joining_notes,
)
from paperlib.user_data.series.joining import joined
from paperlib.user_data.series.missing_codes import Missing, MissingCodes, parse_missing
from paperlib.user_data.series.projections import future_notes
from paperlib.user_data.series.rows import dated_rows
from paperlib.user_data.series.time_column import split_by_frequency
from paperlib.user_data.tables.selection import Selection, select_tables, table_of_frame
from paperlib.user_data.window import Window

File = str | os.PathLike[str]
Define = str | Sequence[str] | Mapping[str, str] | None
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
    define: Define = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    missing: Missing = None,
    start: Date | None = None,
    end: Date | None = None,
    omit: Omit = None,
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
        InputError: If a file can be read in more than one way, lacks a column, or holds
            what is surely a code for a missing value. A doubtful value gives a warning.

    Examples:
        >>> import pathlib, paperlib as pl
        >>> _ = pathlib.Path("gdp.csv").write_text("Quarter;GDP\n2020-Q2;91,5\n2020-Q1;99,8\n")
        >>> pl.read_series("gdp.csv", ["gdp"])["GDP"].to_dict()
        {Period('2020Q1', 'Q-DEC'): 99.8, Period('2020Q2', 'Q-DEC'): 91.5}
    """
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths or not as_names(columns):
        raise InputError("give at least one file and one column")
    require_known([decimal] if decimal else [], _DECIMALS, "decimal mark")
    request = _request(columns, define, frequency, aggregate, missing, start, end, omit)
    names = [*request.sources, *filter(None, [time, unit]), *(where or {})]
    sheets = {}
    for path in paths:
        with naming(path):
            sheets[path] = read_sheets(path, encoding=encoding, names=names)
    selections = select_tables(
        sheets,
        request.sources,
        time=time,
        unit=unit,
        where=where or {},
        sheet=sheet,
        frequency=frequency,
    )
    if decimal:
        mark = _DECIMALS[decimal]
        selections = [replace(one, table=replace(one.table, decimal=mark)) for one in selections]
    return _series({one.source: one for one in selections}, request, {})


def series_of_frame(
    data: pd.DataFrame,
    columns: Sequence[str],
    *,
    time: str | None = None,
    unit: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    define: Define = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    missing: Missing = None,
    start: Date | None = None,
    end: Date | None = None,
    omit: Omit = None,
) -> pd.DataFrame:
    """What `read_series` gives, from a DataFrame whose dates are in its index or in a column."""
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"data must be a pandas DataFrame, not {type(data).__name__}")
    if data.empty:
        raise InputError(f"data is empty: {len(data)} rows and {data.shape[1]} columns")
    request = _request(columns, define, frequency, aggregate, missing, start, end, omit)
    flat, time = with_index_as_columns(data, request.sources, time=time, unit=unit)
    selection = table_of_frame(flat, request.sources, time=time, unit=unit, where=where)
    return _series({"": selection}, request, data.attrs)


@dataclass(frozen=True, kw_only=True)
class _Request:
    """What is wanted, checked before anything is read. `sources` are the file's own columns."""

    columns: list[str]
    sources: list[str]
    definitions: Definitions
    codes: MissingCodes
    window: Window
    aggregate: str


def _request(
    columns: Sequence[str],
    define: Define,
    frequency: str | None,
    aggregate: str,
    missing: Missing,
    start: Date | None,
    end: Date | None,
    omit: Omit,
) -> _Request:
    require_known([] if frequency is None else [frequency], FREQUENCIES, "frequency")
    require_known([aggregate], AGGREGATES, "way to aggregate")
    definitions = parse_definitions(define)
    if not (sources := definitions.sources(as_names(columns))):
        raise InputError("name at least one column of the data")
    return _Request(
        columns=list(as_names(columns)),
        sources=sources,
        definitions=definitions,
        codes=parse_missing(missing),
        window=Window(
            start=start, end=end, omit=omit, frequency=frequency, reach=definitions.reach
        ),
        aggregate=aggregate,
    )


def _series(
    selections: Mapping[str, Selection], request: _Request, attrs: Mapping[Hashable, Any]
) -> pd.DataFrame:
    """From tables, by the words for their sources, to the wanted columns at the wanted dates."""
    window = request.window
    notes = list(attrs.get("notes", []))
    parted: dict[str, Selection] = {}
    for source, selection in selections.items():
        with _naming(source):
            parted |= split_by_frequency({source: selection})
    parts = {}
    for source, selection in parted.items():
        with _naming(source):
            parts[source] = part = _dated(selection, request)
        short = source.replace(str(selection.path), selection.path.name)
        notes += [f"{short}: {note}" if source else note for note in part.notes]
    if request.codes and not any(part.blanked for part in parts.values()):
        notes.append("--missing blanked no cell: none holds such a code")
    if len(parts) > 1:
        notes += joining_notes({source: part.date_cells for source, part in parts.items()})
    frame, on_joining = joined({source: part.frame for source, part in parts.items()})
    frame.attrs = {**attrs, "notes": notes + on_joining}
    if request.definitions:
        unfitted = omitted(frame.index, window.omit, warn=False)
        frame = request.definitions.applied(frame, request.columns, unfitted)
    else:
        frame = _in_order(frame, request.columns)
    frame = between(frame, window.start, window.end)
    if window.end is None:
        ahead = future_notes(frame.dropna(how="all").index, pd.Timestamp.today())
        frame.attrs["notes"] += [note for note in ahead if note not in notes]
    return frame


def _naming(source: str) -> AbstractContextManager[None]:
    """A DataFrame has no name to put before an error."""
    return naming(source) if source else nullcontext()


def _dated(selection: Selection, request: _Request) -> DatedSeries:
    window = request.window
    rows = dated_rows(selection, window.frequency)
    used, asked = window.uses(rows.index), window.asks_for(rows.index)
    series = dated_series(rows, request.codes, used=used, asked=asked)
    frame, notes = at_frequency(series.frame, window.frequency, request.aggregate)
    return replace(series, frame=frame, notes=series.notes + notes)


def _in_order(frame: pd.DataFrame, columns: Sequence[str]) -> pd.DataFrame:
    if len(columns) > frame.shape[1] or len(set(columns)) < len(columns):
        raise InputError(f"a column is named twice in: {listed(columns, 50)}")
    return frame.iloc[:, [position_of(name, list(frame.columns)) for name in columns]]
