import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib.responses import present_value_multiplier
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.ratios import Ratio
from paperlib.timeseries.svar.estimators import proxy_svar
from paperlib.timeseries.svar.proxy import proxy_shock
from paperlib.timeseries.svar.weak_instruments import (
    anderson_rubin_multiplier,
    anderson_rubin_responses,
)
from paperlib.timeseries.var.reduced_form import fit_var

ROLES = {"spending": "g", "output": "y"}


def test_sets_are_the_values_that_a_t_test_accepts():
    rng = np.random.default_rng(0)
    (n, d), (n_errors, d_errors) = rng.normal(0, 3, (2, 200, 1)), rng.normal(size=(2, 3, 200, 1))
    ratio = Ratio(
        numerator=n, denominator=d, numerator_influence=n_errors, denominator_influence=d_errors
    )
    sets = ratio.sets(0.95, ["r"], "period")
    assert sets.bounded.any() and sets.outside.any() and np.isinf(sets.lower).any()
    for value in np.linspace(-20, 20, 81):
        t = (n - value * d) / np.linalg.norm(n_errors - value * d_errors, axis=0)
        assert (sets.contains(value) == (np.abs(t) <= 1.959964)).all()


def test_with_a_strong_instrument_they_are_the_bootstraps_bands(instrumented):
    data, z, _ = instrumented(periods=1_500)
    model, partial = fit_var(data, lags=2), z[400:]
    drawn = proxy_svar(data, partial, lags=2, horizon=6, draws=1_000, block_length=1)
    options = {**ROLES, "share": 0.5, "rate": 0.05}
    for sets, expected in [
        (anderson_rubin_responses(model, partial, horizon=6), drawn.normalised("g")),
        (
            anderson_rubin_multiplier(model, partial, horizon=6, **options),
            present_value_multiplier(drawn, **options),
        ),
    ]:
        lower, upper = expected.band()
        assert_allclose(sets.estimate, expected.estimate)
        assert_allclose(sets.upper - sets.lower, upper - lower, rtol=0.12, atol=1e-12)


@pytest.mark.parametrize("relevance", [1.0, 0.08])
@pytest.mark.filterwarnings("ignore::paperlib.core.errors.WeakInstrumentWarning")
def test_coverage_of_the_impact_multiplier(instrumented, relevance):
    covered = []
    for seed in range(120):
        data, z, impact = instrumented(relevance=relevance, seed=seed)
        truth = impact[1] / impact[0]
        sets = anderson_rubin_multiplier(fit_var(data, lags=1), z, **ROLES, horizon=0, level=0.9)
        row = {"sets": sets.contains(truth).item()}
        for method in ("block", "wild"):
            drawn = proxy_svar(data, z, lags=1, horizon=0, draws=99, seed=seed, bootstrap=method)
            lower, upper = drawn.normalised("g").band(0.9)
            row[method] = lower[0, 1] <= truth <= upper[0, 1]
        covered.append(row)
    coverage = pd.DataFrame(covered).mean()
    assert 0.82 < coverage["sets"] < 0.97
    assert coverage["block"] > 0.75
    assert coverage["wild"] < 0.5


def test_pure_noise_usually_rules_out_no_large_value(instrumented):
    bounded = []
    for seed in range(40):
        data, z, _ = instrumented(relevance=0.0, seed=seed)
        sets = anderson_rubin_responses(fit_var(data, lags=1), z, horizon=2, level=0.95)
        assert sets.contains(sets.estimate).all()
        assert sets.lower[0, 0] == sets.upper[0, 0] == 1
        bounded.append(sets.bounded[0, 1])
    assert np.mean(bounded) < 0.2


def test_the_shock_may_be_any_variables(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=1)
    expected = proxy_shock(model, z, "y").responses(20).normalised("y")
    assert_allclose(anderson_rubin_responses(model, z, shock="y").estimate, expected.estimate)


def test_unbounded_sets_are_written_as_such():
    sets = ConfidenceSets(
        variables=("m",),
        estimate=np.full((3, 1), 2.0),
        lower=np.array([[1.0], [-4.0], [-np.inf]]),
        upper=np.array([[3.0], [1.5], [np.inf]]),
        outside=np.array([[False], [True], [False]]),
        level=0.95,
    )
    assert list(sets.to_frame()["set"]) == ["1 to 3", "below -4 or above 1.5", "any value"]
    assert "2 of 3 unbounded" in repr(sets)
