"""The numbers that definitions give, by date and unit by unit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from paperlib.core import limits
from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import listed, matches, position_of
from paperlib.user_data.definitions.syntax import (
    Call,
    Chain,
    DatePart,
    DateTest,
    Name,
    Node,
    Number,
    nodes,
)
from paperlib.user_data.notation.dates import date_text, gaps
from paperlib.user_data.notation.spans import span_of, ticks

if TYPE_CHECKING:
    from paperlib.user_data.definitions.ordered import Definition, Definitions

_OPERATIONS: dict[str, Any] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
    "log": np.log,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "abs": np.abs,
}
_NO_LOGARITHM = "takes the logarithm of a number that is not positive"


class _Column(NamedTuple):
    """Where `values` is NaN, `faults` is 0 if it is missing, and else the number of a fault."""

    values: Array
    faults: Array


def computed(
    definitions: Definitions, frame: pd.DataFrame, columns: Sequence[str], omitted: Array | None
) -> pd.DataFrame:
    """See `Definitions.applied`."""
    header = list(map(str, frame.columns))
    needed = definitions.needed(columns)
    terms = sum(1 for one in needed for _ in nodes(one.expression))
    limits.require_within(terms * len(frame), limits.ARRAY_SIZE, "rows × terms in definitions")
    calculator = _Calculator(frame, omitted)
    for definition in needed:
        calculator.define(definition)
    names, series, undefined = [], [], {}
    for name in columns:
        meaning = definitions.meaning(name, columns)
        column = calculator.read(name) if meaning is None else calculator.defined[meaning]
        names.append(header[calculator.position(name)] if meaning is None else meaning.name)
        series.append(column.values)
        if column.faults.any():
            undefined[names[-1]] = calculator.causes(column)
    result = pd.DataFrame(np.column_stack(series), frame.index, names)
    notes = [*frame.attrs.get("notes", ()), *dict.fromkeys(calculator.notes)]
    result.attrs = {**frame.attrs, "notes": notes} | ({"undefined": undefined} if undefined else {})
    return result


def row_text(row: object) -> str:
    """A date, or a unit's date, as messages and `attrs["undefined"]` give it."""
    return f"{date_text(row[1])} in {row[0]}" if isinstance(row, tuple) else date_text(row)


