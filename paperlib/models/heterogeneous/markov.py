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
    """`transition[i, j]` is the probability of moving from `states[i]` to `states[j]`."""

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
        """The long-run share of each state."""
        size = len(self.states)
        system = np.vstack([self.transition.T - np.eye(size), np.ones(size)])
        shares, _, rank, _ = np.linalg.lstsq(system, np.eye(size + 1)[-1])
        if rank < size:
            raise InputError("the chain has several closed classes, so no one long-run share")
        return np.maximum(shares, 0)

    def combined_with(self, other: MarkovChain) -> MarkovChain:
        """Two independent chains as one. A state is a row, and `other` varies fastest."""
        first = np.repeat(np.arange(len(self.states)), len(other.states))
        second = np.tile(np.arange(len(other.states)), len(self.states))
        return MarkovChain(
            states=np.column_stack([self.states[first], other.states[second]]),
            transition=np.kron(self.transition, other.transition),
        )


def tauchen(*, persistence: float, volatility: float, points: int, width: float = 3) -> MarkovChain:
    """Tauchen's (1986) chain for x' = persistence x + e, where e has s.d. `volatility`.

    The states are evenly spaced over `width` unconditional standard deviations each way.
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
