"""Codes for a missing value: those that the user names, and those that a series gives away."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_several
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, shown
from paperlib.user_data.notation.numbers import readings
from paperlib.user_data.series.rows import DatedRows
from paperlib.user_data.series.strays import find_strays

Missing = float | str | Sequence[float | str] | None


@dataclass(frozen=True, kw_only=True)
class MissingCodes:
    """What `--missing` says.

    Attributes:
        texts: The codes that were given as text, folded.
        numbers: The codes that are numbers, also as single precision stores them.
        all_real: Whether every other number is real, and so needs no judging.
    """

    texts: frozenset[str]
    numbers: frozenset[float]
    all_real: bool

    def __bool__(self) -> bool:
        return bool(self.texts or self.numbers)

    def blanked(self, cells: Sequence[Cell]) -> list[Cell]:
        """The cells without those that are codes whatever the column's decimal mark may be."""
        codes = {cell for cell in set(cells) if isinstance(cell, str) and self._is_code(cell)}
        return ["" if cell in codes or cell in self.numbers else cell for cell in cells]

    def _is_code(self, text: str) -> bool:
        values = set(readings(text).values())
        return (bool(values) and values <= self.numbers) or fold(text) in self.texts


def parse_missing(missing: Missing) -> MissingCodes:
    """One code or several, as numbers or text. "none" is no code: it says that numbers are real."""
    texts, numbers = set(), set()
    for code in as_several(missing):
        if isinstance(code, str):
            texts.add(fold(code))
            if found := readings(code.strip()):
                numbers.add(found.get(".", found.get(",", np.nan)))
        elif isinstance(code, Real) and not isinstance(code, bool):
            numbers.add(float(code))
        elif code is not None:
            raise InputError(f"a code for a missing value is a number or text, not {code!r}")
    with np.errstate(over="ignore", under="ignore"):
        single = {float(np.float32(code)) for code in numbers if 1e-37 < abs(code) < 3.41e38}
    return MissingCodes(
        texts=frozenset(texts - {"none", ""}),
        numbers=frozenset(numbers | single),
        all_real="none" in texts,
    )


def require_no_codes(rows: DatedRows, position: int, values: Array, used: Array) -> None:
    """Refuse a value in the `used` rows that is surely a code, and warn of one that may be."""
    units = None if rows.index.nlevels == 1 else pd.factorize(rows.index.codes[0])[0]
    strays = find_strays(values, units)

    def described(found: Array, verb: str) -> str:
        first = int(found[0])
        cell = rows.table.rows[rows.numbers[first]][position]
        text = f"{rows.place(position, first)}: {shown(cell)} {verb} a code for a missing value"
        if (near := strays.usual[first]) != values[first] and not np.isnan(near):
            text += f", since at {rows.label(first)} the series is near {near:.6g}"
        if len(found) > 1:
            text += f" ({len(found)} such cells, the last at {rows.label(int(found[-1]))})"
        codes = map(_option, dict.fromkeys(values[found].tolist()))
        return f"{text}; give {listed(codes, 4).replace(', --', ' --')} if it is one"

    if (sure := np.flatnonzero(strays.sure & used)).size:
        raise InputError(f"{described(sure, 'looks like')}, or --missing none if it is real")
    if (doubtful := np.flatnonzero(strays.doubtful & used)).size:
        warnings.warn(f"{described(doubtful, 'may be')}. It is used as a number", stacklevel=2)


def _option(code: float) -> str:
    """The option that blanks `code`, ready to paste."""
    # Stata's -999.9 is -999.9000244140625.
    is_single = not code.is_integer() or abs(code) > 1e15
    is_single = is_single and abs(code) < 3.41e38 and float(np.float32(code)) == code
    text = str(np.float32(code) if is_single else code).removesuffix(".0").replace("e+", "e")
    return f"--missing {text}"
