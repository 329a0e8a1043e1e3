"""A sheet of cells, which is what every kind of file becomes, and the rules that they share.

A cell gives the value that is stored, not the one that is shown. A merged cell gives its value
once, at its top left: whether that holds for the cells that it covers is the layout's to say.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from paperlib.core import limits
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, as_cell

# As text, it is refused by its row where it is used, and does no harm elsewhere.
UNCOMPUTED = "formula with no value: recalculate and save the workbook"
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The rows that are not empty, by their number in the file.

    Attributes:
        separator: What parts the cells of a text file; None for other kinds.
        labels: Stata's value labels, by the name of their column.
    """

    rows: dict[int, list[Cell]]
    name: str = ""
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    labels: dict[str, dict[float, str]] = field(default_factory=dict)


def sheet_of_frame(frame: pd.DataFrame) -> Sheet:
    """The column names as row 0, and the values from row 1."""
    limits.require_within(frame.size, limits.CELLS, "cells")
    values = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = filled_rows(enumerate(([as_cell(value) for value in row] for row in values), 1))
    return Sheet(rows={0: [str(name) for name in frame.columns], **rows})


def workbook_sheet(rows: Iterable[tuple[int, list[Cell]]], name: str, *, hidden: bool) -> Sheet:
    """With a note of what its owner may not see: that it is hidden, or not worked out."""
    kept = filled_rows(rows)
    notes = [f"the sheet {name!r} is hidden in the workbook"] if hidden else []
    if bare := [number for number, row in kept.items() if UNCOMPUTED in row]:
        notes.append(f"row {bare[0]} is the first with a {UNCOMPUTED}")
    return Sheet(rows=kept, name=name, notes=notes)


def filled_rows(rows: Iterable[tuple[int, list[Cell]]]) -> dict[int, list[Cell]]:
    """Of numbered rows, those that hold something."""
    kept, cells = {}, 0
    for number, row in rows:
        cells += len(row) + 1
        require_room(cells)
        if row.count("") < len(row):
            kept[number] = row
    return kept


def put(row: list[Cell], position: int, cell: Cell, times: int = 1) -> None:
    """Add a cell beyond the row's end. Empty ones take no room until a filled one follows."""
    if cell != "":
        require_room(position + times)
        row += [""] * (position - len(row))
        row += [cell] * times


def require_room(cells: int) -> None:
    if cells > limits.CELLS:
        raise InputError(f"the table is beyond the limit of {limits.CELLS:,} cells")


def with_superscript(text: str, raised: str) -> str:
    """Keep a footnote's number from becoming one more digit of a date or a value."""
    return text + (raised.translate(_RAISED) if text.rstrip()[-1:].isdigit() else raised)
