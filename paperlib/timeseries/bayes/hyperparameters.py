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
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.posterior import Posterior, SufficientStatistics
from paperlib.timeseries.design import Design, Trend, var_design
from paperlib.timeseries.var.reduced_form import VAR
from paperlib.user_data.sample import Omit

_BOUNDS = {
    "tightness": (1e-4, 5.0),
    "decay": (0.1, 5.0),
    "single_unit_root": (1e-4, 50.0),
    "sum_of_coefficients": (1e-4, 50.0),
}
# The mode and standard deviation of each gamma hyperprior. That of the decay is flat.
_GAMMA_HYPERPRIORS = {
    "tightness": (0.2, 0.4),
    "single_unit_root": (1, 1),
    "sum_of_coefficients": (1, 1),
}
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
    omit: Omit = None,
) -> MinnesotaPrior:
    r"""The Minnesota prior whose hyperparameters suit the data best (empirical Bayes).

    .. math::
        \hat\gamma = \arg\max_\gamma\ \log p(Y \mid \gamma) + \log p(\gamma),

    where :math:`\gamma` holds the free hyperparameters, the first term is
    `log_marginal_likelihood`, and the second counts only with `hyperpriors`.

    Args:
        data: (period, variable). Complete series, in any date order.
        lags: :math:`p`, in periods. The first `lags` rows are taken as given.
        prior: Gives the fixed hyperparameters, and the start of the search for the free ones. By
            default `MinnesotaPrior()`.
        free: The hyperparameters to choose, each within bounds: "tightness" (0.0001 to 5), "decay"
            (0.1 to 5), "single_unit_root" and "sum_of_coefficients" (0.0001 to 50). To free one
            of the last two adds its dummy observations, even if `prior` has none.
        hyperpriors: Find the posterior mode under gamma hyperpriors. That of the tightness has
            mode 0.2 and standard deviation 0.4, those of the last two have 1 and 1, and that of
            the decay is flat.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More regressors of every equation, unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        A copy of `prior` with the free hyperparameters replaced. They may lie on a bound.

    Raises:
        ConvergenceError: If the search does not converge.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        Simulated white noise is far from the prior's random walk, and asks for a looser prior
        than its sum does.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)), columns=["g", "y"])
        >>> pl.optimise_prior(noise.cumsum()).tightness < 0.2 < pl.optimise_prior(noise).tightness
        True
    """
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
    space = _HyperparameterSpace(design, prior or MinnesotaPrior(), free)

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
    omit: Omit = None,
) -> VAR:
    r"""Posterior draws of a VAR that allow for uncertainty about the prior's hyperparameters.

    .. math::
        p(B, \Sigma \mid Y) \propto
            \int p(B, \Sigma \mid Y, \gamma)\, p(Y \mid \gamma)\, p(\gamma)\, d\gamma,

    where :math:`\gamma` holds the free hyperparameters, and :math:`p(\gamma)` is the hyperprior of
    `optimise_prior`. A random-walk Metropolis chain draws :math:`\gamma`, starting at the mode.
    Given each, :math:`B` and :math:`\Sigma` are drawn as in `fit_bvar`.

    Args:
        data: (period, variable). Complete series, in any date order.
        lags: :math:`p`, in periods. The first `lags` rows are taken as given.
        prior: Gives the fixed hyperparameters. By default `MinnesotaPrior()`.
        free: The hyperparameters to integrate over, named and bounded as in `optimise_prior`.
        draws: How many steps of the chain to keep.
        burn_in: How many steps to discard first. The step size is tuned during these alone,
            towards an acceptance rate of 0.3.
        seed: Fixes the draws.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More regressors of every equation, unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        A `VAR` with draws, as from `fit_bvar`. Its diagnostics hold the draws of the
        "hyperparameters" by name, the "acceptance_rate", and each one's "effective_sample_size" if
        the chain moved and has 40 draws or more. The "prior" and "log_marginal_likelihood" there
        are those of the chain's starting point.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        On simulated white noise, the posterior of the tightness surrounds its best value.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> data = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 2)), columns=["g", "y"])
        >>> model = pl.fit_hierarchical_bvar(data, lags=2, draws=300, burn_in=100)
        >>> low, high = np.quantile(model.diagnostics["hyperparameters"]["tightness"], [0.05, 0.95])
        >>> bool(low < pl.optimise_prior(data, lags=2, hyperpriors=True).tightness < high)
        True
    """
    require_count(draws, "draws")
    require_count(burn_in, "burn_in", minimum=0)
    design = var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
    space = _HyperparameterSpace(design, prior or MinnesotaPrior(), free)
    # Rounded, so that the optimiser's last digits, which vary by machine, do not steer the chain.
    point = _maximise(lambda at: space.log_posterior(at)[0], space.start).round(2)
    root = _proposal_root(lambda at: space.log_posterior(at)[0], point)
    density, posterior = space.log_posterior(point)
    diagnostics, rng = posterior.diagnostics, fast_generator(seed)

    size, scale = len(design.variables), 2.38 / np.sqrt(len(point))
    equations = np.empty((draws, size, len(design.regressors)))
    covariance, chain = np.empty((draws, size, size)), np.empty((draws, len(point)))
    filled = accepted = 0

    def draw_until(end: int) -> None:
        """Draws at the same hyperparameters share one factorisation."""
        nonlocal filled
        if end > filled:
            covariance[filled:end] = posterior.fill(equations[filled:end], rng)
            chain[filled:end] = space.values(point)
            filled = end

    for step in trange(-burn_in, draws, desc="Metropolis", disable=None, leave=False):
        candidate = point + scale * root @ rng.standard_normal(len(point))
        candidate_density, candidate_posterior = space.log_posterior(candidate)
        accept = np.log(rng.random()) < candidate_density - density
        if accept:
            draw_until(step)
            point, density, posterior = candidate, candidate_density, candidate_posterior
            accepted += int(step >= 0)
        if step < 0:
            scale *= np.exp((accept - _TARGET_ACCEPTANCE) / np.sqrt(step + burn_in + 10))
    draw_until(draws)

    chains = dict(zip(space.names, chain.T, strict=True))
    diagnostics |= {"draws": draws, "seed": seed, "acceptance_rate": accepted / draws}
    diagnostics["hyperparameters"] = {name: path.tolist() for name, path in chains.items()}
    if draws >= MIN_DRAWS and accepted:
        sizes = {name: float(effective_sample_size(path[None])) for name, path in chains.items()}
        diagnostics["effective_sample_size"] = sizes
    return VAR(
        design=design,
        coefficients=equations.swapaxes(1, 2),
        covariance=covariance,
        diagnostics=diagnostics,
    )


