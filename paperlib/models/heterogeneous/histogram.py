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
    """A policy function as lotteries between neighbouring grid points, from `Moves.towards`.

    Each array is (grid point, exogenous state, branch). A branch is one outcome of a discrete
    choice, such as adjusting or not.

    Attributes:
        lower: The index of the lower of the two grid points between which the choice lies.
        to_lower: The share of the agents who take this branch and go to that point.
        to_upper: The share who take this branch and go to the next point.

    References:
        Young (2010), "Solving the incomplete markets model with aggregate uncertainty using the
        Krusell-Smith algorithm and non-stochastic simulations", Journal of Economic Dynamics and
        Control 34(1).

    Examples:
        A choice of 2.5 lies a quarter of the way from 2 to 4.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> moves = pl.Moves.towards(np.array([0.0, 2.0, 4.0]), np.full((3, 1), 2.5))
        >>> moves.lower[0].item(), moves.to_lower[0].item(), moves.to_upper[0].item()
        (1, 0.75, 0.25)
    """

    lower: Array
    to_lower: Array
    to_upper: Array

    @classmethod
    def towards(cls, grid: Array, choices: Array, probabilities: Array | None = None) -> Moves:
        """Split each choice between its two neighbours on a grid, so that its mean is kept.

        A choice :math:`k'` between :math:`k_j` and :math:`k_{j+1}` goes to the upper point with
        probability :math:`(k' - k_j) / (k_{j+1} - k_j)`.

        Args:
            grid: Rising values of the endogenous state, (grid point,).
            choices: Its next value, within the grid: (grid point, exogenous state), with a third
                axis if there are several branches.
            probabilities: Of each branch, shaped like `choices`. One branch needs none.

        Returns:
            The lotteries.
        """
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
    r"""Next period's distribution of agents.

    Agents first move along the grid, and then draw their next exogenous state:

    .. math:: D'(k', s') = \sum_{k, s} D(k, s)\, L(k' \mid k, s)\, P(s' \mid s),

    where :math:`k` is the grid point and :math:`s` the exogenous state.

    Args:
        histogram: :math:`D`, the mass of agents, (grid point, exogenous state).
        moves: :math:`L`, the lotteries over grid points.
        chain: :math:`P`, the chain of the exogenous states.

    Returns:
        :math:`D'`, of the same shape and total mass.

    References:
        Young (2010), "Solving the incomplete markets model with aggregate uncertainty using the
        Krusell-Smith algorithm and non-stochastic simulations", Journal of Economic Dynamics and
        Control 34(1).

    Examples:
        Agents who all hold 4 choose 3, so half of them go to 2 and half stay.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> grid, chain = np.array([0.0, 2.0, 4.0]), pl.MarkovChain(states=[0], transition=[[1]])
        >>> moves = pl.Moves.towards(grid, 0.75 * grid[:, None])
        >>> pl.advance_histogram(np.array([[0.0], [0.0], [1.0]]), moves, chain).tolist()
        [[0.0], [0.5], [0.5]]
    """
    _require_shapes(histogram, moves, chain)
    return scatter(histogram, moves.lower, moves.to_lower, moves.to_upper) @ chain.transition


def stationary_histogram(
    moves: Moves, chain: MarkovChain, *, start: Array | None = None, tolerance: float = 1e-12
) -> Array:
    """The stationary distribution: the histogram that `advance_histogram` leaves unchanged.

    A Gauss-Seidel sweep down the grid follows agents for as long as they keep moving down, as firms
    do between two investments. The iteration is on the mass that moves up or stays, so a sweep does
    the work of many periods.

    Args:
        moves: The lotteries over grid points.
        chain: The chain of the exogenous states.
        start: A first histogram, (grid point, exogenous state); by default even over the grid. A
            chain with permanent types needs one, to fix their shares.
        tolerance: The iteration ends when a sweep changes that mass by less, in the Euclidean norm.

    Returns:
        The mass of agents, (grid point, exogenous state). It sums to 1.

    Raises:
        ConvergenceError: The iteration did not settle.

    Examples:
        Agents keep half their wealth and add an income of 0 or 2, so they hold 2 on average.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> chain = pl.MarkovChain(states=[0, 2], transition=[[0.8, 0.2], [0.2, 0.8]])
        >>> grid = np.linspace(0, 4, 9)
        >>> moves = pl.Moves.towards(grid, grid[:, None] / 2 + chain.states)
        >>> print(f"{grid @ pl.stationary_histogram(moves, chain).sum(axis=1):.2f}")
        2.00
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
