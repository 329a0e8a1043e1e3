import tracemalloc

import numpy as np
import pandas as pd
import pytest

from paperlib.core.errors import InputError
from paperlib.responses import Responses
from paperlib.timeseries.panel.interacted import fit_panel_var
from paperlib.timeseries.panel.states import response_difference, response_surface, zero_contour

COLUMNS = {"unit": "unit", "time": "year", "variables": ["g", "y"]}


def test_differences_are_taken_draw_by_draw(panel):
    model = fit_panel_var(panel, **COLUMNS, interact="debt")
    high, low = (model.responses(at, size=1) for at in (90, 40))
    gap = response_difference(high, low)
    np.testing.assert_allclose(gap.draws_of("y")[:, 0], 50 * model.coefficients[1][:, -1])
    with pytest.raises(InputError, match="same posterior draws"):
        response_difference(high, low.select(horizon=3))


def test_the_estimate_of_a_difference_is_the_median_of_the_differences():
    first, second = (
        Responses.from_posterior(np.reshape(draws, (3, 1, 1)), ["y"])
        for draws in ([1.0, 5, 6], [0.0, 1, 5])
    )
    assert response_difference(first, second).estimate.item() == 1
    with pytest.raises(InputError, match="same posterior draws"):
        response_difference(first, second.labelled(bands="efron"))


def test_a_surface_holds_one_states_draws_at_a_time(panel):
    model = fit_panel_var(panel, **COLUMNS, interact="debt", draws=2000)
    one = model.responses(50)
    tracemalloc.start()
    surface = response_surface(model.responses, range(40, 80))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    np.testing.assert_array_equal(surface.loc["y", 50], one["y"])
    assert peak < 8 * one.draws.nbytes


def test_zero_contours():
    surface = pd.DataFrame([[3, 1, -3, 2], [-1, 1, 1, 1], [1, 0, 1, 1], [0, -1, -1, 1], [0] * 4])
    np.testing.assert_array_equal(zero_contour(surface), [2, 1, np.nan, 3, np.nan])
    crossings = zero_contour(surface, interpolate=True)
    np.testing.assert_array_equal(crossings, [1.25, 0.5, np.nan, 2.5, np.nan])
