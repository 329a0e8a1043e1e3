"""The stationary equilibrium of Appendix D, its moments, and its recalibration."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from math import exp

import numpy as np
import pandas as pd
from scipy.optimize import approx_fprime, least_squares

from paperlib.core.arrays import Array
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.models.heterogeneous import Population, stationary_histogram
from paperlib.papers.chang_lee import markets
from paperlib.papers.chang_lee.firm import Firms, Policy
from paperlib.papers.chang_lee.parameters import REGIONS, Grid, Parameters

MOMENTS = ("lumpy", "ik_mean", "ik_sd", "capital_ratio", "good_k", "good_y", "g_y", "hours")
# The usual empirical definition of lumpy investment; the paper gives none.
SPIKE = 0.2


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StationaryState:
    """The firms' decisions and distribution at a constant wage, from `stationary_equilibrium`.

    Firms have a total mass of 1, and flows are in goods per year.

    Attributes:
        parameters: The `Parameters` of the economy.
        grid: The `Grid` on which it was solved.
        population: The firms as a `Population`. Its `histogram` is their mass by (capital, state),
            where the states are first the Poor region's productivities and then the Good one's.
        wage: The real wage, in goods per unit of hours.
        spending: F, the yearly spending on infrastructure, in goods.
        infrastructure: N, the stock of both regions together, in goods.
    """

    parameters: Parameters
    grid: Grid
    firms: Firms
    population: Population
    policy: Policy
    firm_output: Array
    wage: float
    spending: float
    infrastructure: float

    def __repr__(self) -> str:
        levels = {"wage": self.wage, **self.totals, "infrastructure": self.infrastructure}
        shown = ("wage", "output", "capital", "infrastructure")
        return "Stationary state: " + ", ".join(f"{name} {levels[name]:.4f}" for name in shown)

    @cached_property
    def regional(self) -> dict[str, Array]:
        """The same outcomes as `totals`, each as an array of the Poor and the Good region's."""
        outcomes = self.firms.outcomes(self.firm_output, self.policy)
        by_state = np.einsum("ks,oks->os", self.population.histogram, list(outcomes.values()))
        return dict(zip(outcomes, self.firms.regional(by_state), strict=True))

    @cached_property
    def totals(self) -> dict[str, float]:
        """The firms' sums by name.

        "output", "capital", "investment" and the convex "adjustment_cost" are in goods, and
        "overhead_labour", the fixed costs, in hours.
        """
        return {name: float(poor + good) for name, (poor, good) in self.regional.items()}

    @property
    def hours(self) -> float:
        """Hours worked for firms, those spent on adjusting capital included."""
        return markets.hours(self.parameters, self.totals, self.wage)

    @property
    def consumption(self) -> float:
        """Output less investment, adjustment costs and spending on infrastructure, in goods."""
        return markets.implied_consumption(self.parameters, self.totals, self.wage, self.spending)

    @property
    def reservation_wage(self) -> float:
        """The wage at which the household supplies `hours`. In equilibrium it equals `wage`."""
        return markets.reservation_wage(self.parameters, self.consumption, self.hours)

    def moments(self) -> dict[str, float]:
        """The moments that the paper's estimation matches: the rows of Table 5.

        Returns:
            Fractions by name. "lumpy" is the share of firms that invest over 20% of their capital,
            and "ik_mean" and "ik_sd" are the mean and standard deviation of that rate, with firms
            weighted equally. "capital_ratio" is private capital over itself plus infrastructure.
            "good_k" and "good_y" are the Good region's shares of private capital and of output.
            "g_y" is the government's budget over output, and "hours" includes public employment.
        """
        p, totals, histogram = self.parameters, self.totals, self.population.histogram
        large, small = self.policy.rates[..., 0], self.policy.rates[..., 1]
        paying = histogram * self.policy.paying
        not_paying = histogram - paying
        mean = np.vdot(paying, large) + np.vdot(not_paying, small)
        square = np.vdot(paying, large**2) + np.vdot(not_paying, small**2)
        # Counting the part of each cell above the threshold keeps the moment continuous.
        across_cell = np.abs(np.gradient(large, axis=0)) + 1e-12
        spiking = (0.5 + (large - SPIKE) / across_cell).clip(0, 1)
        values = (
            np.vdot(paying, spiking) + not_paying[small > SPIKE].sum(),
            mean,
            np.sqrt(max(square - mean**2, 0)),
            totals["capital"] / (totals["capital"] + self.infrastructure),
            self.regional["capital"][1] / totals["capital"],
            self.regional["output"][1] / totals["output"],
            p.government_spending / totals["output"],
            self.hours + p.public_employment,
        )
        return dict(zip(MOMENTS, map(float, values), strict=True))

    def marginal_products(self) -> pd.DataFrame:
        """Table G.3: the marginal products of the two kinds of capital, with labour held fixed.

        Returns:
            Yearly output per unit of capital, as means over firms. The rows are "private" and
            "infrastructure", and the columns "aggregate", "good" and "poor".
        """
        inputs, histogram = self.population.inputs, self.population.histogram
        output, private = self.firms.production(inputs)
        # The two stocks' elasticities sum to α, which gives the second from the first.
        public = self.parameters.capital_share * output - private * self.firms.capital[:, None]
        private_sum, public_sum, mass = (
            self.firms.regional((histogram * values).sum(axis=0)) for values in (private, public, 1)
        )
        public_sum = public_sum / (self.parameters.regional_shares * self.infrastructure)
        sums = pd.DataFrame([private_sum, public_sum], ["private", "infrastructure"], REGIONS)
        return (sums / mass).assign(aggregate=sums.sum(axis=1))[["aggregate", "good", "poor"]]

    @property
    def infrastructure_elasticity(self) -> float:
        """The elasticity of aggregate output to infrastructure, with private inputs fixed."""
        _, private = self.firms.production(self.population.inputs)
        earned = np.vdot(self.population.histogram, private * self.firms.capital[:, None])
        return float(self.parameters.capital_share - earned / self.totals["output"])


