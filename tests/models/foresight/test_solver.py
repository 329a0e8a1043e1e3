import casadi as ca
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.models.foresight import iteration, kernels
from paperlib.models.foresight.solver import PerfectForesight
from paperlib.models.model import Model
from paperlib.models.symbols import indexed

ALPHA, BETA = 0.3, 0.95


def growth_equations(v, p):
    yield "Euler", 1 / v.c == BETA * ALPHA * v.y(+1) / v.k / v.c(+1)
    yield "production", v.y == ca.exp(v.z) * v.k(-1) ** ALPHA
    yield "resources", v.y == v.c + v.k


GROWTH = PerfectForesight(
    Model(growth_equations, variables="c k y", exogenous="z", guess={"c": 0.4, "k": 0.2, "y": 0.6})
)


def exact_capital(z, start):
    """Brock and Mirman: a share alpha * beta of output is saved, whatever the future holds."""
    path = [start]
    for value in z:
        path.append(ALPHA * BETA * np.exp(value) * path[-1] ** ALPHA)
    return np.array(path[1:])


def keynesian(rate, **parameters):
    def equations(v, p):
        yield "demand", v.y == v.y(+1) - (v.i - v.pi(+1) - v.natural)
        yield "prices", v.pi == 0.99 * v.pi(+1) + 0.02 * v.y
        yield "policy", v.i == rate(v, p)

    return Model(
        equations,
        variables="y pi i",
        exogenous="natural peg",
        parameters=parameters,
        steady_state={"y": 0, "pi": 0, "i": 0},
    )


def by_hand(natural, rate):
    """The same model, which has no states, solved backwards from a calm future."""
    y = pi = 0.0
    path = []
    for date in reversed(range(len(natural))):
        y, pi = rate(date, y + pi + natural[date], 0.99 * pi)
        path.append(y)
    return path[::-1]


def under_rule(date, demand, expected):
    y = (demand - 1.5 * expected) / (1 + 1.5 * 0.02)
    return y, expected + 0.02 * y


@given(
    z=st.lists(st.floats(-0.5, 0.5), max_size=12),
    final=st.floats(-0.5, 0.5),
    start=st.floats(0.3, 3),
)
def test_temporary_announced_and_permanent_changes_match_the_closed_form(z, final, start):
    k = GROWTH.steady["k"]
    path = GROWTH.solve(
        {"z": z}, permanent={"z": final}, initial={"k": (start - 1) * k}, periods=50
    )
    expected = exact_capital(z + [final] * (50 - len(z)), start * k)
    np.testing.assert_allclose(path["k"] + k, expected, atol=1e-8)


def test_no_shock_gives_a_flat_path():
    path = GROWTH.solve(periods=7)
    assert not path.estimate.any() and path.horizon == 6


def test_a_sizeable_change_needs_only_the_fixed_jacobian():
    diagnostics = GROWTH.solve({"z": [0.2] * 5}, periods=40).diagnostics
    assert diagnostics["method"] == "fixed Jacobian" and diagnostics["iterations"] < 20


def test_a_huge_change_falls_back_on_the_exact_jacobian():
    k = GROWTH.steady["k"]
    path = GROWTH.solve(permanent={"z": 5.0}, initial={"k": -0.999 * k}, periods=40)
    assert path.diagnostics["method"] == "exact Jacobian"
    np.testing.assert_allclose(path["k"] + k, exact_capital([5.0] * 40, k / 1000), rtol=1e-7)


def test_the_iterative_newton_step_of_large_models_gives_the_same_path(monkeypatch):
    monkeypatch.setattr(iteration, "_DIRECT_LIMIT", 0)
    monkeypatch.setattr(iteration, "_MAX_QUASI_STEPS", 0)
    k = GROWTH.steady["k"]
    path = GROWTH.solve(permanent={"z": 0.4}, periods=40)
    np.testing.assert_allclose(path["k"] + k, exact_capital([0.4] * 40, k), rtol=1e-7)


def test_a_path_longer_than_the_horizon_is_still_foreseen():
    model = keynesian(lambda v, p: 1.5 * v.pi)
    natural = [0.0] * 20 + [0.01]
    path = PerfectForesight(model).solve({"natural": natural}, periods=3)
    np.testing.assert_allclose(path["y"], by_hand(natural, under_rule)[:3], atol=1e-9)


@pytest.mark.parametrize("length", [4, 14])
@pytest.mark.parametrize("switches", ["peg", ()])
def test_a_temporary_peg_is_solved_whether_or_not_it_is_named(length, switches):
    solver = PerfectForesight(keynesian(lambda v, p: (1 - v.peg) * 1.5 * v.pi), switches=switches)
    natural = [0.01] * 16

    def rate(date, demand, expected):
        pegged = demand, expected + 0.02 * demand
        return pegged if date < length else under_rule(date, demand, expected)

    path = solver.solve({"natural": natural, "peg": [1] * length}, periods=30)
    np.testing.assert_allclose(path["y"][:16], by_hand(natural, rate), atol=1e-8)
    if switches:
        assert path.diagnostics["iterations"] <= 3


