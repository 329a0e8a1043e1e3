"""Which rows of a table are observations, and which are units, footnotes or totals."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from paperlib.core.errors import EmptyColumnError
from paperlib.user_data.cells import Cell, fold, listed, text_of
from paperlib.user_data.notation.date_labels import unmarked
from paperlib.user_data.notation.dates import could_be_date
from paperlib.user_data.notation.numbers import is_missing, is_number
from paperlib.user_data.tables.table import Table

_REMARK = re.compile(
    r"#(?![a-z/0]+[!?]?$)|[*†]|(?:grand )?(?:totals?|sum|summe|mean|average|notes?|sources?)\b"
)


def observations(table: Table, positions: Sequence[int], time: int | None) -> Table:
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
