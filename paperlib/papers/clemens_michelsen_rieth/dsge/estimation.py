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
    r"""Estimate eleven parameters by matching the model's impulse responses to a VAR's.

    .. math:: J = \min_\zeta \, [\hat\Theta - \Theta(\zeta)]' V^{-1} [\hat\Theta - \Theta(\zeta)]

    :math:`\zeta` holds the parameters. :math:`\hat\Theta` stacks the VAR's responses of public and
    private investment, consumption and GDP over the first 20 quarters, and :math:`\Theta(\zeta)`
    the model's. :math:`V` is diagonal, with the variances of :math:`\hat\Theta`. The impact on
    public investment sets the size of the shock, and is not matched. The paper gives no bounds or
    starting values; ours are `BOUNDS` and `START` in this function's module.

    Args:
        target: Responses in percent of GDP, under the names that `svar.estimate` gives them.
        parameters: The reading and the calibration; its values of those estimated are not used.
        fixed: Names of parameters, other than the AR(3), to keep at their given values.
        weights: The diagonal of :math:`V^{-1}`, as anything that broadcasts to (20 quarters,
            4 variables). By default the inverse variances of the target's draws.
        sized_at: A fraction of GDP for public investment. The shock is then the percent change that
            gives the target's impact at that share, whatever the share in `parameters`.
        starts: The number of local searches. Those after the first start at random points.
        draws: On how many of the target's draws to estimate again, for standard errors.
        seed: Fixes the random starts.
        jobs: The number of worker processes. It does not change the result.

    Returns:
        A dict. "estimates" is a Series by parameter, with NaN for one that has no effect under
        this reading. "objective" is :math:`J`, and "responses" the model's at the estimates.
        "starts" and "draws" are tables with a row for each search. "solves" counts the solutions
        of the model, and "failed_solves" those that failed, by cause.

    References:
        Clemens, Michelsen and Rieth (2025), "An Estimation and Decomposition of the Government
        Investment Multiplier", DIW Discussion Paper 2106, equation (11) and Table 3.

    Examples:
        On the model's own responses, it finds the parameters that made them.

        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> target = dsge.responses(dsge.parameters(kappa_g=0.3, habit=0.6))
        >>> fit = dsge.estimate(target, dsge.parameters(), weights=1, starts=1)
        >>> fit["estimates"][["kappa_g", "habit"]].round(2).tolist()
        [0.3, 0.6]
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
        "estimates": _with_rho(match.parameters.to_frame().T, held).iloc[0].astype(float),
        "objective": match.objective,
        "responses": match.responses,
        "starts": _with_rho(match.starts, held).join(match.starts[["objective", "error"]]),
        "draws": _with_rho(match.draws, held).join(match.draws[["objective", "error"]]),
        "solves": match.solves,
        "failed_solves": dict(match.failed_solves),
    }


def at_estimates(parameters: Parameters, estimates: pd.Series) -> Parameters:
    """Put estimates in the place of a set of parameters' own values.

    Args:
        parameters: The reading and the calibration that `estimate` was given.
        estimates: Values by name, such as its "estimates". Any that is NaN is passed over.

    Returns:
        New `Parameters`.

    Examples:
        >>> import pandas as pd
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> p = dsge.at_estimates(dsge.parameters(), pd.Series({"habit": 0.7, "sigma_x": None}))
        >>> p.habit, p.sigma_x
        (0.7, 0.215)
    """
    return parameters.replace(**estimates.dropna().to_dict())


def profiles(
    target: Responses, p: Parameters, starts: pd.DataFrame, *, points: int = 7
) -> dict[str, pd.Series]:
    """The least objective with one parameter held at values across its range.

    The other parameters are searched from the two best distinct minima among `starts`.
    """
    ranked = starts.dropna(subset="objective").sort_values("objective")
    minima = ranked[~(ranked["objective"].diff() < 1e-2)].head(2)
    origins = [START | _with_partials(row) for _, row in minima[list(ESTIMATED)].iterrows()]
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
    size = target[SPENDING][0]
    sensitivity = identification(at_estimates(p, estimates), target, size=size)["net"]
    reasons = pd.Series("", estimates.index)
    reasons[sensitivity[estimates.index] <= LEAST_SENSITIVITY] = NOT_IDENTIFIED
    reasons[[name for name, ends in BOUNDS.items() if estimates[name] in ends]] = ON_BOUND
    reasons[estimates.isna()] = NO_EFFECT
    return reasons


def identified(target: Responses, p: Parameters, estimates: pd.Series) -> pd.Series:
    r"""The estimates, with NaN for those about which the responses say too little.

    An estimate is dropped if it lies on a bound :math:`a` or :math:`b` of the search, or if its
    standard error is at least :math:`(b - a) / \sqrt{12}`, the standard deviation of a uniform
    prior between them. That error is the root of the diagonal of :math:`(G' V^{-1} G)^{-1}`, where
    :math:`G` is the Jacobian of the model's responses and :math:`V` is as in `estimate`.

    Args:
        target: The responses that were matched. Their draws give :math:`V`.
        p: The `Parameters` that `estimate` was given.
        estimates: Its "estimates".

    Returns:
        A Series with the index of `estimates`.

    Raises:
        InputError: If `target` has no draws.

    Examples:
        Simulated responses with errors of 0.02% of GDP identify κᵍ, but not labour supply.

        >>> import dataclasses, numpy as np
        >>> from paperlib.papers.clemens_michelsen_rieth import dsge
        >>> p = dsge.parameters()
        >>> exact = dsge.responses(p)
        >>> draws = np.random.default_rng(0).normal(exact.estimate, 0.02, (200, 20, 4))
        >>> target = dataclasses.replace(exact, draws=draws)
        >>> estimates = dsge.estimate(target, p, starts=1)["estimates"]
        >>> dsge.identified(target, p, estimates)[["kappa_g", "psi"]].round(2).tolist()
        [0.15, nan]
    """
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


def _with_rho(table: pd.DataFrame, held: Mapping[str, float]) -> pd.DataFrame:
    rho = autoregression(*(table[name] for name in PARTIALS))
    return table.assign(**dict(zip(RHO, rho, strict=True)), **held).reindex(columns=ESTIMATED)


def _with_partials(row: pd.Series) -> dict[str, float]:
    """The inverse of `_with_rho`, for one row."""
    first, second, third = row[list(RHO)]
    middle = (second + third * first) / (1 - third**2)
    partials = np.clip([(first + third * middle) / (1 - middle), middle, third], -0.999, 0.999)
    return row.drop(list(RHO)).dropna().to_dict() | dict(zip(PARTIALS, partials, strict=True))
