"""What a layout must know of dates: which cells hold them. Reading them is the next stage's job."""

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import islice

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, text_of
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import bare_number, gaps, is_year, parse_dates
from paperlib.user_data.notation.mixed_dates import by_frequency, frequency_word
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.tables.table import Table

FEWEST_DATES = 6
_SAMPLE = 60
_MONTHS_LONG = {"quarter": 3, "half": 6, "month": 1, "part": 1, "day": 1}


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
