import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.posterior import conjugate_posterior
from paperlib.timeseries.design import var_design


def posterior_of(data, lags, **hyperparameters):
    return conjugate_posterior(var_design(data, lags=lags), MinnesotaPrior(**hyperparameters))


def test_the_moments_are_those_of_the_textbook(three_series, textbook, hyperparameters):
    ours = posterior_of(three_series[:30], 3, **hyperparameters)
    mean, v, scale, freedom = textbook(three_series[:30], 3, **hyperparameters).posterior()
    assert_allclose(ours.mean, mean, atol=1e-8)
    assert_allclose(ours.precision_root.T @ ours.precision_root @ v, np.eye(10), atol=1e-7)
    assert_allclose(ours.mean_covariance, stats.invwishart(freedom, scale).mean())


def test_marginal_likelihood_is_the_product_of_one_step_predictive_densities(
    three_series, textbook, hyperparameters
):
    model, total = textbook(three_series[:14], 2, **hyperparameters), 0.0
    for row, (x, y) in enumerate(zip(model.x, model.y, strict=True)):
        mean, v, scale, freedom = model.posterior(row)
        shape = scale * (1 + x @ v @ x) / (freedom - 2)
        total += stats.multivariate_t(x @ mean, shape, df=freedom - 2).logpdf(y)
    ours = posterior_of(three_series[:14], 2, **hyperparameters)
    assert ours.log_marginal_likelihood == pytest.approx(total, abs=1e-7)


# One draw solves with the precision's root, and many multiply by its inverse.
@pytest.mark.parametrize("batch", [1, 20_000])
def test_draws_have_the_analytic_moments(three_series, textbook, hyperparameters, batch):
    posterior = posterior_of(three_series[:30], 2, **hyperparameters)
    models = [posterior.sample(batch, seed) for seed in range(1500 if batch == 1 else 1)]
    flat = np.vstack([m.coefficients.swapaxes(1, 2).reshape(batch, -1) for m in models])
    mean, v, scale, freedom = textbook(three_series[:30], 2, **hyperparameters).posterior()
    sigma = scale / (freedom - 4)
    white = (flat - mean.T.ravel()) @ np.linalg.inv(np.linalg.cholesky(np.kron(sigma, v))).T
    noise = 5 / np.sqrt(len(flat))
    assert np.abs(white.mean(axis=0)).max() < noise
    assert np.abs(np.cov(white.T) - np.eye(21)).max() < 1.5 * noise
    drawn = np.vstack([m.covariance for m in models]).mean(axis=0)
    assert_allclose(drawn, sigma, atol=noise * sigma.max() / 3)


def test_in_a_short_sample_sigma_is_inverse_wishart_and_scales_its_own_draw_of_b(
    three_series, textbook
):
    # So few rows that one degree of freedom shows.
    model = posterior_of(three_series[:7], 1).sample(10_000, 0)
    mean, v, scale, freedom = textbook(three_series[:7], 1).posterior()
    theirs = stats.invwishart(freedom, scale).rvs(10_000, random_state=0)
    rows, columns = np.tril_indices(3)
    fits = stats.ks_2samp(model.covariance[:, rows, columns], theirs[:, rows, columns])
    assert fits.pvalue.min() > 0.001
    scores = (model.coefficients - mean)[:, 0, 2] / np.sqrt(v[0, 0] * model.covariance[:, 2, 2])
    assert scores.var() == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("draws", [1, 2, 20_001])
def test_antithetic_draws_mirror_each_other_and_keep_the_posterior(three_series, draws):
    posterior = posterior_of(three_series[:60], 2, tightness=0.5, single_unit_root=0.3)
    rng = np.random.default_rng(0)
    roots = posterior.covariance_roots(draws, rng)
    batches = posterior.coefficient_batches(roots, rng, antithetic=True)
    noise = np.linalg.solve(roots, np.vstack([batch - posterior.mean.T for _, batch in batches]))
    assert len(noise) == draws
    assert_allclose(noise[1::2], -noise[: draws - 1 : 2], atol=1e-9)
    if draws > 2:
        paired, plain = (
            posterior.response_draws(0, horizon=8, draws=draws, seed=seed, antithetic=seed == 1)
            for seed in (1, 2)
        )
        gaps = np.subtract(*(np.quantile(x, [0.05, 0.5, 0.95], axis=0) for x in (paired, plain)))
        assert np.abs(gaps / plain.std(axis=0)).max() < 0.1


def test_response_draws_are_the_recursion_on_each_draws_cholesky_column(three_series):
    posterior = posterior_of(three_series, 2)
    model, paths = posterior.sample(3, 5), posterior.response_draws(1, horizon=4, draws=3, seed=5)
    for b, sigma, ours in zip(model.coefficients, model.covariance, paths, strict=True):
        path = [np.zeros(3), np.linalg.cholesky(sigma)[:, 1]]
        for _ in range(4):
            path.append(path[-1] @ b[:3] + path[-2] @ b[3:6])
        assert_allclose(ours, path[1:], atol=1e-12)


def test_large_levels_and_a_very_tight_unit_root_lose_no_accuracy(three_series, textbook):
    data = three_series.cumsum() + 1e4
    expected = textbook(data, 12, single_unit_root=0.01)
    fitted = expected.x @ posterior_of(data, 12, single_unit_root=0.01).mean
    assert_allclose(fitted, expected.x @ expected.posterior()[0], atol=1e-3)
