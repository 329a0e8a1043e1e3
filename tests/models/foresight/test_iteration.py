import numpy as np
import pytest

from paperlib.models.foresight.iteration import newton, quasi_newton
from paperlib.models.foresight.stack import StackedSystem
from paperlib.models.model import Model


@pytest.mark.parametrize(("method", "most_steps"), [(newton, 7), (quasi_newton, 25)])
def test_roots_are_found_where_steps_on_a_fixed_jacobian_would_diverge(method, most_steps):
    """At the first root, the derivative is more than twice that of the steady state."""
    model = Model(
        lambda v, p: {"root": v.y + v.y**3 == v.x},
        variables="y",
        exogenous={"x": 2},
        guess={"y": 1},
    )
    roots, nothing = np.array([[1.6, 1.3, 1.0]]), np.array([], int)
    stack = StackedSystem(
        steady=model.steady_state(),
        initial=np.ones(1),
        exogenous=roots + roots**3,
        states=nothing,
        leads=nothing,
        rule=np.zeros((0, 0)),
        weights=np.ones(1),
    )
    found = method(stack, np.ones((1, 3)), lambda r: (r / 4).astype(np.float32), 1e-10)
    np.testing.assert_allclose(found.path, roots, atol=1e-9)
    assert found.error <= 1e-10 and found.steps <= most_steps
