import numpy as np
import pytest

from paperlib.responses import Responses


@pytest.fixture
def dated_path():
    """Invented responses whose cumulative multiplier is the number of quarters that it sums.

    Spending is 2 throughout, and GDP is twice the odd numbers, which add up to the squares.
    """
    names = ("government_investment", "private_investment", "private_consumption", "gdp")
    gdp = 2 * (2 * np.arange(30) + 1)
    paths = np.column_stack([np.full(30, 2), np.zeros(30), np.zeros(30), gdp])
    return Responses(variables=names, estimate=paths, period="quarter")
