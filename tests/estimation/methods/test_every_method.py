"""What must hold for any method. A new file in `methods/` is tested here without being named."""

import io

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from paperlib import (
    InputError,
    SpecificationWarning,
    estimate_multiplier,
    estimate_responses,
    load_responses,
    plot_estimates,
)
from paperlib.cli.main import main
from paperlib.estimation.declaration import InstrumentRole, Method
from paperlib.estimation.options import Count, CountOrWord, Names, Number, Numbers, Switch, Text
from paperlib.estimation.registry import METHODS, OPTIONS
from paperlib.report.diagnostics import describe

RATIO = {"spending": "g", "output": "y", "share": 0.4, "rate": 0.2}
LONG = 4000


def each(condition=lambda method: True):
    chosen = {name: method for name, method in METHODS.items() if condition(method)}
    return pytest.mark.parametrize("method", chosen.values(), ids=chosen)


def is_panel(method):
    return "unit" in method.test_options


def settings(method, **changes):
    shared = {"method": method.name, "variables": ["g", "y"], "lags": 1, "horizon": 8, "draws": 40}
    return shared | method.test_options | changes


@pytest.fixture
def data(economy, method):
    """Call with the number of rows."""
    return lambda rows=120: economy.panel(rows // 4) if is_panel(method) else economy.series(rows)


@pytest.mark.parametrize("wrong_rate", [0, 0.05, 0.4, -0.2])
def test_the_truth_tells_one_discount_rate_from_another(economy, wrong_rate):
    truth, wrong = (economy.multiplier(economy.responses(8), 1, r) for r in (0.2, wrong_rate))
    assert abs(wrong[-1] / truth[-1] - 1) > 3 * Method.test_tolerance
    assert truth[-1] > 3 * truth[0]


@each()
def test_the_true_multiplier_is_found_under_a_rate_and_a_share(economy, data, method):
    truth = economy.multiplier(economy.responses(8), RATIO["share"], RATIO["rate"])
    for instrument in [{}, {"instrument": "z"}] if method.instrument else [{}]:
        result = estimate_multiplier(data(LONG), **settings(method, **instrument), **RATIO)
        assert_allclose(result["multiplier"], truth, rtol=method.test_tolerance)
        lower, upper = result.band()
        assert (lower < upper).all()


@each(lambda method: method.multiplier is None)
def test_each_draw_of_the_multiplier_is_the_ratio_of_discounted_sums(economy, data, method):
    draws = estimate_responses(data(), **settings(method)).select(["g", "y"]).draws
    expected = [economy.multiplier(paths, RATIO["share"], RATIO["rate"]) for paths in draws]
    result = estimate_multiplier(data(), **settings(method), **RATIO)
    assert_allclose(result.draws_of("multiplier"), expected, rtol=1e-9)


@each()
def test_the_shock_has_the_stated_size(economy, data, method):
    result = estimate_responses(data(LONG), **settings(method))
    scale = {"one standard deviation": 1, "one unit": 1 / 2}[method.shock_size]
    assert_allclose(
        result.select(["g", "y"]).estimate / scale,
        economy.responses(8),
        atol=4 * method.test_tolerance,
    )
    assert f"model: {method.title}, lags 1; shock: {result.shock}, of {method.shock_size}" in (
        describe(result)
    )


def var_first_stage(data, role):
    """Spending's innovation on the instrument, or on the instrument's own innovation."""
    inside = role is InstrumentRole.ORDERED_FIRST
    residuals = sm.tsa.VAR(data[["g", "y", "z"] if inside else ["g", "y"]].to_numpy()).fit(1).resid
    stage = sm.OLS(residuals[:, 0], sm.add_constant(residuals[:, 2] if inside else data.z[1:]))
    fits = {
        "F": stage.fit(),
        "robust F": stage.fit(cov_type="HC1"),
        "HAC F": stage.fit(cov_type="HAC", cov_kwds={"maxlags": 1, "use_correction": True}),
    }
    return {name: np.asarray(fit.tvalues)[1] ** 2 for name, fit in fits.items()}


def projected_first_stage(data, horizon):
    """Discounted spending through `horizon`, on the instrument and a lag of everything."""
    spent = sum(data.g.shift(-h) / (1 + RATIO["rate"]) ** h for h in range(horizon + 1))
    x = sm.add_constant(data[["g", "y", "z"]].shift().add_prefix("lag ").assign(z=data.z))
    fit = sm.OLS(spent, x, missing="drop").fit(cov_type="HAC", cov_kwds={"maxlags": horizon + 1})
    return fit.tvalues["z"] ** 2


@each(lambda method: method.instrument)
@pytest.mark.parametrize("ratio", [{}, RATIO], ids=["responses", "multiplier"])
def test_a_first_stage_agrees_with_statsmodels(data, method, ratio):
    sample, options = data(1000), settings(method, instrument="z")
    result = (estimate_multiplier if ratio else estimate_responses)(sample, **options, **ratio)
    found = {name: value for name, value in result.diagnostics.items() if name.endswith("F")}
    printed = [line for line in describe(result) if line.startswith("first-stage F")]
    if not found:
        assert not printed
    elif method.instrument is InstrumentRole.REGRESSOR:
        expected = [projected_first_stage(sample, h) for h in range(9 if ratio else 1)]
        assert found == {"HAC F": pytest.approx(expected, rel=1e-6)}
        assert f"{expected[0]:.1f} on impact" in printed[0]
        assert (f"lowest {min(expected):.1f} at horizon {np.argmin(expected)}" in printed[0]) == (
            bool(ratio)
        )
    else:
        # A prior moves the residuals a little.
        assert found == pytest.approx(var_first_stage(sample, method.instrument), rel=0.01)
        assert printed == [f"first-stage F: {found['F']:.1f} (robust {found['robust F']:.1f})"]


@each()
def test_the_trend_and_the_lags_reach_the_estimator(economy, data, method):
    sample = data(LONG)
    sample["y"] += np.arange(len(sample)) / 10
    sample["g"] += np.arange(len(sample)) / 20
    result = estimate_multiplier(sample, **settings(method, trend=True, lags=2), **RATIO)
    truth = economy.multiplier(economy.responses(8), RATIO["share"], RATIO["rate"])
    assert_allclose(result["multiplier"], truth, rtol=method.test_tolerance)
    assert result.diagnostics["first"] == "1950Q3"


@each()
def test_the_seed_sets_the_draws(data, method):
    first, again, other = (
        estimate_responses(data(), **settings(method, seed=seed)) for seed in (3, 3, 4)
    )
    assert_allclose(first.band(), again.band(), rtol=1e-12)
    if first.draws is not None:
        assert len(first.draws) == 40
        assert not np.allclose(first.draws, other.draws)


def dates_of(sample):
    return sample.index.get_level_values(-1)


@each()
def test_an_exogenous_series_reaches_the_estimator(economy, data, method):
    """A seasonal term enters the equations of both, and so passes for a shock if it is left out."""
    sample = data(LONG)
    sample["season"] = 1.0 * (dates_of(sample).quarter == 1)
    # The term's steady path, which has four quarters.
    slopes = [np.linalg.matrix_power(economy.slopes, h) for h in range(200)]
    path = np.array([sum(slopes[quarter::4]) @ [8, -8] for quarter in range(4)])
    sample[["g", "y"]] += path[dates_of(sample).quarter - 1] + 50
    options = settings(method, draws=10) | RATIO
    seasons = [f"q{n}=quarter(date)=={n}" for n in (2, 3)]
    result = estimate_multiplier(
        sample, exogenous=["Season", "q2", "q3"], define=seasons, **options
    )
    truth = economy.multiplier(economy.responses(8), RATIO["share"], RATIO["rate"])
    assert_allclose(result["multiplier"], truth, rtol=method.test_tolerance)
    assert "exogenous: Season, q2, q3" in describe(result)
    responses = estimate_responses(sample[:200], exogenous="season", **settings(method))
    plain = estimate_responses(sample[:200], **settings(method))
    assert responses.variables == ("g", "y")
    assert not np.allclose(responses.estimate, plain.estimate, rtol=0.1)


@each()
def test_values_at_omitted_dates_do_not_matter(data, method):
    sample, omit = data(160), ["1953Q2..1954", "1957Q1"]
    dates = dates_of(sample)
    left_out = ((dates >= "1953Q2") & (dates <= "1954Q4")) | (dates == "1957Q1")
    sample[["g", "y"]] = np.exp(sample[["g", "y"]] / 100)
    options = settings(method, log=["g", "y"], horizon=2) | RATIO
    whole = estimate_multiplier(sample, **options)
    result = estimate_multiplier(sample, omit=omit, **options)
    lost = whole.diagnostics["observations"] - result.diagnostics["observations"]
    assert lost == (7 + 1 + 1 + 1) * (4 if is_panel(method) else 1)
    assert "omitted: 1953Q2..1954, 1957Q1" in describe(result)
    sample.loc[left_out, ["g", "y", "z"]] = [-999, np.nan, 1e9]
    assert_allclose(estimate_multiplier(sample, omit=omit, **options).band(), result.band())


@each()
def test_raw_data_are_prepared_alike_by_the_command_and_the_function(
    data, method, tmp_path, monkeypatch, capsys
):
    """Nominal months with a code in the first, against the real quarters that they add up to."""
    monkeypatch.chdir(tmp_path)
    quarters = data(160)
    quarters["x"] = np.exp(np.cos(np.arange(160.0)))
    months = quarters.iloc[np.repeat(np.arange(160), 3)].reset_index()
    months["date"] = pd.PeriodIndex(months.date).asfreq("M", "start") + np.tile([0, 1, 2], 160)
    months[list(quarters)] *= np.tile([0.2, 0.3, 0.5], 160)[:, None]
    months = months.assign(p=np.repeat(1 + np.arange(160) / 100, 3))
    months = months.assign(g=(months.g * 3 * months.p).mask(months.date == "1950-01", -9.99e33))
    months.to_csv("months.csv", index=False)

    shared = settings(method, exogenous="x", omit="1955Q1", log="x") | RATIO
    expected = estimate_multiplier(quarters[dates_of(quarters) > "1950Q1"], **shared)
    raw = shared | {"frequency": "quarterly", "aggregate": "sum", "missing": -9.99e33}
    result = estimate_multiplier(months, define={"g": "g/p"}, **raw)
    assert_allclose(result.estimate, expected.estimate, rtol=1e-6)
    assert (
        main(["multiplier", "months.csv", *flags(raw), "--define", "g=g/p", "--save", "m.npz"]) == 0
    )
    printed, saved = capsys.readouterr(), load_responses("m.npz")
    assert_allclose(saved.band(), result.band(), rtol=1e-6)
    recorded = [saved.diagnostics[key] for key in ("define", "exogenous", "omit")]
    assert recorded == [["g=g/p"], ["x"], ["1955Q1"]]
    assert "defined: g=g/p\n" in printed.err


@each()
def test_an_exogenous_series_that_adds_nothing_is_refused_by_name(data, method):
    for expression, cause in {
        "0*t+1": "'x' is constant",
        "date == 1950Q1": "'x' is constant in the rows that are used",
        "date == 1952Q1": "'x' is constant in the rows that are used",
        "2*t+1": "'x' is collinear with 't'",
        "g-y": "'x' is collinear with 'g' and 'y'",
        "lag(y)": "'x' is collinear with the variables' lags",
        "4*year(date)+quarter(date)": "'x' is collinear with the trend",
    }.items():
        options = settings(method, exogenous=["t", "x"], omit="1952Q1", trend=True)
        with pytest.raises(InputError, match=cause):
            estimate_responses(data(), define=f"x={expression}", **options)


@each()
def test_a_share_for_levels_gets_a_warning(data, method):
    sample = data()
    sample[["g", "y"]] = np.exp(sample[["g", "y"]] / 100) * [400, 2000]
    with pytest.warns(SpecificationWarning, match="is for series in logs"):
        estimate_multiplier(sample, **settings(method), **RATIO)


def flags(options):
    for name, value in options.items():
        yield "--" + name.replace("_", "-")
        if value is not True:
            yield ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


@each()
def test_the_command_prints_saves_and_exports_what_the_function_returns(
    data, method, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    data().to_csv("data.csv")
    options = settings(method, seed=3) | RATIO
    assert main(["multiplier", "data.csv", *flags(options), "--save", "m.npz"]) == 0
    printed = capsys.readouterr()
    expected = estimate_multiplier(data(), **options).to_frame().drop(columns="variable")
    assert_allclose(pd.read_csv(io.StringIO(printed.out))[list(expected)], expected, rtol=1e-7)
    assert f"model: {method.title}, lags 1" in printed.err
    assert main(["export", "m.npz"]) == 0
    assert capsys.readouterr() == printed
    assert plot_estimates(load_responses("m.npz")).get_suptitle().startswith(method.title)


@each()
def test_help_shows_the_method_and_its_flags(method, capsys):
    assert main(["irf", "--help"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert f" {method.name} {method.title}; " in text
    assert all(f"[{option.flag}" in text for option in method.takes.values())


def another_value(option):
    if isinstance(option, Count):
        return (option.default or option.least) + 1
    if isinstance(option, CountOrWord):
        return option.choices[0]
    if isinstance(option, Text):
        return next(text for text in (*option.choices, "z") if text != option.default)
    return {Switch: True, Names: ["g"], Number: 0.123, Numbers: [0.123]}[type(option)]


@each()
def test_an_option_of_another_method_is_refused_unless_left_at_its_default(data, method):
    foreign = {name: option for name, option in OPTIONS.items() if name not in method.takes}
    for name, option in foreign.items():
        with pytest.raises(InputError, match=f"{option.flag} applies to .*, not to {method.name}"):
            estimate_responses(data(), **settings(method, **{name: another_value(option)}))
    defaults = {name: option.default for name, option in foreign.items()}
    plain = estimate_responses(data(), **settings(method))
    padded = estimate_responses(data(), **dict.fromkeys(OPTIONS) | defaults | settings(method))
    assert_allclose(padded.estimate, plain.estimate, rtol=1e-12)


@each()
def test_sizes_beyond_the_limit_are_refused_before_any_work(data, method, monkeypatch):
    monkeypatch.setattr("paperlib.core.limits.ARRAY_SIZE", 2000)
    with pytest.raises(InputError, match=r"horizons × variables: .* is beyond the limit"):
        estimate_responses(data(), **settings(method, horizon=30))


BAD_DATA = {
    "did you mean 'yy'": lambda data: data.rename(columns={"y": "yy"}),
    "is repeated": lambda data: pd.concat([data[:11], data[10:]]),
    "'y' is constant": lambda data: data.assign(y=1.0),
    "collinear": lambda data: data.assign(y=2 * data.g + 1),
    "'y' is collinear with 'g'": lambda data: data.assign(y=data.g / 3).round(3),
    "'y' has no values": lambda data: data.assign(y=np.nan),
    "too few rows: 1 cannot": lambda data: data[:1],
}
BAD_SERIES = {
    "gap in the dates between 1952Q2 and 1952Q4": lambda data: data.drop(data.index[10]),
    "'y' has a gap: it is missing at 1952Q3": lambda data: data.mask(data.y.iloc[10] == data),
}
BAD_INSTRUMENTS = {
    "the instrument 'z' is all zeros": lambda data: data.assign(z=0),
    "all zeros after the first lags": lambda data: data.assign(z=1.0 * (np.arange(120) == 1)),
}


@each()
@pytest.mark.parametrize("ratio", [{}, RATIO], ids=["responses", "multiplier"])
def test_bad_data_are_refused_by_their_cause(data, method, ratio):
    faults, options = dict(BAD_DATA), settings(method, lags=4)
    if not is_panel(method):
        faults |= BAD_SERIES
    if method.instrument:
        faults, options = faults | BAD_INSTRUMENTS, options | {"instrument": "z"}
    for cause, spoil in faults.items():
        with pytest.raises(InputError, match=cause):
            (estimate_multiplier if ratio else estimate_responses)(
                spoil(data()), **options, **ratio
            )
