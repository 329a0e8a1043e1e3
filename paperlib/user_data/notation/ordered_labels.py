"""Labels that put rows in an order, though they cannot be read as dates."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from paperlib.core.arrays import Array
from paperlib.user_data.cells import Cell, fold
from paperlib.user_data.notation.date_labels import named_part

# Under "counts up", the rows are consecutive and oldest first, as rows without dates are taken.
Order = Literal["counts up", "unclear"]
FEWEST_LABELS = 6
_MOSTLY = 0.85
_MOST_WORDS = 4
_CYCLES = (
    ("winter", "spring", "summer", "autumn"),
    ("winter", "spring", "summer", "fall"),
    ("mon", "tue", "wed", "thu", "fri"),
    ("mon", "tue", "wed", "thu", "fri", "sat", "sun"),
)
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}
# In t-1, t-2, ... the numbers rise as time runs back.
_BACKWARDS = re.compile(r"(?:^|\W)[^\W\d]? ?[-−] ?\d|\b(?:lag|ago|before|minus|bce?)(?![a-z])")


def order_of_labels(cells: Sequence[Cell]) -> Order | None:
    """What text such as P001 or "Spring 1990" says of the rows' order; None for names or remarks.

    The labels are distinct, and in the order of the rows.
    """
    texts = [fold(cell) for cell in cells]
    numbers = _numbers_in(texts) if len(texts) > 1 else None
    if numbers is None:
        return None
    varying = [column for column in numbers.T if np.ptp(column) > 0]
    if _count_up(varying):
        return "unclear" if any(map(_BACKWARDS.search, texts)) else "counts up"
    return "unclear" if len(texts) >= FEWEST_LABELS and any(map(_holds_an_order, varying)) else None


def order_of_cycle(cells: Sequence[Cell]) -> Order | None:
    """The same for quarters, months, seasons or weekdays, repeated without their years."""
    distinct = set(cells)
    if len(cells) < FEWEST_LABELS or not 4 <= len(distinct) <= 12:
        return None
    places = {cell: found[1] for cell in distinct if (found := named_part(cell))}
    for cycle in _CYCLES:
        if len(places) < len(distinct) == len(cycle):
            places = {
                c: n for c in distinct for n, word in enumerate(cycle) if word[:3] == fold(c)[:3]
            }
    if len(set(places.values())) < len(distinct):
        return None
    ranks = np.unique([places[cell] for cell in cells], return_inverse=True)[1]
    steps = np.diff(ranks) % len(distinct)
    if (steps == 1).all():
        return "counts up"
    return "unclear" if max(np.mean(steps == s) for s in (1, len(distinct) - 1)) > _MOSTLY else None


def is_broken_count(numbers: Array) -> bool:
    """Whether numbers count periods, but downwards or with gaps."""
    steps = np.diff(numbers)
    steps = steps[steps != 0]
    if len(steps) < FEWEST_LABELS - 1:
        return False
    usual = np.median(steps)
    are_whole = bool((numbers % 1 == 0).all())
    if usual < 0:
        # Days or seconds, counted from some epoch, fall by months of unequal length.
        slack = 0.04 if are_whole and abs(usual) >= 28 else 1e-9
        return bool(np.mean(np.abs(steps / usual - 1) <= slack) > _MOSTLY)
    return bool(are_whole and np.mean(steps == 1) > _MOSTLY and (steps > 1).any())


def years_run_backwards(cells: Sequence[Cell]) -> bool:
    """Whether labels such as "Spring 1990" hold years, and those fall from first to last."""
    years = [int(found[0]) for c in cells if (found := re.search(r"(?:1[89]|20)\d\d", fold(c)))]
    return len(years) > _MOSTLY * len(cells) and years[0] > years[-1]


def _numbers_in(texts: Sequence[str]) -> Array | None:
    """(label, number): those in short labels, if nearly all have some. Remarks are longer."""
    if all(re.fullmatch(r"[ivxlcdm]{1,15}", text) for text in texts):
        return np.array([[_roman(text)] for text in texts])
    short = [text for text in texts if len(re.findall(r"[^\W\d]+", text)) <= _MOST_WORDS]
    runs = [found for text in short if (found := re.findall(r"\d{1,15}", text))]
    if len(runs) < _MOSTLY * len(texts):
        return None
    # Labels may differ in how many numbers they hold, so take those at both ends.
    fewest = min(map(len, runs))
    if fewest == max(map(len, runs)):
        return np.array([list(map(int, run)) for run in runs])
    return np.array([list(map(int, run[:fewest] + run[-fewest:])) for run in runs])


def _count_up(numbers: Sequence[Array]) -> bool:
    """Whether one number rises by one, or two do as a year and its quarter, month or week."""
    if len(numbers) != 2:
        return len(numbers) == 1 and bool((np.diff(numbers[0]) == 1).all())
    for years, parts in (numbers, numbers[::-1]):
        ends = np.isin(parts[:-1], [52, 53] if parts.max() >= 52 else [parts.max()])
        turns = ends & (parts[1:] == 1) & np.isin(np.diff(years), [1, -99])
        moves_on = (np.diff(years) == 0) & (np.diff(parts) == 1)
        if parts.max() in (2, 4, 12, 52, 53) and (turns | moves_on).all():
            return True
    return False


def _holds_an_order(numbers: Array) -> bool:
    """Whether numbers mostly rise or fall, or are years or a count that has been shuffled."""
    steps = np.diff(numbers)
    moves = steps[steps != 0]
    if max(np.mean(moves > 0), np.mean(moves < 0)) > _MOSTLY or np.mean(abs(moves) == 1) > _MOSTLY:
        return True
    distinct = np.unique(numbers)
    is_dense = len(distinct) > _MOSTLY * (np.ptp(distinct) + 1)
    are_years = distinct[0] >= 1800 and distinct[-1] <= 2100
    return bool(is_dense and (are_years or len(distinct) == len(numbers)))


def _roman(text: str) -> int:
    values = [_ROMAN[letter] for letter in text]
    return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True))
