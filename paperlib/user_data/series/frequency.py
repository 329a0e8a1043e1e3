"""Series at one frequency: rows picked from a mixed column, or finer series aggregated."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, shown
from paperlib.user_data.notation.date_labels import (
    date_label,
    is_provisional,
    is_transition_quarter,
)
from paperlib.user_data.notation.dates import bare_number, column_labels, is_year, parse_dates
from paperlib.user_data.notation.mixed_dates import by_frequency, frequency_word, in_months
from paperlib.user_data.series.aggregation import aggregated, native_lengths

FREQUENCIES = {"annual": 12, "quarterly": 3, "monthly": 1}
AGGREGATES = {"mean": "mean", "sum": "sum", "last": "last value"}
_PERIODS = {12: "year", 3: "quarter", 1: "month"}
_UNITS = {12: (12, "Y"), 6: (3, "2Q"), 3: (3, "Q"), 1: (1, "M")}


def rows_at_one_frequency(
    cells: Sequence[Cell], frequency: str | None
) -> tuple[list[bool], list[str]]:
    """Which date cells to keep, and notes. Call it on every column of dates, before `parse_dates`.

    Of mixed dates, those at `frequency` are kept, or else the nearest finer ones, which
    `at_frequency` aggregates. Without a frequency, the finer of two is kept if the coarser rows
    are only its totals, or are fewer and written alike; any other mixture is refused. Cells that
    are no dates are kept, for `parse_dates` to refuse. Notes say how fiscal years are filed.
    Series that differ in frequency are parted first, by `time_column.split_by_frequency`.
    """
    require_known([frequency] if frequency else [], FREQUENCIES, "frequency")
    distinct = list(dict.fromkeys(cells))
    left_out = set(filter(is_transition_quarter, distinct))
    notes = ["left out the transition quarter of 1976, which is in no fiscal year"] * bool(left_out)
    groups = by_frequency([cell for cell in distinct if cell not in left_out])
    if len(groups) > 1 and (chosen := _chosen(groups, frequency)) is not None:
        others = [length for length in groups if length != chosen]
        left_out.update(cell for length in others for cell in groups[length])
        notes.append(
            f"used the {frequency_word(chosen)} rows, and left out the {_spans(groups, others)}"
            + "; --frequency chooses others" * (frequency is None)
        )
    kept = [cell for cell in distinct if cell not in left_out]
    if fiscal := _first_fiscal(kept):
        notes.append(
            "the dates are fiscal, and each is filed under the first year that it names: "
            f"{shown(fiscal[0])} under {fiscal[1]}"
        )
    if provisional := list(filter(is_provisional, kept)):
        notes.append(f"used as data, though marked as early figures: {listed(provisional)}")
    return [cell not in left_out for cell in cells], notes


def joining_notes(dates: Mapping[str, Sequence[Cell]]) -> list[str]:
    """Call before joining files or sheets, with each one's date cells by its name.

    It says so where fiscal years meet calendar ones, or fiscal years that are named another way,
    and refuses to join fiscal quarters to calendar ones.
    """
    distinct = {name: list(dict.fromkeys(cells)) for name, cells in dates.items()}
    fiscal = {name: found for name, cells in distinct.items() if (found := _first_fiscal(cells))}
    if not fiscal:
        return []
    name, (cell, year) = next(iter(fiscal.items()))
    if calendar := [other for other in dates if other not in fiscal]:
        for one in fiscal:
            if 12 not in by_frequency(distinct[one]) and 12 not in by_frequency(
                distinct[calendar[0]]
            ):
                raise InputError(
                    f"{one} has parts of fiscal years, such as {shown(fiscal[one][0])}, and "
                    f"{calendar[0]} has calendar dates; write the dates of both in one way"
                )
        return [
            f"fiscal years in {listed(fiscal)} are joined to calendar years in {listed(calendar)}, "
            f"which may cover other months: {shown(cell)} is matched with {year}"
        ]
    # FY1981 and 1980-81 are often one year, and are filed under two.
    for other, (other_cell, other_year) in fiscal.items():
        if _names_two_years(other_cell) != _names_two_years(cell):
            return [
                f"{name} and {other} name fiscal years differently, so check that they line up: "
                f"{shown(cell)} is taken as {year}, and {shown(other_cell)} as {other_year}"
            ]
    return []


def at_frequency(
    frame: pd.DataFrame, frequency: str | None, aggregate: str = "mean"
) -> tuple[pd.DataFrame, list[str]]:
    """`frame`, sorted by date or by (unit, date) without repeats, at `frequency`; and notes.

    A period that a series covers only in part is NaN. Call it without a frequency too: series
    that fill every third row of months become quarterly, or are refused beside monthly ones.
    """
    require_known([frequency] if frequency else [], FREQUENCIES, "frequency")
    require_known([aggregate], AGGREGATES, "aggregate")
    dates = frame.index.get_level_values(-1)
    if not isinstance(dates, pd.PeriodIndex | pd.DatetimeIndex):
        if frequency:
            raise InputError(f"--frequency {frequency} needs dates, and these rows only count")
        return frame, []
    if frame.empty or (frequency is None and not frame.isna().to_numpy().any()):
        return frame, []
    months, row_length = in_months(dates)
    units = np.zeros(len(frame), dtype=int)
    if frame.index.nlevels > 1:
        units, unit_names = pd.factorize(frame.index.get_level_values(0))
    values = frame.to_numpy(dtype=float, na_value=np.nan)
    lengths = [native_lengths(dates, units, ~np.isnan(column)) for column in values.T]
    native = {
        name: int(lengths[j].min()) for j, name in enumerate(frame) if frame[name].notna().any()
    }
    target = _target(native, frequency, row_length)
    if target == row_length:
        return frame, []

    keys, rows = np.unique(np.column_stack([units, months // target]), axis=0, return_inverse=True)
    columns, notes = {}, _conversion_notes(native, row_length, target, aggregate)
    scale, code = _UNITS[target]
    periods = pd.PeriodIndex.from_ordinals(keys[:, 1] * target // scale, freq=code, name=dates.name)
    for j, name in enumerate(frame):
        columns[name], partial = aggregated(
            values[:, j], dates, units, lengths[j], rows.ravel(), target=target, how=aggregate
        )
        if partial.any():
            lacking = listed(periods[partial].unique().sort_values())
            notes.append(f"{name} is taken as missing where it covers only a part: {lacking}")
    index: pd.Index = periods
    if frame.index.nlevels > 1:
        index = pd.MultiIndex.from_arrays(
            [unit_names[keys[:, 0]], periods], names=frame.index.names
        )
    result = pd.DataFrame(columns, index)
    result.attrs = dict(frame.attrs)
    return result, notes


def _chosen(groups: Mapping[int, list[Cell]], frequency: str | None) -> int | None:
    """The length of the periods to keep; None if one stray date is all that is amiss."""
    if frequency:
        target = FREQUENCIES[frequency]
        if fitting := [length for length in groups if _divides(length, target)]:
            return max(fitting)
        raise InputError(f"the dates are {_words(groups)}, and cannot be made {frequency}")
    fine, coarse = min(groups), max(groups)
    if len(groups) == 2 and fine > 0:
        parts, wholes = (_periods_of(groups[length], coarse) for length in (fine, coarse))
        if len(wholes) == 1 and np.sum(parts == wholes[0]) < coarse // fine:
            return None
        if np.isin(wholes, parts).all():
            return fine
    # Where only the spacing tells them apart, the fewer rows may as well be a stretch with gaps.
    if 2 * len(groups[fine]) > sum(map(len, groups.values())) and _are_written_alike(groups):
        return fine
    raise InputError(
        f"the dates mix frequencies: {_spans(groups, groups)}; choose with {_flags(groups)}"
    )


def _spans(groups: Mapping[int, list[Cell]], lengths: Iterable[int]) -> str:
    return " and ".join(
        f"{frequency_word(length)} ({shown(groups[length][0])} to {shown(groups[length][-1])})"
        for length in sorted(lengths, reverse=True)
    )


def _are_written_alike(groups: Mapping[int, list[Cell]]) -> bool:
    labels = [date_label(cells[0]) for cells in groups.values()]
    if not any(labels):
        return not any(is_year(bare_number(cells[-1])) for cells in groups.values())
    return len({label and label.kind for label in labels}) == 1


def _periods_of(cells: Sequence[Cell], length: int) -> Array:
    return in_months(parse_dates(cells, place=lambda _: "among the dates", exact=True))[0] // length


def _target(native: Mapping[str, int], frequency: str | None, row_length: int) -> int:
    """The months in the periods to which all series are brought."""
    if frequency:
        for name, length in native.items():
            if not _divides(length, FREQUENCIES[frequency]):
                advice = f"; use {_flags([length])}" * (length in _UNITS)
                raise InputError(
                    f"{name!r} is {frequency_word(length)}, and cannot be made {frequency}{advice}"
                )
        return FREQUENCIES[frequency]
    if len(set(native.values())) > 1:
        coarse, fine = max(native, key=native.__getitem__), min(native, key=native.__getitem__)
        raise InputError(
            f"{coarse!r} is {frequency_word(native[coarse])} and {fine!r} is "
            f"{frequency_word(native[fine])}; aggregate with {_flags([native[coarse]])}"
        )
    return max(native.values(), default=row_length)


def _conversion_notes(
    native: Mapping[str, int], row_length: int, target: int, aggregate: str
) -> list[str]:
    notes = []
    for length in sorted(set(native.values())):
        names, word = listed(name for name in native if native[name] == length), frequency_word
        if length == target:
            notes.append(f"{names}: read as {word(target)}, though the rows are {word(row_length)}")
        else:
            notes.append(
                f"{names}: made {word(target)}, as the {AGGREGATES[aggregate]} of each "
                f"{_PERIODS[target]}'s {word(length)} values"
            )
    return notes


def _divides(length: int, target: int) -> bool:
    return length == 0 or target % length == 0


def _words(lengths: Iterable[int]) -> str:
    return " and ".join(map(frequency_word, sorted(lengths, reverse=True)))


def _flags(lengths: Iterable[int]) -> str:
    """The options that give each of these frequencies, or else the next coarser one."""
    names = dict.fromkeys(
        next((name for name, n in reversed(FREQUENCIES.items()) if _divides(length, n)), "annual")
        for length in sorted(lengths, reverse=True)
    )
    return " or ".join(f"--frequency {name}" for name in names)


def _first_fiscal(cells: Sequence[Cell]) -> tuple[Cell, int] | None:
    """The first fiscal date among distinct cells, and the year under which it is filed."""
    pairs = zip(cells, column_labels(cells), strict=True)
    return next(((cell, label.year) for cell, label in pairs if label and label.fiscal), None)


def _names_two_years(cell: Cell) -> bool:
    return bool(re.search(r"\d\d ?(?:[-/_]|to) ?\D*\d\d|\d{6}", fold(cell)))
