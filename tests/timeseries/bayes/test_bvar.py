import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.io import loadmat

from paperlib.core.errors import InputError
from paperlib.datasets.sources import fetch
from paperlib.timeseries.bayes.bvar import (
    Evidence,
    bayesian_svar,
    fit_bvar,
    log_marginal_likelihood,
)
from paperlib.timeseries.bayes.hyperparameters import fit_hierarchical_bvar, optimise_prior
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.prior_sensitivity import prior_sensitivity
from paperlib.timeseries.design import var_design
from paperlib.timeseries.svar.identification import recursive_shock
from paperlib.timeseries.var.reduced_form import fit_var

PRIORS = [
    MinnesotaPrior(),
    MinnesotaPrior(tightness=0.5, decay=1, single_unit_root=0.3, own_lag={"g": 0.5}),
    MinnesotaPrior(single_unit_root=2, sum_of_coefficients=0.4, own_lag=0.9, scale_lags=2),
]


def textbook(design, prior, rows=None):
    """Mean, inverse precision, scatter and freedom, by one least-squares fit to stacked rows."""
    scales = prior.scales(design)
    weights = np.diag(prior.variances(design, scales) ** -0.5)
    extra_x, extra_y = prior.artificial_observations(design)
    x = np.vstack([weights, extra_x, design.x[:rows]])
    y = np.vstack([weights @ prior.mean(design), extra_y, design.y[:rows]])
    inverse = np.linalg.pinv(x)
    residuals = y - x @ inverse @ y
    freedom = len(x) - x.shape[1] + len(scales) + 2
    return inverse @ y, inverse @ inverse.T, np.diag(scales) + residuals.T @ residuals, freedom


@pytest.mark.parametrize("prior", PRIORS)
def test_marginal_likelihood_is_the_product_of_one_step_predictive_densities(three_series, prior):
    data = three_series[:14]
    design = var_design(data, lags=2)
    total = 0.0
    for row, (x, y) in enumerate(zip(design.x, design.y, strict=True)):
        mean, spread, scatter, freedom = textbook(design, prior, row)
        shape = scatter * (1 + x @ spread @ x) / (freedom - 2)
        total += stats.multivariate_t(x @ mean, shape, df=freedom - 2).logpdf(y)
    assert log_marginal_likelihood(data, lags=2, prior=prior) == pytest.approx(total, abs=1e-7)


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("batch", [1, 20_000])
def test_draws_have_the_analytic_moments(three_series, prior, batch):
    design = var_design(three_series[:30], lags=2)
    posterior = Evidence(design, prior).posterior(prior)
    models = [posterior.sample(batch, seed) for seed in range(1500 if batch == 1 else 1)]
    flat = np.vstack([m.coefficients.swapaxes(1, 2).reshape(batch, -1) for m in models])
    mean, spread, scatter, freedom = textbook(design, prior)
    sigma = scatter / (freedom - 4)
    white = (flat - mean.T.ravel()) @ np.linalg.inv(np.linalg.cholesky(np.kron(sigma, spread))).T
    noise = 5 / np.sqrt(len(flat))
    assert np.abs(white.mean(axis=0)).max() < noise
    assert np.abs(np.cov(white.T) - np.eye(21)).max() < 1.5 * noise
    drawn = np.vstack([m.covariance for m in models]).mean(axis=0)
    np.testing.assert_allclose(drawn, sigma, atol=noise * sigma.max() / 3)


@pytest.mark.parametrize("draws", [1, 1000])
def test_streamed_responses_equal_those_of_the_stored_draws(three_series, draws):
    options = {"lags": 40, "prior": PRIORS[1], "draws": draws, "seed": 3}
    stored = recursive_shock(fit_bvar(three_series, **options), "y").responses(20)
    streamed = bayesian_svar(three_series, shock="y", **options)
    np.testing.assert_allclose(streamed.draws, stored.draws, atol=1e-12)
    assert (streamed.shock, streamed.diagnostics) == (stored.shock, stored.diagnostics)