def test_a_lower_bound_binds_when_it_should():
    model = keynesian(lambda v, p: ca.fmax(-0.01, 1.5 * v.pi))
    assert kernels.translate(model.system.residual_function) is None
    natural = [-0.02] * 10

    def rate(date, demand, expected):
        y, pi = under_rule(date, demand, expected)
        return (y, pi) if 1.5 * pi > -0.01 else (demand + 0.01, expected + 0.02 * (demand + 0.01))

    path = PerfectForesight(model).solve({"natural": natural}, periods=20)
    assert path["i"][0] == pytest.approx(-0.01) and path["i"][9] > -0.01
    np.testing.assert_allclose(path["y"][:10], by_hand(natural, rate), atol=1e-8)


def test_unit_roots_long_lags_and_families():
    def equations(v, p):
        yield "level", v.level == v.level(-1) + v.x(-2)
        yield "price", v.price == 0.1 * v.level(-3) + 0.9 * v.price(+1)

    model = Model(
        equations,
        variables=indexed("level price", "ab"),
        exogenous=indexed("x", "ab"),
        steady_state={"level": 0, "price": 0},
    )
    path = PerfectForesight(model).solve({"x": [[1.0, 2.0]]}, periods=12)
    np.testing.assert_allclose(path["level[b]"], [0, 0] + [2] * 10, atol=1e-9)
    np.testing.assert_allclose(path["price[a]"], 0.9 ** np.maximum(5 - np.arange(12), 0), atol=1e-8)


def test_an_equation_with_leads_alone():
    def equations(v, p):
        yield "Euler", BETA * v.growth(+1) * v.gross(+1) == 1
        yield "growth", v.growth == v.c(-1) / v.c
        yield "return", v.gross == ALPHA * ca.exp(v.z) * v.k(-1) ** (ALPHA - 1)
        yield "resources", v.c + v.k == ca.exp(v.z) * v.k(-1) ** ALPHA

    guess = {"c": 0.4, "k": 0.2, "growth": 1, "gross": 1}
    model = Model(equations, variables="c k growth gross", exogenous="z", guess=guess)
    k = GROWTH.steady["k"]
    path = PerfectForesight(model).solve({"z": [0.1]}, periods=20)
    np.testing.assert_allclose(path["k"] + k, exact_capital([0.1] + [0] * 19, k), atol=1e-8)


def test_inputs_are_deviations_from_the_steady_state():
    model = Model(
        lambda v, p: {"y": v.y**2 == v.x * v.y(-1)},
        variables="y",
        exogenous={"x": 4},
        guess={"y": 5},
    )
    path = PerfectForesight(model).solve({"x": [5]}, initial={"y": 5}, periods=2)
    np.testing.assert_allclose(path.estimate, [[5, 5], [2, 0]], atol=1e-8)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (lambda v: v.y == 2 * v.x, [2, 0, 0]),
        (lambda v: v.y == 0.5 * v.y(-1) + v.x, [1, 0.5, 0.25]),
        (lambda v: v.y == 0.5 * v.y(+1) + v.x(-1), [0.5, 1, 0]),
    ],
)
def test_models_without_leads_or_lags(equation, expected):
    model = Model(lambda v, p: {"y": equation(v)}, variables="y", exogenous="x", guess={"y": 0})
    path = PerfectForesight(model).solve({"x": [1]}, periods=3)
    np.testing.assert_allclose(path["y"], expected, atol=1e-9)


def test_a_model_without_one_stable_path_is_refused():
    with pytest.raises(ConvergenceError, match="indeterminate"):
        PerfectForesight(keynesian(lambda v, p: 0.8 * v.pi)).solve({"natural": [0.01]})
    explosive = Model(lambda v, p: {"b": v.b == 1.1 * v.b(-1)}, variables="b", guess={"b": 0})
    with pytest.raises(ConvergenceError, match=r"no stable path.* 1\.1 "):
        PerfectForesight(explosive).solve(initial={"b": 1})


def test_failure_names_the_equation_and_the_period():
    model = Model(
        lambda v, p: {"root": v.y**2 == 1 + v.x}, variables="y", exogenous="x", guess={"y": 1}
    )
    with pytest.raises(ConvergenceError, match=r"beyond (48|50)%.*'root' is off by .* period 3"):
        PerfectForesight(model).solve({"x": [0, 0, 0, -2]}, periods=8)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"paths": {"zz": [1]}}, "did you mean 'z'"),
        ({"paths": {"z": 0.1}}, "must be a list"),
        ({"paths": {"z": [np.nan]}}, "finite"),
        ({"permanent": {"z": [1, 2]}}, "takes shape"),
        ({"initial": {"z": 1}}, "unknown variable"),
        ({"periods": 0}, "periods"),
        ({"tolerance": 0}, "tolerance"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        GROWTH.solve(**arguments)


def test_the_final_change_is_that_of_the_last_period():
    model = Model(lambda v, p: {"y": v.y == 0.5 * v.y(-1)}, variables="y", guess={"y": 0})
    path = PerfectForesight(model).solve(initial={"y": 1}, periods=5)
    assert path.diagnostics["final_change"] == pytest.approx(0.5**4 - 0.5**5)
