"""The paper's simulations of NextGenerationEU."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.papers.pfeiffer_varga_intveld.economy import (
    Economy,
    by_quarter,
    by_year,
    with_spillovers,
)
from paperlib.papers.pfeiffer_varga_intveld.parameters import Parameters
from paperlib.papers.pfeiffer_varga_intveld.plans import FIRST_YEAR, Plan, next_generation_eu
from paperlib.papers.pfeiffer_varga_intveld.regions import Grouping, Regions, group_members
from paperlib.responses import Responses

LOW_ELASTICITY = 0.05
ROUGH: dict[str, Any] = {"periods": 240, "tolerance": 1e-4}
"""Solver options for a quick look. Long-run multipliers then cover 60 years, not 100."""
_HEADLINE_COUNTRIES = ("BE", "DE", "EL", "ES", "FR", "IT", "PL")


class _SolverSettings(NamedTuple):
    """How to run a plan.

    Attributes:
        precision: The largest residual, as a share of the plan's largest outlay. The plans differ
            eighty-fold in size, and a multiplier divides by that size.
    """

    periods: int
    precision: float
    public_elasticity: float | None = None

    def __call__(self, economy: Economy, plan: Plan) -> Responses:
        return economy.simulate(
            plan,
            periods=self.periods,
            tolerance=self.precision * plan.authorised.max(),
            public_elasticity=self.public_elasticity,
        )

    @property
    def low(self) -> _SolverSettings:
        return self._replace(public_elasticity=LOW_ELASTICITY)


# 204 quarters just outlast the debt rule's suspension.
_FINE, _LONG, _SHORT = (
    _SolverSettings(400, 1e-4),
    _SolverSettings(400, 1e-2),
    _SolverSettings(204, 3e-2),
)


def programme(
    parameters: Parameters | None = None,
    *,
    years: int = 6,
    only: str | None = None,
    repayment: Literal["lump_sum_tax", "labour_tax"] = "lump_sum_tax",
    regions: Grouping = None,
    usual_investment: Mapping[str, float] | None = None,
    periods: int = 400,
) -> Responses:
    """The responses to NextGenerationEU, the EU's recovery programme, whose quarter 0 opens 2021.

    All grants and half of the loans buy extra public investment, which is authorised evenly over
    the years. The EU repays its debt in 2027–58, and members their loans in 2031–50.

    Args:
        parameters: By default `Parameters()`. The book passes `BASELINE`.
        years: How long the authorisations last. The paper's profiles have 6 and 4.
        only: A region, such as "DE", that carries out its plan while no other does.
        repayment: The tax that repays grants and loans: "lump_sum_tax" or "labour_tax".
        regions: The states to model apart, or named groups, as in `simulate_plan`.
        usual_investment: Baseline public investment as a fraction of GDP, by region, in place of
            the data. Less of it means scarcer, and so more productive, public capital.
        periods: The number of quarters returned.

    Returns:
        The quarterly responses that `simulate_plan` lists, without the spillovers.

    References:
        Pfeiffer, Varga and in 't Veld (2022), "Quantifying Spillovers of Coordinated Investment
        Stimulus in the EU", Macroeconomic Dynamics, online appendix, Appendices F and G, and
        Table F.1.

    Examples:
        The paper puts EU output 1.2% above its baseline in 2026. Three regions come near that.

        >>> from paperlib.papers import pfeiffer_varga_intveld as quest
        >>> result = quest.programme(quest.BASELINE, regions=["DE"])
        >>> print(f"{quest.by_year(result, 'output').loc[2026, 'EU']:.1f}")
        1.3
    """
    require_known([repayment], ["lump_sum_tax", "labour_tax"], "repayment")
    grouped = group_members(regions)
    for name, share in (usual_investment or {}).items():
        require_known([name], grouped.names, "region")
        if not 0 < share < 1:
            raise InputError(f"usual_investment must be a fraction of GDP, not {share!r}")
        grouped.data.loc[name, "public_investment"] = share
    parameters = parameters or Parameters()
    is_standard = regions is None and not usual_investment and isinstance(parameters, Parameters)
    economy = _all_apart(parameters) if is_standard else Economy(grouped, parameters)
    plan = next_generation_eu(economy.regions, years=years, on_labour=repayment == "labour_tax")
    return economy.simulate(plan.alone(only) if only else plan, periods=periods)


@lru_cache(maxsize=1)
def _all_apart(parameters: Parameters) -> Economy:
    """The 28 regions take longer to set up than to solve, so the next programme reuses them."""
    return Economy(group_members(), parameters)


def appendix_results(
    parameters: Parameters | None = None, *, rough: bool = False
) -> dict[str, Any]:
    """The 86 simulations of all 28 regions behind Appendices F, G and I.1.

    If `rough`, they are good to about 0.01, and long-run multipliers cover 51 years, not 100.

    Returns:
        "six", "four", "six, low" and "four, low": the programme by its years, and with less
        productive public capital; all but the last hold spillovers. "indexed": six years, with
        other spending tied to GDP. "effects": Table I.1. "multipliers": Table I.2, per euro of
        extra investment. "additional": that investment over each plan's grants and loans.
    """
    parameters, regions = parameters or Parameters(), group_members()
    economy, six = Economy(regions, parameters), next_generation_eu(regions)
    solve = _SHORT._replace(precision=1e-3) if rough else _FINE
    results = _table_runs(economy, solve, solve)
    # Only a graph of 2026 shows these spillovers, so the plans alone need no long horizon.
    own, _, _ = _each_alone(economy, six, _SHORT.low)
    low = with_spillovers(results["six, low"].select(horizon=len(own) - 1), own, regions.shares)
    indexed = solve(Economy(regions, replace(parameters, indexed_spending=True)), six)
    return results | {"six, low": low, "indexed": indexed}


def reading_results(parameters: Parameters, *, rough: bool = False) -> dict[str, Any]:
    """What the four tables need of `appendix_results`, to about 0.01, at half the cost.

    If `rough`, only the countries of the headline numbers are apart, and the rest are "REU".
    """
    regions = group_members(_HEADLINE_COUNTRIES if rough else None)
    return _table_runs(Economy(regions, parameters), _LONG, _SHORT)


def long_run_multipliers(result: Responses, regions: Regions, spender: str) -> Array:
    """A row of Table I.2: euros of each region's output per euro spent, undiscounted."""
    output, shares = (
        by_quarter(result, "output").to_numpy()[:, : len(regions.names)],
        regions.shares,
    )
    return output.sum(axis=0) * shares.to_numpy() / (result["spending"].sum() * shares[spender])


