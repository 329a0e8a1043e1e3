"""The recorded full build keeps the scorecard's own rules."""

import re
from pathlib import Path

import pytest

from paperlib.publishing.results import Results
from paperlib.report.scorecard import DIRECTIONS, NO_REASON, gap_kind, headline, paper_names
from paperlib.report.scorecard_views import summary_markdown

ROOT = Path(__file__).parents[2]
CARD, EXHIBITS, LADDERS = Results.read(ROOT / "tests" / "recorded" / "full")
CLAIM = re.compile(
    r"\b(?:ours|our(?: [\w'-]+){1,3}) (?:is|are|stays?|remains?) (?:\w+ )?"
    r"(weaker|smaller|stronger|larger|bigger|lower|higher|below|above)\b",
    re.IGNORECASE,
)


def is_true(claim, printed, ours):
    if claim in ("lower", "below", "higher", "above"):
        return (ours < printed) == (claim in ("lower", "below"))
    return (abs(ours) < abs(printed)) == (claim in ("weaker", "smaller"))


@pytest.mark.parametrize(
    ("note", "ours", "true"),
    [
        ("Our response is weaker.", 2.0, False),
        ("Our early response is much weaker.", 0.5, True),
        ("Ours is higher.", -2.0, False),
    ],
)
def test_a_claim_of_direction_is_recognised(note, ours, true):
    assert is_true(CLAIM.search(note)[1], 1.0, ours) == true


def test_no_note_claims_the_wrong_direction():
    wrong = [
        row.id
        for row in CARD.dropna(subset="ours").itertuples()
        for claim in CLAIM.findall(row.note.removeprefix(DIRECTIONS["opposite"]))
        if not is_true(claim, row.published, row.ours)
    ]
    assert not wrong


def test_each_number_that_differs_says_how_and_each_empty_one_why():
    differing = CARD[CARD.status == "differs"]
    for row in differing.itertuples():
        assert row.note.startswith(DIRECTIONS[gap_kind(row.published, row.ours)]), row.id
    assert differing.ours.isna().any()
    assert not list(differing.id[differing.note.str.contains(NO_REASON)])


def test_every_number_is_scored_and_a_fitted_one_is_chosen():
    assert not list(CARD.id[CARD.status == "not scored"])
    assert set(CARD.chosen) == {"yes", "no"}
    assert set(CARD.chosen[CARD.status == "fitted"]) == {"yes"}


def test_every_exhibit_that_falls_short_says_why():
    short = EXHIBITS[EXHIBITS.status != "built"]
    assert not list(short.exhibit[(short.note == "") | (short.page == "")])


@pytest.mark.parametrize("paper", paper_names())
def test_each_paper_has_a_ladder_of_its_headline_numbers(paper):
    steps = LADDERS[LADDERS.paper == paper].groupby("step").id.agg(list)
    assert len(steps) > 1
    assert all(ids == list(headline(paper).index) for ids in steps)


def test_the_readme_shows_the_recorded_counts():
    assert summary_markdown(CARD, LADDERS) in (ROOT / "README.md").read_text(encoding="utf-8")
