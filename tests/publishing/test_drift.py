"""The record notices every real change, and no noise."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.notebooks.records import drawn_numbers
from paperlib.publishing.drift import page_drift, scorecard_drift
from paperlib.report.plots import panels

DRAW = {
    "line": lambda axes, y: axes.plot(y),
    "band": lambda axes, y: axes.fill_between(range(len(y)), y - 1, y + 1),
    "bars": lambda axes, y: axes.bar(range(len(y)), y),
    "sideways bars": lambda axes, y: axes.barh(range(len(y)), y),
    "sideways line": lambda axes, y: axes.plot(y, range(len(y))),
    "dots": lambda axes, y: axes.scatter(y, range(len(y))),
    "image": lambda axes, y: axes.imshow(y.reshape(4, -1)),
    "mesh": lambda axes, y: axes.pcolormesh(y.reshape(4, -1)),
}


def drawn(kind, path):
    figure, (axes,) = panels()
    DRAW[kind](axes, path)
    return {"Figure 1": drawn_numbers(figure)}


@pytest.mark.parametrize("kind", DRAW)
def test_a_figures_sign_and_order_count_and_its_noise_does_not(kind):
    path = 1000 * np.sin(np.linspace(0, 2 * np.pi, 20)) ** 3 + np.r_[0, 0, 90, -90, np.zeros(16)]
    record = drawn(kind, path)
    for other in (-path, path[::-1], -path[::-1], path[[1, 0, *range(2, 20)]]):
        assert page_drift(record, drawn(kind, other))
    noise = 1 + 1e-5 * np.random.default_rng(0).standard_normal(20)
    assert not page_drift(record, drawn(kind, path * noise))


@given(st.integers(0, 59), st.integers(0, 99))
def test_one_point_of_a_long_path_cannot_move_unseen(place, seed):
    path = np.random.default_rng(seed).standard_normal(60)
    moved = path + 0.02 * (np.arange(60) == place)
    assert page_drift(drawn("line", path), drawn("line", moved))


def test_a_new_output_hides_no_other_change():
    old = {"Table 1": {"cells": [1.0, None]}, "It is #": {"text": [2.0]}, "Old": {"text": ["7"]}}
    new = {"Added": {"text": ["3"]}, "Table 1": {"cells": [None, 1.0]}, "It is #": {"text": [2.1]}}
    assert [line.split("'")[1] for line in page_drift(old, new)] == [*new, "Old"]


def test_rewording_is_no_change_and_hides_none():
    old = {"The multiplier is # on impact": {"text": [2.0]}}
    assert not page_drift(old, {"Quite other words": {"text": [2.0]}})
    (change,) = page_drift(old, {"The multiplier is # at once": {"text": [2.5]}})
    assert "shows 2.5, and 2.0 is recorded" in change


@pytest.mark.parametrize(
    ("old", "new", "same_processor", "moved"),
    [
        ("0.445", "0.444", True, True),
        ("0.445", "0.444", False, False),
        ("0.445", "0.443", False, True),
        ("12", "13", False, True),
        (0.4441, "0.44", True, False),
        (0.4471, "0.44", True, True),
        (0.4441, 0.4449, False, True),
    ],
)
def test_only_a_number_known_as_printed_may_tip_elsewhere(old, new, same_processor, moved):
    pages = ({"x": {"text": [number]}} for number in (old, new))
    assert bool(page_drift(*pages, same_processor=same_processor)) == moved


def card(ids, status="matches", **columns):
    return pd.DataFrame(
        {"id": list(ids), "published": 1.0, "ours": 1.0, "status": status} | columns
    )


def test_scores_are_matched_by_id():
    drift = scorecard_drift(card("abc"), card("dcb", ours=[1, 1.01, 1]))
    assert [line[:8] for line in drift] == ["d is new", "c is 1.0", "a is gon"]


def test_a_changed_label_is_a_change_but_a_number_quoted_in_a_note_is_not():
    old = card("abc", chosen="yes", note="Unknown; 0.44 without it.")
    new = old.assign(
        chosen=["no", "yes", "yes"], note=[old.note[0], "Known.", "Unknown; 0.45 without it."]
    )
    assert scorecard_drift(old, new) == ["a has another chosen", "b has another note"]
    assert scorecard_drift(old, new, same_processor=False) == ["a has another chosen"]


def test_a_status_may_change_only_on_its_very_edge():
    edge = card(["ads.lambda"], published=0.36, ours=0.378)
    assert not scorecard_drift(edge, edge.assign(ours=0.378001, status="close"))
    inside = edge.assign(ours=0.37)
    assert scorecard_drift(inside, inside.assign(status="close"))


def test_only_scores_that_vary_by_processor_get_the_wider_margin():
    drift = scorecard_drift(card("abc"), card("abc", ours=[1.01, 1.11, 1.13]), rough=["b", "c"])
    assert [line[0] for line in drift] == ["a", "c"]


def test_a_quick_chain_on_another_processor_need_only_give_a_number():
    old = card("abc", "not scored")
    drift = scorecard_drift(old, old.assign(ours=[2.0, 2.0, None]), rough=["b", "c"])
    assert [line[0] for line in drift] == ["a", "c"]
