"""Which values of a series look like codes for a missing value.

A value is judged by how it is written, and by its distance: how far it lies outside the nearest
ordinary values in time, in units of the series' large changes around that date. The more it looks
typed rather than measured, the less distance it takes. Each unit of a panel is judged by itself.
"""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array

# How a value looks: 9961.3; 5000; any value three times or more; -1 or 99; -999 or 123456789.
_MEASURED, _WHOLE, _REPEATED, _SHORT, _TYPED = range(5)
# For each look, the distance at which a value is doubted, and that at which it is refused.
_LIMITS = np.array([(50, np.inf), (50, 3000), (30, 100), (5, 15), (2.5, 4)])
# The same for an event in a sparse series, in units of the range of the other values.
_EVENT_LIMITS = np.array([(1e4, np.inf), (2e3, 2e4), (30, 100), (5, 20), (1, 4)])
_NEIGHBOURS, _CHANGES = 2, 10  # On each side of a value
_FEWEST_ORDINARY = 4
_LARGE_LEVEL = 20
_MOST_PASSES = 4
# A growth rate of this size, and no further out than this, may be that of a pandemic.
_LARGEST_SWING, _SWING_DISTANCE = 100, 300

_SHORT_CODES = [0, -1, 9, -9, 9.9, -9.9, 99, 88, -88, 77, -77, -66, -97, -98]
_SHORT_CODES += [sign * 111 * digit for digit in range(1, 9) for sign in (1, -1)]
_NINES = [float(f"9.{'9' * length}") for length in range(2, 9)]
_PATTERNS = [
    *(float(f"{digit}.{digit * length}") for digit in "12345678" for length in range(3, 9)),
    *(float(f"9.{'9' * length}{last}") for length in range(1, 7) for last in "678"),
    *(float(run[:length]) for run in ("1.23456789", "9.87654321") for length in range(6, 11)),
    *(5.4321, 6.54321, 7.654321, 8.7654321),
]
# The ends of the ranges of integers and of floats, and what netCDF and Stata write for "missing".
_SENTINELS = [2.0**bits - less for bits in (15, 16, 31, 32, 63) for less in (0, 1)]
_SENTINELS += [9.96921e36, 2.0**127, 2.0**128, 2.0**1023]


class Strays(NamedTuple):
    """Whether each value is surely a code, or perhaps one; and an ordinary value near it."""

    sure: Array
    doubtful: Array
    usual: Array


def find_strays(values: Array, units: Array | None = None) -> Strays:
    """`values` are in time order within `units`, which are ascending integers. NaN is missing."""
    units = np.zeros(len(values), dtype=int) if units is None else units
    sure, doubtful = np.zeros((2, len(values)), dtype=bool)
    usual = np.full(len(values), np.nan)
    # One code may hide a milder one.
    for _ in range(_MOST_PASSES):
        if not (rows := np.flatnonzero(~np.isnan(values) & ~sure)).size:
            break
        with np.errstate(all="ignore"):
            runs = _Runs(values[rows], units[rows])
            verdicts = _judged(runs)
        sure[rows], doubtful[rows], usual[rows] = map(runs.by_row, verdicts)
        if not sure[rows].any():
            break
    return Strays(sure, doubtful, usual)


class _Runs:
    """A series in which a run of equal values counts once, so that a peg or a code sets no scale.

    Attributes:
        suspect: The runs that are judged. The others are the ordinary ones.
    """

    def __init__(self, values: Array, units: Array) -> None:
        starts = np.flatnonzero(np.r_[True, (values[1:] != values[:-1]) | (np.diff(units) != 0)])
        self.value, self.unit = values[starts], units[starts]
        self.length = np.diff(starts, append=len(values))
        self.look = _look(self.value)
        low, high = self.range_of(np.ones(len(starts), dtype=bool))
        is_extreme = (self.value == low) | (self.value == high)
        self.suspect = (self.look >= _SHORT) | is_extreme | _is_spike(self.value)

    def total(self, amounts: Array) -> Array:
        """For each run, the sum over its unit."""
        return np.bincount(self.unit, amounts)[self.unit]

    def range_of(self, chosen: Array) -> tuple[Array, Array]:
        """For each run, the lowest and the highest of the chosen values in its unit, or NaN."""
        is_first = np.r_[True, np.diff(self.unit) != 0]
        starts, which = np.flatnonzero(is_first), is_first.cumsum() - 1
        values = np.where(chosen, self.value, np.nan)
        return np.fmin.reduceat(values, starts)[which], np.fmax.reduceat(values, starts)[which]

    def by_row(self, of_suspects: Array) -> Array:
        of_runs = np.zeros(len(self.value), dtype=of_suspects.dtype)
        of_runs[self.suspect] = of_suspects
        return np.repeat(of_runs, self.length)


