"""Dates whose year is written apart from its quarter or month: in another column or row."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from paperlib.user_data.cells import Cell, fold, text_of
from paperlib.user_data.notation.date_labels import (
    Kind,
    Label,
    date_label,
    is_projection,
    is_provisional,
    marks_of,
    named_part,
    unmarked,
)
from paperlib.user_data.notation.dates import bare_number, column_labels, is_year

Part = tuple[Kind, int]
YEAR_NAMES = ("year", "yr", "jahr", "année", "annee", "año", "anno", "jaar")
FISCAL_YEAR_NAME = re.compile(r"fy|(?:fiscal|financial|budget|fin|f)[ ._-]?(?:years?|yr)")
PART_NAMES: dict[Kind, tuple[str, ...]] = {
    "month": ("month", "monat", "mois", "mes", "mon", "mo"),
    "quarter": (
        "quarter",
        "qtr",
        "quartal",
        "trimestre",
        "q",
        "qrt",
        "fiscal quarter",
        "fq",
        "fqtr",
    ),
    "half": ("half", "semester", "halbjahr", "semestre"),
    "part": ("period",),
}
_WHOLE_YEAR = re.compile(
    r"(?:(?:annual|yearly|(?:full|whole|calendar|fiscal) year|year|jahr|année|año|anno|jaar|all"
    r"|total|sum|summe|average|avg|mean|ann|an|a|a0?1|y|fy|cy)\b[ .,:]*){1,2}"
)
_LETTER = re.compile(r"[^\W\d]")
_LETTERS = {"month": "M", "quarter": "Q", "half": "H", "part": ":"}
_IN_A_YEAR = {"month": 12, "quarter": 4, "half": 2, "part": 12}
_YEARLY: Part = ("year", 1)


def is_part(cell: Cell) -> bool:
    """Whether a cell names a half, a quarter or a month, or else the year as a whole."""
    found = _part(cell, "part")
    return found is not None and found[1] <= 12


def joined_labels(years: Sequence[Cell], parts: Sequence[Cell], name: str) -> list[Cell]:
    """One label for each row. `name` heads the column of parts. Merged cells give a year once."""
    kind: Kind = next((kind for kind, names in PART_NAMES.items() if fold(name) in names), "part")
    read = {cell: _part(cell, kind) for cell in set(parts)}
    if kind == "quarter" and any(one and one[1] > 4 for one in read.values()):
        # Months, as in 1, 4, 7 and 10, may stand for quarters.
        read = {cell: _part(cell, "part") for cell in read}
    found = [read[cell] for cell in parts]
    # A lone "Total" with no year beside it closes the table, and not a year.
    totals_recur = found.count(_YEARLY) > 1
    filled: list[Cell] = []
    current: Cell = ""
    for year, part in zip(years, found, strict=True):
        current = current if year == "" else year
        filled.append(current if part and (part != _YEARLY or totals_recur) else year)
    distinct = list(dict.fromkeys(filled))
    labels = dict(zip(distinct, _years(distinct), strict=True))
    opening = _opening_part([labels[year] for year in filled], found)
    given_once = "" in years

    def label(year: Cell, cell: Cell, part: Part | None) -> Cell:
        known = labels[year]
        if known is None or part is None:
            return f"{text_of(year)} {text_of(cell)}".strip()
        if part != _YEARLY and (opening or (known.fiscal and part[0] == "month")):
            is_split = len(re.findall(r"\d+", text_of(unmarked(year)))) > 1
            if not opening or not (is_split if known.fiscal else given_once):
                # It may lie in either of two calendar years, so it gets a label that is no date.
                return f"{text_of(cell)} of the fiscal year {text_of(year)}"
            known = Label("year", known.year + (part[1] < opening))
        return _written(known, part) + _marks(year, cell)

    rows = list(zip(filled, parts, found, strict=True))
    written = {row: label(*row) for row in dict.fromkeys(rows)}
    return [written[row] for row in rows]


def with_years_carried(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Labels such as 1990 Q1, Q2, Q3, Q4, Total, each with its year. Others stay as they are."""
    counts = Counter(cells)
    lone: dict[Cell, Part] = {
        cell: part
        for cell in counts
        if isinstance(cell, str)
        and _LETTER.search(cell)
        and not date_label(cell)
        and (part := _lone_part(cell))
    }
    if sum(counts[cell] for cell in lone) < 2:
        return cells
    years = dict(zip(counts, _years(list(counts), whole=False), strict=True))
    # Totals that all come after the last date close the table, and not a year.
    end = max((row for row, cell in enumerate(cells) if years[cell]), default=0)
    totals_recur = any(lone.get(cell) == _YEARLY for cell in cells[:end])
    carried: list[Cell] = []
    year, last, direction = None, None, 0
    for cell in cells:
        part = lone.get(cell)
        if part is None:
            year = years[cell] or (None if cell != "" else year)
            last = (year.kind, year.first) if year and year.kind in _LETTERS else None
        elif year and part != _YEARLY:
            if last and last[0] == part[0]:
                step = part[1] - last[1]
                # January follows December in the next year, whether or not that is written.
                turns = direction and step == -direction * (_IN_A_YEAR[part[0]] - 1)
                year = year._replace(year=year.year + direction * bool(turns))
                direction = step if abs(step) == 1 and not turns else direction
            cell, last = _written(year, part) + _marks(cell), part
        elif year and last and totals_recur:
            cell, last = _written(year, part) + _marks(cell), None
        carried.append(cell)
    return carried


