"""A method-of-moments problem whose market-clearing prices are parameters, and its optimum."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.core.parallel import parallel_map
from paperlib.core.seeds import generator
from paperlib.fitting.least_squares import Minimum, minimise

Values = Mapping[str, float]
_STEP = 1e-5
_CANDIDATES_PER_START = 40
# A search has converged at the first tolerance. It goes on to the second if it can, as a flat
# optimum is located only to about the square root of the tolerance.
_TOLERANCE, _FINAL_TOLERANCE = 1e-6, 1e-10
_MARKET_ERROR_FACTORS = (300, 20, 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class MomentProblem:
    r"""A model's moments and their targets, for `best_fits` and `simulated_method_of_moments`.

    Prices :math:`p` are unknowns beside the parameters :math:`\theta`, and market clearing is one
    more condition to fit, so the model need never solve for an equilibrium. The distance is

    .. math:: Q(\theta, p) = \sum_i \Big(\frac{m_i(\theta, p) - \hat m_i}{\sigma_i}\Big)^2
        + \sum_j \Big(\frac{z_j(\theta, p)}{\sigma_j}\Big)^2,

    where :math:`m` holds the moments and :math:`z` the market gaps, such as excess demands. The
    quasi-likelihood is :math:`e^{-Q/2}`, and the prior is uniform within the bounds.

    Args:
        model: Maps parameters and prices to moments and market gaps, all by name. Where it has
            no solution it raises `InputError` or `ConvergenceError`. It may keep its last solution
            as a warm start: every task works on a copy of its own.
        bounds: The prior range, (lower, upper), of each parameter and price.
        targets: :math:`\hat m`, the value that each moment should take.
        errors: :math:`\sigma`, the standard deviation allowed to each moment and market gap, in its
            own units.
        markets: For each price, the name of the gap that is zero when its market clears. It is
            empty in a problem without prices.

    Examples:
        Demand is a / price and supply is the price. The quantity sold is observed to be 2.

        >>> import paperlib as pl
        >>> def market(x):
        ...     return {"sold": x["price"], "excess": x["a"] / x["price"] - x["price"]}
        >>> problem = pl.MomentProblem(
        ...     model=market, bounds={"price": (1, 5), "a": (1, 9)}, targets={"sold": 2},
        ...     errors={"sold": 0.1, "excess": 0.001}, markets={"price": "excess"})
        >>> problem.names, problem.conditions
        (('a', 'price'), ('sold', 'excess'))
    """

    model: Callable[[Values], Values]
    bounds: Mapping[str, tuple[float, float]]
    targets: Values
    errors: Values
    markets: Mapping[str, str]

    def __post_init__(self) -> None:
        require_known(self.markets, self.bounds, "price")
        require_known(self.conditions, self.errors, "moment in errors")
        if not (self.parameters and self.targets):
            raise InputError("the problem needs a target, and a parameter that is not a price")
        if len(set(self.conditions)) < len(self.conditions):
            raise InputError(f"moments and market gaps must all differ: {self.conditions}")
        for name, (low, high) in self.bounds.items():
            if not -np.inf < low < high < np.inf:
                raise InputError(f"the bounds of {name!r} must be finite and rise: {low}, {high}")
        for name in self.conditions:
            if not (0 < self.errors[name] < np.inf and np.isfinite(self.targets.get(name, 0))):
                raise InputError(f"{name!r} needs a finite target and a positive error")

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(name for name in self.bounds if name not in self.markets)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The order of every vector of unknowns: parameters, then prices."""
        return (*self.parameters, *self.markets)

    @cached_property
    def conditions(self) -> tuple[str, ...]:
        """The order of every vector of residuals: moments, then market gaps."""
        return (*self.targets, *self.markets.values())

    @cached_property
    def in_logs(self) -> Array:
        """Positive unknowns are searched in logs, where economic models are closer to linear."""
        return np.array([self.bounds[name][0] > 0 for name in self.names])

    @cached_property
    def limits(self) -> tuple[Array, Array]:
        low, high = np.transpose([self.bounds[name] for name in self.names])
        return self.coordinates(low), self.coordinates(high)

    def coordinates(self, values: Array) -> Array:
        return np.log(values, where=self.in_logs, out=np.array(values, dtype=float))

    def values(self, point: Array) -> Array:
        return np.exp(point, where=self.in_logs, out=np.array(point, dtype=float))

    def copy(self) -> "MomentProblem":
        # A model may keep a warm start, which tasks must not share.
        return replace(self, model=deepcopy(self.model))

    def residuals(self, point: Array) -> Array:
        """Each condition's residual in standard deviations; infinite where there is no solution."""
        try:
            found = self.model(dict(zip(self.names, self.values(point).tolist(), strict=True)))
        except (InputError, ConvergenceError):
            return np.full(len(self.conditions), np.inf)
        require_known(self.conditions, found, "moment")
        residuals = [(found[n] - self.targets.get(n, 0)) / self.errors[n] for n in self.conditions]
        return np.where(np.isfinite(residuals).all(), residuals, np.inf)

    def jacobian(self, point: Array) -> Array:
        """Derivatives of the residuals, by a step to whichever side has a solution."""
        base, columns = self.residuals(point), []
        for index, unit in enumerate(np.eye(len(point))):
            first = _STEP if point[index] + _STEP < self.limits[1][index] else -_STEP
            for step in (first, -first):
                if np.isfinite(column := (self.residuals(point + step * unit) - base) / step).all():
                    break
            else:
                raise ConvergenceError(f"the model has no solution if {self.names[index]!r} moves")
            columns.append(column)
        return np.column_stack(columns)


