"""A table's rows in time order, each with its date and its unit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import compress

import pandas as pd

from paperlib.core import limits
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, plain, position_of, shown, text_of
from paperlib.user_data.notation.dates import date_text, parse_dates
from paperlib.user_data.notation.numbers import is_missing
from paperlib.user_data.series.frequency import rows_at_one_frequency
from paperlib.user_data.series.observations import observations
from paperlib.user_data.series.time_column import with_time
from paperlib.user_data.tables.selection import Selection
from paperlib.user_data.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class DatedRows:
    """A table whose rows are those of `index`: dates or (unit, date), sorted and distinct.

    Attributes:
        numbers: Each row's number in the file.
        positions: Where the wanted columns are.
        time: Where the dates are, if there are any.
    """

    table: Table
    index: pd.Index
    numbers: list[int]
    positions: list[int]
    time: int | None

    @property
    def date_cells(self) -> list[Cell]:
        return [] if self.time is None else self.table.column(self.time)

    def place(self, position: int, row: int) -> str:
        """Words for where a cell is in the file."""
        return self.table.place(self.numbers[row], position)

    def label(self, row: int) -> str:
        """Words for a row's date and unit."""
        return _label(self.index[row])


def dated_rows(selection: Selection, frequency: str | None) -> DatedRows:
    """The observations of a table; of one that mixes frequencies, those at one frequency."""
    table = selection.table
    positions = list(dict.fromkeys(position_of(name, table.header) for name in selection.columns))
    unit = None if selection.unit is None else position_of(selection.unit, table.header)
    limits.require_within(len(table.rows), limits.ROWS, "rows")
    table, time = with_time(table, selection.time, taken={*positions, unit})
    table = observations(table, positions, time)
    if time is not None:
        table = _at_one_frequency(table, positions, time, frequency)
    numbers = list(table.rows)
    units = None if unit is None else _units(table, unit)
    if time is None:
        note = "no column of dates: rows are taken as consecutive, oldest first"
        table = replace(table, notes=[*table.notes, note])
        rows = pd.Series(range(len(numbers)))
        counts = rows.index if units is None else rows.groupby(units.to_numpy()).cumcount()
        dates = pd.Index(counts + 1, name="observation")
    else:
        dates = parse_dates(
            table.column(time),
            place=lambda row: table.place(numbers[row], time),
            optional=not table.across,
        )
        dates = dates.rename("observation" if dates.dtype.kind == "i" else "date")
    index = dates if units is None else pd.MultiIndex.from_arrays([units, dates])
    _require_distinct(index, table, time)
    if not index.is_monotonic_increasing:
        index, order = index.sortlevel()
        numbers = [numbers[row] for row in order.tolist()]
        table = replace(table, rows={number: table.rows[number] for number in numbers})
    return DatedRows(table=table, index=index, numbers=numbers, positions=positions, time=time)


def _at_one_frequency(
    table: Table, positions: Sequence[int], time: int, frequency: str | None
) -> Table:
    def chosen(rows: dict[int, list[Cell]]) -> Table:
        keep, notes = rows_at_one_frequency([row[time] for row in rows.values()], frequency)
        rows = rows if all(keep) else dict(compress(rows.items(), keep))
        return replace(table, rows=rows, notes=[*table.notes, *notes])

    with suppress(InputError):
        if len((whole := chosen(table.rows)).rows) == len(table.rows):
            return whole
    # An office may list months for which a quarterly series is blank.
    filled = {
        n: row for n, row in table.rows.items() if not all(is_missing(row[j]) for j in positions)
    }
    return chosen(filled or table.rows)


def _units(table: Table, position: int) -> pd.Index:
    """Each row's unit, in the first of its spellings."""
    cells = table.column(position)
    if "" in cells:
        number = list(table.rows)[cells.index("")]
        raise InputError(f"{table.place(number, position)}: the unit is missing")
    spellings: dict[str, str] = {}
    names = {
        cell: spellings.setdefault(fold(cell), plain(text_of(cell)))
        for cell in dict.fromkeys(cells)
    }
    return pd.Index([names[cell] for cell in cells], name=table.header[position])


def _label(key: object) -> str:
    return f"{date_text(key[1])} of {shown(key[0])}" if isinstance(key, tuple) else date_text(key)


def _require_distinct(index: pd.Index, table: Table, time: int | None) -> None:
    if index.is_unique:
        return
    numbers = list(table.rows)
    second = int(index.duplicated().argmax())
    first = int(index.isin([index[second]]).argmax())
    rows = "" if table.across else f", in rows {numbers[first]} and {numbers[second]}"
    stacked = index.nlevels == 1 and 2 * index.nunique() <= len(index) + 1
    hint = "; choose one unit with --where, or use --method panel with --unit" * stacked
    if time is not None:
        written = [shown(table.rows[numbers[row]][time]) for row in (first, second)]
        if written[0] != written[1]:
            hint = f", as {' and '.join(written)}; delete the rows of one kind"
    raise InputError(f"the date {_label(index[second])} is repeated{rows}{hint}")
