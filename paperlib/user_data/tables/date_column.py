"""Which column of a table dates its rows, or which two."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import islice, pairwise

import pandas as pd

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, matches, text_of
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import (
    bare_number,
    column_labels,
    could_be_date,
    gaps,
    is_year,
    parse_dates,
)
from paperlib.user_data.notation.mixed_dates import by_frequency
from paperlib.user_data.notation.year_and_part import (
    FISCAL_YEAR_NAME,
    PART_NAMES,
    YEAR_NAMES,
    is_part,
    joined_labels,
    with_years_carried,
)
from paperlib.user_data.tables.periods import FEWEST_DATES, share
from paperlib.user_data.tables.table import TIME_NAMES, Table

SEARCHED_ROWS, SEARCHED_COLUMNS = 2_000, 50
_OF_PUBLICATION = re.compile(r"updat|releas|vintage|realtime|publi|indexed|revis|extract|edition")


def date_columns(table: Table, time: str | None, taken: Collection[int | None]) -> list[int]:
    """The column that dates the rows, or two: years, and their parts. Empty if there is none.

    `time` names one or both, and is passed over if the table lacks them. The `taken` columns hold
    series or units, so they give the dates only if no other does.
    """
    # A stray cell far out adds thousands of columns without a heading.
    names = {j: fold(name) for j, name in enumerate(table.header) if name or j < SEARCHED_COLUMNS}
    free = [position for position in names if position not in taken]
    named = matches(time, table.header)[:1] if time else []
    if time and not named:
        pair = [j for name in time.split(",", 1) for j in matches(name.strip(), table.header)[:1]]
        if len(pair) == 2:
            return pair
    position = named[0] if named else _likely_time(table, names, free)
    if position is None or (not named and is_count(table, position)):
        position = next((j for j in taken if j is not None and _also_dates(table, j)), position)
    if position is None:
        return []
    return list(_year_and_part(table, position, names, free) or [position])


def dates_in(table: Table, columns: Sequence[int]) -> Sequence[Cell]:
    """A date for each row, from the one or two `columns`."""
    dates = _as_headed(table.column(columns[0]), table.header[columns[0]])
    if len(columns) == 1:
        return with_years_carried(dates)
    # Stata's `encode` numbers months in the order of the alphabet.
    parts = table.labelled(columns[1])
    parts = parts if all(map(is_part, set(parts) - {""})) else table.column(columns[1])
    return joined_labels(dates, parts, table.header[columns[1]])


def is_count(table: Table, position: int) -> bool:
    """Whether a column holds small whole numbers, as a running number does."""
    return share(table, position, lambda cell: re.fullmatch(r"\d{1,3}", text_of(cell))) > 0.5


def _likely_time(table: Table, names: Mapping[int, str], free: Sequence[int]) -> int | None:
    named = [j for name in TIME_NAMES for j in free if names[j] == name]
    named += [j for j in free if _is_headed_fiscal(table, j)]
    searched = free[:SEARCHED_COLUMNS]
    dated = [j for j in named if share(table, j, could_be_date) > 0.5]
    dated += [j for j in searched if _holds_labels(table, j)]
    # Fiscal years often stand beside the dates, and say less than they do.
    if all(_is_fiscal(table, j) or _is_of_publication(table, j) for j in dated):
        counting = [j for j in searched if j not in dated and _counts_periods(table, j)]
        dated = counting + dated
    # A running number says less than a date, and would hide gaps and a reversed order.
    dated = [j for j in dated if not is_count(table, j)] or dated
    # A day of release is not the period's, and "obs" may head a long table's values.
    dated = [j for j in dated if not _is_of_publication(table, j)] or dated
    dated = [j for j in dated if names[j] != "obs" or _holds_labels(table, j)] or dated
    if dated:
        # A year beside a full date, or the day of the download, has fewer distinct values.
        return max(dated, key=lambda j: len(set(table.column(j)) - {""}))
    # Dates in an unknown form must be refused, since they may run newest first.
    return next((j for j in named if any(table.column(j))), None)


def _also_dates(table: Table, position: int) -> bool:
    """Whether a wanted series is the dates, as it is for a dummy that depends on them."""
    if fold(table.header[position]) in TIME_NAMES or _is_headed_fiscal(table, position):
        return _counts_periods(table, position)
    # A smooth series may look like dates too, so under another name every step must be exact.
    numbers = [bare_number(cell) or 0.0 for cell in table.column(position)[:SEARCHED_ROWS]]
    steps = {round(12 * (b - a), 1) for a, b in pairwise(numbers)}
    is_even = len(steps) == 1 and abs(steps.pop()) in (1, 3, 12)
    return is_even and 1500 <= numbers[0] <= 2200 and _counts_periods(table, position)


def _year_and_part(
    table: Table, position: int, names: Mapping[int, str], free: Sequence[int]
) -> tuple[int, int] | None:
    """The columns of years and of quarters or months, if the one at `position` is either."""
    years = [j for j, name in names.items() if name in YEAR_NAMES]
    years += [j for j in names if _is_headed_fiscal(table, j)]
    is_fiscal = _is_fiscal(table, position)
    if is_fiscal or share(table, position, lambda cell: is_year(bare_number(cell))) > 0.8:
        years.append(position)
    # A wanted series may be the quarter, for a dummy, but q alone is then a quantity.
    usable = [j for j, name in names.items() if j in free or name in TIME_NAMES]
    named = [j for known in PART_NAMES.values() for j in usable if names[j] in known]
    for part in named:
        if years and position in (*years, part) and share(table, part, is_part) > 0.8:
            year = years[-1] if names[part].startswith("f") else years[0]
            if position == part or _varies_within(table, part, year):
                return year, part
    # Under another heading, or none, only parts such as Q1 or Jan are beyond doubt. One that is
    # fixed for each unit describes the unit, as the month that opens its fiscal year does.
    units = [j for j in names if j not in free]
    for part in free[:SEARCHED_COLUMNS] if position in years else []:
        if (
            share(table, part, lambda cell: bare_number(cell) is None and is_part(cell)) > 0.8
            and _varies_within(table, part, position)
            and all(_varies_within(table, part, j) for j in units if _holds_names(table, j))
        ):
            return position, part
    return None


def _as_headed(cells: Sequence[Cell], name: str) -> Sequence[Cell]:
    """Under a heading such as "Fiscal year", 1980 is FY1980."""
    if not FISCAL_YEAR_NAME.fullmatch(fold(name)):
        return cells
    numbers = {cell: bare_number(cell) for cell in set(cells)}
    if any(number is not None and number % 1 for number in numbers.values()):
        return cells
    return [f"FY{text_of(cell)}" if is_year(numbers[cell]) else cell for cell in cells]


def _varies_within(table: Table, position: int, group: int) -> bool:
    """Whether some cell of the column `group` has several beside it at `position`."""
    pairs = {(row[group], row[position]) for row in table.rows.values()}
    return len(pairs) > len({cell for cell, _ in pairs})


def _holds_names(table: Table, position: int) -> bool:
    return 4 * len(set(table.column(position))) <= len(table.rows)


def _holds_labels(table: Table, position: int) -> bool:
    """Whether a column, under any name, has dates such as 1990Q1, perhaps among years."""
    if share(table, position, date_label) > 0.5:
        # A day of download, or a base year or two, dates nothing.
        fewest = 4 if _is_fiscal(table, position) else 2
        return len(table.rows) < FEWEST_DATES or len(set(table.column(position))) >= fewest
    if share(table, position, _is_year_or_label) < 0.05:
        return False
    cells = [row[position] for row in islice(table.rows.values(), SEARCHED_ROWS)]
    # Years alone are left to `_counts_periods`, since they could be data.
    labels = list(filter(None, with_years_carried(cells)))
    worded = sum(date_label(cell) is not None for cell in labels)
    years = sum(is_year(bare_number(cell)) for cell in labels)
    return worded >= 4 and worded + years > 0.8 * len(labels)


def _is_headed_fiscal(table: Table, position: int) -> bool:
    """The cells must agree, since fy may also name a series."""
    is_named = bool(FISCAL_YEAR_NAME.fullmatch(fold(table.header[position])))
    return is_named and share(table, position, _is_year_or_label) > 0.5


def _is_of_publication(table: Table, position: int) -> bool:
    return bool(_OF_PUBLICATION.search(fold(table.header[position])))


def _is_year_or_label(cell: Cell) -> bool:
    return is_year(bare_number(cell)) or date_label(cell) is not None


def _is_fiscal(table: Table, position: int) -> bool:
    if _is_headed_fiscal(table, position):
        return True
    cells = dict.fromkeys(row[position] for row in islice(table.rows.values(), SEARCHED_ROWS))
    labels = list(filter(None, column_labels(list(cells))))
    return 2 * sum(label.fiscal for label in labels) > len(labels)


def _counts_periods(table: Table, position: int) -> bool:
    """Whether a column of numbers, under any name, is a run of dates such as 1990.25."""
    digits = r"-?\d" if fold(table.header[position]) == "t" else r"\d{4}"
    if share(table, position, lambda cell: re.match(digits, text_of(cell))) < 0.5:
        return False
    # A long table that is sorted by date may spend thousands of rows on the first.
    counts = Counter(table.column(position))
    cells = [cell for cell in islice(counts, SEARCHED_ROWS) if bare_number(cell) is not None]
    if len(cells) < FEWEST_DATES:
        return False
    groups = by_frequency(cells)
    if 2 <= len(groups) <= 3 and all(_is_regular(group, "") for group in groups.values()):
        return True
    is_balanced = len({counts[cell] for cell in cells}) == 1
    return _is_regular(cells, table.header[position], in_any_order=is_balanced)


def _is_regular(cells: Sequence[Cell], name: str, *, in_any_order: bool = True) -> bool:
    try:
        dates = parse_dates(cells, place=str)
    except InputError:
        return False
    distinct = dates.unique()
    in_order = distinct.is_monotonic_increasing or distinct.is_monotonic_decreasing
    # A plain count is a date only under the name t, which may also be taxes.
    is_time = isinstance(dates, pd.PeriodIndex) or fold(name) == "t"
    regular = len(distinct) > 10 * len(gaps(distinct.sort_values())) + 5
    return is_time and regular and (in_order or (in_any_order and dates.is_unique))
