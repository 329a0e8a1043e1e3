"""Nonlinear perfect-foresight paths of the heterogeneous-firm economy."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, Literal, get_args

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.models.heterogeneous import (
    Decisions,
    PathSolver,
    Population,
    sequence_jacobians,
    totals_by_state,
)
from paperlib.papers.chang_lee import markets
from paperlib.papers.chang_lee.equilibrium import state_at_wage, stationary_equilibrium
from paperlib.papers.chang_lee.experiment import Experiment, Financing, as_responses, discount_path
from paperlib.papers.chang_lee.firm import Policy
from paperlib.papers.chang_lee.parameters import REGIONS, Grid, Parameters
from paperlib.responses import Responses

Prices = Literal["general", "partial", "cleared"]
Margins = Literal["both", "extensive", "intensive", "neither"]
Paths = Mapping[str, Array]
# Years solved beyond the last one asked for, so that the end of the path does not matter.
_EXTRA_YEARS = 60


class Economy:
    """Firms with lumpy investment in two regions, a household and a government.

    Making one solves its stationary equilibrium. `respond` then gives nonlinear perfect-foresight
    paths. `Parameters` states the model.

    Args:
        parameters: By default the paper's.
        grid: By default `Grid()`.
        periods: The years over which a path is solved. The economy must be stationary again by
            then, so leave several decades after the policy ends.

    Attributes:
        stationary: The `StationaryState` from which every path starts.

    References:
        Chang and Lee (2023), "Bridging Micro and Macro Production Functions: The Fiscal
        Multiplier of Infrastructure Investment", working paper, Sections 3 and 5.

    Examples:
        Crowding out by wages and interest rates makes the two-year multiplier smaller.

        >>> from paperlib.papers import chang_lee as cl
        >>> economy = cl.Economy(grid=cl.Grid(capital_points=60), periods=60)
        >>> for prices in ("partial", "general"):
        ...     print(prices, f"{cl.multipliers(economy.respond(prices=prices))['output']:.1f}")
        partial 2.0
        general 1.1
    """

    def __init__(
        self, parameters: Parameters | None = None, *, grid: Grid | None = None, periods: int = 100
    ) -> None:
        require_count(periods, "periods", minimum=2)
        self.parameters, self.periods = parameters or Parameters(), periods
        self.stationary = stationary_equilibrium(self.parameters, grid=grid)

    def respond(
        self,
        experiment: Experiment | None = None,
        *,
        prices: Prices = "general",
        margins: Margins = "both",
    ) -> Responses:
        """The path of the economy after a change in policy.

        Args:
            experiment: By default the paper's 1% of output for one year.
            prices: "partial" holds the wage and the interest rate at their stationary values.
                "general" takes those that clear the markets when both margins respond, and
                "cleared" those that clear them under `margins`.
            margins: Which of the firms' decisions may respond, as in Table 9: whether to pay the
                fixed cost ("extensive"), how much to invest ("intensive"), "both" or "neither".

        Returns:
            Responses for years 0 to `periods` − 1. In percent of stationary national output are
            "spending", "finished" (spending as it becomes usable), "public_capital", "output",
            "investment", "adjustment_cost", "capital", "consumption" and "earnings". Output,
            investment, earnings and consumption also come by region, as in "output_poor" and
            "output_good". "employment" and "wage" are in percent, and "interest_rate" in points.
            `diagnostics` holds the "stationary" levels, the "public_elasticity" of output and,
            unless prices are partial, the solver's "newton_steps" and "market_error".

        Raises:
            InputError: If the experiment outlasts `periods`, or destroys the infrastructure.
            ConvergenceError: If no prices are found that clear the markets.
        """
        require_known([prices], get_args(Prices), "prices")
        require_known([margins], get_args(Margins), "margins")
        experiment = experiment or Experiment()
        p, state = self.parameters, self.stationary
        policy = experiment.policy(
            p, output=state.totals["output"], spending=state.spending, years=self.periods
        )
        inputs = self._policy_inputs(experiment, policy)
        inputs["wage"] = np.full(self.periods, state.wage)
        inputs["discount"] = np.full(self.periods, p.discount_factor)
        terminal = self._terminal(experiment, policy["spending"][-1], prices)
        restricted = self._restricted(margins)
        regional: dict[str, Array] = {}

        def simulate(population: Population) -> Paths:
            by_state = totals_by_state(population, inputs, terminal=terminal)
            regional.update({name: state.firms.regional(path) for name, path in by_state.items()})
            return {name: path.sum(axis=1) for name, path in regional.items()}

        def market_errors(logs: Paths) -> Paths:
            consumption, wage = np.exp(logs["consumption"]), np.exp(logs["wage"])
            inputs.update(wage=wage, discount=discount_path(p, consumption))
            totals = simulate(restricted if prices == "cleared" else state.population)
            hours = markets.hours(p, totals, wage)
            return {
                "goods market": markets.implied_consumption(p, totals, wage, policy["spending"])
                - consumption,
                "labour market": markets.labour_gap(p, consumption, hours, wage, policy["levy"]),
            }

        report: dict[str, Any] = {
            "prices": prices,
            "margins": margins,
            "public_elasticity": state.infrastructure_elasticity,
        }
        if prices != "partial":
            guess = {"consumption": np.log(state.consumption), "wage": np.log(state.wage)}
            solved = self._solver.solve(market_errors, guess, tolerance=1e-9)
            report.update(newton_steps=solved.steps, market_error=solved.error)
        if prices == "partial" or (prices == "general" and margins != "both"):
            simulate(restricted)
        stationary_policy = {
            "spending": state.spending,
            "finished": state.spending,
            "public_capital": state.infrastructure,
        }
        return as_responses(
            p,
            _accounts(p, regional, inputs, policy),
            _accounts(p, state.regional, state.population.inputs, stationary_policy),
            **report,
        )

    def _policy_inputs(self, experiment: Experiment, policy: Paths) -> dict[str, Array]:
        state, usual = self.stationary, self.parameters.regional_shares
        poor = usual[0] if experiment.poor_share is None else experiment.poor_share
        added = policy["public_capital"] - state.infrastructure
        return {
            "corporate_tax": policy["corporate_tax"],
            "infrastructure_poor": usual[0] * state.infrastructure + poor * added,
            "infrastructure_good": usual[1] * state.infrastructure + (1 - poor) * added,
        }

    def _terminal(self, experiment: Experiment, spending: float, prices: Prices) -> Population:
        p, state = self.parameters, self.stationary
        if not experiment.permanent:
            return state.population
        options: dict[str, Any] = {"grid": state.grid, "spending": spending, "near": state}
        if prices == "partial":
            return state_at_wage(p, state.wage, **options).population
        return stationary_equilibrium(p, **options).population

    def _restricted(self, margins: Margins) -> Population:
        """Firms that keep their stationary decisions on every margin but `margins` (Table 9)."""
        state, firms = self.stationary, self.stationary.firms
        if margins == "both":
            return state.population

        def decide(continuation: Array, inputs: Mapping[str, float]) -> Decisions:
            output, marginal_product = firms.production(inputs)
            current, best, _ = firms.choose(continuation, marginal_product, inputs)
            policy = Policy(
                (best if margins == "intensive" else state.policy).rates,
                (best if margins == "extensive" else state.policy).paying,
            )
            outcomes = firms.outcomes(output, policy)
            return Decisions(continuation=current, moves=firms.moves(policy), outcomes=outcomes)

        return replace(state.population, decide=decide)

    @cached_property
    def _solver(self) -> PathSolver:
        """Both markets' errors, differentiated in log consumption and the log wage."""
        p, state, same_year = self.parameters, self.stationary, np.eye(self.periods)
        outcomes = ("output", "investment", "adjustment_cost", "overhead_labour")
        firms = sequence_jacobians(
            state.population, inputs=("discount", "wage"), outcomes=outcomes, periods=self.periods
        )
        discount = p.discount_factor * (same_year - np.eye(self.periods, k=1))
        discount[-1] = 0
        by_consumption = {name: firms[name, "discount"] @ discount for name in outcomes}
        by_wage = {name: firms[name, "wage"] * state.wage for name in outcomes}

        # Hours and consumption are linear in the firms' totals, so they apply to derivatives.
        def goods(change: Paths) -> Array:
            return markets.implied_consumption(p, change, state.wage, 0)

        def labour(change: Paths) -> Array:
            return markets.hours(p, change, state.wage) / (p.frisch * state.hours)

        overhead = state.totals["overhead_labour"]
        overhead_pay = p.overhead_is_income * state.wage * overhead
        hours_effect = (1 - overhead / state.hours) / p.frisch
        return PathSolver(
            {
                ("goods market", "consumption"): goods(by_consumption)
                - state.consumption * same_year,
                ("goods market", "wage"): goods(by_wage) + overhead_pay * same_year,
                ("labour market", "consumption"): labour(by_consumption) + same_year,
                ("labour market", "wage"): labour(by_wage) - (1 + hours_effect) * same_year,
            }
        )


