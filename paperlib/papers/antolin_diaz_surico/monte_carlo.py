"""Section III.C: does the VAR(60) find long-lasting effects in data that have none?"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_fraction
from paperlib.core.parallel import parallel_map
from paperlib.core.seeds import seed_sequence
from paperlib.papers.antolin_diaz_surico.specification import BASELINE, BOOK, DEFAULT, Specification
from paperlib.responses.quantiles import quantiles
from paperlib.timeseries.bayes.posterior import Posterior, conjugate_posterior
from paperlib.timeseries.design import var_design

HORIZONS = [4, 8, 12, 20, 30, 40, 60]
# The middle of the 30-40% of spending's variance that section II.A attributes to the news.
NEWS_SHARE = 0.35
SCALINGS = ("common", "own")
_PERIODS, _BURN_IN = 504, 200
_SPENDING_LAGS, _OUTPUT_LAGS, _NEWS_EFFECT = [1, -1.7, 0.73], [1, -1.3, 0.4], [0, 0.1]
_SPENDING, _GDP, _TFP = (BASELINE.index(name) for name in ("spending", "gdp", "tfp"))


@dataclass(frozen=True)
class WhiteNoise:
    """Equation 6. The shock is scaled as in Figure 1, by its true effect on spending."""

    covariance: Array

    @property
    def first_year_spending(self) -> float:
        return float(np.linalg.cholesky(self.covariance)[_SPENDING, 0])

    @property
    def scale(self) -> float:
        return 1 / (Specification.share * self.first_year_spending)

    def true_response(self) -> Array:
        return np.zeros(len(HORIZONS))

    def simulate(self, normals: Array) -> Array:
        return normals @ np.linalg.cholesky(self.covariance).T


@dataclass(frozen=True)
class SingleUnitRoot:
    """The second process. News has unit variance, and the other shocks `noise` squared.

    The three series that it leaves undefined are white noise.
    """

    noise: float = 1.0
    scale = 1.0

    @property
    def first_year_spending(self) -> float:
        return float(self._path()[:4].sum())

    def true_response(self) -> Array:
        return self._path()[HORIZONS]

    def _path(self) -> Array:
        return lfilter(_NEWS_EFFECT, _SPENDING_LAGS, np.eye(HORIZONS[-1] + 1)[0])

    def simulate(self, normals: Array) -> Array:
        series, shocks = normals.copy(), self.noise * normals
        trend = shocks[:, _TFP].cumsum()
        forcing = lfilter(_NEWS_EFFECT, 1, normals[:, 0]) + shocks[:, _SPENDING]
        series[:, _TFP] = trend
        series[:, _SPENDING] = trend + lfilter(1, _SPENDING_LAGS, forcing)
        series[:, _GDP] = series[:, _SPENDING] + lfilter(1, _OUTPUT_LAGS, shocks[:, _GDP])
        return series


def noise_for_share(share: float) -> float:
    """The `noise` at which news explains this share of the variance of detrended spending."""
    require_fraction(share, "share", NEWS_SHARE)
    return float(_NEWS_EFFECT[1] * np.sqrt(1 / share - 1))


def baseline_covariance(data: pd.DataFrame, baseline: Specification = DEFAULT) -> Array:
    """The posterior mean of Sigma."""
    prior, design = baseline.prior(), var_design(baseline.series(data), lags=baseline.lags)
    return conjugate_posterior(design, prior).mean_covariance


def monte_carlo(
    process: WhiteNoise | SingleUnitRoot, *, repetitions: int, draws: int, seed: int = 0
) -> pd.DataFrame:
    """Table 2: median bias, median length and coverage of the 90% band of the GDP response."""
    return by_scaling(process, repetitions=repetitions, draws=draws, seed=seed).loc["common"]


def by_scaling(
    process: WhiteNoise | SingleUnitRoot,
    *,
    repetitions: int,
    draws: int,
    seed: int = 0,
    narrow: bool = False,
) -> pd.DataFrame:
    """Table 2 under two scalings of the same draws.

    Under "common" every draw is a shock of one estimated standard deviation. Under "own" each is
    rescaled to the true first-year spending. `narrow` applies `with_dummy_degrees_of_freedom`.
    """
    require_count(repetitions, "repetitions")
    require_count(draws, "draws")
    seeds = seed_sequence(seed).generate_state(repetitions).tolist()
    runs = parallel_map(partial(_repetition, process, draws, narrow), seeds, label="Monte Carlo")
    lower, median, upper = np.moveaxis(np.array(runs), 1, 0)
    truth = np.tile(process.true_response(), len(SCALINGS))
    return pd.DataFrame(
        {
            "bias": np.median(median - truth, axis=0),
            "length": np.median(upper - lower, axis=0),
            "coverage": ((lower <= truth) & (truth <= upper)).mean(axis=0),
        },
        index=pd.MultiIndex.from_product([SCALINGS, HORIZONS], names=["scaling", "horizon"]),
    )


def with_dummy_degrees_of_freedom(posterior: Posterior) -> Posterior:
    """With one more degree of freedom for each coefficient of an equation, which shrinks Sigma.

    It is not the posterior of the stated prior. It results if the prior is written as one
    dummy observation a coefficient, and those are counted as observations.
    """
    return replace(posterior, degrees_of_freedom=posterior.degrees_of_freedom + len(posterior.mean))


def _repetition(process: WhiteNoise | SingleUnitRoot, draws: int, narrow: bool, seed: int) -> Array:
    normals = np.random.default_rng(seed).standard_normal((_BURN_IN + _PERIODS, len(BASELINE)))
    sample = pd.DataFrame(process.simulate(normals)[_BURN_IN:], columns=BASELINE)
    prior = BOOK.prior()
    posterior = conjugate_posterior(var_design(sample, lags=BOOK.lags), prior)
    if narrow:
        posterior = with_dummy_degrees_of_freedom(posterior)
    paths = posterior.response_draws(
        BASELINE.index("news"), horizon=HORIZONS[-1], draws=draws, seed=seed, antithetic=True
    )
    common = process.scale * paths[:, HORIZONS, _GDP]
    own = common * process.first_year_spending / paths[:, :4, _SPENDING].sum(axis=1, keepdims=True)
    return quantiles(np.hstack([common, own]), [0.05, 0.5, 0.95])
