"""The BVAR(60) of seven series against a plain loop, and its hierarchical form against a peer."""

import contextlib
import io
from functools import partial

import numpy as np
from scipy.stats import invwishart

from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from paperlib import (
    MinnesotaPrior,
    bayesian_svar,
    fit_hierarchical_bvar,
    optimise_prior,
)
from paperlib.papers.antolin_diaz_surico import Specification, stand_in_data
from paperlib.timeseries.design import var_design

LAGS = HORIZON = 60
DATA, PRIOR = Specification().series(stand_in_data()), Specification().prior()


def ours(draws: int, horizon: int = HORIZON) -> np.ndarray:
    return bayesian_svar(DATA, lags=LAGS, horizon=horizon, prior=PRIOR, draws=draws).draws


def plain_loop(draws: int) -> np.ndarray:
    """Factorises once, then makes one draw and its responses at a time."""
    design = var_design(DATA, lags=LAGS)
    scales, size = PRIOR.scales(design), len(design.variables)
    weights = np.diag(PRIOR.variances(design, scales) ** -0.5)
    extra_x, extra_y = PRIOR.dummy_observations(design)
    x = np.vstack([weights, extra_x, design.x])
    y = np.vstack([weights @ PRIOR.mean(design), extra_y, design.y])
    q, r = np.linalg.qr(x)
    root = np.linalg.inv(r)
    mean = root @ q.T @ y
    scatter = np.diag(scales) + (y - x @ mean).T @ (y - x @ mean)
    rng = np.random.default_rng(1)
    sigmas = invwishart(len(x) - len(r) + size + 2, scatter).rvs(draws, random_state=rng)
    responses = np.empty((draws, HORIZON + 1, size))
    for draw, sigma in enumerate(sigmas):
        factor = np.linalg.cholesky(sigma)
        slopes = (mean + root @ rng.standard_normal(mean.shape) @ factor.T)[:-1]
        history = np.zeros((HORIZON + LAGS) * size)
        history[HORIZON * size : (HORIZON + 1) * size] = factor[:, 0]
        for start in range(HORIZON * size, 0, -size):
            history[start - size : start] = history[start : start + LAGS * size] @ slopes
        responses[draw] = history[: (HORIZON + 1) * size].reshape(-1, size)[::-1]
    return responses


def hierarchical() -> Comparison:
    """Seconds a draw, as the gap between two chain lengths, so that the search drops out.

    The peer runs only with the Minnesota prior alone. It takes the prior's scales from the rows
    after the lags and we from all, so the modes are near and not equal.
    """
    from covbayesvar.large_bvar import bvarGLP

    def peer(draws: int) -> dict:
        settings = {"MNpsi": 0, "sur": 0, "noc": 0, "Fcast": 0, "MCMCfcast": 0, "pos": [0]}
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            return bvarGLP(DATA.to_numpy(), LAGS, Ndraws=draws, Ndrawsdiscard=1, **settings)

    prior = MinnesotaPrior(own_lag={"news": 0})
    mode = optimise_prior(DATA, lags=LAGS, prior=prior, hyperpriors=True).tightness
    assert np.isclose(peer(4)["postmax"]["lambda"], mode, rtol=0.05), "the posterior modes differ"

    def chain(draws: int) -> object:
        return fit_hierarchical_bvar(DATA, lags=LAGS, prior=prior, draws=draws, burn_in=200)

    return Comparison(
        work="Hierarchical BVAR(60), one draw",
        peer="covbayesvar",
        ours_seconds=(seconds(partial(chain, 1100)) - seconds(partial(chain, 100))) / 1000,
        peer_seconds=(seconds(partial(peer, 154), repeats=1) - seconds(partial(peer, 4), repeats=1))
        / 150,
        target=25,
    )


def compare() -> list[Comparison]:
    draws = 5000
    fast, slow = ours(draws), plain_loop(draws)
    levels = [0.16, 0.5, 0.84]
    gaps = (np.quantile(fast, levels, axis=0) - np.quantile(slow, levels, axis=0)) / slow.std(
        axis=0
    )
    assert np.abs(gaps).max() < 0.15, "the two posteriors differ by more than simulation noise"
    return [
        Comparison(
            work="BVAR(60), 5,000 draws with responses",
            peer="a NumPy loop that factorises once",
            ours_seconds=seconds(partial(ours, draws)),
            peer_seconds=seconds(partial(plain_loop, draws)),
            target=4,
        ),
        hierarchical(),
    ]


def growth() -> list[Growth]:
    return [
        measure_growth(
            "BVAR(60)", "1,000 to 10,000 draws", partial(ours, 1000), partial(ours, 10_000)
        ),
        measure_growth(
            "BVAR(60)", "60 to 600 horizons", partial(ours, 1000), partial(ours, 1000, 600)
        ),
    ]


if __name__ == "__main__":
    print(*compare(), *growth(), sep="\n")
