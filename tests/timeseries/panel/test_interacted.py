import runpy
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ks_2samp

from paperlib.core.errors import InputError
from paperlib.timeseries.bayes.normal_gamma import NormalGammaPrior
from paperlib.timeseries.panel.design import panel_design
from paperlib.timeseries.panel.interacted import fit_panel_var, least_squares_paths
from paperlib.timeseries.panel.states import response_difference, response_surface, zero_contour
from paperlib.timeseries.var.dynamics import is_explosive, largest_root

COLUMNS = {"unit": "unit", "time": "year", "variables": ["g", "y"]}
FLAT = NormalGammaPrior(scale=np.inf, weight=0)
SHOCK_SIZES = np.array([2.0, 0.5])


def structure(debt):
    """The impact of g on y, and the two lag matrices."""
    first = np.array([[0.5, 0.2], [0.0, 0.3]]) + debt * np.array([[-0.002, -0.003], [0, 0.002]])
    return 1.2 - 0.01 * debt, first, np.array([[0.1, 0.0], [0.0, -0.1]])


def step(debt, last, before_last, push):
    impact, first, second = structure(debt)
    now = last @ first + before_last @ second + push
    return now + np.array([0, impact * now[0]])


def simulate(units, periods, *, seed=0, in_deviations=False):
    """An unbalanced panel with holes. Unit effects are intercepts, or else added trends."""
    rng = np.random.default_rng(seed)
    rows = []
    for unit in range(units):
        effect, slope = rng.normal(0, 3, (2, 2))
        path, debt = np.zeros((2, 2)), 60.0
        for year in range(rng.integers(periods // 4) - 20, periods):
            push = SHOCK_SIZES * rng.standard_normal(2)
            if not in_deviations:
                push += effect + 0.02 * debt
            path = np.array([step(debt, *path, push), path[0]])
            debt = 60 + 0.8 * (debt - 60) + 12 * rng.standard_normal()
            seen = path[0] + in_deviations * (effect + slope * year / 10)
            if year >= 0 and rng.random() > 0.03:
                rows.append((f"u{unit}", 1800 + year, *seen, debt))
    return pd.DataFrame(rows, columns=["unit", "year", "g", "y", "debt"])


@pytest.fixture(scope="module")
def panel():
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


@pytest.mark.parametrize(
    "prior", [NormalGammaPrior(), FLAT, NormalGammaPrior(scale=2, centre="zero", weight=0.5)]
)
def test_the_fast_sampler_agrees_with_the_textbook_one(prior):
    textbook = runpy.run_path(Path(__file__).parents[3] / "benchmarks" / "textbook_gibbs.py")
    # So few rows that the prior and the degrees of freedom matter.
    options = {"interact": "debt", "effects": "first", "prior": prior, "draws": 12_000}
    model = fit_panel_var(simulate(2, 11), **COLUMNS, **options)
    z, y = model.design.columns[:, :6], model.design.columns[:, 6]
    plain = textbook["textbook_gibbs"](z, y, prior=prior, draws=12_000, burn_in=100, seed=1)
    fast = np.c_[model.coefficients[1], model.variances[:, 1]]

    def features(draws):
        # The last is a joint property of the two blocks.
        return np.c_[draws, ((y - draws[:, :-1] @ z.T) ** 2).sum(axis=1) / draws[:, -1]][::3]

    assert ks_2samp(features(fast), features(plain)).pvalue.min() > 0.001


def test_no_lag_crosses_a_unit_a_gap_or_a_missing_value():
    years = [1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
    data = pd.DataFrame({"unit": ["a"] * 7 + ["b"] * 6, "year": years, "g": np.square(years)})
    data["debt"] = -data["year"]
    data["g"] = data["g"].mask(data["year"] == 11)
    options = {"variables": ["g"], "interact": "debt", "trend": "none", "effects": "first"}
    design = panel_design(data[::-1], unit="unit", time="year", **options)
    used = np.array([2, 3, 6, 7, 8, 10, 13, 14])
    assert design.index.get_level_values("year").tolist() == used.tolist()
    np.testing.assert_array_equal(design.columns[:, [0, 2]], np.c_[used - 1, used] ** 2)
    np.testing.assert_array_equal(design.state, 1 - used)
    twice = panel_design(data, unit="unit", time="year", interaction_lag=2, **options)
    assert twice.state.tolist() == [-1, -5, -6, -11, -12]


@pytest.mark.parametrize(
    ("relabel", "period"),
    [
        (lambda n: 5 * n, "period"),
        (lambda n: round(1990 + n / 12, 2), "period"),
        (lambda n: str(n + 5), "period"),
        (lambda n: pd.Period("1990Q1") + n, "quarter"),
        (lambda n: str(pd.Period("1990Q1") + n), "quarter"),
        (lambda n: pd.Timestamp(1990 + n, 12, 31), "year"),
        (lambda n: str((pd.Period("1990-01") + n).end_time.date()), "month"),
        (lambda n: pd.Timestamp(1990, 1, 1) + pd.offsets.BDay(n), "period"),
    ],
)
def test_any_calendar_gives_the_same_design(panel, relabel, period):
    dated = panel.assign(year=(panel["year"] - 1800).map(relabel)).sample(frac=1, random_state=0)
    design = panel_design(dated.set_index(["unit", "year"]), **COLUMNS, trend="quadratic")
    expected = panel_design(panel, **COLUMNS, trend="quadratic")
    np.testing.assert_allclose(design.columns, expected.columns, atol=1e-9)
    assert design.period == period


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


def test_a_state_that_is_fixed_within_units_and_a_unit_of_one_row(panel):
    data = pd.concat([panel, panel.iloc[:1].assign(unit="lone")])
    data["debt"] = data.groupby("unit")["debt"].transform("mean")
    design = panel_design(data, **COLUMNS, interact="debt")
    assert design.absorbed == len(design.index.unique("unit")) == 5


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


def test_differences_are_taken_draw_by_draw(panel):
    model = fit_panel_var(panel, **COLUMNS, interact="debt")
    high, low = (model.responses(at, size=1) for at in (90, 40))
    gap = response_difference(high, low)
    np.testing.assert_allclose(gap.draws_of("y")[:, 0], 50 * model.coefficients[1][:, -1])
    with pytest.raises(InputError, match="same posterior draws"):
        response_difference(high, low.select(horizon=3))


def test_a_surface_holds_one_states_draws_at_a_time(panel):
    model = fit_panel_var(panel, **COLUMNS, interact="debt", draws=2000)
    one = model.responses(50)
    tracemalloc.start()
    surface = response_surface(model.responses, range(40, 80))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_array_equal(surface.loc["y", 50], one["y"])
    assert peak < 8 * one.draws.nbytes


def test_zero_contours():
    surface = pd.DataFrame([[3, 1, -3, 2], [-1, 1, 1, 1], [1, 0, 1, 1], [0, -1, -1, 1], [0] * 4])
    np.testing.assert_array_equal(zero_contour(surface), [2, 1, np.nan, 3, np.nan])
    crossings = zero_contour(surface, interpolate=True)
    np.testing.assert_array_equal(crossings, [1.25, 0.5, np.nan, 2.5, np.nan])


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda d: pd.concat([d, d.iloc[[3]]]), {}, "u0 appears twice at 180"),
        (lambda d: d.assign(g="x"), {}, "'g' holds .* not numbers"),
        (lambda d: d.assign(g=np.inf), {}, "'g' is infinite for u0 at 180"),
        (lambda d: d.assign(g=np.nan), {}, "'g' has no values"),
        (lambda d: d.assign(g=d["year"]), {"trend": "linear"}, "pure trend"),
        (lambda d: d.assign(y=2 * d["g"]), {}, "lag 1 of y is collinear"),
        (lambda d: d.assign(debt=1), {"interact": "debt"}, "'debt' is constant"),
        (lambda d: d.assign(unit=None), {}, "'unit' is missing"),
        (lambda d: d.assign(year="soon"), {}, "numbers or dates"),
        (lambda d: d.assign(year=d["year"].replace(1820, 1820.4)), {}, "unevenly"),
        (lambda d: d.iloc[:6], {}, "too few rows"),
        (lambda d: d.iloc[:0], {}, "empty"),
        (lambda d: d, {"lags": 45}, "too few rows"),
        (lambda d: d, {"interact": "dept"}, "did you mean 'debt'"),
        (lambda d: d, {"variables": ["g", "g"]}, "named twice"),
        (lambda d: d, {"interact": "g", "interaction_lag": 0}, "must be lagged"),
    ],
)
def test_bad_input_is_named(panel, spoil, options, message):
    with pytest.raises(InputError, match=message):
        fit_panel_var(spoil(panel), **COLUMNS | options)


