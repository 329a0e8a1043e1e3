"""Finite Markov chains for the exogenous states of heterogeneous agents."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import erfc, sqrt

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError


@dataclass(frozen=True, kw_only=True, eq=False)
class MarkovChain:
    """A finite Markov chain.

    Args:
        states: The value of each state, (state,), or a row of values for each.
        transition: (state, state). Entry [i, j] is the probability of moving from `states[i]` to
            `states[j]`, so each row sums to 1.

    Examples:
        If 10% of workers lose their job and 40% of the jobless find one, a fifth are out of work.

        >>> import paperlib as pl
        >>> chain = pl.MarkovChain(states=[1, 0], transition=[[0.9, 0.1], [0.4, 0.6]])
        >>> chain.stationary.round(2).tolist()
        [0.8, 0.2]
    """

    states: Array
    transition: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "states", np.asarray(self.states))
        object.__setattr__(self, "transition", np.ascontiguousarray(self.transition, dtype=float))
        size = len(self.states)
        if self.transition.shape != (size, size):
            raise InputError(f"transition must be {size} by {size}, not {self.transition.shape}")
        if not ((self.transition >= 0).all() and np.allclose(self.transition.sum(axis=1), 1)):
            raise InputError("each row of transition must hold probabilities that sum to 1")

    @cached_property
    def stationary(self) -> Array:
        """The stationary distribution, (state,). A chain that has several raises `InputError`."""
        size = len(self.states)
        system = np.vstack([self.transition.T - np.eye(size), np.ones(size)])
        shares, _, rank, _ = np.linalg.lstsq(system, np.eye(size + 1)[-1])
        if rank < size:
            raise InputError("the chain has several closed classes, so no one long-run share")
        return np.maximum(shares, 0)

    def combined_with(self, other: MarkovChain) -> MarkovChain:
        """Two independent chains as one.

        Args:
            other: The second chain, whose state varies fastest.

        Returns:
            The chain of all pairs. A state is a row, with this chain's value first, and the
            transition matrix is the Kronecker product of the two.
        """
        first = np.repeat(np.arange(len(self.states)), len(other.states))
        second = np.tile(np.arange(len(other.states)), len(self.states))
        return MarkovChain(
            states=np.column_stack([self.states[first], other.states[second]]),
            transition=np.kron(self.transition, other.transition),
        )


def tauchen(*, persistence: float, volatility: float, points: int, width: float = 3) -> MarkovChain:
    r"""A Markov chain that approximates a Gaussian AR(1), by Tauchen's method.

    For :math:`x' = \rho x + \sigma e`, with :math:`e` standard normal, the states :math:`x_j` are
    evenly spaced, :math:`d` apart. With :math:`\Phi` the normal distribution function,

    .. math:: P_{ij} = \Phi\Big(\frac{x_j + d/2 - \rho x_i}{\sigma}\Big)
        - \Phi\Big(\frac{x_j - d/2 - \rho x_i}{\sigma}\Big),

    and the two end states take the tails.

    Args:
        persistence: :math:`\rho`, strictly between -1 and 1.
        volatility: :math:`\sigma`, the standard deviation of the innovation, and not of x itself.
        points: The number of states.
        width: How far the states reach each way, in unconditional standard deviations of x.

    Returns:
        The chain, centred on 0. With no volatility it has the one state 0.

    References:
        Tauchen (1986), "Finite state Markov-chain approximations to univariate and vector
        autoregressions", Economics Letters 20(2).

    Examples:
        The unconditional standard deviation here is 0.8 / sqrt(1 - 0.6 ** 2) = 1.

        >>> import paperlib as pl
        >>> chain = pl.tauchen(persistence=0.6, volatility=0.8, points=3, width=2)
        >>> chain.states.round(2).tolist()
        [-2.0, 0.0, 2.0]
        >>> chain.transition[1].round(2).tolist()
        [0.11, 0.79, 0.11]
    """
    require_count(points, "points")
    if not abs(persistence) < 1:
        raise InputError(f"persistence must lie between -1 and 1, not {persistence!r}")
    if not (volatility >= 0 and width > 0):
        raise InputError(f"volatility {volatility!r} and width {width!r} must be positive")
    if points == 1 or volatility == 0:
        return MarkovChain(states=np.zeros(1), transition=np.ones((1, 1)))
    states = np.linspace(-1, 1, points) * width * volatility / sqrt(1 - persistence**2)
    edges = np.concatenate([[-np.inf], (states[1:] + states[:-1]) / 2, [np.inf]])
    scores = (edges - persistence * states[:, None]) / volatility
    below = np.vectorize(erfc)(-scores / sqrt(2)) / 2
    return MarkovChain(states=states, transition=np.diff(below, axis=1))
