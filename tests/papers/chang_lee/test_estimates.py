from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from paperlib.papers.chang_lee import Parameters, estimates, stationary_equilibrium
from paperlib.papers.chang_lee.estimates import estimate, optima
from paperlib.papers.chang_lee.estimation import ESTIMATION_GRID, priors


def test_the_estimator_recovers_known_parameters():
    truth = Parameters(fixed_cost=0.4, private_weight=0.75, elasticity=0.8, good_productivity=1.5)
    truth = replace(truth, free_band=0.03, government_spending=0.07, labour_disutility=3.1)
    targets = stationary_equilibrium(truth, grid=ESTIMATION_GRID).moments()
    # The eight moments hold only seven facts, so one parameter must be known.
    held = {"convex_cost": truth.convex_cost}
    best = optima(targets, starts=2, held=held).iloc[0]
    names = priors().index.drop("convex_cost")
    expected = np.array([getattr(truth, name) for name in names])
    np.testing.assert_allclose(best[names].astype(float), expected, rtol=0.01)
    options = {"draws": 100, "burn_in": 200, "chains": 2, "moment_error": 0.001}
    posterior = estimate(best, targets, held=held, **options)
    summary, draws = posterior["summary"].loc[names], posterior["draws"][names]
    np.testing.assert_allclose(summary[["lower", "upper"]].T, draws.quantile([0.05, 0.95]))
    assert (abs(summary["mean"] - expected) < summary["upper"] - summary["lower"]).all()
    np.testing.assert_allclose(summary["mean"], expected, rtol=0.1)


def test_the_multiplier_at_estimates_is_that_of_two_years(monkeypatch, dated_path):
    economy = SimpleNamespace(respond=lambda: dated_path)
    monkeypatch.setattr(estimates, "Economy", lambda *_, **__: economy)
    assert estimates.output_multiplier({"elasticity": 2}) == pytest.approx(1 + 10 / 1.25)
