"""The Bayesian simulated method of moments, with prices as parameters (Chang and Lee 2023).

Each iteration makes two Metropolis-Hastings steps, one for the prices and one for the parameters.
Markets must nearly clear, so at fixed prices the parameters could hardly move. Their proposal is
therefore built on a surrogate, a polynomial fitted during the burn-in:

- it ends a random walk on the polynomial's posterior, which the acceptance rule corrects for;
- it carries the prices along by the polynomial's forecast. That shift keeps volumes and is undone
  by the opposite move, so it needs no correction.

In a tail that the burn-in seldom saw, the forecast can be so far off that a chain never gets out.
So some moves, picked at random, first correct the forecast at both ends on the true model.

A poor polynomial slows the chains, but does not change the distribution that they sample.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_level
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.core.parallel import parallel_map
from paperlib.core.seeds import seed_sequence
from paperlib.fitting.moments import MomentProblem, Values, starting_point
from paperlib.fitting.surrogate import Surrogate

# Shares of the burn-in after each of which the chains pool what they have learned.
_ROUNDS = (0.025,) * 4 + (0.05,) * 4 + (0.1,) * 7
_MOST_SURROGATE_STEPS = 600
_LEAST_CORRECTED = 0.1
_MOST_CORRECTIONS = 4
_NEARLY_CLEAR = 3  # standard errors of a market's gap
_FEWEST_DRAWS = 40


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MomentPosterior:
    """The draws after the burn-in, from `simulated_method_of_moments`.

    Attributes:
        names: The parameters, then the prices.
        draws: (chain, draw, name), as `convergence_summary` and its parts take them.
        conditions: The moments, then the market gaps.
        fitted: (chain, draw, condition): what the model gives at each draw.
        acceptance: The share of proposals accepted for the "parameters", and for any "prices".
        solves: The mean number of solutions of the model in an iteration.
    """

    names: tuple[str, ...]
    draws: Array
    conditions: tuple[str, ...]
    fitted: Array
    acceptance: dict[str, float]
    solves: float

    def summary(self, level: float = 0.68) -> pd.DataFrame:
        """Posterior means and credible intervals, over all chains together.

        Args:
            level: The posterior probability between the limits, with equal tails.

        Returns:
            A row for each parameter and price, with "mean", "lower" and "upper".
        """
        require_level(level)
        lower, upper = np.quantile(self.draws, [(1 - level) / 2, (1 + level) / 2], axis=(0, 1))
        columns = {"mean": self.draws.mean(axis=(0, 1)), "lower": lower, "upper": upper}
        return pd.DataFrame(columns, index=list(self.names))

    def __repr__(self) -> str:
        chains, draws, _ = self.draws.shape
        return f"{chains} chains of {draws:,} draws\n{self.summary().round(4)}"


@dataclass(frozen=True, kw_only=True, eq=False)
class _Proposal:
    """Without `surrogate_steps`, the parameters take one plain step and leave the prices alone.

    A fraction of a surrogate step is one step, shortened. `corrected` is the share of moves whose
    price forecast is corrected.
    """

    jacobian: Array
    price_root: Array
    price_scale: float
    surrogate: Surrogate
    parameter_scale: float
    surrogate_steps: float
    corrected: float


@dataclass(eq=False)
class _Chain:
    """One run of a chain.

    `accepted` holds the acceptance rates of the prices, the parameters and the surrogate steps.
    `tried` holds each proposal for the parameters that had a solution, and its residuals.
    """

    points: Array
    residuals: Array
    accepted: Array
    tried: list[Array]
    solves: int = 0


def simulated_method_of_moments(
    problem: MomentProblem,
    start: Values,
    *,
    draws: int = 1000,
    burn_in: int = 1000,
    chains: int = 4,
    seed: int = 0,
    surrogate: bool = True,
    guided: bool = True,
    jobs: int | None = None,
) -> MomentPosterior:
    r"""Draws from the quasi-posterior of a moment problem, by Metropolis-Hastings.

    .. math:: \pi(\theta, p) \propto e^{-Q(\theta, p)/2} \quad \text{within the bounds,}

    where :math:`Q` is the distance of `MomentProblem`, :math:`\theta` holds the parameters and
    :math:`p` the prices. Each iteration makes one step for the prices and one for the parameters.

    Args:
        problem: The model, its targets and its bounds.
        start: Each parameter and price by name, usually the first row of `best_fits`.
        draws: The iterations kept from each chain; at least 40.
        burn_in: The iterations before those, which tune the proposals; at least 40.
        chains: The number of chains. All begin at `start`.
        seed: Of the random numbers.
        surrogate: Propose parameters by many cheap steps on a polynomial fitted to the model during
            the burn-in, and move the prices with them. The posterior is the same, and the chains
            mix faster. If False, parameters take random-walk steps at fixed prices, as in Chang and
            Lee (2023).
        guided: Another name for `surrogate`. Setting either to False turns the surrogate off.
        jobs: The number of workers; by default `PAPERLIB_JOBS`, or one for each core.

    Returns:
        The draws by chain, with the fitted moments and the acceptance rates.

    Raises:
        InputError: `start` is out of bounds, or the market gaps do not determine the prices.
        ConvergenceError: No proposal for the parameters was accepted.

    References:
        Chernozhukov and Hong (2003), "An MCMC approach to classical estimation", Journal of
        Econometrics 115(2).

    Examples:
        The moment 2x is observed to be 1, with an error of 0.4. So x has mean 0.5 and s.d. 0.2.

        >>> import paperlib as pl
        >>> problem = pl.MomentProblem(model=lambda v: {"m": 2 * v["x"]}, bounds={"x": (-5, 5)},
        ...                            targets={"m": 1}, errors={"m": 0.4}, markets={})
        >>> posterior = pl.simulated_method_of_moments(problem, {"x": 0}, burn_in=100, chains=1)
        >>> print(f"{posterior.draws.mean():.1f} {posterior.draws.std():.1f}")
        0.5 0.2
    """
    require_count(draws, "draws", minimum=_FEWEST_DRAWS)
    require_count(burn_in, "burn_in", minimum=_FEWEST_DRAWS)
    require_count(chains, "chains")
    use_surrogate = surrogate and guided
    points = [starting_point(problem, start)] * chains
    proposal = _first_proposal(problem, points[0], use_surrogate)
    lengths = np.diff(np.round(np.cumsum([0, *_ROUNDS]) * burn_in)).astype(int)
    seeds = seed_sequence(seed)

    def run(length: int, label: str) -> list[_Chain]:
        tasks = list(zip(points, seeds.spawn(chains), strict=True))
        return parallel_map(
            partial(_run_chain, problem, proposal, length), tasks, jobs=jobs, label=label
        )

    tried: list[Array] = []
    for number, length in enumerate(lengths, start=1):
        runs = run(length, f"burn-in {number} of {len(lengths)}")
        points = [chain.points[-1] for chain in runs]
        tried += [row for chain in runs for row in chain.tried]
        proposal = _tuned(proposal, *np.mean([chain.accepted for chain in runs], axis=0))
        # The last round tunes the scales alone, so that they suit the final polynomial.
        if use_surrogate and tried and number < len(lengths):
            proposal = _refitted(problem, proposal, np.array(tried))
    runs = run(draws, "draws")

    rates = np.mean([chain.accepted for chain in runs], axis=0)
    if rates[1] == 0:
        raise ConvergenceError("no proposal for the parameters was accepted: lengthen burn_in")
    errors = np.array([problem.errors[name] for name in problem.conditions])
    targets = np.array([problem.targets.get(name, 0) for name in problem.conditions])
    acceptance = {"prices": float(rates[0])} if problem.markets else {}
    return MomentPosterior(
        names=problem.names,
        draws=problem.values(np.array([chain.points for chain in runs])),
        conditions=problem.conditions,
        fitted=targets + errors * np.array([chain.residuals for chain in runs]),
        acceptance={**acceptance, "parameters": float(rates[1])},
        solves=sum(chain.solves for chain in runs) / (chains * draws),
    )


def _run_chain(
    problem: MomentProblem,
    proposal: _Proposal,
    length: int,
    task: tuple[Array, np.random.SeedSequence],
) -> _Chain:
    problem, (point, seed) = problem.copy(), task
    rng, (low, high) = np.random.default_rng(seed), problem.limits

    def log_posterior(at: Array, residuals: Array) -> float:
        # The second term is the Jacobian that keeps the prior uniform in levels.
        return -(residuals @ residuals) / 2 + at[problem.in_logs].sum()

    def solve(at: Array) -> Array:
        chain.solves += 1
        return problem.residuals(at)

    residuals = problem.residuals(point)
    points, residual_draws = np.empty((length, len(point))), np.empty((length, len(residuals)))
    chain = _Chain(points, residual_draws, np.zeros(3), [])
    for iteration in range(length):
        for block in (0, 1) if problem.markets else (1,):
            trial, log_proposal_ratio, surrogate_acceptance = _propose(
                problem, proposal, point, block, rng, solve
            )
            chain.accepted[2] += surrogate_acceptance / length
            threshold = log_posterior(point, residuals) + log_proposal_ratio - rng.exponential()
            if (trial == point).all() or not ((low <= trial) & (trial <= high)).all():
                continue
            trial_residuals = solve(trial)
            if block and np.isfinite(trial_residuals).all():
                chain.tried.append(np.append(trial, trial_residuals))
            if log_posterior(trial, trial_residuals) > threshold:
                point, residuals = trial, trial_residuals
                chain.accepted[block] += 1 / length
        points[iteration], residual_draws[iteration] = point, residuals
    return chain


def _propose(
    problem: MomentProblem,
    proposal: _Proposal,
    point: Array,
    block: int,
    rng: np.random.Generator,
    solve: Callable[[Array], Array],
) -> tuple[Array, float, float]:
    """A trial point, the log proposal ratio, and the share of surrogate steps accepted.

    The ratio is the density of the move over that of its reverse.
    """
    count, surrogate = len(problem.parameters), proposal.surrogate
    parameters, prices = point[:count], point[count:]
    if block == 0:
        step = proposal.price_scale * proposal.price_root @ rng.standard_normal(len(prices))
        return np.append(parameters, prices + step), 0.0, 0.0
    if not proposal.surrogate_steps:
        step = proposal.parameter_scale * surrogate.root @ rng.standard_normal(count)
        return np.append(parameters + step, prices), 0.0, 0.0
    moved, log_proposal_ratio, accepted = surrogate.metropolis(
        parameters,
        steps=ceil(proposal.surrogate_steps),
        scale=proposal.parameter_scale * min(proposal.surrogate_steps, 1) ** 0.5,
        limits=problem.limits,
        log_prior_gradient=problem.in_logs * 1.0,
        rng=rng,
    )
    forecast: Callable[[Array], Array] = surrogate.forecast_prices
    if problem.markets and rng.random() < proposal.corrected:
        forecast = partial(_corrected_forecast, problem, proposal, solve)
    if (moved != parameters).any():
        prices = prices - forecast(parameters) + forecast(moved)
    return np.append(moved, prices), log_proposal_ratio, accepted


def _corrected_forecast(
    problem: MomentProblem, proposal: _Proposal, solve: Callable[[Array], Array], parameters: Array
) -> Array:
    """The forecast after Newton steps. The chain's own prices play no part, so moves reverse."""
    prices = proposal.surrogate.forecast_prices(parameters)
    for _ in range(_MOST_CORRECTIONS):
        residuals = solve(np.append(parameters, prices))
        if not np.isfinite(residuals).all():
            break
        prices = prices + _at_clearing(problem, residuals[None], proposal.jacobian)[1][0]
        if np.abs(residuals[len(problem.targets) :]).max() < _NEARLY_CLEAR:
            break
    return prices


