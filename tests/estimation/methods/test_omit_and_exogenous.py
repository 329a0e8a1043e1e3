"""`--omit` and `--exogenous` under the methods that fit a VAR."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

import paperlib as pl

QUARTERS = pd.period_range("1995Q1", periods=120, freq="Q")
METHODS = {
    "cholesky": {"instrument": "z"},
    "proxy": {"instrument": "z"},
    "bvar": {"instrument": "z"},
    "panel": {"unit": "country", "interact": "debt", "at": 0.5},
}


def economy(method):
    """Output moves by 1.5 times spending. Oil moves both, and hides that if it is ignored."""
    tables = []
    for country in range(3 if method == "panel" else 1):
        rng = np.random.default_rng(country)
        shock, other, noise, oil = rng.standard_normal((4, 120))
        g = lfilter([1], [1, -0.9], shock + oil)
        y = lfilter([1], [1, -0.9], 1.5 * shock + 0.2 * other - 2 * oil)
        series = {"g": 100 + g, "y": 100 + y, "z": shock + 0.2 * noise, "oil": oil}
        tables.append(
            pd.DataFrame({"country": country, "date": QUARTERS, "debt": rng.random(120), **series})
        )
    return pd.concat(tables, ignore_index=True)


def estimate(data, method, **options):
    options |= {"variables": ["g", "y"], "lags": 1, "horizon": 2, "draws": 20, **METHODS[method]}
    found = pl.estimate_responses(data, method=method, trend=True, exogenous="oil", **options)
    return found[0.5] if method == "panel" else found


@pytest.mark.parametrize("method", METHODS)
def test_whatever_stands_at_the_omitted_dates_changes_nothing(method):
    data, options = economy(method), {"omit": "2020", "log": ["g", "y"]}
    expected, pandemic = estimate(data, method, **options), data["date"].dt.year == 2020
    assert expected.diagnostics["observations"] == 114 * data["country"].nunique()
    for value in (np.nan, -999_999_999.0, "deleted"):
        spoilt = data[~pandemic] if value == "deleted" else data.copy()
        if value != "deleted":
            spoilt.loc[pandemic, ["g", "y", "z", "oil", "debt"]] = value
        found = estimate(spoilt, method, **options)
        assert_array_equal(found.estimate, expected.estimate)
        assert_array_equal(found.draws, expected.draws)
        assert {**found.diagnostics, "rows": 0} == {**expected.diagnostics, "rows": 0}


@pytest.mark.parametrize("method", METHODS)
def test_an_exogenous_series_is_controlled_for(method):
    g, y = estimate(economy(method), method).estimate[0]
    assert_allclose(y / g, 1.5, rtol=0.1)


def test_a_date_with_its_own_dummy_does_not_decide_which_series_are_random_walks():
    data = economy("bvar").assign(oil=1.0 * (QUARTERS == "2020Q2"))
    found = estimate(data.assign(y=data["y"] - 90 * data["oil"]), "bvar")
    assert found.diagnostics["prior"]["own_lag"] == {"z": 0, "g": 1, "y": 1}
