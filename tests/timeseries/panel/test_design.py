import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from paperlib.core.errors import InputError
from paperlib.timeseries.panel.design import panel_design

COLUMNS = {"unit": "unit", "time": "year", "variables": ["g", "y"]}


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
        (lambda n: round(1990 + n / 12, 2), "month"),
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


def test_a_state_that_is_fixed_within_units_and_a_unit_of_one_row(panel):
    data = pd.concat([panel, panel.iloc[:1].assign(unit="lone")])
    data["debt"] = data.groupby("unit")["debt"].transform("mean")
    design = panel_design(data, **COLUMNS, interact="debt")
    assert design.absorbed == len(design.index.unique("unit")) == 5


def lagged_by_hand(panel, *, fitted_from=0):
    """Deviations from unit means, beside their first lags and last year's debt."""
    names = ["g", "y"]
    table = panel.assign(**(panel[names] - panel.groupby("unit")[names].transform("mean")))
    table = table[table["year"] >= fitted_from]
    before = table.assign(year=table["year"] + 1)
    return table.merge(before, on=["unit", "year"], suffixes=("", "1"))


@pytest.mark.parametrize(
    ("effects", "controls"),
    [("first", "0"), ("pooled", "debt1"), ("joint", "C(unit) + C(unit):debt1")],
)
def test_the_columns_give_the_regression_with_dummies_and_its_degrees_of_freedom(
    panel, effects, controls
):
    terms = ["g1", "g1:debt1", "y1", "y1:debt1", "g", "g:debt1"]
    expected = smf.ols(f"y ~ {controls} + {'+'.join(terms)}", lagged_by_hand(panel)).fit()
    design = panel_design(panel, **COLUMNS, interact="debt", effects=effects)
    own = design.own_column(1)
    assert design.names[own - 3 : own + 1] == ("lag 1 of y times debt", "g", "g times debt", "y")
    slopes = np.linalg.lstsq(design.columns[:, :own], design.columns[:, own])[0]
    np.testing.assert_allclose(slopes, expected.params[terms])
    assert len(design.columns) - design.absorbed - own == expected.df_resid


@pytest.mark.parametrize(("trend", "degree"), [("constant", 0), ("linear", 1), ("quadratic", 2)])
def test_each_unit_loses_its_own_polynomial_in_the_date(panel, trend, degree):
    design = panel_design(panel, **COLUMNS, lags=2, trend=trend, effects="first")
    ours = pd.DataFrame(design.columns, design.index, design.names)
    for unit, rows in panel.set_index("year").groupby("unit"):
        fit = np.polynomial.Polynomial.fit(rows.index, rows["y"], degree)
        deviations, years = rows["y"] - fit(rows.index.to_numpy()), ours.loc[unit].index
        for lag, name in enumerate(["y", "lag 1 of y", "lag 2 of y"]):
            np.testing.assert_allclose(ours.loc[unit, name], deviations[years - lag], atol=1e-10)


@pytest.mark.parametrize(
    ("transform", "terms_a_unit"), [(np.exp, 1), (np.negative, 1), (np.square, 2)]
)
def test_the_state_is_no_control_where_a_variable_is_a_monotone_transform_of_it(
    panel, transform, terms_a_unit
):
    data = panel.assign(g=transform(panel["debt"] / 60 - 1))
    assert panel_design(data, **COLUMNS, interact="debt").absorbed == 5 * terms_a_unit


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


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda d: pd.concat([d, d.iloc[[3]]]), {}, "u0 appears twice at 180"),
        (lambda d: d.assign(g="x"), {}, "'g' holds .* not numbers"),
        (lambda d: d.assign(g=np.inf), {}, "'g' is infinite for u0 at 180"),
        (lambda d: d.assign(g=np.nan), {}, "'g' has no values"),
        (lambda d: d.assign(g=d["year"]), {"trend": "linear"}, "pure trend"),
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
        panel_design(spoil(panel), **COLUMNS | options)