class _Calculator:
    def __init__(self, frame: pd.DataFrame, omitted: Array | None) -> None:
        self.frame, self.rows = frame, len(frame)
        self.dates = frame.index.get_level_values(-1)
        self.is_panel = frame.index.nlevels > 1
        self.units = frame.index.codes[0] if self.is_panel else np.zeros(self.rows, dtype=int)
        self.omitted = np.zeros(self.rows, dtype=bool) if omitted is None else omitted
        self.defined: dict[Definition, _Column] = {}
        self.notes: list[str] = []
        # The number of a fault is that of its cause times the rows, plus the row where it arose.
        self.reasons = [""]

    def define(self, definition: Definition) -> None:
        earlier = [one.name for one in self.defined]
        for name, meaning in definition.inputs.items():
            if meaning is None and (found := matches(name, earlier)):
                self.notes.append(
                    f"in {definition.text}, {name} is the column, and not the definition "
                    f"{earlier[found[0]]}"
                )
        try:
            self.defined[definition] = self._value(definition.expression, definition.inputs)
        except InputError as error:
            raise InputError(f"--define {definition.text}: {error}") from None

    def position(self, name: str) -> int:
        header = list(map(str, self.frame.columns))
        return (matches(name, header) or [position_of(name, header)])[0]

    def read(self, name: str) -> _Column:
        return self._plain(self.frame.iloc[:, self.position(name)])

    def causes(self, column: _Column) -> dict[str, str]:
        rows = np.flatnonzero(column.faults)
        reasons, origins = np.divmod(column.faults[rows], self.rows)
        index = self.frame.index
        return {
            row_text(row): f"{self.reasons[reason]} at {row_text(origin)}"
            for row, reason, origin in zip(index[rows], reasons, index[origins], strict=True)
        }

    def _plain(self, values: Any) -> _Column:
        return _Column(np.asarray(values, dtype=float), np.zeros(self.rows, dtype=np.int64))

    def _value(self, node: Node, inputs: Mapping[str, Definition | None]) -> _Column:
        match node:
            case Number(value):
                return self._plain(np.full(self.rows, value))
            case Name(name):
                meaning = inputs[name]
                return self.read(name) if meaning is None else self.defined[meaning]
            case Chain(first, steps, text):
                result = self._value(first, inputs)
                for sign, operand in steps:
                    result = self._operated(sign, text, result, self._value(operand, inputs))
                return result
            case Call(function, argument, count, text):
                inner = self._value(argument, inputs)
                if function == "lag":
                    return self._lagged(inner, count)
                if function == "diff":
                    return self._operated("-", text, inner, self._lagged(inner, count))
                if function == "trend":
                    return self._trend(inner, count, text)
                return self._operated(function, text, inner)
            case DateTest(relation, date):
                return self._plain(self._date_test(relation, date))
            case DatePart(part):
                return self._plain(self._date_part(part))

    def _operated(self, sign: str, text: str, *operands: _Column) -> _Column:
        """Missing where an operand is. Else a fault where one has one, or no number results."""
        with np.errstate(all="ignore"):
            values = np.array(_OPERATIONS[sign](*(one.values for one in operands)), dtype=float)
        unknown = np.any([np.isnan(one.values) for one in operands], axis=0)
        missing = np.any([np.isnan(one.values) & (one.faults == 0) for one in operands], axis=0)
        faults = np.where(missing, 0, np.max([one.faults for one in operands], axis=0))
        if (new := ~unknown & ~np.isfinite(values)).any():
            divisor = operands[-1 if sign == "/" else 0].values
            by_zero = (sign in "/^") & (divisor == 0)
            reasons = np.select(
                [np.full(self.rows, sign == "log"), by_zero, np.isnan(values)], [0, 1, 2], 3
            )
            faults[new] = ((len(self.reasons) + reasons) * self.rows + np.arange(self.rows))[new]
            self.reasons += [
                f"{text} {reason}"
                for reason in (
                    _NO_LOGARITHM,
                    "divides by zero",
                    "takes a root of a negative number",
                    "is too large",
                )
            ]
        values[unknown | new] = np.nan
        return _Column(values, faults)

    @cached_property
    def _periods(self) -> Array:
        """Each date as a count of periods, so that a skipped one leaves a hole."""
        dates = self.dates
        if isinstance(dates, pd.PeriodIndex):
            return dates.asi8 // dates.freq.n
        distinct = dates.unique().sort_values()
        if not isinstance(dates, pd.DatetimeIndex):
            return dates.to_numpy() // max(np.gcd.reduce(np.diff(distinct)), 1)
        # Days follow one another over a weekend, but no lag reaches across a longer break.
        steps = np.ones(len(distinct), dtype=np.int64)
        steps[gaps(distinct) + 1] = 2
        return np.cumsum(steps)[distinct.get_indexer(dates)]

    @cached_property
    def _keys(self) -> pd.Index:
        return pd.MultiIndex.from_arrays([self.units, self._periods])

    def _lagged(self, column: _Column, periods: int) -> _Column:
        earlier = pd.MultiIndex.from_arrays([self.units, self._periods - periods])
        rows = self._keys.get_indexer(earlier)
        found = rows >= 0
        if isinstance(self.dates, pd.DatetimeIndex):
            # How many days a break holds is not known, so every step on the way must be there.
            places = self._keys.argsort().argsort()
            found &= places - places[rows] == periods
        return _Column(
            np.where(found, column.values[rows], np.nan), np.where(found, column.faults[rows], 0)
        )

    def _trend(self, column: _Column, degree: int, text: str) -> _Column:
        """Legendre polynomials on [-1, 1] keep the fit well conditioned, where powers would not."""
        logs = self._operated("log", text, column)
        result = self._plain(np.full(self.rows, np.nan))
        present = ~np.isnan(logs.values) | (logs.faults > 0)
        fitted, short = present & ~self.omitted, []
        for rows in pd.RangeIndex(self.rows).groupby(self.units).values():
            used, given = rows[fitted[rows]], rows[present[rows]]
            if logs.faults[used].any():
                result.faults[given] = logs.faults[used][logs.faults[used] > 0][0]
            elif len(used) > degree + 1:
                span = self._periods[given]
                curve = np.polynomial.Legendre.fit(self._periods[used], logs.values[used], degree)
                inside = rows[
                    (self._periods[rows] >= span.min()) & (self._periods[rows] <= span.max())
                ]
                result.values[inside] = curve(self._periods[inside])
            elif len(used):
                short.append(self.frame.index[rows[0]])
        if not fitted.any() or (short and not self.is_panel):
            raise InputError(f"{text} needs at least {degree + 2} values, and has {fitted.sum()}")
        first, last = (
            date_text(end) for end in (self.dates[fitted].min(), self.dates[fitted].max())
        )
        self.notes.append(
            f"{text} is fitted on {first} to {last}"
            + ", unit by unit" * self.is_panel
            + ", without the omitted dates" * bool((present & self.omitted).any())
        )
        if short:
            self.notes.append(f"{text} has too few values in {listed(row[0] for row in short)}")
        return self._operated("exp", text, result)

    def _date_test(self, relation: str, text: str) -> Array:
        """A year stands for the whole of it, as under `--start` and `--end`."""
        first, last = span_of(text, self.dates)
        dates = ticks(self.dates)
        if self.dates.dtype.kind == "i" and first > dates.max():
            raise InputError("the data have no dates, so give an observation's number")
        return _OPERATIONS[relation]((dates > last).astype(int) - (dates < first), 0)

    def _date_part(self, part: str) -> Array:
        if self.dates.dtype.kind == "i":
            raise InputError(f"the data have no dates, and so no {part}")
        return getattr(self.dates, part)
