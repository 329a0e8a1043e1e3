"""Equation (11): the eleven parameters that bring the model closest to the VAR's responses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.checks import as_names, require_fraction, require_known
from paperlib.core.errors import InputError
from paperlib.fitting.matching import Match, match_responses
from paperlib.models.model import Model
from paperlib.papers.clemens_michelsen_rieth.dsge.calibration import Parameters
from paperlib.papers.clemens_michelsen_rieth.dsge.equations import PARTIALS, RHO, autoregression
from paperlib.papers.clemens_michelsen_rieth.dsge.experiments import OBSERVED, SPENDING, responses
from paperlib.papers.clemens_michelsen_rieth.dsge.model import build_model, build_stationary_model
from paperlib.responses import Responses

# The paper gives neither bounds nor starting values. The bounds hold every estimate that it
# prints, and the start owes nothing to them.
BOUNDS = {
    "alpha_kg": (0.0, 0.5),
    "sigma_i": (0.01, 10.0),
    "sigma_x": (0.01, 10.0),
    "sigma_c": (0.01, 10.0),
    "kappa_g": (-1.0, 2.0),
    "habit": (0.0, 0.95),
    "psi": (0.0, 5.0),
    "theta_p": (0.05, 0.99),
}
START = {"alpha_kg": 0.1, "kappa_g": 0.0, "habit": 0.7, "psi": 1.0, "theta_p": 0.75}
START |= {"sigma_i": 1.0, "sigma_x": 1.0, "sigma_c": 1.0}
START |= {"partial_1": 0.8, "partial_2": 0.0, "partial_3": 0.0}
ESTIMATED = (*RHO, *BOUNDS)
# A uniform prior's standard deviation is its range over this.
LEAST_SENSITIVITY = 12**0.5
ON_BOUND, NOT_IDENTIFIED, NO_EFFECT = "on a bound", "not identified", "has no effect"
_STATIONARY = dict.fromkeys(PARTIALS, (-0.999, 0.999))


def estimate(
    target: Responses,
    parameters: Parameters,
    *,
    fixed: Sequence[str] = (),
    weights: Any = None,
    sized_at: float | None = None,
    starts: int = 12,
    draws: int = 0,
    seed: int = 0,
    jobs: int | None = None,
) -> dict[str, Any]:
    """Match the first 20 quarters of the VAR's responses, weighted by their inverse variances.

    Args:
        target: Responses in percent of GDP, under the names that `svar.estimate` gives them.
        parameters: The reading and the calibration; its values of those estimated are not used.
        fixed: Parameters other than the AR(3) to keep at their given values.
        sized_at: A share of public investment in GDP. The shock is then the percent change that
            gives the target's impact at that share, whatever the share in `parameters`.

    Returns:
        "estimates", "objective", "responses"; the tables "starts" and "draws"; and the counts
        "solves" and "failed_solves". A parameter that has no effect under this reading is NaN.
    """
    fixed = as_names(fixed)
    require_known(fixed, BOUNDS, "parameter to fix")
    held = {name: getattr(parameters, name) for name in fixed}
    options = {"weights": weights, "starts": starts, "draws": draws, "seed": seed, "jobs": jobs}
    if sized_at is not None:
        require_fraction(sized_at, "sized_at", 0.03)
        given = inverse_variances(target) if weights is None else weights
        counted = np.ones((20, len(OBSERVED)))
        counted[0, 0] = 0
        size = target[SPENDING][0] / sized_at
        options |= {"size": size, "normalise_on": None, "weights": given * counted}
    match = _match(target, parameters, START | held, list(held), **options)
    return {
        "estimates": _with_ar_coefficients(match.parameters.to_frame().T, held)
        .iloc[0]
        .astype(float),
        "objective": match.objective,
        "responses": match.responses,
        "starts": _with_ar_coefficients(match.starts, held).join(
            match.starts[["objective", "error"]]
        ),
        "draws": _with_ar_coefficients(match.draws, held).join(match.draws[["objective", "error"]]),
        "solves": match.solves,
        "failed_solves": dict(match.failed_solves),
    }


def at_estimates(parameters: Parameters, estimates: pd.Series) -> Parameters:
    """`parameters` with the estimates of `estimate` in place."""
    return parameters.replace(**estimates.dropna().to_dict())


def profiles(
    target: Responses, p: Parameters, starts: pd.DataFrame, *, points: int = 7
) -> dict[str, pd.Series]:
    """The least objective with one parameter held at values across its range.

    The other parameters are searched from the two best distinct minima among `starts`.
    """
    ranked = starts.dropna(subset="objective").sort_values("objective")
    minima = ranked[~(ranked["objective"].diff() < 1e-2)].head(2)
    origins = [
        START | _with_partial_autocorrelations(row) for _, row in minima[list(ESTIMATED)].iterrows()
    ]
    found = {}
    for name in minima[list(BOUNDS)].dropna(axis=1):
        lower, upper = BOUNDS[name]
        grid = (np.geomspace if name.startswith("sigma") else np.linspace)(lower, upper, points)
        grid = np.union1d(grid, minima[name].head(1))
        least = [
            min(_match(target, p, origin | {name: x}, [name]).objective for origin in origins)
            for x in grid
        ]
        found[name] = pd.Series(least, grid, name=name)
    return found


def identification(p: Parameters, target: Responses, *, size: float) -> pd.DataFrame:
    """`Match.identification` at `p`, for a shock of `size` and the precision of `target`."""
    bounds = {"rho_1": (-3.0, 3.0), "rho_2": (-3.0, 1.0), "rho_3": (-1.0, 1.0)} | BOUNDS
    own = responses(p, size=size)
    return _fit(build_model(p), own, bounds, weights=inverse_variances(target)).identification


def identification_problems(target: Responses, p: Parameters, estimates: pd.Series) -> pd.Series:
    """Why each of `estimate`'s estimates says nothing about its parameter; "" if it does.

    A parameter is not identified if its standard error, from the Jacobian at the estimates, is at
    least the standard deviation of a uniform prior between its bounds.
    """
    sensitivity = identification(at_estimates(p, estimates), target, size=target[SPENDING][0])[
        "net"
    ]
    reasons = pd.Series("", estimates.index)
    reasons[sensitivity[estimates.index] <= LEAST_SENSITIVITY] = NOT_IDENTIFIED
    reasons[[name for name, ends in BOUNDS.items() if estimates[name] in ends]] = ON_BOUND
    reasons[estimates.isna()] = NO_EFFECT
    return reasons


def identified(target: Responses, p: Parameters, estimates: pd.Series) -> pd.Series:
    """The estimates, with NaN for those that are on a bound or not identified."""
    return estimates.where(identification_problems(target, p, estimates) == "")


def standardised_residuals(target: Responses, p: Parameters) -> pd.Series:
    """The model's 79 matched responses less the target's, in the target's standard errors."""
    gaps = responses(p, size=target[SPENDING][0]).estimate - _matched(target).estimate
    table = pd.DataFrame(gaps * np.sqrt(inverse_variances(target)), columns=list(OBSERVED))
    return table.unstack().drop((SPENDING, 0)).rename_axis(["variable", "horizon"])


