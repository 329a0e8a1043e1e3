import statistics

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from casadi import exp

from paperlib.core.errors import (
    ConvergenceError,
    ExplosiveError,
    InputError,
)
from paperlib.fitting.matching import match_responses
from paperlib.models.linear.solution import solve_linear
from paperlib.models.model import Model
from paperlib.responses import Responses


def growth(v, p):
    returns = p.alpha * v.y(+1) / v.k + 1 - p.delta
    yield "Euler", v.c**-p.gamma == 0.99 * returns * v.c(+1) ** -p.gamma
    yield "production", v.y == exp(v.z) * v.k(-1) ** p.alpha
    yield "resources", v.y == v.c + v.k - (1 - p.delta) * v.k(-1)
    yield "technology", v.z == p.rho * v.z(-1) + v.e + p.echo * v.e(-2)


def closed_form(p):
    k = (p.alpha / (1 / 0.99 - 1 + p.delta)) ** (1 / (1 - p.alpha))
    return {"k": k, "y": k**p.alpha, "c": k**p.alpha - p.delta * k, "z": 0}


TRUTH = {"alpha": 0.36, "delta": 0.04, "gamma": 2.5, "rho": 0.85, "echo": 0.3}
BOUNDS = {
    "alpha": (0.1, 0.6),
    "delta": (0.01, 0.2),
    "gamma": (0.1, 20),
    "rho": (0, 1.2),
    "echo": (-1, 1),
}
DECLARED = {
    "variables": "c k y z",
    "exogenous": "e",
    "parameters": {"alpha": 0.25, "delta": 0.1, "gamma": 1, "rho": 0.5, "echo": 0},
}
MODEL = Model(growth, **DECLARED, steady_state=closed_form)
TARGET = solve_linear(MODEL.with_parameters(TRUTH)).impulse(
    "e", size=0.01, variables="y c k", horizon=15, percent=True
)
OPTIONS = {"shock": "e", "bounds": BOUNDS, "size": 0.01, "percent": True}


def noisy(draws):
    noise = np.random.default_rng(0).normal(0, 0.01, (draws, *TARGET.estimate.shape))
    return Responses(
        variables=TARGET.variables,
        estimate=TARGET.estimate,
        draws=TARGET.estimate + noise,
        bands="efron",
    )


@pytest.mark.parametrize("sizing", [{}, {"size": 7, "normalise_on": "y"}])
def test_matching_recovers_known_parameters_and_counts_failed_solves(sizing):
    match = match_responses(MODEL, TARGET, **OPTIONS | sizing, weights=1, starts=12)
    assert match.parameters.to_dict() == pytest.approx(TRUTH, rel=1e-5)
    assert match.responses.estimate == pytest.approx(TARGET.estimate, abs=1e-6)
    assert match.model.parameters["rho"] == match.parameters["rho"]
    assert 0 < match.failed_solves["ExplosiveError"] < match.solves
    assert "ExplosiveError" in repr(match)


def test_an_estimate_stops_exactly_at_a_binding_bound():
    bounds = BOUNDS | {"rho": (0, 0.7)}
    match = match_responses(MODEL, TARGET, **OPTIONS | {"bounds": bounds}, weights=1)
    assert match.parameters["rho"] == 0.7


def test_a_response_of_no_weight_has_no_say():
    spoiled = TARGET.scaled({"k": 3})
    match = match_responses(MODEL, spoiled, **OPTIONS, weights=[1, 1, 0])
    assert match.parameters.to_dict() == pytest.approx(TRUTH, rel=1e-3)


def test_bootstrap_errors_agree_with_the_delta_method():
    match = match_responses(MODEL, noisy(150), **OPTIONS, draws=150)
    linear = ["alpha", "rho", "echo"]
    widths = pd.Series({name: np.ptp(BOUNDS[name]) for name in linear})
    expected = widths / match.identification["net"][linear]
    assert match.summary()["standard_error"][linear].to_numpy() == pytest.approx(expected, rel=0.2)
    assert match.responses.draws.shape == (150, 16, 3)


