"""Estimation by impulse-response matching (Christiano, Eichenbaum & Evans, 2005)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_fraction, require_known, require_level
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.core.parallel import parallel_map
from paperlib.core.seeds import generator
from paperlib.fitting.response_distance import Distance, ScaledBounds, Search
from paperlib.models.model import Model
from paperlib.responses import Responses

_SEARCHES_PER_TASK = 25
_TRIES_PER_START = 200


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Match:
    """What `match_responses` found.

    Attributes:
        parameters: The estimates, by name.
        objective: The weighted sum of squared gaps there.
        model: The model at the estimates.
        responses: Its responses under the target's names, with those of each re-estimation.
        starts: Where the search from each start ended, with its "objective" and any "error".
        draws: The same for each bootstrap draw. A search that failed leaves NaN.
        identification: By how much each parameter would move the weighted gaps if it crossed its
            whole range at its present derivative: "alone", and "net" of what the others can offset.
            With inverse-variance weights the unit is a standard error of the responses.
        solves: How often the model was solved.
        failed_solves: How often it could not be, by the name of the error.
    """

    parameters: pd.Series
    objective: float
    model: Model
    responses: Responses
    starts: pd.DataFrame
    draws: pd.DataFrame
    identification: pd.DataFrame
    solves: int
    failed_solves: Mapping[str, int]

    def summary(self, level: float = 0.68) -> pd.DataFrame:
        """The estimates, with the bootstrap's standard errors and percentile intervals.

        Args:
            level: The share of the draws between the limits, with equal tails.

        Returns:
            A row for each parameter, with "estimate", "standard_error", "lower" and "upper". Draws
            that failed are left out, and without draws the last three are NaN.
        """
        require_level(level)
        draws = self.draws[self.parameters.index]
        return pd.DataFrame(
            {
                "estimate": self.parameters,
                "standard_error": draws.std(),
                "lower": draws.quantile((1 - level) / 2),
                "upper": draws.quantile((1 + level) / 2),
            }
        )

    def __repr__(self) -> str:
        lost = [table["objective"].isna().sum() for table in (self.starts, self.draws)]
        return (
            f"{self.summary().dropna(axis=1, how='all')}\nObjective {self.objective:.6g}. Failed: "
            f"{lost[0]} of {len(self.starts)} starts, {lost[1]} of {len(self.draws)} draws, "
            f"{sum(self.failed_solves.values()):,} of {self.solves:,} solves"
            + (f" {dict(self.failed_solves)}" if self.failed_solves else "")
        )


def match_responses(
    model: Model,
    target: Responses,
    *,
    shock: str,
    bounds: Mapping[str, tuple[float, float]],
    observed: Mapping[str, str] | None = None,
    size: float = 1.0,
    normalise_on: str | None = None,
    percent: bool = False,
    weights: Any = None,
    starts: int = 1,
    draws: int = 0,
    seed: int = 0,
    tolerance: float = 1e-6,
    max_steps: int = 1000,
    jobs: int | None = None,
) -> Match:
    r"""Estimate parameters by bringing a model's impulse responses close to estimated ones.

    .. math:: \hat\theta = \arg\min_\theta \sum_{h, i} w_{hi}\,
        \big(\psi_{hi}(\theta) - \hat\psi_{hi}\big)^2

    Here :math:`\psi_{hi}(\theta)` is the first-order response of variable :math:`i` at horizon
    :math:`h` under the parameters :math:`\theta`, :math:`\hat\psi` is the target and :math:`w`
    holds the weights. Each search is by the Levenberg-Marquardt method, within the bounds.

    Args:
        model: Its parameters are the first start, and stay as they are where not estimated.
        target: Estimated responses. All their horizons are matched; `select` cuts them.
        shock: The exogenous variable that moves, once and by surprise.
        bounds: (lower, upper) for each parameter to estimate. A positive range of 100 to 1 or more
            is searched in logs.
        observed: The model's variable for each of the target's that is matched. By default all
            are matched, under the same names.
        size: The size of the shock, in its own units.
        normalise_on: Instead, size the shock to give this target variable its estimated impact,
            which then drops out of the objective.
        percent: The target is in percent of the steady state, not in deviations of levels.
        weights: Of the squared gaps: anything that broadcasts to (horizon, observed variable).
            By default the inverse variances, leaving out responses that have no variance.
        starts: Local searches. Those after the first start at random points that can be solved.
        draws: Re-estimate on so many of the target's draws, each time from the estimate.
        seed: Of the random starts.
        tolerance: A search ends when the objective falls by less than this share of itself.
        max_steps: The most steps of one search, after which it counts as failed.
        jobs: The number of workers; by default `PAPERLIB_JOBS`, or one for each core.

    Returns:
        The best of the searches, with the bootstrap's estimates and a check of identification.

    Raises:
        ConvergenceError: Every search failed, or the model cannot be solved within the bounds.

    References:
        Christiano, Eichenbaum and Evans (2005), "Nominal rigidities and the dynamic effects of a
        shock to monetary policy", Journal of Political Economy 113(1).

    Examples:
        Responses that fade by a factor of 0.8 a period give that persistence.

        >>> import numpy as np
        >>> import paperlib as pl
        >>> model = pl.Model(lambda v, p: {"law": v.g == p.rho * v.g(-1) + v.e}, variables="g",
        ...                  exogenous="e", parameters={"rho": 0.5}, steady_state={"g": 0})
        >>> target = pl.Responses(variables=("g",), estimate=0.8 ** np.arange(9)[:, None])
        >>> match = pl.match_responses(model, target, shock="e", bounds={"rho": (0, 1)}, weights=1)
        >>> print(f"{match.parameters['rho']:.3f}")
        0.800
    """
    require_count(starts, "starts")
    require_count(draws, "draws", minimum=0)
    require_count(max_steps, "max_steps")
    require_fraction(tolerance, "tolerance", 1e-6)
    pairs = dict(observed or zip(target.variables, target.variables, strict=True))
    target = target.select(list(pairs))
    if draws > (available := 0 if target.draws is None else len(target.draws)):
        raise InputError(f"{draws} draws were asked for, but the target has {available}")
    target_draws = [] if target.draws is None else list(target.draws[:draws])
    if not all(np.isfinite(values).all() for values in (target.estimate, *target_draws)):
        raise InputError("the target responses hold missing or infinite values")
    if normalise_on is not None:
        require_known([normalise_on], pairs, "observed variable")
    normalised = None if normalise_on is None else target.variables.index(normalise_on)
    scaled = ScaledBounds(model, bounds)
    distance = Distance(
        model=model,
        bounds=scaled,
        shock=shock,
        size=size,
        rows=np.array([model.system.variables.index(name) for name in pairs.values()]),
        percent=percent,
        normalise_on=normalised,
        root_weights=np.sqrt(_weights(target, weights, normalised, len(scaled.names))),
        tolerance=tolerance,
        max_steps=max_steps,
    )

    points, rejected = _starting_points(distance, target.estimate, starts, seed)
    tried = _searches(distance, [(point, target.estimate) for point in points], jobs, "Starts")
    if all(search.error for search in tried):
        raise ConvergenceError(f"all {starts} searches failed; the first: {tried[0].error}")
    best = min((search for search in tried if not search.error), key=lambda s: s.objective)
    bootstrap = _searches(
        distance, [(best.point, draw) for draw in target_draws], jobs, "Bootstrap"
    )

    searches = [*tried, *bootstrap]
    failed = sum((search.failed_solves for search in searches), rejected)
    solves = sum(search.solves for search in searches) + rejected.total()
    paths = [search.path for search in bootstrap if not search.error]
    estimates = pd.Series(scaled.values(best.point), scaled.names, name="estimate")
    jacobian = distance.weighted(distance.path(best.point, target.estimate)[1]())
    return Match(
        parameters=estimates,
        objective=best.objective,
        model=model.with_parameters(estimates.to_dict()),
        responses=Responses(
            variables=target.variables,
            estimate=best.path,
            draws=np.array(paths) if paths else None,
            bands="efron",
            shock=target.shock,
            period=target.period,
            units=target.units,
            diagnostics={"objective": best.objective, "failed_draws": draws - len(paths)},
        ),
        starts=_table(scaled, tried, "start"),
        draws=_table(scaled, bootstrap, "draw"),
        identification=_identification(jacobian, scaled.names),
        solves=solves,
        failed_solves=dict(failed),
    )


def _weights(target: Responses, given: Any, normalised: int | None, unknowns: int) -> Array:
    if given is None:
        if not target.has_bands or (target.draws is not None and len(target.draws) < 2):
            raise InputError("the target has no draws or standard errors: give weights, such as 1")
        spread = target.standard_error if target.draws is None else target.draws.std(0, ddof=1)
        assert spread is not None
        # A response fixed by the identification varies by rounding alone.
        fixed = spread <= 1e-10 * spread.max(axis=0)
        given = np.where(fixed, np.inf, spread) ** -2.0
    try:
        weights = np.broadcast_to(np.asarray(given, float), target.estimate.shape).copy()
    except (TypeError, ValueError) as error:
        raise InputError(f"weights must be numbers that fit {target.estimate.shape}") from error
    if not (np.isfinite(weights).all() and weights.min() >= 0):
        raise InputError("weights must be finite and not negative")
    if normalised is not None:
        weights[0, normalised] = 0
    if (used := np.count_nonzero(weights)) < unknowns:
        raise InputError(f"{used} weighted responses cannot determine {unknowns} parameters")
    return weights


def _starting_points(
    distance: Distance, target: Array, count: int, seed: int
) -> tuple[list[Array], Counter[str]]:
    """The model's own parameters, then random ones, and the count of those that had no solution."""
    scaled, given = distance.bounds, distance.model.parameters
    points = [scaled.point(np.array([given[name] for name in scaled.names]))]
    if count == 1:
        # With nothing to fall back on, the solver's own error is the most useful one.
        distance.path(points[0], target)
    rejected: Counter[str] = Counter()
    rng = generator(seed)
    while len(points) < count:
        point = rng.uniform(size=len(scaled.names))
        try:
            distance.path(point, target)
            points.append(point)
        except ConvergenceError as error:
            rejected[type(error).__name__] += 1
            if rejected.total() >= _TRIES_PER_START * len(points):
                raise ConvergenceError(
                    f"the model can hardly be solved within the bounds: {dict(rejected)}"
                ) from error
    return points, rejected


