import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.core.errors import (
    SolutionError,
)
from paperlib.models.linear.stable_path import Blocks, by_doubling, by_qz


@given(st.integers(0, 10_000))
def test_doubling_answers_only_where_qz_does_and_alike(seed):
    rng = np.random.default_rng(seed)
    inputs = np.hstack([rng.normal(0, 0.4, (6, 3)), np.eye(6)[:, 2:]])
    now = np.eye(6) + rng.normal(0, 0.2, (6, 6))
    blocks = Blocks(now, inputs, rng.normal(0, 0.3, (4, 6)), np.arange(3), np.arange(2, 6))
    fast = by_doubling(blocks)
    try:
        sure = by_qz(blocks, "abcdef")
    except SolutionError:
        assert fast is None
    else:
        assert fast == pytest.approx(sure, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("solver", [by_doubling, lambda blocks: by_qz(blocks, ["only"])])
def test_both_solvers_take_the_stable_root_of_a_quadratic(solver):
    """0.4 y(+1) - y + 0.4 y(-1) = 0 has the roots 1/2 and 2."""
    first = np.arange(1)
    blocks = Blocks(-np.eye(1), np.array([[0.4, 1.0]]), np.array([[0.4]]), first, first)
    assert solver(blocks).item() == pytest.approx(0.4 * 0.5, rel=1e-12)
