"""Simulations of the model, reported in the paper's units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.models.foresight.solver import PerfectForesight
from paperlib.papers.pfeiffer_varga_intveld.equations import SWITCHES, quest
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.plans import FIRST_YEAR, Financing, Plan, own_plan
from paperlib.papers.pfeiffer_varga_intveld.regions import (
    UNION,
    Grouping,
    Regions,
    currency_areas,
    group_members,
)
from paperlib.responses import Responses

_PERCENT, _OF_GDP, _POINTS = "% above baseline", "% of baseline GDP", "points of annual GDP"
_UNITS = {
    **dict.fromkeys(["output", "spillover", "consumption", "investment"], _PERCENT),
    **dict.fromkeys(["employment", "wage", "exchange_rate", "effective_rate"], _PERCENT),
    **dict.fromkeys(["debt", "debt_with_eu"], _POINTS),
    **dict.fromkeys(["inflation", "interest_rate"], "points a year"),
    "spending": _OF_GDP,
}


class Economy:
    """The model of some regions at some parameters, set up once for any number of plans."""

    def __init__(self, regions: Regions, parameters: Parameters) -> None:
        if not isinstance(parameters, Parameters):
            raise InputError(f"parameters must be a Parameters record, not {parameters!r}")
        self.regions, self.parameters = regions, parameters
        self.solver = PerfectForesight(quest(regions, parameters), switches=SWITCHES)

    def simulate(
        self,
        plan: Plan,
        *,
        periods: int = 400,
        tolerance: float = 1e-10,
        public_elasticity: float | None = None,
    ) -> Responses:
        """Series such as "output[DE]" for each region and for "EU"; `simulate_plan` lists them.

        Another `public_elasticity` leaves the steady state alone, so it needs no new set-up.
        """
        change = 0.0
        if public_elasticity is not None:
            other = replace(self.parameters, public_elasticity=public_elasticity)
            change = other.public_elasticity - self.parameters.public_elasticity
        solved = self.solver.solve(
            plan.paths(self.parameters),
            permanent={"elasticity_change": change},
            periods=periods,
            tolerance=tolerance,
        )
        by_region = self._report(solved)
        shares = self.regions.shares.to_numpy()
        spenders = shares * np.isin(self.regions.names, plan.spenders)
        own = [
            by_region[name] @ spenders / (spenders.sum() or 1) for name in ("spending", "output")
        ]
        labels = [*self.regions.names, UNION]
        units = dict.fromkeys(["spending", "output"], _OF_GDP)
        units |= {f"{name}[{label}]": _UNITS[name] for name in by_region for label in labels}
        columns = [part for values in by_region.values() for part in (values, values @ shares)]
        return Responses(
            variables=tuple(units),
            estimate=np.column_stack(own + columns),
            shock="public investment",
            period="quarter",
            units=units,
            diagnostics=solved.diagnostics,
        )

    def _report(self, solved: Responses) -> dict[str, Array]:
        """Each series by (quarter, region of the EU), times 100."""
        steady, system = self.solver.steady, self.solver.model.system
        count = len(self.regions.names)

        def change(name: str) -> Array:
            if name in system.variables.positions:
                return solved.estimate[:, system.variables[name]]
            return solved.estimate[:, np.add(system.exogenous[name], len(system.variables))]

        def relative(**weights: float) -> Array:
            level = sum(weight * steady[name] for name, weight in weights.items())
            return np.sum([weight * change(name) for name, weight in weights.items()], 0) / level

        annual_gdp = 4 * (1 + change("nominal_gdp"))
        debt = (steady["debt"] + change("debt")) / annual_gdp - steady["steady_debt"]
        areas = currency_areas(self.regions, all_pegged=self.parameters.all_pegged)
        own = [system.variables.labels["depreciation"].index(currency) for _, currency, _ in areas]
        exchange = np.log1p(change("depreciation")[:, own]).cumsum(axis=0)
        partners = (steady["origins"] + steady["markets"] / steady["openness"][:, None]) / 2
        constrained = self.parameters.constrained_share
        series = {
            "spending": change("outlays"),
            "output": change("gdp"),
            "consumption": relative(ricardian=1 - constrained, constrained=constrained),
            "investment": relative(investment_t=1, investment_n=1),
            "employment": relative(labour_t=1, labour_n=1),
            "wage": relative(wage=1),
            "inflation": 4 * change("inflation"),
            "interest_rate": 4 * change("rate"),
            "exchange_rate": np.expm1(exchange),
            "effective_rate": np.expm1(exchange - exchange @ partners.T),
            "debt": debt,
            "debt_with_eu": debt + change("eu_debt")[:, None] / annual_gdp,
        }
        return {name: 100 * values[:, :count] for name, values in series.items()}


def simulate_plan(
    spending: Mapping[str, Any],
    *,
    financing: Financing = "debt",
    parameters: Parameters | None = None,
    regions: Grouping = None,
    spillovers: bool = True,
    periods: int = 400,
) -> Responses:
    r"""What a plan of public investment does to every member state of the EU.

    The whole plan is announced in quarter 0. What is authorised, :math:`A`, is paid out as
    :math:`I^G` over the next quarters, and joins public capital :math:`K^G` after :math:`N`:

    .. math::
        I^G_t = \sum_{n=0}^{N} \psi_n A_{t-n}, \qquad K^G_t = (1 - \delta^g) K^G_{t-1} + A_{t-N} .

    :math:`N`, :math:`\psi` and :math:`\delta^g` are the `time_to_build`, `spending_weights` and
    `public_depreciation` of `Parameters`. The path is the nonlinear one, with perfect foresight.

    Args:
        spending: For each country that spends, such as "DE", or for "EU", what it authorises in
            each quarter, as a fraction of that quarter's baseline GDP. 0.01 is one percent.
        financing: "debt" leaves taxes alone until `parameters.rule_delay`. "grants" and "loans"
            come from the EU and are repaid as NextGenerationEU's are. "lump_sum_tax" and
            "labour_tax" raise the cost as it is spent.
        parameters: By default `Parameters()`. The book passes `BASELINE`.
        regions: The states to model apart, or named groups; the others merge into "REU". By
            default all 27 are apart. `["DE"]` gives a model of three regions, which is far faster.
        spillovers: Whether to simulate each spender alone too, at one more solve for each.
        periods: The number of quarters returned.

    Returns:
        Quarterly responses. "spending" and "output" are those of the regions that spend, together,
        in percent of their baseline GDP. Then come series named like "output[DE]", for each region
        and for "EU", their mean weighted by GDP.

        - In percent of baseline GDP: spending.
        - In percent above their baseline: output, spillover (output less what the region's own
          plan would give alone), consumption, investment (private), employment, wage (real),
          exchange_rate (against the rest of the world; up is weaker) and effective_rate (against
          all trading partners).
        - In points a year: inflation and interest_rate.
        - In points of annual GDP: debt, and debt_with_eu (with the region's share of the EU's).

    Raises:
        InputError: If a country is not among the regions, or a path is not in fractions of GDP.

    References:
        Pfeiffer, Varga and in 't Veld (2022), "Quantifying Spillovers of Coordinated Investment
        Stimulus in the EU", Macroeconomic Dynamics, online appendix, equations B.27 and B.28.

    Examples:
        Germany authorises 1% of GDP for two years. Each quarter's part is paid out over five.

        >>> from paperlib.papers import pfeiffer_varga_intveld as quest
        >>> result = quest.simulate_plan({"DE": [0.01] * 8}, regions=["DE"])
        >>> result["spending"][:6].round(2).tolist()
        [0.2, 0.4, 0.6, 0.8, 1.0, 1.0]
        >>> print(f"{result['output[DE]'][7]:.1f}")
        0.8
    """
    grouped = group_members(regions)
    plan = own_plan(grouped, spending, financing)
    economy = Economy(grouped, parameters or Parameters())
    joint = economy.simulate(plan, periods=periods)
    if not spillovers:
        return joint
    alone = {
        name: economy.simulate(plan.alone(name), periods=periods)
        if plan.spenders != [name]
        else joint
        for name in plan.spenders
    }
    own = pd.DataFrame({name: run[f"output[{name}]"] for name, run in alone.items()})
    return with_spillovers(joint, own, grouped.shares)


def with_spillovers(joint: Responses, own: pd.DataFrame, shares: pd.Series) -> Responses:
    """`joint` and its spillovers, given the output, (quarter, region), of each spender alone."""
    spillover = by_quarter(joint, "output")[shares.index].sub(own, fill_value=0)[shares.index]
    spillover[UNION] = spillover @ shares
    units = {**joint.units, **{f"spillover[{name}]": _PERCENT for name in spillover}}
    paths = {f"spillover[{name}]": column.to_numpy() for name, column in spillover.items()}
    return joint.derive(lambda known: {**known, **paths}).labelled(units=units)


def by_quarter(responses: Responses, variable: str) -> pd.DataFrame:
    """One variable for all regions, as a table by quarter.

    Args:
        responses: The result of `simulate_plan` or `programme`.
        variable: A series without its region, such as "output"; `simulate_plan` lists them.

    Returns:
        A row for each quarter from 0, and a column for each region and for "EU", in the variable's
        own unit.

    Examples:
        >>> from paperlib.papers import pfeiffer_varga_intveld as quest
        >>> result = quest.simulate_plan({"DE": [0.01] * 8}, regions=["DE"])
        >>> quest.by_quarter(result, "spending").loc[4, ["DE", "REU"]].round(2).to_dict()
        {'DE': 1.0, 'REU': 0.0}
    """
    require_known(
        [variable], dict.fromkeys(name.split("[")[0] for name in responses.variables), "series"
    )
    columns = {
        name[len(variable) + 1 : -1]: values
        for name, values in zip(responses.variables, responses.estimate.T, strict=True)
        if name.startswith(f"{variable}[")
    }
    return pd.DataFrame(columns).rename_axis(index="quarter", columns="region")


def by_year(responses: Responses, variable: str, *, first_year: int = FIRST_YEAR) -> pd.DataFrame:
    """One variable for all regions, as a table of means over each calendar year.

    Args:
        responses: The result of `simulate_plan` or `programme`.
        variable: A series without its region, such as "output"; `simulate_plan` lists them.
        first_year: The year of quarters 0 to 3.

    Returns:
        A row for each year, and the columns and unit of `by_quarter`. Debt too is a mean, and not
        the year's last value. If the responses end within a year, its row is the mean of the
        quarters that there are, whereas `Responses.yearly` leaves it out.

    Examples:
        The first year's outlays are 0.2, 0.4, 0.6 and 0.8% of GDP.

        >>> from paperlib.papers import pfeiffer_varga_intveld as quest
        >>> result = quest.simulate_plan({"DE": [0.01] * 8}, regions=["DE"])
        >>> quest.by_year(result, "spending", first_year=2030)["DE"].head(3).round(2).to_dict()
        {2030: 0.5, 2031: 1.0, 2032: 0.5}
    """
    quarters = by_quarter(responses, variable)
    return quarters.groupby(first_year + quarters.index // 4).mean().rename_axis("year")
