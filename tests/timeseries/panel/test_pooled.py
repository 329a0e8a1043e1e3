import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose

from paperlib.core.errors import InputError
from paperlib.timeseries.panel.pooled import fit_pooled_var

OIL = pd.DataFrame({"oil": np.cos(np.arange(30))})


@pytest.fixture
def balanced():
    index = pd.MultiIndex.from_product([["IT", "DE", "FR"], range(30)], names=["unit", "year"])
    values = np.random.default_rng(0).standard_normal((90, 2)).cumsum(axis=0)
    return pd.DataFrame(values, index, ["g", "y"])


def test_pooling_is_least_squares_with_each_units_constant_and_trend(balanced):
    model = fit_pooled_var(balanced, lags=2, trend="linear", exogenous=OIL)
    lags = [balanced.groupby("unit").shift(lag).add_suffix(str(lag)) for lag in (1, 2)]
    table = pd.concat([balanced, *lags], axis=1).reset_index().join(OIL, on="year")
    formula = "y ~ 0 + g1 + y1 + g2 + y2 + oil + unit + unit:I(year - 1)"
    expected = smf.ols(formula, table).fit()
    names = {
        "lag 1 of g": "g1",
        "lag 2 of y": "y2",
        "oil": "oil",
        "constant of IT": "unit[IT]",
        "trend of DE": "unit[DE]:I(year - 1)",
    }
    ours = pd.Series(model.coefficients[:, 1], model.design.regressors)
    assert_allclose(ours[list(names)], expected.params[list(names.values())])
    assert model.covariance[1, 1] == pytest.approx(expected.scale)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d[:-1], "FR has other dates"),
        (lambda d: d.drop(("DE", 7)), "in DE: the series has a gap"),
        (lambda d: d.loc["DE"], "indexed by"),
    ],
)
def test_a_panel_that_is_not_balanced_is_refused(balanced, spoil, message):
    with pytest.raises(InputError, match=message):
        fit_pooled_var(spoil(balanced))
