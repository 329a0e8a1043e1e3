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
    r"""The technology, preferences and government of the economy. A period is a year.

    A firm with productivity :math:`z` and capital :math:`k`, in a region :math:`j` with
    infrastructure :math:`N_j`, hires labour :math:`l` to produce

    .. math::
        y = z x_j \left[\theta k^{\frac{\lambda-1}{\lambda}}
            + (1-\theta) N_j^{\frac{\lambda-1}{\lambda}}\right]^{\frac{\alpha\lambda}{\lambda-1}}
            l^\gamma .

    Investing :math:`I` costs :math:`\mu I^2 / 2k` in goods. If :math:`|I| > \nu k`, it also takes
    a fixed amount of labour, drawn each year uniformly from :math:`[0, \bar\xi]`. The household
    values consumption :math:`C` and private hours :math:`L` by
    :math:`\log C - \eta L^{1+1/\chi} / (1+1/\chi)`. The defaults are the paper's. Shares and rates
    are fractions, so 0.15 is 15%.

    Attributes:
        discount_factor: β, per year.
        capital_share: α, the elasticity of output to the composite of the two kinds of capital.
        labour_share: γ, the elasticity of output to labour. α + γ must be below 1.
        income_tax: τʰ, the tax rate on wages and dividends.
        corporate_tax: τᶜ, the tax rate on profits net of depreciation.
        good_infrastructure_share: ζ_G, the Good region's share of infrastructure. The rest is in
            the Poor region.
        public_employment: E, in the unit of hours, of which about 0.33 are worked in all.
        infrastructure_share: φ, the share of the budget after public pay that buys infrastructure.
        frisch: χ, the Frisch elasticity of labour supply.
        depreciation: δ, of private capital, per year.
        public_depreciation: δ_N, of infrastructure, per year.
        persistence: ρ_z, the yearly autocorrelation of log z.
        volatility: σ_z, the standard deviation of the yearly innovation to log z.
        good_to_poor: 1 − π_GG, the chance each year that a firm leaves the Good region.
        good_firm_share: The Good region's share of the firms, which fixes π_PP.
        fixed_cost: The highest fixed cost, :math:`\bar\xi`, in the unit of hours.
        convex_cost: μ, the scale of the quadratic adjustment cost, of infrastructure too.
        free_band: ν, the largest investment, as a share of capital, that needs no fixed cost.
        private_weight: θ, the weight of private capital in the composite, between 0 and 1.
        elasticity: λ, the elasticity of substitution between private capital and infrastructure.
        good_productivity: x, the Good region's productivity over the Poor region's.
        government_spending: G, the budget, in goods per year. It is a level, not a share of output.
        labour_disutility: η, the weight of hours in utility.
        overhead_is_income: Whether the wages of fixed-cost labour add to consumption. That breaks
            the resource constraint, but brings consumption closer to the paper's.

    Raises:
        InputError: If a value is out of its range, or no stock of infrastructure is stationary.

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Sections 3 and 4.1, Tables 1
        and 2, and the means of Table 4.

    Examples:
        With next to no adjustment cost, the stock is spending over depreciation, or 1 / 0.02.

        >>> from paperlib.papers import chang_lee as cl
        >>> print(f"{cl.Parameters(convex_cost=1e-6).stock_per_spending:.1f}")
        50.0
        >>> print(f"{cl.Parameters().stock_per_spending:.1f}")
        48.4
    """

    discount_factor: float = 0.96
    capital_share: float = 0.28
    labour_share: float = 0.64
    income_tax: float = 0.15
    corporate_tax: float = 0.27
    good_infrastructure_share: float = 0.81
    public_employment: float = 0.05
    infrastructure_share: float = 0.09
    frisch: float = 4.0
    depreciation: float = 0.09
    public_depreciation: float = 0.02
    persistence: float = 0.75
    volatility: float = 0.13
    good_to_poor: float = 0.02
    good_firm_share: float = 0.827
    fixed_cost: float = 0.519
    convex_cost: float = 3.124
    free_band: float = 0.0406
    private_weight: float = 0.667
    elasticity: float = 1.185
    good_productivity: float = 2.064
    government_spending: float = 0.103
    labour_disutility: float = 2.845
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
        """1 − π_PP, the yearly chance of moving that keeps the Good region's share of the firms."""
        return self.good_to_poor * self.good_firm_share / (1 - self.good_firm_share)

    @property
    def mean_productivity(self) -> float:
        """The mean over firms of their region's productivity, which is 1 in the Poor region."""
        return 1 + self.good_firm_share * (self.good_productivity - 1)

    @property
    def regional_shares(self) -> Array:
        """ζ, the Poor and the Good region's shares of infrastructure, in that order."""
        return np.array([1 - self.good_infrastructure_share, self.good_infrastructure_share])

    @property
    def stock_per_spending(self) -> float:
        r"""Stationary infrastructure over yearly spending on it, in years (Appendix D).

        .. math:: N / F = \left(1 + \sqrt{1 - 2 \mu \delta_N}\right) / (2 \delta_N)
        """
        rate = self.public_depreciation
        return (1 + sqrt(1 - 2 * self.convex_cost * rate)) / (2 * rate)


@dataclass(frozen=True, kw_only=True)
class Grid:
    """The points of capital and productivity on which the firms' problem is solved.

    The paper states no grid. The book's is `BASELINE.grid`, with eleven productivity points.

    Attributes:
        capital_points: How many levels of capital, at least 10.
        lowest_capital, highest_capital: The ends of the grid, in goods. `stationary_equilibrium`
            refuses a grid at whose ends firms pile up.
        central_capital: The level, in goods, around which the points are densest in logs.
        productivity_points: How many states Tauchen's method gives log productivity.
        productivity_width: How far they reach to each side, in unconditional standard deviations.

    References:
        Tauchen (1986), "Finite State Markov-Chain Approximations to Univariate and Vector
        Autoregressions", Economics Letters.

    Examples:
        The distribution has a row for each capital, and a column for each region and productivity.

        >>> from paperlib.papers import chang_lee as cl
        >>> grid = cl.Grid(capital_points=60, productivity_points=5)
        >>> cl.stationary_equilibrium(grid=grid).population.histogram.shape
        (60, 10)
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
