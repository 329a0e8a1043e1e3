import pytest

from paperlib.papers.pfeiffer_varga_intveld import (
    hypotheses,
    inputs,
)


def test_the_note_on_floating_members_holds_for_each_of_their_cells():
    results = hypotheses.floating_results().filter(like="spillover", axis=0)
    assert len(results) == 30
    assert (results["(c) A float has it only when alone"] < results["The baseline"]).all()


def test_each_id_holds_the_year_that_it_names(monkeypatch, dated_economy):
    monkeypatch.setattr(hypotheses, "Economy", dated_economy)
    found = hypotheses.floating_results()["The baseline"]
    # Six regions spend, so each has 1.5 times the mean quarter of the year, 0.5 of it from abroad.
    assert found["pvi.pl.2021"] == pytest.approx(1.5 * 1.5)
    assert found["pvi.se.fast.2023"] == pytest.approx(1.5 * 9.5)
    assert found["pvi.cz.spillover.2022"] == pytest.approx(0.5 * 5.5)
    assert found[hypotheses.ZLOTY] == pytest.approx(-1.5)


def test_the_multiplier_abroad_is_in_euros_per_german_euro(monkeypatch, dated_economy):
    monkeypatch.setattr(hypotheses, "Economy", dated_economy)
    gdp = inputs.countries().gdp
    expected = {"At home": 49.5, "Abroad": 4.95 * gdp.drop("DE").sum() / gdp.DE}
    assert hypotheses.german_multipliers().iloc[0].to_dict() == pytest.approx(expected)