@pytest.mark.parametrize("draws", [1, 2, 20_001])
def test_antithetic_draws_mirror_each_other_and_keep_the_posterior(three_series, draws):
    design = var_design(three_series[:60], lags=2)
    posterior = Evidence(design, PRIORS[1]).posterior(PRIORS[1])
    rng = np.random.default_rng(0)
    roots = posterior.covariance_roots(draws, rng)
    batches = posterior.coefficient_batches(roots, rng, antithetic=True)
    noise = np.linalg.solve(roots, np.vstack([batch - posterior.mean.T for _, batch in batches]))
    assert len(noise) == draws
    np.testing.assert_allclose(noise[1::2], -noise[: draws - 1 : 2], atol=1e-9)
    if draws > 2:
        paired, plain = (
            posterior.response_draws(0, horizon=8, draws=draws, seed=seed, antithetic=seed == 1)
            for seed in (1, 2)
        )
        gaps = np.subtract(*(np.quantile(x, [0.05, 0.5, 0.95], axis=0) for x in (paired, plain)))
        assert np.abs(gaps / plain.std(axis=0)).max() < 0.1


def test_a_loose_prior_gives_least_squares(three_series):
    design, prior = var_design(three_series, lags=2, trend="linear"), MinnesotaPrior(tightness=1e4)
    expected = fit_var(three_series, lags=2, trend="linear").coefficients
    np.testing.assert_allclose(Evidence(design, prior).posterior(prior).mean, expected, atol=1e-6)


def test_large_levels_and_a_very_tight_unit_root_lose_no_accuracy(three_series):
    design = var_design(three_series.cumsum() + 1e4, lags=12)
    prior = MinnesotaPrior(single_unit_root=0.01)
    fitted = design.x @ Evidence(design, prior).posterior(prior).mean
    np.testing.assert_allclose(fitted, design.x @ textbook(design, prior)[0], atol=1e-3)


def test_the_convention_for_scales_is_an_option_and_is_recorded(three_series):
    fits = [fit_bvar(three_series, lags=4, prior=MinnesotaPrior(scale_lags=p)) for p in (1, 4)]
    assert [fit.diagnostics["prior"]["scale_lags"] for fit in fits] == [1, 4]
    assert not np.allclose(fits[0].coefficients, fits[1].coefficients)


def test_bad_input_is_named(three_series):
    with pytest.raises(InputError, match="'twin' is collinear"):
        fit_bvar(three_series.assign(twin=2 * three_series.g), lags=2)
    with pytest.raises(InputError, match="'time' follows from its own past"):
        fit_bvar(three_series.assign(time=np.arange(240.0)), lags=2)
    with pytest.raises(InputError, match="tightness must be a positive"):
        MinnesotaPrior(tightness=0)


@pytest.mark.parametrize(
    ("columns", "low", "high"), [([0, 1, 6], 0.41, 0.45), (range(7), 0.165, 0.175)]
)
def test_tightness_on_the_data_of_giannone_lenza_and_primiceri(need_sources, columns, low, high):
    need_sources("GLP_DataSW.mat")
    data = pd.DataFrame(loadmat(fetch("GLP_DataSW.mat"))["y"][:, list(columns)])
    assert low < optimise_prior(data, lags=5, hyperpriors=True).tightness < high


