"""Codes planted in simulated series must be found, and events must not be taken for codes."""

import numpy as np
import pytest

from paperlib.user_data.series.strays import find_strays

ROWS = 120
T = np.arange(ROWS)


def noise(seed=0):
    return np.random.default_rng(seed).standard_normal(ROWS)


def put(values, where, value):
    values = np.array(values, dtype=float)
    values[where] = value
    return values


LEVEL = (20_000 * np.exp(np.cumsum(0.004 + 0.008 * noise(1)))).round(1)
SHOCK = noise(2).round(2)
RATE = (6 + 0.15 * np.cumsum(noise(3))).round(2)
SPARSE = np.where(T % 9 == 4, 3 * noise(4), 0).round(2)
GROWING = (50 * np.exp(np.cumsum(0.06 + 0.01 * noise(5)))).round(1)
DUMMY = (T // 10 % 3 == 1).astype(float)

PLACES = {
    "once": [57],
    "first": [0],
    "last": [ROWS - 1],
    "run at the start": T[:10],
    "run at the end": T[-10:],
    "a third of the rows": np.sort(np.random.default_rng(6).permutation(ROWS)[: ROWS // 3]),
}
ANYWHERE = [-999, 9999, -99, 999.9, 123456789, -7777, 1e20, -9.99e33, -32768, 1e9]
CODES = {
    "level": (LEVEL, [*ANYWHERE, 1e6, 0, -1, -555, np.float32(-999.9)]),
    "shock": (SHOCK, [*ANYWHERE, 99, 1000]),
    "rate": (RATE, [*ANYWHERE, -1, -9]),
    "sparse": (SPARSE, [*ANYWHERE, 1e6]),
    "dummy": (DUMMY, [*ANYWHERE, 99]),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("kind", CODES)
def test_a_code_is_found_in_its_rows_and_no_others(kind, place):
    series, codes = CODES[kind]
    panel = np.array([put(series, PLACES[place], code) for code in codes])
    found = find_strays(panel.ravel(), np.repeat(np.arange(len(codes)), ROWS))
    for code, sure in zip(codes, found.sure.reshape(panel.shape), strict=True):
        assert list(np.flatnonzero(sure)) == list(PLACES[place]), code


@pytest.mark.parametrize("codes", [(-999, -9999), (9999, -99), (-888, -999), (99999, 1e20)])
def test_one_code_does_not_hide_another(codes):
    series = put(put(LEVEL, [30, 80], codes[0]), [31, 32], codes[1])
    assert list(np.flatnonzero(find_strays(series).sure)) == [30, 31, 32, 80]


@pytest.mark.parametrize(("row", "code"), [(10, 999), (110, 999), (20, 9999), (100, 0)])
def test_a_code_inside_the_range_of_a_growing_series(row, code):
    assert GROWING.min() < 999 < 9999 < GROWING.max()
    assert list(np.flatnonzero(find_strays(put(GROWING, row, code)).sure)) == [row]


def test_a_series_may_pass_through_a_number_that_looks_like_a_code():
    found = find_strays(put(GROWING, np.abs(GROWING - 999).argmin(), 999))
    assert not found.sure.any() and not found.doubtful.any()


def test_each_unit_is_judged_by_its_own_values():
    panel = np.r_[LEVEL * 1e4, put(LEVEL / 1e3, 7, 9999), LEVEL / 2, np.full(ROWS, -999)]
    found = find_strays(panel, np.repeat([0, 1, 2, 3], ROWS))
    assert list(np.flatnonzero(found.sure)) == [ROWS + 7, *(3 * ROWS + T)]


EVENTS = {
    "a war": LEVEL * put(np.ones(ROWS), T[40:47], [1.6, 4, 7, 8, 7, 2.5, 1.2]),
    "a pandemic": LEVEL * put(np.ones(ROWS), [80, 81], [0.8, 0.95]),
    "a pandemic in growth rates": put(2 + SHOCK, [80, 81], [-33.3, 33.8]),
    "a pandemic in steady growth rates": put(0.15 + 0.04 * SHOCK, 80, -13.6),
    "a fall of 9.9% and its rebound": put(0.5 + 0.15 * SHOCK, [80, 81], [-9.9, 8.7]),
    "a hyperinflation in prices": np.exp(np.cumsum(put(np.full(ROWS, 0.02), T[-6:], T[1:7]))),
    "a hyperinflation in rates": put(RATE, T[50:54], [100, 1000, 23000, 400]),
    "a currency reform": GROWING / np.where(T < 60, 1, 1000),
    "a devaluation between pegs": np.where(T < 70, 4.2, 14.0),
    "a peg that ends": np.where(T < 70, 1, 3.5 + 0.1 * SHOCK),
    "a dummy": DUMMY,
    "a dummy for one quarter": put(np.zeros(ROWS), 100, 1),
    "signs": np.sign(SPARSE),
    "a rate at zero": np.maximum(0, RATE - 5.5),
    "a rate cut to zero": put(RATE, T[60:66], [4, 2, 0, 0, 0, 1.5]),
    "a rate below zero": put(RATE - 5, T[60:70], -1),
    "a sparse instrument with a huge event": put(SPARSE, 60, 739.3),
    "a sparse instrument with a round event": put(SPARSE, 60, 10_000),
    "a sparse instrument with a round cut": put(np.abs(SPARSE), 60, -1000),
    "an instrument with one event": put(np.zeros(ROWS), 60, 1e9),
    "a trend": T + 950.0,
    "nothing": np.full(ROWS, np.nan),
    "one value": np.array([5.0]),
}


@pytest.mark.parametrize("event", EVENTS)
def test_an_event_is_no_code(event):
    found = find_strays(EVENTS[event])
    assert not found.sure.any() and not found.doubtful.any()


DOUBTS = {
    "a misplaced decimal point": (put(LEVEL, 50, LEVEL[50] * 10.001), [50]),
    "one year of hyperinflation": (put(RATE, 50, np.float32(2.639074e9 + 800)), [50]),
    "-1 in every third row of a shock": (put(noise(), T[::3], -1), T[::3]),
    "a steady rate that is zero once": (put(RATE, 50, 0), [50]),
    "9 in a dummy": (put(DUMMY, 50, 9), [50]),
    "999 as the only event": (put(np.zeros(ROWS), 50, 999), [50]),
    "a logarithm that is zero for most of the time": (put(np.log(LEVEL), T[:70], 0), T[:70]),
    "a level that is zero for most of the time": (put(LEVEL, T[:70], 0), T[:70]),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_what_may_be_real_is_only_doubted(doubt):
    series, rows = DOUBTS[doubt]
    found = find_strays(series)
    assert not found.sure.any()
    assert list(np.flatnonzero(found.doubtful)) == list(rows)


@pytest.mark.parametrize("decimals", [0, 1, 2])
def test_ordinary_simulated_series_are_never_refused(decimals):
    rng = np.random.default_rng(decimals)
    shocks = rng.standard_t(4, (300, 60))
    series = np.r_[shocks, 4 * shocks, shocks.cumsum(axis=1), 990 + 5 * shocks.cumsum(axis=1)]
    found = find_strays(series.round(decimals).ravel(), np.repeat(np.arange(len(series)), 60))
    assert not found.sure.any()
    assert found.doubtful.reshape(series.shape).any(axis=1).mean() < 0.01
