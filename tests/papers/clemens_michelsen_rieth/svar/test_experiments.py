from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib import Responses
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import (
    experiments,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    SPENDING,
)
from paperlib.timeseries.svar.estimators import proxy_svar


def test_the_simulated_multiplier_is_two():
    quarters = pd.period_range("1970Q1", periods=30_000, freq="Q")
    z = pd.Series(np.random.default_rng(9).standard_normal(len(quarters)), quarters)
    series = experiments.economy(z, concentration=1e6, seed=0)
    assert_allclose(svar.multiplier(proxy_svar(series, z, draws=0)).estimate, 2, atol=0.2)


def test_interpolation_weakens_the_instrument_and_inflates_the_multiplier(data):
    z = svar.narrative_instrument(data)
    experiment = experiments.interpolation_experiment(z, samples=15, concentration=100)
    typical = experiment.groupby("record", sort=False).median()
    assert typical["F"].is_monotonic_decreasing and typical["Impact"].is_monotonic_increasing
    assert typical["Impact"].iloc[0] == pytest.approx(2, abs=0.5)
    assert typical["Impact"].iloc[1] > 3


def test_the_experiment_reads_each_span_at_its_own_quarter(data, by_hand):
    # The true multiplier is flat, but one sample's estimate differs at every horizon.
    z = svar.narrative_instrument(data)
    solved = by_hand(experiments.economy(z, concentration=11.0, seed=0), z, 11)
    ratios = [solved.paths[:n, 2].sum() / solved.paths[:n, 0].sum() for n in (1, 4, 12)]
    row = experiments.interpolation_experiment(z, samples=1).iloc[0]
    assert list(row[["Impact", "1 year", "3 years"]]) == pytest.approx(ratios)
    assert list(row[["F", "Public", "Private", "GDP"]]) == pytest.approx(
        [solved.f, *solved.paths[0]]
    )


def test_coverage_is_of_the_four_quarter_multiplier_at_each_level(data, monkeypatch):
    def proxy_svar(*_, horizon, **__):
        # After four quarters the truth is 1.5 standard errors away, and at other dates far more.
        ratios = np.where(np.arange(horizon + 1) == 3, 3.5, 50.0)
        noise = np.random.default_rng(0).standard_normal(2000)
        gdp = np.diff(ratios + np.r_[0, noise][:, None], prepend=0)
        paths = np.dstack([np.broadcast_to(np.arange(horizon + 1) == 0, gdp.shape), gdp])
        return Responses(variables=[SPENDING, "gdp"], estimate=paths[0], draws=paths[1:])

    def sets(*_, horizon, level, **__):
        inside = (np.arange(horizon + 1)[:, None] == 3) & (level == 0.95)
        return SimpleNamespace(contains=lambda value: inside & (value == 2))

    monkeypatch.setattr(experiments, "proxy_svar", proxy_svar)
    monkeypatch.setattr(experiments, "anderson_rubin_multiplier", sets)
    table = experiments.coverage_experiment(svar.narrative_instrument(data), samples=1, draws=2000)
    assert (table.xs("68%", axis=1, level=1) == 0).all(axis=None)
    assert (table.xs("95%", axis=1, level=1) == 100).all(axis=None)
