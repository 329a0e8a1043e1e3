from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from paperlib import Responses
from paperlib.datasets.ameco import pinned_files
from paperlib.datasets.world_bank import pinned_file
from paperlib.papers import nickel_tudyka as nt
from paperlib.papers.nickel_tudyka.data import CHAPTERS
from paperlib.papers.nickel_tudyka.hybrid import INDICATORS


@pytest.fixture(scope="module")
def hybrid(need_sources):
    files = pinned_files("2018autumn", CHAPTERS["2018autumn"])
    need_sources(*files, *map(pinned_file, INDICATORS.values()))
    return nt.load_data(nt.HYBRID)


@pytest.fixture(scope="module")
def panel():
    return nt.stand_in_data()


class Formula:
    """Responses given by a formula of the variable and debt, which runs evenly from 0 to 200."""

    sample = pd.DataFrame({"D": np.arange(201.0)})

    def __init__(self, formula):
        self.formula = formula

    def path(self, variable, debt, *, summed=False):
        path = self.formula(variable, debt)
        return path.cumsum() if summed else path


@pytest.fixture
def formula():
    return Formula


@pytest.fixture
def known():
    """An estimate whose responses are debt * year * u, with u even from -0.205 to 0.795."""

    def responses(debt):
        draws = debt * np.outer(np.linspace(-0.205, 0.795, 101), np.arange(21))
        return Responses.from_posterior(
            np.dstack([draws] * 4),
            ["G", "Y", "D", "TB"],
            diagnostics={"explosive_share": debt / 1e3},
        )

    model = SimpleNamespace(diagnostics={"observations": 500})
    return SimpleNamespace(responses=responses, model=model, specification=nt.Specification())
