import numpy as np
import pytest

from paperlib.core.errors import InputError
from paperlib.responses import Responses, peak_multiplier

PATHS = np.array([[2.0, 1.0], [4.0, 3.0], [1.0, 2.0]])


def test_the_peak_is_taken_within_each_draw_whatever_the_sign_of_the_shock():
    draws = Responses.from_posterior(np.stack([PATHS, -2 * PATHS]), ["g", "y"])
    peak = peak_multiplier(draws, spending="g", output="y", share=0.5)
    np.testing.assert_allclose(peak.draws_of("multiplier"), [[1, 3, 3]] * 2)


def test_spending_must_move_on_impact():
    announced = Responses(variables=("g", "y"), estimate=PATHS - [2, 0])
    with pytest.raises(InputError, match="does not respond"):
        peak_multiplier(announced, spending="g", output="y")
