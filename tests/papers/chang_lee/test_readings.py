from dataclasses import fields, replace

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.papers.chang_lee import (
    BASELINE,
    LADDER,
    Economy,
    Experiment,
    Grid,
    Parameters,
    Reading,
    investment_programme,
    recalibrated,
    stationary_equilibrium,
    tables,
)
from paperlib.papers.chang_lee.estimates import CHAIN_TOLERANCE
from paperlib.papers.chang_lee.estimation import estimation_problem, priors, problem_options
from paperlib.report.ladder import climb

PLAIN = Reading(**LADDER[0].changes)


def test_the_ladder_sets_every_choice_and_ends_at_the_baseline():
    assert set(LADDER[0].changes) == {field.name for field in fields(Reading)}
    readings = [
        rung.values["reading"] for rung in climb(LADDER, lambda **s: {"reading": Reading(**s)})
    ]
    assert readings[-1] == BASELINE
    assert len(set(readings)) == len(LADDER)


def test_the_plain_reading_takes_the_printed_values():
    assert 1 - PLAIN.parameters.poor_to_good == pytest.approx(0.9)
    assert PLAIN.respond("ge")["public_capital"][0] == pytest.approx(0, abs=1e-10)
    assert PLAIN.respond("t2b")["public_capital"][1] == pytest.approx(0, abs=1e-10)
    share = problem_options(PLAIN)["targets"]["capital_ratio"]
    assert share / (1 - share) == pytest.approx(0.75)


def test_the_one_firm_has_the_mean_productivity_and_waits_a_year():
    chain = BASELINE.economy().stationary.firms.chain
    mean = chain.stationary @ BASELINE.parameters.good_productivity ** chain.states[:, 0]
    assert BASELINE.one_firm(0.27).productivity == pytest.approx(mean)
    assert BASELINE.respond("rep")["public_capital"][0] == pytest.approx(0, abs=1e-10)


def test_a_programme_and_a_recalibration_take_the_baseline_grid():
    path = investment_programme([0.01], horizon=4, grid=BASELINE.grid)
    np.testing.assert_allclose(path["output"], BASELINE.respond("ge")["output"][:5], atol=1e-4)
    p = recalibrated(public_elasticity=0.1, grid=BASELINE.grid)
    found = stationary_equilibrium(p, grid=BASELINE.grid).infrastructure_elasticity
    assert found == pytest.approx(0.1, rel=1e-4)


@pytest.mark.parametrize("margins", ["extensive", "intensive", "neither"])
def test_cleared_prices_satisfy_the_household_when_a_margin_is_frozen(margins):
    economy = Economy(grid=Grid(capital_points=60), periods=40)

    def euler_error(prices):
        path = economy.respond(Experiment(), prices=prices, margins=margins)
        level = path.diagnostics["stationary"]
        consumption = (
            level["consumption"] + path["consumption"] / 100 * level["output"]
        ).to_numpy()
        gross_rate = 1 / 0.96 + path["interest_rate"].to_numpy()[:-1] / 100
        return np.abs(consumption[1:] / consumption[:-1] - 0.96 * gross_rate).max()

    assert euler_error("cleared") < 1e-8 < 1e-5 < euler_error("general")


def test_an_estimate_at_an_end_of_its_prior_is_empty():
    middle = (priors().low + priors().high) / 2
    cells = tables.estimate_cells({**middle, "convex_cost": 3.5, "private_weight": 0.5 + 1e-9})
    assert [name for name in cells if cells[name] is None] == ["cl.smm.mu", "cl.smm.theta"]


def test_the_chain_solves_accurately_enough_whatever_it_solved_before():
    state = stationary_equilibrium(grid=BASELINE.grid)
    values = {**vars(Parameters()), "wage": state.wage, "marginal_utility": 1 / state.consumption}
    exact = estimation_problem(**problem_options(BASELINE))
    rough = estimation_problem(tolerance=CHAIN_TOLERANCE, **problem_options(BASELINE))
    centre = exact.coordinates(np.array([values[name] for name in exact.names]))
    rng = np.random.default_rng(0)
    for size in 10 ** rng.uniform(-7, -1.5, 60):
        point = centre + size * rng.standard_normal(len(centre))
        np.testing.assert_allclose(
            rough.residuals(point), exact.fresh().residuals(point), atol=0.03
        )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Reading(switching="print"), "did you mean 'printed'"),
        (lambda: replace(BASELINE, tax_years=0), "tax_years"),
        (lambda: BASELINE.respond("lowtaxes"), "unknown case"),
        (lambda: BASELINE.respond("rep", frisch=1), "representative firm"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