def _part(cell: Cell, usual: Kind) -> Part | None:
    found = named_part(cell)
    if found is None:
        return _YEARLY if _WHOLE_YEAR.fullmatch(fold(unmarked(cell))) else None
    kind, number = usual if found[0] == "part" else found[0], found[1]
    # The US Bureau of Labor Statistics numbers the year's average M13, Q05 or S03.
    return _YEARLY if number in (0, _IN_A_YEAR[kind] + 1) else (kind, number)


def _lone_part(text: str) -> Part | None:
    """A part that needs a year from above. A number could be a count, or a footnote's."""
    if len(text) > 30 or bare_number(text) is not None:
        return None
    return _part(re.sub(r"\W*\b\d{4}\b\W*", "", text), "part")


def _years(cells: Sequence[Cell], *, whole: bool = True) -> list[Label | None]:
    """The label of each distinct cell, with bare years too; if `whole`, only those of years."""
    labels = []
    for cell, label in zip(cells, column_labels(cells), strict=True):
        number = bare_number(cell)
        if label is None and number is not None and (is_year(number) or (whole and number < 100)):
            label = Label("year", int(number))
        labels.append(label if label and (label.kind == "year" or not whole) else None)
    return labels


def _opening_part(years: Sequence[Label | None], parts: Sequence[Part | None]) -> int | None:
    """The month or quarter that opens each year, if the rows run through New Year within one."""
    rows = [(y.year, *p) for y, p in zip(years, parts, strict=True) if y and p and p != _YEARLY]
    last = max((number for _, _, number in rows), default=0)
    # Quarters may go by their first or last months.
    numbers = sorted({number for _, _, number in rows})
    if [b - a for a, b in pairwise(numbers)] == [3, 3, 3]:
        quarters = [(p[0], numbers.index(p[1]) + 1) if p and p != _YEARLY else p for p in parts]
        opening = _opening_part(years, quarters)
        return opening and numbers[opening - 1]
    if last not in (4, 12):
        return None
    # In shuffled rows, any pair of neighbours may turn up.
    if 5 * sum((b[2] - a[2]) % last in (1, last - 1) for a, b in pairwise(rows)) < 4 * len(rows):
        return None
    pairs = {(min(pair), max(pair)) for pair in pairwise(rows)}
    within = any(a[:2] == b[:2] and (a[2], b[2]) == (1, last) for a, b in pairs)
    openings = {b[2] for a, b in pairs if (b[0] - a[0], b[2] - a[2]) == (1, 1)}
    return openings.pop() if within and len(openings) == 1 else None


def _written(year: Label, part: Part) -> str:
    kind, number = part
    text = f"FY{year.year}" if year.fiscal else f"{year.year:02}"
    if part == _YEARLY:
        return text
    return f"{text}{'Q' if year.fiscal and kind == 'part' else _LETTERS[kind]}{number}"


def _marks(*cells: Cell) -> str:
    if any(map(is_projection, cells)):
        return " (forecast)"
    if any(map(is_provisional, cells)):
        return " (p)"
    # A footnote may say what it means.
    return next((mark for cell in cells for mark in marks_of(cell)), "")
