"""A column of numbers reads the same all at once as cell by cell."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from paperlib.user_data.notation.numbers import parse_numbers, plain_numbers

CELLS = ["", ".", "-", "5", "5.", ".5", "1.234", "-0.125", "12.5", "1e3", "1.234e3", "5-", "1e999"]


@settings(derandomize=True, max_examples=200)
@given(st.lists(st.sampled_from(CELLS), max_size=3), st.sampled_from([None, ".", ","]))
def test_the_quick_reading_agrees_with_the_careful_one(cells, decimal):
    if (quick := plain_numbers(cells, decimal)) is not None:
        np.testing.assert_array_equal(quick, parse_numbers(cells, place=str, decimal=decimal))


def test_the_quick_reading_takes_plain_columns_and_leaves_unclear_ones():
    np.testing.assert_array_equal(plain_numbers(["1.234", "", "2.5"], None), [1.234, np.nan, 2.5])
    assert plain_numbers(["1.234", "987"], None) is None
