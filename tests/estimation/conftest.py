"""A simulated economy with a known answer, on which every method can run."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

# Spending g fades fast and output y slowly, so the multiplier grows and discounting matters.
SLOPES = np.array([[0.4, 0.0], [0.6, 0.8]])


@cache
def simulate(periods, seed, impact):
    rng = np.random.default_rng(seed)
    shock, other, noise, tax = rng.standard_normal((4, periods))
    values = np.column_stack([2 * shock, 2 * impact * shock + other / 2])
    for period in range(1, periods):
        values[period] += SLOPES @ values[period - 1]
    dates = pd.period_range("1950Q1", periods=periods, freq="Q", name="date")
    data = pd.DataFrame(values + 100, dates, ["g", "y"])
    return data.assign(t=2 * data.y + tax, z=shock + noise * abs(shock) / 2)


def series(periods=120, seed=0, impact=0.5):
    """A spending shock of size 2 moves output by `impact` a unit, and taxes t move by twice output.

    The instrument z measures the shock with a heteroskedastic error.
    """
    return simulate(periods, seed, impact).copy()


def panel(periods=120):
    """Four countries with the same economy, and `periods` rows each."""
    return pd.concat({f"c{n}": series(periods, n) + n for n in range(4)}, names=["country"])


def responses(horizon):
    """Of g and y, to one standard deviation of the shock."""
    return np.array([np.linalg.matrix_power(SLOPES, h) @ [2, 1] for h in range(horizon + 1)])


def multiplier(paths, share, rate):
    """The definition, as a plain loop over the responses of spending and output."""
    spent = gained = 0.0
    ratios = []
    for horizon, (g, y) in enumerate(paths):
        spent += g / (1 + rate) ** horizon
        gained += y / (1 + rate) ** horizon
        ratios.append(gained / (share * spent))
    return np.array(ratios)


@pytest.fixture(scope="session")
def economy():
    return SimpleNamespace(
        slopes=SLOPES, series=series, panel=panel, responses=responses, multiplier=multiplier
    )
