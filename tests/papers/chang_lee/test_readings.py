from dataclasses import fields, replace

import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.papers.chang_lee import (
    BASELINE,
    LADDER,
    Experiment,
    Parameters,
    Reading,
    investment_programme,
    readings,
    recalibrated,
    stationary_equilibrium,
)
from paperlib.papers.chang_lee.estimation import problem_options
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


@pytest.mark.parametrize(
    ("case", "changes", "experiment", "prices", "margins"),
    [
        ("ge", {}, {}, "general", "both"),
        ("high_pe", {"elasticity": 3}, {}, "partial", "both"),
        ("low", {"elasticity": 0.5}, {}, "general", "both"),
        ("extensive", {}, {}, "cleared", "extensive"),
        ("equal", {}, {"poor_share": 0.5}, "general", "both"),
        ("lowtax", {}, {"corporate_tax": [0.18] * 3}, "general", "both"),
        ("hightax", {}, {"corporate_tax": [0.36] * 3}, "general", "both"),
        ("t2b_pe", {}, {"time_to_build": 1}, "partial", "both"),
    ],
)
def test_each_case_is_the_papers_experiment(
    monkeypatch, case, changes, experiment, prices, margins
):
    monkeypatch.setattr(readings, "_economy", lambda parameters, grid: parameters)
    monkeypatch.setattr(readings, "_path", lambda *arguments: arguments)
    found = Reading(tax_years=3, margin_prices="cleared").respond(case)
    assert found == (Parameters(**changes), Experiment(**experiment), prices, margins)
