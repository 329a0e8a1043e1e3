import runpy
from pathlib import Path

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior, sample_regression

FLAT = NormalGammaPrior(scale=np.inf, weight=0)
AT_ZERO = NormalGammaPrior(scale=2, centre="zero", weight=0.5)


@pytest.fixture(scope="module")
def regression():
    """Correlated regressors, and so few rows that the prior and degrees of freedom matter."""
    rng = np.random.default_rng(0)
    z = rng.standard_normal((14, 4)).cumsum(axis=1)
    return z, z @ [1, -1, 0.5, 0] + 2 * rng.standard_normal(14)


def sample(z, y, prior, draws, burn_in=100):
    factor, rng = np.linalg.qr(np.c_[z, y], "r"), np.random.default_rng(0)
    return sample_regression(
        factor, observations=len(y), prior=prior, draws=draws, burn_in=burn_in, rng=rng
    )


@pytest.mark.parametrize("prior", [NormalGammaPrior(), NormalGammaPrior(weight=2), AT_ZERO])
def test_the_moments_are_those_from_integrating_over_the_precision(regression, prior):
    z, y = regression
    ols = sm.OLS(y, z).fit()
    a0, v0 = ols.params * (prior.centre == "ols"), prior.scale * ols.cov_params()
    freedom, grid = prior.weight * len(y), np.linspace(0.01, 5, 200) / ols.scale
    density = stats.gamma(freedom / 2, scale=2 / (freedom * ols.scale)).pdf(grid)
    means, squares = [], []
    for point, h in enumerate(grid):
        density[point] *= stats.multivariate_normal.pdf(y, z @ a0, z @ v0 @ z.T + np.eye(14) / h)
        v = np.linalg.inv(np.linalg.inv(v0) + h * z.T @ z)
        means.append(v @ (np.linalg.solve(v0, a0) + h * z.T @ y))
        squares.append(np.diag(v) + means[-1] ** 2)
    mean, square, precision = (np.average(x, 0, density) for x in (means, squares, grid))

    coefficients, variances = sample(z, y, prior, 200_000)
    assert_allclose((coefficients.mean(axis=0) - mean) / ols.bse, 0, atol=0.015)
    assert_allclose(coefficients.std(axis=0), np.sqrt(square - mean**2), rtol=0.01)
    assert np.mean(1 / variances) == pytest.approx(precision, rel=0.007)


@pytest.mark.parametrize("prior", [FLAT, AT_ZERO])
def test_the_fast_sampler_agrees_with_the_textbook_one(regression, prior):
    z, y = regression
    textbook = runpy.run_path(Path(__file__).parents[3] / "benchmarks" / "textbook_gibbs.py")
    plain = textbook["textbook_gibbs"](z, y, prior=prior, draws=12_000, burn_in=100, seed=1)
    fast = np.column_stack(sample(z, y, prior, 12_000))

    def features(draws):
        # The last is a joint property of the two blocks.
        return np.c_[draws, ((y - draws[:, :-1] @ z.T) ** 2).sum(axis=1) / draws[:, -1]][::3]

    assert stats.ks_2samp(features(fast), features(plain)).pvalue.min() > 0.001


def test_the_burn_in_alone_reaches_the_posterior(regression):
    # The burn-in draws two numbers a step in place of all the coefficients.
    factor, rng = np.linalg.qr(np.column_stack(regression), "r"), np.random.default_rng(0)
    options = {"observations": 14, "prior": FLAT, "draws": 1, "burn_in": 10, "rng": rng}
    first = np.vstack([sample_regression(factor, **options)[0] for _ in range(4000)])
    ols = sm.OLS(*regression[::-1]).fit()
    # Under the flat prior, the coefficients' distance from least squares is F-distributed.
    distances = (((first - ols.params) @ regression[0].T) ** 2).sum(axis=1) / (4 * ols.scale)
    assert stats.kstest(distances, stats.f(4, 10).cdf).pvalue > 0.001


@pytest.mark.parametrize("options", [{"scale": 0}, {"weight": -1}, {"centre": "mean"}])
def test_a_bad_prior_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        NormalGammaPrior(**options)
