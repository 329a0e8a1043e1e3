"""The frequency of each date in a column that may hold years, quarters and months together."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell
from paperlib.user_data.notation.dates import column_labels, column_numbers, parse_dates

_WORDS = {12: "annual", 6: "half-yearly", 3: "quarterly", 1: "monthly", 0: "daily or weekly"}
_MONTHS_LONG = {"year": 12, "half": 6, "quarter": 3}
# Fewer dates than this at a wider spacing may as well be a stretch with gaps.
_SHORTEST_STRETCH = 4


def frequency_word(months: int) -> str:
    """The adjective for periods of that many months; 0 stands for any shorter period."""
    return _WORDS.get(months) or (f"{months}-monthly" if months % 12 else f"{months // 12}-yearly")


def in_months(dates: pd.Index) -> tuple[Array, int]:
    """Each date's first month, counted from 1970, and the months in one period: 0 for days."""
    if isinstance(dates, pd.PeriodIndex):
        unit = {"Y": 12, "Q": 3, "M": 1}[dates.freq.rule_code[0]]
        return dates.asi8 * unit, unit * dates.freq.n
    return dates.to_numpy().astype("datetime64[M]").astype(np.int64), 0


def by_frequency(cells: Sequence[Cell]) -> dict[int, list[Cell]]:
    """A column's distinct dates, by the months in their periods. Other cells are left out.

    The result is empty where the cells only count.
    """
    labels, numbers = column_labels(cells), column_numbers(tuple(cells))
    values = np.array(numbers, dtype=float)
    are_years = (values >= 1000) & (values <= 2999) & (values % 1 == 0)
    groups: dict[int, list[Cell]] = {}
    spaced: list[Cell] = []
    kinds = set()
    for cell, label in zip(compress(cells, labels), filter(None, labels), strict=True):
        if label.kind in _MONTHS_LONG:
            groups.setdefault(_MONTHS_LONG[label.kind], []).append(cell)
        else:
            spaced.append(cell)
            kinds.add(label.kind)
    if groups.keys() == {3} and not spaced and not are_years.any():
        # Years may be written as their last quarters.
        return found if len(found := _spaced(groups[3])) > 1 else groups
    if not groups and not spaced:
        if not _are_numbered(values[~np.isnan(values) & ~are_years]):
            are_years[:] = False
        spaced = list(compress(cells, (~np.isnan(values) & ~are_years).tolist()))
    years = list(compress(cells, are_years.tolist()))
    by_spacing = _spaced(spaced) if len(spaced) > 1 else {}
    if years:
        groups.setdefault(12, []).extend(years)
    # One day or month among quarters is the same series, typed another way.
    if len(spaced) == 1 and not groups.keys() & {3, 6}:
        by_spacing = {1: spaced} if kinds and kinds <= {"month", "part"} else {}
    for months, more in by_spacing.items():
        groups.setdefault(months, []).extend(more)
    return groups


def _are_numbered(numbers: Array) -> bool:
    """Whether they are like 1990.1 or 199001. Beside 1990.25, or in a count, 1990 is no year."""
    hundredths = set(np.unique(np.round(numbers % 1 * 100, 1)).tolist())
    if hundredths == {0}:
        return bool(numbers.min() > 10_000)
    return hundredths <= {10, 20, 30, 40} or hundredths <= set(range(1, 13))


def _spaced(cells: Sequence[Cell]) -> dict[int, list[Cell]]:
    """Dates that show their frequency by their spacing alone, which may change along the way."""
    try:
        dates = parse_dates(cells, place=str, exact=True)
    except InputError:
        return {}
    if dates.dtype.kind == "i":
        return {}
    months = in_months(dates)[0]
    distinct, position, counts = np.unique(months, return_inverse=True, return_counts=True)
    has_days = dates.nunique() > len(distinct) + _SHORTEST_STRETCH
    alone = (counts == 1) | (not has_days)
    finest = 0 if has_days else int(np.gcd.reduce(np.diff(distinct))) or 12
    lengths = np.full(len(distinct), finest)
    for length in (1, 3, 6, 12):
        if length > finest:
            lengths[_stretches(distinct, alone, length)] = length
    # Between two dates at the finest spacing, wider steps are gaps.
    if (fine := np.flatnonzero(lengths == finest)).size:
        lengths[fine[0] : fine[-1]] = finest
    rest = np.diff(distinct[lengths == finest])
    if finest and rest.size:
        usual = int(np.bincount(rest).argmax())
        lengths[lengths == finest] = usual
    elif finest:
        lengths[:] = lengths.max()
    return {
        length: list(compress(cells, (lengths[position] == length).tolist()))
        for length in np.unique(lengths).tolist()
    }


def _stretches(months: Array, alone: Array, length: int) -> Array:
    """Which of the sorted months lie in a run of steps of `length`, each alone in its period."""
    _, period, sharing = np.unique(months // length, return_inverse=True, return_counts=True)
    in_step = (np.diff(months) == length) & alone[1:] & alone[:-1]
    runs = np.concatenate([[0], np.cumsum(~in_step)])
    is_long = np.bincount(runs)[runs] >= _SHORTEST_STRETCH
    return is_long & (sharing[period] == 1)
