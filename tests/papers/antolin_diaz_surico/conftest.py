import numpy as np
import pytest

from paperlib import Responses


@pytest.fixture
def by_horizon():
    """Makes responses whose every variable equals the horizon, plus one offset for each draw."""

    def make(names, offsets, *, horizon=60, period="quarter"):
        draws = np.add.outer(offsets, np.arange(horizon + 1.0))[..., None].repeat(len(names), 2)
        return Responses.from_posterior(draws, names, period=period, diagnostics={"share": 1.0})

    return make
