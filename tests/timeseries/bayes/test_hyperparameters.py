import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.io import loadmat
from scipy.optimize import minimize_scalar

from paperlib.core.errors import InputError
from paperlib.datasets.sources import fetch
from paperlib.timeseries.bayes.hyperparameters import fit_hierarchical_bvar, optimise_prior
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior

# Modes of 0.2 and 1, and standard deviations of 0.4 and 1.
HYPERPRIORS = {
    "tightness": stats.gamma(1.6404, scale=0.3123),
    "decay": stats.uniform(0, 10),
    "single_unit_root": stats.gamma(2.618, scale=0.618),
    "sum_of_coefficients": stats.gamma(2.618, scale=0.618),
}


@pytest.mark.parametrize(
    ("name", "hyperpriors"), [("tightness", False), *((name, True) for name in HYPERPRIORS)]
)
def test_the_optimum_is_that_of_the_textbook_density(three_series, textbook, name, hyperpriors):
    data, fixed = three_series[:30], {"tightness": 0.6, "own_lag": 0.2}

    def loss(value):
        likelihood = textbook(data, 2, **fixed | {name: value}).log_marginal_likelihood()
        return -likelihood - hyperpriors * HYPERPRIORS[name].logpdf(value)

    expected = minimize_scalar(loss, bounds=(0.01, 5), options={"xatol": 1e-4}).x
    prior = MinnesotaPrior(**fixed)
    found = optimise_prior(data, lags=2, prior=prior, free=[name], hyperpriors=hyperpriors)
    assert getattr(found, name) == pytest.approx(expected, rel=0.003)
    assert found == MinnesotaPrior(**fixed | {name: getattr(found, name)})


def test_the_order_of_the_free_hyperparameters_does_not_matter(three_series):
    free = ["sum_of_coefficients", "tightness"]
    one, other = (
        optimise_prior(three_series, free=f, hyperpriors=True) for f in (free, free[::-1])
    )
    for name in free:
        assert getattr(one, name) == pytest.approx(getattr(other, name), rel=0.01)


@pytest.mark.parametrize(
    ("columns", "low", "high"), [([0, 1, 6], 0.41, 0.45), (range(7), 0.165, 0.175)]
)
def test_tightness_on_the_data_of_giannone_lenza_and_primiceri(need_sources, columns, low, high):
    need_sources("GLP_DataSW.mat")
    data = pd.DataFrame(loadmat(fetch("GLP_DataSW.mat"))["y"][:, list(columns)])
    assert low < optimise_prior(data, lags=5, hyperpriors=True).tightness < high


def test_the_hierarchical_chain_matches_quadrature(three_series, textbook):
    data, grid = three_series[:30], np.linspace(0.01, 2.5, 84)
    models = [textbook(data, 2, tightness=value) for value in grid]
    logs = np.array([model.log_marginal_likelihood() for model in models])
    weights = np.exp(logs - logs.max()) * HYPERPRIORS["tightness"].pdf(grid)
    ours = fit_hierarchical_bvar(data, lags=2, draws=4000)
    chain = np.array(ours.diagnostics["hyperparameters"]["tightness"])
    mean = np.average(grid, weights=weights)
    deviation = np.sqrt(np.average((grid - mean) ** 2, weights=weights))
    assert chain.mean() == pytest.approx(mean, abs=0.15 * deviation)
    assert chain.std() == pytest.approx(deviation, rel=0.15)
    means = np.array([model.posterior()[0] for model in models])
    gap = ours.coefficients.mean(axis=0) - np.average(means, axis=0, weights=weights)
    assert np.abs(gap / ours.coefficients.std(axis=0)).max() < 0.1

    # Each draw of the coefficients belongs to the tightness that is recorded beside it.
    own_lag = np.interp(chain, grid, means[:, 0, 0])
    assert np.polyfit(own_lag, ours.coefficients[:, 0, 0], 1)[0] == pytest.approx(1, abs=0.15)

    acceptance = ours.diagnostics["acceptance_rate"]
    assert acceptance == pytest.approx(np.mean(np.diff(chain) != 0), abs=0.001)
    assert acceptance == pytest.approx(0.3, abs=0.1)


def test_a_draw_never_depends_on_later_steps_of_the_chain(three_series):
    def chain(draws):
        model = fit_hierarchical_bvar(three_series[:30], lags=1, draws=draws, burn_in=10)
        return model.diagnostics["hyperparameters"]["tightness"]

    longer = chain(60)
    assert len(set(longer)) > 5
    assert all(chain(draws) == longer[:draws] for draws in (20, 21, 22))


@pytest.mark.parametrize(("free", "message"), [([], "at least one"), (["own_lag"], "unknown")])
def test_only_known_hyperparameters_can_be_free(three_series, free, message):
    with pytest.raises(InputError, match=message):
        optimise_prior(three_series, free=free)