def investment_programme(
    spending: Sequence[float],
    parameters: Parameters | None = None,
    *,
    horizon: int = 20,
    time_to_build: int = 0,
    financing: Financing = "lump_sum_tax",
    grid: Grid | None = None,
) -> Responses:
    """The general-equilibrium path after any programme of infrastructure spending.

    It builds an `Economy` that runs long enough, and gives it the `Experiment`.

    Args:
        spending: Extra spending in years 0, 1, ..., as fractions of stationary GDP.
        parameters: By default the paper's. `recalibrated` sets how productive infrastructure is.
        horizon: The last year returned. Year 0 is the first of the programme.
        time_to_build: The years from paying for infrastructure to using it.
        financing: "lump_sum_tax", to which debt is equivalent here, or "labour_tax".
        grid: By default `Grid()`. The book passes `BASELINE.grid`.

    Returns:
        The responses of `Economy.respond`. "spending", "output" and the other flows and stocks are
        in percent of stationary GDP. `diagnostics["public_elasticity"]` is the elasticity of
        output to public capital, with private inputs fixed.

    Examples:
        >>> from paperlib.papers import chang_lee as cl
        >>> grid = cl.Grid(capital_points=60)
        >>> path = cl.investment_programme([0.01, 0.005], horizon=3, grid=grid)
        >>> path["spending"].round(2).tolist()
        [1.0, 0.5, 0.0, 0.0]
        >>> print(f"{path['output'][3]:.1f}")  # The new stock goes on producing.
        0.5
    """
    require_count(horizon, "horizon", minimum=0)
    experiment = Experiment(spending=spending, time_to_build=time_to_build, financing=financing)
    years = max(horizon, len(experiment.spending) + time_to_build) + _EXTRA_YEARS
    economy = _economy(parameters or Parameters(), grid or Grid(), years)
    return economy.respond(experiment).select(horizon=horizon)