def inverse_variances(target: Responses) -> Any:
    """The diagonal of V^-1 in equation (11), as (quarter, variable)."""
    draws = _matched(target).draws
    if draws is None:
        raise InputError("the target responses have no draws to take variances from")
    return 1 / draws.var(axis=0, ddof=1)


def _match(
    target: Responses, p: Parameters, start: Mapping[str, float], held: list[str], **options: Any
) -> Match:
    # Unless someone pays the manufactured good's price, sigma_x moves that price and nothing else.
    without_effect = [] if p.inputs_at_market_price else ["sigma_x"]
    bounds = {name: pair for name, pair in BOUNDS.items() if name not in held + without_effect}
    model = build_stationary_model(p).with_parameters(start)
    return _fit(model, _matched(target), _STATIONARY | bounds, **options)


def _fit(model: Model, target: Responses, bounds: Any, **options: Any) -> Match:
    options = {"normalise_on": SPENDING} | options
    return match_responses(model, target, shock="u", bounds=bounds, observed=OBSERVED, **options)


def _matched(target: Responses) -> Responses:
    return target.select(list(OBSERVED), horizon=19)


def _with_ar_coefficients(table: pd.DataFrame, held: Mapping[str, float]) -> pd.DataFrame:
    rho = autoregression(*(table[name] for name in PARTIALS))
    return table.assign(**dict(zip(RHO, rho, strict=True)), **held).reindex(columns=ESTIMATED)


def _with_partial_autocorrelations(row: pd.Series) -> dict[str, float]:
    """The inverse of `_as_printed`, for one row."""
    first, second, third = row[list(RHO)]
    middle = (second + third * first) / (1 - third**2)
    partials = np.clip([(first + third * middle) / (1 - middle), middle, third], -0.999, 0.999)
    return row.drop(list(RHO)).dropna().to_dict() | dict(zip(PARTIALS, partials, strict=True))
