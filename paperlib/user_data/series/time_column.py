"""Which column of a table holds the dates."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import pandas as pd

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, matches, position_of, text_of
from paperlib.user_data.notation.date_labels import date_label, part_of_year, unmarked
from paperlib.user_data.notation.dates import could_be_date, gaps, parse_dates
from paperlib.user_data.tables.layout import TIME_NAMES, Table

_YEAR_NAMES = ("year", "yr", "jahr", "année", "annee", "año", "anno", "jaar")
_PART_NAMES = {
    "M": ("month", "monat", "mois", "mes"),
    "Q": ("quarter", "qtr", "quartal", "trimestre", "q", "period"),
}
_SAMPLE, _LONG_SAMPLE = 100, 2_000


def with_time(table: Table, time: str | None, taken: set[int | None]) -> tuple[Table, int | None]:
    """Find the column of dates. If years and their parts come apart, add one that joins them."""
    if time == "none" and not matches(time, table.header):
        return table, None
    if time is not None and "," in time and not matches(time, table.header):
        year, part = (position_of(name.strip(), table.header) for name in time.split(",", 1))
        return _joined(table, year, part), len(table.header)
    position = _likely_time(table, taken) if time is None else position_of(time, table.header)
    folded = list(map(fold, table.header))
    years = [j for j, name in enumerate(folded) if name in _YEAR_NAMES]
    for names in _PART_NAMES.values():
        for part in (j for j, name in enumerate(folded) if name in names and j not in taken):
            if years and position in (years[0], part) and _share(table, part, _is_part) > 0.8:
                return _joined(table, years[0], part), len(table.header)
    return table, position


def _likely_time(table: Table, taken: set[int | None]) -> int | None:
    free = [position for position in range(len(table.header)) if position not in taken]
    named = [j for name in TIME_NAMES for j in free if fold(table.header[j]) == name]
    dated = [j for j in named if _share(table, j, could_be_date) > 0.5]
    dated += [j for j in free[:50] if _share(table, j, date_label) > 0.5]
    dated = dated or [j for j in free[:50] if _counts_periods(table, j)]
    # A running number says less than a date, and would hide gaps and a reversed order.
    dated = [j for j in dated if not _is_count(table, j)] or dated
    if dated:
        # A year beside a full date, or the day of the download, has fewer distinct values.
        return max(dated, key=lambda j: len(set(table.column(j)) - {""}))
    # Dates in an unknown form must be refused, since they may run newest first.
    return next((j for j in named if any(table.column(j))), None)


def _is_part(cell: Cell) -> bool:
    return part_of_year(cell) in range(1, 13)


def _is_count(table: Table, position: int) -> bool:
    return _share(table, position, lambda cell: re.fullmatch(r"\d{1,3}", text_of(cell))) > 0.5


def _counts_periods(table: Table, position: int) -> bool:
    """Whether a column of numbers, under any name, is a run of dates such as 1990.25."""
    cells = list(filter(could_be_date, table.column(position)[:_LONG_SAMPLE]))
    if len(cells) < 6:
        return False
    try:
        dates = parse_dates(cells, place=str)
    except InputError:
        return False
    distinct = dates.unique()
    in_order = distinct.is_monotonic_increasing or distinct.is_monotonic_decreasing
    # A plain count is a date only under the name t, which may also be taxes.
    is_time = isinstance(dates, pd.PeriodIndex) or fold(table.header[position]) == "t"
    regular = len(distinct) > 10 * len(gaps(distinct.sort_values())) + 5
    return is_time and regular and (in_order or dates.is_unique)


def _share(table: Table, position: int, test: Callable[[Cell], object]) -> float:
    """The share of the column's first filled cells that pass `test`."""
    cells = list(islice(filter(None, (row[position] for row in table.rows.values())), _SAMPLE))
    return sum(bool(test(cell)) for cell in cells) / max(len(cells), 1)


def _joined(table: Table, year: int, part: int) -> Table:
    name = fold(table.header[part])
    joint = "M" if name in _PART_NAMES["M"] else ":"
    rows, current = {}, ""
    for number, row in table.rows.items():
        # Merged cells give the year once.
        current = re.sub(r"[.,]0+$", "", text_of(unmarked(row[year]))) or current
        count = part_of_year(row[part])
        label = f"{current}{joint}{count}" if count else f"{text_of(row[year])} {row[part]}".strip()
        rows[number] = [*row, label]
    header = [*table.header, f"{table.header[year]},{table.header[part]}"]
    return replace(table, header=header, rows=rows)
