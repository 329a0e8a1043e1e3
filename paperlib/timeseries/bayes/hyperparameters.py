"""Letting the data set the Minnesota prior (Giannone, Lenza and Primiceri 2015)."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit, logit
from tqdm import trange

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_count, require_known
from paperlib.core.convergence import MIN_DRAWS, effective_sample_size
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.core.seeds import fast_generator
from paperlib.timeseries.bayes.bvar import Evidence, Posterior
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.design import Design, Trend, var_design
from paperlib.timeseries.var.reduced_form import VAR

_BOUNDS = {
    "tightness": (1e-4, 5.0),
    "decay": (0.1, 5.0),
    "single_unit_root": (1e-4, 50.0),
    "sum_of_coefficients": (1e-4, 50.0),
}
# The mode and standard deviation of each gamma hyperprior. That of the decay is flat.
_GAMMAS = {"tightness": (0.2, 0.4), "single_unit_root": (1, 1), "sum_of_coefficients": (1, 1)}
_TARGET_ACCEPTANCE = 0.3


def optimise_prior(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    prior: MinnesotaPrior | None = None,
    free: Sequence[str] = ("tightness",),
    hyperpriors: bool = False,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
) -> MinnesotaPrior:
    """`prior`, with its `free` settings at the maximum of the marginal likelihood.

    With `hyperpriors`, it is their posterior mode instead.
    """
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous)
    space = _Space(design, prior or MinnesotaPrior(), free)

    def objective(point: Array) -> float:
        posterior = space.posterior(point)
        return posterior.log_marginal_likelihood + hyperpriors * space.log_hyperprior(point)

    return space.prior_at(_maximise(objective, space.start))


def fit_hierarchical_bvar(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    prior: MinnesotaPrior | None = None,
    free: Sequence[str] = ("tightness",),
    draws: int = 1000,
    burn_in: int = 1000,
    seed: int = 0,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
) -> VAR:
    """A VAR of draws that integrate over the `free` settings, by a random-walk Metropolis chain.

    The chain starts at the mode, and tunes its step during `burn_in` only. The diagnostics hold
    the settings' draws, their effective sample sizes, and the acceptance rate.
    """
    require_count(draws, "draws")
    require_count(burn_in, "burn_in", minimum=0)
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous)
    space = _Space(design, prior or MinnesotaPrior(), free)
    # Rounded, so that the optimiser's last digits, which vary by machine, do not steer the chain.
    point = _maximise(lambda at: space.target(at)[0], space.start).round(2)
    shape = _proposal_shape(lambda at: space.target(at)[0], point)
    density, posterior = space.target(point)
    diagnostics, rng = posterior.diagnostics, fast_generator(seed)

    size, scale = len(design.variables), 2.38 / np.sqrt(len(point))
    equations = np.empty((draws, size, len(design.regressors)))
    covariance, chain = np.empty((draws, size, size)), np.empty((draws, len(point)))
    filled = accepted = 0

    def draw_until(end: int) -> None:
        """All draws at one setting share its factorisation."""
        nonlocal filled
        if end > filled:
            covariance[filled:end] = posterior.fill(equations[filled:end], rng)
            chain[filled:end] = space.values(point)
            filled = end

    for step in trange(-burn_in, draws, desc="Metropolis", disable=None, leave=False):
        candidate = point + scale * shape @ rng.standard_normal(len(point))
        candidate_density, candidate_posterior = space.target(candidate)
        accept = np.log(rng.random()) < candidate_density - density
        if accept:
            draw_until(step)
            point, density, posterior = candidate, candidate_density, candidate_posterior
            accepted += int(step >= 0)
        if step < 0:
            scale *= np.exp((accept - _TARGET_ACCEPTANCE) / np.sqrt(step + burn_in + 10))
    draw_until(draws)

    settings = dict(zip(space.names, chain.T, strict=True))
    diagnostics |= {"draws": draws, "seed": seed, "acceptance_rate": accepted / draws}
    diagnostics["hyperparameters"] = {name: path.tolist() for name, path in settings.items()}
    if draws >= MIN_DRAWS and accepted:
        sizes = {name: float(effective_sample_size(path[None])) for name, path in settings.items()}
        diagnostics["effective_sample_size"] = sizes
    return VAR(
        design=design,
        coefficients=equations.swapaxes(1, 2),
        covariance=covariance,
        diagnostics=diagnostics,
    )


class _Space:
    """The free settings, mapped from their bounds onto the whole real line."""

    def __init__(self, design: Design, prior: MinnesotaPrior, free: Sequence[str]) -> None:
        self.names = list(dict.fromkeys(as_names(free)))
        if not self.names:
            raise InputError("name at least one free setting of the prior")
        require_known(self.names, _BOUNDS, "setting of the prior")
        self._evidence, self._prior = Evidence(design, prior), prior
        self._low, high = np.array([_BOUNDS[name] for name in self.names]).T
        self._width = high - self._low
        given = np.array([getattr(prior, name) or 1.0 for name in self.names])
        self.start = logit(np.clip((given - self._low) / self._width, 1e-5, 0.99))

    def values(self, point: Array) -> Array:
        return self._low + self._width * expit(point)

    def prior_at(self, point: Array) -> MinnesotaPrior:
        return replace(
            self._prior, **dict(zip(self.names, self.values(point).tolist(), strict=True))
        )

    def posterior(self, point: Array) -> Posterior:
        return self._evidence.posterior(self.prior_at(point))

    def log_hyperprior(self, point: Array) -> float:
        total = 0.0
        for name, value in zip(self.names, self.values(point), strict=True):
            if name in _GAMMAS:
                mode, deviation = _GAMMAS[name]
                scale = (np.hypot(mode, 2 * deviation) - mode) / 2
                total += (mode * np.log(value) - value) / scale
        return total

    def target(self, point: Array) -> tuple[float, Posterior]:
        """The log posterior density of `point`, with the Jacobian of the map."""
        posterior = self.posterior(point)
        jacobian = -(np.logaddexp(0, point) + np.logaddexp(0, -point)).sum()
        return posterior.log_marginal_likelihood + self.log_hyperprior(point) + jacobian, posterior


def _maximise(objective: Callable[[Array], float], start: Array) -> Array:
    """By a simplex, which a flat ridge or rounding in the determinants does not stall."""
    simplex = np.vstack([start, start + 0.5 * np.eye(len(start))])
    found = minimize(
        lambda point: -objective(point),
        start,
        method="Nelder-Mead",
        bounds=[(-15, 15)] * len(start),
        options={"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-5, "maxfev": 4000},
    )
    if not found.success:
        raise ConvergenceError(f"the search for the prior's settings failed: {found.message}")
    return found.x


def _proposal_shape(density: Callable[[Array], float], mode: Array) -> Array:
    """A Cholesky factor of the inverse curvature at the mode, by central differences."""
    steps = 0.1 * np.eye(len(mode))
    curvature = [
        [
            density(mode + a - b)
            + density(mode - a + b)
            - density(mode + a + b)
            - density(mode - a - b)
            for a in steps
        ]
        for b in steps
    ]
    values, vectors = np.linalg.eigh(np.array(curvature) / 0.2**2)
    return np.linalg.cholesky((vectors / np.maximum(values, 0.1)) @ vectors.T).round(3)