def test_workers_do_not_change_the_result():
    one, two = (match_responses(MODEL, noisy(30), **OPTIONS, draws=30, jobs=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one.draws, two.draws, check_exact=True)


def test_parameters_that_enter_as_a_product_are_shown_to_be_unidentified():
    model = Model(
        lambda v, p: {"x": v.x == p.rho * v.x(-1) + p.a * p.b * v.e},
        variables="x",
        exogenous="e",
        parameters={"rho": 0.2, "a": 1, "b": 1},
        steady_state={"x": 0},
    )
    target = Responses(variables=("seen",), estimate=2 * 0.5 ** np.arange(8)[:, None])
    bounds = {"rho": (0, 0.9), "a": (0, 3), "b": (0, 3)}
    table = match_responses(
        model, target, shock="e", bounds=bounds, observed={"seen": "x"}, weights=1
    ).identification
    assert table["alone"].min() > 1
    assert table["net"]["rho"] > 1 and table["net"][["a", "b"]].max() < 1e-6


def test_a_search_that_does_not_end_raises():
    with pytest.raises(ConvergenceError, match="no minimum was found in 2 steps"):
        match_responses(MODEL, TARGET, **OPTIONS, weights=1, max_steps=2)
    with pytest.raises(ExplosiveError, match=r"1\.1"):
        match_responses(MODEL.with_parameters(rho=1.1), TARGET, **OPTIONS, weights=1)


def test_a_search_stopped_by_unsolvable_parameters_is_no_estimate():
    model = Model(
        lambda v, p: {"x": v.x == p.rho * v.x(-1) + v.e},
        variables="x",
        exogenous="e",
        parameters={"rho": 0.2},
        steady_state={"x": 0},
    )
    target = Responses(variables=("x",), estimate=1.1 ** np.arange(8)[:, None])
    with pytest.raises(ConvergenceError, match="ran into parameters"):
        match_responses(model, target, shock="e", bounds={"rho": (0, 2)}, weights=1)


def test_draws_that_fail_are_counted_and_left_out():
    match = match_responses(MODEL.with_parameters(TRUTH), noisy(5), **OPTIONS, draws=5, max_steps=1)
    assert match.draws["rho"].isna().all() and match.responses.draws is None
    assert "5 of 5 draws" in repr(match)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bounds": {"rh": (0, 1)}}, "did you mean 'rho'"),
        ({"bounds": {"rho": (1, 0)}}, "finite .lower, upper."),
        ({"bounds": {"rho": (0.6, 0.9)}}, "outside its bounds"),
        ({"bounds": {}}, "at least one"),
        ({"weights": None}, "no draws or standard errors"),
        ({"weights": [1, 2]}, "must be numbers that fit"),
        ({"weights": -1}, "not negative"),
        ({"weights": 0}, "cannot determine 5"),
        ({"draws": 3}, "target has 0"),
        ({"observed": {"y": "gdp"}}, "unknown variable 'gdp'"),
        ({"observed": {"y": "z"}}, "no percent change"),
        ({"normalise_on": "g"}, "unknown observed variable"),
        ({"shock": "u"}, "unknown exogenous variable"),
    ],
)
def test_faulty_requests_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        match_responses(MODEL, TARGET, **OPTIONS | {"weights": 1} | changes)


# Its responses are b times SHAPE, so matching them is weighted least squares through the origin.
PROPORTIONAL = Model(
    lambda v, p: {"x": v.x == 0.5 * v.x(-1) + v.e, "y": v.y == p.b * v.x},
    variables="x y",
    exogenous="e",
    parameters={"b": 1},
    steady_state={"x": 0, "y": 0},
)
SHAPE = 0.5 ** np.arange(4)
SLOPE_ONLY = {"shock": "e", "bounds": {"b": (-10, 10)}, "tolerance": 1e-12, "jobs": 1}


@pytest.fixture(scope="module")
def regression():
    """A match to 21 draws, statsmodels' fit to the estimate, and its sorted slopes by draw."""
    rng = np.random.default_rng(0)
    estimate = np.array([2.1, 0.7, 0.9, 0.1])
    draws = estimate + rng.normal(0, [0.4, 0.1, 0.3, 0.2], (21, 4))
    target = Responses(
        variables=("y",), estimate=estimate[:, None], draws=draws[..., None], bands="efron"
    )
    weights = 1 / np.diag(np.cov(draws.T))
    fits = [sm.WLS(y, SHAPE, weights).fit() for y in (estimate, *draws)]
    match = match_responses(PROPORTIONAL, target, **SLOPE_ONLY, draws=21)
    return match, fits[0], sorted(fit.params[0] for fit in fits[1:])


def test_default_weights_give_weighted_least_squares(regression):
    match, fit, slopes = regression
    assert match.parameters["b"] == pytest.approx(fit.params[0])
    assert match.objective == pytest.approx(fit.ssr)
    assert match.summary()["standard_error"]["b"] == pytest.approx(statistics.stdev(slopes))
    in_errors = 20 / fit.normalized_cov_params.item() ** 0.5
    assert match.identification.loc["b"].tolist() == pytest.approx([in_errors] * 2, rel=1e-5)


@pytest.mark.parametrize(("level", "outside"), [(0.9, 1), (0.8, 2), (0.4, 6)])
def test_the_interval_leaves_the_same_number_of_draws_in_each_tail(regression, level, outside):
    match, _, slopes = regression
    limits = match.summary(level).loc["b", ["lower", "upper"]].tolist()
    assert limits == pytest.approx([slopes[outside], slopes[-1 - outside]])


def test_normalising_sizes_the_shock_and_takes_only_that_impact_out_of_the_objective():
    x = 3 * SHAPE + [0, 0.1, 0.2, 0]
    target = Responses(variables=("y", "x"), estimate=np.column_stack([6 * SHAPE, x]))
    match = match_responses(PROPORTIONAL, target, **SLOPE_ONLY, normalise_on="x", weights=1)
    assert match.parameters["b"] == pytest.approx(2, rel=1e-5)
    assert match.objective == pytest.approx(0.1**2 + 0.2**2)
