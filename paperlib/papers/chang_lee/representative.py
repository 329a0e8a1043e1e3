"""The representative-firm economy of Appendix I: Y = A K^α L^γ N^ζ, with no fixed cost."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.models.heterogeneous import PathSolver, difference_jacobians
from paperlib.papers.chang_lee import markets
from paperlib.papers.chang_lee.experiment import Experiment, as_responses, discount_path
from paperlib.papers.chang_lee.firm import optimal_output
from paperlib.papers.chang_lee.parameters import Parameters
from paperlib.responses import Responses

Paths = Mapping[str, Array]
_UNKNOWNS = ("consumption", "wage", "next_capital")
_BRACKET = 0.25


def _stationary_marginal_product(p: Parameters) -> float:
    """The marginal product at which a firm with no risk or fixed cost just replaces its capital."""
    resale = 1 - p.depreciation + p.convex_cost / 2 * (1 - (1 - p.depreciation) ** 2)
    user_cost = (1 + p.convex_cost * p.depreciation) / p.discount_factor - resale
    return (user_cost - p.corporate_tax * p.depreciation) / (1 - p.corporate_tax)


class RepresentativeEconomy:
    r"""One firm with no fixed cost, and the household and government of `Economy`.

    .. math:: Y = A K^\alpha L^\gamma N^\zeta ,

    where :math:`K` is private capital, :math:`L` labour and :math:`N` infrastructure. This is the
    model of Baxter and King, with the quadratic adjustment costs of `Parameters`.

    Args:
        parameters: By default the paper's. Those of fixed costs, risk, regions and the composite
            of capital play no part.
        public_elasticity: ζ, the elasticity of output to infrastructure, from 0 to below 1.
        productivity: A, which the paper does not report. The book takes the regions' mean,
            `Parameters.mean_productivity`; see also `with_output`.
        periods: The years over which a path is solved.

    Attributes:
        stationary: The stationary levels by name, such as "output", "capital" and "wage".

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Appendix I and Table 7.

    Examples:
        The paper's two-year multiplier for this economy is 0.99.

        >>> from paperlib.papers import chang_lee as cl
        >>> mean = cl.Parameters().mean_productivity
        >>> economy = cl.RepresentativeEconomy(public_elasticity=0.2708, productivity=mean)
        >>> path = economy.respond(cl.Experiment(time_to_build=1))
        >>> print(f"{cl.multipliers(path)['output']:.1f}")
        1.0
    """

    def __init__(
        self,
        parameters: Parameters | None = None,
        *,
        public_elasticity: float,
        productivity: float,
        periods: int = 100,
    ) -> None:
        require_count(periods, "periods", minimum=2)
        if not (0 <= public_elasticity < 1 and 0 < productivity < np.inf):
            raise InputError(
                f"public_elasticity {public_elasticity!r} must lie in [0, 1), "
                f"and productivity {productivity!r} must be positive"
            )
        self.parameters = p = replace(parameters or Parameters(), overhead_is_income=False)
        self.public_elasticity, self.productivity = public_elasticity, productivity
        self.periods = periods

        def supply_wage(wage: float, _: float) -> float:
            levels = self._stationary_at(wage)
            hours = levels["employment"] - p.public_employment
            return markets.reservation_wage(p, levels["consumption"], hours)

        wage = markets.clearing_wage(
            supply_wage, guess=1.0, ceiling=markets.wage_ceiling(p), tolerance=1e-12, rough=False
        )
        self.stationary = self._stationary_at(wage)

    @classmethod
    def with_output(
        cls, output: float, parameters: Parameters | None = None, **options: Any
    ) -> "RepresentativeEconomy":
        """The economy whose productivity gives it a chosen size.

        Args:
            output: Stationary output, in goods per year.
            parameters: By default the paper's.
            **options: The class's `public_elasticity`, which is required, and `periods`.

        Returns:
            The economy, with the `productivity` that was found.

        Raises:
            InputError: If no productivity from 0.14 to 7 gives that output.
        """

        def build(log_productivity: float) -> "RepresentativeEconomy":
            return cls(parameters, productivity=np.exp(log_productivity), **options)

        def gap(log_productivity: float) -> float:
            return build(log_productivity).stationary["output"] - output

        # The steps are short, since a high wage soon leaves nothing for infrastructure.
        for low in np.arange(-2, 2, _BRACKET):
            if gap(low + _BRACKET) > 0 >= gap(low):
                return build(brentq(gap, low, low + _BRACKET, xtol=1e-12))
        raise InputError(f"no productivity from 0.14 to 7 gives an output of {output!r}")

    def respond(self, experiment: Experiment | None = None) -> Responses:
        """The general-equilibrium path after a temporary change in policy.

        Args:
            experiment: By default 1% of output for one year. It may not be `permanent`, or set
                `poor_share`.

        Returns:
            The national variables of `Economy.respond`, in the same units. `diagnostics` holds the
            "stationary" levels, "newton_steps" and "market_error".
        """
        experiment, p, levels = experiment or Experiment(), self.parameters, self.stationary
        if experiment.permanent or experiment.poor_share is not None:
            raise InputError("the representative firm has one region, and takes temporary policies")
        policy = self._policy(experiment)
        solved = self._solver.solve(lambda logs: self._errors(logs, policy), self._stationary_logs)
        paths = self._accounts(*self._levels(solved.paths), policy)
        return as_responses(p, paths, levels, newton_steps=solved.steps, market_error=solved.error)

    def _stationary_at(self, wage: float) -> dict[str, Any]:
        p = self.parameters
        spending = markets.infrastructure_spending(p, wage)
        stock = p.stock_per_spending * spending
        power = p.capital_share / (1 - p.labour_share)
        at_unit_capital = p.capital_share * self._output(1.0, stock, wage)
        capital = (at_unit_capital / _stationary_marginal_product(p)) ** (1 / (1 - power))
        policy = {"spending": spending, "finished": spending, "public_capital": stock}
        return self._accounts(p.discount_factor, wage, capital, capital, policy)

    def _output(self, capital: Any, stock: Any, wage: Any) -> Any:
        p = self.parameters
        efficiency = self.productivity * capital**p.capital_share * stock**self.public_elasticity
        return optimal_output(efficiency, wage, p.labour_share)

    def _accounts(
        self, discount: Any, wage: Any, capital: Any, following: Any, policy: Mapping[str, Any]
    ) -> dict[str, Any]:
        p = self.parameters
        investment = following - (1 - p.depreciation) * capital
        totals = {
            "output": self._output(capital, policy["public_capital"], wage),
            "investment": investment,
            "adjustment_cost": p.convex_cost / 2 * investment**2 / capital,
            "capital": capital,
            "overhead_labour": 0.0,
        }
        return markets.national_accounts(p, totals, wage=wage, discount=discount, policy=policy)

    def _levels(self, logs: Paths) -> tuple[Array, Array, Array, Array]:
        consumption, wage, following = (np.exp(logs[name]) for name in _UNKNOWNS)
        capital = np.append(self.stationary["capital"], following[:-1])
        return discount_path(self.parameters, consumption), wage, capital, following

    def _errors(self, logs: Paths, policy: Paths) -> Paths:
        p, consumption, tax = self.parameters, np.exp(logs["consumption"]), policy["corporate_tax"]
        discount, wage, capital, following = self._levels(logs)
        paths = self._accounts(discount, wage, capital, following, policy)
        survival, growth = 1 - p.depreciation, following / capital
        marginal_value = (
            (1 - tax) * p.capital_share * paths["output"] / capital
            + tax * p.depreciation
            + survival
            + p.convex_cost / 2 * (growth**2 - survival**2)
        )
        terminal_value = (1 + p.convex_cost * p.depreciation) / p.discount_factor
        marginal_q = discount * np.append(marginal_value[1:], terminal_value)
        hours = paths["employment"] - p.public_employment
        return {
            "goods market": paths["consumption"] - consumption,
            "labour market": markets.labour_gap(p, consumption, hours, wage, policy["levy"]),
            "investment": 1 + p.convex_cost * (growth - survival) - marginal_q,
        }

    def _policy(self, experiment: Experiment) -> Paths:
        levels = self.stationary
        return experiment.policy(
            self.parameters,
            output=levels["output"],
            spending=levels["spending"],
            years=self.periods,
        )

    @cached_property
    def _stationary_logs(self) -> Paths:
        levels = (self.stationary[name.removeprefix("next_")] for name in _UNKNOWNS)
        return {
            name: np.full(self.periods, np.log(level))
            for name, level in zip(_UNKNOWNS, levels, strict=True)
        }

    @cached_property
    def _solver(self) -> PathSolver:
        no_shock = self._policy(Experiment(spending=[0]))
        return PathSolver(
            difference_jacobians(
                lambda logs: self._errors(logs, no_shock), self._stationary_logs, inputs=_UNKNOWNS
            )
        )
