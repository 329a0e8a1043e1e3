"""Which column of a table holds the dates."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, matches, position_of, shown, text_of
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import (
    WITHOUT_DATES,
    bare_number,
    column_labels,
    could_be_date,
    gaps,
    is_year,
    parse_dates,
)
from paperlib.user_data.notation.mixed_dates import by_frequency
from paperlib.user_data.notation.numbers import is_missing
from paperlib.user_data.notation.ordered_labels import (
    FEWEST_LABELS,
    Order,
    is_broken_count,
    order_of_cycle,
    order_of_labels,
    years_run_backwards,
)
from paperlib.user_data.notation.year_and_part import (
    FISCAL_YEAR_NAME,
    PART_NAMES,
    YEAR_NAMES,
    is_part,
    joined_labels,
    with_years_carried,
)
from paperlib.user_data.tables.selection import Selection
from paperlib.user_data.tables.table import TIME_NAMES, Table

_SAMPLE, _LONG_SAMPLE, _SEARCHED_COLUMNS = 100, 2_000, 50


def with_time(table: Table, time: str | None, taken: set[int | None]) -> tuple[Table, int | None]:
    """Find the column of dates, and complete labels whose year is written elsewhere.

    If years and their parts have a column each, one that joins them is added. Where there are no
    dates, labels that put the rows in some order are refused, unless they count up by one.
    """
    if time == "none" and not matches(time, table.header):
        return table, None
    if time is not None and "," in time and not matches(time, table.header):
        year, part = (position_of(name.strip(), table.header) for name in time.split(",", 1))
        return _joined(table, year, part), len(table.header)
    free = [position for position in range(len(table.header)) if position not in taken]
    position = _likely_time(table, free) if time is None else position_of(time, table.header)
    if position is None:
        return _without_dates(table, free, taken), None
    if pair := _year_and_part(table, position, free):
        return _joined(table, *pair), len(table.header)
    if time is None and _is_count(table, position):
        _require_same_direction(table, position, free)
    cells = table.column(position)
    labels = with_years_carried(_as_headed(cells, table.header[position]))
    return table if labels is cells else table.with_column(position, labels), position


def split_by_frequency(selections: Mapping[str, Selection]) -> dict[str, Selection]:
    """The selections by their sources, with columns apart that are filled at different frequencies.

    One table may hold a quarterly series and a monthly one, each on rows of its own. Read apart,
    each can be brought to the wanted frequency, as series from two files are.
    """
    return {
        source if one is whole else f"{source}, series {one.columns[0]}".removeprefix(", "): one
        for source, whole in selections.items()
        for one in _parted(whole)
    }


def _parted(selection: Selection) -> list[Selection]:
    table = selection.table
    positions = [position_of(name, table.header) for name in selection.columns]
    blanks = [list(map(is_missing, table.column(j))) for j in positions] * (len(positions) > 1)
    if all(blank == blanks[0] for blank in blanks):
        return [selection]
    unit = None if selection.unit is None else position_of(selection.unit, table.header)
    try:
        table, time = with_time(table, selection.time, {*positions, unit})
    except InputError:
        # The stage that dates the rows refuses it, under the file's name.
        return [selection]
    cells = [] if time is None else table.column(time)
    groups = by_frequency(list(dict.fromkeys(cells)))
    if len(groups) < 2:
        return [selection]
    lengths = {cell: length for length, group in groups.items() for cell in group}
    held = {
        frozenset(lengths[c] for c, no in zip(cells, blank, strict=True) if c in lengths and not no)
        for blank in blanks
    }
    if len(held) == 1:
        return [selection]
    # The dates are named, since a series that is no longer wanted could be taken for them.
    named = table.header[time or 0] or None
    return [replace(selection, columns=[name], time=named) for name in selection.columns]


def _likely_time(table: Table, free: Sequence[int]) -> int | None:
    named = [j for name in TIME_NAMES for j in free if fold(table.header[j]) == name]
    named += [j for j in free if _is_headed_fiscal(table, j)]
    searched = free[:_SEARCHED_COLUMNS]
    dated = [j for j in named if _share(table, j, could_be_date) > 0.5]
    dated += [j for j in searched if _holds_labels(table, j)]
    # Fiscal years often stand beside the dates, and say less than they do.
    if all(_is_fiscal(table, j) for j in dated):
        counting = [j for j in searched if j not in dated and _counts_periods(table, j)]
        dated = counting + dated
    # A running number says less than a date, and would hide gaps and a reversed order.
    dated = [j for j in dated if not _is_count(table, j)] or dated
    if dated:
        # A year beside a full date, or the day of the download, has fewer distinct values.
        return max(dated, key=lambda j: len(set(table.column(j)) - {""}))
    # Dates in an unknown form must be refused, since they may run newest first.
    return next((j for j in named if any(table.column(j))), None)


def _year_and_part(table: Table, position: int, free: Sequence[int]) -> tuple[int, int] | None:
    """The columns of years and of quarters or months, if the one at `position` is either."""
    names = list(map(fold, table.header))
    years = [j for j, name in enumerate(names) if name in YEAR_NAMES]
    years += [j for j in range(len(names)) if _is_headed_fiscal(table, j)]
    is_fiscal = _is_fiscal(table, position)
    if is_fiscal or _share(table, position, lambda cell: is_year(bare_number(cell))) > 0.8:
        years.append(position)
    named = [j for known in PART_NAMES.values() for j in free if names[j] in known]
    for part in named:
        if years and position in (*years, part) and _share(table, part, is_part) > 0.8:
            year = years[-1] if names[part].startswith("f") else years[0]
            if position == part or _varies_within(table, part, year):
                return year, part
    # Under another heading, or none, only parts such as Q1 or Jan are beyond doubt. One that is
    # fixed for each unit describes the unit, as the month that opens its fiscal year does.
    units = [j for j in range(len(names)) if j not in free]
    for part in free[:_SEARCHED_COLUMNS] if position in years else []:
        if (
            _share(table, part, lambda cell: bare_number(cell) is None and is_part(cell)) > 0.8
            and _varies_within(table, part, position)
            and all(_varies_within(table, part, j) for j in units if _holds_names(table, j))
        ):
            return position, part
    return None


def _joined(table: Table, year: int, part: int) -> Table:
    years = _as_headed(table.column(year), table.header[year])
    labels = joined_labels(years, table.column(part), table.header[part])
    rows = {n: [*row, label] for (n, row), label in zip(table.rows.items(), labels, strict=True)}
    header = [*table.header, f"{table.header[year]},{table.header[part]}"]
    return replace(table, header=header, rows=rows)


def _as_headed(cells: Sequence[Cell], name: str) -> Sequence[Cell]:
    """Under a heading such as "Fiscal year", 1980 is FY1980."""
    if not FISCAL_YEAR_NAME.fullmatch(fold(name)):
        return cells
    numbers = {cell: bare_number(cell) for cell in set(cells)}
    if any(number is not None and number % 1 for number in numbers.values()):
        return cells
    return [f"FY{text_of(cell)}" if is_year(numbers[cell]) else cell for cell in cells]


def _without_dates(table: Table, free: Sequence[int], taken: set[int | None]) -> Table:
    """The table, with a note on labels that confirm its order. Other ordered labels are refused."""
    notes = list(table.notes)
    for position in free[:_SEARCHED_COLUMNS]:
        order = _order(table, position, taken)
        if order == "unclear":
            raise _unread(table, position)
        if order:
            notes.append(f"{_labels(table, position)} are no dates, but count up row by row")
    return replace(table, notes=notes)


def _order(table: Table, position: int, taken: set[int | None]) -> Order | None:
    rows = [row for row in islice(table.rows.values(), _LONG_SAMPLE) if row[position] != ""]
    if len(rows) < max(FEWEST_LABELS, 0.8 * min(len(table.rows), _LONG_SAMPLE)):
        return None
    cells = [row[position] for row in rows]
    distinct = list(dict.fromkeys(cells))
    # Labels of time tell rows apart, alone or within a panel's units. Names of units do not.
    tells_apart = len(distinct) > 0.9 * len(cells) or any(
        len({row[j] for row in rows}) * len(distinct) <= 3 * len(rows)
        and len({(row[j], row[position]) for row in rows}) > 0.9 * len(rows)
        for j in taken
        if j is not None
    )
    numbers = [number for number in map(_number, cells) if number is not None]
    if len(numbers) <= 0.8 * len(cells):
        return (order_of_labels(distinct) if tells_apart else None) or order_of_cycle(cells)
    # Shuffled, a count could be a rank, unless it comes first as a row's name does.
    is_shuffled = position == 0 and numbers != sorted(numbers) and _is_run(numbers)
    return (
        "unclear" if tells_apart and (is_shuffled or is_broken_count(np.array(numbers))) else None
    )


def _require_same_direction(table: Table, count: int, free: Sequence[int]) -> None:
    """A running number must not overrule labels whose years run the other way."""
    counted = [(n, row) for row in table.rows.values() if (n := _number(row[count])) is not None]
    rows = [row for _, row in sorted(counted[:_LONG_SAMPLE], key=lambda pair: pair[0])]
    for position in free[:_SEARCHED_COLUMNS]:
        cells = list(dict.fromkeys(row[position] for row in rows))
        is_text = _share(table, position, lambda cell: _number(cell) is None) > 0.8
        tells_apart = is_text and len(cells) > 0.9 * len({n for n, _ in counted[:_LONG_SAMPLE]})
        if tells_apart and order_of_labels(cells) and years_run_backwards(cells):
            raise _unread(table, position)


def _unread(table: Table, position: int) -> InputError:
    return InputError(
        f"{_labels(table, position)} seem to give the order of the rows, but cannot be read as "
        f"dates; write them like 1990Q1 or 1990-01-01, or {WITHOUT_DATES}"
    )


def _labels(table: Table, position: int) -> str:
    name = repr(table.header[position]) if table.header[position] else position + 1
    first = islice((cell for cell in table.column(position) if cell != ""), 3)
    return f"the labels in column {name} ({listed(map(shown, first), 2)})"


def _number(cell: Cell) -> float | None:
    if isinstance(cell, float):
        return cell
    text = text_of(cell).replace(",", ".")
    return (
        float(text) if re.fullmatch(r"[-+]?\d{1,19}(?:\.\d*)?(?:[eE][-+]?\d\d?)?", text) else None
    )


def _is_run(numbers: Sequence[float]) -> bool:
    return bool((np.diff(np.sort(numbers)) == 1).all())


def _varies_within(table: Table, position: int, group: int) -> bool:
    """Whether some cell of the column `group` has several beside it at `position`."""
    pairs = {(row[group], row[position]) for row in table.rows.values()}
    return len(pairs) > len({cell for cell, _ in pairs})


def _holds_names(table: Table, position: int) -> bool:
    return 4 * len(set(table.column(position))) <= len(table.rows)


def _holds_labels(table: Table, position: int) -> bool:
    """Whether a column, under any name, has dates such as 1990Q1, perhaps among years."""
    if _share(table, position, date_label) > 0.5:
        # A day of download, or a base year or two, dates nothing.
        fewest = 4 if _is_fiscal(table, position) else 2
        return len(table.rows) < FEWEST_LABELS or len(set(table.column(position))) >= fewest
    if _share(table, position, _is_year_or_label) < 0.05:
        return False
    cells = [row[position] for row in islice(table.rows.values(), _LONG_SAMPLE)]
    # Years alone are left to `_counts_periods`, since they could be data.
    labels = list(filter(None, with_years_carried(cells)))
    worded = sum(date_label(cell) is not None for cell in labels)
    years = sum(is_year(bare_number(cell)) for cell in labels)
    return worded >= 4 and worded + years > 0.8 * len(labels)


def _is_headed_fiscal(table: Table, position: int) -> bool:
    """The cells must agree, since fy may also name a series."""
    is_named = bool(FISCAL_YEAR_NAME.fullmatch(fold(table.header[position])))
    return is_named and _share(table, position, _is_year_or_label) > 0.5


def _is_year_or_label(cell: Cell) -> bool:
    return is_year(bare_number(cell)) or date_label(cell) is not None


def _is_fiscal(table: Table, position: int) -> bool:
    if _is_headed_fiscal(table, position):
        return True
    cells = dict.fromkeys(row[position] for row in islice(table.rows.values(), _LONG_SAMPLE))
    labels = list(filter(None, column_labels(list(cells))))
    return 2 * sum(label.fiscal for label in labels) > len(labels)


def _is_count(table: Table, position: int) -> bool:
    return _share(table, position, lambda cell: re.fullmatch(r"\d{1,3}", text_of(cell))) > 0.5


def _counts_periods(table: Table, position: int) -> bool:
    """Whether a column of numbers, under any name, is a run of dates such as 1990.25."""
    cells = [c for c in table.column(position)[:_LONG_SAMPLE] if bare_number(c) is not None]
    if len(cells) < FEWEST_LABELS:
        return False
    groups = by_frequency(list(dict.fromkeys(cells)))
    if 2 <= len(groups) <= 3 and all(_is_regular(group, "") for group in groups.values()):
        return True
    return _is_regular(cells, table.header[position])


def _is_regular(cells: Sequence[Cell], name: str) -> bool:
    try:
        dates = parse_dates(cells, place=str)
    except InputError:
        return False
    distinct = dates.unique()
    in_order = distinct.is_monotonic_increasing or distinct.is_monotonic_decreasing
    # A plain count is a date only under the name t, which may also be taxes.
    is_time = isinstance(dates, pd.PeriodIndex) or fold(name) == "t"
    regular = len(distinct) > 10 * len(gaps(distinct.sort_values())) + 5
    return is_time and regular and (in_order or dates.is_unique)


def _share(table: Table, position: int, test: Callable[[Cell], object]) -> float:
    """The share of the column's first filled cells that pass `test`."""
    cells = list(islice(filter(None, (row[position] for row in table.rows.values())), _SAMPLE))
    return sum(bool(test(cell)) for cell in cells) / max(len(cells), 1)
