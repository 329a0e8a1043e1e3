import os

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from paperlib.datasets.sources import find

os.environ["PAPERLIB_OFFLINE"] = "1"
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")
# Even when seeded, Hypothesis mixes in constants from whichever of our modules are loaded, so its
# examples would depend on the order of the tests. It has no setting against that.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session")
def need_sources():
    """Call with the names of outside files; skips the test where one is absent."""

    def need(*files):
        if missing := [file for file in files if find(file) is None]:
            pytest.skip(f"needs outside data: {', '.join(missing)}")

    return need


@pytest.fixture
def three_series():
    """240 quarters of a stable VAR(1) with correlated innovations."""
    rng = np.random.default_rng(0)
    slopes = np.array([[0.6, 0.1, 0.0], [0.3, 0.5, -0.2], [0.0, 0.2, 0.7]])
    values = rng.standard_normal((240, 3)) @ np.array([[1, 0.5, 0.2], [0, 1, 0.4], [0, 0, 1]])
    for period in range(1, len(values)):
        values[period] += slopes @ values[period - 1]
    quarters = pd.period_range("1960Q1", periods=len(values), freq="Q")
    return pd.DataFrame(values + np.array([3, -2, 5]), quarters, columns=["g", "y", "r"])
