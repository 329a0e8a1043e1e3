"""One known data set, in layouts combined at random, gives its own numbers or a refusal."""

from dataclasses import fields

import numpy as np

from paperlib import InputError, read_series
from tests.user_data.layouts import Layout, known, random_layout, write

HABITS = {(one.name, other) for one in fields(Layout) for other in one.metadata["others"]}


def drawn_layouts(count):
    """By their seeds: the first `count`, and later ones that bring a habit not yet drawn."""
    layouts, unseen = {}, set(HABITS)
    for seed in range(10 * count):
        layout = random_layout(seed)
        if seed < count or unseen & layout.departures().items():
            layouts[seed] = layout
            unseen -= layout.departures().items()
    return layouts


def refusal_of(layout, folder):
    """None if the files are read rightly. Any other answer fails the test."""
    paths, options = write(layout, folder)
    expected = known(layout)
    try:
        found = read_series(paths, list(expected), **options)
    except InputError as error:
        return str(error)
    assert list(map(str, found.index)) == list(map(str, expected.index))
    assert list(found) == list(expected)
    np.testing.assert_allclose(found, expected, rtol=1e-12)
    return None


def test_a_layout_is_read_rightly_or_refused_and_most_are_read(tmp_path):
    layouts, refused, read = drawn_layouts(120), {}, set()
    for seed, layout in layouts.items():
        try:
            if refusal := refusal_of(layout, tmp_path):
                refused[seed] = refusal
            else:
                read |= layout.departures().items()
        except Exception as error:
            error.add_note(f"seed {seed}: {layout.departures()}")
            raise
    assert len(refused) < 0.1 * len(layouts), refused
    # No habit may hide among the refusals.
    assert not HABITS - read
