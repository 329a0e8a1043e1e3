"""The table in which every layout ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, matches, position_of, text_of
from paperlib.user_data.notation.numbers import is_number

# In the order in which they are preferred.
TIME_NAMES = (
    *("date", "dates", "observation_date", "time_period", "time", "period", "sasdate", "datum"),
    *("fecha", "période", "periode", "periodo", "zeit", "yq", "qdate", "quarter", "qtr"),
    *("quartal", "trimestre", "month", "monat", "mois", "mes", "year", "yr", "jahr", "année"),
    *("annee", "año", "anno", "jaar", "obs"),
)


@dataclass(frozen=True, kw_only=True)
class Table:
    """Named columns, and rows as wide as the header, by their number in the file.

    Attributes:
        decimal: The decimal mark, where the kind of file settles it.
        across: Whether the rows were gathered from coded series, so that their numbers mean
            nothing. The dates are then in the first column.
        projected: The (row number, column position) of cells that the layout calls projections.
        synonyms: By column name, another word for each value: a code's label, or the reverse.
    """

    header: list[str]
    rows: dict[int, list[Cell]]
    separator: str | None = None
    decimal: str | None = None
    across: bool = False
    projected: frozenset[tuple[int, int]] = frozenset()
    synonyms: dict[str, dict[Cell, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def column(self, position: int) -> list[Cell]:
        return [row[position] for row in self.rows.values()]

    def labelled(self, position: int) -> list[Cell]:
        """The column, with synonyms in place of the cells that have them."""
        synonyms = self.synonyms.get(self.header[position], {})
        return [synonyms.get(cell, cell) for cell in self.column(position)]

    def place(self, number: int, position: int) -> str:
        """Words for where a cell is."""
        name = repr(self.header[position]) if self.header[position] else position + 1
        if self.across and position == 0:
            return "among the dates"
        if self.across:
            return f"series {name} at {text_of(self.rows[number][0])}"
        return f"row {number}, column {name}"

    def has_column(self, name: str) -> bool:
        return bool(matches(name, self.header))

    def holds(self, name: str) -> bool:
        """Whether `name` is one of its series."""
        return self.has_column(name)

    def with_column(self, position: int, cells: Sequence[Cell]) -> "Table":
        """With these cells in place of the column's own."""
        rows = {
            number: [*row[:position], cell, *row[position + 1 :]]
            for (number, row), cell in zip(self.rows.items(), cells, strict=True)
        }
        return replace(self, rows=rows)

    def renamed(self, position: int, name: str) -> "Table":
        return replace(self, header=[*self.header[:position], name, *self.header[position + 1 :]])

    def naming(self, position: int, name: str) -> "Table":
        """With `name` on this column alone, in the file's own spelling if it is there already."""
        same = matches(name, self.header)
        header = [
            known if j not in same or j == position else "" for j, known in enumerate(self.header)
        ]
        table = replace(self, header=header)
        return table if position in same else table.renamed(position, name)

    def noting(self, *notes: str) -> "Table":
        return replace(self, notes=[*self.notes, *notes])

    def filled(self, position: int) -> "Table":
        """With each name carried down to the next, if the column names blocks on their first row.

        It does not if it starts with a blank, or gives the same name twice running: a blank is
        then a gap, which nothing may fill.
        """
        cells = self.column(position)
        given = [cell for cell in cells if cell != ""] if "" in cells else []
        if not given or any(a == b for a, b in pairwise(given)):
            return self
        rows = list(self.rows.values())
        if any(any(map(is_number, row)) for row in rows[: cells.index(given[0])]):
            return self
        return self.with_column(position, list(accumulate(cells, _latest)))

    def where(self, column: str, values: Sequence[str]) -> "Table":
        """The rows in which `column` has one of `values`, or a synonym of one."""
        position = position_of(column, self.header)
        synonyms = self.synonyms.get(self.header[position], {})
        cells = list(dict.fromkeys(self.column(position)))
        wanted: set[Cell] = set()
        for value in values:
            if not (found := _meant(value, cells, synonyms)):
                held = (
                    text_of(cell) + (f" ({synonyms[cell]})" if cell in synonyms else "")
                    for cell in cells
                    if cell != ""
                )
                raise InputError(f"no row has {column}={value}; there is: {listed(held, 12)}")
            wanted.update(found)
        rows = {number: row for number, row in self.rows.items() if row[position] in wanted}
        projected = frozenset(cell for cell in self.projected if cell[0] in rows)
        return replace(self, rows=rows, projected=projected)


def _latest(earlier: Cell, cell: Cell) -> Cell:
    return earlier if cell == "" else cell


def _meant(value: str, cells: Sequence[Cell], synonyms: dict[Cell, str]) -> list[Cell]:
    """01 and 1, or 1.1 and 1.10, may be different codes, so numbers are compared last."""
    whole, number = _without_zero_fraction(value), _number(value)
    return (
        [cell for cell in cells if _without_zero_fraction(cell) == whole]
        or [cell for cell in cells if cell in synonyms and fold(synonyms[cell]) == fold(value)]
        or [cell for cell in cells if number is not None and _number(cell) == number]
    )


def _without_zero_fraction(cell: Cell) -> str:
    return re.sub(r"^(-?\d+)\.0+$", r"\1", fold(cell))


def _number(cell: Cell) -> float | None:
    """To seven digits, which is what Stata's usual type of number keeps."""
    if re.fullmatch(r"[+-]?(?:\d{1,7}(?:[.,]\d*)?|[.,]\d+)", text := fold(cell), re.ASCII):
        return float(f"{float(text.replace(',', '.')):.7g}")
    return None
