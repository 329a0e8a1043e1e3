import pytest
from nbformat import v4

from paperlib.core.errors import InputError
from paperlib.publishing.results import Results
from paperlib.report import ladder_views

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
