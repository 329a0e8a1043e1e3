import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior
from paperlib.timeseries.panel.interacted import fit_panel_var, least_squares_paths
from paperlib.timeseries.var.dynamics import is_explosive, largest_root

COLUMNS = {"unit": "unit", "time": "year", "variables": ["g", "y"]}
FLAT = NormalGammaPrior(scale=np.inf, weight=0)
SHOCK_SIZES = np.array([2.0, 0.5])


def structure(debt):
    """The impact of g on y, and the two lag matrices."""
    first = np.array([[0.5, 0.2], [0.0, 0.3]]) + debt * np.array([[-0.002, -0.003], [0, 0.002]])
    return 1.2 - 0.01 * debt, first, np.array([[0.1, 0.0], [0.0, -0.1]])


def step(debt, last, before_last, innovation):
    impact, first, second = structure(debt)
    now = last @ first + before_last @ second + innovation
    return now + np.array([0, impact * now[0]])


def simulate(units, periods, *, seed=0, in_deviations=False):
    """An unbalanced panel with holes. Unit effects are intercepts, or else added trends."""
    rng = np.random.default_rng(seed)
    rows = []
    for unit in range(units):
        effect, slope = rng.normal(0, 3, (2, 2))
        path, debt = np.zeros((2, 2)), 60.0
        for year in range(rng.integers(periods // 4) - 20, periods):
            innovation = SHOCK_SIZES * rng.standard_normal(2)
            if not in_deviations:
                innovation += effect + 0.02 * debt
            path = np.array([step(debt, *path, innovation), path[0]])
            debt = 60 + 0.8 * (debt - 60) + 12 * rng.standard_normal()
            seen = path[0] + in_deviations * (effect + slope * year / 10)
            if year >= 0 and rng.random() > 0.03:
                rows.append((f"u{unit}", 1800 + year, *seen, debt))
    return pd.DataFrame(rows, columns=["unit", "year", "g", "y", "debt"])


@pytest.fixture(scope="module")
def panel():
    """With dynamics, in place of the folder's plain one."""
    return simulate(5, 40)


@pytest.mark.parametrize(
    ("in_deviations", "options"),
    [(False, {}), (True, {"trend": "linear"}), (True, {"trend": "linear", "effects": "first"})],
)
def test_known_coefficients_and_responses_are_recovered(in_deviations, options):
    data = simulate(12, 500, in_deviations=in_deviations)
    model = fit_panel_var(data, **COLUMNS, interact="debt", lags=2, **options)
    impact, first, second = structure(0.0)
    slopes = [at_one - at_zero for at_one, at_zero in zip(structure(1), structure(0), strict=True)]
    levels = np.r_[first[:, 1], second[:, 1], impact]
    truth = np.c_[levels, np.r_[slopes[1][:, 1], slopes[2][:, 1], slopes[0]]].ravel()
    summary = model.summary().loc["y"]
    assert (np.abs(summary["mean"] - [*truth, 0.25]) < 4 * summary["sd"]).all()
    for debt in (40, 90):
        path = [np.zeros(2), step(debt, np.zeros(2), np.zeros(2), SHOCK_SIZES * [1, 0])]
        for _ in range(6):
            path.append(step(debt, path[-1], path[-2], 0))
        np.testing.assert_allclose(model.responses(debt, horizon=6).estimate, path[1:], atol=0.13)


def test_a_flat_prior_gives_least_squares_with_unit_dummies_and_trends(panel):
    lagged = panel.assign(year=panel["year"] + 1)
    merged = panel.merge(lagged, on=["unit", "year"], suffixes=("", "1"))
    ols = smf.ols("y ~ g1 + y1 + g + C(unit) * I(year - 1800)", merged).fit()
    model = fit_panel_var(panel, **COLUMNS, trend="linear", prior=FLAT, draws=100_000)
    draws, names = model.coefficients[1], ["g1", "y1", "g"]
    assert (np.abs(draws.mean(axis=0) - ols.params[names]) < 0.015 * ols.bse[names]).all()
    student = np.sqrt(ols.df_resid / (ols.df_resid - 2))
    np.testing.assert_allclose(draws.std(axis=0), student * ols.bse[names], rtol=0.01)
    assert np.mean(1 / model.variances[:, 1]) == pytest.approx(1 / ols.scale, rel=0.002)


def test_a_flat_prior_gives_least_squares_with_an_interaction(panel):
    cycles = panel.copy()
    cycles[["g", "y"]] -= panel.groupby("unit")[["g", "y"]].transform("mean")
    lagged = cycles.assign(year=panel["year"] + 1)
    merged = cycles.merge(lagged, on=["unit", "year"], suffixes=("", "1"))
    names = ["g1", "g1:debt1", "y1", "y1:debt1", "g", "g:debt1"]
    ols = smf.ols(f"y ~ 0 + {'+'.join(names)}", merged).fit()
    options = {"interact": "debt", "effects": "first", "prior": FLAT, "draws": 100_000}
    mean = fit_panel_var(panel, **COLUMNS, **options).coefficients[1].mean(axis=0)
    assert (np.abs(mean - ols.params[names]) < 0.015 * ols.bse[names]).all()


@given(scale=st.floats(1e-4, 1e6), shift=st.floats(-100, 100))
def test_the_units_of_the_state_and_each_units_level_do_not_matter(panel, scale, shift):
    def draws(data, at):
        return fit_panel_var(data, **COLUMNS, interact="debt", draws=20).responses(at).draws

    moved = panel.assign(debt=scale * (panel["debt"] + shift))
    moved["g"] += shift * pd.factorize(panel["unit"])[0]
    np.testing.assert_allclose(draws(moved, scale * (70 + shift)), draws(panel, 70), atol=1e-6)


@pytest.mark.parametrize("trend", ["none", "constant", "linear", "quadratic"])
def test_the_state_may_be_a_variable_and_a_later_variable_may_be_shocked(panel, trend):
    columns = COLUMNS | {"variables": ["debt", "g", "y"]}
    model = fit_panel_var(panel, **columns, interact="debt", lags=2, trend=trend)
    impact = model.responses(60, shock="g").draws[:, 0]
    assert not impact[:, 0].any()
    np.testing.assert_allclose(impact[:, 1] ** 2, model.variances[:, 1])


def test_the_state_does_not_crowd_out_a_variable_that_is_its_transform(panel):
    data = panel.assign(log_debt=np.log(panel["debt"] + 50))
    model = fit_panel_var(data, **COLUMNS | {"variables": ["log_debt", "g"]}, interact="debt")
    lower, upper = model.responses(60).normalised("log_debt").band(0.9)
    assert 0.55 < lower[1, 0] < upper[1, 0] < 0.9


def test_seeds_repeat_and_bands_have_width(panel):
    first, again, other = (
        fit_panel_var(panel, **COLUMNS, draws=50, seed=seed).responses() for seed in (1, 1, 2)
    )
    assert np.array_equal(first.draws, again.draws)
    assert not np.array_equal(first.draws, other.draws)
    assert np.less(*first.band()).all()


def test_explosive_draws_are_counted_and_kept(panel):
    model = fit_panel_var(panel, **COLUMNS | {"variables": ["g"]}, interact="debt")
    with pytest.warns(UserWarning, match="outside the sample"):
        responses = model.responses(900)
    roots = np.abs(model.coefficients[0] @ [1, 900])
    assert 0.05 < responses.diagnostics["explosive_share"] == np.mean(roots >= 1) < 0.95
    assert len(responses.draws) == 1000


@pytest.mark.parametrize("lags", [1, 3])
def test_the_quick_stability_check_agrees_with_eigenvalues(lags):
    slopes = np.random.default_rng(0).normal(0, 0.5 / lags**0.7, (3000, 4 * lags, 4))
    slopes[0] = np.eye(4 * lags, 4)
    np.testing.assert_array_equal(is_explosive(slopes, lags), largest_root(slopes, lags) >= 1)


def test_the_state_is_needed_exactly_when_there_is_an_interaction(panel):
    with pytest.raises(InputError, match="needs an interaction"):
        fit_panel_var(panel, **COLUMNS).responses(50)
    with pytest.raises(InputError, match="one value of 'debt'"):
        fit_panel_var(panel, **COLUMNS, interact="debt").responses()


def test_least_squares_paths_are_those_of_a_posterior_pinned_to_them(panel):
    pinned = NormalGammaPrior(scale=1e-16)
    for interact, states in (("debt", [50]), (None, None)):
        model = fit_panel_var(panel, **COLUMNS, interact=interact, lags=2, prior=pinned, draws=2)
        ours = least_squares_paths(model.design, states, horizon=8, shock="y", size=3)
        theirs = model.responses(states and states[0], horizon=8, shock="y", size=3)
        np.testing.assert_allclose(ours[0], theirs.estimate, atol=1e-6)
    with pytest.raises(InputError, match="needs an interaction"):
        least_squares_paths(model.design, [50], horizon=8, shock="y", size=3)


def test_the_prior_reaches_every_equation(panel):
    # A prior at zero that is three times as precise as the data leaves about a quarter.
    flat, shrunk = (
        fit_panel_var(panel, **COLUMNS, prior=prior, draws=20_000).coefficients
        for prior in (FLAT, NormalGammaPrior(scale=1 / 3, centre="zero", weight=1e6))
    )
    for whole, part in zip(flat, shrunk, strict=True):
        np.testing.assert_allclose(part.mean(axis=0), whole.mean(axis=0) / 4, atol=0.003)


def test_responses_are_those_of_the_inverted_structural_form(panel):
    # With three variables, the impact on the last also passes through the second.
    columns = COLUMNS | {"variables": ["g", "debt", "y"]}
    model = fit_panel_var(panel, **columns, interact="debt", lags=2, draws=2)
    a0, a1, a2 = structural = np.zeros((3, 3, 3))
    for equation, draws in enumerate(model.coefficients):
        named = dict(zip(model.design.names, draws[1], strict=False))
        for lag, prefix in enumerate(["", "lag 1 of ", "lag 2 of "]):
            for row, name in enumerate(columns["variables"]):
                level, slope = (named.get(prefix + name + end, 0) for end in ("", " times debt"))
                structural[lag, row, equation] = level + 70 * slope
    inverse = np.linalg.inv(np.eye(3) - a0)
    path = [np.zeros(3), np.sqrt(model.variances[1, 0]) * inverse[0]]
    for _ in range(5):
        path.append((path[-1] @ a1 + path[-2] @ a2) @ inverse)
    np.testing.assert_allclose(model.responses(70, horizon=5).draws[1], path[1:])
    np.testing.assert_allclose(model.paths(70, horizon=5)[1], path[1:])


def test_least_squares_paths_start_from_the_regressions_impact_at_each_state(panel):
    data = panel.assign(**(panel[["g", "y"]] - panel.groupby("unit")[["g", "y"]].transform("mean")))
    merged = data.merge(data.assign(year=data["year"] + 1), on=["unit", "year"], suffixes=("", "1"))
    ols = smf.ols("y ~ (g1 + y1 + g) * debt1", merged).fit()
    design = fit_panel_var(panel, **COLUMNS, interact="debt", effects="pooled", draws=1).design
    paths = least_squares_paths(design, [40, 70], horizon=0, shock="g", size=2)
    impact = ols.params["g"] + np.array([40, 70]) * ols.params["g:debt1"]
    np.testing.assert_allclose(paths[:, 0], 2 * np.c_[np.ones(2), impact])


def test_the_summary_of_a_chain_that_mixes_at_once(panel):
    model = fit_panel_var(panel, **COLUMNS, draws=4000)
    summary, draws = model.summary(), model.coefficients[1][:, 2]
    assert summary.loc[("y", "g"), ["mean", "sd"]].tolist() == pytest.approx(
        [draws.mean(), draws.std(ddof=1)]
    )
    assert summary["geweke"].abs().max() < 4
    assert summary["effective_sample_size"].between(3000, 5000).all()


def test_a_collinear_regressor_is_named(panel):
    with pytest.raises(InputError, match="lag 1 of y is collinear"):
        fit_panel_var(panel.assign(y=2 * panel["g"]), **COLUMNS)
