"""The Bayesian simulated method of moments, with prices as parameters (Chang and Lee 2023).

Each iteration makes two Metropolis-Hastings steps, one for the prices and one for the parameters.
Markets must nearly clear, so at fixed prices the parameters could hardly move. Their proposal is
therefore guided by a polynomial fitted during the burn-in:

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
_MOST_REHEARSALS = 600
_LEAST_CORRECTED = 0.1
_MOST_CORRECTIONS = 4
_NEARLY_CLEAR = 3  # standard errors of a market's gap
_FEWEST_DRAWS = 40


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MomentPosterior:
    """Draws after the burn-in.

    Attributes:
        names: The parameters, then the prices.
        draws: (chain, draw, name), as `convergence_summary` and its parts take them.
        conditions: The moments, then the market gaps.
        fitted: (chain, draw, condition): what the model gives at each draw.
        acceptance: The share of proposals accepted in each block.
        solves: The mean number of solutions of the model in an iteration.
    """

    names: tuple[str, ...]
    draws: Array
    conditions: tuple[str, ...]
    fitted: Array
    acceptance: dict[str, float]
    solves: float

    def summary(self, level: float = 0.68) -> pd.DataFrame:
        """Means and credible intervals."""
        require_level(level)
        lower, upper = np.quantile(self.draws, [(1 - level) / 2, (1 + level) / 2], axis=(0, 1))
        columns = {"mean": self.draws.mean(axis=(0, 1)), "lower": lower, "upper": upper}
        return pd.DataFrame(columns, index=list(self.names))

    def __repr__(self) -> str:
        chains, draws, _ = self.draws.shape
        return f"{chains} chains of {draws:,} draws\n{self.summary().round(4)}"


@dataclass(frozen=True, kw_only=True, eq=False)
class _Proposal:
    """Without `rehearsals`, the parameters take one plain step and leave the prices alone.

    A fraction of a rehearsal is one step, shortened. `corrected` is the share of moves whose price
    forecast is corrected.
    """

    jacobian: Array
    price_root: Array
    price_scale: float
    surrogate: Surrogate
    parameter_scale: float
    rehearsals: float
    corrected: float


@dataclass(eq=False)
class _Walk:
    """`tried` holds each proposal for the parameters that had a solution, and its residuals."""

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
    guided: bool = True,
    jobs: int | None = None,
) -> MomentPosterior:
    """Draws from the posterior of `problem`, begun at `start`: usually the best of `best_fits`.

    With `guided=False` the parameters take random-walk steps at fixed prices, as in the paper.
    """
    require_count(draws, "draws", minimum=_FEWEST_DRAWS)
    require_count(burn_in, "burn_in", minimum=_FEWEST_DRAWS)
    require_count(chains, "chains")
    points = [starting_point(problem, start)] * chains
    proposal = _first_proposal(problem, points[0], guided)
    lengths = np.diff(np.round(np.cumsum([0, *_ROUNDS]) * burn_in)).astype(int)
    seeds = seed_sequence(seed)

    def run(length: int, label: str) -> list[_Walk]:
        tasks = list(zip(points, seeds.spawn(chains), strict=True))
        return parallel_map(
            partial(_walk, problem, proposal, length), tasks, jobs=jobs, label=label
        )

    tried: list[Array] = []
    for number, length in enumerate(lengths, start=1):
        walks = run(length, f"burn-in {number} of {len(lengths)}")
        points = [walk.points[-1] for walk in walks]
        tried += [row for walk in walks for row in walk.tried]
        proposal = _rescaled(proposal, *np.mean([walk.accepted for walk in walks], axis=0))
        # The last round tunes the scales alone, so that they suit the final polynomial.
        if guided and tried and number < len(lengths):
            proposal = _refitted(problem, proposal, np.array(tried))
    walks = run(draws, "draws")

    rates = np.mean([walk.accepted for walk in walks], axis=0)
    if rates[1] == 0:
        raise ConvergenceError("no proposal for the parameters was accepted: lengthen burn_in")
    errors = np.array([problem.errors[name] for name in problem.conditions])
    targets = np.array([problem.targets.get(name, 0) for name in problem.conditions])
    acceptance = {"prices": float(rates[0])} if problem.markets else {}
    return MomentPosterior(
        names=problem.names,
        draws=problem.values(np.array([walk.points for walk in walks])),
        conditions=problem.conditions,
        fitted=targets + errors * np.array([walk.residuals for walk in walks]),
        acceptance={**acceptance, "parameters": float(rates[1])},
        solves=sum(walk.solves for walk in walks) / (chains * draws),
    )


def _walk(
    problem: MomentProblem,
    proposal: _Proposal,
    length: int,
    task: tuple[Array, np.random.SeedSequence],
) -> _Walk:
    problem, (point, seed) = problem.fresh(), task
    rng, (low, high) = np.random.default_rng(seed), problem.limits

    def log_posterior(at: Array, misses: Array) -> float:
        # The second term is the Jacobian that keeps the prior uniform in levels.
        return -(misses @ misses) / 2 + at[problem.in_logs].sum()

    def solve(at: Array) -> Array:
        walk.solves += 1
        return problem.residuals(at)

    residuals = problem.residuals(point)
    points, misfits = np.empty((length, len(point))), np.empty((length, len(residuals)))
    walk = _Walk(points, misfits, np.zeros(3), [])
    for iteration in range(length):
        for block in (0, 1) if problem.markets else (1,):
            trial, head_start, rehearsed = _propose(problem, proposal, point, block, rng, solve)
            walk.accepted[2] += rehearsed / length
            threshold = log_posterior(point, residuals) + head_start - rng.exponential()
            if (trial == point).all() or not ((low <= trial) & (trial <= high)).all():
                continue
            misses = solve(trial)
            if block and np.isfinite(misses).all():
                walk.tried.append(np.append(trial, misses))
            if log_posterior(trial, misses) > threshold:
                point, residuals = trial, misses
                walk.accepted[block] += 1 / length
        points[iteration], misfits[iteration] = point, residuals
    return walk


def _propose(
    problem: MomentProblem,
    proposal: _Proposal,
    point: Array,
    block: int,
    rng: np.random.Generator,
    solve: Callable[[Array], Array],
) -> tuple[Array, float, float]:
    """A trial point, the log of its proposal ratio, and the share of rehearsed steps accepted."""
    count, surrogate = len(problem.parameters), proposal.surrogate
    parameters, prices = point[:count], point[count:]
    if block == 0:
        step = proposal.price_scale * proposal.price_root @ rng.standard_normal(len(prices))
        return np.append(parameters, prices + step), 0.0, 0.0
    if not proposal.rehearsals:
        step = proposal.parameter_scale * surrogate.root @ rng.standard_normal(count)
        return np.append(parameters + step, prices), 0.0, 0.0
    moved, rise, accepted = surrogate.rehearse(
        parameters,
        steps=ceil(proposal.rehearsals),
        scale=proposal.parameter_scale * min(proposal.rehearsals, 1) ** 0.5,
        limits=problem.limits,
        tilt=problem.in_logs * 1.0,
        rng=rng,
    )
    forecast: Callable[[Array], Array] = surrogate.forecast_prices
    if problem.markets and rng.random() < proposal.corrected:
        forecast = partial(_corrected_forecast, problem, proposal, solve)
    if (moved != parameters).any():
        prices = prices - forecast(parameters) + forecast(moved)
    return np.append(moved, prices), rise, accepted


def _corrected_forecast(
    problem: MomentProblem, proposal: _Proposal, solve: Callable[[Array], Array], parameters: Array
) -> Array:
    """The forecast after Newton steps. The chain's own prices play no part, so moves reverse."""
    prices = proposal.surrogate.forecast_prices(parameters)
    for _ in range(_MOST_CORRECTIONS):
        misses = solve(np.append(parameters, prices))
        if not np.isfinite(misses).all():
            break
        prices = prices + _at_clearing(problem, misses[None], proposal.jacobian)[1][0]
        if np.abs(misses[len(problem.targets) :]).max() < _NEARLY_CLEAR:
            break
    return prices


