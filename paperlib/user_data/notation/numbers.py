"""Numbers as people write them, with either decimal mark."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, plain, shown

MISSING = frozenset(
    {"", ".", "..", "...", "…", ":", "-", "--", "–", "—", "na", "n/a", "n.a.", "n.a", "nd", "nan"}
    | {"null", "none", "<na>", "#n/a", "#n/a n/a", "#na", "#nv", "#n/d", "#n/b"}
)
MARKS = {".": "point", ",": "comma"}
_MISSING_CODES = (-999.0, -9999.0, -99999.0, -999.9, -99.99)
_SIGNS = str.maketrans("−–－０１２３４５６７８９．，’", "---0123456789.,'")
_SYMBOL = re.compile(r"\s*[%$€£¥]\s*")


def _grammar(mark: str, grouped: str) -> re.Pattern[str]:
    unsigned = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[+-]?(?:{unsigned})(?:[eE][+-]?\d+)?", re.ASCII)


_GRAMMARS = {
    # The second grouping is the Indian one: 12,34,567.
    ".": _grammar(".", r"[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}"),
    ",": _grammar(",", r"[1-9]\d{0,2}(?:[. ']\d{3})+"),
}
_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_readings(cell)))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks without which some cell is not a number."""
    readings = (_readings(cell) for cell in cells if isinstance(cell, str))
    return {mark for found in readings if len(found) == 1 for mark in found}


def parse_numbers(
    cells: Sequence[Cell],
    *,
    place: Callable[[int], str],
    decimal: str | None = None,
    usual_mark: Callable[[], str | None] = lambda: None,
) -> Array:
    """One column's numbers, NaN where missing.

    Args:
        place: Words for where a cell is, given its position.
        decimal: The decimal mark, if known. Otherwise the column's own cells must show it, or
            else `usual_mark`, which is asked only about a column of numbers like 1.234.
    """
    readings: dict[int, dict[str, float]] = {}
    values = np.full(len(cells), np.nan)
    for position, cell in enumerate(cells):
        if isinstance(cell, float):
            values[position] = cell
        elif isinstance(cell, str) and (found := _readings(cell)):
            readings[position] = found
        elif not is_missing(cell):
            raise InputError(f"{place(position)}: {shown(cell)} is not a number")

    mark = decimal or _decimal_mark(readings, cells, place, usual_mark)
    for position, found in readings.items():
        if mark not in found:
            raise InputError(
                f"{place(position)}: {shown(cells[position])} is not a number with a "
                f"decimal {MARKS[mark]}"
            )
        values[position] = found[mark]
    _require_one_scale(cells, values, place)
    return values


def _decimal_mark(
    readings: dict[int, dict[str, float]],
    cells: Sequence[Cell],
    place: Callable[[int], str],
    usual_mark: Callable[[], str | None],
) -> str:
    marks = [next(iter(found)) for found in readings.values() if len(found) == 1]
    if marks:
        return max(MARKS, key=marks.count)
    unclear = next((p for p, found in readings.items() if found["."] != found[","]), None)
    if unclear is None:
        return "."
    if mark := usual_mark():
        return mark
    low, high = sorted(readings[unclear].values(), key=abs)
    raise InputError(
        f"{place(unclear)}: {shown(cells[unclear])} may be {low:g} or {high:g}; "
        "give the decimal mark with --decimal point or --decimal comma"
    )


def _require_one_scale(cells: Sequence[Cell], values: Array, place: Callable[[int], str]) -> None:
    """Refuse cells that are numbers, but not on the footing of the rest of their column."""
    if (infinite := np.flatnonzero(np.isinf(values))).size:
        raise InputError(f"{place(infinite[0])}: {shown(cells[infinite[0]])} is not finite")
    known = np.flatnonzero(~np.isnan(values) & (values != 0))
    percent = np.array([isinstance(cell, str) and "%" in cell for cell in cells])[known]
    if percent.any() and not percent.all():
        odd = known[percent != (percent.mean() > 0.5)][0]
        raise InputError(f"{place(odd)}: {shown(cells[odd])}, but only some cells have a % sign")
    coded = np.isin(values, _MISSING_CODES)
    others = values[~coded & ~np.isnan(values)]
    if coded.any() and others.size and values[coded].max() < others.min() - 3 * np.ptp(others):
        first = int(coded.argmax())
        raise InputError(
            f"{place(first)}: {shown(cells[first])} looks like a code for a missing value; "
            "leave the cell empty"
        )


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that makes the text a number."""
    if len(text) > 60:
        return {}
    # Most cells are plain, and a point followed by other than three digits is a decimal point.
    if "." in text and text[-4:-3] != "." and text.isascii() and "_" not in text:
        with suppress(ValueError):
            return {".": float(text)}
    text = _SYMBOL.sub("", plain(text.translate(_SIGNS)), count=1)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    return {
        mark: float(text.translate(_TO_PYTHON[mark]))
        for mark, grammar in _GRAMMARS.items()
        if grammar.fullmatch(text)
    }
