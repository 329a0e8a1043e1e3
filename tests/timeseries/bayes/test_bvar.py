import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.bvar import bayesian_svar, fit_bvar, log_marginal_likelihood
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.svar.identification import recursive_shock


def oil(data):
    return pd.DataFrame({"oil": np.cos(np.arange(len(data)))}, data.index)


def assert_centred_on(model, mean):
    noise = model.coefficients.std(axis=0) / np.sqrt(len(model.coefficients))
    assert np.abs((model.coefficients.mean(axis=0) - mean) / noise).max() < 4.5


def test_draws_and_marginal_likelihood_are_those_of_the_textbook(
    three_series, textbook, hyperparameters
):
    data = three_series[:40]
    others = pd.concat([pd.Series(np.arange(-2, 38), data.index, name="trend"), oil(data)], axis=1)
    expected = textbook(data, 3, others=others, **hyperparameters)
    prior = MinnesotaPrior(**hyperparameters)
    options = {"lags": 3, "prior": prior, "trend": "linear", "exogenous": oil(data)}
    model = fit_bvar(data, **options, draws=5000)
    assert_centred_on(model, expected.posterior()[0])
    density = pytest.approx(expected.log_marginal_likelihood(), abs=1e-6)
    assert log_marginal_likelihood(data, **options) == density
    assert model.diagnostics["log_marginal_likelihood"] == density
    assert MinnesotaPrior(**model.diagnostics["prior"]) == prior


def test_a_loose_prior_gives_least_squares(three_series):
    expected = VAR(three_series.to_numpy()).fit(2).params
    model = fit_bvar(three_series, lags=2, prior=MinnesotaPrior(tightness=1e4), draws=5000)
    assert_centred_on(model, np.roll(expected, -1, axis=0))


def test_a_tight_prior_gives_a_random_walk_whose_responses_never_fade(three_series):
    responses = bayesian_svar(three_series, lags=3, horizon=5, prior=MinnesotaPrior(tightness=1e-7))
    assert_allclose(responses.draws, responses.draws[:, [0] * 6], atol=1e-4)
    # The innovations are then the first differences.
    covariance = three_series.diff().cov().to_numpy()
    assert_allclose(responses.estimate[0], covariance[0] / np.sqrt(covariance[0, 0]), atol=0.03)
    assert (responses.shock, responses.period) == ("g", "quarter")


def test_tight_dummy_observations_impose_their_beliefs_about_the_long_run(three_series):
    def coefficients(**hyperparameters):
        prior = MinnesotaPrior(tightness=5, **hyperparameters)
        return fit_bvar(three_series, lags=2, prior=prior, draws=1).coefficients[0]

    b = coefficients(sum_of_coefficients=1e-6)
    assert_allclose(b[:3] + b[3:6], np.eye(3), atol=1e-4)
    b, start = coefficients(single_unit_root=1e-6), three_series[:2].mean().to_numpy()
    assert_allclose(np.r_[start, start, 1] @ b, start, atol=1e-4)


@pytest.mark.parametrize("draws", [1, 1000])
def test_streamed_responses_equal_those_of_the_stored_draws(three_series, draws):
    options = {"lags": 40, "prior": MinnesotaPrior(single_unit_root=0.3), "draws": draws, "seed": 3}
    options |= {"trend": "linear", "exogenous": oil(three_series)}
    stored = recursive_shock(fit_bvar(three_series, **options), "y").responses(20)
    streamed = bayesian_svar(three_series, shock="y", **options)
    assert_allclose(streamed.draws, stored.draws, atol=1e-12)
    assert (streamed.shock, streamed.diagnostics) == (stored.shock, stored.diagnostics)


def test_a_collinear_series_is_named(three_series):
    with pytest.raises(InputError, match="'twin' is collinear"):
        fit_bvar(three_series.assign(twin=2 * three_series.g), lags=2)
