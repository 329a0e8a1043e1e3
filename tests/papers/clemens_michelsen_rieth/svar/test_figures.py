from numpy.testing import assert_allclose

from paperlib import Responses
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar import figures


def test_a_published_multiplier_is_drawn_at_the_quarter_that_ends_its_year(counting):
    ratio = svar.multiplier(counting())
    (axes,) = figures.multipliers(ratio).axes
    (marks,) = (line for line in axes.lines if line.get_label() == "Published")
    assert list(ratio["multiplier"][list(marks.get_xdata())]) == [1, 4, 12]
    assert list(marks.get_ydata()) == [1.9, 2.3, 2.5]


def test_the_bands_are_one_and_two_standard_errors():
    unit = Responses(variables=["gdp"], estimate=[[0]], standard_error=[[1]])
    assert_allclose([unit.band(level)[1][0, 0] for level in figures.LEVELS], [1, 2], atol=1e-3)
