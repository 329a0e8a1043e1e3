import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from paperlib.datasets.simulation import Simulation


def autoregression(draws):
    return pd.DataFrame(lfilter([1], [1, -0.6], draws, axis=0))


def regression(table):
    """The slope and the residuals of an AR(1)."""
    series = table[0].to_numpy()
    slope = series[1:] @ series[:-1] / (series[:-1] @ series[:-1])
    return slope, series[1:] - slope * series[:-1]


def estimates(table):
    slope, residuals = regression(table)
    return [slope, residuals.std()]


@pytest.mark.parametrize("rough", [None, lambda table: [1.1 * one for one in estimates(table)]])
def test_a_matched_sample_gives_the_real_estimates_from_its_own_innovations(rough):
    observed, draws = np.random.default_rng(0).standard_normal((2, 200, 1))
    real = pd.DataFrame(lfilter([1.3], [1, -0.65], observed, axis=0))
    past = autoregression(draws).shift(fill_value=0.0).to_numpy()
    simulation = Simulation(sample=autoregression, draws=draws, regressors=past)
    assert estimates(autoregression(draws)) != pytest.approx(estimates(real), rel=0.1)

    matched = simulation.matched(real, estimates, rough=rough)
    assert estimates(matched) == pytest.approx(estimates(real), rel=0.01)
    innovations = regression(matched)[1]
    assert np.corrcoef(innovations, draws[1:, 0])[0, 1] > 0.95
    assert abs(np.corrcoef(innovations, observed[1:, 0])[0, 1]) < 3 / np.sqrt(200)
