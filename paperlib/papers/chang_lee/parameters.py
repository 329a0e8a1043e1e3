"""The parameters of the economy, and the grid on which it is solved."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf, sqrt

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import MarkovChain, tauchen

REGIONS = ("poor", "good")

# Open intervals, and then intervals that include their lower end.
_INSIDE = {
    (0, 1): (
        *("discount_factor", "capital_share", "labour_share", "depreciation", "private_weight"),
        *("public_depreciation", "good_infrastructure_share", "good_firm_share", "good_to_poor"),
    ),
    (0, inf): (
        *("frisch", "convex_cost", "elasticity", "good_productivity", "government_spending"),
        *("labour_disutility", "infrastructure_share"),
    ),
    (-1, 1): ("persistence",),
}
_FROM = {
    (0, 1): ("income_tax", "corporate_tax", "free_band"),
    (0, inf): ("volatility", "public_employment", "fixed_cost"),
}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The defaults are the paper's: Section 4.1, Tables 1 and 2, and the means of Table 4.

    `overhead_is_income` adds the wages of fixed-cost labour to consumption. That breaks the
    resource constraint, and is here because it brings consumption closer to the paper's.
    """

    discount_factor: float = 0.96  # β
    capital_share: float = 0.28  # α
    labour_share: float = 0.64  # γ
    income_tax: float = 0.15  # τh
    corporate_tax: float = 0.27  # τc
    good_infrastructure_share: float = 0.81  # ζG
    public_employment: float = 0.05  # E
    infrastructure_share: float = 0.09  # φ
    frisch: float = 4.0  # χ
    depreciation: float = 0.09  # δ
    public_depreciation: float = 0.02  # δN
    persistence: float = 0.75  # ρz
    volatility: float = 0.13  # σz
    good_to_poor: float = 0.02  # 1 − πGG
    good_firm_share: float = 0.827  # fixes πPP
    fixed_cost: float = 0.519  # upper bound of ξ
    convex_cost: float = 3.124  # μ
    free_band: float = 0.0406  # ν
    private_weight: float = 0.667  # θ
    elasticity: float = 1.185  # λ
    good_productivity: float = 2.064  # x
    government_spending: float = 0.103  # G
    labour_disutility: float = 2.845  # η
    overhead_is_income: bool = False

    def __post_init__(self) -> None:
        for limits, closed in ((_INSIDE, False), (_FROM, True)):
            for (low, high), names in limits.items():
                for name in names:
                    value = getattr(self, name)
                    if not (low < value < high or (closed and value == low)):
                        interval = f"{'[' if closed else '('}{low}, {high})"
                        raise InputError(f"{name} must lie in {interval}, not {value!r}")
        if self.capital_share + self.labour_share >= 1:
            raise InputError("capital_share and labour_share must sum to less than 1")
        if 2 * self.convex_cost * self.public_depreciation >= 1:
            raise InputError(
                "no infrastructure stock is stationary unless "
                "2 * convex_cost * public_depreciation is below 1"
            )
        if self.poor_to_good > 1:
            raise InputError("good_to_poor is too high to keep good_firm_share of the firms")

    @property
    def poor_to_good(self) -> float:
        """1 − πPP, such that the Good region keeps its share of the firms."""
        return self.good_to_poor * self.good_firm_share / (1 - self.good_firm_share)

    @property
    def mean_productivity(self) -> float:
        """The mean over firms of their region's productivity, which is 1 in the Poor region."""
        return 1 + self.good_firm_share * (self.good_productivity - 1)

    @property
    def regional_shares(self) -> Array:
        """ζ, in the order of `REGIONS`."""
        return np.array([1 - self.good_infrastructure_share, self.good_infrastructure_share])

    @property
    def stock_per_spending(self) -> float:
        """The stable stationary N / F of Appendix D."""
        rate = self.public_depreciation
        return (1 + sqrt(1 - 2 * self.convex_cost * rate)) / (2 * rate)


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Capital points, densest around `central_capital`, and Tauchen's productivity points.

    The paper states neither. The book's grid is `BASELINE.grid`, with eleven productivity points.
    """

    capital_points: int = 200
    lowest_capital: float = 0.005
    central_capital: float = 0.5
    highest_capital: float = 20.0
    productivity_points: int = 7
    productivity_width: float = 3.0

    def __post_init__(self) -> None:
        require_count(self.capital_points, "capital_points", minimum=10)
        require_count(self.productivity_points, "productivity_points")
        if not 0 < self.lowest_capital < self.central_capital < self.highest_capital < inf:
            raise InputError("the capital grid needs 0 < lowest < central < highest capital")


@lru_cache(maxsize=16)
def capital_grid(grid: Grid) -> Array:
    ends = np.log(np.array([grid.lowest_capital, grid.highest_capital]) / grid.central_capital)
    first, last = np.arcsinh(ends)
    return grid.central_capital * np.exp(np.sinh(np.linspace(first, last, grid.capital_points)))


def exogenous_chain(parameters: Parameters, grid: Grid) -> MarkovChain:
    """States are rows of (region, log productivity): first all Poor ones, then all Good ones."""
    p = parameters
    return _chain(p.poor_to_good, p.good_to_poor, p.persistence, p.volatility, grid)


@lru_cache(maxsize=16)
def _chain(
    up: float, down: float, persistence: float, volatility: float, grid: Grid
) -> MarkovChain:
    regions = MarkovChain(
        states=np.arange(2), transition=np.array([[1 - up, up], [down, 1 - down]])
    )
    productivity = tauchen(
        persistence=persistence,
        volatility=volatility,
        points=grid.productivity_points,
        width=grid.productivity_width,
    )
    return regions.combined_with(productivity)
