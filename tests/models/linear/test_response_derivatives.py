import numpy as np
from numpy.testing import assert_allclose

from paperlib.models.linear.response_derivatives import response_jacobian
from paperlib.models.linear.solution import solve_linear
from paperlib.models.model import Model


def test_the_derivatives_of_an_asset_price_equal_those_of_its_closed_form():
    """The price responds by rho^h / (1 - beta rho), around 1 / (1 - beta)."""

    def asset(v, p):
        yield "price", v.q == 1 + v.d + p.beta * v.q(+1)
        yield "dividend", v.d == p.rho * v.d(-1) + v.e

    beta, rho, h = 0.9, 0.6, np.arange(7)
    model = Model(
        asset,
        variables="q d",
        exogenous="e",
        parameters={"beta": beta, "rho": rho},
        steady_state=lambda p: {"q": 1 / (1 - p.beta), "d": 0},
    )
    responses, levels = response_jacobian(
        model,
        solve_linear(model),
        steps={"beta": 1e-7, "rho": -1e-7},
        terms=np.ones((1, 1)),
        rows=np.array([0]),
        horizon=6,
    )
    price = rho**h / (1 - beta * rho)
    by_beta, by_rho = price * rho / (1 - beta * rho), price * (h / rho + beta / (1 - beta * rho))
    assert_allclose(responses[..., 0], [by_beta, by_rho], rtol=1e-5)
    assert_allclose(levels[:, 0], [1 / (1 - beta) ** 2, 0], rtol=1e-5)
