import casadi as ca
import numpy as np

from paperlib.models.foresight import kernels
from paperlib.models.model import Model


def test_every_compiled_operation_agrees_with_casadi():
    def equations(v, p):
        a, b = v.y(-1), v.y(+1)
        powers = a**p.power + a**2.5 + ca.sqrt(a) + b**2 + 1 / b + ca.SX(a + a)
        logs = ca.exp(-a) * ca.log(b) + ca.expm1(v.x(-1)) / ca.log1p(a)
        yield "all", v.y == powers - logs + v.y.steady

    system = Model(equations, variables="y", exogenous="x", parameters={"power": 1}).system
    rng = np.random.default_rng(0)
    y, x, constants = rng.uniform(1, 2, (1, 202)), rng.random((2, 200)), rng.random(3)
    ours = np.empty((1, 200))
    kernels.run(*kernels.translate(system.residual_function), y, x, constants, ours)
    theirs = system.residuals(y.T[:-2], y.T[1:-1], y.T[2:], x.T, constants)
    np.testing.assert_allclose(ours, theirs.T, rtol=1e-13)
