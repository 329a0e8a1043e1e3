import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.bvar import fit_bvar
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.design import var_design
from paperlib.timeseries.var.low_frequency import cosine_correlation, spectral_correlation
from paperlib.timeseries.var.reduced_form import VAR, fit_var


def test_low_frequency_correlation_of_random_walks_is_that_of_their_steps(three_series):
    covariance = np.array([[1, 0.6, 0], [0.6, 1, 0], [0, 0, 1]])
    walk = VAR(
        design=var_design(three_series, lags=1), coefficients=np.eye(4, 3), covariance=covariance
    )
    assert spectral_correlation(walk, "g", "y", shortest_cycle=40).estimate.item() == pytest.approx(
        0.6
    )
    steps = np.random.default_rng(0).multivariate_normal(np.zeros(3), covariance, 20_000)
    found = cosine_correlation(
        pd.DataFrame(steps.cumsum(axis=0)), 0, 1, shortest_cycle=40, draws=500
    )
    lower, upper = found.band(0.95)
    assert lower.item() < 0.6 < upper.item() < lower.item() + 0.1


def test_both_routes_see_a_delayed_link_that_the_plain_correlation_misses():
    steps = np.random.default_rng(0).standard_normal((8000, 2))
    steps[2:, 1] += steps[:-2, 0]
    data = pd.DataFrame(steps.cumsum(axis=0), columns=["a", "b"])
    model = fit_bvar(data, lags=4, prior=MinnesotaPrior(tightness=2), draws=200)
    for found in (
        spectral_correlation(model, "a", "b", shortest_cycle=60),
        cosine_correlation(data, "a", "b", shortest_cycle=60),
    ):
        assert found.estimate.item() == pytest.approx(0.5**0.5, abs=0.07)
    assert abs(np.corrcoef(steps.T)[0, 1]) < 0.05


@pytest.mark.parametrize("shortest_cycle", [2, 6, 32])
def test_the_spectrum_is_that_of_the_moving_average_form(three_series, shortest_cycle):
    ours = spectral_correlation(
        fit_var(three_series, lags=2), "g", "r", shortest_cycle=shortest_cycle
    )
    levels = ReferenceVAR(three_series).fit(2).orth_ma_rep(150)[:, [0, 2]]
    changes = np.diff(levels, axis=0, prepend=0)
    frequencies = (np.arange(1_000) + 0.5) / 1_000 * 2 * np.pi / shortest_cycle
    transfer = np.tensordot(np.exp(-1j * np.outer(frequencies, np.arange(151))), changes, 1)
    total = (transfer @ transfer.conj().mT).real.sum(axis=0)
    expected = total[0, 1] / np.sqrt(total[0, 0] * total[1, 1])
    assert ours.estimate.item() == pytest.approx(expected, abs=1e-4)


def test_the_posterior_is_the_inverse_wishart_of_the_cosine_projections(three_series):
    data = three_series[:61].cumsum()
    ours = cosine_correlation(data, "g", "y", shortest_cycle=24, draws=40_000)
    # Cosine j has the period 120 / j, so five are as long as 24.
    cosines = np.cos(np.pi * np.outer(np.arange(1, 6), np.arange(60) + 0.5) / 60)
    projections = cosines @ data[["g", "y"]].diff().dropna().to_numpy()
    scale = projections.T @ projections
    sample_correlation = scale[0, 1] / np.sqrt(scale[0, 0] * scale[1, 1])
    assert ours.diagnostics == pytest.approx(
        {"cosines": 5, "sample_correlation": sample_correlation}
    )
    drawn = stats.invwishart(5, scale).rvs(40_000, random_state=1)
    expected = drawn[:, 0, 1] / np.sqrt(drawn[:, 0, 0] * drawn[:, 1, 1])
    assert stats.ks_2samp(ours.draws.ravel(), expected).statistic < 0.015


@pytest.mark.parametrize(("cycle", "message"), [(1.5, "at least 2"), (200, "hold 2 cosines")])
def test_cycles_that_the_sample_cannot_show_are_refused(three_series, cycle, message):
    with pytest.raises(InputError, match=message):
        cosine_correlation(three_series, "g", "y", shortest_cycle=cycle)
