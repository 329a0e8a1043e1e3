"""What a layout must know of dates: which cells hold them. Reading them is the next stage's job."""

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, matches, text_of
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import bare_number, could_be_date, gaps, is_year, parse_dates
from paperlib.user_data.notation.mixed_dates import by_frequency, frequency_word
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.notation.year_and_part import (
    FISCAL_YEAR_NAME,
    PART_NAMES,
    is_part,
    joined_labels,
    with_years_carried,
)
from paperlib.user_data.tables.table import TIME_NAMES, Table

FEWEST_DATES = 6
_SAMPLE, _LONG_SAMPLE = 60, 5_000
_MONTHS_LONG = {"quarter": 3, "half": 6, "month": 1, "part": 1, "day": 1}
_OF_PUBLICATION = re.compile(r"updat|releas|vintage|realtime|publi|indexed|revis|extract|edition")


def share(table: Table, position: int, test: Callable[[Cell], object]) -> float:
    """The share that pass `test`, of some filled cells from all parts of the column."""
    rows = table.rows.values()
    for step in (len(rows) // _SAMPLE + 1, 1):
        spread = (row[position] for row in islice(rows, 0, None, step))
        if cells := list(
            islice((cell for cell in spread if cell != "" and not is_missing(cell)), _SAMPLE)
        ):
            return sum(bool(test(cell)) for cell in cells) / len(cells)
    return 0.0


def is_whole_year(cell: Cell) -> bool:
    """Such as 1990, 1990* or FY1990."""
    label = date_label(cell)
    return label.kind == "year" if label else is_year(bare_number(cell))


@lru_cache(maxsize=4096)
def ending(cell: Cell) -> tuple[int, int] | None:
    """The year and the month in which a date ends, near enough to compare it with another."""
    if label := date_label(cell):
        century = 0 if label.year > 99 else 1900 if label.year >= 40 else 2000
        length = _MONTHS_LONG.get(label.kind)
        return century + label.year, label.first * length if length else 12
    number = bare_number(cell)
    if number is not None and 30_000 <= number < 100_000:
        day = datetime.date(1899, 12, 30) + datetime.timedelta(number)  # A spreadsheet's serial.
        return day.year, day.month
    found = re.search(r"(?<!\d)[12]\d{3}", text_of(cell))
    fraction = (number or 0) % 1
    return (int(found[0]), int(12 * fraction) + 1 if fraction else 12) if found else None


def are_dates(cells: Sequence[Cell]) -> bool:
    """Numbers may be data that only look like dates, so they must also run in even steps."""
    numbers = [cell for cell in cells if is_number(cell) and date_label(cell) is None]
    if 2 * len(numbers) < len(cells):
        return True
    if len(cells) - len(numbers) >= 3 and all(map(is_whole_year, numbers)):
        return True
    try:
        index = parse_dates(numbers, place=str)
    except InputError:
        return False
    in_order = index.is_monotonic_increasing or index.is_monotonic_decreasing
    distinct = index.unique().sort_values()
    regular = 4 * (len(gaps(distinct)) + len(index) - len(distinct)) < len(index)
    return index.dtype.kind != "i" and in_order and regular


def frequencies_of(dates: Iterable[Cell]) -> frozenset[str]:
    """As `--frequency` names them."""
    return frozenset(map(frequency_word, by_frequency(list(dict.fromkeys(dates)))))


def date_columns(table: Table, time: str | None, names: Sequence[str] = ()) -> list[int]:
    """The column that dates the rows, or two: years, and their parts. Empty if there is none.

    A column that has one of `names` in its header or its cells dates nothing.
    """
    if time is not None and not table.has_column(time):
        named = [j for name in time.split(",", 1) for j in matches(name.strip(), table.header)[:1]]
        if len(named) == 2:
            return named
    elif time is not None and share(table, position := matches(time, table.header)[0], is_part) < 1:
        return _with_parts(table, position, names)
    folded = {
        j: name
        for j, name in enumerate(map(fold, table.header[:100]))
        if name not in map(fold, names) and not (j > 0 and _OF_PUBLICATION.search(name))
    }
    found = [j for name in TIME_NAMES for j in folded if folded[j] == name]
    found += [j for j in folded if FISCAL_YEAR_NAME.fullmatch(folded[j])]
    found = [j for j in found if share(table, j, could_be_date) > 0.5]
    found += [j for j in folded if j not in found and _holds_labels(table, j)]
    if not (dated := [j for j in found if not _is_small_count(table, j)]):
        dated = [j for j in folded if _runs_like_dates(table, j)][:1] or found
    if not dated:
        return []
    best = dated[0] if len(dated) == 1 else max(dated, key=lambda j: len(set(table.column(j))))
    return _with_parts(table, best, names)


def dates_in(table: Table, columns: Sequence[int]) -> Sequence[Cell]:
    """A date for each row, from the one or two `columns`."""
    if len(columns) == 1:
        return with_years_carried(table.column(columns[0]))
    years, parts = columns
    return joined_labels(table.column(years), table.column(parts), table.header[parts])


def _with_parts(table: Table, dates: int, names: Sequence[str]) -> list[int]:
    """With the column of quarters or months, if `dates` holds years and there is one."""
    wanted = set(map(fold, names))
    headings = {name for known in PART_NAMES.values() for name in known} - wanted
    for j, name in enumerate(
        table.header[:100] if share(table, dates, is_whole_year) > 0.8 else ()
    ):
        is_named = fold(name) in headings
        if (is_named or share(table, j, is_number) < 0.5) and share(table, j, is_part) > 0.8:
            parts = set(map(fold, set(table.column(j))))
            if is_named or (len(parts) >= 4 and wanted.isdisjoint(parts)):
                return [dates, j]
    return [dates]


def _holds_labels(table: Table, position: int) -> bool:
    """Whether most cells are dates such as 1990Q1, which years may come among."""
    if share(table, position, date_label) < 0.2:
        return False
    return share(table, position, lambda cell: date_label(cell) or is_whole_year(cell)) > 0.5


def _is_small_count(table: Table, position: int) -> bool:
    return share(table, position, lambda c: re.fullmatch(r"\d{1,3}(?:\.0)?", text_of(c))) > 0.5


def _runs_like_dates(table: Table, position: int) -> bool:
    """Whether a column of numbers, under any name, holds dates such as 1990 or 1990.25."""
    if share(table, position, lambda cell: re.match(r"[12]\d{3}|\d{5}$", text_of(cell))) < 0.8:
        return False
    cells = sorted(filter(could_be_date, set(table.column(position)[:_LONG_SAMPLE])), key=text_of)
    return len(cells) >= FEWEST_DATES and are_dates(cells)
