"""Tables with one observation in each row: which columns name it, and which is its value."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, text_of
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.numbers import is_missing
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.down import Down, dated
from paperlib.user_data.tables.periods import share
from paperlib.user_data.tables.table import TIME_NAMES, Table

VALUE_NAMES = (
    *("obs_value", "value", "values", "val", "datavalue", "observation value", "wert", "valeur"),
    *("valor", "valore", "waarde"),
)
_REMARK = re.compile(
    r"(?<![a-z])(?:(?:foot)?notes?|comments?|remarks?|sources?|quality|decimals|original_value"
    r"|updated?|last update|releas\w*|publi\w*|indexed_at|realtime_\w+|vintage|revis\w*)(?![a-z])"
)
# A change in one of these makes another series, even where the dates do not meet.
_DIMENSION = re.compile(
    r"(?<![a-z])(?:units?|geo|country|area|region|state|location|iso\d?|currency|measure|scale"
    r"|prices?|base|adj\w*|powercode|scalar|uom|sector|subject)(?![a-z])"
)


def value_column(down: Down, chosen: Sequence[str]) -> tuple[int, list[int]]:
    """The column of values, and any others that might be taken for it."""
    table = down.table
    folded = list(map(fold, table.header))
    named = [folded.index(name) for name in VALUE_NAMES if name in folded]
    numeric = [
        j for j in down.figures if folded[j] not in map(fold, chosen)
        if folded[j] not in TIME_NAMES or folded[j] == "obs"
        if not _REMARK.search(folded[j]) and j not in named[:1]
    ]  # fmt: skip
    numeric = [j for j in numeric if not _is_count(table, j)]
    codes = _codes(down, [j for j in numeric if _is_code(table, j)], chosen)
    others = [j for j in numeric if j not in codes]
    if named:
        alike = [j for j in others if folded[named[0]] in folded[j]]
        if not alike:
            return named[0], others
        others = sorted([named[0], *alike])
    if not (others := others or numeric):
        raise InputError("no column holds the values; name the one that does 'value'")
    if len(others) > 1:
        rivals = listed(repr(table.header[j]) for j in others)
        raise InputError(
            f"the values may be in any of the columns {rivals}; name the right one 'value', and "
            "rename or delete the rest"
        )
    return others[0], []


def series_by_row(
    down: Down, value: int, *, without: Sequence[int], chosen: Sequence[str]
) -> CodedSeries:
    """The series that all other columns tell apart, but for the dates and those `without`."""
    if len(down.time) == 1:
        down = replace(down, table=down.table.filled(down.time[0]))
    table, header = down.table, down.table.header
    picked = {j for j, name in enumerate(header) if fold(name) in map(fold, chosen)}
    left_out = {value, *down.time, *without}
    positions = [
        j for j in range(len(header)) if j not in left_out and (j in picked or _is_key(down, j))
    ]
    flags = {j for j in positions if j in down.flag_columns}
    groups = _grouped(table, positions)
    for place, j in enumerate(positions):
        has_blanks = any(key[place] == "" for key in groups)
        if has_blanks and j not in flags and not _REMARK.search(fold(header[j])):
            table = table.filled(j)
    if table is not down.table:
        groups = _grouped(table, positions)
    numbers, cells, marks = list(table.rows), table.column(value), down.flags(value, chosen)
    members = {numbers[rows[0]]: rows for rows in groups.values()}
    dates = down.dates

    def observations(first: int) -> list[Observation]:
        found = [(dates[i], cells[i], marks[i]) for i in members[first]]
        return dated([numbers[i] for i in members[first]], found)

    # Attributes are often left blank beside a missing value, which must not split a series.
    keys = {numbers[rows[0]]: list(key) for key, rows in groups.items()}
    empty = {n for n in keys if all(is_missing(cells[i]) for i in members[n]) and "" in keys[n]}
    names = {j: header[j] or f"column {j + 1}" for j in positions}
    return CodedSeries(
        keys=replace(
            table, header=[*names.values()], rows={n: keys[n] for n in keys if n not in empty}
        ),
        observations=observations,
        attributes=frozenset(names[j] for j in positions if not _DIMENSION.search(fold(names[j]))),
        flags=frozenset(names[j] for j in flags),
    )


def _grouped(table: Table, positions: Sequence[int]) -> dict[tuple[Cell, ...], list[int]]:
    """The rows, counted from 0, that share their cells at `positions`."""
    rows = table.rows.values()
    # Of fewer than two positions, itemgetter makes no tuple.
    keys = (
        map(itemgetter(*positions), rows)
        if positions[1:]
        else (tuple(row[j] for j in positions) for row in rows)
    )
    groups: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for index, key in enumerate(keys):
        groups[key].append(index)
    return groups


def _codes(down: Down, candidates: list[int], chosen: Sequence[str]) -> list[int]:
    """Those that help to tell series apart, or are constant in each. The others may be dummies."""
    if not candidates:
        return []
    table = down.table
    positions = [
        j
        for j, name in enumerate(table.header)
        if j not in (*down.time, *down.flag_columns) and not _REMARK.search(fold(name))
        if j not in down.figures or fold(name) in map(fold, chosen)
    ]
    keys = list(zip(*map(table.column, positions), [""] * len(table.rows), strict=True))
    if len(set(zip(keys, down.dates, strict=True))) < len(keys):
        return candidates
    return [
        j for j in candidates if len(set(zip(keys, table.column(j), strict=True))) == len(set(keys))
    ]


def _is_key(down: Down, position: int) -> bool:
    """Not a count of the rows, nor the date written in another way."""
    table = down.table
    if position in down.figures and not _is_code(table, position):
        return False
    if fold(table.header[position]) in TIME_NAMES or share(table, position, date_label) > 0.5:
        return len(set(zip(down.dates, table.column(position), strict=True))) > len(set(down.dates))
    return True


def _is_code(table: Table, position: int) -> bool:
    """Whether a column of numbers holds only a few, each for several rows."""
    return len(set(table.column(position))) <= max(1, len(table.rows) // 3)


def _is_count(table: Table, position: int) -> bool:
    """Whether the column numbers the rows, as pandas and R do when they save a table."""
    if fold(table.header[position]) in ("", "unnamed: 0", "index", "id", "row", "x", "...1"):
        return share(table, position, lambda cell: text_of(cell).isdecimal()) > 0.8
    first = list(map(text_of, table.column(position)[:20]))
    return first in ([str(count + start) for count in range(len(first))] for start in (0, 1))
