"""Any programme of public investment, in terms that other papers' models share."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import exp

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.papers.chang_lee.economy import Economy
from paperlib.papers.chang_lee.equilibrium import StationaryState, stationary_equilibrium
from paperlib.papers.chang_lee.experiment import Experiment, Financing
from paperlib.papers.chang_lee.parameters import Grid, Parameters
from paperlib.responses import Responses

# Years solved beyond the last one asked for, so that the end of the path does not matter.
_RUN_OUT = 60


def investment_programme(
    spending: Sequence[float],
    parameters: Parameters | None = None,
    *,
    horizon: int = 20,
    time_to_build: int = 0,
    financing: Financing = "lump_sum_tax",
    grid: Grid | None = None,
) -> Responses:
    """The general-equilibrium path after extra `spending`, as shares of GDP in years 0, 1, ...

    "spending", "output" and the other flows and stocks are in percent of stationary GDP.
    `diagnostics["public_elasticity"]` is the elasticity of output to public capital, with private
    inputs fixed; `recalibrated` sets it. See `Experiment` for the options. The book passes
    `grid=BASELINE.grid`.
    """
    require_count(horizon, "horizon", minimum=0)
    experiment = Experiment(spending=spending, time_to_build=time_to_build, financing=financing)
    years = max(horizon, len(experiment.spending) + time_to_build) + _RUN_OUT
    economy = _economy(parameters or Parameters(), grid or Grid(), years)
    return economy.respond(experiment).select(horizon=horizon)


@lru_cache(maxsize=8)
def _economy(parameters: Parameters, grid: Grid, years: int) -> Economy:
    return Economy(parameters, grid=grid, periods=years)


def recalibrated(
    parameters: Parameters | None = None,
    *,
    public_elasticity: float | None = None,
    public_capital_ratio: float | None = None,
    grid: Grid | None = None,
) -> Parameters:
    """`parameters` with the θ and G that give this elasticity and this ratio of N to annual GDP.

    Whichever of the two is not given keeps the value that it has under `parameters`.
    """
    p = parameters or Parameters()

    def measured(state: StationaryState) -> Array:
        ratio = state.infrastructure / state.totals["output"]
        return np.array([state.infrastructure_elasticity, ratio])

    latest = stationary_equilibrium(p, grid=grid)
    given = zip((public_elasticity, public_capital_ratio), measured(latest), strict=True)
    aims = np.array([now if aim is None else aim for aim, now in given])
    if not (0 < aims[0] < p.capital_share and 0 < aims[1] < np.inf):
        raise InputError(
            f"public_elasticity must lie between 0 and capital_share ({p.capital_share}), "
            f"and public_capital_ratio must be positive, not {aims[0]:g} and {aims[1]:g}"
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

    def misses(changes: Array) -> Array:
        return np.log(measured(solve(changes)) / aims)

    def slopes(changes: Array) -> Array:
        return approx_fprime(changes, misses, 1e-4)

    found = least_squares(misses, np.zeros(2), slopes, gtol=1e-7, max_nfev=40)
    if np.abs(found.fun).max() > 1e-5:
        raise ConvergenceError(f"no θ and G give {aims}: the nearest miss by {found.fun} in logs")
    state = solve(found.x)
    budget = state.wage * p.public_employment + state.spending / p.infrastructure_share
    return replace(state.parameters, government_spending=budget)
