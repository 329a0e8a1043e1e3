import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def instrumented():
    """Call for a VAR(1) with no zero on impact, an instrument for shock 1, and its true impact."""
    slopes = np.array([[0.6, 0.1, 0.0], [0.3, 0.5, -0.2], [0.0, 0.2, 0.7]])
    impacts = np.array([[1.0, -0.5, 0.2], [0.8, 1.0, 0.3], [-0.3, 0.4, 1.0]])

    def simulate(periods=240, relevance=1.0, seed=0):
        rng = np.random.default_rng(seed)
        shocks = rng.standard_normal((periods, 3))
        values = shocks @ impacts.T
        for period in range(1, periods):
            values[period] += slopes @ values[period - 1]
        quarters = pd.period_range("1960Q1", periods=periods, freq="Q")
        z = pd.Series(relevance * shocks[:, 0] + rng.standard_normal(periods), quarters, name="z")
        return pd.DataFrame(values, quarters, columns=["g", "y", "r"]), z, impacts[:, 0]

    return simulate
