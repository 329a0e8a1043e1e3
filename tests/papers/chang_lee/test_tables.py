from types import SimpleNamespace

import numpy as np
import pytest

from paperlib.papers.chang_lee import (
    Reading,
    tables,
)
from paperlib.papers.chang_lee.estimation import priors


def test_an_estimate_at_an_end_of_its_prior_is_empty():
    middle = (priors().low + priors().high) / 2
    cells = tables.estimate_cells({**middle, "convex_cost": 3.5, "private_weight": 0.5 + 1e-9})
    assert [name for name in cells if cells[name] is None] == ["cl.smm.mu", "cl.smm.theta"]


def test_the_short_run_is_two_years_and_the_long_run_five(dated_path):
    cells = tables.multiplier_cells({"ge": dated_path, "pe": dated_path}, discounting="none")
    assert cells["cl.ge.output"] == pytest.approx(11)
    assert cells["cl.long.output"] == cells["cl.pe.long.output"] == pytest.approx(11111)
    assert (cells["cl.ge.employment"], cells["cl.ge.wage"]) == pytest.approx((11, 22))


def test_time_to_build_adds_a_year_to_both_runs_under_the_readings_discounting(dated_path):
    reading = SimpleNamespace(respond=lambda case: dated_path, discounting="none")
    cells = tables.case_cells(reading, ["low", "t2b", "t2b_pe"])
    assert cells["cl.low.output"] == pytest.approx(11)
    assert cells["cl.t2b.output"] == cells["cl.t2b_pe.output"] == pytest.approx(111)
    assert cells["cl.t2b.long.output"] == pytest.approx(111111)


def test_table_6_has_intervals_of_90_percent():
    estimate = {"a": 0.4, "a_error": 0.1, "b": 0.7, "b_error": 0.01, "elasticity": 0.5}
    fit = {"estimate": estimate, "accepted": (0.3, 0.9), "identified": True}
    cells = tables.state_production_cells(fit)
    found = [
        [cells[f"cl.nls.{name}{end}"] for end in (".lower", "", ".upper")]
        for name in ("a", "b", "elasticity")
    ]
    expected = [[0.2355, 0.4, 0.5645], [0.68355, 0.7, 0.71645], [0.3, 0.5, 0.9]]
    np.testing.assert_allclose(found, expected, atol=1e-4)


def test_the_two_readings_of_the_capital_ratio_are_a_share_and_its_odds(monkeypatch):
    for slow in ("case_cells", "estimate_cells", "estimate_state_production"):
        monkeypatch.setattr(tables, slow, lambda *_: {})
    monkeypatch.setattr(tables, "state_production_cells", dict)
    share, odds = (
        tables.headline_numbers(
            Reading(capital_ratio=name, productivity_points=3), best_fit={}, states=None
        )["cl.moment.capital_ratio"]
        for name in ("K/(K+N)", "K/N")
    )
    assert odds == pytest.approx(share / (1 - share))
