import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import (
    MarkovChain,
    Moves,
    advance_histogram,
    stationary_histogram,
)
from paperlib.models.heterogeneous.histogram import gather

GRID = np.linspace(0, 4, 25)
CHAIN = MarkovChain(states=np.array([0.5, 1.5]), transition=np.array([[0.7, 0.3], [0.1, 0.9]]))


def random_moves(seed):
    rng = np.random.default_rng(seed)
    shape = (len(GRID), 2)
    return Moves.towards(GRID, rng.uniform(0, 4, (*shape, 3)), rng.dirichlet(np.ones(3), shape))


@given(st.integers(0, 10_000))
def test_a_step_keeps_mass_and_expectation_is_its_adjoint(seed):
    rng, moves = np.random.default_rng(seed), random_moves(seed)
    histogram, outcome = rng.random((2, len(GRID), 2))
    moved = advance_histogram(histogram, moves, CHAIN)
    assert moved.sum() == pytest.approx(histogram.sum())
    arrays = moves.lower, moves.to_lower, moves.to_upper
    expected = gather(outcome @ CHAIN.transition.T, *arrays)
    assert np.vdot(moved, outcome) == pytest.approx(np.vdot(histogram, expected))


@given(st.integers(0, 10_000))
def test_stationary_histogram_is_the_unit_eigenvector(seed):
    moves, size = random_moves(seed), 2 * len(GRID)
    matrix = [advance_histogram(unit.reshape(-1, 2), moves, CHAIN).ravel() for unit in np.eye(size)]
    expected = MarkovChain(states=np.arange(size), transition=np.array(matrix)).stationary
    np.testing.assert_allclose(stationary_histogram(moves, CHAIN).ravel(), expected, atol=1e-10)


def test_a_step_keeps_the_mean_choice_and_then_draws_the_next_state():
    rng = np.random.default_rng(0)
    histogram, choices = rng.random((25, 2)), rng.uniform(0, 4, (25, 2, 3))
    shares, uneven = rng.dirichlet(np.ones(3), (25, 2)), GRID**2 / 4
    moved = advance_histogram(histogram, Moves.towards(uneven, choices, shares), CHAIN)
    low, high = np.einsum("ks,ksb,ksb->s", histogram, shares, choices)
    assert uneven @ moved == pytest.approx([0.7 * low + 0.1 * high, 0.3 * low + 0.9 * high])


def test_a_start_from_which_every_agent_moves_down():
    moves, start = Moves.towards(GRID, GRID[:, None] / 2 + CHAIN.states), np.zeros((25, 2))
    start[-1] = CHAIN.stationary
    found = stationary_histogram(moves, CHAIN, start=start)
    np.testing.assert_allclose(found, stationary_histogram(moves, CHAIN), atol=1e-10)
    assert GRID @ found.sum(axis=1) == pytest.approx(2 * (0.25 * 0.5 + 0.75 * 1.5))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Moves.towards(GRID, np.full((25, 2), 5.0)), "outside the grid"),
        (lambda: advance_histogram(np.ones((3, 2)), random_moves(0), CHAIN), "grid point, state"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