def _searches(
    distance: Distance, problems: Sequence[tuple[Array, Array]], jobs: int | None, label: str
) -> list[Search]:
    # A worker has to rebuild the model for each task, so a task holds many searches.
    tasks = [
        problems[first : first + _SEARCHES_PER_TASK]
        for first in range(0, len(problems), _SEARCHES_PER_TASK)
    ]
    done = parallel_map(partial(_search_each, distance), tasks, jobs=jobs, label=label)
    return [search for searches in done for search in searches]


def _search_each(distance: Distance, problems: Sequence[tuple[Array, Array]]) -> list[Search]:
    return [distance.search(start, target) for start, target in problems]


def _table(scaled: ScaledBounds, searches: Sequence[Search], label: str) -> pd.DataFrame:
    values = np.reshape(
        [scaled.values(search.point) for search in searches], (-1, len(scaled.names))
    )
    table = pd.DataFrame(values, pd.RangeIndex(len(searches), name=label), scaled.names)
    return table.assign(
        objective=[search.objective for search in searches],
        error=[search.error for search in searches],
    )


def _identification(jacobian: Array, names: Sequence[str]) -> pd.DataFrame:
    net = []
    for column, own in enumerate(jacobian.T):
        others = np.delete(jacobian, column, axis=1)
        net.append(np.linalg.norm(own - others @ np.linalg.lstsq(others, own, rcond=1e-9)[0]))
    return pd.DataFrame({"alone": np.linalg.norm(jacobian, axis=0), "net": net}, names)
