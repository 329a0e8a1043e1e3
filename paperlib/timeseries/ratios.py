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
    """Two estimates, (horizon, variable), and their influence functions, (term, horizon, variable).

    Each term is one part of the estimation error, such as a period's. The terms are uncorrelated,
    so that summing their products gives variances and covariances.
    """

    numerator: Array
    denominator: Array
    numerator_influence: Array
    denominator_influence: Array

    def estimate(self) -> Array:
        return self.numerator / self.denominator

    def influence(self) -> Array:
        """The ratio's own, by the delta method, which takes the instrument to be strong."""
        influence = self.numerator_influence - self.estimate() * self.denominator_influence
        return influence / self.denominator

    def sets(self, level: float, variables: Sequence[str], period: str) -> ConfidenceSets:
        """The Anderson-Rubin, or Fieller, sets: each r with (n - r d)^2 <= critical * var(n - r d).

        That inequality is the quadratic a r^2 - 2 b r + c <= 0.
        """
        require_level(level)
        critical = NormalDist().inv_cdf((1 + level) / 2) ** 2
        n, d = self.numerator, self.denominator
        n_influence, d_influence = self.numerator_influence, self.denominator_influence
        a = d * d - critical * (d_influence * d_influence).sum(axis=0)
        b = n * d - critical * (n_influence * d_influence).sum(axis=0)
        c = n * n - critical * (n_influence * n_influence).sum(axis=0)
        discriminant = b * b - a * c
        half_width = np.sqrt(np.maximum(discriminant, 0)) / np.abs(a)
        whole_line = (a < 0) & (discriminant <= 0)
        return ConfidenceSets(
            variables=tuple(variables),
            estimate=self.estimate(),
            lower=np.where(whole_line, -np.inf, b / a - half_width),
            upper=np.where(whole_line, np.inf, b / a + half_width),
            outside=(a < 0) & ~whole_line,
            level=level,
            period=period,
        )


def discounted_sums(horizon: int, rate: float) -> Array:
    """The matrix that turns a path into its discounted sums through each horizon."""
    weights = discount_factors(horizon, rate)
    return np.tri(len(weights)) * weights


def multiplier_ratio(sums: Array, influence: Array, share: float) -> Ratio:
    """The ratio of cumulated output to cumulated spending, the two along the last axis."""
    require_positive(share, "share")
    return Ratio(
        numerator=sums[..., :1],
        denominator=share * sums[..., 1:],
        numerator_influence=influence[..., :1],
        denominator_influence=share * influence[..., 1:],
    )
