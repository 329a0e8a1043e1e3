from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from paperlib.core.convergence import effective_sample_size, split_rhat
from paperlib.core.errors import ConvergenceError, InputError
from paperlib.fitting.moments import MomentProblem
from paperlib.fitting.smm import MomentPosterior, simulated_method_of_moments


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


@pytest.mark.parametrize("surrogate", [True, False])
def test_the_posterior_equals_quadrature(surrogate):
    problem = PROBLEM
    if not surrogate:
        # The plain walk needs a loose market. Its variance adds to the level's, making 0.3² again.
        problem = replace(problem, errors={"level": 0.3 * 0.6, "slope": 0.2, "gap": 0.3 * 0.8})
    posterior = simulated_method_of_moments(
        problem,
        TRUTH,
        draws=1500 if surrogate else 5000,
        burn_in=400,
        chains=2,
        surrogate=surrogate,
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


@pytest.mark.parametrize(("level", "lower", "upper"), [(0.9, 5, 95), (0.68, 16, 84), (0.4, 30, 70)])
def test_the_summary_has_equal_tails_over_all_chains(level, lower, upper):
    """The draws are the squares of 0 to 100, each twice, in chains that hardly overlap."""
    draws = np.repeat(np.arange(101.0) ** 2, 2).reshape(2, 101, 1)
    posterior = MomentPosterior(
        names=("x",), draws=draws, conditions=("x",), fitted=draws, acceptance={}, solves=1
    )
    expected = {"mean": 100 * 201 / 6, "lower": lower**2, "upper": upper**2}
    assert posterior.summary(level).loc["x"].to_dict() == pytest.approx(expected)


def test_the_acceptance_rate_is_the_share_of_draws_that_move():
    posterior = simulated_method_of_moments(PROBLEM, TRUTH, draws=200, burn_in=40, chains=1)
    moved = np.count_nonzero(np.diff(posterior.draws[0, :, 0]))
    # The first draw may have moved too.
    assert round(200 * posterior.acceptance["parameters"]) in (moved, moved + 1)


def test_guided_is_another_name_for_surrogate():
    default, plain, released = (
        simulated_method_of_moments(PROBLEM, TRUTH, draws=40, burn_in=40, chains=1, **option).draws
        for option in ({}, {"surrogate": False}, {"guided": False})
    )
    assert np.array_equal(plain, released) and not np.array_equal(plain, default)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulated_method_of_moments(PROBLEM, {**TRUTH, "b": 2}), "outside"),
        (lambda: simulated_method_of_moments(PROBLEM, TRUTH, draws=0), "draws"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
