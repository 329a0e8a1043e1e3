import numpy as np
import pytest

from paperlib import Responses


@pytest.fixture
def posterior():
    draws = np.random.default_rng(0).lognormal(size=(301, 9, 2))
    return Responses.from_posterior(draws, ["g", "y"], units={"y": "%"}, diagnostics={"lags": 2})
