import numpy as np
import pytest
from numpy.testing import assert_allclose

from paperlib.timeseries.ratios import Ratio, discounted_sums, multiplier_ratio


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


def test_the_standard_error_is_that_of_the_delta_method():
    influence = np.random.default_rng(0).normal(size=(30, 1, 2)) @ [[1, 0.5], [0, 1]]
    output, spending, share = 3.0, -2.0, 0.2
    ratio = multiplier_ratio(np.array([[output, spending]]), influence, share)
    gradient = np.array([1 / spending, -output / spending**2]) / share
    covariance = influence[:, 0].T @ influence[:, 0]
    assert ratio.estimate().item() == pytest.approx(-7.5)
    assert np.linalg.norm(ratio.influence()) == pytest.approx(
        np.sqrt(gradient @ covariance @ gradient)
    )


def test_discounted_sums_leave_the_impact_undiscounted():
    assert_allclose(discounted_sums(2, 0.25) @ [1, 10, 100], [1, 1 + 8, 1 + 8 + 64])
