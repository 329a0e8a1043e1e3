from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from paperlib import (
    local_projections,
)
from paperlib.papers.antolin_diaz_surico import monte_carlo as mc
from paperlib.papers.antolin_diaz_surico.monte_carlo import (
    HORIZONS,
    SingleUnitRoot,
    WhiteNoise,
    by_scaling,
    monte_carlo,
    noise_for_share,
)


def test_the_simulated_process_has_the_stated_response_and_share():
    process = SingleUnitRoot(noise=noise_for_share(0.35))
    series = pd.DataFrame(process.simulate(np.random.default_rng(0).standard_normal((20_000, 7))))
    cycle = pd.DataFrame({"news": series[0], "gap": series[1] - series[3]})
    found = local_projections(cycle, shock="news", outcomes=["gap"], horizon=60, lags=2)["gap"]
    np.testing.assert_allclose(found[HORIZONS], process.true_response(), atol=0.03)
    assert (found**2).sum() / cycle.gap.var() == pytest.approx(0.35, abs=0.06)


def test_the_monte_carlo_finds_no_effect_in_white_noise_and_narrows_as_derived():
    covariance = np.eye(7)
    covariance[0, 1] = covariance[1, 0] = 0.9
    process, options = WhiteNoise(covariance), {"repetitions": 4, "draws": 200}
    stated, narrow = by_scaling(process, **options), by_scaling(process, **options, narrow=True)
    assert stated.loc["common"].equals(monte_carlo(process, **options))
    assert (stated.bias.abs() < stated.length / 2).all()
    # Sigma shrinks by the ratio of the degrees of freedom, and so does a band, which is the
    # shock's standard deviation times a coefficient's. Rescaling each draw removes the first.
    ratio, shrunk = (narrow.length / stated.length).groupby("scaling").mean(), 446 / (446 + 421)
    assert ratio["common"] == pytest.approx(shrunk, rel=0.12)
    assert ratio["own"] == pytest.approx(shrunk**0.5, rel=0.12)


def second_process(shocks):
    """Section III.C's equations, date by date. The columns are news, G, Y and TFP."""
    g, y, tfp, news, rows = [0, 0], [0, 0], 0, 0, []
    for announced, to_g, to_y, to_tfp in shocks:
        g.append(0.1 * news + 1.7 * g[-1] - 0.73 * g[-2] + to_g)
        y.append(1.3 * y[-1] - 0.4 * y[-2] + to_y)
        tfp, news = tfp + to_tfp, announced
        rows.append([news, tfp + g[-1], tfp + g[-1] + y[-1], tfp])
    return np.array(rows)


def test_the_second_process_is_the_papers():
    process, normals = SingleUnitRoot(noise=0.5), np.random.default_rng(0).normal(size=(30, 7))
    expected = second_process(normals[:, :4] * [1, 0.5, 0.5, 0.5])
    assert_allclose(process.simulate(normals)[:, :4], expected, atol=1e-10)
    impulse = second_process(np.outer(np.arange(61) == 0, [1, 0, 0, 0]))
    assert_allclose(process.true_response(), impulse[[4, 8, 12, 20, 30, 40, 60], 2])
    assert process.first_year_spending == pytest.approx(impulse[:4, 1].sum())
    # News and spending's own shock pass through one filter, so their variances give the share.
    assert 0.1**2 / (0.1**2 + noise_for_share(0.35) ** 2) == pytest.approx(0.35)


def test_white_noise_has_its_covariance_and_a_shock_of_one_percent_of_gdp():
    covariance = np.array([[4, 1], [1, 2]])
    process = WhiteNoise(covariance)
    rows = process.simulate(np.eye(2))
    assert_allclose(rows.T @ rows, covariance)
    # One standard deviation of news moves spending by cov / sd.
    assert process.scale * (1 / 2) * 0.19 == pytest.approx(1)


def test_table_2_summarises_90_percent_bands_at_their_own_quarters(monkeypatch):
    centres = iter([0, 0.1, 2])

    def response_draws(*_, **__):
        # GDP is uniform, of width h about centre * h. Spending is 1, 2, 3, ... by quarter.
        paths = np.zeros((101, 61, 7))
        paths[..., 1] = np.arange(1, 62)
        paths[..., 2] = np.outer(next(centres) + np.linspace(-0.5, 0.5, 101), np.arange(61))
        return paths

    posterior = SimpleNamespace(response_draws=response_draws)
    monkeypatch.setattr(mc, "conjugate_posterior", lambda *_: posterior)
    monkeypatch.setattr(mc, "parallel_map", lambda run, seeds, **_: [*map(run, seeds)])
    table = by_scaling(WhiteNoise(0.5 + 0.5 * np.eye(7)), repetitions=3, draws=101)
    size = np.array([4, 8, 12, 20, 30, 40, 60]) / (0.19 * 0.5)
    assert_allclose(table.loc["common", ["bias", "length"]], np.outer(size, [0.1, 0.9]))
    assert_allclose(table.loc["own", "length"], 0.9 * size * 0.5 / (1 + 2 + 3 + 4))
    assert_allclose(table.coverage, 2 / 3)
