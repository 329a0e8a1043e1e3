import numpy as np
import pytest
from casadi import exp, sqrt
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import (
    ExplosiveError,
    IndeterminacyError,
    InputError,
    SolutionError,
)
from paperlib.models.linear.solution import solve_linear
from paperlib.models.model import Model


def brock_mirman(v, p):
    yield "Euler", 1 / v.c == p.beta * p.alpha * v.y(+1) / v.k / v.c(+1)
    yield "production", v.y == exp(v.z) * v.k(-1) ** p.alpha
    yield "resources", v.y == v.c + v.k


def three_equations(v, p):
    yield "demand", v.gap == v.gap(+1) - (v.i - v.pi(+1)) / p.sigma
    yield "Phillips", v.pi == p.beta * v.pi(+1) + p.kappa * v.gap
    yield "rule", v.i == p.phi * v.pi + v.stance
    yield "stance", v.stance == p.rho * v.stance(-1) + v.e


GROWTH = Model(
    brock_mirman,
    variables="c k y",
    exogenous="z",
    parameters={"alpha": 0.3, "beta": 0.99},
    guess={"c": 0.5, "k": 0.2, "y": 0.7},
)
KEYNES = Model(
    three_equations,
    variables="gap pi i stance",
    exogenous="e",
    parameters={"sigma": 1, "beta": 0.99, "kappa": 0.1, "phi": 1.5, "rho": 0.5},
    steady_state=dict.fromkeys(["gap", "pi", "i", "stance"], 0),
)


def small(equations, variables="x"):
    zeros = dict.fromkeys(variables.split(), 0)
    return Model(equations, variables=variables, exogenous="e", steady_state=zeros)


@given(st.floats(0.15, 0.55), st.floats(0.8, 0.999))
def test_brock_mirman_saves_a_constant_share(alpha, beta):
    solution = solve_linear(GROWTH.with_parameters(alpha=alpha, beta=beta))
    responses = solution.impulse("z", size=0.01, horizon=8, percent=True)
    for name in "cky":
        assert responses[name].to_numpy() == pytest.approx(alpha ** np.arange(9), abs=1e-10)
    assert solution.roots == pytest.approx([alpha])
    assert solution.to_frame().loc["k", "k(-1)"] == pytest.approx(alpha)


@given(st.floats(1.01, 3), st.floats(0, 0.99), st.floats(0.01, 0.5), st.floats(0.5, 4))
def test_the_three_equation_model_has_its_textbook_solution(phi, rho, kappa, sigma):
    model = KEYNES.with_parameters(phi=phi, rho=rho, kappa=kappa, sigma=sigma)
    responses = solve_linear(model).impulse("e", horizon=6)
    path = rho ** np.arange(7) / ((1 - 0.99 * rho) * sigma * (1 - rho) + kappa * (phi - rho))
    assert responses["gap"].to_numpy() == pytest.approx(-(1 - 0.99 * rho) * path, abs=1e-9)
    assert responses["pi"].to_numpy() == pytest.approx(-kappa * path, abs=1e-9)


@pytest.mark.parametrize("phi", [0.5, 0.999, 1.0])
def test_a_passive_rule_is_indeterminate_and_the_root_is_named(phi):
    forward = np.linalg.solve([[1, 1], [0, 0.99]], [[1, phi], [-0.1, 1]])
    root = np.abs(np.linalg.eigvals(forward)).min()
    with pytest.raises(IndeterminacyError, match=f"2 stable roots for 1 .* modulus {root:.6g} "):
        solve_linear(KEYNES.with_parameters(phi=phi))


def test_an_explosive_process_is_refused_and_the_root_is_named():
    with pytest.raises(ExplosiveError, match=r"0 stable roots for 1 .* modulus 1\.02"):
        solve_linear(KEYNES.with_parameters(rho=1.02))


def test_the_right_count_of_roots_in_the_wrong_places_is_refused():
    model = small(lambda v, p: {"a": v.x == 2 * v.x(-1) + v.e, "b": v.y == 2 * v.y(+1)}, "x y")
    with pytest.raises(ExplosiveError, match="belong to other variables"):
        solve_linear(model)


def test_dependent_or_kinked_equations_are_named():
    def twice(v, p):
        return {"a": v.x == v.y(-1), "b": 2 * v.x == 2 * v.y(-1), "fine": v.z == v.e + v.x}

    with pytest.raises(SolutionError, match=r"not independent: \['a', 'b'\]"):
        solve_linear(small(twice, "x y z"))
    with pytest.raises(SolutionError, match="'root' has no finite derivative"):
        solve_linear(small(lambda v, p: {"root": sqrt(v.x) == v.e}))


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (lambda v: v.x == 2 * v.e, [0, 0, 2, 0, 0]),
        (lambda v: v.x == v.x(-1) + v.e, [0, 0, 1, 1, 1]),
        (lambda v: v.x == 0.5 * v.x(+1) + v.e, [0.25, 0.5, 1, 0, 0]),
        (lambda v: v.x == 0.5 * v.x(+2) + v.e(-2), [0.25, 0, 0.5, 0, 1]),
        (lambda v: v.x == 0.5 * v.x(-2) + v.e(+2), [1, 0, 0.5, 0, 0.25]),
    ],
)
def test_news_of_a_shock_two_periods_ahead(equation, expected):
    solution = solve_linear(small(lambda v, p: {"only": equation(v)}))
    for horizon in (0, 1, 4):
        found = solution.anticipated({"e": [0, 0, 1]}, horizon=horizon)["x"]
        assert found.to_numpy() == pytest.approx(expected[: horizon + 1], abs=1e-12)


@pytest.mark.parametrize(
    ("paths", "options", "message"),
    [
        ({"ee": [1]}, {}, "did you mean 'e'"),
        ({}, {}, "at least one"),
        ({"e": [np.nan]}, {}, "finite numbers"),
        ({"e": 1}, {}, "one a period"),
        ({"e": [1]}, {"variables": "gdp"}, "unknown variable 'gdp'"),
        ({"e": [1]}, {"horizon": -1}, "horizon"),
        ({"e": [1]}, {"percent": True}, "no percent change"),
    ],
)
def test_faulty_requests_are_refused(paths, options, message):
    with pytest.raises(InputError, match=message):
        solve_linear(KEYNES).anticipated(paths, **options)


def test_roots_come_by_modulus_and_rules_under_their_dates():
    def equations(v, p):
        return {"a": v.x == 0.5 * v.x(-1) + 2 * v.e(-1), "b": v.y == -0.9 * v.y(-1) + 3 * v.x}

    solution = solve_linear(small(equations, "x y"))
    assert solution.roots == pytest.approx([-0.9, 0.5])
    rule = {"x(-1)": 1.5, "y(-1)": -0.9, "e": 0, "e(-1)": 6}
    assert solution.to_frame().loc["y"].to_dict() == pytest.approx(rule)