def _judged(runs: _Runs) -> Strays:
    """The verdicts on the suspects."""
    at = np.flatnonzero(runs.suspect)
    value, look = runs.value[at], runs.look[at]
    same = pd.Series(runs.length[at]).groupby([runs.unit[at], value])
    count, spells = same.transform("sum").to_numpy(), same.transform("size").to_numpy()
    look = np.maximum(look, _REPEATED * (count >= 3))
    size = runs.total(runs.length)[at]
    zeros = runs.total(runs.length * (runs.value == 0))[at]
    zeros /= runs.total(runs.length * (runs.look < _TYPED))[at]
    ordinary = runs.total(~runs.suspect)[at]

    local = _local_distance(runs, at)
    is_event = (ordinary < _FEWEST_ORDINARY) | ~np.isfinite(local[0])
    is_event |= (zeros >= 1 / 3) & (value != 0)
    distance, usual = np.where(is_event, _range_distance(runs, at), local)
    # Events are often round, but a measured series does not jump to exactly a million.
    is_round = (np.abs(value) >= 1000) & (_mantissa(value) == 1)
    look = np.maximum(look, _REPEATED * (is_round & ~is_event))
    limits = np.where(is_event[:, None], _EVENT_LIMITS[look], _LIMITS[look])
    doubtful, sure = (distance[:, None] >= limits).T

    # A series that is never negative does not fall to -999, or far below zero to a whole number;
    # nor does one of large levels fall to 0 or -1.
    negatives = runs.total((runs.value < 0) & (runs.look < _SHORT))[at]
    is_alien = (value <= 0) & (negatives == spells * ((value < 0) & (look < _SHORT)))
    is_nines = (look == _TYPED) & ((value == -99) | _is_near(_mantissa(value), _NINES))
    is_large = np.abs(usual) >= _LARGE_LEVEL
    is_fall = is_alien & ~is_event & (look >= _WHOLE) & (is_large | (zeros == 0))
    sure |= is_alien & is_nines
    sure |= is_fall & (distance >= np.where((look >= _REPEATED) & (is_large | (count > 2)), 5, 30))
    doubtful |= is_fall & is_large & (distance >= np.where(look >= _REPEATED, 2.5, 15))

    # Some values are doubtful by their look alone: one that a varied series keeps coming back to,
    # one with nothing to compare it with, and a row of nines that is negative or an event.
    is_new = ~pd.DataFrame({"unit": runs.unit, "value": runs.value}).duplicated().to_numpy()
    is_varied = runs.total(is_new)[at] >= np.maximum(20, 0.6 * (size - count))
    doubtful |= is_varied & (look >= _SHORT) & (value != 0) & (count >= np.maximum(5, size / 10))
    doubtful |= np.isnan(distance) & (look == _TYPED) & (np.abs(value) >= 1e5)
    is_outside = (value < 0) & (distance > 0.5)
    doubtful |= is_nines & (np.abs(value) >= 99) & (is_outside | (is_event & (distance != 0)))

    # Far as they lie, these may be real: a rate at zero, a peg, a series that is mostly zero.
    is_rate = (value == 0) & ~is_large & (distance < _LIMITS[_REPEATED, 1])
    is_peg = (look <= _REPEATED) & (spells == 1) & (np.abs(np.log10(value / usual)) < 1)
    is_mostly_zero = (value == 0) & (is_event | (zeros >= 1 / 2))
    sure &= ~(is_rate | is_peg | is_mostly_zero)
    doubtful &= ~(is_rate & (distance < _LIMITS[_SHORT, 1]))
    is_near_zero = ~is_large & ~(distance >= _LIMITS[_REPEATED, 0])
    doubtful &= ~(is_mostly_zero & (is_event | is_near_zero | (spells > 2)))

    # A growth rate may collapse once. At -9 it is no code either, if it rebounds.
    is_swing = (count == 1) & (np.abs(value) < _LARGEST_SWING) & (distance < _SWING_DISTANCE)
    is_swing &= ~is_event & (np.abs(usual) < np.minimum(np.abs(value) / 3, _LARGE_LEVEL))
    is_swing &= (look <= _WHOLE) | ((look == _SHORT) & _rebounds(runs, at, usual))
    return Strays(sure & ~is_swing, doubtful & ~sure & ~is_swing, usual)


