import numpy as np
import pytest
from casadi import exp

from paperlib.fitting.response_distance import Distance, ScaledBounds
from paperlib.models.model import Model

BOUNDS = {"alpha": (0.1, 0.6), "beta": (0.5, 0.99), "cost": (0.01, 2), "echo": (-1, 1)}


def investment_model(source):
    def equations(v, p):
        yield "value", v.q == v.y / v.k + p.beta * v.q(+1)
        yield "output", v.y == exp(v.e + p.echo * v.e(-2)) * v.k(-1) ** p.alpha
        yield "investment", v.q == 1 + p.cost * (v.k / v.k(-1) - 1)

    def levels(p):
        k = (1 - p.beta) ** (1 / (p.alpha - 1))
        return {"q": 1, "k": k, "y": k**p.alpha}

    parameters = {"alpha": 0.3, "beta": 0.9, "cost": 1, "echo": 0}
    return Model(
        equations, variables="q y k", exogenous="e", parameters=parameters, **{source: levels}
    )


def test_the_middle_of_a_wide_positive_range_is_its_geometric_mean():
    bounds = ScaledBounds(investment_model("guess"), BOUNDS)
    middle = np.array([0.35, 0.745, 0.02**0.5, 0])
    assert bounds.values(np.full(4, 0.5)) == pytest.approx(middle)
    assert bounds.point(middle) == pytest.approx(0.5)


@pytest.mark.parametrize("source", ["steady_state", "guess"])
@pytest.mark.parametrize(("percent", "normalise_on"), [(False, None), (True, None), (True, 1)])
def test_the_jacobian_equals_differences_of_whole_solutions(source, percent, normalise_on):
    model = investment_model(source)
    distance = Distance(
        model=model,
        bounds=ScaledBounds(model, BOUNDS),
        shock="e",
        size=1,
        rows=np.arange(3),
        percent=percent,
        normalise_on=normalise_on,
        root_weights=np.ones((16, 3)),
        tolerance=1e-7,
        max_steps=1,
    )
    point = np.array([0.4, 0.3, 0.6, 0.7])
    jacobian = distance.path(point, np.ones((16, 3)))[1]()
    for derivative, step in zip(jacobian, 1e-5 * np.eye(4), strict=True):
        up, down = (distance.path(point + s, np.ones((16, 3)))[0] for s in (step, -step))
        assert derivative == pytest.approx((up - down) / 2e-5, abs=1e-4 * np.abs(derivative).max())
