"""Series that codes tell apart, where a plain table has a name over each column."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, position_of, text_of
from paperlib.user_data.notation.numbers import is_missing
from paperlib.user_data.tables.marks import FORECAST
from paperlib.user_data.tables.table import Table

# A date, a cell, and its flags in Eurostat's letters.
Observation = tuple[Cell, Cell, str]
# Years and quarters of one series go on together: the next stage keeps one frequency.
_FREQUENCY_NAMES = ("freq", "frequency", "@frequency", "frequency of observation", "time frequency")


@dataclass(frozen=True, kw_only=True)
class CodedSeries:
    """`keys` has a row of codes for each series, and `observations` takes that row's number.

    Attributes:
        attributes: Columns of `keys` that describe figures, so that one series may change in them.
        flags: Attributes that hold flags. They never name a series: p is not prices there.
    """

    keys: Table
    observations: Callable[[int], Iterable[Observation]]
    attributes: frozenset[str] = frozenset()
    flags: frozenset[str] = frozenset()

    def has_column(self, name: str) -> bool:
        return self.keys.has_column(name)

    def holds(self, name: str) -> bool:
        return bool(self.rows_named(name))

    def where(self, column: str, values: Sequence[str]) -> "CodedSeries":
        return replace(self, keys=self.keys.where(column, values))

    def with_codes(self, codes: Mapping[str, Cell]) -> "CodedSeries":
        """With further columns, each of which has one code for all the series."""
        new = {name: code for name, code in codes.items() if not self.has_column(name)}
        rows = {number: [*key, *new.values()] for number, key in self.keys.rows.items()}
        return replace(self, keys=replace(self.keys, header=[*self.keys.header, *new], rows=rows))

    def rows_named(self, name: str) -> list[int]:
        """The series that have the code or label `name`, or all those in one like "B1GQ+DE"."""
        parts = [name] if fold(name) in self._spellings else name.split("+")
        return sorted(set.intersection(*map(self._rows_with, parts)))

    def table(self, names: Sequence[str], unit: str | None) -> Table:
        """A column of dates, one of units if `unit` is given, and one for each name."""
        first = 1 if unit is None else 2
        cells: dict[tuple[Cell, ...], list[Cell]] = {}
        ahead, notes = [], list(self.keys.notes)
        for column, name in enumerate(names):
            breaks = []
            for owner, numbers in self._by_unit(name, unit).items():
                for date, (cell, flags) in self._one_series(name, numbers, notes).items():
                    cells.setdefault((date, *owner), [""] * len(names))[column] = cell
                    if FORECAST in flags:
                        ahead.append(((date, *owner), first + column))
                    elif "b" in flags:
                        breaks.append(" ".join(map(text_of, (*owner, date))))
            if breaks:
                notes.append(f"{name!r} is flagged as having a break at {listed(breaks)}")
        row_of = {key: number for number, key in enumerate(cells)}
        return replace(
            self.keys,
            header=["date", *([] if unit is None else [unit]), *names],
            rows={row_of[key]: [*key, *row] for key, row in cells.items()},
            across=True,
            projected=frozenset((row_of[key], position) for key, position in ahead),
            notes=list(dict.fromkeys(notes)),
        )

    @cached_property
    def _spellings(self) -> dict[str, list[tuple[str, set[int]]]]:
        """For each folded code or label, how each column spells it and in which rows."""
        found: dict[str, list[tuple[str, set[int]]]] = {}
        for position, column in enumerate(self.keys.header):
            rows: dict[Cell, set[int]] = {}
            for number, key in self.keys.rows.items() if column not in self.flags else ():
                rows.setdefault(key[position], set()).add(number)
            synonyms = self.keys.synonyms.get(column, {})
            for cell, numbers in rows.items():
                for word in filter(None, (text_of(cell), synonyms.get(cell))):
                    found.setdefault(fold(word), []).append((word, numbers))
        return found

    def _rows_with(self, code: str) -> set[int]:
        found = self._spellings.get(fold(code), [])
        # A code that all series share, such as the frequency Q, yields to one that picks some.
        found = [one for one in found if len(one[1]) < len(self.keys.rows)] or found
        found = [one for one in found if one[0] == code] or found
        return set().union(*(numbers for _, numbers in found))

    def _by_unit(self, name: str, unit: str | None) -> dict[tuple[Cell, ...], list[int]]:
        positions = [] if unit is None else [position_of(unit, self.keys.header)]
        by_unit: dict[tuple[Cell, ...], list[int]] = {}
        for number in self.rows_named(name):
            owner = tuple(self.keys.rows[number][position] for position in positions)
            by_unit.setdefault(owner, []).append(number)
        if not by_unit:
            require_known([name], self.codes(), "series")
        return by_unit

    def codes(self) -> list[str]:
        """Every word that names series, first those that tell some from others."""
        words = [one for spellings in self._spellings.values() for one in spellings]
        words.sort(key=lambda one: len(one[1]) == len(self.keys.rows))
        return list(dict.fromkeys(word for word, _ in words))

    def _one_series(
        self, name: str, numbers: list[int], notes: list[str]
    ) -> dict[Cell, tuple[Cell, str]]:
        """The figures of rows that differ only in attributes, and agree wherever they meet."""
        varying = self._varying(numbers)
        remarks = [name for name in varying if fold(name) not in _FREQUENCY_NAMES]
        if len(numbers) > 1 and not (varying and self.attributes.issuperset(remarks)):
            raise self._ambiguous(name, numbers)
        figures: dict[Cell, tuple[Cell, str]] = {}
        for number in numbers:
            for date, cell, flags in self.observations(number):
                if not is_missing(cell):
                    if date in figures and figures[date][0] != cell:
                        raise self._ambiguous(name, numbers)
                    figures[date] = cell, flags
        if changing := [column for column in remarks if column not in self.flags]:
            notes.append(f"{name!r} is read as one series, though its rows differ in {changing[0]}")
        return figures

    def _varying(self, numbers: list[int]) -> dict[str, list[str]]:
        rows = [self.keys.rows[number] for number in numbers]
        return {
            column: codes
            for position, column in enumerate(self.keys.header)
            if len(codes := list(dict.fromkeys(text_of(row[position]) for row in rows))) > 1
        }

    def _ambiguous(self, name: str, numbers: list[int]) -> InputError:
        if not (varying := self._varying(numbers)):
            return InputError(f"rows {listed(numbers)} are all named {name!r}; rename one")
        column = min(
            varying,
            key=lambda c: (c in self.flags, c in self.attributes, max(map(len, varying[c]))),
        )
        code = next(filter(None, varying[column]))
        series = {
            tuple(
                cell for c, cell in zip(self.keys.header, key, strict=True) if c not in self.flags
            )
            for key in map(self.keys.rows.__getitem__, numbers)
        }
        return InputError(
            f"{name!r} fits {max(len(series), len(varying[column]))} series, which differ in "
            f"{column} ({listed(varying[column])}); choose with --where {_typed(column, code)}"
            + f", or name it {name}+{code}"
            * (column not in self.flags)
        )


def _typed(column: str, code: str) -> str:
    return f'"{column}={code}"' if " " in column + code else f"{column}={code}"


Source = Table | CodedSeries


def with_blocks_named(keys: Table) -> Table:
    """Keys with merged cells filled in, wherever the later columns alone would repeat."""
    for position in range(len(keys.header) - 1):
        inner = [
            tuple(key[position + 1 :]) for key in keys.rows.values() if any(key[position + 1 :])
        ]
        if len(set(inner)) < len(inner):
            keys = keys.filled(position)
    return keys