def state_at_wage(
    parameters: Parameters,
    wage: float,
    *,
    grid: Grid,
    spending: float | None = None,
    near: StationaryState | None = None,
    tolerance: float = 1e-11,
) -> StationaryState:
    """Solve the firms' problem and distribution at a given wage, starting from `near`."""
    p, firms = parameters, Firms(parameters, grid)
    if spending is None:
        spending = markets.infrastructure_spending(p, wage)
    infrastructure = p.stock_per_spending * spending
    poor, good = p.regional_shares * infrastructure
    inputs = {
        "discount": p.discount_factor,
        "wage": wage,
        "corporate_tax": p.corporate_tax,
        "infrastructure_poor": poor,
        "infrastructure_good": good,
    }
    start = mass = None
    if near is not None and near.firms.chain is firms.chain:
        start, mass = near.population.continuation, near.population.histogram
    output, marginal_product = firms.production(inputs)
    continuation, policy, moves = firms.stationary_continuation(
        marginal_product, inputs, start=start, mass=mass, tolerance=tolerance
    )
    population = Population(
        decide=firms.decide,
        chain=firms.chain,
        inputs=inputs,
        continuation=continuation,
        histogram=stationary_histogram(moves, firms.chain, start=mass, tolerance=tolerance / 5),
    )
    return StationaryState(
        parameters=p,
        grid=grid,
        firms=firms,
        population=population,
        policy=policy,
        firm_output=output,
        wage=wage,
        spending=spending,
        infrastructure=infrastructure,
    )


def stationary_equilibrium(
    parameters: Parameters | None = None,
    *,
    grid: Grid | None = None,
    spending: float | None = None,
    near: StationaryState | None = None,
    tolerance: float = 1e-10,
) -> StationaryState:
    r"""The stationary state at which the labour market clears.

    The wage :math:`w` is the one unknown, since consumption does not enter the firms' stationary
    problem and infrastructure follows from the wage. It solves

    .. math:: (1 - \tau^h) \, w = \eta \, C(w) \, L(w)^{1/\chi} ,

    where :math:`L` is the hours that firms demand and :math:`C` the goods that are left to
    consume. The other symbols are those of `Parameters`.

    Args:
        parameters: By default the paper's.
        grid: By default `Grid()`.
        spending: Yearly spending on infrastructure, in goods, in place of the rule φ(G − wE).
        near: A similar state to start from, which saves time.
        tolerance: The largest gap between the logs of the equation's two sides.

    Returns:
        The equilibrium, as a `StationaryState`.

    Raises:
        InputError: If public pay would use up the budget, or firms pile up at an end of the grid.
        ConvergenceError: If no wage is found that clears the market.

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Appendices C.2 and D.

    Examples:
        Investment just makes up for depreciation, which is 9% a year.

        >>> from paperlib.papers import chang_lee as cl
        >>> totals = cl.stationary_equilibrium(grid=cl.Grid(capital_points=60)).totals
        >>> print(f"{totals['investment'] / totals['capital']:.3f}")
        0.090
    """
    p, chosen = parameters or Parameters(), grid or Grid()
    latest = [near]

    def supply_wage(wage: float, accuracy: float) -> float:
        state = state_at_wage(
            p, wage, grid=chosen, spending=spending, near=latest[0], tolerance=accuracy
        )
        latest[0] = state
        return state.reservation_wage

    markets.clearing_wage(
        supply_wage,
        guess=near.wage if near else 0.77 * p.good_productivity**0.9,
        ceiling=markets.wage_ceiling(p) if spending is None else np.inf,
        tolerance=tolerance,
    )
    state = latest[0]
    assert state is not None
    _require_wide_grid(state)
    return state


