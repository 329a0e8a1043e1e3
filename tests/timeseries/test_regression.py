import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from paperlib.core.errors import InputError
from paperlib.timeseries.regression import bartlett_sums, principal_components


@pytest.mark.parametrize("lags", [0, 1, 4, 12])
def test_bartlett_sums_give_the_newey_west_matrix(lags):
    scores = np.random.default_rng(0).standard_normal((10, 2)).cumsum(axis=0)
    gaps = np.abs(np.subtract.outer(np.arange(10), np.arange(10)))
    weights = np.maximum(1 - gaps / (lags + 1), 0)
    sums = bartlett_sums(scores, lags)
    assert_allclose(sums.T @ sums, scores.T @ weights @ scores)


def test_principal_components_are_those_of_the_correlation_matrix(three_series):
    values = three_series.to_numpy() * [1, 100, 0.01]
    roots, vectors = np.linalg.eigh(np.corrcoef(values.T))
    expected = (stats.zscore(values) @ vectors / np.sqrt(roots))[:, [2, 1]]
    ours = principal_components(values, 2)
    assert_allclose(ours * np.sign(ours[0] * expected[0]), expected, atol=1e-10)
    with pytest.raises(InputError, match="fewer than 4"):
        principal_components(values, 4)
