"""The weighted gaps between a model's impulse responses and estimated ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.fitting.least_squares import minimise
from paperlib.models.linear.response_derivatives import response_jacobian
from paperlib.models.linear.solution import exogenous_terms, solve_linear
from paperlib.models.model import Model


class ScaledBounds:
    """Maps each parameter's range to [0, 1]. A range of 100 to 1 or more is mapped in logs."""

    def __init__(self, model: Model, bounds: Mapping[str, tuple[float, float]]) -> None:
        given = model.parameters
        require_known(bounds, given, "parameter")
        for name, pair in bounds.items():
            if np.ndim(given[name]):
                raise InputError(f"only single numbers can be estimated, and {name!r} is an array")
            if np.shape(pair) != (2,) or not -np.inf < pair[0] < pair[1] < np.inf:
                raise InputError(f"bounds of {name!r} must be finite (lower, upper), not {pair!r}")
            if not pair[0] <= given[name] <= pair[1]:
                raise InputError(f"{name!r} starts at {given[name]:g}, outside its bounds {pair}")
        if not bounds:
            raise InputError("bounds must name at least one parameter to estimate")
        self.names = tuple(bounds)
        self.lower, self.upper = np.array(list(bounds.values()), float).T
        self.logs = (self.lower > 0) & (self.upper >= 100 * self.lower)
        self.origin = self._scale(self.lower)
        self.width = self._scale(self.upper) - self.origin

    def point(self, values: Array) -> Array:
        return np.clip((self._scale(values) - self.origin) / self.width, 0, 1)

    def values(self, point: Array) -> Array:
        values = self.origin + point * self.width
        np.exp(values, out=values, where=self.logs)
        return np.where(point <= 0, self.lower, np.where(point >= 1, self.upper, values))

    def _scale(self, values: Array) -> Array:
        return np.log(values, out=np.array(values, float), where=self.logs)


@dataclass(frozen=True, kw_only=True)
class Search:
    """One local search. If it failed, `error` says why and the numbers are NaN."""

    point: Array
    objective: float
    path: Array
    solves: int
    failed_solves: Counter[str]
    error: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Distance:
    """See `match_responses`. Paths and `root_weights` are (horizon, observed variable).

    Attributes:
        rows: The observed elements of the model's y.
        normalise_on: The observed variable whose impact sets the shock's size, if any.
    """

    model: Model
    bounds: ScaledBounds
    shock: str
    size: float
    rows: Array
    percent: bool
    normalise_on: int | None
    root_weights: Array
    tolerance: float
    max_steps: int

    @cached_property
    def terms(self) -> Array:
        return exogenous_terms(self.model.system, {self.shock: [self.size]})

    def path(self, point: Array, target: Array) -> tuple[Array, Callable[[], Array]]:
        """The model's responses, and a way to their derivatives by the point's coordinates."""
        bounds, horizon = self.bounds, len(target) - 1
        values = bounds.values(point)
        model = self.model.with_parameters(dict(zip(bounds.names, values.tolist(), strict=True)))
        solution = solve_linear(model)
        raw = solution.path(solution.forcing(self.terms), horizon)[:, self.rows]
        levels = solution.steady.values[self.rows]
        if self.percent and np.abs(levels).min() < 1e-12:
            raise InputError("a variable that is 0 in the steady state has no percent change")
        scale = 100 / levels if self.percent else np.ones(len(levels))
        if self.normalise_on is not None:
            if abs(raw[0, self.normalise_on]) <= 1e-12 * np.abs(raw).max():
                raise InputError("the variable to normalise on does not move on impact")
            scale *= target[0, self.normalise_on] / (raw * scale)[0, self.normalise_on]

        def jacobian() -> Array:
            scaled_steps = np.where(point < 0.5, 1e-6, -1e-6)
            steps = bounds.values(point + scaled_steps) - values
            changes, shifts = response_jacobian(
                model,
                solution,
                steps=dict(zip(bounds.names, steps.tolist(), strict=True)),
                terms=self.terms,
                rows=self.rows,
                horizon=horizon,
            )
            if self.percent:
                changes -= raw * (shifts / levels)[:, None]
            if self.normalise_on is not None:
                impact = changes[:, 0, self.normalise_on] / raw[0, self.normalise_on]
                changes -= raw * impact[:, None, None]
            return changes * scale * (steps / scaled_steps)[:, None, None]

        return raw * scale, jacobian

    def weighted(self, jacobian: Array) -> Array:
        """The Jacobian of the weighted gaps, (gap, parameter)."""
        return (jacobian * self.root_weights).reshape(len(jacobian), -1).T

    def search(self, start: Array, target: Array) -> Search:
        failures: Counter[str] = Counter()
        paths: dict[bytes, Array] = {}
        solves = 0

        def residuals(point: Array) -> tuple[Array, Callable[[], Array]] | None:
            nonlocal solves
            solves += 1
            try:
                path, jacobian = self.path(point, target)
            except ConvergenceError as error:
                failures[type(error).__name__] += 1
                return None
            paths[point.tobytes()] = path
            return ((path - target) * self.root_weights).ravel(), lambda: self.weighted(jacobian())

        try:
            point, objective = minimise(
                residuals, start, tolerance=self.tolerance, max_steps=self.max_steps
            )
            path, reason = paths[point.tobytes()], ""
        except ConvergenceError as error:
            point, objective, path, reason = start * np.nan, np.nan, target * np.nan, str(error)
        return Search(
            point=point,
            objective=objective,
            path=path,
            solves=solves,
            failed_solves=failures,
            error=reason,
        )
