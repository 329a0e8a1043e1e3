"""Tables with a series in each column: the rows of names and details over the figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import compress, islice

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, matches, plain, text_of
from paperlib.user_data.files.grid import Sheet
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.dates import could_be_date
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.tables.coded import CodedSeries, Observation, with_blocks_named
from paperlib.user_data.tables.date_column import date_columns, dates_in, is_count
from paperlib.user_data.tables.header import header_row, table_below
from paperlib.user_data.tables.marks import (
    FORECAST,
    flag_by_cutoff,
    flags_along,
    flags_in,
    is_cutoff_heading,
    is_status,
)
from paperlib.user_data.tables.periods import share
from paperlib.user_data.tables.table import TIME_NAMES, Table

_MOST_HEADINGS = 30
_is_date = lru_cache(maxsize=16_384)(could_be_date)
# How offices label a row that describes the series, where its cells may be numbers.
_DETAIL = re.compile(
    r"(?:(?:next|last|latest|first|series|data|pre) ?)?(?:releas|publi|updat|revis|vintage|unit"
    r"|scal|base|code|cdid|id|title|source|freq|multipl|decimal|transform|start|end|reference|note)"
    r"(?:e|ed|s|e?d? ?dates?|cation|shed|ion|ier|uency|ing)?\b"
)


@dataclass(frozen=True, kw_only=True)
class Down:
    """A table whose dates, if it has any, run down the side.

    Attributes:
        table: The rows from the first observation on, under the likeliest row of names.
        headings: That row and its neighbours, such as titles, codes and units, by number.
        time: The column of dates, or those of years and their parts; or none.
        names: The wanted series.
    """

    table: Table
    headings: dict[int, list[Cell]]
    time: list[int]
    names: Sequence[str]

    @cached_property
    def dates(self) -> Sequence[Cell]:
        return dates_in(self.table, self.time) if self.time else [""] * len(self.table.rows)

    @cached_property
    def _used(self) -> list[int]:
        """The columns beside the dates, but for the thousands that a stray cell far out adds."""
        headed = {j for row in self.headings.values() for j, cell in enumerate(row) if cell != ""}
        near = (
            j for j in range(len(self.table.header)) if j < 50 or not headed.isdisjoint((j - 1, j))
        )
        return [j for j in near if j not in self.time]

    @cached_property
    def flag_columns(self) -> dict[int, list[str]]:
        """Each row's flag, by the column that gives it."""
        found = {j: flags_in(self.table, j, self.dates, self.names) for j in self._used}
        return {j: flags for j, flags in found.items() if flags is not None}

    @cached_property
    def figures(self) -> list[int]:
        """The columns that hold numbers other than dates."""
        others = (j for j in self._used if j not in self.flag_columns)
        return [j for j in others if share(self.table, j, is_number) > 0.5]

    def flags(self, position: int, chosen: Sequence[str]) -> list[str]:
        """Each row's flags for one series. A column that `--where` has `chosen` by gives none."""
        header = self.table.header
        found = [
            flags
            for j, flags in self.flag_columns.items()
            if fold(header[j]) not in map(fold, chosen) and self._owner(j) in (None, position)
        ]
        last_rows = islice(reversed(self.table.rows.values()), _MOST_HEADINGS)
        for row in (*self.headings.values(), *last_rows):
            if is_cutoff_heading(row[0]):
                found.append([flag_by_cutoff(row[0], row[position], date) for date in self.dates])
        found += self._section_flags
        if len(found) == 1:
            return found[0]
        return list(map("".join, zip(*found, strict=True))) or [""] * len(self.dates)

    def marked(self, table: Table, chosen: Sequence[str]) -> Table:
        """`table`, which has these rows, with the projections among the wanted columns."""
        projected: set[tuple[int, int]] = set()
        for j in (j for name in self.names for j in matches(name, table.header)):
            if j not in self.flag_columns:
                flags = self.flags(j, [*chosen, *self.names])
                flagged = compress(zip(table.rows, flags, strict=True), flags)
                projected.update((number, j) for number, flag in flagged if FORECAST in flag)
        return replace(table, projected=frozenset(projected))

    def has_side_column(self, name: str) -> bool:
        """Whether `name` heads a column of its own, and not the dates, as a row's label does."""
        return any(j not in self.time for j in matches(name, self.table.header))

    def series(self, chosen: Sequence[str]) -> CodedSeries:
        """A series for each column of figures, known by the cells over it."""
        levels = {
            n: row
            for n, row in self.headings.items()
            if any(row[j] != "" for j in self.figures) and not is_cutoff_heading(row[0])
        }
        header = [
            f"row {number}"
            if 0 in self.figures or fold(row[0]) in ("", *TIME_NAMES)
            else plain(text_of(row[0]))
            for number, row in levels.items()
        ]
        rows = {j + 1: [row[j] for row in levels.values()] for j in self.figures}
        keys = with_blocks_named(replace(self.table, header=header, rows=rows))

        def observations(number: int) -> list[Observation]:
            cells, flags = self.table.column(number - 1), self.flags(number - 1, chosen)
            return dated(list(self.table.rows), list(zip(self.dates, cells, flags, strict=True)))

        return CodedSeries(keys=keys, observations=observations)

    @cached_property
    def _section_flags(self) -> list[list[str]]:
        """What a line such as "Forecast", in place of a date, says of the rows below it."""
        worded = (date for date in set(self.dates) if isinstance(date, str) and date[:1].isalpha())
        if not (words := {date for date in worded if not _is_date(date) and is_status(date)}):
            return []
        return [flags_along([date if date in words else "" for date in self.dates], self.dates)]

    def _owner(self, flags: int) -> int | None:
        """The one series that a column of flags belongs to; None if it speaks of whole rows."""
        header = self.table.header
        named = [
            j for j in self.figures if header[j] and _words(header[j]) in _words(header[flags])
        ]
        if named:
            return max(named, key=lambda j: len(header[j]))
        # A heading that repeats, or none, marks the flags of a neighbour.
        kinds = {j: _words(header[j]).rstrip(" 0123456789") for j in self.flag_columns}
        alike = [j for j in kinds if kinds[j] == kinds[flags]]
        for side in (-1, 1) if len(alike) > 1 else ():
            if all(j + side in self.figures for j in alike):
                return flags + side
        is_inner = flags - 1 in self.figures and flags < max(self.figures)
        return flags - 1 if is_inner and header[flags - 1] and not header[flags] else None


