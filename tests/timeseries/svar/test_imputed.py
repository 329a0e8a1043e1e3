import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR as ReferenceVAR

from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.timeseries.imputation import combine_imputations
from paperlib.timeseries.svar.estimators import proxy_svar
from paperlib.timeseries.svar.imputed import (
    fit_imputed_vars,
    imputed_first_stages,
    imputed_multiplier_sets,
    imputed_proxy_shocks,
    imputed_proxy_svar,
    imputed_response_sets,
    median_first_stage,
)
from paperlib.timeseries.svar.weak_instruments import (
    anderson_rubin_multiplier,
    anderson_rubin_responses,
    responses_with_influence,
)
from paperlib.timeseries.var.reduced_form import fit_var

ROLES = {"spending": "g", "output": "y", "horizon": 3, "level": 0.9}
_SHOCKS = np.random.default_rng(0).standard_normal((200, 3))
DATA = pd.DataFrame(_SHOCKS[:, :2] @ [[1, 2], [0, 1]], columns=["g", "y"])
Z = pd.Series(_SHOCKS[:, 0] + _SHOCKS[:, 2])


def imputed(slopes):
    """Spending gains each slope times the instrument, so its impact differs by imputation."""
    tables = [DATA.assign(g=DATA["g"] + slope * Z) for slope in slopes]
    return tables, fit_imputed_vars(DATA, np.array(tables), lags=2, trend="linear")


@pytest.mark.parametrize("bootstrap", ["wild", "block", "centred"])
def test_one_imputation_is_the_plain_proxy_svar(bootstrap):
    ours = imputed_proxy_svar(imputed([0])[1], Z, draws=100, bootstrap=bootstrap)
    plain = proxy_svar(DATA, Z, lags=2, trend="linear", draws=100, bootstrap=bootstrap)
    assert_allclose(ours.estimate, plain.estimate, atol=1e-12)
    assert_allclose(ours.draws, plain.draws, atol=1e-12)
    assert ours.diagnostics["robust F"] == pytest.approx(plain.diagnostics["robust F"])


def test_several_give_the_combination_of_separate_estimates():
    tables, models = imputed([-0.2, 0.1, 0.6])
    ours = imputed_proxy_svar(models, Z, draws=900, bootstrap="wild")
    apart = [proxy_svar(t, Z, lags=2, trend="linear", draws=300, bootstrap="wild") for t in tables]
    combined = combine_imputations(apart)
    assert_allclose(ours.estimate, combined.estimate, atol=1e-12)
    assert ours.diagnostics["F"] == pytest.approx(combined.diagnostics["F"])
    assert_allclose(ours.draws[:, :2].std(axis=0), combined.draws[:, :2].std(axis=0), rtol=0.1)
    assert ours.draws[:, 0, 0].std() > 3 * apart[0].draws[:, 0, 0].std()


@pytest.mark.parametrize("bootstrap", ["wild", "centred"])
def test_few_draws_are_spread_over_as_many_imputations(bootstrap):
    drawn = imputed_proxy_svar(imputed([0, 5, 0, 5, 0])[1], Z, draws=4, bootstrap=bootstrap)
    assert list(drawn.draws[:, 0, 0] > 3) == [False, True, False, True]


def test_an_impact_that_is_noise_averages_to_nothing():
    residual = fit_var(DATA, lags=2, trend="linear").residuals()[:, 0]
    cancelling = -np.polyfit(Z[2:], residual, 1)[0]
    models = imputed([cancelling - 0.1, cancelling + 0.1])[1]
    with pytest.warns(WeakInstrumentWarning):
        mean = imputed_proxy_svar(models, Z, draws=0)["g"][0]
    impacts = [shock.impact[0] for shock in imputed_proxy_shocks(models, Z)]
    assert np.prod(impacts) < 0 and mean == pytest.approx(np.mean(impacts))


def test_robust_sets_are_the_usual_ones_until_imputations_disagree():
    same, apart = imputed([0, 0])[1], imputed([-0.2, 0.2])[1]
    usual, pooled = (
        anderson_rubin_multiplier(same[0], Z, **ROLES),
        imputed_multiplier_sets(same, Z, **ROLES),
    )
    assert_allclose([pooled.lower, pooled.upper], [usual.lower, usual.upper])
    per_unit = anderson_rubin_responses(same[0], Z).upper[:, 1:]
    assert_allclose(imputed_response_sets(same, Z).upper, per_unit)
    wider = imputed_multiplier_sets(apart, Z, **ROLES)
    assert wider.contains(usual.lower - 0.1)[0] and wider.contains(usual.upper + 0.1)[0]


def test_faulty_imputations_are_refused():
    with pytest.raises(InputError, match="completed must be"):
        fit_imputed_vars(DATA, np.zeros((3, 10, 2)), lags=1)
    with pytest.raises(InputError, match="no imputations"):
        imputed_proxy_svar([], Z)


def test_imputed_vars_are_the_fits_of_the_completed_tables():
    tables, models = imputed([-0.2, 0.6])
    for table, model in zip(tables, models, strict=True):
        assert_allclose(model.residuals(), ReferenceVAR(table).fit(2, trend="ct").resid, atol=1e-10)
        assert_allclose(model.simulate(model.residuals()), table[2:], atol=1e-10)


def test_each_first_stage_and_their_median_agree_with_statsmodels():
    models = imputed([-0.2, 0.1, 0.6])[1]
    fits = [sm.OLS(model.residuals()[:, 0], sm.add_constant(Z[2:])).fit() for model in models]
    expected = [fit.fvalue for fit in fits]
    assert_allclose(imputed_first_stages(models, Z).ols, expected)
    assert median_first_stage(models, Z).ols == pytest.approx(expected[1])
    found = imputed_proxy_svar(models, Z, draws=0).diagnostics
    assert (found["F"], found["imputations"]) == (pytest.approx(expected[1]), 3)


def test_the_sets_use_the_variance_of_rubins_rules():
    models = imputed([-0.2, 0.1, 0.3])[1]
    each = [responses_with_influence(model, Z, 0, 0) for model in models]
    for sets in (
        imputed_multiplier_sets(models, Z, **ROLES),
        imputed_response_sets(models, Z, level=0.9),
    ):
        for end in (sets.lower[0, 0], sets.upper[0, 0]):
            estimates = [paths[0] @ [-end, 1] for paths, _ in each]
            within = np.mean([((influence[:, 0] @ [-end, 1]) ** 2).sum() for _, influence in each])
            variance = within + (1 + 1 / 3) * np.var(estimates, ddof=1)
            assert abs(np.mean(estimates)) / np.sqrt(variance) == pytest.approx(1.644854)


def test_each_imputation_has_its_own_random_numbers():
    drawn = imputed_proxy_svar(imputed([0, 0])[1], Z, draws=10, bootstrap="wild").draws
    assert len(np.unique(drawn[:, 1, 0])) == 10
