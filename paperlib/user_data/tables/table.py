"""The table in which every layout ends."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, position_of, text_of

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
        across: Whether the file had a series in each row, so that row numbers mean nothing.
        projected: The (row number, column position) of cells that the layout calls projections.
    """

    header: list[str]
    rows: dict[int, list[Cell]]
    separator: str | None = None
    decimal: str | None = None
    across: bool = False
    projected: frozenset[tuple[int, int]] = frozenset()
    notes: list[str] = field(default_factory=list)

    def column(self, position: int) -> list[Cell]:
        return [row[position] for row in self.rows.values()]

    def place(self, number: int, position: int) -> str:
        """Words for where a cell is."""
        name = repr(self.header[position]) if self.header[position] else position + 1
        if self.across:
            return f"series {name} at {text_of(self.rows[number][0])}"
        return f"row {number}, column {name}"

    def where(self, column: str, values: Sequence[str]) -> "Table":
        """The rows in which `column` has one of `values`."""
        position = position_of(column, self.header)
        folded = {cell: fold(cell) for cell in self.column(position)}
        for value in values:
            if fold(value) not in folded.values():
                held = listed(map(text_of, filter(None, folded)), 12)
                raise InputError(f"no row has {column}={value}; there is: {held}")
        wanted = set(map(fold, values))
        rows = {n: row for n, row in self.rows.items() if folded[row[position]] in wanted}
        return replace(self, rows=rows)
