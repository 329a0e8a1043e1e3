"""What is particular to one method."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose, assert_array_equal

from paperlib import InputError, WeakInstrumentWarning, estimate_multiplier, estimate_responses
from paperlib.estimation.registry import specify
from paperlib.report.diagnostics import describe

GY = {"variables": ["g", "y"]}
PANEL = {"method": "panel", "unit": "country", "draws": 50, "horizon": 4, **GY}
RATIO = {"spending": "g", "output": "y"}


@pytest.mark.parametrize(("trend", "terms"), [(None, "c"), (True, "ct")])
def test_cholesky_and_its_defaults_agree_with_statsmodels(economy, trend, terms):
    data = economy.series()
    result = estimate_responses(data, method="cholesky", trend=trend, **GY)
    fit = sm.tsa.VAR(data[["g", "y"]].to_numpy()).fit(4, trend=terms)
    assert_allclose(result.estimate, fit.orth_ma_rep(20)[..., 0], atol=1e-8)
    root = 1 / abs(fit.roots).min()
    assert result.diagnostics["largest_root"] == pytest.approx(root)
    assert describe(result)[-2:] == [
        "bands: 1,000 centred bootstrap draws, seed 0",
        f"stability: largest root {root:.3f}, stable",
    ]


def test_cholesky_orders_an_instrument_first_and_shows_it_only_if_asked(economy):
    data = economy.series()
    paths = sm.tsa.VAR(data[["z", "g", "y"]].to_numpy()).fit(4).orth_ma_rep(20)[..., 0]
    for variables, columns in ((["g", "y"], [1, 2]), (["g", "z", "y"], [1, 0, 2])):
        options = {"method": "cholesky", "instrument": "z", "variables": variables, "draws": 0}
        result = estimate_responses(data, **options)
        assert (result.shock, result.has_bands) == ("z", False)
        assert_allclose(result.estimate, paths[:, columns], atol=1e-8)


@pytest.mark.parametrize("method", ["cholesky", "proxy", "bvar", "lp"])
def test_the_first_stage_is_that_of_spending_wherever_it_stands(economy, method):
    options = {"method": method, "instrument": "z", "draws": 200, "horizon": 0, **RATIO}
    first, last = (
        estimate_multiplier(economy.series(), variables=order, **options).diagnostics["HAC F"]
        for order in (["g", "y"], ["y", "g"])
    )
    assert last == pytest.approx(first, rel=0.02)


@pytest.mark.parametrize("method", ["cholesky", "bvar", "lp"])
def test_responses_report_the_first_stage_of_the_first_variable_but_the_instrument(economy, method):
    def strength(variables, instrument="z"):
        options = {"method": method, "variables": variables, "instrument": instrument, "draws": 9}
        return estimate_responses(economy.series(), **options).diagnostics.get("HAC F")

    assert strength(["z", "g", "y"]) == pytest.approx(strength(["g", "y"]))
    assert strength(["g", "y"]) is not None
    assert strength(["z"]) is strength(["g", "y"], None) is None


@pytest.mark.parametrize("method", ["cholesky", "proxy", "bvar", "lp"])
def test_a_short_sample_and_a_series_that_is_only_a_lag_are_refused(economy, method):
    data, options = economy.series(), {"method": method, "instrument": "z", "horizon": 4, **GY}
    with pytest.raises(InputError, match="too few rows"):
        estimate_responses(data[:12], **options)
    with pytest.raises(InputError, match="is collinear with the"):
        estimate_responses(data.assign(y=data.g.shift()), **options)


def test_a_short_external_instrument_leaves_the_var_its_sample(economy):
    data = economy.series()
    result = estimate_responses(
        data.assign(z=data.z[40:]), method="proxy", instrument="z", draws=0, **GY
    )
    assert result.diagnostics["notes"] == ["z covers only 80 rows (1960Q1 to 1979Q4)"]
    assert (result.diagnostics["first"], result.diagnostics["last"]) == ("1951Q1", "1979Q4")
    root = 1 / abs(sm.tsa.VAR(data[["g", "y"]].to_numpy()).fit(4).roots).min()
    assert result.diagnostics["largest_root"] == pytest.approx(root)


def test_a_weak_external_instrument_warns(economy):
    data = economy.series().assign(z=np.random.default_rng(1).standard_normal(120))
    with pytest.warns(WeakInstrumentWarning):
        estimate_responses(data, method="proxy", instrument="z", draws=0, **GY)


@pytest.mark.parametrize(
    "options", [{"method": "cholesky"}, {"method": "proxy", "instrument": "z"}]
)
def test_bootstrap_bands_hold_the_estimate_and_cover_a_persistent_truth(options):
    """On these samples the plain moving-block bands cover less than half of the time."""
    covered = []
    for seed in range(60):
        shock, other, noise = np.random.default_rng(seed).standard_normal((3, 160))
        g = np.convolve(shock, 0.95 ** np.arange(160))[:160]
        data = pd.DataFrame({"g": g, "y": g / 2 + other, "z": shock + noise / 2})
        result = estimate_responses(data, horizon=12, draws=100, **GY, **options)
        lower, upper = result.band()
        assert ((lower < result.estimate) & (result.estimate < upper)).all()
        covered.append(lower[12, 0] < 0.95**12 < upper[12, 0])
    assert 0.53 < np.mean(covered) < 0.8


def test_bvar_centres_only_a_persistent_series_on_a_random_walk(economy):
    """Spending's autocorrelation is 0.4, and output's 0.9."""
    result = estimate_responses(economy.series(400), method="bvar", draws=50, **GY)
    assert result.diagnostics["prior"]["own_lag"] == {"g": 0, "y": 1}
    *_, prior, convergence, stability = describe(result)
    assert prior.endswith("centred on a random walk for y")
    assert convergence.startswith("convergence: the draws are independent")
    assert stability == "stability: 0% of draws are explosive; all are kept"


@pytest.mark.parametrize(
    ("method", "line"), [("bvar", "100% of draws are explosive"), ("cholesky", "VAR is explosive")]
)
def test_an_explosive_series_is_reported(economy, method, line):
    data = economy.series()
    data["y"] += 1.05 ** np.arange(120)
    assert line in describe(estimate_responses(data, method=method, lags=1, draws=50, **GY))[-1]


@pytest.mark.parametrize("lags", [0, 2])
def test_lp_regresses_on_the_instrument_with_its_lags_among_the_controls(economy, lags):
    data = economy.series()[["g", "y", "z"]]
    result = estimate_responses(data, method="lp", instrument="z", lags=lags, horizon=3, **GY)
    x = pd.concat([data.z, *(data.shift(lag + 1) for lag in range(lags))], axis=1).to_numpy()
    fit = sm.OLS(data.y.shift(-3).to_numpy(), sm.add_constant(x), missing="drop")
    fit = fit.fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    assert_allclose([result["y"][3], result.standard_error[3, 1]], [fit.params[1], fit.bse[1]])
    assert any(line.endswith("HC3 errors; 1,000 draws, seed 0") for line in describe(result))


def test_the_lp_multiplier_is_two_stage_least_squares_on_cumulated_series(economy):
    data = economy.series()[["g", "y", "z"]]
    result = estimate_multiplier(
        data, method="lp", instrument="z", lags=1, horizon=3, **GY, **RATIO
    )
    sums = data.rolling(4).sum().shift(-3)[1:-3]
    controls = sm.add_constant(data.shift()[1:-3].to_numpy())
    fitted = sm.OLS(sums.g, np.column_stack([data.z[1:-3], controls])).fit().fittedvalues
    second = sm.OLS(sums.y.to_numpy(), np.column_stack([fitted, controls])).fit()
    assert result["multiplier"][3] == pytest.approx(second.params[0])


@pytest.fixture(scope="module")
def indebted(economy):
    """The impact multiplier is 1 - debt / 100."""
    countries = {
        f"c{debt}": economy.series(80, debt, 1 - debt / 100).assign(debt=debt + np.arange(80) % 5)
        for debt in range(20, 120, 10)
    }
    return pd.concat(countries, names=["country"])


def test_a_panel_multiplier_falls_with_debt_as_simulated(indebted):
    results = estimate_multiplier(indebted, interact="debt", at=[90, 40, 90], **PANEL, **RATIO)
    assert list(results) == [90, 40]
    assert_allclose([one["multiplier"][0] for one in results.values()], [0.12, 0.62], atol=0.06)


def test_a_panel_is_shown_at_the_quartiles_of_its_state(indebted):
    lagged = indebted.debt.groupby("country").shift()
    results = estimate_responses(indebted, interact="debt", **PANEL)
    assert list(results) == lagged.quantile([0.25, 0.5, 0.75]).round(1).tolist()


def test_a_panels_chains_are_distinct_and_all_kept(indebted):
    one, three = (estimate_responses(indebted, chains=n, **PANEL) for n in (1, 3))
    assert_array_equal(three.draws[:50], one.draws)
    assert len(np.unique(three.draws[:, 0, 0])) == 150
    lines = describe(three)
    assert "bands: 50 posterior draws in each of 3 chains, seed 0" in lines
    assert any("R-hat" in line for line in lines)


def test_a_gap_in_a_panel_is_allowed_and_reported(indebted):
    record = estimate_responses(indebted.drop(indebted.index[5]), **PANEL).diagnostics
    assert record["notes"] == ["there are gaps in c20; no lag crosses one"]
    assert (record["lags"], record["observations"]) == (1, 10 * 79 - 2)
    assert (record["first"], record["last"]) == ("1950Q2", "1969Q4")


def test_a_panel_of_two_dates_is_refused(indebted):
    with pytest.raises(InputError, match="too few rows"):
        estimate_responses(indebted.groupby("country").head(2), **PANEL)


@pytest.mark.parametrize(
    ("method", "options", "refusal"),
    [
        ("lp", {"lags": 100, "rows": 10**6}, "rows × variables × lags: 202,000,000"),
        ("lp", {"horizon": 999, "rows": 200_000}, "rows × horizons × variables: 400,000,000"),
        ("cholesky", {"draws": 10**6, "horizon": 199}, "horizons × variables: 400,000,000"),
        ("cholesky", {"draws": 10**6, "rows": 300}, "draws × rows: 300,000,000"),
        ("bvar", {"draws": 10**6, "lags": 99}, "draws × coefficients: 400,000,000"),
        ("panel", {"draws": 10**6, "lags": 5, "chains": 3}, r"lags\)²: 300,000,000"),
        ("panel", {"draws": 10**6, "chains": 3, "at": [1, 2]}, "variables: 252,000,000"),
    ],
)
def test_each_method_counts_its_own_arrays(method, options, refusal):
    options = options | ({"unit": "country", "interact": "debt"} if method == "panel" else {})
    rows = options.pop("rows", 100)
    with pytest.raises(InputError, match=refusal):
        specify(method, ["g", "y"], **options).require_room(rows)
