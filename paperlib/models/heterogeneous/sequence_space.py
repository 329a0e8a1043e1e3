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
_TRUNCATION = 1e-7


@dataclass(frozen=True, kw_only=True, eq=False)
class Decisions:
    """The solution of one period of the agents' problem: one step of backward iteration.

    Args:
        continuation: What the period before needs to know, such as expected marginal values.
        moves: The policy function, as lotteries over grid points.
        outcomes: Quantities to add up over agents, by name, each (grid point, exogenous state).

    Examples:
        Agents keep half their wealth and add their income. They do not look ahead, so the
        continuation passes through unchanged.

        >>> import numpy as np, paperlib as pl
        >>> grid, chain = np.array([0.0, 4.0]), pl.MarkovChain(states=[0], transition=[[1]])
        >>> def decide(continuation, inputs):
        ...     k = grid[:, None] / 2 + inputs["income"]
        ...     moves = pl.Moves.towards(grid, k)
        ...     return pl.Decisions(continuation=continuation, moves=moves, outcomes={"k": k})
        >>> decide(np.zeros(1), {"income": 1.0}).outcomes["k"].tolist()
        [[1.0], [3.0]]
    """

    continuation: Array
    moves: Moves
    outcomes: Mapping[str, Array]


@dataclass(frozen=True, kw_only=True, eq=False)
class Population:
    """Heterogeneous agents in their stationary state: a heterogeneous-agent block.

    Args:
        decide: The backward step. It maps next period's continuation and this period's inputs to
            `Decisions`.
        chain: The chain of the exogenous states.
        inputs: The stationary prices and policies, by name.
        continuation: The fixed point of `decide` at those inputs, as `fixed_point` finds it.
        histogram: The stationary distribution, (grid point, exogenous state), as
            `stationary_histogram` finds it.

    Examples:
        Agents who keep half their wealth and earn 1 hold 2 on average.

        >>> import numpy as np, paperlib as pl
        >>> grid, chain = np.array([0.0, 4.0]), pl.MarkovChain(states=[0], transition=[[1]])
        >>> def decide(continuation, inputs):
        ...     k = grid[:, None] / 2 + inputs["income"]
        ...     moves = pl.Moves.towards(grid, k)
        ...     return pl.Decisions(continuation=continuation, moves=moves, outcomes={"k": k})
        >>> savers = pl.Population(decide=decide, chain=chain, inputs={"income": 1.0},
        ...                        continuation=np.zeros(1), histogram=np.full((2, 1), 0.5))
        >>> (grid @ savers.histogram).tolist()
        [2.0]
    """

    decide: Callable[[Array, Mapping[str, float]], Decisions]
    chain: MarkovChain
    inputs: Mapping[str, float]
    continuation: Array
    histogram: Array


def totals_by_state(
    population: Population, paths: Mapping[str, Array], *, terminal: Population | None = None
) -> dict[str, Array]:
    r"""The nonlinear paths of aggregate outcomes, for given paths of the inputs.

    Agents start from their stationary distribution and learn the paths in period 0. Decisions are
    found backwards in time, and the distribution :math:`D_t` forwards. An outcome :math:`y_t` is
    summed over the grid points :math:`k`, for each exogenous state :math:`s`:

    .. math:: Y_t(s) = \sum_k D_t(k, s)\, y_t(k, s).

    Args:
        population: The agents, in the stationary state from which they start.
        paths: Levels of inputs by name, each (period,). Inputs not named stay stationary.
        terminal: The stationary state after the last period; by default `population`.

    Returns:
        Each outcome by name, (period, exogenous state). A row sums to the aggregate.

    Examples:
        Agents keep half their wealth of 2, and earn 2 in place of 1 for one period.

        >>> import numpy as np, paperlib as pl
        >>> grid, chain = np.array([0.0, 4.0]), pl.MarkovChain(states=[0], transition=[[1]])
        >>> def decide(continuation, inputs):
        ...     k = grid[:, None] / 2 + inputs["income"]
        ...     moves = pl.Moves.towards(grid, k)
        ...     return pl.Decisions(continuation=continuation, moves=moves, outcomes={"k": k})
        >>> savers = pl.Population(decide=decide, chain=chain, inputs={"income": 1.0},
        ...                        continuation=np.zeros(1), histogram=np.full((2, 1), 0.5))
        >>> pl.totals_by_state(savers, {"income": np.array([2.0, 1, 1])})["k"].tolist()
        [[3.0], [2.5], [2.25]]
    """
    require_known(paths, population.inputs, "input")
    lengths = {len(path) for path in paths.values()}
    if len(lengths) != 1 or 0 in lengths:
        raise InputError(f"input paths must share one positive length, not {sorted(lengths)}")
    periods = lengths.pop()
    continuation = (terminal or population).continuation
    by_period = []
    for period in reversed(range(periods)):
        inputs = {**population.inputs, **{name: path[period] for name, path in paths.items()}}
        by_period.append(population.decide(continuation, inputs))
        continuation = by_period[-1].continuation
    histogram = population.histogram
    totals = {name: np.empty((periods, histogram.shape[1])) for name in by_period[0].outcomes}
    for period in range(periods):
        decisions = by_period.pop()
        for name, outcome in decisions.outcomes.items():
            np.einsum("ks,ks->s", histogram, outcome, out=totals[name][period])
        histogram = advance_histogram(histogram, decisions.moves, population.chain)
    return totals


