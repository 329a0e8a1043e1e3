import numpy as np
import pandas as pd
import pytest

from paperlib.timeseries.bayes.bvar import fit_bvar
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.design import var_design
from paperlib.timeseries.var.low_frequency import cosine_correlation, spectral_correlation
from paperlib.timeseries.var.reduced_form import VAR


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
