import numpy as np
import pytest
from scipy.stats import norm

from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import (
    MarkovChain,
    tauchen,
)


def test_tauchen_approaches_the_autoregression():
    chain = tauchen(persistence=0.75, volatility=0.13, points=101, width=5)
    variance = chain.stationary @ chain.states**2
    covariance = chain.stationary @ (chain.states * (chain.transition @ chain.states))
    assert variance == pytest.approx(0.13**2 / (1 - 0.75**2), rel=3e-3)
    assert covariance / variance == pytest.approx(0.75, abs=3e-3)


def test_tauchen_gives_each_state_the_normal_mass_nearest_to_it():
    chain = tauchen(persistence=0.6, volatility=0.8, points=3, width=2)
    np.testing.assert_allclose(chain.states, [-2, 0, 2], atol=1e-12)
    below = norm.cdf([-np.inf, -1, 1, np.inf], loc=[[-1.2], [0], [1.2]], scale=0.8)
    np.testing.assert_allclose(chain.transition, np.diff(below), atol=1e-12)


def test_each_part_of_a_combined_chain_keeps_its_own_law():
    first = MarkovChain(states=[1, 2], transition=[[0.7, 0.3], [0.1, 0.9]])
    second = MarkovChain(states=[0, 5], transition=[[0.5, 0.5], [0.2, 0.8]])
    both = first.combined_with(second)
    assert both.states.tolist() == [[1, 0], [1, 5], [2, 0], [2, 5]]
    expected = [[1.3, 2.5], [1.3, 4], [1.9, 2.5], [1.9, 4]]
    np.testing.assert_allclose(both.transition @ both.states, expected)
    np.testing.assert_allclose(first.stationary, [0.25, 0.75])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tauchen(persistence=1, volatility=0.1, points=3), "persistence"),
        (lambda: MarkovChain(states=np.arange(2), transition=np.ones((2, 2))), "sum to 1"),
        (
            lambda: MarkovChain(states=np.arange(2), transition=np.eye(2)).stationary,
            "closed classes",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