def _rebounds(runs: _Runs, at: Array, usual: Array) -> Array:
    """Whether the next value is a plain one, nearly as far out on the other side."""
    following = np.minimum(at + 1, len(runs.value) - 1)
    size = (usual - runs.value[following]) / (runs.value[at] - usual)
    is_plain = (runs.look[following] <= _WHOLE) & (runs.unit[following] == runs.unit[at])
    return is_plain & (size > 0.5) & (size < 2)


def _local_distance(runs: _Runs, at: Array) -> tuple[Array, Array]:
    """The distance from the neighbours, over the second largest change nearby; and the nearest."""
    ordinary, units = runs.value[~runs.suspect], runs.unit[~runs.suspect]
    if len(ordinary) < 2:
        return np.full(len(at), np.nan), np.full(len(at), np.nan)
    sides: tuple[Literal["left", "right"], ...] = ("left", "right")
    first, end = (np.searchsorted(units, runs.unit[at], side)[:, None] for side in sides)
    after = np.cumsum(~runs.suspect)[at, None]

    def around(reach: int) -> Array:
        start = np.maximum(np.minimum(after - reach, end - 2 * reach), first)
        return ordinary[np.minimum(start + np.arange(2 * reach), end - 1)]

    neighbours = around(_NEIGHBOURS)
    nearest = np.clip(runs.value[at], neighbours.min(axis=1), neighbours.max(axis=1))
    value, nearby = runs.value[at], around(_CHANGES + 1)
    in_levels = np.abs(value - nearest) / np.sort(np.abs(np.diff(nearby)))[:, -2]
    # In a series that grows fast, later changes dwarf earlier ones, but not in proportion.
    departure = np.where(value > 0, np.abs(np.log(value / nearest)), 1 - value / nearest)
    in_proportion = departure / np.sort(np.abs(np.diff(np.log(nearby))))[:, -2]
    in_proportion = np.where(nearby.min(axis=1) > 0, in_proportion, in_levels)
    # What looks measured, such as the last price of a hyperinflation, must be far in both ways.
    both = np.array([in_levels, in_proportion])
    return np.where(runs.look[at] == _MEASURED, both.min(axis=0), both.max(axis=0)), nearest


def _range_distance(runs: _Runs, at: Array) -> tuple[Array, Array]:
    """The distance from the range of the unit's other values, over that range; and the nearest."""
    is_plain = (runs.look < _SHORT) | (np.abs(runs.value) <= 1)
    low, high = runs.range_of(is_plain)
    low = np.where(runs.value == low, runs.range_of(is_plain & (runs.value > low))[0], low)
    high = np.where(runs.value == high, runs.range_of(is_plain & (runs.value < high))[1], high)
    low, high = low[at], high[at]
    nearest = np.clip(runs.value[at], low, high)
    # A few values that happen to lie close together are no narrow range.
    scale = np.maximum(high - low, np.abs(nearest) / 10)
    return np.abs(runs.value[at] - nearest) / np.where(scale > 0, scale, np.nan), nearest


def _is_spike(values: Array) -> Array:
    """Whether the series leaves for one run, and comes back to about where it was."""
    padded = np.pad(values, 1, mode="reflect")
    before, after = padded[:-2], padded[2:]
    jump = np.minimum(np.abs(values - before), np.abs(values - after))
    changes = np.pad(np.abs(np.diff(values)), 2, constant_values=np.inf)
    return jump > 10 * np.maximum(np.abs(after - before), np.minimum(changes[:-3], changes[3:]))


def _look(values: Array) -> Array:
    size, mantissa = np.abs(values), _mantissa(values)
    # In single precision every large number is whole, such as a return in a hyperinflation.
    is_rounded = (size > 2**24) & (values == values.astype(np.float32))
    is_whole = (values == np.round(values)) & ~(is_rounded & (mantissa != np.round(mantissa, 2)))
    is_typed = (
        (values == -99)
        | ((size > 9) & _is_near(mantissa, _NINES))
        | ((size > 990) & _is_near(mantissa, _PATTERNS))
        | ((size >= 1e15) & _is_near(mantissa, [1.0, 10.0]))
        | _is_near(size, _SENTINELS)
    )
    is_short = np.isin(values, _SHORT_CODES)
    return np.select([is_typed, is_short, is_whole], [_TYPED, _SHORT, _WHOLE], _MEASURED)


def _mantissa(values: Array) -> Array:
    return np.abs(values) / 10 ** np.floor(np.log10(np.abs(values)))


def _is_near(values: Array, targets: list[float]) -> Array:
    """Up to the rounding of single precision, in which Stata keeps most numbers."""
    ordered = np.sort(targets)
    above = np.minimum(np.searchsorted(ordered, values * (1 - 1e-7)), len(ordered) - 1)
    return np.abs(values / ordered[above] - 1) <= 1e-7
