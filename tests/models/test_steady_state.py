import numpy as np
import pytest
from casadi import exp
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import (
    InputError,
    SteadyStateError,
)
from paperlib.models.model import Model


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
