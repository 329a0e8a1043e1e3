import numpy as np
import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import (
    BASELINE,
    LADDER,
    READINGS,
    Parameters,
    by_year,
    hypotheses,
    inputs,
    leads,
    programme,
    tables,
)
from paperlib.papers.pfeiffer_varga_intveld.experiments import reading_results
from paperlib.report.ladder import climb
from paperlib.report.scorecard import headline, published

PRINTED = published(inputs.PAPER).published


@pytest.fixture(scope="module")
def runs():
    return reading_results(BASELINE, rough=True)


def test_the_ladder_runs_from_the_plain_reading_to_the_baseline():
    rungs = [rung.values for rung in climb(LADDER, dict)]
    assert [settings.pop("all_loans") for settings in rungs] == [False] * (len(rungs) - 1) + [True]
    assert Parameters(**rungs[0]) == READINGS["plain"]
    assert Parameters(**rungs[-1]) == BASELINE


def test_the_baseline_keeps_table_c1_and_names_each_source():
    own, default = BASELINE.to_frame(), Parameters().to_frame()
    assert own.value[own.source == "Table C.1"].equals(default.value[own.source == "Table C.1"])
    source = {cell: key[0] for key, cell in tables.input_table(BASELINE).value.items()}
    assert source["price_cost_divided: no"] == source["risk_premium: 0.0001"] == "sibling model"
    assert source["inputs_t: 0.58"] == "WIOD" and source["time_to_build: 4"] == "printed"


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


def test_a_model_of_zeros_holds_where_the_paper_prints_at_most_one_unit():
    table = published(inputs.PAPER)
    small = table.published.abs() < 1.5 * table.unit
    shares = tables.shares_holding({"the paper": PRINTED.to_dict()})
    expected = 100 * small.groupby(table.exhibit).mean()
    np.testing.assert_allclose(shares.loc["A model of zeros", expected.index], expected)
    assert shares["Cells that differ"].tolist() == [(~small).sum(), 0]


def test_a_note_names_only_a_remedy_that_works_for_its_cell():
    names = ["pvi.eu.2021", "pvi.eu.2024", "pvi.eu.2026"]
    right = PRINTED[names]
    ours, useless, useful = (dict(right * x) for x in ([1, 2, 2], [2, 2, 2], [1, 1, 2]))
    notes = tables.remedy_notes(ours, {"with this": useless, "with that": useful})
    assert list(notes) == ["pvi.eu.2024"] and "It holds with that," in notes["pvi.eu.2024"]


def test_the_later_years_table_averages_the_multipliers():
    row = tables.later_years_table({"same": PRINTED.to_dict()}).loc["same"]
    cells = PRINTED.filter(like="multiplier").to_numpy().reshape(27, 27)
    home = np.diag(cells).mean()
    np.testing.assert_allclose(row, [0.7, 0.4, 27 * 6, home, cells.sum() / 27 - home])


def test_the_note_on_floating_members_holds_for_each_of_their_cells():
    results = hypotheses.floating_results().filter(like="spillover", axis=0)
    assert len(results) == 30
    assert (results["(c) A float has it only when alone"] < results["The baseline"]).all()


def test_the_table_of_leads_starts_from_the_defaults():
    first = leads.lead_table(rough=True).iloc[0]
    output = by_year(programme(regions=leads.FIVE_REGIONS), "output").EU
    assert first["EU 2026"] == pytest.approx(output[2026], abs=0.01)