class _HyperparameterSpace:
    """The free hyperparameters, mapped from their bounds onto the real line by the logit."""

    def __init__(self, design: Design, prior: MinnesotaPrior, free: Sequence[str]) -> None:
        self.names = list(dict.fromkeys(as_names(free)))
        if not self.names:
            raise InputError("name at least one free hyperparameter")
        require_known(self.names, _BOUNDS, "hyperparameter")
        self._statistics, self._prior = SufficientStatistics(design, prior), prior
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
        return self._statistics.posterior(self.prior_at(point))

    def log_hyperprior(self, point: Array) -> float:
        """The sum of the gamma log densities, up to a constant."""
        total = 0.0
        for name, value in zip(self.names, self.values(point), strict=True):
            if name in _GAMMA_HYPERPRIORS:
                mode, deviation = _GAMMA_HYPERPRIORS[name]
                scale = (np.hypot(mode, 2 * deviation) - mode) / 2
                total += (mode * np.log(value) - value) / scale
        return total

    def log_posterior(self, point: Array) -> tuple[float, Posterior]:
        """The log posterior density of `point`, with the Jacobian of the map."""
        posterior = self.posterior(point)
        log_jacobian = -(np.logaddexp(0, point) + np.logaddexp(0, -point)).sum()
        return posterior.log_marginal_likelihood + self.log_hyperprior(
            point
        ) + log_jacobian, posterior


def _maximise(objective: Callable[[Array], float], start: Array) -> Array:
    """By Nelder-Mead, which a flat ridge or rounding in the determinants does not stall."""
    simplex = np.vstack([start, start + 0.5 * np.eye(len(start))])
    found = minimize(
        lambda point: -objective(point),
        start,
        method="Nelder-Mead",
        bounds=[(-15, 15)] * len(start),
        options={"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-5, "maxfev": 4000},
    )
    if not found.success:
        raise ConvergenceError(f"the search for the hyperparameters failed: {found.message}")
    return found.x


def _proposal_root(density: Callable[[Array], float], mode: Array) -> Array:
    """A Cholesky factor of minus the inverse Hessian at the mode, by central differences."""
    steps = 0.1 * np.eye(len(mode))
    negative_hessian = [
        [
            density(mode + a - b)
            + density(mode - a + b)
            - density(mode + a + b)
            - density(mode - a - b)
            for a in steps
        ]
        for b in steps
    ]
    values, vectors = np.linalg.eigh(np.array(negative_hessian) / 0.2**2)
    return np.linalg.cholesky((vectors / np.maximum(values, 0.1)) @ vectors.T).round(3)
