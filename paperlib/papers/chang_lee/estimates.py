"""Runs of the estimation, as plain tables and arrays."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.convergence import effective_sample_size, geweke, split_rhat
from paperlib.fitting.moments import best_fits
from paperlib.fitting.smm import simulated_method_of_moments
from paperlib.papers.chang_lee import markets
from paperlib.papers.chang_lee.economy import Economy
from paperlib.papers.chang_lee.equilibrium import state_at_wage
from paperlib.papers.chang_lee.estimation import (
    ESTIMATION_GRID,
    estimation_problem,
    problem_options,
    with_estimates,
)
from paperlib.papers.chang_lee.experiment import multipliers
from paperlib.papers.chang_lee.parameters import Grid, Parameters
from paperlib.papers.chang_lee.readings import Reading

# It leaves each moment and market within about 1% of a standard error, which is enough for an
# acceptance decision. The optimiser's derivatives need the tighter default.
CHAIN_TOLERANCE = 1e-6


def optima(
    targets: Mapping[str, float] | None = None,
    *,
    starts: int | Sequence[Mapping[str, float]] = 4,
    seed: int = 0,
    **weights: Any,
) -> pd.DataFrame:
    """Local optima, best first. `weights` are the options of `estimation_problem`."""
    return best_fits(estimation_problem(targets, **weights), starts=starts, seed=seed)


def best_fit(reading: Reading, *, starts: int = 3) -> dict[str, float]:
    """The best of the optima under `reading`, and the `distance` left. No estimate is needed."""
    found = optima(starts=starts, **problem_options(reading))
    return found[found["converged"]].drop(columns="converged").iloc[0].to_dict()


def estimate(
    start: Mapping[str, float],
    targets: Mapping[str, float] | None = None,
    *,
    draws: int = 2000,
    burn_in: int = 2000,
    chains: int = 4,
    guided: bool = True,
    seed: int = 0,
    **weights: Any,
) -> dict[str, Any]:
    """The posterior: its `summary`, `draws` by chain, `fitted` moments, `acceptance` and `solves`.

    The chains begin at the optimum nearest to `start`.
    """
    posterior = simulated_method_of_moments(
        estimation_problem(targets, tolerance=CHAIN_TOLERANCE, **weights),
        optima(targets, starts=[start], **weights).iloc[0],
        draws=draws,
        burn_in=burn_in,
        chains=chains,
        surrogate=guided,
        seed=seed,
    )
    index = pd.MultiIndex.from_product([range(chains), range(draws)], names=["chain", "draw"])
    return {
        "summary": posterior.summary(0.9).assign(
            effective_draws=effective_sample_size(posterior.draws),
            split_rhat=split_rhat(posterior.draws),
            max_abs_geweke=np.abs(geweke(posterior.draws)).max(axis=0),
        ),
        "draws": pd.DataFrame(np.concatenate(posterior.draws), index, posterior.names),
        "fitted": pd.DataFrame(np.concatenate(posterior.fitted), index, posterior.conditions),
        "acceptance": posterior.acceptance,
        "solves": posterior.solves,
    }


def ridge(
    targets: Mapping[str, float],
    start: Mapping[str, float],
    *,
    parameter: str,
    at: Sequence[float],
    held: Mapping[str, float] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """The best fit with `parameter` held at each value in turn, and the multiplier it implies.

    Each search begins where the one before ended. Parameters in `held` stay at those values
    throughout, and `options` are those of `estimation_problem`.
    """
    fits, grid = [], options.get("grid", ESTIMATION_GRID)
    for value in at:
        fixed = {**(held or {}), parameter: value}
        start = {**optima(targets, starts=[start], held=fixed, **options).iloc[0], **fixed}
        multiplier = output_multiplier(start, grid=grid, calibration=options.get("calibration"))
        fits.append({**start, "multiplier": multiplier})
    return pd.DataFrame(fits).drop(columns="converged")


def output_multiplier(
    values: Mapping[str, float],
    *,
    grid: Grid = ESTIMATION_GRID,
    calibration: Parameters | None = None,
) -> float:
    """The paper's two-year multiplier at estimated parameters, to about three digits."""
    economy = Economy(with_estimates(values, calibration), grid=grid, periods=40)
    return multipliers(economy.respond())["output"]


def output_multipliers(draws: pd.DataFrame, *, grid: Grid = ESTIMATION_GRID) -> pd.Series:
    """The same for each row."""
    return draws.apply(output_multiplier, axis=1, grid=grid)


def solves_to_clear(
    draws: pd.DataFrame, *, tolerance: float = 1e-4, grid: Grid = ESTIMATION_GRID
) -> float:
    """The mean number of solutions of the firms' problem that clear the market at each draw.

    Each search begins from the draw before, as it would in a chain.
    """
    latest, solves = None, 0

    def supply_wage(wage: float, _: float) -> float:
        nonlocal latest, solves
        solves += 1
        latest = state_at_wage(p, wage, grid=grid, near=latest, tolerance=CHAIN_TOLERANCE)
        return latest.reservation_wage

    wage = draws["wage"].iloc[0]
    for _, values in draws.iterrows():
        p = with_estimates(values)
        wage = markets.clearing_wage(
            supply_wage,
            guess=wage,
            ceiling=markets.wage_ceiling(p),
            tolerance=tolerance,
            rough=False,
        )
    return solves / len(draws)
