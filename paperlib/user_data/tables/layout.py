"""Where the table is on a sheet: its header, under any titles, and the rows below it."""

from collections.abc import Sequence
from itertools import islice

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, plain, text_of
from paperlib.user_data.files.sheets import Sheet
from paperlib.user_data.files.text import is_value
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.numbers import is_number
from paperlib.user_data.tables.table import TIME_NAMES, Table

_SEARCHED_ROWS = 200


def find_table(sheet: Sheet, names: Sequence[str]) -> Table:
    """The table whose header has most of `names`, or else looks most like a header."""
    if not sheet.rows:
        raise InputError("the file is empty")
    top = dict(islice(sheet.rows.items(), _SEARCHED_ROWS))
    values = {n: {j for j, cell in enumerate(row[:99]) if is_value(cell)} for n, row in top.items()}
    last_with_values = max((n for n in top if values[n]), default=None)
    if last_with_values is None:
        raise InputError("there are no rows of numbers")
    wanted = set(map(fold, names))

    def merit(number: int) -> tuple[bool, int, bool, int]:
        folded = list(map(fold, top[number]))
        below = set().union(*(values[n] for n in top if number < n <= number + 20))
        labels = {folded[j] for j in below - values[number] if j < len(folded)} - {""}
        named, dated = len(wanted.intersection(folded)), not labels.isdisjoint(TIME_NAMES)
        return bool(labels), named, dated, len(labels)

    candidates = [
        n
        for n, row in top.items()
        if n < last_with_values and 2 * len(values[n]) < len(row) - row.count("")
    ]
    best = max(candidates, key=merit, default=None)
    if best is None or not merit(best)[0]:
        raise InputError("there is no row of column names above the numbers")
    return table_below(sheet, best)


def table_below(sheet: Sheet, header_row: int) -> Table:
    raw = sheet.rows[header_row]
    rows = {n: row for n, row in sheet.rows.items() if n > header_row and row != raw}
    if sheet.separator is not None:
        raw = [""] * _has_row_names(rows, raw, sheet.separator) + raw
        _require_aligned(rows, raw, sheet.separator)
    width = len(raw)
    header = [plain(text_of(cell)) for cell in raw]
    # Under a header of two rows, the date column is often named in the upper one alone.
    for position, cell in enumerate(sheet.rows.get(header_row - 1, [])[:width]):
        if not header[position] and fold(cell) in TIME_NAMES:
            header[position] = text_of(cell)
    return Table(
        header=header,
        rows={
            n: row if len(row) == width else (row + [""] * width)[:width] for n, row in rows.items()
        },
        separator=sheet.separator,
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
