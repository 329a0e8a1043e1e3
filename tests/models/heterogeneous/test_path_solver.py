import numpy as np
import pytest

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.models.heterogeneous import (
    PathSolver,
    difference_jacobians,
)


def test_path_solver_inverts_a_nonlinear_recursion():
    truth = 0.8 * 0.7 ** np.arange(12)

    def errors(paths):
        return {"law": np.expm1(paths["x"]) - 0.5 * np.append(0, paths["x"][:-1])}

    solver = PathSolver(difference_jacobians(errors, {"x": np.zeros(12)}, inputs=["x"]))
    shock = errors({"x": truth})["law"]
    solved = solver.solve(lambda paths: {"law": errors(paths)["law"] - shock}, {"x": 0.0})
    np.testing.assert_allclose(solved.paths["x"], truth, atol=1e-9)
    with pytest.raises(ConvergenceError, match=r"'law' is off by .* in period"):
        solver.solve(lambda paths: {"law": paths["x"] ** 2 + 1}, {"x": 0.0})


def test_the_error_reported_is_that_of_the_path_returned():
    def errors(paths):
        """A step of the given Jacobian lowers the largest error, and raises the sum of squares."""
        first, second = paths["x"]
        return {"law": np.array([1 + first / 5, second + 0.9 * (first < 0)])}

    solver = PathSolver({("law", "x"): np.eye(2)})
    solved = solver.solve(errors, {"x": 0.0}, tolerance=0.999)
    assert solved.error == np.abs(errors(solved.paths)["law"]).max()


def test_broydens_updates_mend_a_jacobian_that_is_ten_times_too_large():
    """On n linear equations they need at most 2n steps; without them each step gains a tenth."""
    matrix, truth = np.array([[2.0, 1], [0, 3]]), np.array([1.0, -2])
    solver = PathSolver({("law", "x"): 10 * matrix})
    solved = solver.solve(lambda paths: {"law": matrix @ (paths["x"] - truth)}, {"x": 0.0})
    np.testing.assert_allclose(solved.paths["x"], truth)
    assert solved.steps <= 4


def test_a_row_of_differences_is_an_outcomes_date_and_a_column_an_inputs():
    x = np.array([1.0, 2, 3])
    found = difference_jacobians(lambda p: {"y": np.cumsum(p["x"] ** 2)}, {"x": x}, inputs="x")
    np.testing.assert_allclose(found["y", "x"], np.tri(3) * 2 * x, atol=1e-5)


def test_a_singular_jacobian_is_refused():
    with pytest.raises(InputError, match="singular"):
        PathSolver({("a", "x"): np.zeros((2, 2))})
