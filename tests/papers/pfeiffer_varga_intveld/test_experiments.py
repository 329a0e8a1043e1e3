import numpy as np
import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    by_year,
    experiments,
    inputs,
    programme,
    tables,
)
from paperlib.papers.pfeiffer_varga_intveld.experiments import reading_results
from paperlib.report.scorecard import headline


@pytest.fixture(scope="module")
def runs():
    return reading_results(BASELINE, rough=True)


def test_scarce_public_capital_earns_more():
    scarce, ample = (
        programme(only="DE", regions=["DE"], usual_investment={"DE": share})
        for share in (0.02, 0.04)
    )
    assert scarce["output"][80] / ample["output"][80] == pytest.approx(2, abs=0.3)


def test_the_quick_solves_are_within_a_hundredth_of_exact_ones(runs):
    ours = tables.scores(tables.result_tables(runs))
    assert set(headline(inputs.PAPER).index) <= set(ours)
    options = {"regions": list(runs["additional"].index[:-1]), "only": "EL"}
    four, six = (programme(BASELINE, years=years, **options) for years in (4, 6))
    exact = {
        "pvi.effect.el.el": by_year(four, "output").EL[2024],
        "pvi.effect.el.de": by_year(four, "output").DE[2024],
        "pvi.multiplier.el.el": six["output"].sum() / six["spending"].sum(),
    }
    assert {name: ours[name] for name in exact} == pytest.approx(exact, abs=0.01)


def test_all_loans_scale_the_multipliers_of_borrowers_alone(runs):
    extra, received = (tables.result_tables(runs, all_loans=x)["Table I.2"] for x in (False, True))
    grants, loans = inputs.allocations().loc["IT"]
    np.testing.assert_allclose(
        received.loc["IT"] / extra.loc["IT"], (grants + loans / 2) / (grants + loans)
    )
    pd.testing.assert_series_equal(received.loc["DE"], extra.loc["DE"])


def test_the_tables_take_their_own_years_and_euros(monkeypatch, dated_economy):
    monkeypatch.setattr(experiments, "Economy", dated_economy)
    found = reading_results(BASELINE, rough=True)
    # Quarters 12 to 15 are 2024. Eight regions spend under NGEU.
    effects = found["effects"]
    assert effects.loc["BE", ["BE", "DE"]].tolist() == pytest.approx([13.5, 1.35])
    assert effects.loc["NGEU", "DE"] == pytest.approx(1.7 * 13.5)
    assert found["six"]["spillover[DE]"][10] == pytest.approx(7)
    assert found["six, low"]["output[DE]"][10] == pytest.approx(8.5)
    # Output averages 49.5 over all quarters, with no discounting, and spending 1.
    gdp = inputs.countries().gdp
    row = found["multipliers"].loc["BE", ["BE", "DE"]]
    assert row.tolist() == pytest.approx([49.5, 4.95 * gdp.DE / gdp.BE])
