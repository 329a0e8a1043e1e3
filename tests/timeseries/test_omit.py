"""Omitted dates and dummies, under every estimator that takes them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import chi2

import paperlib as pl
from paperlib.core.errors import InputError
from paperlib.timeseries.design import var_design
from paperlib.timeseries.panel.design import panel_design
from paperlib.timeseries.svar.imputed import fit_imputed_vars
from paperlib.timeseries.svar.proxy import proxy_sample
from paperlib.timeseries.var.bootstrap import actual_sample, replicate

# The first and last dates, a year, and a quarter so close to it that no row fits between.
OMIT = ["1960Q1", "1970", "1971Q3", "1984Q4.."]
QUARTERS = pd.period_range("1960Q1", periods=100, freq="Q")
HOLE = np.isin(np.arange(100), [0, 40, 41, 42, 43, 46, 99])
TERMS = {"lags": 2, "trend": "linear"}
PRIOR = pl.MinnesotaPrior(single_unit_root=1, sum_of_coefficients=1, scale_lags=3)
PANEL = {"unit": "unit", "time": "date", "variables": ["g", "y"]}
SERIES = ["g", "y"]


@pytest.fixture(scope="module")
def data(instrumented):
    series, z, _ = instrumented(periods=100, relevance=2)
    return series.assign(z=z, oil=np.random.default_rng(5).standard_normal(100))


def panel(data):
    """Two units, of which the second has other series."""
    other = data.assign(g=data["y"], y=data["z"], z=data["g"], oil=data["oil"].abs())
    return pd.concat({"a": data, "b": other}, names=["unit", "date"])


def lagged(data):
    """Each row beside its lags, by plain shifts; rows that touch the hole are incomplete."""
    shifted = {f"{name}{lag}": data[name].shift(lag) for lag in (1, 2) for name in SERIES}
    return data.assign(**shifted, time=np.arange(len(data)))


def var(data, **options):
    return pl.fit_var(data[SERIES], exogenous=data[["oil"]], **TERMS | options)


def svar(estimator, **settings):
    def draws(data, **options):
        columns = data[[*SERIES, "z"]] if "instrument" in settings else data[SERIES]
        found = estimator(
            columns, exogenous=data[["oil"]], horizon=3, draws=20, **TERMS | settings | options
        )
        numbers = [value for value in found.diagnostics.values() if isinstance(value, int | float)]
        return np.r_[found.estimate.ravel(), found.draws.ravel(), numbers]

    return draws


ESTIMATORS = {
    **{
        f"{name}, {bootstrap}": svar(estimator, bootstrap=bootstrap, **settings)
        for name, estimator, settings in [
            ("recursive", pl.recursive_svar, {}),
            ("proxy", pl.proxy_svar, {"instrument": "z"}),
        ]
        for bootstrap in ("centred", "block", "wild")
    },
    "bayesian_svar": svar(pl.bayesian_svar, prior=PRIOR),
    "fit_bvar": lambda d, **o: pl.fit_bvar(d[SERIES], prior=PRIOR, draws=5, **o).coefficients,
    "likelihood": lambda d, **o: pl.log_marginal_likelihood(d[SERIES], prior=PRIOR, **o),
    "optimise_prior": lambda d, **o: pl.optimise_prior(d[SERIES], **o).tightness,
    "hierarchical": lambda d, **o: (
        pl.fit_hierarchical_bvar(d[SERIES], draws=5, burn_in=5, **o).coefficients
    ),
    "indirect": lambda d, **o: (
        pl.indirect_svar(var(d, **o), d["z"], shock="y", output="g", draws=20).draws
    ),
    "anderson_rubin": lambda d, **o: (
        pl.anderson_rubin_responses(var(d, **o), d["z"], hac_lags=6).lower
    ),
    "invertibility": lambda d, **o: pl.invertibility_test(var(d, **o), d["z"], lags=5),
    "predictability": lambda d, **o: pl.predictability_test(d[SERIES], d["z"], lags=2, **o),
    "residual_tests": lambda d, **o: pl.residual_tests(var(d, **o)),
    "contribution": lambda d, **o: pl.recursive_shock(var(d, **o)).contribution().estimate,
    "imputed": lambda d, **o: (
        fit_imputed_vars(d[SERIES], d[SERIES].fillna(0).to_numpy()[None], **TERMS | o)[
            0
        ].coefficients
    ),
    "pooled": lambda d, **o: (
        pl.fit_pooled_var(panel(d)[SERIES], exogenous=panel(d)[["oil"]], **TERMS | o).coefficients
    ),
    "panel": lambda d, **o: pl.fit_panel_var(
        panel(d), **PANEL, interact="r", exogenous="oil", draws=5, burn_in=5, **TERMS | o
    ).paths(0.0),
}


@pytest.mark.parametrize("name", ESTIMATORS)
def test_whatever_stands_at_the_omitted_dates_changes_nothing(data, name):
    expected = ESTIMATORS[name](data, omit=OMIT)
    assert np.isfinite(expected).all(axis=None)
    hole = np.broadcast_to(HOLE[:, None], data.shape)
    deleted = data[data.index.year != 1970]
    for spoilt in (data.mask(hole), data.mask(hole, -9.9e30), deleted):
        assert_array_equal(ESTIMATORS[name](spoilt, omit=OMIT), expected)


def test_estimates_are_those_of_the_complete_rows_and_of_a_dummy_for_each_other(data):
    model, rows = var(data, omit=OMIT), lagged(data.mask(np.tile(HOLE[:, None], 5))).dropna()
    for equation, name in enumerate(SERIES):
        fit = smf.ols(f"{name} ~ g1 + y1 + g2 + y2 + time + oil", rows).fit()
        assert_allclose(np.delete(model.coefficients[:, equation], 4), fit.params.iloc[1:])
        assert_allclose(model.covariance[equation, equation], fit.scale)
    assert model.design.index.equals(rows.index)
    assert model.diagnostics == {"lags": 2, "first": "1960Q4", "last": "1984Q3", "observations": 87}

    dummies = pd.get_dummies(QUARTERS, dtype=float).set_axis(QUARTERS)
    dummies = dummies[QUARTERS[2:].difference(rows.index)].assign(oil=data["oil"])
    # The instrument starts late, so that its mean matters too.
    options = {"instrument": data["z"].iloc[20:], "draws": 0, **TERMS}
    left_out = pl.proxy_svar(data[SERIES], exogenous=data[["oil"]], omit=OMIT, **options)
    dummied = pl.proxy_svar(data[SERIES], exogenous=dummies, **options)
    assert_allclose(left_out.estimate, dummied.estimate)
    for statistic in ("F", "robust F", "HAC F"):
        assert_allclose(left_out.diagnostics[statistic], dummied.diagnostics[statistic])


def test_paths_start_again_from_the_actual_values_after_a_hole(data):
    model = var(data, omit=OMIT)
    assert_allclose(model.simulate(model.residuals()), model.design.y)
    calm = model.simulate(np.zeros_like(model.design.y))
    after = model.design.index.get_loc("1972Q2")
    assert_allclose(calm[after], model.design.x[after] @ model.coefficients)
    shocks = [pl.recursive_shock(model, name) for name in SERIES]
    total = sum(shock.contribution().estimate for shock in shocks)
    assert_allclose(total, model.design.y - calm, atol=1e-10)
    assert_allclose(
        shocks[0].contribution("1969").estimate[4:], shocks[0].contribution().estimate[after:]
    )


def test_a_replication_is_the_fit_to_a_sample_simulated_around_the_hole(data):
    dummy = data[[]].assign(strike=1.0 * (QUARTERS == "1980Q1"))
    options = {"exogenous": dummy, "omit": OMIT, **TERMS}
    model, batches = pl.fit_var(data[SERIES], **options), []
    numbered = actual_sample(model, np.arange(87.0)[:, None])
    replicate(numbered, lambda s: batches.append(s) or [0], draws=2, seed=0, block_length=1)
    drawn, strike = batches[0].instruments[0, :, 0], model.design.index.get_loc("1980Q1")
    assert np.flatnonzero(np.isnan(drawn)).tolist() == [strike] and strike not in drawn
    errors = model.residuals()[np.nan_to_num(drawn, nan=strike).astype(int)] * np.sqrt(86 / 80)
    rebuilt = data[SERIES].copy()
    rebuilt.loc[model.design.index] = model.simulate(errors)
    expected = pl.fit_var(rebuilt, **options)
    assert_allclose(batches[0].model.coefficients[0], expected.coefficients, atol=1e-9)
    assert_allclose(batches[0].model.covariance[0], expected.covariance)


def test_newey_west_errors_and_residual_tests_pair_residuals_by_date(data):
    model = var(data, omit=OMIT)
    errors = pd.Series(model.residuals()[:, 0], model.design.index).reindex(QUARTERS)
    z = (data["z"] - data["z"][errors.notna()].mean()).where(errors.notna())
    slope = (z * errors).sum() / (z**2).sum()
    scores = z * (errors - slope * z)
    meat = sum((1 - abs(j) / 13) * (scores * scores.shift(j)).sum() for j in range(-12, 13))
    expected = (z * errors).sum() ** 2 / meat * 85 / 87
    assert_allclose(pl.first_stage(model, data["z"], hac_lags=12).hac, expected)

    past = pd.concat([errors.shift(lag) for lag in (1, 2, 3)], axis=1)
    products = past.mul(errors, axis=0)
    ljung_box = 87 * 89 * ((products.sum() / (errors**2).sum()) ** 2 / products.count()).sum()
    arch = sm.OLS(errors**2, sm.add_constant(past.to_numpy() ** 2), missing="drop").fit()
    assert_allclose(
        pl.residual_tests(model, lags=3).loc["g", ["Ljung-Box", "ARCH"]],
        chi2.sf([ljung_box, arch.nobs * arch.rsquared], 3),
    )


def test_the_invertibility_test_lags_the_instrument_by_date(data):
    rows = lagged(data.mask(np.tile(HOLE[:, None], 5)))
    rows = rows.assign(**{f"z{lag}": rows["z"].shift(lag) for lag in (1, 2, 3)}).dropna()
    fit = smf.ols("y ~ g1 + y1 + g2 + y2 + time + oil + z1 + z2 + z3", rows).fit(cov_type="HC1")
    found = pl.invertibility_test(var(data, omit=OMIT), data["z"], lags=3)
    assert_allclose(found.loc["y", "F"], fit.f_test("z1 = z2 = z3 = 0").fvalue)


def test_the_priors_scales_and_start_come_from_the_dates_that_are_kept(data):
    design, kept = var_design(data[SERIES], lags=2, omit=OMIT), data["y"].mask(HOLE)
    fit = sm.OLS(kept, sm.add_constant(kept.shift()), missing="drop").fit()
    assert_allclose(pl.MinnesotaPrior().scales(design)[1], fit.scale)
    assert_allclose(PRIOR.dummy_observations(design)[1][0], data[SERIES].iloc[1:3].mean())


@pytest.mark.parametrize("bootstrap", ["centred", "block", "wild"])
def test_what_happens_at_a_date_with_its_own_dummy_stays_out_of_the_bands(data, bootstrap):
    last = QUARTERS[-1] == QUARTERS
    options = {"exogenous": data[[]].assign(last=last), "bootstrap": bootstrap, "draws": 30}
    calm, wild = (
        pl.proxy_svar(data[[*SERIES, "z"]].add(size * last, axis=0), "z", **options | TERMS)
        for size in (0, 1e3)
    )
    assert_allclose(wild.draws, calm.draws, atol=1e-8)
    assert_allclose(wild.diagnostics["F"], calm.diagnostics["F"])
    if bootstrap != "wild":
        options["exogenous"] = None
        shorter = pl.proxy_svar(data[[*SERIES, "z"]][:-1], "z", **options | TERMS)
        assert_allclose(wild.draws, shorter.draws, atol=1e-8)


def test_the_wild_bootstrap_is_not_inflated_by_dummies(data):
    dummies = pd.get_dummies(QUARTERS, dtype=float).set_axis(QUARTERS).iloc[:, 60:]
    model = pl.fit_var(data[SERIES], lags=1, exogenous=dummies)
    sample = proxy_sample(model, data["z"])
    draws = replicate(sample, lambda s: s.model.covariance, draws=200, seed=0, method="wild")
    assert_allclose(np.diag(draws.mean(axis=0)), np.diag(model.covariance), rtol=0.02)


@pytest.mark.parametrize("name", ["proxy, centred", "bayesian_svar", "pooled", "panel"])
def test_a_dummy_within_the_omitted_dates_is_dropped_with_a_word(data, name):
    with pytest.warns(UserWarning, match="the exogenous 'oil' is zero in every row that is used"):
        found = ESTIMATORS[name](data.assign(oil=1.0 * HOLE), omit=OMIT)
        assert_array_equal(found, ESTIMATORS[name](data.assign(oil=0.0), omit=OMIT))


@pytest.mark.parametrize("name", ["proxy, centred", "bayesian_svar", "panel"])
@pytest.mark.parametrize("unit", [1e-12, 1e15])
def test_the_unit_of_an_exogenous_series_does_not_matter(data, name, unit):
    found = ESTIMATORS[name](data.assign(oil=unit * data["oil"]))
    assert_allclose(found, ESTIMATORS[name](data), rtol=1e-6, atol=1e-9)


def test_checks_look_only_at_the_dates_that_are_kept(data):
    with pytest.raises(InputError, match="'y' is constant"):
        var(data.assign(y=1.0 * HOLE), omit=OMIT)
    with pytest.raises(InputError, match="collinear"):
        pl.fit_bvar(data[SERIES].assign(y=data["g"] + HOLE), omit=OMIT)
    with pytest.raises(InputError, match="the instrument is constant"):
        pl.proxy_svar(data[SERIES], pd.Series(1.0 * HOLE, QUARTERS), omit=OMIT)
    with pytest.raises(InputError, match="too few rows: --omit leaves 0"):
        var(data, omit=QUARTERS[::3])
    with pytest.raises(InputError, match="gap"):
        var(data.drop(QUARTERS[39:44]), omit="1970")


@pytest.mark.parametrize("effects", ["joint", "pooled", "first"])
def test_a_panel_has_exogenous_series_in_every_equation_and_not_times_the_state(data, effects):
    table = panel(data)
    design = panel_design(table, **PANEL, interact="r", effects=effects, exogenous="oil", omit=OMIT)
    kept = table.mask(np.tile(HOLE[:, None], (2, 5)))
    rows = kept - kept.groupby("unit").transform("mean")
    before = rows.assign(r=kept["r"]).groupby("unit").shift().add_suffix("1")
    rows = rows.join(before).dropna().reset_index()
    terms = ["g1", "g1:r1", "y1", "y1:r1", "g", "g:r1"]
    controls = {"joint": "C(unit) + C(unit):r1", "pooled": "r1", "first": "0"}[effects]
    fit = smf.ols(f"y ~ {controls} + oil + {'+'.join(terms)}", rows).fit()
    assert_allclose(
        np.linalg.lstsq(design.columns[:, :6], design.columns[:, 6])[0], fit.params[terms]
    )
    assert len(design.columns) - design.absorbed - 6 == fit.df_resid


def test_a_panels_exogenous_series_may_be_common_or_by_unit_in_any_spelling(data):
    table = panel(data).assign(oil=np.tile(data["oil"], 2))
    expected = panel_design(table, **PANEL, exogenous=["oil"]).columns
    pooled = pl.fit_pooled_var(table[SERIES], exogenous=data[["oil"]]).coefficients
    by_unit = table[["oil"]].rename(index=str, level="date")[::-1]
    for exogenous in (data[["oil"]].to_timestamp()[::-1], by_unit):
        assert_allclose(panel_design(table, **PANEL, exogenous=exogenous).columns, expected)
        assert_allclose(pl.fit_pooled_var(table[SERIES], exogenous=exogenous).coefficients, pooled)
    for exogenous in (by_unit.swaplevel(), by_unit.reset_index(), table.reset_index()[["oil"]]):
        design = panel_design(table.reset_index(), **PANEL, exogenous=exogenous)
        assert_allclose(design.columns, expected)


@pytest.mark.parametrize(
    ("exogenous", "message"),
    [
        (lambda t: t[["oil"]].drop("b"), "exogenous has no row for b at 1960Q2"),
        (lambda t: t.groupby("unit")[["oil"]].transform("mean"), "'oil' is constant"),
        (lambda t: t[["oil"]].assign(gas=2 * t["oil"]), "gas is collinear"),
        (lambda t: t.groupby("unit")[["g"]].shift().add_suffix("1"), "lag 1 of g is collinear"),
        (lambda t: "oyl", "did you mean 'oil'"),
    ],
)
def test_a_panels_bad_exogenous_series_is_named(data, exogenous, message):
    with pytest.raises(InputError, match=message):
        panel_design(panel(data), **PANEL, exogenous=exogenous(panel(data)))