def test_the_state_is_needed_exactly_when_there_is_an_interaction(panel):
    with pytest.raises(InputError, match="needs an interaction"):
        fit_panel_var(panel, **COLUMNS).responses(50)
    with pytest.raises(InputError, match="one value of 'debt'"):
        fit_panel_var(panel, **COLUMNS, interact="debt").responses()


def lagged_by_hand(panel, *, fitted_from=0):
    """Deviations from unit means, beside their first lags and last year's debt."""
    names = ["g", "y"]
    table = panel.assign(**(panel[names] - panel.groupby("unit")[names].transform("mean")))
    table = table[table["year"] >= fitted_from]
    before = table.assign(year=table["year"] + 1)
    return table.merge(before, on=["unit", "year"], suffixes=("", "1"))


def test_pooled_effects_add_one_constant_and_the_state(panel):
    formula = "y ~ (g1 + y1 + g) * debt1"
    expected = smf.ols(formula, lagged_by_hand(panel)).fit()
    options = {"interact": "debt", "effects": "pooled"}
    design = panel_design(panel, **COLUMNS, **options)
    assert len(design.columns) - design.absorbed - design.own_column(1) == expected.df_resid
    paths = least_squares_paths(design, [40, 70], horizon=0, shock="g", size=2)
    impact = expected.params["g"] + np.array([40, 70]) * expected.params["g:debt1"]
    np.testing.assert_allclose(paths[:, 0], 2 * np.c_[np.ones(2), impact])


