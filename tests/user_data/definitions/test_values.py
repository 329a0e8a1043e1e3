"""The numbers that definitions give, against pandas and NumPy."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from paperlib import InputError
from paperlib.user_data.definitions import parse_definitions

QUARTERS = pd.period_range("2018Q1", periods=16, freq="Q", name="date")
DATA = pd.DataFrame(np.random.default_rng(0).uniform(1, 3, (16, 2)), QUARTERS, ["x", "p"])
x, p = DATA.x, DATA.p


def value(expression, data=DATA, **options):
    return parse_definitions(f"a={expression}").applied(data, ["a"], **options).a


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("-x^2", -(x**2)),
        ("-x**2 + 2^-p", -(x**2) + 2**-p),
        ("2^x^2", 2 ** (x**2)),
        ("x - p - 1", x - p - 1),
        ("x / p / 2 * 3", x / p / 2 * 3),
        ("1 + x * p ^ 2 − +-1", 2 + x * p**2),
        ("100 * LN(X / P)", 100 * np.log(x / p)),
        ("exp(sqrt(abs(x - p)))", np.exp(np.sqrt(abs(x - p)))),
        ("x + 1 > p * 2", x + 1 > p * 2),
        ("1.5 < x <= 2.5", x.between(1.5, 2.5)),
        ("(1.5 < x) <= 0.5", x <= 1.5),
        ("-(x > 2) - (p != x)", -1.0 * (x > 2) - 1),
        ("lag(x) + lag(x * p, 3) + lag(p, 0)", x.shift() + (x * p).shift(3) + p),
        ("diff(log(x)) + diff(p, 4)", np.log(x).diff() + p.diff(4)),
        ("lag(x, 1000)", x * np.nan),
        ("+".join(["x"] * 499), 499 * x),
        ("log(exp(" * 15 + "x" + "))" * 15, x),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_arithmetic_is_the_usual_one(expression, expected):
    assert_allclose(value(expression), expected.astype(float), rtol=1e-11)


@pytest.mark.parametrize("expression", ["x > 2", "x != 2", "0 < p < x", "x^0", "1^x", "0*x"])
def test_what_is_missing_stays_missing(expression):
    found = value(expression, DATA.assign(x=x.mask(x.index == "2019Q1")))
    assert list(found.index[found.isna()]) == [QUARTERS[4]]
    assert "undefined" not in found.attrs


def test_definitions_apply_in_order_and_may_give_a_name_a_new_meaning():
    definitions = parse_definitions(["old=x", "x=x/p", "X=2*X", "b=X+old"])
    found = definitions.applied(DATA, ["b", "P"])
    assert list(found) == ["b", "p"]
    assert_allclose(found.b, 2 * x / p + x)


def test_a_column_keeps_the_spelling_that_a_definition_told_apart_from_its_own():
    data = DATA.rename(columns=str.upper)
    found = parse_definitions(["p=log(P)", "s=X/P"]).applied(data, ["p", "s", "P"])
    assert_allclose(found, np.column_stack([np.log(p), x / p, p]))
    assert found.attrs["notes"] == ["in s=X/P, P is the column, and not the definition p"]
    assert_allclose(value("X/x", data.assign(x=p)), x / p)


def test_work_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("paperlib.core.limits.ARRAY_SIZE", 40)
    with pytest.raises(InputError, match="rows × terms in definitions: 48 is beyond"):
        value("x + p")


def test_a_long_run_of_definitions_is_computed_once_each():
    found = parse_definitions(["x=x+x"] * 100).applied(DATA, ["x"])
    assert_allclose(found.x, x * 2.0**100)


@pytest.mark.parametrize(
    "dates",
    [
        QUARTERS,
        pd.period_range("1990-01", periods=16, freq="6M"),
        pd.Index(range(5, 85, 5)),
        pd.date_range("2020-01-03", periods=16, freq="7D"),
    ],
    ids=["quarters", "half-years", "counts", "weeks"],
)
def test_a_lag_goes_by_date_and_stays_in_its_unit(dates):
    whole = DATA.set_axis(dates)
    kept = np.arange(16) != 6
    expected = whole.x.where(kept).shift()[kept]
    assert_array_equal(value("lag(x)", whole[kept]), expected)
    panel = pd.concat({"A": whole[:3], "B": whole[3:][kept[3:]], "C": whole})
    expected.iloc[3] = np.nan
    assert_array_equal(value("lag(x)", panel), [*expected, *whole.x.shift()])


def test_a_lag_of_days_crosses_a_weekend_and_no_longer_break():
    days = pd.bdate_range("2020-01-01", periods=8).append(pd.bdate_range("2020-03-02", periods=8))
    expected = [*x[:8].shift(3), *x[8:].shift(3)]
    assert_array_equal(value("lag(x, 3)", DATA.set_axis(days)), expected)


def test_a_trend_is_fitted_by_date_and_unit_by_unit():
    kept = np.arange(16) != 6
    panel = pd.concat({"A": DATA[kept], "B": DATA.assign(x=p[2:]), "C": DATA[:3]})
    found = value("trend(x, 2)", panel)
    for unit, series in {"A": x[kept], "B": p[2:]}.items():
        time = QUARTERS.get_indexer(series.index)
        expected = np.exp(np.polyval(np.polyfit(time, np.log(series), 2), time))
        assert_allclose(found[unit].dropna(), expected, rtol=1e-10)
    assert found["C"].isna().all()
    assert found.attrs["notes"] == [
        "trend(x, 2) is fitted on 2018Q1 to 2021Q4, unit by unit",
        "trend(x, 2) has too few values in C",
    ]
    with pytest.raises(InputError, match="needs at least 4 values, and has 3"):
        value("trend(x, 2)", DATA[:3])


def test_a_trend_of_high_degree_is_exact_on_a_long_sample():
    months = pd.period_range("1700-01", periods=4000, freq="M")
    curve = np.exp(np.polyval(np.arange(11.0) / 5, np.linspace(-1, 1, 4000)))
    assert_allclose(value("trend(x, 10)", pd.DataFrame({"x": curve}, months)), curve, rtol=1e-10)


def test_a_trend_is_not_fitted_on_omitted_dates():
    skipped = np.arange(16) == 6
    found = value("trend(x, 1)", DATA.assign(x=x.mask(skipped, -999)), omitted=skipped)
    assert_allclose(found[~skipped], value("trend(x, 1)", DATA[~skipped]))


@pytest.mark.parametrize(
    ("expression", "rows"),
    [
        ("date == 2020Q2", [9]),
        ("DATE == '2020-q2'", [9]),
        ("date == 2020-05", [9]),
        ("date == 2020", [8, 9, 10, 11]),
        ("year > 2020", [12, 13, 14, 15]),
        ("2019 > date", [0, 1, 2, 3]),
        ("2019Q4 <= date < 2020-04-01", [7, 8]),
        ("(quarter >= 2021.5) + (Quarter == 2018Q1)", [0, 14, 15]),
        ("(3 < quarter) * (month == 12)", [3, 7, 11, 15]),
        ("1 - (date != 2018Q2)", [1]),
        ("(quarter(date) == 1) * (year(date) <= 2019)", [0, 4]),
    ],
)
def test_a_date_makes_a_dummy(expression, rows):
    assert_array_equal(value(expression), np.isin(np.arange(16), rows))


def test_without_dates_an_observation_has_a_number_and_no_year():
    counted = DATA.set_axis(pd.RangeIndex(1, 17))
    assert value("date > 12", counted).sum() == 4
    for expression in ("year >= 2008", "date == 2020Q2", "month(date)"):
        with pytest.raises(InputError, match=r"--define a=.*the data have no dates"):
            value(expression, counted)


@pytest.mark.parametrize(
    ("expression", "rows", "cause"),
    [
        ("2 * log(x)", 1, "log(x) takes the logarithm of a number that is not positive at 2019Q1"),
        (
            "diff(log(x))",
            2,
            "log(x) takes the logarithm of a number that is not positive at 2019Q1",
        ),
        ("p/x > 1", 1, "p/x divides by zero at 2019Q1"),
        ("1/(1/x)", 1, "1/x divides by zero at 2019Q1"),
        ("x^-1", 1, "x^-1 divides by zero at 2019Q1"),
        ("(x - 1)^0.5", 1, "(x - 1)^0.5 takes a root of a negative number at 2019Q1"),
        ("trend(x, 1)", 16, "trend(x, 1) takes the logarithm of a number that is not positive"),
        ("9^9^9^9", 16, "9^9^9 is too large at 2018Q1"),
    ],
)
def test_what_cannot_be_computed_is_told_from_what_is_missing(expression, rows, cause):
    found = value(expression, DATA.assign(x=x.mask(x.index == "2019Q1", 0)))
    causes = found.attrs["undefined"]["a"]
    assert len(causes) == rows
    assert found[list(causes)].isna().all()
    assert next(iter(causes.values())).startswith(cause)
