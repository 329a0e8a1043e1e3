from dataclasses import replace

import numpy as np
import pytest

from paperlib.core.errors import ConvergenceError, InputError
from paperlib.fitting.moments import MomentProblem, best_fits


def market(values):
    """The price clears at a e^b. Above a = 2.5 nothing does."""
    a, b, price = values["a"], values["b"], values["price"]
    if a > 2.5:
        raise ConvergenceError("no equilibrium")
    return {"level": price + b, "slope": b, "gap": price - a * np.exp(b)}


TRUTH = {"a": 1.0, "b": 0.2, "price": np.exp(0.2)}
PROBLEM = MomentProblem(
    model=market,
    targets={"level": TRUTH["price"] + 0.2, "slope": 0.2},
    markets={"price": "gap"},
    errors={"level": 0.3, "slope": 0.2, "gap": 0.002},
    bounds={"a": (0.2, 3), "b": (-1, 1), "price": (0.01, 10)},
)


def test_the_optimum_is_found_from_the_bounds_alone():
    best = best_fits(PROBLEM, starts=2).iloc[0]
    assert dict(best[list(TRUTH)]) == pytest.approx(TRUTH, abs=1e-3)
    assert best["distance"] == pytest.approx(0, abs=1e-5)


def test_an_optimum_on_a_bound_lands_on_it_exactly():
    best = best_fits(replace(PROBLEM, bounds={**PROBLEM.bounds, "a": (0.2, 0.7)}), starts=2).iloc[0]
    assert best["a"] == 0.7
    assert best["converged"]


def test_a_flat_optimum_is_the_same_from_every_start():
    found = best_fits(replace(PROBLEM, errors={"level": 0.3, "slope": 5, "gap": 0.002}), starts=3)
    np.testing.assert_allclose(found["b"], TRUTH["b"], atol=2e-4)


def test_a_search_that_has_not_settled_raises():
    with pytest.raises(ConvergenceError, match="no search settled in 1 steps"):
        best_fits(PROBLEM, starts=[{"a": 2, "b": -0.9, "price": 5}], max_steps=1)


def test_two_readings_of_one_mean_are_weighted_by_their_precision():
    problem = MomentProblem(
        model=lambda values: dict.fromkeys("ab", values["x"]),
        bounds={"x": (0.1, 9)},
        targets={"a": 1, "b": 6},
        errors={"a": 1, "b": 2},
        markets={},
    )
    best = best_fits(problem, starts=1).iloc[0]
    assert best["x"] == pytest.approx((1 + 6 / 4) / (1 + 1 / 4), abs=1e-3)
    assert best["distance"] == pytest.approx((6 - 1) ** 2 / (1 + 4))


def test_local_optima_come_best_first():
    problem = MomentProblem(
        model=lambda values: {"square": values["x"] ** 2, "level": values["x"]},
        bounds={"x": (-3, 3)},
        targets={"square": 4, "level": 2},
        errors={"square": 0.01, "level": 1},
        markets={},
    )
    found = best_fits(problem, starts=[{"x": -1.5}, {"x": 1.5}], jobs=1)
    np.testing.assert_allclose(found[["x", "distance"]], [[2, 0], [-2, 16]], atol=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(PROBLEM, markets={"prize": "gap"}), "did you mean 'price'"),
        (lambda: replace(PROBLEM, errors={**PROBLEM.errors, "gap": 0}), "positive error"),
        (lambda: replace(PROBLEM, bounds={**PROBLEM.bounds, "a": (1, 1)}), "bounds of 'a'"),
        (
            lambda: best_fits(replace(PROBLEM, bounds={**PROBLEM.bounds, "a": (3, 4)})),
            "no solution",
        ),
        (lambda: best_fits(replace(PROBLEM, model=lambda values: {})), "moment 'level'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