def _first_proposal(problem: MomentProblem, point: Array, use_surrogate: bool) -> _Proposal:
    """The Laplace approximation, in which a Gaussian as wide as the prior stands in for it."""
    count, moments, (low, high) = len(problem.parameters), len(problem.targets), problem.limits
    jacobian = problem.copy().jacobian(point)
    if problem.markets and np.linalg.cond(jacobian[moments:, count:]) > 1e12:
        raise InputError(f"the market gaps do not determine the prices {tuple(problem.markets)}")
    precision = jacobian.T @ jacobian + np.diag(12 / (high - low) ** 2)
    if use_surrogate:
        root = np.linalg.cholesky(np.linalg.inv(precision)[:count, :count])
    else:
        root = np.linalg.cholesky(np.linalg.inv(precision[:count, :count]))
    linear = np.vstack([problem.copy().residuals(point), (jacobian[:, :count] @ root).T])
    at_clearing, price_terms = _at_clearing(problem, linear, jacobian)
    price_terms[0] += point[count:]
    surrogate = Surrogate(
        centre=point[:count],
        root=root,
        degree=1,
        moments=at_clearing.T.copy(),
        prices=price_terms.T.copy(),
    )
    return _Proposal(
        jacobian=jacobian,
        price_root=np.linalg.cholesky(np.linalg.inv(precision[count:, count:])),
        price_scale=1.5,
        surrogate=surrogate,
        parameter_scale=(0.3 if use_surrogate else 2) / np.sqrt(count),
        surrogate_steps=2 if use_surrogate else 0,
        # Without prices there is nothing to correct, so tuning turns straight to the moves' length.
        corrected=_LEAST_CORRECTED if problem.markets else 1,
    )