@lru_cache(maxsize=8)
def _economy(parameters: Parameters, grid: Grid, years: int) -> Economy:
    return Economy(parameters, grid=grid, periods=years)


def _accounts(
    p: Parameters, regional: Paths, inputs: Mapping[str, Any], policy: Mapping[str, Any]
) -> dict[str, Any]:
    """National and regional levels. Regions keep their own income, as in Appendix F."""
    wage, tax = inputs["wage"], inputs["corporate_tax"]
    totals = {name: values.sum(axis=-1) for name, values in regional.items()}
    accounts = markets.national_accounts(
        p, totals, wage=wage, discount=inputs["discount"], policy=policy
    )
    income = []
    for index, region in enumerate(REGIONS):
        own = {name: values[..., index] for name, values in regional.items()}
        public_jobs = p.regional_shares[index] * p.public_employment
        taxable = (1 - p.labour_share) * own["output"] - p.depreciation * own["capital"]
        gross = markets.implied_consumption(p, own, wage, 0) + wage * public_jobs - tax * taxable
        income.append((1 - p.income_tax) * gross)
        accounts[f"output_{region}"] = own["output"]
        accounts[f"investment_{region}"] = own["investment"]
        accounts[f"earnings_{region}"] = wage * (markets.hours(p, own, wage) + public_jobs)
    transfers = accounts["consumption"] - sum(income)
    for region, own_income, share in zip(REGIONS, income, p.regional_shares, strict=True):
        accounts[f"consumption_{region}"] = own_income + share * transfers
    return accounts
