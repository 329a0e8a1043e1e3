"""Aggregate paths of heterogeneous agents, and their derivatives with respect to input paths.

The derivatives use the fake-news algorithm of Auclert, Bardóczy, Rognlie and Straub (2021).
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.models.heterogeneous.histogram import Moves, advance_histogram, gather, scatter
from paperlib.models.heterogeneous.markov import MarkovChain

# A recursion stops at this share of its peak, which is below the error of a finite difference.
_FADED = 1e-7


@dataclass(frozen=True, kw_only=True, eq=False)
class Decisions:
    """One period of the agents' problem.

    Attributes:
        continuation: What the period before needs to know, such as expected marginal values.
        moves: Where agents go.
        outcomes: Quantities to add up over agents, each (grid point, exogenous state).
    """

    continuation: Array
    moves: Moves
    outcomes: Mapping[str, Array]


@dataclass(frozen=True, kw_only=True, eq=False)
class Population:
    """Agents in a stationary state.

    Attributes:
        decide: Maps next period's continuation and this period's inputs to decisions.
        chain: The exogenous states.
        inputs: The stationary prices and policies, by name.
        continuation: The fixed point of `decide` at those inputs.
        histogram: The stationary distribution.
    """

    decide: Callable[[Array, Mapping[str, float]], Decisions]
    chain: MarkovChain
    inputs: Mapping[str, float]
    continuation: Array
    histogram: Array


def totals_by_state(
    population: Population, paths: Mapping[str, Array], *, terminal: Population | None = None
) -> dict[str, Array]:
    """Each outcome summed over the grid, (period, exogenous state), when inputs follow `paths`.

    Agents start from their stationary distribution and learn the paths in period 0. Inputs not
    named stay stationary. After the last period the economy is in `terminal`, by default the
    state in which it began.
    """
    require_known(paths, population.inputs, "input")
    lengths = {len(path) for path in paths.values()}
    if len(lengths) != 1 or 0 in lengths:
        raise InputError(f"input paths must share one positive length, not {sorted(lengths)}")
    periods = lengths.pop()
    continuation = (terminal or population).continuation
    plans = []
    for period in reversed(range(periods)):
        inputs = {**population.inputs, **{name: path[period] for name, path in paths.items()}}
        plans.append(population.decide(continuation, inputs))
        continuation = plans[-1].continuation
    histogram = population.histogram
    totals = {name: np.empty((periods, histogram.shape[1])) for name in plans[0].outcomes}
    for period in range(periods):
        plan = plans.pop()
        for name, outcome in plan.outcomes.items():
            np.einsum("ks,ks->s", histogram, outcome, out=totals[name][period])
        histogram = advance_histogram(histogram, plan.moves, population.chain)
    return totals


def sequence_jacobians(
    population: Population,
    *,
    inputs: Sequence[str],
    outcomes: Sequence[str],
    periods: int,
    step: float = 1e-6,
) -> dict[tuple[str, str], Array]:
    """`result[outcome, input][t, s]`: the total's derivative at t with respect to the input at s.

    It takes one backward pass for each input, where brute force takes one for each date too.
    """
    require_count(periods, "periods")
    inputs, outcomes = as_names(inputs), as_names(outcomes)
    require_known(inputs, population.inputs, "input")
    stationary = population.decide(population.continuation, population.inputs)
    require_known(outcomes, stationary.outcomes, "outcome")
    expected = [_expectations(population, stationary, name, periods - 1) for name in outcomes]
    jacobians = {}
    for shocked in inputs:
        direct, displaced = _anticipations(population, stationary, shocked, outcomes, periods, step)
        # Agents reach only part of the grid, and the rest need not be multiplied.
        sizes = np.einsum("tp,tp->p", displaced, displaced)
        reached = np.flatnonzero(~(sizes < _FADED**4 * sizes.max()))
        used = slice(reached[0], reached[-1] + 1)
        for name, at_once, later in zip(outcomes, direct.T, expected, strict=True):
            news = np.zeros((periods, periods))
            news[0, : len(at_once)] = at_once / step
            news[1 : 1 + len(later), : len(displaced)] = (
                later[:, used] @ displaced[:, used].T / step
            )
            jacobians[name, shocked] = _sum_diagonals(news)
    return jacobians


def _expectations(population: Population, stationary: Decisions, name: str, most: int) -> Array:
    """How an outcome expected 1, 2, ... periods on depends on the grid point chosen now."""
    outcome, moves = stationary.outcomes[name], stationary.moves
    rows, transposed = np.empty((most, *outcome.shape)), population.chain.transition.T.copy()
    largest = 0.0
    for ahead, row in enumerate(rows):
        np.matmul(outcome, transposed, out=row)
        largest = max(largest, size := _centre(row))
        if size <= _FADED**2 * largest:
            rows = rows[:ahead]
            break
        outcome = gather(row, moves.lower, moves.to_lower, moves.to_upper)
    return rows.reshape(len(rows), outcome.size)


@njit(cache=True, fastmath={"reassoc", "contract"})
def _centre(values: Array) -> float:
    """Take a constant from each state, as choices move no mass between states; sum the squares."""
    middle, squares = values[len(values) // 2].copy(), 0.0
    for point in range(len(values)):
        for state in range(len(middle)):
            values[point, state] -= middle[state]
            squares += values[point, state] ** 2
    return squares


def _anticipations(
    population: Population,
    stationary: Decisions,
    shocked: str,
    outcomes: Sequence[str],
    most: int,
    step: float,
) -> tuple[Array, Array]:
    """What news of a `step` 0, 1, ... periods on does now: to the totals, and to the choices."""
    histogram, continuation = population.histogram, population.continuation

    def effects(plan: Decisions) -> tuple[list, Array]:
        moves = plan.moves
        totals = [np.vdot(histogram, plan.outcomes[name]) for name in outcomes]
        return totals, scatter(histogram, moves.lower, moves.to_lower, moves.to_upper).ravel()

    usual_totals, usual_choices = effects(stationary)
    direct, displaced = np.empty((most, len(outcomes))), np.empty((most, histogram.size))
    values = {**population.inputs, shocked: population.inputs[shocked] + step}
    rounding = 100 * np.finfo(float).eps ** 2 * np.vdot(continuation, continuation)
    largest = 0.0
    for ahead in range(most):
        plan = population.decide(continuation, values)
        direct[ahead], choices = effects(plan)
        np.subtract(choices, usual_choices, out=displaced[ahead])
        # Carrying the difference alone keeps the fixed point's own error out of the result.
        change = plan.continuation - stationary.continuation
        continuation, values = population.continuation + change, dict(population.inputs)
        largest = max(largest, size := np.vdot(change, change))
        if size <= max(_FADED**2 * largest, rounding):
            break
    return direct[: ahead + 1] - usual_totals, displaced[: ahead + 1]


@njit(cache=True)
def _sum_diagonals(news: Array) -> Array:
    for row in range(1, len(news)):
        for column in range(1, len(news)):
            news[row, column] += news[row - 1, column - 1]
    return news
