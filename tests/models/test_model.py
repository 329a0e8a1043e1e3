import pickle

import numpy as np
import pytest
from casadi import exp, log
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import (
    InputError,
    SteadyStateError,
)
from paperlib.models.model import Model
from paperlib.models.symbols import indexed


def growth(v, p):
    yield "Euler", 1 / v.c == p.beta * p.alpha * v.y(+1) / v.k / v.c(+1)
    yield "production", v.y == exp(v.z) * v.k(-1) ** p.alpha
    yield "resources", v.y == v.c + v.k


def growth_model(equations=growth, **options):
    defaults = {
        "variables": "c k y",
        "exogenous": "z",
        "parameters": {"alpha": 0.3, "beta": 0.99},
        "guess": {"c": 0.5, "k": 0.2, "y": 0.7},
    }
    return Model(equations, **defaults | options)


GROWTH = growth_model()


@given(st.floats(0.15, 0.55), st.floats(0.8, 0.999))
def test_a_changed_parameter_never_keeps_the_old_steady_state(alpha, beta):
    before = GROWTH.steady_state()["k"]
    steady = GROWTH.with_parameters(alpha=alpha, beta=beta).steady_state()
    assert steady["k"] == pytest.approx((alpha * beta) ** (1 / (1 - alpha)), rel=1e-10)
    assert GROWTH.steady_state()["k"] == before


@given(st.lists(st.floats(0.7, 1.4), min_size=3, max_size=3))
def test_the_steady_state_survives_moved_guesses(factors):
    guess = dict(zip("cky", np.array([0.5, 0.2, 0.7]) * factors, strict=True))
    found = growth_model(guess=guess).steady_state()
    assert found.values == pytest.approx(GROWTH.steady_state().values, rel=1e-10)


def test_a_target_pins_down_a_calibrated_parameter():
    model = growth_model(
        parameters={"alpha": 0.3},
        calibrated="beta",
        steady_state={"k": 0.15},
        guess={"c": 0.5, "y": 0.7, "beta": 0.9},
    )
    assert model.steady_state()["beta"] == pytest.approx(0.15**0.7 / 0.3)
    with pytest.raises(InputError, match="'beta' is calibrated"):
        model.with_parameters(beta=0.5)


def test_a_wrong_steady_state_names_the_equation():
    values = dict(GROWTH.steady_state().to_series())
    with pytest.raises(SteadyStateError, match=r"equation 'resources' is off by 0\.1$"):
        growth_model(steady_state=values | {"c": values["c"] + 0.1}).steady_state()
    with pytest.raises(SteadyStateError, match="'production' is not a number"):
        growth_model(guess={"c": 1, "k": -1, "y": 1}).steady_state()
    impossible = Model(lambda v, p: {"square": v.x**2 == -1}, variables="x", guess={"x": 2})
    with pytest.raises(SteadyStateError, match=r"no steady state was found.*'square'"):
        impossible.steady_state()


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        (lambda v, p: list(growth(v, p))[:2], r"2 equations \('Euler', 'production'\) for 3"),
        (lambda v, p: [*growth(v, p), ("more", v.c == 1)], r"4 equations .*'more'"),
        (lambda v, p: {"a": v.c == 1, "b": v.k == 1, "d": v.k == v.c}, "no equation contains 'y'"),
        (lambda v, p: {"a": v.c == 1, "b": v.c == 2, "d": v.k == v.y}, "'a', 'b' have too few"),
        (lambda v, p: {"a": v.c - 1}, "'a' must have the form left == right"),
        (lambda v, p: [("a", v.c == 1), ("a", v.k == 1)], "two equations are named 'a'"),
        (lambda v, p: {"a": v.c == p.alpah}, "unknown parameter 'alpah'; did you mean 'alpha'"),
        (lambda v, p: {"a": v.K == 1}, "unknown variable 'K'; did you mean 'k'"),
        (lambda v, p: {"a": v.k(0.5) == 1}, "whole number"),
        (lambda v, p: [v.k == 1], "a pair"),
    ],
)
def test_a_faulty_statement_is_refused_with_its_cause(equations, message):
    with pytest.raises(InputError, match=message):
        growth_model(equations)


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"alpah": 1}, "did you mean"), ({"alpha": np.nan}, "finite"), ({"alpha": [1, 2]}, "shape")],
)
def test_faulty_parameters_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        GROWTH.with_parameters(changes)


def trade(v, p):
    yield "output", log(v.y) == p.weights @ log(v.y(-3)) + v.g(-1) + v.g(+2)
    yield "gap", v.gap == v.y["A"](+3) / v.y["A"].steady - v.y[1]


def trade_model():
    return Model(
        trade,
        variables=[*indexed("y", "AB"), "gap"],
        exogenous=indexed("g", "AB"),
        parameters={"weights": [[0.5, 0.2], [0.0, 0.3]]},
        steady_state={"y": 1, "gap": 0},
    )


def test_long_leads_and_lags_reduce_to_one_of_each():
    steady = pickle.loads(pickle.dumps(trade_model())).steady_state()
    system = steady.system
    assert system.equations[:3] == ("output[A]", "output[B]", "gap")
    rng = np.random.default_rng(0)
    path, g = rng.uniform(1, 2, (20, 3)), rng.normal(size=(20, 2))
    y = np.column_stack([np.roll(path[:, at], -shift) for at, shift in system.origins])
    x = system.exogenous_path(g, before=np.zeros(2), after=np.zeros(2))
    found = system.residuals(y[4:14], y[5:15], y[6:16], x[5:15], steady.constants)
    output = np.log(path[5:15, :2]) - np.log(path[2:12, :2]) @ steady["weights"].T
    assert found[:, :2] == pytest.approx(output - g[4:14] - g[7:17])
    assert abs(found[:, 2]) == pytest.approx(abs(path[5:15, 2] - path[8:18, 0] + path[5:15, 1]))
    assert not found[:, 3:].any()


def test_jacobians_equal_central_differences():
    steady = trade_model().steady_state()
    rng = np.random.default_rng(1)
    point = [x + rng.uniform(0, 0.1, len(x)) for x in steady.point[:4]] + [steady.constants]
    for block, exact in enumerate(steady.system.jacobians(*point)):
        for column, step in enumerate(1e-6 * np.eye(exact.shape[1])):
            up, down = (
                steady.system.residuals(*point[:block], point[block] + s, *point[block + 1 :])
                for s in (step, -step)
            )
            assert exact.toarray()[:, column] == pytest.approx((up - down) / 2e-6, abs=1e-8)
