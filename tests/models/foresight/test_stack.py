import casadi as ca
import numpy as np
import pytest

from paperlib.models.foresight.stack import StackedSystem
from paperlib.models.model import Model


def equations(v, p):
    yield "price", v.q == v.k**0.5 + 0.5 * v.q(+1) * ca.exp(v.z)
    yield "capital", v.k == v.k(-1) ** 0.5 * v.q / 2


STEADY = Model(
    equations, variables="q k", exogenous="z", steady_state={"q": 2, "k": 1}
).steady_state()


def stacked(z):
    return StackedSystem(
        steady=STEADY,
        initial=np.array([2.0, 0.8]),
        exogenous=np.array([z], float),
        states=np.array([1]),
        leads=np.array([0]),
        rule=np.array([[0.7]]),
        weights=np.array([3.0, 5.0]),
    )


@pytest.mark.parametrize("spread", [0, 0.2])
@pytest.mark.parametrize("z", [[0], [0, 0], [0, 0, 0], [0.1, 0.1, 0.1, 0, 0, 0, 0.2, 0.2, 0.2]])
def test_flat_and_uneven_paths_have_the_residuals_of_each_of_their_dates(z, spread):
    q, k = path = np.random.default_rng(0).uniform(0, spread, (2, len(z))) + np.c_[[2, 1]]
    before = np.append(0.8, k[:-1])
    after = np.append(q[1:], q[-1] + 0.7 * (k[-1] - before[-1]))
    expected = [3 * (q - k**0.5 - 0.5 * after * np.exp(z)), 5 * (k - before**0.5 * q / 2)]
    np.testing.assert_allclose(stacked(z).residuals(path), expected, atol=1e-13)


def test_the_jacobian_equals_central_differences():
    stack, path = stacked([0.1, 0, 0.2, 0]), np.random.default_rng(1).uniform(1, 2, (2, 4))
    steps = 1e-6 * np.eye(8).reshape(8, 4, 2).mT
    changes = [(stack.residuals(path + s) - stack.residuals(path - s)).T.ravel() for s in steps]
    np.testing.assert_allclose(
        stack.jacobian(path).toarray().T, np.divide(changes, 2e-6), atol=1e-7
    )