def recalibrated(
    parameters: Parameters | None = None,
    *,
    public_elasticity: float | None = None,
    public_capital_ratio: float | None = None,
    grid: Grid | None = None,
) -> Parameters:
    """Parameters under which infrastructure is as productive and as plentiful as you choose.

    It searches over θ (`private_weight`) and G (`government_spending`). Whichever target is not
    given keeps the value that it has under `parameters`.

    Args:
        parameters: Where to start, by default the paper's.
        public_elasticity: The elasticity of aggregate output to infrastructure, with private inputs
            fixed, such as 0.12. It must lie between 0 and `capital_share`.
        public_capital_ratio: Infrastructure over annual GDP, such as 0.6.
        grid: The grid on which the result will be used, by default `Grid()`.

    Returns:
        `parameters` with the new θ and G.

    Raises:
        InputError: If a target is out of its range.
        ConvergenceError: If no θ and G meet both targets.

    Examples:
        >>> from paperlib.papers import chang_lee as cl
        >>> grid = cl.Grid(capital_points=60)
        >>> parameters = cl.recalibrated(public_elasticity=0.05, grid=grid)
        >>> state = cl.stationary_equilibrium(parameters, grid=grid)
        >>> print(f"{state.infrastructure_elasticity:.3f}")
        0.050
    """
    p = parameters or Parameters()

    def measured(state: StationaryState) -> Array:
        ratio = state.infrastructure / state.totals["output"]
        return np.array([state.infrastructure_elasticity, ratio])

    latest = stationary_equilibrium(p, grid=grid)
    given = zip((public_elasticity, public_capital_ratio), measured(latest), strict=True)
    targets = np.array([now if target is None else target for target, now in given])
    if not (0 < targets[0] < p.capital_share and 0 < targets[1] < np.inf):
        raise InputError(
            f"public_elasticity must lie between 0 and capital_share ({p.capital_share}), "
            f"and public_capital_ratio must be positive, not {targets[0]:g} and {targets[1]:g}"
        )

    spending = latest.spending

    def solve(changes: Array) -> StationaryState:
        nonlocal latest
        odds = p.private_weight / (1 - p.private_weight) * exp(changes[0])
        trial = replace(p, private_weight=odds / (1 + odds))
        latest = stationary_equilibrium(
            trial, grid=grid, spending=spending * exp(changes[1]), near=latest
        )
        return latest

    def residuals(changes: Array) -> Array:
        return np.log(measured(solve(changes)) / targets)

    def jacobian(changes: Array) -> Array:
        return approx_fprime(changes, residuals, 1e-4)

    found = least_squares(residuals, np.zeros(2), jacobian, gtol=1e-7, max_nfev=40)
    if np.abs(found.fun).max() > 1e-5:
        raise ConvergenceError(
            f"no θ and G give {targets}: the nearest miss by {found.fun} in logs"
        )
    state = solve(found.x)
    budget = state.wage * p.public_employment + state.spending / p.infrastructure_share
    return replace(state.parameters, government_spending=budget)


def _require_wide_grid(state: StationaryState) -> None:
    mass, capital = state.population.histogram.sum(axis=1), state.firms.capital
    if (share := mass[-1] * capital[-1] / state.totals["capital"]) > 1e-3:
        raise InputError(f"{share:.1%} of capital is at the top of the grid: raise highest_capital")
    if (share := mass[0] * capital[0] / state.totals["capital"]) > 1e-2:
        raise InputError(f"{share:.1%} of capital is at the foot of the grid: cut lowest_capital")
