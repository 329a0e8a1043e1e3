"""Where the table is on a sheet: its header, under any titles, and the rows below it."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, plain, text_of
from paperlib.user_data.files.grid import Sheet
from paperlib.user_data.files.text import is_value
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.numbers import is_number
from paperlib.user_data.tables.table import TIME_NAMES, Table

_SEARCHED_ROWS = 200


def header_row(sheet: Sheet, names: Sequence[str]) -> int:
    """The row that has most of `names`, or else looks most like a header."""
    if not sheet.rows:
        raise InputError("the file is empty")
    if 0 in sheet.rows:
        return 0
    top = dict(islice(sheet.rows.items(), _SEARCHED_ROWS))
    values = {n: {j for j, cell in enumerate(row[:99]) if is_value(cell)} for n, row in top.items()}
    last_with_values = max((n for n in top if values[n]), default=None)
    if last_with_values is None:
        raise InputError("there are no rows of numbers")
    wanted = {fold(part) for name in names for part in (name, *name.split("+"))}
    # A name that recurs down a column labels a long table's rows, and heads no column.
    distinct = set(map(tuple, top.values()))
    counts = Counter(place for row in distinct for place in enumerate(row[:99]))

    def merit(number: int) -> tuple[bool, int, bool, int]:
        folded = list(map(fold, top[number]))
        below = set().union(*(values[n] for n in top if number < n <= number + 20))
        labels = {folded[j] for j in below - values[number] if j < len(folded)} - {""}
        heads = (
            name
            for j, name in enumerate(folded)
            if name in wanted and counts[j, top[number][j]] < 3
            if any(n > number and any(row[j : j + 1]) for n, row in top.items()) or j in below
        )
        named, dated = len(set(heads)), not labels.isdisjoint(TIME_NAMES)
        return bool(labels), named, dated, len(labels)

    candidates = [
        n
        for n, row in top.items()
        if n < last_with_values and 2 * len(values[n]) < len(row) - row.count("")
    ]
    best = max(candidates, key=merit, default=None)
    if best is None or not merit(best)[0]:
        raise InputError("there is no row of column names above the numbers")
    return best


def table_below(sheet: Sheet, heading: int) -> Table:
    """The rows under the row `heading`, which names their columns."""
    raw = sheet.rows[heading]
    rows = {n: row for n, row in sheet.rows.items() if n > heading and row != raw}
    if sheet.separator is not None:
        raw = [""] * _has_row_names(rows, raw, sheet.separator) + raw
        _require_aligned(rows, raw, sheet.separator)
    elif heading:
        # A workbook's rows end at their last filled cell, and a column of flags has no heading.
        widest = max(len(sheet.rows.get(n, ())) for n in range(heading - 3, heading + 4))
        widest += any(len(row) > widest for row in rows.values())
        raw = raw + [""] * (widest - len(raw))
    width = len(raw)
    header = [plain(text_of(cell)) for cell in raw]
    # Under a header of two rows, the date column is often named in the upper one alone.
    for position, cell in enumerate(sheet.rows.get(heading - 1, [])[:width]):
        if not header[position] and fold(cell) in TIME_NAMES:
            header[position] = text_of(cell)
    return Table(
        header=header,
        rows={
            n: row if len(row) == width else (row + [""] * width)[:width] for n, row in rows.items()
        },
        separator=sheet.separator,
        synonyms={plain(name): dict(labels.items()) for name, labels in sheet.labels.items()},
        notes=list(sheet.notes),
    )


def _has_row_names(rows: dict[int, list[Cell]], header: list[Cell], separator: str) -> bool:
    """Whether every row starts with a count or a date that has no heading, as R writes tables.

    Between commas, a cell too many may as well be half of a number.
    """
    if separator == "," or any(len(row) != len(header) + 1 or not row[-1] for row in rows.values()):
        return False
    names = [row[0] for row in rows.values()]
    if names == [str(count) for count in range(1, len(names) + 1)]:
        return True
    return fold(header[0]) not in TIME_NAMES and all(map(date_label, names))


def _require_aligned(rows: dict[int, list[Cell]], header: list[Cell], separator: str) -> None:
    """A row with a cell too many or too few would put numbers under the wrong names."""
    named = max(position for position, cell in enumerate(header, 1) if cell != "")
    spans: dict[int, range] = {}
    for number, row in rows.items():
        if len(row) > len(header):
            misaligned = any(row[named:])
        elif len(row) < named:
            # A series that starts late or ends early may leave its cells out.
            if (lacking := len(row)) not in spans:
                held = [n for n, other in rows.items() if any(map(is_number, other[lacking:named]))]
                spans[lacking] = range(held[0], held[-1]) if held else range(0)
            misaligned = lacking > 1 and (separator == " " or number in spans[lacking])
        else:
            continue
        # Footnotes have any number of cells, but few values.
        if misaligned and sum(map(is_value, row)) >= 2:
            hint = "; quote numbers that hold commas" * (separator == "," and len(row) > named)
            raise InputError(f"row {number} has {len(row)} cells, but the header has {named}{hint}")
