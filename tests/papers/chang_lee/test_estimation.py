import numpy as np
import pytest

from paperlib.papers.chang_lee import (
    BASELINE,
    Grid,
    Parameters,
    Reading,
    stationary_equilibrium,
)
from paperlib.papers.chang_lee.estimates import CHAIN_TOLERANCE
from paperlib.papers.chang_lee.estimation import estimation_problem, problem_options


def test_the_chain_solves_accurately_enough_whatever_it_solved_before():
    state = stationary_equilibrium(grid=BASELINE.grid)
    values = {**vars(Parameters()), "wage": state.wage, "marginal_utility": 1 / state.consumption}
    exact = estimation_problem(**problem_options(BASELINE))
    rough = estimation_problem(tolerance=CHAIN_TOLERANCE, **problem_options(BASELINE))
    centre = exact.coordinates(np.array([values[name] for name in exact.names]))
    rng = np.random.default_rng(0)
    for size in 10 ** rng.uniform(-7, -1.5, 60):
        point = centre + size * rng.standard_normal(len(centre))
        np.testing.assert_allclose(rough.residuals(point), exact.copy().residuals(point), atol=0.03)


def test_a_moment_may_miss_by_a_share_of_its_target_or_outright():
    targets = {"lumpy": 0.2, "hours": 0.5}
    markets = {"labour_market": 0.001, "goods_market": 0.001}
    relative, outright = (estimation_problem(targets, relative=x).errors for x in (True, False))
    assert relative == pytest.approx({"lumpy": 0.002, "hours": 0.005} | markets)
    assert outright == pytest.approx({"lumpy": 0.01, "hours": 0.01} | markets)


def test_both_markets_clear_at_the_equilibrium_and_their_gaps_are_in_logs():
    grid = Grid(capital_points=60)
    state, model = stationary_equilibrium(grid=grid), estimation_problem(grid=grid).model
    found = model({"wage": state.wage, "marginal_utility": 2 / state.consumption})
    assert (found["labour_market"], found["goods_market"]) == pytest.approx(
        (0, np.log(2)), abs=1e-7
    )


def test_a_ratio_of_three_to_four_is_a_share_of_three_sevenths():
    targets = problem_options(Reading(capital_ratio="K/N"))["targets"]
    assert targets["capital_ratio"] == pytest.approx(3 / 7)
