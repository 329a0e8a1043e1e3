import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.models.heterogeneous import (
    Decisions,
    MarkovChain,
    Moves,
    PathSolver,
    Population,
    advance_histogram,
    difference_jacobians,
    fixed_point,
    sequence_jacobians,
    stationary_histogram,
    tauchen,
    totals_by_state,
)
from paperlib.models.heterogeneous.histogram import gather

GRID = np.linspace(0, 4, 25)
CHAIN = MarkovChain(states=np.array([0.5, 1.5]), transition=np.array([[0.7, 0.3], [0.1, 0.9]]))
TYPES = MarkovChain(states=np.array([0.5, 1.5]), transition=np.eye(2))


def random_moves(seed):
    rng = np.random.default_rng(seed)
    shape = (len(GRID), 2)
    return Moves.towards(GRID, rng.uniform(0, 4, (*shape, 3)), rng.dirichlet(np.ones(3), shape))


def savers(chain, income=1.0, start=None):
    """Agents who keep half their wealth, and add their state times a discounted sum of income."""

    def decide(continuation, inputs):
        outlook = inputs["income"] * chain.states + 0.3 * continuation
        saving = 0.5 * GRID[:, None] + 0.4 * outlook
        return Decisions(
            continuation=outlook @ chain.transition.T,
            moves=Moves.towards(GRID, saving),
            outcomes={"saving": saving, "square": saving**2},
        )

    inputs = {"income": income}
    continuation = fixed_point(
        lambda guess: decide(guess, inputs).continuation,
        np.zeros((len(GRID), 2)),
        tolerance=1e-13,
        name="outlook",
    )
    histogram = stationary_histogram(decide(continuation, inputs).moves, chain, start=start)
    return Population(
        decide=decide, chain=chain, inputs=inputs, continuation=continuation, histogram=histogram
    )


def test_tauchen_approaches_the_autoregression():
    chain = tauchen(persistence=0.75, volatility=0.13, points=101, width=5)
    variance = chain.stationary @ chain.states**2
    covariance = chain.stationary @ (chain.states * (chain.transition @ chain.states))
    assert variance == pytest.approx(0.13**2 / (1 - 0.75**2), rel=3e-3)
    assert covariance / variance == pytest.approx(0.75, abs=3e-3)


@given(st.integers(0, 10_000))
def test_a_step_keeps_mass_and_expectation_is_its_adjoint(seed):
    rng, moves = np.random.default_rng(seed), random_moves(seed)
    histogram, outcome = rng.random((2, len(GRID), 2))
    moved = advance_histogram(histogram, moves, CHAIN)
    assert moved.sum() == pytest.approx(histogram.sum())
    arrays = moves.lower, moves.to_lower, moves.to_upper
    expected = gather(outcome @ CHAIN.transition.T, *arrays)
    assert np.vdot(moved, outcome) == pytest.approx(np.vdot(histogram, expected))


@given(st.integers(0, 10_000))
def test_stationary_histogram_is_the_unit_eigenvector(seed):
    moves, size = random_moves(seed), 2 * len(GRID)
    matrix = [advance_histogram(unit.reshape(-1, 2), moves, CHAIN).ravel() for unit in np.eye(size)]
    expected = MarkovChain(states=np.arange(size), transition=np.array(matrix)).stationary
    np.testing.assert_allclose(stationary_histogram(moves, CHAIN).ravel(), expected, atol=1e-10)


def test_a_start_from_which_every_agent_moves_down():
    start = np.zeros((len(GRID), 2))
    start[-1] = CHAIN.stationary
    np.testing.assert_allclose(
        savers(CHAIN, start=start).histogram, savers(CHAIN).histogram, atol=1e-10
    )


def test_two_permanent_types_each_stay_flat():
    population = savers(TYPES, start=np.tile([0.2, 0.8], (len(GRID), 1)) / len(GRID))
    paths = totals_by_state(population, {"income": np.ones(8)})["saving"]
    closed_form = np.array([0.2, 0.8]) * 0.4 * TYPES.states / 0.7 / 0.5
    np.testing.assert_allclose(paths, np.tile(closed_form, (8, 1)), atol=1e-9)


def test_fake_news_equals_brute_force():
    population = savers(CHAIN)

    def totals(paths):
        return {name: path.sum(axis=1) for name, path in totals_by_state(population, paths).items()}

    slow = difference_jacobians(totals, {"income": np.ones(40)}, inputs=["income"])
    fast = sequence_jacobians(
        population, inputs=["income"], outcomes=["saving", "square"], periods=40
    )
    for key, block in slow.items():
        np.testing.assert_allclose(fast[key], block, atol=1e-5)


def test_path_solver_inverts_a_nonlinear_recursion():
    truth = 0.8 * 0.7 ** np.arange(12)

    def errors(paths):
        return {"law": np.expm1(paths["x"]) - 0.5 * np.append(0, paths["x"][:-1])}

    solver = PathSolver(difference_jacobians(errors, {"x": np.zeros(12)}, inputs=["x"]))
    shock = errors({"x": truth})["law"]
    solved = solver.solve(lambda paths: {"law": errors(paths)["law"] - shock}, {"x": 0.0})
    np.testing.assert_allclose(solved.paths["x"], truth, atol=1e-9)
    with pytest.raises(ConvergenceError, match=r"'law' is off by .* in period"):
        solver.solve(lambda paths: {"law": paths["x"] ** 2 + 1}, {"x": 0.0})


def test_the_error_reported_is_that_of_the_path_returned():
    def errors(paths):
        """A step of the given Jacobian lowers the largest error, and raises the sum of squares."""
        first, second = paths["x"]
        return {"law": np.array([1 + first / 5, second + 0.9 * (first < 0)])}

    solver = PathSolver({("law", "x"): np.eye(2)})
    solved = solver.solve(errors, {"x": 0.0}, tolerance=0.999)
    assert solved.error == np.abs(errors(solved.paths)["law"]).max()


def test_a_map_without_a_fixed_point_raises():
    with pytest.raises(ConvergenceError, match="the drift did not converge"):
        fixed_point(lambda x: x + 1, np.zeros(3), tolerance=1e-9, name="the drift")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tauchen(persistence=1, volatility=0.1, points=3), "persistence"),
        (lambda: MarkovChain(states=np.arange(2), transition=np.ones((2, 2))), "sum to 1"),
        (lambda: TYPES.stationary, "closed classes"),
        (lambda: Moves.towards(GRID, np.full((25, 2), 5.0)), "outside the grid"),
        (lambda: advance_histogram(np.ones((3, 2)), random_moves(0), CHAIN), "grid point, state"),
        (lambda: totals_by_state(savers(CHAIN), {"incme": np.ones(3)}), "did you mean"),
        (lambda: PathSolver({("a", "x"): np.zeros((2, 2))}), "singular"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
