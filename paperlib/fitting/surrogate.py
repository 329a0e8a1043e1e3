"""A polynomial surrogate for a costly model, on which cheap Metropolis steps make proposals."""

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
        degrees = [
            degree
            for degree in range(1, _HIGHEST_DEGREE + 1)
            if _POINTS_PER_TERM * comb(size + degree, degree) <= len(parameters)
        ]
        if not degrees:
            return self
        # A little of the old covariance keeps the new one positive definite.
        covariance = np.cov(parameters.T, aweights=weights**2) + 0.01 * self.root @ self.root.T
        centre = np.average(parameters, axis=0, weights=weights**2)
        moved = replace(
            self, centre=centre, root=np.linalg.cholesky(covariance), degree=degrees[-1]
        )
        terms = moved._terms(parameters) * weights[:, None]
        normal = terms.T @ terms + 1e-8 * np.eye(terms.shape[1])
        by_moment, by_price = (
            np.linalg.solve(normal, terms.T @ (values * weights[:, None])).T.copy()
            for values in (moments, prices)
        )
        return replace(moved, moments=by_moment, prices=by_price)

    def forecast_prices(self, parameters: Array) -> Array:
        return self.prices @ self._terms(parameters[None])[0]

    def metropolis(
        self,
        start: Array,
        *,
        steps: int,
        scale: float,
        limits: tuple[Array, Array],
        log_prior_gradient: Array,
        rng: np.random.Generator,
    ) -> tuple[Array, float, float]:
        """Random-walk Metropolis within `limits`, on −|moments|²/2 + log_prior_gradient·x.

        Returns the end point, the rise in that log density, and the share of steps accepted.
        """
        z = np.linalg.solve(self.root, start - self.centre)
        moves = scale * rng.standard_normal((steps, len(start)))
        return _metropolis(
            start,
            z,
            moves,
            moves @ self.root.T,
            rng.standard_exponential(steps),
            *limits,
            log_prior_gradient,
            self.moments,
            *_monomials(len(start), self.degree),
        )

    def _terms(self, parameters: Array) -> Array:
        z = np.linalg.solve(self.root, (parameters - self.centre).T).T
        return _all_terms(np.ascontiguousarray(z), *_monomials(len(self.centre), self.degree))


@cache
def _monomials(size: int, degree: int) -> tuple[Array, Array]:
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
def _fill_terms(z: Array, earlier: Array, factor: Array, terms: Array) -> None:
    terms[0] = 1.0
    for index in range(len(earlier)):
        terms[index + 1] = terms[earlier[index]] * z[factor[index]]


@njit(cache=True)
def _all_terms(z: Array, earlier: Array, factor: Array) -> Array:
    terms = np.empty((len(z), len(earlier) + 1))
    for row in range(len(z)):
        _fill_terms(z[row], earlier, factor, terms[row])
    return terms


@njit(cache=True, fastmath={"reassoc", "contract"})
def _metropolis(
    start: Array,
    start_z: Array,
    z_moves: Array,
    moves: Array,
    exponentials: Array,
    low: Array,
    high: Array,
    log_prior_gradient: Array,
    coefficients: Array,
    earlier: Array,
    factor: Array,
) -> tuple[Array, float, float]:
    point, z = start.copy(), start_z.copy()
    trial, trial_z = start.copy(), start_z.copy()
    terms = np.empty(len(earlier) + 1)
    first = current = 0.0
    accepted = 0
    # Step −1 only evaluates the start.
    for step in range(-1, len(moves)):
        log_density, inside = 0.0, True
        for i in range(len(point)):
            if step >= 0:
                trial[i] = point[i] + moves[step, i]
                trial_z[i] = z[i] + z_moves[step, i]
                inside &= low[i] <= trial[i] <= high[i]
            log_density += log_prior_gradient[i] * trial[i]
        if not inside:
            continue
        _fill_terms(trial_z, earlier, factor, terms)
        for moment in range(len(coefficients)):
            residual = 0.0
            for term in range(len(terms)):
                residual += coefficients[moment, term] * terms[term]
            log_density -= residual * residual / 2
        if step < 0:
            first = current = log_density
        elif log_density > current - exponentials[step]:
            point, trial, z, trial_z = trial, point, trial_z, z
            current = log_density
            accepted += 1
    return point, current - first, accepted / len(moves)