def find_down(sheet: Sheet, series: Sequence[str], others: Sequence[str], time: str | None) -> Down:
    """The table whose header has most of the `series` and `others`."""
    number = header_row(sheet, [*series, *others])
    table = table_below(sheet, number)
    columns = date_columns(table, time, {j for name in series for j in matches(name, table.header)})
    headings: dict[int, list[Cell]] = {number: [*table.header]}
    if number == 0:
        return Down(table=table, headings=headings, time=columns, names=series)
    width = len(table.header)
    for above in range(number - 1, number - _MOST_HEADINGS, -1):
        if above not in sheet.rows:
            break
        headings[above] = (sheet.rows[above] + [""] * width)[:width]
    details = _details(table, columns[0]) if columns else {}
    if details:
        rows = {n: row for n, row in table.rows.items() if n not in details}
        note = f"left out as details of the series: row{'s' * (len(details) > 1)} {listed(details)}"
        table = replace(table, rows=rows).noting(note)
    return Down(
        table=table, headings=dict(sorted((headings | details).items())), time=columns, names=series
    )


def dated(numbers: Sequence[int], observations: Sequence[Observation]) -> list[Observation]:
    """One series without footnotes and totals. A figure with a faulty date stays, to be refused."""
    if len({date for date, _, _ in observations if _is_date(date)}) == len(observations):
        return list(observations)
    last = max(
        (n for n, one in zip(numbers, observations, strict=True) if _is_date(one[0])), default=None
    )
    kept: dict[Cell, Observation] = {}
    for number, one in zip(numbers, observations, strict=True):
        date, cell, _ = one
        if last is None or _is_date(date):
            is_observation = not is_missing(cell) or date not in kept
        else:
            is_total = number > last and date != "" and not any(map(str.isdigit, text_of(date)))
            is_observation = is_number(cell) and not is_total
        if is_observation:
            if date in kept and not is_missing(kept[date][1]):
                raise InputError(f"row {number} repeats the date {text_of(date)} of its series")
            kept[date] = one
    return list(kept.values())


def _details(table: Table, time: int) -> dict[int, list[Cell]]:
    """The rows between the header and the first observation: units, codes, days of release."""
    details: dict[int, list[Cell]] = {}
    has_dates = not is_count(table, time)
    for number, row in table.rows.items():
        others = [cell for j, cell in enumerate(row) if j != time and not is_missing(cell)]
        has_numbers = any(map(is_number, others))
        if has_dates and _numbers_the_columns(row):
            is_detail = True
        elif could_be_date(row[time]):
            is_detail = bool(others) and all(map(date_label, others)) and not has_numbers
            is_detail = (
                is_detail and date_label(row[time]) is not None and len(others) == len(row) - 1
            )
        else:
            label = fold(next(cell for cell in row if cell != "")) if any(row) else ""
            is_detail = not has_numbers or bool(_DETAIL.match(label)) or is_cutoff_heading(label)
            # A heading such as "Germany", alone in its row, may name the unit of the rows below.
            if len(others) == 1 and row[time] == "" and not has_numbers and len(row) > 2:
                break
        if not is_detail:
            break
        if len(details) == _MOST_HEADINGS:
            return {}
        details[number] = row
    return details if len(details) < len(table.rows) else {}


def _numbers_the_columns(row: list[Cell]) -> bool:
    """As 1, 2, 3 or (1), (2), (3) under the names in a printed table."""
    texts = [text_of(cell).strip("()") for cell in row if cell != ""]
    return len(texts) > 2 and texts == [str(count + 1) for count in range(len(texts))]


def _words(name: str) -> str:
    return re.sub(r"[\W_]+", " ", f" {fold(name)} ")
