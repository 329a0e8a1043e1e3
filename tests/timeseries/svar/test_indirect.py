import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.sandbox.regression.gmm import IV2SLS

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.timeseries.panel.pooled import fit_pooled_var
from paperlib.timeseries.svar.indirect import indirect_svar
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var

ROLES = {"shock": "g", "output": "y"}
# g = -0.4 y + policy shock, and y = 1.5 g + other shocks.
IMPACTS = np.linalg.inv([[1.0, 0.4], [-1.5, 1.0]])


def economies(units, periods):
    rng = np.random.default_rng(1)
    dates = pd.period_range("1900Q1", periods=periods, freq="Q")
    abroad = pd.DataFrame(rng.standard_normal((periods, 2)), dates, ["oil", "trade"])
    shocks = rng.standard_normal((units, periods, 2))
    shocks[..., 1] += abroad.to_numpy() @ [1.0, 0.5]
    values = run_var(0.5 * np.eye(2), shocks @ IMPACTS.T, lags=1)
    frames = {f"unit {n}": pd.DataFrame(v + 9 * n, dates, ["g", "y"]) for n, v in enumerate(values)}
    return pd.concat(frames), abroad


@pytest.mark.parametrize("units", [1, 5])
def test_recovers_the_rule_and_the_responses(units):
    panel, abroad = economies(units, 4_000 // units)
    model = fit_pooled_var(panel, lags=1) if units > 1 else fit_var(panel.droplevel(0), lags=1)
    ours = indirect_svar(model, abroad, **ROLES, horizon=1, draws=60)
    assert ours.diagnostics["reaction"] == pytest.approx(-0.4, abs=0.04)
    truth = [IMPACTS[:, 0], IMPACTS[:, 0] / 2]
    lower, upper = ours.labelled(bands="normal").band(0.999)
    assert ((lower < truth) & (truth < upper) & (upper - lower < 0.25)).all()


def test_the_rule_and_its_first_stage_agree_with_statsmodels():
    panel, abroad = economies(1, 200)
    model = fit_var(panel.droplevel(0), lags=1)
    ours = indirect_svar(model, abroad, **ROLES, draws=0).diagnostics
    (g, y), w = model.residuals().T, sm.add_constant(abroad[1:].to_numpy())
    assert ours["reaction"] == pytest.approx(IV2SLS(g, sm.add_constant(y), w).fit().params[1])
    assert ours["F"] == pytest.approx(sm.OLS(y, w).fit().fvalue)
    assert ours["robust F"] == pytest.approx(sm.OLS(y, w).fit(cov_type="HC1").fvalue)


@pytest.mark.parametrize("method", ["block", "centred", "wild"])
def test_copies_of_one_unit_add_no_precision(method):
    panel, abroad = economies(1, 300)
    copies = pd.concat(dict.fromkeys("ABCD", panel.droplevel(0)))
    one, four = (
        indirect_svar(fit_pooled_var(p, lags=1), abroad, **ROLES, draws=300, bootstrap=method)
        for p in (panel, copies)
    )
    assert_allclose(four.draws[:, 0].std(axis=0), one.draws[:, 0].std(axis=0), rtol=0.15)


def test_bad_panels_are_refused():
    panel, abroad = economies(2, 40)
    with pytest.raises(InputError, match="unit 1 has other dates"):
        fit_pooled_var(panel[:-1], lags=1)
    with pytest.raises(InputError, match="indexed by"):
        fit_pooled_var(abroad, lags=1)
    with pytest.raises(InputError, match="instruments are collinear"):
        indirect_svar(fit_pooled_var(panel, lags=1), abroad.assign(twice=2 * abroad.oil), **ROLES)


def test_the_shock_is_what_the_rule_leaves_unexplained():
    panel, abroad = economies(1, 200)
    model = fit_var(panel.droplevel(0), lags=1)
    ours = indirect_svar(model, abroad, **ROLES, draws=0)
    u = model.residuals()
    shock = u[:, 0] - ours.diagnostics["reaction"] * u[:, 1]
    deviation = np.sqrt(shock @ shock / (199 - 3))
    assert_allclose(ours.estimate[0], shock @ u / (shock @ shock) * deviation)


def test_instruments_that_do_not_move_output_warn():
    panel, abroad = economies(1, 200)
    unrelated = abroad.set_axis(abroad.index[::-1])
    with pytest.warns(WeakInstrumentWarning, match="for 'y'") as caught:
        indirect_svar(fit_var(panel.droplevel(0), lags=1), unrelated, **ROLES, draws=0)
    assert caught[0].filename == __file__
