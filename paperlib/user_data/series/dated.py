"""From dated rows of cells to checked columns of numbers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.user_data.cells import Cell, listed
from paperlib.user_data.series.columns import flag_notes, read_column
from paperlib.user_data.series.missing_codes import MissingCodes, require_no_codes
from paperlib.user_data.series.projections import without_projections
from paperlib.user_data.series.rows import DatedRows


@dataclass(frozen=True, kw_only=True)
class DatedSeries:
    """One table's columns under its own names, by date or by (unit, date); NaN where missing.

    Attributes:
        date_cells: The dates as they were written.
        blanked: How many cells held a code that the user named.
    """

    frame: pd.DataFrame
    date_cells: list[Cell]
    blanked: int
    notes: list[str]


def dated_series(rows: DatedRows, codes: MissingCodes, *, used: Array, asked: Array) -> DatedSeries:
    """Values are judged in the `used` rows alone. Projections stay in the rows `asked` for."""
    read = [read_column(rows, position, codes, used) for position in rows.positions]
    columns, on_projections = without_projections(rows, read, used=used, asked=asked)
    notes = list(rows.table.notes)
    if blanked := sum(column.blanked for column in columns):
        counts = listed(f"{column.blanked} of {column.name}" for column in read if column.blanked)
        notes.append(f"--missing blanked {blanked} cell{'s' * (blanked > 1)}: {counts}")
    for column in columns:
        if not codes.all_real:
            require_no_codes(rows, column.position, column.values, used)
        notes += flag_notes(rows, column, used)
    before, after = (np.column_stack([one.values for one in some]) for some in (read, columns))
    frame = pd.DataFrame(after, rows.index, [column.name for column in columns])
    # A row that held only projections is no row of the data.
    if (emptied := np.isnan(after).all(axis=1) & ~np.isnan(before).all(axis=1)).any():
        frame = frame[~emptied]
    return DatedSeries(
        frame=frame, date_cells=rows.date_cells, blanked=blanked, notes=notes + on_projections
    )
