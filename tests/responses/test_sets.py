import numpy as np

from paperlib import ConfidenceSets

# An interval, two rays, and the whole line.
SETS = ConfidenceSets(
    variables=("y",),
    estimate=np.array([[1.5], [3.0], [0.0]]),
    lower=np.array([[1.0], [1.0], [-np.inf]]),
    upper=np.array([[2.0], [2.0], [np.inf]]),
    outside=np.array([[False], [True], [False]]),
    level=0.9,
)


def test_two_rays_hold_what_the_interval_does_not():
    held = np.hstack([SETS.contains(value) for value in (0, 1.5, 3)])
    assert held.tolist() == [[False, True, False], [True, False, True], [True, True, True]]


def test_each_shape_is_written_out():
    table = SETS.to_frame()
    assert table["set"].tolist() == ["1 to 2", "below 1 or above 2", "any value"]
    assert table["bounded"].tolist() == [True, False, False]
