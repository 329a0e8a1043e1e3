import tracemalloc

import numpy as np
from numpy.testing import assert_allclose

from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka import results
from paperlib.report.scorecard import published


def test_every_published_number_is_computed_and_the_threshold_is_the_first(panel):
    numbers = results.reported_numbers(panel, draws=100)
    assert set(published("nickel_tudyka").index) <= set(numbers.index)
    fitted = nt.estimate(panel, draws=100)
    low, high = np.percentile(fitted.sample["D"], [5, 95]).round().astype(int)
    sums = {
        d: np.median(fitted.responses(d).draws_of("Y").cumsum(1), 0) for d in range(low, high + 1)
    }
    first = next((debt for debt, path in sums.items() if path.min() < 0), np.nan)
    np.testing.assert_equal(numbers["nt.threshold"], first if first > low else np.nan)


def test_surfaces_at_the_papers_draws_stay_far_below_a_gigabyte(panel):
    tracemalloc.start()
    results.surfaces(panel, points=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 250e6


def test_a_vintage_without_the_interest_rate_gives_every_other_number(panel):
    numbers = results.reported_numbers(panel.assign(R=np.nan), draws=20)
    assert set(published("nickel_tudyka").index) <= set(numbers.index)
    assert numbers.filter(like="rate").isna().all()


def test_the_figures_have_68_percent_bands_of_each_debt_ratio_and_difference(known, monkeypatch):
    monkeypatch.setattr(results, "estimate", lambda _: known)
    found, u = results.main_bands(None), np.array([0.5, 0.16, 0.84]) - 0.205
    columns = {f"Debt {debt}%": debt for debt in (40, 60, 90, 109)}
    differences = {"Debt 109% less 40%": 69, "Debt 90% less 60%": 30}
    for kind, sizes in {"responses": columns, "differences": differences}.items():
        for title, size in sizes.items():
            assert_allclose(found[kind]["yearly"].loc[title, "Y", 4], size * 4 * u)
            assert_allclose(found[kind]["cumulative"].loc[title, "Y", 4], size * 10 * u)
        # Debt is a stock, and is not summed.
        assert set(found[kind]["cumulative"].index.unique("variable")) == {"G", "Y", "TB"}


def test_a_loss_is_a_negative_total_in_any_year(panel):
    totals = nt.estimate(panel, draws=60).responses(100).draws_of("Y").cumsum(axis=1)
    found = results.probability_of_loss(panel, [100], draws=60).loc[100]
    assert_allclose(found, [np.mean(totals.min(axis=1) < 0), np.median(totals, axis=0).min()])


def test_the_surfaces_span_the_5th_to_the_95th_percentile_of_debt(panel):
    fitted, found = nt.estimate(panel, draws=5), results.surfaces(panel, points=2, draws=5)
    for debt in np.percentile(fitted.sample["D"], [5, 95]).round():
        draws = fitted.responses(debt).draws_of("Y")
        assert_allclose(found["yearly"].loc["Y", debt], np.median(draws, axis=0))
        assert_allclose(found["cumulative"].loc["Y", debt], np.median(draws.cumsum(1), axis=0))
