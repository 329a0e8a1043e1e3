import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.minnesota import MinnesotaPrior
from paperlib.timeseries.design import var_design

SMALL = pd.DataFrame({"g": [1.0, 2, 6, 4, 9, 5, 7], "y": [10.0, 40, 10, 30, 70, 20, 60]})


def test_the_first_lag_has_the_tightness_and_later_ones_decay():
    design = var_design(SMALL, lags=3, trend="linear")
    variances = MinnesotaPrior(tightness=0.5, decay=3).variances(design, np.array([1.0, 5.0]))
    assert dict(zip(design.regressors, variances, strict=True)) == pytest.approx(
        {
            "lag 1 of g": 1 / 4,
            "lag 1 of y": 1 / 20,
            "lag 2 of g": 1 / 32,
            "lag 2 of y": 1 / 160,
            "lag 3 of g": 1 / 108,
            "lag 3 of y": 1 / 540,
            "constant": 1e7,
            "trend": 1e7,
        }
    )


@pytest.mark.parametrize(("own_lag", "g", "y"), [(0.9, 0.9, 0.9), ({"y": 0.3}, 1, 0.3)])
def test_the_mean_is_zero_but_for_each_variables_own_first_lag(own_lag, g, y):
    design = var_design(SMALL, lags=3)
    mean = pd.DataFrame(MinnesotaPrior(own_lag=own_lag).mean(design), design.regressors, ["g", "y"])
    assert mean.stack()[lambda cells: cells != 0].to_dict() == {
        ("lag 1 of g", "g"): g,
        ("lag 1 of y", "y"): y,
    }


def test_dummy_observations_repeat_the_mean_of_the_initial_rows():
    # That mean is 3 for g and 20 for y.
    design = var_design(SMALL, lags=3, trend="linear")
    x, y = MinnesotaPrior(single_unit_root=0.5, sum_of_coefficients=4).dummy_observations(design)
    assert_array_equal(y, [[6, 40], [0.75, 0], [0, 5]])
    assert_array_equal(x, [[6, 40] * 3 + [2, 0], [0.75, 0] * 3 + [0, 0], [0, 5] * 3 + [0, 0]])


@pytest.mark.parametrize(
    ("prior", "trend", "expected"),
    [
        (MinnesotaPrior(sum_of_coefficients=2), "constant", [[0.5, 0, 0], [0, 5, 0]]),
        (MinnesotaPrior(single_unit_root=2), "none", [[0.5, 5]]),
    ],
)
def test_only_the_single_unit_root_binds_the_constant(prior, trend, expected):
    x, _ = prior.dummy_observations(var_design(SMALL, lags=1, trend=trend))
    assert_array_equal(x, expected)


def test_the_prior_is_that_of_giannone_lenza_and_primiceri(three_series, textbook, hyperparameters):
    design, prior = var_design(three_series[:30], lags=4), MinnesotaPrior(**hyperparameters)
    expected = textbook(three_series[:30], 4, **hyperparameters)
    assert_allclose(prior.scales(design), expected.psi)
    assert_allclose(prior.variances(design, expected.psi), expected.omega)
    assert_array_equal(prior.mean(design), expected.b0)
    x, y = prior.dummy_observations(design)
    assert_allclose(np.c_[x, y], np.c_[expected.dummy_x, expected.dummy_y])


@pytest.mark.parametrize(
    "name", ["tightness", "decay", "single_unit_root", "sum_of_coefficients", "scale_lags"]
)
def test_a_hyperparameter_of_zero_is_refused(name):
    with pytest.raises(InputError, match=f"{name} must be"):
        MinnesotaPrior(**{name: 0})


def test_a_prior_that_does_not_fit_the_data_is_refused():
    design = var_design(SMALL, lags=1)
    with pytest.raises(InputError, match="unknown variable"):
        MinnesotaPrior(own_lag={"gdp": 0}).mean(design)
    with pytest.raises(InputError, match="too few rows for autoregressions with 3 lags"):
        MinnesotaPrior(scale_lags=3).scales(design)
    with pytest.raises(InputError, match="'time' follows from its own past"):
        MinnesotaPrior().scales(var_design(SMALL.assign(time=np.arange(7.0)), lags=1))
