"""A table with its dates in one column; or, if it has none, with its order checked."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, listed, matches, position_of, shown, text_of
from paperlib.user_data.notation.dates import (
    WITHOUT_DATES,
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
from paperlib.user_data.tables.date_column import (
    SEARCHED_COLUMNS,
    SEARCHED_ROWS,
    date_columns,
    dates_in,
    is_count,
)
from paperlib.user_data.tables.periods import share
from paperlib.user_data.tables.selection import Selection
from paperlib.user_data.tables.table import Table


def with_time(table: Table, time: str | None, taken: set[int | None]) -> tuple[Table, int | None]:
    """Find the column of dates, and complete labels whose year is written elsewhere.

    If years and their parts have a column each, one that joins them is added. Where there are no
    dates, labels that put the rows in some order are refused, unless they count up by one.
    """
    if time == "none" and not table.has_column(time):
        return table, None
    if time is not None:
        for name in [time] if table.has_column(time) else time.split(",", 1):
            position_of(name.strip(), table.header)
    free = [position for position in range(len(table.header)) if position not in taken]
    if not (columns := date_columns(table, time, taken)):
        return _without_dates(table, free, taken), None
    position, dates = columns[0], dates_in(table, columns)
    if len(columns) == 1:
        if time is None and is_count(table, position):
            _require_same_direction(table, position, free)
        if dates == table.column(position):
            return table, position
        if position not in taken:
            return table.with_column(position, dates), position
    rows = {n: [*row, date] for (n, row), date in zip(table.rows.items(), dates, strict=True)}
    header = [*table.header, ",".join(table.header[j] for j in columns)]
    return replace(table, header=header, rows=rows), len(table.header)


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
    positions = [j for name in selection.columns for j in matches(name, table.header)]
    blanks = [list(map(is_missing, table.column(j))) for j in positions] * (len(positions) > 1)
    if all(blank == blanks[0] for blank in blanks):
        return [selection]
    try:
        unit = None if selection.unit is None else position_of(selection.unit, table.header)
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


def _without_dates(table: Table, free: Sequence[int], taken: set[int | None]) -> Table:
    """The table, with a note on labels that confirm its order. Other ordered labels are refused."""
    notes = list(table.notes)
    for position in free[:SEARCHED_COLUMNS]:
        order = _order(table, position, taken)
        if order == "unclear":
            raise _unread(table, position)
        if order:
            notes.append(f"{_labels(table, position)} are no dates, but count up row by row")
    return replace(table, notes=notes)


def _order(table: Table, position: int, taken: set[int | None]) -> Order | None:
    rows = [row for row in islice(table.rows.values(), SEARCHED_ROWS) if row[position] != ""]
    if len(rows) < max(FEWEST_LABELS, 0.8 * min(len(table.rows), SEARCHED_ROWS)):
        return None
    labels = table.synonyms.get(table.header[position], {})
    cells = [labels.get(row[position], row[position]) for row in rows]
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
    rows = [row for _, row in sorted(counted[:SEARCHED_ROWS], key=lambda pair: pair[0])]
    for position in free[:SEARCHED_COLUMNS]:
        cells = list(dict.fromkeys(row[position] for row in rows))
        is_text = share(table, position, lambda cell: _number(cell) is None) > 0.8
        tells_apart = is_text and len(cells) > 0.9 * len({n for n, _ in counted[:SEARCHED_ROWS]})
        if tells_apart and order_of_labels(cells) and years_run_backwards(cells):
            raise _unread(table, position)


def _unread(table: Table, position: int) -> InputError:
    return InputError(
        f"{_labels(table, position)} seem to give the order of the rows, but cannot be read as "
        f"dates; write them like 1990Q1 or 1990-01-01, or {WITHOUT_DATES}"
    )


def _labels(table: Table, position: int) -> str:
    name = repr(table.header[position]) if table.header[position] else position + 1
    first = islice((cell for cell in table.labelled(position) if cell != ""), 3)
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
