"""From a table of cells to dated columns of numbers, oldest first."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice, takewhile

import pandas as pd

from paperlib.core import limits
from paperlib.core.errors import EmptyColumnError, InputError
from paperlib.user_data.cells import (
    Cell,
    fold,
    listed,
    plain,
    position_of,
    shown,
    text_of,
)
from paperlib.user_data.notation.date_labels import unmarked
from paperlib.user_data.notation.dates import could_be_date, date_text, parse_dates
from paperlib.user_data.notation.numbers import (
    decimal_marks,
    is_missing,
    is_number,
    parse_numbers,
)
from paperlib.user_data.series.time_column import with_time
from paperlib.user_data.tables.layout import Table

_REMARK = re.compile(
    r"#(?![a-z/0]+[!?]?$)|[*†]|(?:grand )?(?:totals?|sum|summe|mean|average|notes?|sources?)\b"
)


def dated_series(
    table: Table, columns: Sequence[str], *, time: str | None, unit: str | None
) -> pd.DataFrame:
    """`columns` under the file's own names, by date or by (unit, date); NaN where missing."""
    positions = [position_of(name, table.header) for name in columns]
    unit_position = None if unit is None else position_of(unit, table.header)
    if len(set(positions)) < len(positions):
        raise InputError(f"a column is named twice in: {listed(columns, 50)}")
    limits.require_within(len(table.rows), limits.ROWS, "rows")
    table, time_position = with_time(table, time, taken={*positions, unit_position})
    table = _observations(table, positions, time_position)
    numbers = list(table.rows)

    def place(position: int, row: int) -> str:
        return table.place(numbers[row], position)

    frame = pd.DataFrame(
        {
            table.header[position]: parse_numbers(
                table.column(position),
                place=partial(place, position),
                decimal=table.decimal,
                usual_mark=partial(_usual_mark, table, position, time_position),
            )
            for position in positions
        }
    )
    units = None if unit_position is None else _units(table, unit_position)
    notes = list(table.notes)
    if time_position is None:
        notes.append("no column of dates: rows are taken as consecutive, oldest first")
        counts = frame.index if units is None else frame.groupby(units.to_numpy()).cumcount()
        dates = pd.Index(counts + 1, name="observation")
    else:
        dates = parse_dates(table.column(time_position), place=partial(place, time_position))
        dates = dates.rename("observation" if dates.dtype.kind == "i" else "date")
    frame.index = dates if units is None else pd.MultiIndex.from_arrays([units, dates])
    _require_distinct(frame.index, table)
    frame = frame.sort_index()
    frame.attrs["notes"] = notes
    return frame


def _observations(table: Table, positions: Sequence[int], time: int | None) -> Table:
    """Without units, footnotes and totals. A row that may be an observation always stays."""

    def has_number(row: list[Cell]) -> bool:
        return any(is_number(row[position]) for position in positions)

    def is_remark(row: list[Cell]) -> bool:
        return bool(_REMARK.match(fold(next(cell for cell in row if cell != ""))))

    if time is None:
        sure = [
            n for n, row in table.rows.items() if any(map(is_number, row)) and not is_remark(row)
        ]
    else:
        dates = set(filter(could_be_date, set(table.column(time))))
        sure = [n for n, row in table.rows.items() if row[time] in dates]
        sure = _without_footers(table, sure, time)
        sure = sure or [n for n, row in table.rows.items() if has_number(row)]
    if not sure:
        raise EmptyColumnError(
            f"there are no numbers under {listed(table.header[j] for j in positions)}"
        )

    def is_aside(number: int, row: list[Cell]) -> bool:
        inside = sure[0] < number < sure[-1]
        if time is None:
            if inside:
                return fold(row[0]).startswith("# ")
            return is_remark(row) or not all(is_missing(row[j]) for j in positions)
        if not has_number(row):
            return True
        label = text_of(row[time])
        set_apart = number > sure[-1] and sure[-1] + 1 not in table.rows
        worded = label != "" and not any(map(str.isdigit, label))
        return not inside and (is_remark(row) or set_apart or worded)

    certain = set(sure)
    aside = {n for n, row in table.rows.items() if n not in certain and is_aside(n, row)}
    notes = list(table.notes)
    if aside:
        notes.append(
            f"left out as notes or totals: row{'s' * (len(aside) > 1)} {listed(sorted(aside))}"
        )
    if time is None and (empty := sorted(set(range(sure[0], sure[-1])) - set(table.rows))):
        notes.append(f"passed over as empty: row{'s' * (len(empty) > 1)} {listed(empty)}")
    rows = {number: row for number, row in table.rows.items() if number not in aside}
    return replace(table, rows=rows, notes=notes)


def _without_footers(table: Table, dated: list[int], time: int) -> list[int]:
    """Without last rows that only open like a period: a date of download, or "1  Provisional"."""

    def form(number: int) -> str:
        text = text_of(unmarked(table.rows[number][time]))
        return re.sub(r"\d+|[^\W\d]+", lambda run: "0" if len(run[0]) < 4 else "0000", text)

    def has_no_figure(number: int) -> bool:
        return not any(is_number(cell) for j, cell in enumerate(table.rows[number]) if j != time)

    below = sum(1 for _ in takewhile(has_no_figure, reversed(dated)))
    if below in (0, len(dated)):
        return dated
    body = dated[:-below]
    forms, used = set(map(form, body)), {table.rows[number][time] for number in body}
    repeats = used if len(used) == len(body) else set()
    # Periods that have no figures yet follow at once, and are written like the rest.
    for number in dated[-below:]:
        if (
            number != body[-1] + 1
            or form(number) not in forms
            or table.rows[number][time] in repeats
        ):
            break
        body.append(number)
    return body


def _usual_mark(table: Table, position: int, time: int | None) -> str | None:
    """The decimal mark for a column of numbers like 1.234, from the rest of the table."""
    rows = islice(table.rows.values(), 2000)
    marks = decimal_marks(cell for row in rows for j, cell in enumerate(row) if j != time)
    if len(marks) == 1:
        return marks.pop()
    # Those who write decimal commas do not part their cells with commas or spaces.
    has_commas = any("," in text_of(cell) for cell in table.column(position))
    return "." if table.separator in (",", " ") and not has_commas else None


def _units(table: Table, position: int) -> pd.Index:
    spellings: dict[str, str] = {}
    names = {}
    cells = table.column(position)
    given = [cell for cell in cells if cell != ""]
    if cells[0] != "" and len(set(given)) == len(given):
        # Merged cells name each unit once, on its first row.
        cells = [given[count - 1] for count in accumulate(int(cell != "") for cell in cells)]
    for number, cell in zip(table.rows, cells, strict=True):
        if cell == "":
            raise InputError(f"{table.place(number, position)}: the unit is missing")
        if cell not in names:
            names[cell] = spellings.setdefault(fold(cell), plain(text_of(cell)))
    return pd.Index([names[cell] for cell in cells], name=table.header[position])


def _require_distinct(index: pd.Index, table: Table) -> None:
    if index.is_unique:
        return
    numbers = list(table.rows)
    second = int(index.duplicated().argmax())
    key = index[second]
    first = int(index.isin([key]).argmax())
    date = f"{date_text(key[1])} of {shown(key[0])}" if index.nlevels > 1 else date_text(key)
    rows = "" if table.across else f", in rows {numbers[first]} and {numbers[second]}"
    stacked = index.nlevels == 1 and 2 * index.nunique() <= len(index) + 1
    hint = "; choose one unit with --where, or use --method panel with --unit" * stacked
    raise InputError(f"the date {date} is repeated{rows}{hint}")
