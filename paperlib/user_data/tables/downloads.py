"""Tables in which codes, not column names, tell the series apart.

Eurostat's TSV, AMECO's files and many spreadsheets have a series in each row and dates across.
SDMX-CSV, as from Eurostat, the ECB and the OECD, has one observation in each row.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, plain, position_of, text_of
from paperlib.user_data.files.sheets import Sheet
from paperlib.user_data.notation.dates import could_be_date, gaps, parse_dates
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.tables.layout import Table, table_below

_FEWEST_DATES = 6
_SEARCHED_ROWS = 30
_FLAGS = re.compile(r"(?<=[\d:]) +[a-z]*(?:@[A-Z]+)?$")
_AMECO_CODE = re.compile(r"(\w+)\.((?:\d+\.){4}(\w+))")
_ATTRIBUTES = ("obs_", "conf_", "flag", "last update", "observation ", "confidentiality", "time")


@dataclass(frozen=True, kw_only=True)
class CodedSeries:
    """`keys` has a row of codes for each series; `observations` gives its cells by date."""

    keys: Table
    observations: Callable[[int], Mapping[Cell, Cell]]

    def where(self, column: str, values: Sequence[str]) -> "CodedSeries":
        return replace(self, keys=self.keys.where(column, values))

    def rows_named(self, name: str) -> list[int]:
        """The series that have the code `name`, or all the codes in one such as "B1GQ+DE"."""
        folded = {cell: fold(cell) for cell in set().union(*self.keys.rows.values())}
        parts = [name] if fold(name) in folded.values() else name.split("+")
        spellings = [{cell for cell in folded if folded[cell] == fold(part)} for part in parts]
        return [
            number
            for number, key in self.keys.rows.items()
            if not any(cells.isdisjoint(key) for cells in spellings)
        ]

    def table(self, names: Sequence[str], unit: str | None) -> Table:
        """A column of dates, one of units if `unit` is given, and one for each name."""
        keys = self.keys
        unit_position = None if unit is None else position_of(unit, keys.header)
        cells: dict[tuple[Cell, ...], list[Cell]] = {}
        for column, name in enumerate(names):
            by_unit: dict[tuple[Cell, ...], list[int]] = {}
            for number in self.rows_named(name):
                owner: tuple[Cell, ...]
                owner = () if unit_position is None else (keys.rows[number][unit_position],)
                by_unit.setdefault(owner, []).append(number)
            if not by_unit:
                codes = dict.fromkeys(text_of(cell) for key in keys.rows.values() for cell in key)
                require_known([name], filter(None, codes), "series")
            for owner, numbers in by_unit.items():
                if len(numbers) > 1:
                    raise self._ambiguous(name, numbers)
                for date, cell in self.observations(numbers[0]).items():
                    if not is_missing(cell):
                        cells.setdefault((date, *owner), [""] * len(names))[column] = cell
        return replace(
            keys,
            header=["date", *([] if unit is None else [unit]), *names],
            rows={number: [*key, *row] for number, (key, row) in enumerate(cells.items())},
            across=True,
        )

    def _ambiguous(self, name: str, numbers: list[int]) -> InputError:
        rows = [self.keys.rows[number] for number in numbers]
        varying = {
            column: codes
            for position, column in enumerate(self.keys.header)
            if len(codes := list(dict.fromkeys(text_of(row[position]) for row in rows))) > 1
        }
        if not varying:
            return InputError(f"rows {listed(numbers)} are all named {name!r}; rename one")
        column = min(varying, key=lambda column: max(map(len, varying[column])))
        return InputError(
            f"{name!r} fits {len(numbers)} series, which differ in {column} "
            f"({listed(varying[column])}); choose with --where {column}={varying[column][0]}, "
            f"or name it {name}+{varying[column][0]}"
        )


def dates_across(sheet: Sheet) -> CodedSeries | None:
    """The series of a sheet that has a row of consecutive dates; None if it has none."""
    for number, row in islice(sheet.rows.items(), _SEARCHED_ROWS):
        # The World Bank writes "1990 [YR1990]".
        cells = [cell.split(" [YR")[0] if isinstance(cell, str) else cell for cell in row]
        dates = {j: cell for j, cell in enumerate(cells) if could_be_date(cell)}
        if len(dates) >= _FEWEST_DATES and min(dates) > 0 and _are_dates(list(dates.values())):
            return _by_row(table_below(sheet, number), dates)
    return None


def one_observation_a_row(table: Table) -> CodedSeries | None:
    """The series of a table with columns like TIME_PERIOD and OBS_VALUE; None for any other."""
    folded = list(map(fold, table.header))
    time = next((n for n in ("time_period", "time", "date", "year") if n in folded), None)
    value = next((name for name in ("obs_value", "value") if name in folded), None)
    if time is None or value is None:
        return None
    time_position, value_position = folded.index(time), folded.index(value)
    positions = [
        position
        for position, name in enumerate(folded[:value_position])
        if position != time_position and not name.startswith(_ATTRIBUTES)
    ]
    if not positions:
        return None
    first_rows: dict[tuple[Cell, ...], int] = {}
    values: dict[int, dict[Cell, Cell]] = {}
    for number, row in table.rows.items():
        key = tuple(row[position] for position in positions)
        series = values.setdefault(first_rows.setdefault(key, number), {})
        if (date := row[time_position]) in series:
            raise InputError(f"row {number} repeats the date {text_of(date)} of its series")
        series[date] = row[value_position]
    # Eurostat can write "DE:Germany" for a code with its label.
    keys = {n: [_code(cell) for cell in key] for key, n in first_rows.items()}
    header = [table.header[position] for position in positions]
    decimal = "." if value == "obs_value" and table.separator == "," else None
    key_table = replace(table, header=header, rows=keys, decimal=decimal)
    return CodedSeries(keys=key_table, observations=values.__getitem__)


def _code(cell: Cell) -> Cell:
    found = re.match(r"([A-Z0-9_-]+):.", text_of(cell))
    return found[1] if found else cell


def _are_dates(cells: list[Cell]) -> bool:
    """Numbers may be data that only look like dates, so they must also run in even steps."""
    if 2 * sum(map(is_number, cells)) < len(cells):
        return True
    try:
        index = parse_dates(cells, place=str)
    except InputError:
        return False
    in_order = index.is_monotonic_increasing or index.is_monotonic_decreasing
    distinct = index.unique().sort_values()
    regular = 4 * (len(gaps(distinct)) + len(index) - len(distinct)) < len(index)
    return index.dtype.kind != "i" and in_order and regular


def _by_row(table: Table, dates: Mapping[int, Cell]) -> CodedSeries:
    labels = min(dates)
    header = [name or f"column {j + 1}" for j, name in enumerate(table.header[:labels])]
    keys = {number: row[:labels] for number, row in table.rows.items()}
    is_eurostat = labels == 1 and "\\" in header[0]
    ameco = {n: found for n, key in keys.items() if (found := _AMECO_CODE.fullmatch(str(key[0])))}
    if is_eurostat:
        header = header[0].split("\\")[0].split(",")
        keys = {n: [*map(plain, text_of(key[0]).split(","))] for n, key in keys.items()}
        keys = {number: key for number, key in keys.items() if len(key) == len(header)}
    elif ameco:
        header = [*header, "geo", "series", "variable"]
        keys = {number: [*keys[number], *found.groups()] for number, found in ameco.items()}

    def observations(number: int) -> dict[Cell, Cell]:
        row = table.rows[number]
        if is_eurostat:
            row = [_FLAGS.sub("", text_of(cell)) for cell in row]
        return {date: row[position] for position, date in dates.items()}

    if len(set(dates.values())) < len(dates):
        raise InputError("a date appears twice in the row of dates")
    decimal = "." if is_eurostat or (ameco and table.separator == ";") else None
    key_table = replace(table, header=header, rows=keys, decimal=decimal)
    return CodedSeries(keys=key_table, observations=observations)
