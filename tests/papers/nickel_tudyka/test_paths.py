import numpy as np
import pytest

from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka.paths import LeastSquares, PosteriorMedians
from paperlib.papers.nickel_tudyka.readings import HYPOTHESES


@pytest.mark.parametrize("changes", [{}, *HYPOTHESES.values(), {"interacted": False}], ids=str)
def test_least_squares_is_the_posterior_under_a_prior_that_pins_it(panel, changes):
    choices = {**nt.BASELINE, **changes}
    debt = 77.5 if changes.get("interacted", True) else None
    pinned = nt.estimate(panel, prior_scale=1e-14, draws=3, **choices).responses(debt)
    ours = LeastSquares(panel, **choices)
    for name in pinned.variables:
        np.testing.assert_allclose(ours.path(name, debt), pinned[name], atol=1e-4)


def test_the_quick_medians_are_those_of_the_figures(panel):
    fitted = nt.estimate(panel, draws=200, **nt.BASELINE)
    medians = PosteriorMedians(fitted)
    for debt in (40, 109, 40):
        responses = fitted.responses(debt)
        np.testing.assert_allclose(medians.path("D", debt), responses["D"])
        np.testing.assert_allclose(medians.path("I", debt, summed=True), responses.cumulated()["I"])