def _first_proposal(problem: MomentProblem, point: Array, guided: bool) -> _Proposal:
    """The Laplace approximation, in which a Gaussian as wide as the prior stands in for it."""
    count, moments, (low, high) = len(problem.parameters), len(problem.targets), problem.limits
    jacobian = problem.fresh().jacobian(point)
    if problem.markets and np.linalg.cond(jacobian[moments:, count:]) > 1e12:
        raise InputError(f"the market gaps do not determine the prices {tuple(problem.markets)}")
    precision = jacobian.T @ jacobian + np.diag(12 / (high - low) ** 2)
    if guided:
        root = np.linalg.cholesky(np.linalg.inv(precision)[:count, :count])
    else:
        root = np.linalg.cholesky(np.linalg.inv(precision[:count, :count]))
    linear = np.vstack([problem.fresh().residuals(point), (jacobian[:, :count] @ root).T])
    misses, price_terms = _at_clearing(problem, linear, jacobian)
    price_terms[0] += point[count:]
    surrogate = Surrogate(
        centre=point[:count],
        root=root,
        degree=1,
        moments=misses.T.copy(),
        prices=price_terms.T.copy(),
    )
    return _Proposal(
        jacobian=jacobian,
        price_root=np.linalg.cholesky(np.linalg.inv(precision[count:, count:])),
        price_scale=1.5,
        surrogate=surrogate,
        parameter_scale=(0.3 if guided else 2) / np.sqrt(count),
        rehearsals=2 if guided else 0,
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
    misses, change = _at_clearing(problem, residuals, proposal.jacobian)
    # Points far from the posterior matter less, and their first-order correction is worse.
    distance = (residuals**2).sum(axis=1)
    weights = 1 / np.sqrt(1 + distance / (3 * residuals.shape[1]))
    surrogate = proposal.surrogate.refitted(parameters, misses, prices + change, weights)
    return replace(proposal, surrogate=surrogate)


def _rescaled(proposal: _Proposal, prices: float, parameters: float, rehearsed: float) -> _Proposal:
    """Bolder steps where more than the usual share is accepted, and more timid ones where less."""
    scale, rehearsals = proposal.parameter_scale, proposal.rehearsals
    if rehearsals == 0:
        scale *= np.exp(2.5 * (parameters - 0.23))
    elif rehearsals >= 1:
        scale *= np.exp(2 * (rehearsed - 0.3))
    # Correct more forecasts before shortening the moves, and fewer only once they are full length.
    boldness, corrected = np.exp(6 * (parameters - 0.35)), proposal.corrected
    if (boldness < 1 and corrected < 1) or (boldness > 1 and rehearsals == _MOST_REHEARSALS):
        corrected = np.clip(corrected / boldness, _LEAST_CORRECTED, 1)
    else:
        rehearsals = min(rehearsals * boldness, _MOST_REHEARSALS)
    return replace(
        proposal,
        price_scale=proposal.price_scale * np.exp(2 * (prices - 0.35)),
        parameter_scale=scale,
        rehearsals=rehearsals,
        corrected=corrected,
    )
