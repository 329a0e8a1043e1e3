import numpy as np
import pandas as pd
import pytest

from paperlib.papers.pfeiffer_varga_intveld import (
    Parameters,
    inputs,
    tables,
)
from paperlib.papers.pfeiffer_varga_intveld.inputs import MEMBERS, PAPER
from paperlib.report.scorecard import published
from paperlib.responses import Responses

PRINTED = published(inputs.PAPER).published


def test_the_result_tables_have_an_id_for_every_published_cell():
    lines = ["baseline", "of which spillover", "low productivity"]
    yearly = pd.DataFrame(0, pd.MultiIndex.from_product([[*MEMBERS, "EU"], lines]), tables.YEARS)
    results = {
        "Table F.1": yearly,
        "Table F.2": yearly,
        "Table I.1": pd.DataFrame(0, [*MEMBERS, "NGEU"], MEMBERS),
        "Table I.2": pd.DataFrame(0, MEMBERS, MEMBERS),
    }
    printed = published(PAPER).published
    assert set(tables.scores(results)) == set(printed.index)
    paper = {name: tables.from_ids(printed, tables.ids(name, t)) for name, t in results.items()}
    # Table I.1's last row repeats Table F.2's column for 2024, to one more digit.
    in_2024 = paper["Table F.2"][2024].xs("baseline", level=1).drop("EU")
    np.testing.assert_allclose(paper["Table I.1"].loc["NGEU"], in_2024, atol=0.0551)


def test_the_table_of_inputs_shows_every_parameter_outside_table_c1():
    listed = Parameters().to_frame()
    shown = dict(cell.split(": ", 1) for cell in tables.input_table().value if ": " in cell)
    assert set(listed.index[listed.source != "Table C.1"]) <= set(shown)
    assert shown["spending_weights"] == "equal" and shown["elasticity_is_frisch"] == "yes"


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


def test_each_scored_cell_holds_its_year_line_and_profile():
    def run(output, spillover=0):
        paths = np.arange(80)[:, None] + [output, spillover]
        return Responses(variables=("output[DE]", "spillover[DE]"), estimate=paths)

    by_plan = pd.DataFrame([[1, 2], [3, 4]], ["BE", "DE"], ["BE", "DE"])
    runs = {"six": run(0, 100), "six, low": run(200), "four": run(300, 400), "four, low": run(500)}
    runs |= {"effects": by_plan, "multipliers": 10 * by_plan}
    runs["additional"] = pd.Series({"BE": 0.5, "DE": 1})
    found = tables.scores(tables.result_tables(runs, all_loans=True))
    expected = {
        "pvi.de.2021": 1.5,
        "pvi.de.2040": 77.5,
        "pvi.de.spillover.2026": 121.5,
        "pvi.de.low.2030": 237.5,
        "pvi.de.fast.2024": 313.5,
        "pvi.de.fast.spillover.2021": 401.5,
        "pvi.de.fast.low.2022": 505.5,
        "pvi.effect.be.de": 2,
        "pvi.multiplier.be.de": 10,
        "pvi.multiplier.de.be": 30,
    }
    assert {name: found[name] for name in expected} == expected


def test_financing_flows_are_in_percent_of_each_calendar_years_gdp():
    flows = {name: table["IT"] for name, table in tables.financing_flows().items()}
    grants, loans = 100 * inputs.allocations().loc["IT"]
    for name, first, last, total in [
        ("grants", 2021, 2026, grants),
        ("repayments", 2031, 2050, loans),
    ]:
        years = range(first, last + 1)
        paid = flows[name][flows[name] > 0].to_dict()
        assert paid == pytest.approx(dict.fromkeys(years, total / len(years)))


def test_the_comparisons_part_the_years_after_2026():
    lines = pd.MultiIndex.from_product(
        [["DE"], ["baseline", "of which spillover"]], names=["c", "line"]
    )
    results = {
        "Table F.1": pd.DataFrame([tables.YEARS] * 2, lines, tables.YEARS),
        "Table I.1": pd.DataFrame([[1, 2], [3, 4], [5, 6]]),
        "Table I.2": pd.DataFrame([[7, 8], [9, 10]]),
    }
    found = {
        name: ours.tolist() for name, (ours, _) in tables.comparisons(results, results).items()
    }
    assert found["Output in 2021–26, %"] == list(range(2021, 2027))
    assert found["Output in 2027–40, %"] == [2027, 2028, 2029, 2030, 2040]
    assert (found["Own plan in 2024, %"], found["Multipliers abroad"]) == ([1, 4], [8, 9])
