"""A footnote may say which mark means a projection."""

import pytest


def marked(clean, mark):
    rows = [[str(date), *values] for date, *values in clean.itertuples()]
    return [["date", "g", "y"], *rows[:-2], *([date + mark, *rest] for date, *rest in rows[-2:])]


@pytest.mark.parametrize(
    ("mark", "footnote"),
    [
        ("*", "* Forecast"),
        ("p", "e = estimate, p = projection"),
        (" (1)", "(1) OBR forecast"),
        (" 1/", "1/ Staff projections."),
        (" (¹), (²)", "(2) Forecast"),
    ],
)
def test_the_key_to_a_mark_on_dates(read, same, clean, mark, footnote):
    rows = marked(clean, mark)
    same(read([*rows, [footnote]]), clean[:-2])
    same(read([*zip(*rows, strict=True), [footnote]]), clean[:-2])


def test_the_key_to_a_mark_on_figures(read, clean):
    rows = marked(clean, "")
    rows[-1][1] = f"{rows[-1][1]}*"
    assert read([*rows, ["*) Prognose"]]).count().tolist() == [15, 16]


def test_another_mark_is_no_projection(read, same, clean):
    same(read([*marked(clean, "*"), ["* Revised; ** Forecast"]]))


def test_a_sentence_on_projections_is_quoted(read, same, clean):
    same(frame := read([*marked(clean, ""), ["The last two quarters are forecasts."]]))
    assert "speaks of projections ('The last two" in str(frame.attrs["notes"])


def test_a_mark_on_a_quarter_apart_from_its_year(read, same, clean):
    rows = [[date[:4], date[4:], *rest] for date, *rest in marked(clean, "*")[1:]]
    rows = [["Year", "Quarter", "g", "y"], *rows]
    same(read([*rows, ["* Forecast"]]), clean[:-2])
    same(read([*zip(*rows, strict=True), ["* Forecast"]]), clean[:-2])
