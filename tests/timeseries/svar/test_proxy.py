import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from paperlib.datasets.sources import fetch
from paperlib.timeseries.svar.proxy import first_stage, proxy_shock
from paperlib.timeseries.var.reduced_form import fit_var


def test_the_scale_is_that_of_mertens_and_ravn(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=2)
    s = model.covariance
    slopes = np.cov(model.residuals().T, z[2:])[-1, :-1]
    k = (slopes[1:] / slopes[0])[:, None]
    q = k * s[0, 0] @ k.T - (s[1:, :1] @ k.T + k @ s[:1, 1:]) + s[1:, 1:]
    gap = s[1:, :1] - k * s[0, 0]
    own = np.sqrt(s[0, 0] - gap.T @ np.linalg.solve(q, gap)).item()
    assert_allclose(proxy_shock(model, z).impact, own * slopes / slopes[0])


def test_first_stage_agrees_with_statsmodels(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=2)
    ours = first_stage(model, z[60:], "y", hac_lags=3)
    regression = sm.OLS(model.residuals()[58:, 1], sm.add_constant(z[60:].to_numpy()))
    hac = regression.fit(cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": True})
    expected = [regression.fit().fvalue, regression.fit(cov_type="HC1").fvalue, hac.fvalue]
    assert_allclose([ours.ols, ours.robust, ours.hac], expected)
    assert ours.to_frame().loc["OLS", "p"] == pytest.approx(regression.fit().f_pvalue)


def test_gertler_and_karadi(need_sources):
    need_sources("gertler_karadi.csv")
    table = pd.read_csv(fetch("gertler_karadi.csv"), comment="#")
    table.index = pd.period_range("1979-07", periods=len(table), freq="M")
    model = fit_var(table[["gs1", "logcpi", "logip", "ebp"]], lags=12)
    stage = first_stage(model, table.loc["1991-01":, "ff4_tc"])
    assert_allclose([stage.ols, stage.robust], [21.55, 17.50], atol=0.005)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_shock_raises_its_own_variable_whatever_the_instruments_sign(instrumented, sign):
    data, z, impact = instrumented(periods=5_000)
    model = fit_var(data, lags=1)
    assert_allclose(proxy_shock(model, sign * z).impact, impact, atol=0.06)
    # The true shock lowers r.
    assert_allclose(proxy_shock(model, sign * z, "r").impact, -impact, atol=0.06)


def test_the_instruments_mean_does_not_matter(instrumented):
    data, z, _ = instrumented()
    model = fit_var(data, lags=1)
    assert_allclose(proxy_shock(model, z[100:] + 50).impact, proxy_shock(model, z[100:]).impact)