def _at_clearing(problem: MomentProblem, residuals: Array, jacobian: Array) -> tuple[Array, Array]:
    """To first order: each row's moments if its markets cleared, and the change in its prices."""
    count, moments = len(problem.parameters), len(problem.targets)
    change = -np.linalg.solve(jacobian[moments:, count:], residuals[:, moments:].T).T
    return residuals[:, :moments] + change @ jacobian[:moments, count:].T, change


def _refitted(problem: MomentProblem, proposal: _Proposal, tried: Array) -> _Proposal:
    parameters, prices, residuals = np.hsplit(tried, [len(problem.parameters), len(problem.names)])
    at_clearing, change = _at_clearing(problem, residuals, proposal.jacobian)
    # Points far from the posterior matter less, and their first-order correction is worse.
    distance = (residuals**2).sum(axis=1)
    weights = 1 / np.sqrt(1 + distance / (3 * residuals.shape[1]))
    surrogate = proposal.surrogate.refitted(parameters, at_clearing, prices + change, weights)
    return replace(proposal, surrogate=surrogate)


def _tuned(proposal: _Proposal, prices: float, parameters: float, on_surrogate: float) -> _Proposal:
    """Longer steps where the acceptance rate is above its target, and shorter where below."""
    scale, surrogate_steps = proposal.parameter_scale, proposal.surrogate_steps
    if surrogate_steps == 0:
        scale *= np.exp(2.5 * (parameters - 0.23))
    elif surrogate_steps >= 1:
        scale *= np.exp(2 * (on_surrogate - 0.3))
    # Correct more forecasts before shortening the moves, and fewer only once they are full length.
    growth, corrected = np.exp(6 * (parameters - 0.35)), proposal.corrected
    if (growth < 1 and corrected < 1) or (growth > 1 and surrogate_steps == _MOST_SURROGATE_STEPS):
        corrected = np.clip(corrected / growth, _LEAST_CORRECTED, 1)
    else:
        surrogate_steps = min(surrogate_steps * growth, _MOST_SURROGATE_STEPS)
    return replace(
        proposal,
        price_scale=proposal.price_scale * np.exp(2 * (prices - 0.35)),
        parameter_scale=scale,
        surrogate_steps=surrogate_steps,
        corrected=corrected,
    )