def _table_runs(
    economy: Economy, for_six: _SolverSettings, for_four: _SolverSettings
) -> dict[str, Any]:
    """Both profiles, with their spillovers and at low productivity, and Tables I.1 and I.2."""
    regions = economy.regions
    six, four = (next_generation_eu(regions, years=years) for years in (6, 4))
    own, _, multipliers = _each_alone(economy, six, for_six)
    results: dict[str, Any] = {
        "six": with_spillovers(for_six(economy, six), own, regions.shares),
        "six, low": for_six.low(economy, six),
        "four, low": for_six.low(economy, four),
        "multipliers": multipliers,
        "additional": pd.Series(six.authorised[0] / (six.grants + six.loans)[0], regions.names),
    }
    own, effects, _ = _each_alone(economy, four, for_four)
    joint = with_spillovers(for_four(economy, four), own, regions.shares)
    effects.loc["NGEU"] = by_year(joint, "output").loc[FIRST_YEAR + 3, regions.names]
    return results | {"four": joint, "effects": effects}


def _each_alone(
    economy: Economy, plan: Plan, solve: _SolverSettings
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Each region's output by quarter under its own plan, and two tables of (plan, country):
    output in the plan's last year, and euros of output over all periods per euro invested."""
    names = economy.regions.names
    own, effects, multipliers = {}, {}, {}
    for place, name in enumerate(names):
        result = solve(economy, plan.alone(name))
        output = by_quarter(result, "output").to_numpy()[:, : len(names)]
        own[name] = output[:, place]
        effects[name] = output[: len(plan.authorised)][-4:].mean(axis=0)
        multipliers[name] = long_run_multipliers(result, economy.regions, name)
    first, second = (
        pd.DataFrame(rows, names).T.rename_axis(index="plan of", columns="output of")
        for rows in (effects, multipliers)
    )
    return pd.DataFrame(own), first, second
