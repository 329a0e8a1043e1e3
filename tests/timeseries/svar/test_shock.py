import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError
from paperlib.timeseries.panel.pooled import fit_pooled_var
from paperlib.timeseries.svar.identification import (
    internal_instrument_shock,
    max_share_shock,
    recursive_shock,
)
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.reduced_form import VAR, fit_var


def test_responses_shares_and_series_agree_with_statsmodels(three_series):
    model, theirs = fit_var(three_series, lags=3), ReferenceVAR(three_series).fit(3)
    factor = np.linalg.cholesky(theirs.sigma_u)
    for position, name in enumerate(three_series):
        shock = Shock(model=model, impact=factor[:, position], name=name)
        responses = shock.responses(12)
        assert_allclose(responses.estimate, theirs.orth_ma_rep(12)[..., position], atol=1e-8)
        assert (responses.shock, responses.period) == (name, "quarter")
        shares = theirs.fevd(13).decomp[..., position].T
        assert_allclose(shock.variance_share(12).estimate, shares, atol=1e-8)
        assert_allclose(
            shock.series(), np.linalg.solve(factor, theirs.resid.T)[position], atol=1e-8
        )


def test_contributions_and_the_shockless_path_add_up_to_the_data(three_series):
    model = fit_var(three_series, lags=2)
    parts = sum(recursive_shock(model, name).contribution().estimate for name in three_series)
    assert_allclose(parts + model.simulate(0 * model.design.y), model.design.y, atol=1e-10)


def test_a_contribution_counts_only_the_shocks_in_its_window(three_series):
    shock = recursive_shock(fit_var(three_series, lags=2))
    window = shock.contribution("1970Q1", "1971Q4")
    first = shock.series()[shock.model.design.index.get_loc("1970Q1")]
    assert window.horizon == 7
    assert_allclose(window.estimate[0], first * shock.impact)


@pytest.mark.parametrize(
    "identify",
    [
        recursive_shock,
        lambda model: internal_instrument_shock(model, "y"),
        lambda model: max_share_shock(model, "r", periods=4),
    ],
)
def test_a_batch_of_draws_equals_its_members(three_series, identify):
    one = fit_var(three_series, lags=2)
    scales = np.array([1.0, 0.8, 0.5])[:, None, None]
    batch = VAR(
        design=one.design,
        coefficients=one.coefficients * scales,
        covariance=one.covariance + scales * np.eye(3),
    )
    last = VAR(
        design=one.design, coefficients=batch.coefficients[2], covariance=batch.covariance[2]
    )
    many, single = identify(batch), identify(last)
    assert_allclose(many.responses(5).draws[2], single.responses(5).estimate)
    assert_allclose(many.variance_share(5).draws[2], single.variance_share(5).estimate)
    assert_allclose(many.contribution().draws[2], single.contribution().estimate, atol=1e-10)


def test_one_units_shocks_never_contribute_to_the_next(three_series):
    model = fit_pooled_var(pd.concat({"a": three_series, "b": three_series**2}), lags=1)
    with pytest.raises(InputError, match="not a pooled one"):
        recursive_shock(model).contribution()