def test_the_hierarchical_chain_matches_quadrature(three_series):
    data, grid = three_series[:60], np.linspace(0.02, 2.5, 200)
    design = var_design(data, lags=2)
    evidence = Evidence(design, MinnesotaPrior())
    posteriors = [evidence.posterior(MinnesotaPrior(tightness=value)) for value in grid]
    logs = np.array([p.log_marginal_likelihood for p in posteriors])
    # The gamma density with mode 0.2 and standard deviation 0.4.
    weights = np.exp(logs - logs.max()) * stats.gamma(1.6404, scale=0.3123).pdf(grid)
    model = fit_hierarchical_bvar(data, lags=2, draws=4000)
    chain = np.array(model.diagnostics["hyperparameters"]["tightness"])
    mean = np.average(grid, weights=weights)
    deviation = np.sqrt(np.average((grid - mean) ** 2, weights=weights))
    assert chain.mean() == pytest.approx(mean, abs=0.15 * deviation)
    assert chain.std() == pytest.approx(deviation, rel=0.15)
    expected = np.average([p.mean for p in posteriors], axis=0, weights=weights)
    gap = (model.coefficients.mean(axis=0) - expected) / model.coefficients.std(axis=0)
    assert np.abs(gap).max() < 0.1
    assert optimise_prior(data, lags=2).tightness == pytest.approx(grid[logs.argmax()], abs=0.013)


@pytest.mark.parametrize("as_data", [False, True])
def test_prior_sensitivity_of_a_coefficient_meets_its_closed_form(three_series, as_data):
    prior = MinnesotaPrior(tightness=0.1, single_unit_root=1)
    model = fit_bvar(three_series[:60], lags=2, prior=prior, draws=40_000)
    _, before, _, _ = textbook(model.design, prior, 0)
    if as_data:
        before = np.diag(prior.variances(model.design, prior.scales(model.design)))
    _, after, scatter, freedom = textbook(model.design, prior)
    sigma, v = scatter[1, 1] / (freedom - 4), np.eye(7)[4]
    result = pd.DataFrame({"b": model.coefficients[:, 4, 1]})
    found = prior_sensitivity(model, result, artificial_as_data=as_data).loc["b"]
    sensitivity = np.sqrt(sigma * v @ after @ np.linalg.solve(before, after @ v))
    share = 1 - v @ before @ v / (v @ before @ np.linalg.solve(before - after, before @ v))
    assert found.sensitivity == pytest.approx(sensitivity, rel=0.03)
    # Any weight on the constant, even from noise, meets its all but infinite prior variance.
    assert found.informativeness == pytest.approx(0 if as_data else share, abs=0.03)
    assert found.r_squared == pytest.approx(1, abs=0.03)


def test_the_correction_removes_what_noise_adds_to_sensitivity(three_series):
    model = fit_bvar(three_series, lags=30, draws=500)
    unrelated = pd.DataFrame(np.random.default_rng(1).standard_normal((500, 20)))
    found = prior_sensitivity(model, unrelated).mean()
    assert found.r_squared == pytest.approx(3 * 91 / 500, rel=0.1)
    assert abs(found.corrected_r_squared) < 0.05


def test_a_sensitivity_that_noise_makes_negative_is_undefined_and_not_zero(three_series):
    model = fit_bvar(three_series, lags=4, draws=200)
    # The two halves of the draws disagree on the sign of every covariance.
    result = (model.coefficients[:, 0, 0] - model.coefficients[:, 0, 0].mean()) * np.repeat(
        [1, -1], 100
    )
    assert prior_sensitivity(model, pd.DataFrame(result)).corrected_sensitivity.isna().all()


def test_the_shares_of_coefficients_and_covariance_add_up(three_series):
    model = fit_bvar(three_series, lags=2, draws=20_000)
    b, s = (x / x.std() for x in (model.coefficients[:, 1, 0], model.covariance[:, 2, 1]))
    found = prior_sensitivity(model, pd.DataFrame({"b": b, "s": s, "both": b + 2 * s}))
    np.testing.assert_allclose(found.corrected_r_squared, [1, 0, 0.2], atol=0.03)
    np.testing.assert_allclose(found.covariance_r_squared, [0, 1, 0.8], atol=0.03)
    few = fit_bvar(three_series, lags=2, draws=5)
    assert prior_sensitivity(few, pd.DataFrame(b[:5])).covariance_r_squared.isna().all()
