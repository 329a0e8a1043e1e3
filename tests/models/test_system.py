import pickle

import numpy as np
import pytest
from casadi import log

from paperlib.models.model import Model
from paperlib.models.symbols import indexed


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
