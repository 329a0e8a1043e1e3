import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import (
    Decisions,
    MarkovChain,
    Moves,
    Population,
    difference_jacobians,
    fixed_point,
    sequence_jacobians,
    stationary_histogram,
    totals_by_state,
)

GRID = np.linspace(0, 4, 25)
CHAIN = MarkovChain(states=np.array([0.5, 1.5]), transition=np.array([[0.7, 0.3], [0.1, 0.9]]))
TYPES = MarkovChain(states=np.array([0.5, 1.5]), transition=np.eye(2))


def savers(chain, income=1.0, start=None):
    """Agents who keep half their wealth, and add their state times a discounted sum of income."""

    def decide(continuation, inputs):
        outlook = inputs["income"] * chain.states + 0.3 * continuation
        saving = 0.5 * GRID[:, None] + 0.4 * outlook
        return Decisions(
            continuation=outlook @ chain.transition.T,
            moves=Moves.towards(GRID, saving),
            outcomes={"saving": saving, "square": saving**2},
        )

    inputs = {"income": income}
    continuation = fixed_point(
        lambda guess: decide(guess, inputs).continuation,
        np.zeros((len(GRID), 2)),
        tolerance=1e-13,
        name="outlook",
    )
    histogram = stationary_histogram(decide(continuation, inputs).moves, chain, start=start)
    return Population(
        decide=decide, chain=chain, inputs=inputs, continuation=continuation, histogram=histogram
    )


def test_two_permanent_types_each_stay_flat():
    population = savers(TYPES, start=np.tile([0.2, 0.8], (len(GRID), 1)) / len(GRID))
    paths = totals_by_state(population, {"income": np.ones(8)})["saving"]
    closed_form = np.array([0.2, 0.8]) * 0.4 * TYPES.states / 0.7 / 0.5
    np.testing.assert_allclose(paths, np.tile(closed_form, (8, 1)), atol=1e-9)


def test_fake_news_equals_brute_force():
    population = savers(CHAIN)

    def totals(paths):
        return {name: path.sum(axis=1) for name, path in totals_by_state(population, paths).items()}

    slow = difference_jacobians(totals, {"income": np.ones(40)}, inputs=["income"])
    fast = sequence_jacobians(
        population, inputs=["income"], outcomes=["saving", "square"], periods=40
    )
    for key, block in slow.items():
        np.testing.assert_allclose(fast[key], block, atol=1e-5)


def test_a_permanent_rise_is_foreseen_beyond_the_last_period():
    start = np.full((len(GRID), 2), 0.5 / len(GRID))
    before, after = (savers(TYPES, income, start) for income in (1.0, 1.1))
    paths = totals_by_state(before, {"income": np.full(4, 1.1)}, terminal=after)["saving"]
    stationary = 0.5 * 0.4 * TYPES.states / 0.7 / 0.5
    np.testing.assert_allclose(paths, np.outer(1.1 - 0.1 * 0.5 ** np.arange(1, 5), stationary))


def test_an_unknown_input_is_named():
    with pytest.raises(InputError, match="did you mean"):
        totals_by_state(savers(CHAIN), {"incme": np.ones(3)})
