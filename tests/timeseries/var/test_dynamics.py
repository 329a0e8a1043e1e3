import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.timeseries.var.dynamics import is_explosive, largest_root, run_var


def test_the_recursion_is_the_textbook_one():
    rng = np.random.default_rng(0)
    # The last row stands for a constant, which is not read.
    coefficients = rng.normal(0, 0.4, (4, 7, 3))
    inputs, initial = rng.standard_normal((4, 5, 3)), rng.standard_normal((2, 3))
    ours = run_var(coefficients, inputs, lags=2, periods=8, initial=initial)
    for draw, b in enumerate(coefficients):
        y = list(initial)
        for innovation in [*inputs[draw], 0, 0, 0]:
            y.append(b[:3].T @ y[-1] + b[3:6].T @ y[-2] + innovation)
        assert_allclose(ours[draw], y[2:])


def test_coefficients_and_inputs_broadcast():
    roots, sizes = np.array([0.5, -0.9]), np.array([1.0, 2.0, 3.0])
    ours = run_var(roots.reshape(2, 1, 1, 1), sizes.reshape(3, 1, 1), lags=1, periods=4)
    assert_allclose(ours[..., 0], sizes[:, None] * roots[:, None, None] ** np.arange(4))


@pytest.mark.parametrize(
    ("roots", "modulus"),
    [((0.9, 0.3), 0.9), ((0.5, -1.1), 1.1), ((0.6 + 0.6j, 0.6 - 0.6j), 0.72**0.5)],
)
def test_the_largest_root_of_a_second_order_autoregression(roots, modulus):
    coefficients = np.real([[sum(roots)], [-np.prod(roots)]])
    assert largest_root(coefficients, 2) == pytest.approx(modulus)


def test_explosive_draws_are_found_however_near_the_unit_circle():
    roots = np.array([0.1, 0.99, 0.99999, -0.9999, 1.00001, -1.001, 1.01, 3.0])
    # Triangular, so the diagonal holds the roots; the corner makes stable powers grow at first.
    coefficients = np.array([[[root, 50.0], [0.0, 0.9 * root]] for root in roots])
    assert_array_equal(is_explosive(coefficients, 1), np.abs(roots) > 1)
    assert not is_explosive(0.95 * np.eye(6)[None], 1).any()
