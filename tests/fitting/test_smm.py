from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from paperlib.core.convergence import effective_sample_size, split_rhat
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.fitting.moments import MomentProblem, best_fits
from paperlib.fitting.smm import simulated_method_of_moments


def market(values):
    """The price clears at a e^(b/2), which no polynomial matches; above a = 2.5 nothing does."""
    a, b, price = values["a"], values["b"], values["price"]
    if a > 2.5:
        raise ConvergenceError("no equilibrium")
    return {"level": price + np.sin(2 * b), "slope": b, "gap": price - a * np.exp(b / 2)}


PROBLEM = MomentProblem(
    model=market,
    bounds={"a": (0.2, 3), "b": (-1, 1), "price": (0.01, 10)},
    targets={"level": np.exp(0.1) + np.sin(0.4), "slope": 0.2},
    errors={"level": 0.3, "slope": 0.2, "gap": 0.002},
    markets={"price": "gap"},
)
TRUTH = {"a": 1.0, "b": 0.2, "price": np.exp(0.1)}


def exact_moments():
    """By quadrature, with the price at its clearing value."""
    a, b = np.meshgrid(np.linspace(0.2, 2.5, 500), np.linspace(-1, 1, 500))
    level = a * np.exp(b / 2) + np.sin(2 * b) - PROBLEM.targets["level"]
    density = np.exp(-((level / 0.3) ** 2 + ((b - 0.2) / 0.2) ** 2) / 2).ravel()
    points = np.array([a.ravel(), b.ravel()])
    return points @ density / density.sum(), np.sqrt(np.diag(np.cov(points, aweights=density)))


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


@pytest.mark.parametrize("guided", [True, False])
def test_the_posterior_equals_quadrature(guided):
    problem = PROBLEM
    if not guided:
        # The plain walk needs a loose market. Its variance adds to the level's, making 0.3² again.
        problem = replace(problem, errors={"level": 0.3 * 0.6, "slope": 0.2, "gap": 0.3 * 0.8})
    posterior = simulated_method_of_moments(
        problem, TRUTH, draws=1500 if guided else 5000, burn_in=400, chains=2, guided=guided
    )
    means, spreads = exact_moments()
    summary, draws = posterior.summary().iloc[:2], np.concatenate(posterior.draws)[:, :2]
    assert (split_rhat(posterior.draws) < 1.05).all()
    effective = effective_sample_size(posterior.draws)[:2]
    assert (abs(summary["mean"] - means) < 4 * spreads / effective**0.5).all()
    np.testing.assert_allclose(draws.std(axis=0), spreads, rtol=0.1)
    assert draws[:, 0].max() <= 2.5


def kinked_market(values):
    """One standard deviation out, the price leaves every polynomial far behind."""
    x = values["x"]
    return {"mean": x, "gap": values["price"] - x - 2 * max(x - 1, 0)}


@pytest.mark.parametrize("seed", range(3))
def test_chains_enter_and_leave_a_tail_whose_prices_the_polynomial_misses(seed):
    problem = MomentProblem(
        model=kinked_market,
        bounds={"x": (-6, 6), "price": (-20, 20)},
        targets={"mean": 0.0},
        errors={"mean": 1.0, "gap": 1e-4},
        markets={"price": "gap"},
    )
    posterior = simulated_method_of_moments(
        problem, {"x": 0.0, "price": 0.0}, draws=3000, burn_in=200, chains=2, seed=seed, jobs=1
    )
    x = posterior.draws[..., 0]
    assert (split_rhat(posterior.draws) < 1.05).all()
    assert (x > 1).mean() == pytest.approx(norm.sf(1), abs=0.06)
    assert x.std() == pytest.approx(1, abs=0.12)


def test_the_count_of_solves_is_that_of_the_calls_to_the_model():
    calls = []

    def counted(values):
        calls.append(values)
        return market(values)

    def run(draws):
        calls.clear()
        posterior = simulated_method_of_moments(
            replace(PROBLEM, model=counted), TRUTH, draws=draws, burn_in=40, chains=1, jobs=1
        )
        return np.array([len(calls), posterior.solves * draws])

    called, reported = run(200) - run(40)
    assert reported == pytest.approx(called)


def test_a_problem_without_prices_has_the_normal_posterior():
    problem = MomentProblem(
        model=lambda values: {"mean": 2 * values["x"]},
        bounds={"x": (-5, 5)},
        targets={"mean": 1.0},
        errors={"mean": 0.5},
        markets={},
    )
    posterior = simulated_method_of_moments(problem, {"x": 0.0}, draws=1000, burn_in=100, chains=1)
    assert posterior.draws.mean() == pytest.approx(0.5, abs=0.03)
    assert posterior.draws.std() == pytest.approx(0.25, rel=0.1)
    np.testing.assert_allclose(posterior.fitted, 2 * posterior.draws, atol=1e-12)


def test_draws_depend_on_the_seed_and_not_on_the_workers():
    def run(**options):
        return simulated_method_of_moments(
            PROBLEM, TRUTH, draws=40, burn_in=40, chains=2, **options
        ).draws

    serial = run(jobs=1)
    np.testing.assert_array_equal(serial, run(jobs=2))
    assert not np.array_equal(serial[0], serial[1])
    assert not np.array_equal(serial, run(jobs=1, seed=1))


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
        (lambda: simulated_method_of_moments(PROBLEM, {**TRUTH, "b": 2}), "outside"),
        (lambda: simulated_method_of_moments(PROBLEM, TRUTH, draws=0), "draws"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
