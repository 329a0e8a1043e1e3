"""Tables with a series in each row: finding the dates over them, in one row or two."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise, zip_longest

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, plain, shown, text_of
from paperlib.user_data.files.grid import Sheet
from paperlib.user_data.notation.date_labels import date_label, named_part
from paperlib.user_data.notation.dates import bare_number, column_labels, could_be_date, is_year
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.notation.year_and_part import is_part, joined_labels, with_years_carried
from paperlib.user_data.tables.coded import CodedSeries, Observation, with_blocks_named
from paperlib.user_data.tables.header import table_below
from paperlib.user_data.tables.marks import (
    are_statuses,
    flag_of,
    flags_along,
    flags_by_answer,
    is_past,
    is_status,
)
from paperlib.user_data.tables.periods import (
    FEWEST_DATES,
    are_dates,
    is_whole_year,
    share,
)
from paperlib.user_data.tables.table import Table

_SEARCHED_ROWS = 30


@dataclass(frozen=True, kw_only=True)
class Across:
    """The rows under a row of dates.

    Attributes:
        top: The number of the first row that holds dates.
        dates: The date over each column that has one.
        flags: The flags that hold for a whole column, as under the word "Forecast".
        other_dates: The rows further down that head a table with other dates.
    """

    table: Table
    top: int
    dates: dict[int, Cell]
    flags: dict[int, str]
    other_dates: list[int]

    def series(self) -> CodedSeries:
        """A series for each row, known by the cells to the left of its figures."""
        table, first = self.table, min(self.dates)
        header = [name or f"column {j + 1}" for j, name in enumerate(table.header[:first])]
        keys = replace(table, header=header, rows={n: r[:first] for n, r in table.rows.items()})
        captions = {number for number, row in table.rows.items() if self._is_caption(row)}
        keys = _with_sections(with_blocks_named(keys), captions)
        rows = {number: key for number, key in keys.rows.items() if number not in captions}
        return CodedSeries(keys=replace(keys, rows=rows), observations=self.observations)

    def observations(self, number: int) -> list[Observation]:
        if len(set(self.dates.values())) < len(self.dates):
            raise InputError("a date appears twice in the row of dates")
        if other := max((n for n in self.other_dates if n < number), default=None):
            raise InputError(
                f"row {other} starts another table, with other dates than row {self.top}; put it "
                "on a sheet of its own, or put all series under one row of dates"
            )
        row = [*self.table.rows[number], ""]
        if sum(is_number(row[j]) for j in self._under_years) >= FEWEST_DATES:
            raise InputError(
                "each year stands over several columns of figures, whose headings cannot be read "
                "as quarters or months; write them like Q1 or Jan, in the row under the years"
            )
        return [
            (
                date,
                row[j],
                self.flags.get(j, "") + ("" if j + 1 in self.dates else flag_of(row[j + 1])),
            )
            for j, date in self.dates.items()
        ]

    @cached_property
    def _under_years(self) -> list[int]:
        """The undated columns that a year may cover: three or more, or ones with a number."""
        header = self.table.header
        below = next(iter(self.table.rows.values()), header)

        def is_numbered(j: int) -> bool:
            label = header[j] or ("" if is_number(below[j]) else text_of(below[j]))
            return bool(re.search(r"(?<![\d.,])[2-4](?!\d)", label))

        return [
            j
            for start, stop in pairwise(self.dates)
            for j in range(start + 1, stop)
            if (stop - start > 3 and not header[j]) or is_numbered(j)
        ]

    def _is_caption(self, row: list[Cell]) -> bool:
        """Whether the row is a heading or a footnote. A series has figures, or room for them."""
        cells = (row[j] for j in self.dates if row[j] != "")
        if any(
            is_missing(cell) or is_number(cell) or is_number(text_of(cell).split(" ")[0])
            for cell in cells
        ):
            return False
        return any(row[j] != "" for j in self.dates) or len(row) - row.count("") < 2


def find_across(sheet: Sheet, names: Sequence[str]) -> Across | None:
    """None if no row near the top holds a run of dates."""
    # Stata's files and DataFrames come with their header, as row 0.
    top = dict(islice(sheet.rows.items(), 1 if 0 in sheet.rows else _SEARCHED_ROWS))
    for number, row in top.items():
        if sum(map(could_be_date, row[1:200])) < 2:
            continue
        # Two rows down, small whole numbers are more likely data than quarters.
        worded = ["" if is_number(cell) else cell for cell in top.get(number + 2, [])]
        if dates := _years_with_parts(row, top.get(number + 1, [])):
            last = number + 1
        elif dates := _years_with_parts(row, worded):
            last = number + 2
        else:
            last, dates = number, _years_with_parts(row, top.get(number - 1, []))
        below = [cells for n, cells in islice(sheet.rows.items(), _SEARCHED_ROWS) if n > last]
        dates = dates or _dates_of_row(row, below)
        if len(dates) >= FEWEST_DATES and min(dates) > 0 and not _run_down(below, dates, names):
            return _across(sheet, number, last, dates)
    return None


def _dates_of_row(row: list[Cell], below: list[list[Cell]]) -> dict[int, Cell]:
    row = [_split_status(cell)[1] for cell in row]
    dates = {j: cell for j, cell in enumerate(with_years_carried(row)) if could_be_date(cell)}
    # A column of flags may repeat the date of the figures before it.
    dates = {
        j: date
        for j, date in dates.items()
        if dates.get(j - 1) != date or any(is_number(r[j]) for r in below if j < len(r))
    }
    cells = list(dates.values())
    is_run = len(cells) >= FEWEST_DATES and 2 * len(set(cells)) > len(cells) and are_dates(cells)
    return dates if is_run else {}


def _split_status(cell: Cell) -> tuple[Cell, Cell]:
    """The status and the date in a heading such as "Actual, 2023"."""
    found = re.fullmatch(r"([^\W\d]+[,.]?)\s+(\d.+)", cell) if isinstance(cell, str) else None
    return (found[1], found[2]) if found and is_status(found[1]) else ("", cell)


def _years_with_parts(years: list[Cell], parts: list[Cell]) -> dict[int, Cell]:
    """Dates from a row of years, merged or repeated, and a row of quarters or months."""
    columns = dict(enumerate(zip_longest(years, parts, fillvalue="")))
    spans = [j for j, (_, part) in columns.items() if j and named_part(part)]
    over = {columns[j][0] for j in spans} - {""}
    # A merged year may stand over the column of its total, and so over no quarter.
    over = over or {year for year, _ in columns.values() if is_whole_year(year)}
    # Under years that differ from column to column, small whole numbers are data.
    if len(spans) < FEWEST_DATES or not over or 2 * len(over) > len(spans):
        return {}
    # Only together do 2000-01 and 2001-02 show that they are years.
    labels = column_labels(list(over))
    if not all(
        label.kind == "year" if label else is_whole_year(year)
        for year, label in zip(over, labels, strict=True)
    ):
        return {}
    first = next((j for j in range(1, spans[0]) if is_whole_year(columns[j][0])), spans[0])
    kept = {}
    for j, (year, part) in islice(columns.items(), first, None):
        if is_part(part):
            kept[j] = year, part
        elif part == "" and is_whole_year(year) and year != columns[j - 1][0]:
            kept[j] = year, "year"
    dates = joined_labels([year for year, _ in kept.values()], [p for _, p in kept.values()], "")
    return dict(zip(kept, dates, strict=True))


def _run_down(below: list[list[Cell]], dates: dict[int, Cell], names: Sequence[str]) -> bool:
    """Whether dates run down the side, so that those across are days of release or the like."""
    side = [row[0] for row in below]
    is_dated = 2 * sum(bool(date_label(cell)) or is_whole_year(cell) for cell in side) > len(side)
    labels = {fold(cell) for row in below for cell in row[: min(dates)]}
    parts = (fold(part) for name in names for part in (name, *name.split("+")))
    return is_dated and labels.isdisjoint(parts)


def _across(sheet: Sheet, top: int, last: int, dates: dict[int, Cell]) -> Across:
    """The table under the rows of dates from `top` to `last`."""
    heading = max((top, last), key=lambda number: _filled_width(sheet.rows[number]))
    table = table_below(sheet, heading)
    names = zip_longest(table.header, sheet.rows[last], sheet.rows[top], fillvalue="")
    header = [plain(text_of(own or lower or upper)) for own, lower, upper in names]
    near = {n: sheet.rows[n] for n in range(top - 2, last + 3) if n in sheet.rows}
    near |= dict(islice(reversed(table.rows.items()), 3))
    near[top] = [_split_status(cell)[0] for cell in sheet.rows[top]]
    marks = _rows_of_marks(near, dates)
    rows = {n: row for n, row in table.rows.items() if n > last and n not in marks}
    table = replace(table, header=header[: len(table.header)], rows=rows)
    flags: dict[int, str] = {}
    for statuses in marks.values():
        found = flags_along(statuses, list(dates.values()))
        flags |= {j: flag for j, flag in zip(dates, found, strict=True) if flag}
    for row in filter(None, near.values()):
        cells = (row[j] if j < len(row) else "" for j in dates)
        answered = flags_by_answer(row[0], cells) or [""] * len(dates)
        flags |= {j: flag for j, flag in zip(dates, answered, strict=True) if flag}
    notes = _on_unread_headings(table, dates)
    if len(marks) == 1 and not flags:
        notes += _on_unmarked_dates(marks.popitem()[1], dates)
    others = list(_other_dates(table, sheet.rows[top], min(dates)))
    return Across(table=table.noting(*notes), top=top, dates=dates, flags=flags, other_dates=others)


def _other_dates(table: Table, top: list[Cell], first: int) -> Iterator[int]:
    """The rows that are set apart as a header is, and hold other dates than `top`."""
    own = [cell for cell in top[first : len(table.header)] if could_be_date(cell)]
    for (above, before), (number, row) in pairwise(table.rows.items()):
        is_apart = above + 1 < number or not any(before[first:]) or row[:first] == top[:first]
        if is_apart and could_be_date(row[first]):
            cells = [cell for cell in row[first:] if could_be_date(cell)]
            distinct = list(dict.fromkeys(cells))
            if cells != own and len(distinct) > 2 and _are_periods(distinct, own):
                yield number


def _are_periods(cells: list[Cell], own: list[Cell]) -> bool:
    """Labels such as 1990Q1, or years one after another. Days may be those of release."""
    if 2 * len(set(own).intersection(cells)) > len(cells):
        return True
    if labels := list(filter(None, map(date_label, cells))):
        return 2 * sum(not label.kind.startswith("day") for label in labels) > len(cells)
    years = list(filter(is_year, map(bare_number, cells)))
    return len(years) == len(cells) and all(abs(a - b) == 1 for a, b in pairwise(years))


def _rows_of_marks(rows: dict[int, list[Cell]], dates: dict[int, Cell]) -> dict[int, list[Cell]]:
    """The rows that say which dates are actual and which projected, cut to those dates."""
    marks = {}
    for number, row in rows.items():
        statuses = [row[j] if j < len(row) else "" for j in dates]
        if are_statuses(statuses, letters=set(map(fold, statuses)) <= {"", "a", "e", "f", "p"}):
            # One that would hold for every date is a title, such as "Staff projections".
            is_title = not any(statuses[1:]) and all(flags_along(statuses, list(dates.values())))
            if not is_title:
                marks[number] = statuses
    return marks


def _on_unmarked_dates(statuses: list[Cell], dates: dict[int, Cell]) -> list[str]:
    """A lone "Actual" over the first date may be a merged cell, or mark the only outturn."""
    status, date = [pair for pair in zip(statuses, dates.values(), strict=True) if pair[0]][-1]
    if statuses[-1] != "" or not is_past(status):
        return []
    return [
        f"the dates after {text_of(date)} are not marked {shown(status)}, and are used; if they "
        f"are projections, give --end {text_of(date)}"
    ]


def _on_unread_headings(table: Table, dates: dict[int, Cell]) -> list[str]:
    first = min(dates)
    unread = [
        shown(name)
        for j, name in enumerate(table.header)
        if j >= first and j not in dates and any(map(str.isdigit, name))
        if not is_whole_year(name) and any(map(is_number, table.column(j)))
    ]
    notes = [f"left out, as their headings are not dates: columns {listed(unread)}"] * bool(unread)
    bare = (j for j in range(first, max(dates)) if j not in dates and not table.header[j])
    if (
        sum(share(table, j, is_number) > 0.5 for j in islice(bare, 2 * FEWEST_DATES))
        >= FEWEST_DATES
    ):
        notes.append("each date stands over several columns of figures, and the first is read")
    return notes


def _filled_width(row: list[Cell]) -> int:
    return max(position for position, cell in enumerate(row) if cell != "")


def _with_sections(keys: Table, captions: set[int]) -> Table:
    """With a column for the heading over each block of rows, if the blocks repeat their names."""
    series = [tuple(key) for number, key in keys.rows.items() if number not in captions]
    if not captions or len(set(series)) == len(series):
        return keys
    rows, section = {}, "first"
    for number, key in keys.rows.items():
        if number in captions:
            section = next(filter(None, map(text_of, key)), section)
        rows[number] = [*key, section]
    return replace(keys, header=[*keys.header, "section"], rows=rows)
