import numpy as np
import pytest

from paperlib.responses import Responses


class DatedEconomy:
    """An invented economy whose output tells the quarter, and who spends.

    In quarter t, a region's output is t if it spends, plus t / 10 for each other one that does.
    The mean of year y is then a multiple of 4 (y − 2021) + 1.5. Less productive public capital
    halves it. Spending is 1 in each of the 100 quarters.
    """

    def __init__(self, regions, parameters):
        self.regions = regions

    def simulate(self, plan, *, public_elasticity=None, **_):
        names, quarters = self.regions.names, np.arange(100.0)
        own = np.isin(names, plan.spenders)
        output = np.outer(quarters, own + (own.sum() - own) / 10) / (2 if public_elasticity else 1)
        paths = {"spending": np.ones(100), "output": output[:, own].mean(axis=1)}
        paths |= {f"output[{name}]": path for name, path in zip(names, output.T, strict=True)}
        paths |= {"output[EU]": output @ self.regions.shares.to_numpy()}
        paths |= {"effective_rate[PL]": -quarters}
        return Responses(variables=tuple(paths), estimate=np.column_stack(list(paths.values())))


@pytest.fixture
def dated_economy():
    return DatedEconomy
