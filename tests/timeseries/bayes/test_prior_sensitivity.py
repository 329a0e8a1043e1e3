import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.bvar import fit_bvar
from paperlib.timeseries.bayes.hyperparameters import fit_hierarchical_bvar
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.bayes.prior_sensitivity import prior_sensitivity


@pytest.mark.parametrize("as_data", [False, True])
def test_the_measures_of_a_coefficient_meet_their_closed_forms(three_series, textbook, as_data):
    data, hyperparameters = three_series[:60], {"tightness": 0.1, "single_unit_root": 1}
    model = fit_bvar(data, lags=2, prior=MinnesotaPrior(**hyperparameters), draws=40_000)
    expected = textbook(data, 2, **hyperparameters)
    before = np.diag(expected.omega) if as_data else expected.posterior(0)[1]
    _, after, scale, freedom = expected.posterior()
    sigma, v = scale[1, 1] / (freedom - 4), np.eye(7)[4]
    result = pd.DataFrame({"b": model.coefficients[:, 4, 1]})
    found = prior_sensitivity(model, result, artificial_as_data=as_data).loc["b"]
    sensitivity = np.sqrt(sigma * v @ after @ np.linalg.solve(before, after @ v))
    share = 1 - v @ before @ v / (v @ before @ np.linalg.solve(before - after, before @ v))
    assert found.sensitivity == pytest.approx(sensitivity, rel=0.03)
    assert found.corrected_sensitivity == pytest.approx(sensitivity, rel=0.03)
    # Any weight on the constant, even from noise, meets its all but infinite prior variance.
    assert found.informativeness == pytest.approx(0 if as_data else share, abs=0.03)
    assert found.r_squared == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("as_data", [False, True])
def test_with_one_coefficient_the_measures_are_ratios_of_precisions(
    three_series, textbook, as_data
):
    data, hyperparameters = three_series[["g"]][:20], {"tightness": 0.1, "single_unit_root": 0.2}
    prior = MinnesotaPrior(**hyperparameters)
    model = fit_bvar(data, lags=1, prior=prior, trend="none", draws=20_000)
    parts = textbook(data, 1, **hyperparameters)
    minnesota, dummy, sample = 1 / parts.omega[0], parts.dummy_x[0, 0] ** 2, sum(parts.x[:, 0] ** 2)
    share = (minnesota + (0 if as_data else dummy)) / (minnesota + dummy + sample)
    slope = pd.DataFrame(model.coefficients[:, 0, 0])
    found = prior_sensitivity(model, slope, artificial_as_data=as_data).loc[0]
    assert found.informativeness == pytest.approx(share)
    sensitivity = pytest.approx(slope[0].std() * np.sqrt(share), rel=0.03)
    assert found.sensitivity == sensitivity
    assert found.corrected_sensitivity == sensitivity
    assert found[["mean", "sd"]].tolist() == pytest.approx([slope[0].mean(), slope[0].std()])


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


def test_the_share_of_the_covariance_is_an_adjusted_r_squared(three_series):
    model = fit_bvar(three_series, lags=1, draws=20)
    result = model.coefficients[:, 0, 0] + model.covariance[:, 1, 0]
    elements = sm.add_constant(model.covariance[:, *np.triu_indices(3)])
    found = prior_sensitivity(model, pd.DataFrame(result)).covariance_r_squared[0]
    assert found == pytest.approx(sm.OLS(result, elements).fit().rsquared_adj)


def test_draws_under_a_moving_prior_or_results_of_other_draws_are_refused(three_series):
    results = pd.DataFrame(np.arange(5.0))
    with pytest.raises(InputError, match="one fixed prior"):
        prior_sensitivity(fit_hierarchical_bvar(three_series, draws=5, burn_in=0), results)
    with pytest.raises(InputError, match="each of 6 draws"):
        prior_sensitivity(fit_bvar(three_series, draws=6), results)
