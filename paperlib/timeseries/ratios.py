"""Ratios of two estimates, such as multipliers: standard errors and Anderson-Rubin sets."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_level, require_positive
from paperlib.responses.result import discount_factors
from paperlib.responses.sets import ConfidenceSets


@dataclass(frozen=True, kw_only=True, eq=False)
class Ratio:
    """Two estimates, (horizon, variable), and their errors, (term, horizon, variable).

    The terms are uncorrelated, so that summing their products gives variances and covariances.
    """

    numerator: Array
    denominator: Array
    numerator_errors: Array
    denominator_errors: Array

    def estimate(self) -> Array:
        return self.numerator / self.denominator

    def standard_error(self) -> Array:
        """By the delta method, which takes the instrument to be strong."""
        errors = self.numerator_errors - self.estimate() * self.denominator_errors
        return np.linalg.norm(errors, axis=0) / np.abs(self.denominator)

    def sets(self, level: float, variables: Sequence[str], period: str) -> ConfidenceSets:
        """Solve a r^2 - 2 b r + c <= 0, which is (n - r d)^2 <= critical * var(n - r d)."""
        require_level(level)
        critical = NormalDist().inv_cdf((1 + level) / 2) ** 2
        n, d = self.numerator, self.denominator
        n_errors, d_errors = self.numerator_errors, self.denominator_errors
        a = d * d - critical * (d_errors * d_errors).sum(axis=0)
        b = n * d - critical * (n_errors * d_errors).sum(axis=0)
        c = n * n - critical * (n_errors * n_errors).sum(axis=0)
        discriminant = b * b - a * c
        half_width = np.sqrt(np.maximum(discriminant, 0)) / np.abs(a)
        anything = (a < 0) & (discriminant <= 0)
        return ConfidenceSets(
            variables=tuple(variables),
            estimate=self.estimate(),
            lower=np.where(anything, -np.inf, b / a - half_width),
            upper=np.where(anything, np.inf, b / a + half_width),
            outside=(a < 0) & ~anything,
            level=level,
            period=period,
        )


def discounted_sums(horizon: int, rate: float) -> Array:
    """The matrix that turns a path into its discounted sums through each horizon."""
    weights = discount_factors(horizon, rate)
    return np.tri(len(weights)) * weights


def multiplier_ratio(sums: Array, errors: Array, share: float) -> Ratio:
    """The ratio of cumulated output to cumulated spending, the two along the last axis."""
    require_positive(share, "share")
    return Ratio(
        numerator=sums[..., :1],
        denominator=share * sums[..., 1:],
        numerator_errors=errors[..., :1],
        denominator_errors=share * errors[..., 1:],
    )
