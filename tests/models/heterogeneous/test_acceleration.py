import numpy as np
import pytest

from paperlib.core.errors import ConvergenceError
from paperlib.models.heterogeneous import (
    fixed_point,
)


def test_a_map_without_a_fixed_point_raises():
    with pytest.raises(ConvergenceError, match="the drift did not converge"):
        fixed_point(lambda x: x + 1, np.zeros(3), tolerance=1e-9, name="the drift")


def test_a_slow_linear_map_takes_a_few_steps_where_plain_iteration_takes_thousands():
    matrix = np.array([[0.99, 0.1, 0], [0, 0.9, 0.2], [0, 0, -0.5]])
    found = fixed_point(lambda x: 1 + matrix @ x, np.zeros(3), max_steps=30)
    np.testing.assert_allclose(found, np.linalg.solve(np.eye(3) - matrix, np.ones(3)))


def test_an_element_of_no_weight_need_not_settle():
    weights = np.array([1.0, 0])
    found = fixed_point(lambda x: 1 + [0.5, 1] * x, np.zeros(2), weights=weights, max_steps=30)
    assert found[0] == pytest.approx(2)
