"""A polynomial stand-in for a costly model, on which proposals for its parameters are rehearsed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations_with_replacement
from math import comb

import numpy as np
from numba import njit

from paperlib.core.arrays import Array

_HIGHEST_DEGREE = 3
_POINTS_PER_TERM = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Surrogate:
    """Moments' residuals and clearing prices, as polynomials in standardised parameters.

    Attributes:
        centre: The parameters' mean.
        root: A square root of their covariance.
        moments: Coefficients, (moment, term).
        prices: Coefficients, (price, term).
    """

    centre: Array
    root: Array
    degree: int
    moments: Array
    prices: Array

    def refitted(
        self, parameters: Array, moments: Array, prices: Array, weights: Array
    ) -> Surrogate:
        """The weighted least-squares fit of the highest degree that so many points can bear."""
        size = len(self.centre)
        affordable = [
            degree
            for degree in range(1, _HIGHEST_DEGREE + 1)
            if _POINTS_PER_TERM * comb(size + degree, degree) <= len(parameters)
        ]
        if not affordable:
            return self
        # A little of the old spread keeps the new one positive definite.
        spread = np.cov(parameters.T, aweights=weights**2) + 0.01 * self.root @ self.root.T
        centre = np.average(parameters, axis=0, weights=weights**2)
        moved = replace(self, centre=centre, root=np.linalg.cholesky(spread), degree=affordable[-1])
        terms = moved._terms(parameters) * weights[:, None]
        normal = terms.T @ terms + 1e-8 * np.eye(terms.shape[1])
        by_moment, by_price = (
            np.linalg.solve(normal, terms.T @ (values * weights[:, None])).T.copy()
            for values in (moments, prices)
        )
        return replace(moved, moments=by_moment, prices=by_price)

    def forecast_prices(self, parameters: Array) -> Array:
        return self.prices @ self._terms(parameters[None])[0]

    def rehearse(
        self,
        start: Array,
        *,
        steps: int,
        scale: float,
        limits: tuple[Array, Array],
        tilt: Array,
        rng: np.random.Generator,
    ) -> tuple[Array, float, float]:
        """Random-walk Metropolis on the density exp(−|moments|²/2 + tilt·x) within `limits`.

        Returns the end point, the rise in log density, and the share of steps accepted.
        """
        scores = np.linalg.solve(self.root, start - self.centre)
        moves = scale * rng.standard_normal((steps, len(start)))
        return _rehearse(
            start,
            scores,
            moves,
            moves @ self.root.T,
            rng.standard_exponential(steps),
            *limits,
            tilt,
            self.moments,
            *_recipe(len(start), self.degree),
        )

    def _terms(self, parameters: Array) -> Array:
        scores = np.linalg.solve(self.root, (parameters - self.centre).T).T
        return _all_terms(np.ascontiguousarray(scores), *_recipe(len(self.centre), self.degree))


@cache
def _recipe(size: int, degree: int) -> tuple[Array, Array]:
    """Term i + 1 is term `earlier[i]` times variable `factor[i]`; term 0 is the constant."""
    products = [
        product
        for order in range(degree + 1)
        for product in combinations_with_replacement(range(size), order)
    ]
    position = {product: index for index, product in enumerate(products)}
    earlier = [position[product[:-1]] for product in products[1:]]
    return np.array(earlier, np.uint32), np.array([p[-1] for p in products[1:]], np.uint32)


@njit(cache=True)
def _fill_terms(scores: Array, earlier: Array, factor: Array, terms: Array) -> None:
    terms[0] = 1.0
    for index in range(len(earlier)):
        terms[index + 1] = terms[earlier[index]] * scores[factor[index]]


@njit(cache=True)
def _all_terms(scores: Array, earlier: Array, factor: Array) -> Array:
    terms = np.empty((len(scores), len(earlier) + 1))
    for row in range(len(scores)):
        _fill_terms(scores[row], earlier, factor, terms[row])
    return terms


@njit(cache=True, fastmath={"reassoc", "contract"})
def _rehearse(
    start: Array,
    start_scores: Array,
    score_moves: Array,
    moves: Array,
    allowances: Array,
    low: Array,
    high: Array,
    tilt: Array,
    coefficients: Array,
    earlier: Array,
    factor: Array,
) -> tuple[Array, float, float]:
    point, scores = start.copy(), start_scores.copy()
    trial, trial_scores = start.copy(), start_scores.copy()
    terms = np.empty(len(earlier) + 1)
    first = current = 0.0
    accepted = 0
    # Step −1 only evaluates the start.
    for step in range(-1, len(moves)):
        density, inside = 0.0, True
        for i in range(len(point)):
            if step >= 0:
                trial[i] = point[i] + moves[step, i]
                trial_scores[i] = scores[i] + score_moves[step, i]
                inside &= low[i] <= trial[i] <= high[i]
            density += tilt[i] * trial[i]
        if not inside:
            continue
        _fill_terms(trial_scores, earlier, factor, terms)
        for moment in range(len(coefficients)):
            residual = 0.0
            for term in range(len(terms)):
                residual += coefficients[moment, term] * terms[term]
            density -= residual * residual / 2
        if step < 0:
            first = current = density
        elif density > current - allowances[step]:
            point, trial, scores, trial_scores = trial, point, trial_scores, scores
            current = density
            accepted += 1
    return point, current - first, accepted / len(moves)
