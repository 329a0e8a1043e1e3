from pathlib import Path

import pytest
from nbformat import v4

from paperlib.core.errors import InputError
from paperlib.publishing.results import Results, Summary
from paperlib.report import ladder_views
from paperlib.report.scorecard import paper_names
from paperlib.report.scorecard_views import three_counts

SCORE = {"id": "ads.lambda", "paper": "antolin_diaz_surico", "published": 0.36, "ours": 0.36}
SCORE |= {"status": "matches", "note": ""}
STEP = dict.fromkeys(ladder_views.COLUMNS, "") | SCORE | {"step": 0}


def page(kind, row):
    output = v4.new_output("display_data", metadata={"paperlib": {"kind": kind, "rows": [row]}})
    return v4.new_notebook(cells=[v4.new_code_cell(outputs=[output])])


def test_a_copy_of_a_page_counts_once_unless_it_disagrees():
    pages = {"a": page("scores", SCORE), "b": page("scores", SCORE)}
    assert (Results.gather(pages).scorecard.status == "matches").sum() == 1
    with pytest.raises(InputError, match=r"a and b give different results for ads\.lambda"):
        Results.gather(pages | {"b": page("scores", SCORE | {"ours": 0.37})})


def test_a_ladder_must_end_on_the_score_where_the_book_has_one():
    pages = {"notes": page("ladder", STEP)}
    assert "ads.lambda" in Results.gather(pages).not_computed
    with pytest.raises(InputError, match="the ladder ends"):
        Results.gather(pages | {"chapter": page("scores", SCORE | {"ours": 0.37})})


@pytest.fixture(scope="module")
def record():
    return Results.read(Path(__file__).parents[1] / "recorded" / "full")


def build_that_lacks(record, unscored, note):
    """One in which every number differs, but for the rows `unscored`."""
    card = record.scorecard.assign(status="differs")
    card.loc[unscored, ["status", "note"]] = "not scored", note
    return record._replace(scorecard=card, ladders=record.ladders.assign(status="differs"))


def counts(results):
    return three_counts(results.scorecard, results.ladders)


def test_a_build_that_scores_everything_speaks_for_itself(record):
    own = build_that_lacks(record, [], "")
    summary = Summary.of(own, record)
    assert counts(summary).equals(counts(own)) and not summary.remark(*paper_names())


def test_a_quick_build_shows_the_record(record):
    summary = Summary.of(build_that_lacks(record, slice(None), "quick profile"), record)
    assert counts(summary).equals(counts(record))
    assert summary.remark(*paper_names()).startswith("These results are from the recorded full")


def test_a_partly_scored_build_takes_whole_papers_from_the_record_and_names_them(record):
    on_states = record.scorecard.id.str.startswith("cl.share")
    own = build_that_lacks(record, on_states, "simulated stand-in data")
    summary, borrowed = Summary.of(own, record), "Chang & Lee"
    assert counts(summary).loc[borrowed].equals(counts(record).loc[borrowed])
    assert counts(summary).drop(borrowed).equals(counts(own).drop(borrowed))
    assert "for Chang & Lee are from the recorded" in summary.remark(*paper_names())
    assert "stand-in" in summary.remark("chang_lee") and not summary.remark("nickel_tudyka")


def test_with_no_record_a_build_says_what_it_left_unscored(record, tmp_path):
    own = build_that_lacks(record, slice(None), "simulated stand-in data; quick profile")
    remark = Summary.of(own, Results.read(tmp_path)).remark(*paper_names())
    assert remark == "This build left numbers unscored: quick profile, simulated stand-in data."
