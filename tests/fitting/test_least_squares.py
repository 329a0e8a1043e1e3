import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from paperlib.fitting.least_squares import _secant_update, minimise


@given(st.integers(0, 10_000))
def test_the_search_finds_the_bounded_minimum_of_a_linear_problem(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.normal(size=(12, 6)) * 10.0 ** rng.uniform(-2, 1, 6)
    wanted = 3 * rng.normal(size=12)
    found = minimise(
        lambda x: (matrix @ x - wanted, lambda: matrix),
        rng.uniform(size=6),
        tolerance=1e-12,
        max_steps=200,
    )
    assert found.point == pytest.approx(lsq_linear(matrix, wanted, (0, 1), "bvls").x, abs=1e-4)


def test_the_hessian_correction_shortens_a_search_that_leaves_large_residuals():
    """The Gauss-Newton Hessian misses most of x's curvature, and damping for that would slow y."""
    points = []

    def function(point):
        points.append(point)
        x, y = point - 0.5
        jacobian = np.array([[1, 0], [20 * x, 0], [0, 1]])
        return np.array([x, 1 + 10 * x**2, y]), lambda: jacobian

    found = minimise(function, np.array([0.9, 0.1]), tolerance=1e-12, max_steps=500)
    assert found.point == pytest.approx(0.5, abs=1e-5) and found.objective == pytest.approx(1)
    assert len(points) < 30


def test_the_updated_correction_is_symmetric_and_meets_the_secant_equation():
    step, secant, *rows = np.random.default_rng(0).normal(size=(5, 3))
    # A large correction would first be scaled down, which hides one term of the update.
    updated = _secant_update(0.01 * np.cov(rows, rowvar=False), step, secant, step + 0.1 * secant)
    np.testing.assert_allclose(updated @ step, secant)
    np.testing.assert_allclose(updated, updated.T)
