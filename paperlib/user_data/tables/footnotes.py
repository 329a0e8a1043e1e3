"""What a sheet's titles and footnotes say of projections, as in "* Forecast"."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from paperlib.user_data.cells import fold, matches, shown, text_of
from paperlib.user_data.files.grid import Sheet
from paperlib.user_data.notation.date_labels import date_label, is_projection, marks_of
from paperlib.user_data.notation.numbers import is_number
from paperlib.user_data.notation.year_and_part import is_part
from paperlib.user_data.tables.marks import is_cutoff_heading, speaks_of_projections
from paperlib.user_data.tables.periods import is_whole_year
from paperlib.user_data.tables.table import Table

_SEARCHED_ROWS = 30
# A mark and its meaning, as in "* Forecast", "(1) Forecast" or "e = estimate, p = projection".
_KEY = re.compile(r"(?:^|[,;.:] )[(\[]?([*†‡]+|\w(?!\w))[)\]/]?[ =:-]*([^\d,;.=*†‡]+)")


def with_footnotes(table: Table, sheet: Sheet, names: Sequence[str]) -> Table:
    """With the projections to whose mark a footnote gives the key; failing that, with a note."""
    lines = [line for line in _lines(sheet) if speaks_of_projections(line)]
    if not lines:
        return table
    keys = {
        mark
        for line in lines
        for mark, meaning in _KEY.findall(fold(line))
        if speaks_of_projections(meaning) and len(meaning.split()) <= 4
    }
    marked = list(
        filter(
            marks_of,
            {
                cell
                for cell in chain.from_iterable(table.rows.values())
                if isinstance(cell, str) and not cell[-1:].isdecimal()
            },
        )
    )
    dates = {cell for cell in marked if date_label(cell) or is_whole_year(cell) or is_part(cell)}
    ahead = {c for c in marked if any(fold(m).strip("([]), /") in keys for m in marks_of(c))}
    positions = [j for name in names for j in matches(name, table.header)]
    projected = set(table.projected)
    for number, row in table.rows.items() if ahead else ():
        # On a figure, a mark speaks of that figure; on a date, of the whole row.
        whole = any(c in ahead and c in dates for j, c in enumerate(row) if j not in positions)
        projected.update((number, j) for j in positions if whole or row[j] in ahead)
    if keys or projected or any(map(is_projection, dates)):
        return replace(table, projected=frozenset(projected))
    return table.noting(
        f"speaks of projections ({shown(lines[0])}), but marks no value that is read as one; if "
        "some are, leave them out with --end"
    )


def _lines(sheet: Sheet) -> Iterator[str]:
    """The rows of text alone, in one cell or two, at the top and the foot of the sheet."""
    rows = sheet.rows.values()
    # Row 0, of a Stata file or a DataFrame, is a header, and those have no footnotes.
    for row in (
        ()
        if 0 in sheet.rows
        else chain(islice(rows, _SEARCHED_ROWS), islice(reversed(rows), _SEARCHED_ROWS))
    ):
        cells = [cell for cell in row if cell != ""]
        if 0 < len(cells) <= 2 and (not is_number(cells[-1]) or is_cutoff_heading(cells[0])):
            yield " ".join(map(text_of, cells))
