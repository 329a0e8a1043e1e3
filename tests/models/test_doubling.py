import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

from paperlib.core.errors import SolutionError
from paperlib.models.doubling import Pencil, solve_riccati, solve_stein


def scalars(*values):
    return Pencil(*np.reshape(values, (4, 1, 1)).astype(float))


@pytest.mark.parametrize(("kind", "tolerance"), [(np.float64, 1e-11), (np.float32, 1e-4)])
def test_the_riccati_equation_of_a_regulator_has_scipys_solution(kind, tolerance):
    rng = np.random.default_rng(0)
    a, b, q = rng.normal(0, 0.6, (4, 4)), rng.normal(size=(4, 2)), np.diag([1.0, 2, 3, 4])
    pencil = Pencil(a, -b @ b.T, q, a.T).astype(kind)
    rule, proven = solve_riccati(pencil, tolerance=tolerance, max_doublings=10)
    assert proven and rule.dtype == kind
    expected = linalg.solve_discrete_are(a, b, q, np.eye(2))
    assert_allclose(rule, expected, atol=tolerance * expected.max())


def test_two_doublings_make_four_steps_of_the_riccati_recursion():
    rng = np.random.default_rng(1)
    e, g, h, f, last = (rng.normal(0, 0.4, n) for n in [(3, 3), (3, 2), (2, 3), (2, 2), (2, 3)])
    expected = last
    for _ in range(4):
        expected = h + f @ expected @ np.linalg.solve(np.eye(3) - g @ expected, e)
    assert_allclose(Pencil(e, g, h, f).doubled().doubled().rule_before(last), expected)


@pytest.mark.parametrize(("state", "lead"), [(1, 0.5), (1.1, 0.5), (0.5, 1.1)])
def test_a_root_on_the_wrong_side_of_one_is_never_proven_stable(state, lead):
    pencil, options = scalars(state, 0, 1, lead), {"tolerance": 1e-10, "max_doublings": 30}
    rule, proven = solve_riccati(pencil, **options, allow_unit_roots=True)
    assert not proven and rule.item() == pytest.approx(1 / (1 - state * lead))
    with pytest.raises(SolutionError, match="do not split"):
        solve_riccati(pencil, **options)


def test_a_singular_step_is_refused():
    with pytest.raises(SolutionError, match="states do not determine"):
        scalars(0.5, 1, 1, 0.5).doubled()


def test_stein_equations_side_by_side_equal_their_kronecker_solutions():
    rng = np.random.default_rng(2)
    left, right = rng.normal(0, 0.4, (3, 3)), rng.normal(0, 0.4, (4, 4))
    constants = rng.normal(size=(2, 3, 4))
    system = np.eye(12) - np.kron(left, right.T)
    expected = [np.linalg.solve(system, one.ravel()).reshape(3, 4) for one in constants]
    found = solve_stein(left, np.hstack(constants), right, tolerance=1e-12)
    assert_allclose(found, np.hstack(expected), atol=1e-11)


def test_a_stein_sum_that_diverges_is_refused():
    with pytest.raises(SolutionError, match="a stable and an unstable root meet"):
        solve_stein(*np.ones((3, 1, 1)), tolerance=1e-8)