def test_rows_left_out_fit_the_trends_and_enter_no_regression(panel):
    flagged = panel.assign(late=panel["year"] >= 1820)
    design = panel_design(flagged, **COLUMNS, interact="debt", effects="first", where="late")
    expected = lagged_by_hand(panel, fitted_from=1820)
    np.testing.assert_allclose(design.columns[:, ::2], expected[["g1", "y1", "g", "y"]], atol=1e-12)
    twice = panel_design(flagged, **COLUMNS, interact="debt", interaction_lag=2, where="late")
    assert twice.index.get_level_values("year").min() == 1822
    with pytest.raises(InputError, match="'debt' must be True or False"):
        panel_design(panel, **COLUMNS, where="debt")


def test_weights_are_the_squared_pull_of_each_outcome_on_a_coefficient(panel):
    design = panel_design(panel, **COLUMNS, interact="debt")
    pull = np.linalg.pinv(design.columns[:, :6])[design.names.index("g times debt")]
    np.testing.assert_allclose(
        design.weights("g times debt", equation="y"), pull**2 / (pull @ pull)
    )
    with pytest.raises(InputError, match="regressor of g"):
        design.weights("g times debt", equation="g")


def test_least_squares_paths_are_those_of_a_posterior_pinned_to_them(panel):
    pinned = NormalGammaPrior(scale=1e-16)
    for interact, states in (("debt", [50]), (None, None)):
        model = fit_panel_var(panel, **COLUMNS, interact=interact, lags=2, prior=pinned, draws=2)
        ours = least_squares_paths(model.design, states, horizon=8, shock="y", size=3)
        theirs = model.responses(states and states[0], horizon=8, shock="y", size=3)
        np.testing.assert_allclose(ours[0], theirs.estimate, atol=1e-6)
    with pytest.raises(InputError, match="needs an interaction"):
        least_squares_paths(model.design, [50], horizon=8, shock="y", size=3)
