"""Distributions of agents on a grid, moved without simulation as in Young (2010).

A histogram is an array (grid point, exogenous state) that sums to 1. In a period, agents first
move along the grid and then draw their next exogenous state.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.models.heterogeneous.acceleration import fixed_point
from paperlib.models.heterogeneous.markov import MarkovChain

# Unsigned indices spare the compiled code its checks for negative ones.
_ONE = np.uint32(1)


@dataclass(frozen=True, eq=False)
class Moves:
    """Where agents go, from `Moves.towards`. Each array is (grid point, exogenous state, branch).

    A branch is one outcome of a discrete choice, such as adjusting or not. On it, the share
    `to_lower` of the agents goes to grid point `lower`, and `to_upper` to the next one.
    """

    lower: Array
    to_lower: Array
    to_upper: Array

    @classmethod
    def towards(cls, grid: Array, choices: Array, probabilities: Array | None = None) -> Moves:
        """Split each choice between its two neighbours on `grid`, so that its mean is kept."""
        choices = np.atleast_3d(choices)
        shares = np.ones(choices.shape) if probabilities is None else np.atleast_3d(probabilities)
        if not (len(grid) > 1 and (np.diff(grid) > 0).all()):
            raise InputError("the grid must hold two or more rising points")
        if len(choices) != len(grid) or shares.shape != choices.shape:
            raise InputError(
                f"choices {choices.shape} and probabilities {shares.shape} must both be "
                f"({len(grid)}, state, branch)"
            )
        if not ((choices >= grid[0]) & (choices <= grid[-1])).all():
            raise InputError(f"a choice lies outside the grid, [{grid[0]:g}, {grid[-1]:g}]")
        if not ((shares >= 0).all() and np.allclose(shares.sum(axis=2), 1)):
            raise InputError("the probabilities of the branches must sum to 1")
        lower = np.minimum(np.searchsorted(grid, choices, side="right") - 1, len(grid) - 2)
        upper_share = (choices - grid[lower]) / (grid[lower + 1] - grid[lower])
        return cls(lower.astype(np.uint32), shares * (1 - upper_share), shares * upper_share)


def advance_histogram(histogram: Array, moves: Moves, chain: MarkovChain) -> Array:
    """Next period's histogram."""
    _require_shapes(histogram, moves, chain)
    return scatter(histogram, moves.lower, moves.to_lower, moves.to_upper) @ chain.transition


def stationary_histogram(
    moves: Moves, chain: MarkovChain, *, start: Array | None = None, tolerance: float = 1e-12
) -> Array:
    """The histogram that `advance_histogram` leaves unchanged.

    One sweep down the grid follows agents for as long as they keep moving down, as firms do
    between two investments. The iteration is on the mass that moves up or stays, so a sweep does
    the work of many periods. A chain with permanent types needs `start`, to fix their shares.
    """
    points = len(moves.lower)
    if start is None:
        start = np.tile(chain.stationary / points, (points, 1))
    _require_shapes(start, moves, chain)
    arrays = moves.lower, moves.to_lower, moves.to_upper
    histogram = np.empty(start.shape)
    steps = moves.lower - np.arange(points)[:, None, None]
    rising = scatter(
        start, moves.lower, moves.to_lower * (steps >= 0), moves.to_upper * (steps >= -1)
    )
    fixed_point(
        lambda waiting: _sweep_down(waiting, *arrays, chain.transition, histogram),
        rising / rising.sum() if rising.any() else start,
        tolerance=tolerance,
        name="the distribution of agents",
    )
    np.maximum(histogram, 0, out=histogram)
    # States may differ in how long a descent lasts, so their shares are set last.
    shares, found = start.sum(axis=0), histogram.sum(axis=0)
    if not np.abs(shares @ chain.transition - shares).max() < 1e-9:
        shares = chain.stationary
    return histogram * np.divide(shares / shares.sum(), found, where=found > 0, out=found)


def _require_shapes(values: Array, moves: Moves, chain: MarkovChain) -> None:
    expected = (len(moves.lower), len(chain.states))
    if values.shape != expected or moves.lower.shape[:2] != expected:
        raise InputError(
            f"the array {values.shape} and the moves {moves.lower.shape[:2]} must both be "
            f"(grid point, state) = {expected}"
        )


@njit(cache=True)
def scatter(histogram: Array, lower: Array, to_lower: Array, to_upper: Array) -> Array:
    """The histogram after agents have moved along the grid, and before their next state."""
    moved = np.zeros(histogram.shape)
    for point in range(lower.shape[0]):
        for state in range(lower.shape[1]):
            mass = histogram[point, state]
            for branch in range(lower.shape[2]):
                target = lower[point, state, branch]
                moved[target, state] += mass * to_lower[point, state, branch]
                moved[target + _ONE, state] += mass * to_upper[point, state, branch]
    return moved


@njit(cache=True)
def gather(outcome: Array, lower: Array, to_lower: Array, to_upper: Array) -> Array:
    """What an agent at each point expects of `outcome` once it has moved: `scatter`'s adjoint."""
    expected = np.empty(outcome.shape)
    for point in range(lower.shape[0]):
        for state in range(lower.shape[1]):
            total = 0.0
            for branch in range(lower.shape[2]):
                target = lower[point, state, branch]
                total += to_lower[point, state, branch] * outcome[target, state]
                total += to_upper[point, state, branch] * outcome[target + _ONE, state]
            expected[point, state] = total
    return expected


@njit(cache=True, fastmath={"reassoc", "contract"})
def _sweep_down(
    waiting: Array,
    lower: Array,
    to_lower: Array,
    to_upper: Array,
    transition: Array,
    histogram: Array,
) -> Array:
    """Pass `waiting` mass down the grid, filling `histogram`; return what has to wait again."""
    arriving = waiting.copy()
    states = lower.shape[1]
    arrival = transition.T.copy()
    for point in range(lower.shape[0] - 1, -1, -1):
        for state in range(states):
            mass = 0.0
            for origin in range(states):
                mass += arrival[state, origin] * arriving[point, origin]
            histogram[point, state] = mass
        for state in range(states):
            arriving[point, state] = 0.0
            mass = histogram[point, state]
            for branch in range(lower.shape[2]):
                target = lower[point, state, branch]
                arriving[target, state] += mass * to_lower[point, state, branch]
                arriving[target + _ONE, state] += mass * to_upper[point, state, branch]
    return arriving