def sequence_jacobians(
    population: Population,
    *,
    inputs: Sequence[str],
    outcomes: Sequence[str],
    periods: int,
    step: float = 1e-6,
) -> dict[tuple[str, str], Array]:
    r"""Sequence-space Jacobians of aggregate outcomes, by the fake-news algorithm.

    For an aggregate :math:`Y` and an input :math:`X`, around the stationary state,

    .. math:: J_{t,s} = \frac{\partial Y_t}{\partial X_s} = J_{t-1,s-1} + F_{t,s},

    with :math:`J = F` in the first row and column. The fake-news matrix :math:`F` holds the effect
    in period :math:`t` of what agents do in period 0 on news about period :math:`s`. It takes one
    backward pass for each input, where brute force takes one for each date too.

    Args:
        population: The agents, in their stationary state.
        inputs: Names among the population's inputs.
        outcomes: Names among the outcomes of its `Decisions`.
        periods: The number of rows and of columns.
        step: Of the forward difference, in the inputs' own units.

    Returns:
        A matrix [t, s] for each (outcome, input), in levels, as `PathSolver` takes them.

    References:
        Auclert, Bardóczy, Rognlie and Straub (2021), "Using the sequence-space Jacobian to solve
        and estimate heterogeneous-agent models", Econometrica 89(5).

    Examples:
        Agents save all their income and keep half their wealth, so a windfall halves each period.

        >>> import numpy as np, paperlib as pl
        >>> grid, chain = np.array([0.0, 4.0]), pl.MarkovChain(states=[0], transition=[[1]])
        >>> def decide(continuation, inputs):
        ...     k = grid[:, None] / 2 + inputs["income"]
        ...     moves = pl.Moves.towards(grid, k)
        ...     return pl.Decisions(continuation=continuation, moves=moves, outcomes={"k": k})
        >>> savers = pl.Population(decide=decide, chain=chain, inputs={"income": 1.0},
        ...                        continuation=np.zeros(1), histogram=np.full((2, 1), 0.5))
        >>> found = pl.sequence_jacobians(savers, inputs=["income"], outcomes=["k"], periods=3)
        >>> found["k", "income"][:, 0].round(2).tolist()
        [1.0, 0.5, 0.25]
    """
    require_count(periods, "periods")
    inputs, outcomes = as_names(inputs), as_names(outcomes)
    require_known(inputs, population.inputs, "input")
    stationary = population.decide(population.continuation, population.inputs)
    require_known(outcomes, stationary.outcomes, "outcome")
    expected = [
        _expectation_vectors(population, stationary, name, periods - 1) for name in outcomes
    ]
    jacobians = {}
    for shocked in inputs:
        direct, mass_changes = _backward_pass(
            population, stationary, shocked, outcomes, periods, step
        )
        # Agents reach only part of the grid, and the rest need not be multiplied.
        sizes = np.einsum("tp,tp->p", mass_changes, mass_changes)
        reached = np.flatnonzero(~(sizes < _TRUNCATION**4 * sizes.max()))
        used = slice(reached[0], reached[-1] + 1)
        for name, on_impact, later in zip(outcomes, direct.T, expected, strict=True):
            fake_news = np.zeros((periods, periods))
            fake_news[0, : len(on_impact)] = on_impact / step
            fake_news[1 : 1 + len(later), : len(mass_changes)] = (
                later[:, used] @ mass_changes[:, used].T / step
            )
            jacobians[name, shocked] = _sum_diagonals(fake_news)
    return jacobians


def _expectation_vectors(
    population: Population, stationary: Decisions, name: str, periods: int
) -> Array:
    """How an outcome expected 1, 2, ... periods on depends on the grid point chosen now."""
    outcome, moves = stationary.outcomes[name], stationary.moves
    rows, transposed = np.empty((periods, *outcome.shape)), population.chain.transition.T.copy()
    largest = 0.0
    for ahead, row in enumerate(rows):
        np.matmul(outcome, transposed, out=row)
        largest = max(largest, size := _centre(row))
        if size <= _TRUNCATION**2 * largest:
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


def _backward_pass(
    population: Population,
    stationary: Decisions,
    shocked: str,
    outcomes: Sequence[str],
    periods: int,
    step: float,
) -> tuple[Array, Array]:
    """What news of a `step` 0, 1, ... periods on does now: to the totals, and to the choices."""
    histogram, continuation = population.histogram, population.continuation

    def effects(decisions: Decisions) -> tuple[list, Array]:
        moves = decisions.moves
        totals = [np.vdot(histogram, decisions.outcomes[name]) for name in outcomes]
        return totals, scatter(histogram, moves.lower, moves.to_lower, moves.to_upper).ravel()

    stationary_totals, stationary_choices = effects(stationary)
    direct, mass_changes = np.empty((periods, len(outcomes))), np.empty((periods, histogram.size))
    values = {**population.inputs, shocked: population.inputs[shocked] + step}
    rounding = 100 * np.finfo(float).eps ** 2 * np.vdot(continuation, continuation)
    largest = 0.0
    for ahead in range(periods):
        decisions = population.decide(continuation, values)
        direct[ahead], choices = effects(decisions)
        np.subtract(choices, stationary_choices, out=mass_changes[ahead])
        # Carrying the difference alone keeps the fixed point's own error out of the result.
        change = decisions.continuation - stationary.continuation
        continuation, values = population.continuation + change, dict(population.inputs)
        largest = max(largest, size := np.vdot(change, change))
        if size <= max(_TRUNCATION**2 * largest, rounding):
            break
    return direct[: ahead + 1] - stationary_totals, mass_changes[: ahead + 1]


@njit(cache=True)
def _sum_diagonals(fake_news: Array) -> Array:
    for row in range(1, len(fake_news)):
        for column in range(1, len(fake_news)):
            fake_news[row, column] += fake_news[row - 1, column - 1]
    return fake_news