def best_fits(
    problem: MomentProblem,
    *,
    starts: int | Sequence[Values] = 6,
    seed: int = 0,
    max_steps: int = 200,
    jobs: int | None = None,
) -> pd.DataFrame:
    """Method-of-moments estimates: local minima of the problem's distance, from several starts.

    Each search is by the Levenberg-Marquardt method, within the bounds. The penalty on the market
    gaps starts light and rises in steps to its full weight.

    Args:
        problem: The model, its targets and its bounds.
        starts: A list of starting values, each by name. A number instead takes that many of the
            best among 40 times as many random points, so that no earlier estimate is needed.
        seed: Of the random points.
        max_steps: The most steps of a search at one weight of the penalty.
        jobs: The number of workers; by default `PAPERLIB_JOBS`, or one for each core.

    Returns:
        A row for each start, best first: the parameters and prices, the "distance" left, which is
        the sum of squared residuals in standard deviations, and whether the search "converged".

    Raises:
        InputError: The model has no solution at any start.
        ConvergenceError: No search converged.

    Examples:
        Demand is a / price and supply is the price. If 2 units are sold, a must be 4.

        >>> import paperlib as pl
        >>> def market(x):
        ...     return {"sold": x["price"], "excess": x["a"] / x["price"] - x["price"]}
        >>> problem = pl.MomentProblem(
        ...     model=market, bounds={"a": (1, 9), "price": (1, 5)}, targets={"sold": 2},
        ...     errors={"sold": 0.1, "excess": 0.001}, markets={"price": "excess"})
        >>> print(f"{pl.best_fits(problem, starts=1)['a'][0]:.2f}")
        4.00
    """
    require_count(max_steps, "max_steps")
    if isinstance(starts, Sequence):
        points = [starting_point(problem, start) for start in starts]
    else:
        require_count(starts, "starts")
        shape = (starts * _CANDIDATES_PER_START, len(problem.names))
        candidates = generator(seed).uniform(*problem.limits, shape)
        trial = problem.copy()
        distances = np.array([np.sum(trial.residuals(point) ** 2) for point in candidates])
        points = [candidates[i] for i in distances.argsort()[:starts] if distances[i] < np.inf]
    if not points:
        raise InputError("the model has no solution at any starting point: check the bounds")
    fits = parallel_map(
        partial(_local_search, problem, max_steps), points, jobs=jobs, label="optimum"
    )
    if not any(fit["converged"] for fit in fits):
        least = min(fit["distance"] for fit in fits)
        raise ConvergenceError(
            f"no search settled in {max_steps} steps; the best is at {least:.4g}"
        )
    return pd.DataFrame(fits).sort_values("distance", ignore_index=True)


def starting_point(problem: MomentProblem, start: Values) -> Array:
    """The coordinates of `start`, which must lie within the bounds and have a solution."""
    require_known(problem.names, start.keys(), "starting value")
    for name, (low, high) in problem.bounds.items():
        if not low <= start[name] <= high:
            raise InputError(f"{name!r} starts at {start[name]:g}, outside [{low:g}, {high:g}]")
    # Called directly, a model without a solution says why.
    deepcopy(problem.model)({name: float(start[name]) for name in problem.names})
    point = problem.coordinates(np.array([start[name] for name in problem.names]))
    if not np.isfinite(problem.copy().residuals(point)).all():
        raise InputError("at the starting values a moment is not a finite number")
    return point


def _local_search(problem: MomentProblem, max_steps: int, start: Array) -> dict[str, float]:
    low, high = problem.limits
    position = ((start - low) / (high - low)).clip(0, 1)
    # Heavy weights on the markets make a narrow, curved valley, so the penalty rises in steps.
    for factor in _MARKET_ERROR_FACTORS if problem.markets else (1,):
        loose = {gap: factor * problem.errors[gap] for gap in problem.markets.values()}
        relaxed = replace(problem, errors={**problem.errors, **loose}).copy()
        (position, distance), converged = _least_squares(relaxed, position, _TOLERANCE, max_steps)
    if converged:
        (position, distance), _ = _least_squares(relaxed, position, _FINAL_TOLERANCE, max_steps)
    least, most = np.transpose([problem.bounds[name] for name in problem.names])
    inside = problem.values(low + position * (high - low)).clip(least, most)
    values = np.select([position == 0, position == 1], [least, most], inside)
    fit = dict(zip(problem.names, values.tolist(), strict=True))
    return {**fit, "distance": distance, "converged": converged}


def _least_squares(
    problem: MomentProblem, start: Array, tolerance: float, max_steps: int
) -> tuple[Minimum, bool]:
    """The best position seen, as shares of the way between the limits, and whether it settled."""
    low, high = problem.limits
    best = Minimum(start, np.inf)

    def evaluate(position: Array) -> tuple[Array, Callable[[], Array]] | None:
        nonlocal best
        point = low + position * (high - low)
        residuals = problem.residuals(point)
        if not np.isfinite(residuals).all():
            return None
        if (distance := float(residuals @ residuals)) < best.objective:
            best = Minimum(position, distance)
        # One more residual, always 1, ends the search once a nearly perfect fit gains little.
        return (
            np.append(residuals, 1),
            lambda: np.vstack([problem.jacobian(point) * (high - low), np.zeros(len(point))]),
        )

    try:
        minimise(evaluate, start, tolerance=tolerance, max_steps=max_steps)
    except ConvergenceError:
        return best, False
    return best, True
