import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.sandwich_covariance import S_hac_simple

from paperlib.responses import present_value_multiplier
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.svar.estimators import proxy_svar
from paperlib.timeseries.svar.proxy import proxy_shock
from paperlib.timeseries.svar.weak_instruments import (
    anderson_rubin_multiplier,
    anderson_rubin_responses,
)
from paperlib.timeseries.var.reduced_form import fit_var

ROLES = {"spending": "g", "output": "y"}


def weighted_responses(data, z, weights):
    """Horizons 0 to 3 of a VAR(2), to the impact cov(u, z), with a weight on each period."""
    y, z = data.to_numpy(), z.reindex(data.index[2:])
    x = np.column_stack([y[1:-1], y[:-2], np.ones(len(y) - 2)])
    b = np.linalg.solve(x.T * weights @ x, x.T * weights @ y[2:])
    impact = weights * (z - z.mean()).fillna(0).to_numpy() @ (y[2:] - x @ b)
    paths = [np.zeros(3), impact / weights[z.notna()].sum()]
    for _ in range(3):
        paths.append(paths[-1] @ b[:3] + paths[-2] @ b[3:6])
    return np.array(paths[1:])


def t_statistic(data, z, contrast, hac_lags):
    """Of a linear function of those responses, by the infinitesimal jackknife."""
    periods, regressors = len(data) - 2, 7
    influence = [
        (
            contrast(weighted_responses(data, z, 1 + step))
            - contrast(weighted_responses(data, z, 1 - step))
        )
        / 2e-5
        for step in 1e-5 * np.eye(periods)
    ]
    variance = S_hac_simple(np.array(influence), nlags=hac_lags) * periods / (periods - regressors)
    return contrast(weighted_responses(data, z, np.ones(periods))) / np.sqrt(np.diag(variance))


@pytest.mark.parametrize(("unobserved", "hac_lags"), [(0, 0), (8, 2)])
def test_each_end_of_a_set_is_where_the_t_test_just_rejects(instrumented, unobserved, hac_lags):
    # So short a sample that one degree of freedom moves the statistic by over 1%.
    data, z, _ = instrumented(periods=32, relevance=3.0)
    z, model = z[unobserved:], fit_var(data, lags=2)
    options = {"horizon": 3, "level": 0.9, "hac_lags": hac_lags}
    responses = anderson_rubin_responses(model, z, shock="y", **options)
    multiplier = anderson_rubin_multiplier(model, z, **ROLES, share=0.4, rate=0.25, **options)

    def contrasts(paths):
        g, y, _ = np.cumsum(paths * 0.8 ** np.arange(4)[:, None], axis=0).T
        return np.concatenate(
            [
                *(
                    paths[:, 2] - end[:, 2] * paths[0, 1]
                    for end in (responses.lower, responses.upper)
                ),
                *(y - end[:, 0] * 0.4 * g for end in (multiplier.lower, multiplier.upper)),
            ]
        )

    assert_allclose(np.abs(t_statistic(data, z, contrasts, hac_lags)), 1.644854, rtol=1e-5)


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
