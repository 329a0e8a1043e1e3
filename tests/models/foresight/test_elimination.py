import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from paperlib.models.foresight import elimination
from paperlib.models.foresight.elimination import Block, Recursion, eliminate
from paperlib.models.system import Jacobians

STATES, LEADS = np.array([0, 1]), np.array([1, 2, 3])


def matrices(seed):
    """C, B and A of a model with one stable path."""
    lag, now, lead = np.random.default_rng(seed).normal(0, 0.2, (3, 4, 4))
    return lag * np.isin(range(4), STATES), now + np.eye(4), lead * np.isin(range(4), LEADS)


def block(seed):
    parts = *matrices(seed), np.zeros((4, 0))
    return Block(Jacobians(*map(sparse.csc_array, parts)), STATES, LEADS)


def exact_rule(seed):
    lag, now, lead = matrices(seed)
    transition = np.zeros((4, 4))
    for _ in range(200):
        transition = -np.linalg.solve(now + lead @ transition, lag)
    return transition[np.ix_(LEADS, STATES)]


@pytest.mark.parametrize(("single_from", "tolerance"), [(100, 1e-10), (0, 1e-6)])
def test_the_stationary_rule_equals_time_iteration(single_from, tolerance, monkeypatch):
    monkeypatch.setattr(elimination, "_SINGLE_PRECISION_FROM", single_from)
    assert_allclose(block(0).stationary_recursion().rule, exact_rule(0), atol=tolerance)


def test_refining_a_rule_squares_its_error():
    rough = Recursion(block(0), exact_rule(0) + 1e-3)
    assert_allclose(rough.refined().rule, exact_rule(0), atol=1e-5)


def test_elimination_equals_a_dense_solve_in_which_the_last_residual_lasts_for_ever():
    """The first date has other equations than the rest."""
    right, dates = np.random.default_rng(2).normal(size=(4, 6)), 60
    dense = np.zeros((dates, 4, dates + 2, 4))
    for date in range(dates):
        dense[date, :, date : date + 3] = np.stack(matrices(1 if date == 0 else 0), axis=1)
    lasting = np.pad(right, ((0, 0), (0, dates - 6)), "edge")
    expected = np.linalg.solve(dense[:, :, 1:-1].reshape(4 * dates, -1), lasting.T.ravel())
    later = block(0).stationary_recursion()
    recursions = [(slice(0, 1), Recursion(block(1), later.rule)), (slice(1, None), later)]
    assert_allclose(eliminate(recursions, right), expected.reshape(-1, 4)[:6].T, atol=1e-4)
