import pytest

from paperlib.papers.pfeiffer_varga_intveld import (
    by_year,
    leads,
    programme,
)


def test_the_table_of_leads_starts_from_the_defaults():
    first = leads.lead_table(rough=True).iloc[0]
    output = by_year(programme(regions=leads.FIVE_REGIONS), "output").EU
    assert first["EU 2026"] == pytest.approx(output[2026], abs=0.01)


def test_each_column_holds_the_year_that_it_names(monkeypatch, dated_economy):
    monkeypatch.setattr(leads, "Economy", dated_economy)
    # Four regions spend, so each has 1.3 times the mean quarter of the year, 0.3 of it from abroad.
    assert leads.variant_table().iloc[0].to_dict() == pytest.approx(
        {
            "EU 2021": 1.3 * 1.5,
            "EU 2022": 1.3 * 5.5,
            "EU 2026": 1.3 * 21.5,
            "EU 2040": 1.3 * 77.5,
            "DE spillover 2022": 0.3 * 5.5,
            "PL spillover 2021": 0.3 * 1.5,
            "DE multiplier": 49.5,
        }
    )
