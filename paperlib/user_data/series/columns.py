"""A column of cells as numbers, without its flags and its codes for a missing value."""

from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed, shown, text_of
from paperlib.user_data.notation.flags import is_break, is_forecast
from paperlib.user_data.notation.numbers import (
    decimal_marks,
    parse_numbers,
    plain_numbers,
    possible_scales,
    without_flags,
)
from paperlib.user_data.series.missing_codes import MissingCodes
from paperlib.user_data.series.rows import DatedRows


@dataclass(frozen=True, kw_only=True)
class Column:
    """The numbers of the column at `position`, NaN where missing.

    Attributes:
        flags: What stood beside a number, by row.
        blanked: How many cells held a code that the user named.
    """

    name: str
    position: int
    values: Array
    flags: dict[int, str]
    blanked: int

    @property
    def forecasts(self) -> list[int]:
        """The rows that a flag calls a forecast."""
        kinds = set(filter(is_forecast, set(self.flags.values())))
        return [row for row, flag in self.flags.items() if flag in kinds]


def read_column(rows: DatedRows, position: int, codes: MissingCodes, used: Array) -> Column:
    """Only the `used` rows must be readable. In any other, text counts as missing."""
    written = rows.table.column(position)
    name = rows.table.header[position]
    if not codes and (values := plain_numbers(written, rows.table.decimal)) is not None:
        return Column(name=name, position=position, values=values, flags={}, blanked=0)
    cells, flags = without_flags(codes.blanked(written) if codes else written)
    cells = codes.blanked(cells) if codes and flags else cells
    values = parse_numbers(
        cells,
        place=partial(rows.place, position),
        decimal=rows.table.decimal,
        usual_mark=partial(_usual_mark, rows, position),
        needed=used,
    )
    is_code = np.isin(values, list(codes.numbers))
    values[is_code] = np.nan
    if scaled := [row for row in possible_scales(values, flags) if used[row]]:
        raise InputError(
            f"{rows.place(position, scaled[0])}: in {shown(written[scaled[0]])}, "
            f"{flags[scaled[0]]!r} may be a scale, and not a flag for a break; write the number "
            "in full, or the flag in brackets"
        )
    return Column(
        name=name,
        position=position,
        values=values,
        flags=flags,
        blanked=int(is_code.sum()) + (cells.count("") - written.count("") if codes else 0),
    )


def flag_notes(rows: DatedRows, column: Column, used: Array) -> list[str]:
    """What was flagged among the numbers that are used."""
    flags = {
        row: flag
        for row, flag in column.flags.items()
        if used[row] and not np.isnan(column.values[row])
    }
    if not flags:
        return []
    kinds = dict.fromkeys(flags.values())
    notes = [
        f"{column.name!r}: read {len(flags)} number{'s' * (len(flags) > 1)} without the flag "
        f"beside {'them' if len(flags) > 1 else 'it'} ({listed(kinds).replace('|', ' ')}), "
        f"first at {rows.label(min(flags))}"
    ]
    breaks = set(filter(is_break, kinds))
    if broken := [row for row, flag in flags.items() if flag in breaks]:
        notes.append(
            f"{column.name!r} is flagged for a break in the series at "
            f"{listed(map(rows.label, broken[:7]))}; its values before and after may not compare"
        )
    return notes


def _usual_mark(rows: DatedRows, position: int) -> str | None:
    """The decimal mark for a column of numbers like 1.234, from the rest of the table."""
    table = rows.table
    top = islice(table.rows.values(), 2000)
    marks = decimal_marks(cell for row in top for j, cell in enumerate(row) if j != rows.time)
    if len(marks) == 1:
        return marks.pop()
    # Those who write decimal commas do not part their cells with commas or spaces.
    has_commas = any("," in text_of(cell) for cell in table.column(position))
    return "." if table.separator in (",", " ") and not has_commas else None
