"""Numbers as people write them, with either decimal mark."""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, plain, shown
from paperlib.user_data.notation.flags import may_be_scale, split_flags

MISSING = frozenset(
    {"", ".", "..", "...", "…", ":", "-", "--", "–", "—", "na", "n/a", "n.a.", "n.a", "nd", "nan"}
    | {"null", "none", "<na>", "#n/a", "#n/a n/a", "#na", "#nv", "#n/d", "#n/b"}
)
MARKS = {".": "point", ",": "comma"}
# ": c" at Eurostat; "[x]" in British tables, and "(D)" or "(NA)" in American ones.
_FLAGGED_MISSING = re.compile(
    r"(?::|\.{2,3}|…|n\.a\.) ?[(\[]?[a-z]{0,4}(?:@[a-z]+)?[)\]*]?|\[[cuwxz]\]|\((?:[dsx]|na|nm)\)"
)
_DIGITS = frozenset("0123456789")
_OPENINGS = _DIGITS | {"-"}
_LONGEST = 60
_UNPLAIN = re.compile(r"[^-+.eE0-9\n]")
_SURE_POINT = re.compile(r"\.(?!\d{3}\n)")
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
    if not isinstance(cell, str) or cell[:1] in _DIGITS:
        return False
    text = cell.casefold()
    return text in MISSING or bool(_FLAGGED_MISSING.fullmatch(plain(text)))


def is_number(cell: Cell) -> bool:
    """With or without flags."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    return bool(readings(cell) or _flagged(cell))


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks without which some cell is not a number."""
    texts = (cell for cell in without_flags(list(cells))[0] if isinstance(cell, str))
    return {mark for found in map(readings, texts) if len(found) == 1 for mark in found}


def without_flags(cells: Sequence[Cell]) -> tuple[list[Cell], dict[int, str]]:
    """The cells with bare numbers in place of flagged ones, and the flags by position."""
    bare, flags = list(cells), {}
    for position, cell in enumerate(cells):
        if not isinstance(cell, str) or (cell[-1:] in _DIGITS and cell[0] in _OPENINGS):
            continue
        if found := _flagged(cell):
            bare[position], flags[position] = found
    return bare, flags


def possible_scales(values: Array, flags: Mapping[int, str]) -> list[int]:
    """Where a "b" may mean billions: most numbers have one, or the next ones are far larger."""
    doubtful = [p for p, flag in flags.items() if may_be_scale(flag) and not np.isnan(values[p])]
    if not doubtful:
        return []
    others = np.setdiff1d(np.flatnonzero(~np.isnan(values)), doubtful)
    if len(doubtful) > len(others):
        return doubtful

    def is_dwarfed(position: int) -> bool:
        at = int(np.searchsorted(others, position))
        beside = np.abs(values[others[max(at - 1, 0) : at + 1]])
        return bool(1 <= abs(values[position]) < beside.min() / 100)

    return list(filter(is_dwarfed, doubtful))


def plain_numbers(cells: Sequence[Cell], decimal: str | None) -> Array | None:
    """A column as programs write it, read all at once; None for one that needs `parse_numbers`."""
    filled = [cell for cell in cells if cell != ""]
    kinds = set(map(type, filled))
    if kinds == {str}:
        text = "\n".join(filled) + "\n"  # type: ignore[arg-type]
        is_point = "." not in text or decimal == "." or _SURE_POINT.search(text)
        if decimal == "," or not is_point or _UNPLAIN.search(text):
            return None
    elif kinds != {float}:
        return None
    try:
        values = np.array([np.nan if cell == "" else cell for cell in cells], dtype=float)
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def parse_numbers(
    cells: Sequence[Cell],
    *,
    place: Callable[[int], str],
    decimal: str | None = None,
    usual_mark: Callable[[], str | None] = lambda: None,
    needed: Array | None = None,
) -> Array:
    """One column's numbers, NaN where missing.

    Args:
        place: Words for where a cell is, given its position.
        decimal: The decimal mark, if known. Otherwise the column's own cells must show it, or
            else `usual_mark`, which is asked only about a column of numbers like 1.234.
        needed: Which cells must be readable; by default, all. Any other may count as missing.
    """
    needed = np.ones(len(cells), dtype=bool) if needed is None else needed
    written: dict[int, dict[str, float]] = {}
    values = np.full(len(cells), np.nan)
    for position, cell in enumerate(cells):
        if isinstance(cell, float):
            values[position] = cell
        elif isinstance(cell, str) and (found := readings(cell)):
            written[position] = found
        elif needed[position] and not is_missing(cell):
            raise InputError(f"{place(position)}: {shown(cell)} is not a number{_remedy(cell)}")

    mark = decimal or _decimal_mark(written, cells, place, usual_mark)
    for position, found in written.items():
        if mark in found:
            values[position] = found[mark]
        elif needed[position]:
            raise InputError(
                f"{place(position)}: {shown(cells[position])} is not a number with a "
                f"decimal {MARKS[mark]}"
            )
    _require_one_scale(cells, np.where(needed, values, np.nan), place)
    return np.where(np.isinf(values), np.nan, values)


def _remedy(cell: Cell) -> str:
    if not isinstance(cell, str) or len(cell) > 20:
        return ""
    if _DIGITS.isdisjoint(cell) or cell.startswith("#"):
        return f"; if it stands for a missing value, give --missing {shlex.quote(cell)}"
    return "; write it in full, without a scale or a unit" * cell[-1].isalpha()


def _flagged(text: str) -> tuple[str, str] | None:
    """The number and its flags, if the text has both."""
    if len(text) > _LONGEST or _DIGITS.isdisjoint(text):
        return None
    number, flags = split_flags(plain(text))
    # "1 Provisional" is a footnote.
    is_footnote = len(number) == 1 and len(flags) > 5 and flags.isalpha()
    return (number, flags) if flags and not is_footnote and readings(number) else None


def _decimal_mark(
    written: dict[int, dict[str, float]],
    cells: Sequence[Cell],
    place: Callable[[int], str],
    usual_mark: Callable[[], str | None],
) -> str:
    marks = [next(iter(found)) for found in written.values() if len(found) == 1]
    if marks:
        return max(MARKS, key=marks.count)
    unclear = next((p for p, found in written.items() if found["."] != found[","]), None)
    if unclear is None:
        return "."
    if mark := usual_mark():
        return mark
    low, high = sorted(written[unclear].values(), key=abs)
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


def readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that makes the text a number."""
    if len(text) > _LONGEST:
        return {}
    # Most cells are plain, and a point followed by other than three digits is a decimal point.
    if "." in text and text[-4:-3] != "." and text.isascii() and "_" not in text:
        with suppress(ValueError):
            return {".": float(text)}
    if text.isdecimal() and text.isascii():
        return dict.fromkeys(MARKS, float(text))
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
