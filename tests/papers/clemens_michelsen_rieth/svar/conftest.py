from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.tsa.api import VAR

from paperlib import Responses
from paperlib.papers.clemens_michelsen_rieth import svar
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    SPENDING,
    VARIABLES,
)


@pytest.fixture(scope="module")
def data():
    return svar.stand_in_data(weather=True)


@pytest.fixture
def counting():
    """Stands in for `estimate`. Its multiplier is the number of quarters summed: 4 after a year."""

    def estimate(*_, horizon=20, **__):
        quarters = np.arange(1.0, horizon + 2)
        paths = dict.fromkeys(VARIABLES, 7 * quarters)
        paths |= {SPENDING: np.full(horizon + 1, 2.0), "gdp": 2 * (2 * quarters - 1)}
        return Responses(
            variables=list(paths),
            estimate=np.column_stack(list(paths.values())),
            diagnostics={"F": 11.0, "robust F": 12.0, "HAC F": 13.0},
        )

    return estimate


@pytest.fixture(scope="session")
def by_hand():
    """A proxy SVAR(4) from statsmodels: responses to one standard deviation, the fit, and F."""

    def solve(series, instrument, horizon, exogenous=None, trend="c"):
        fit = VAR(np.asarray(series), exog=exogenous).fit(4, trend=trend)
        z = instrument.to_numpy()[4:]
        direction = fit.resid.T @ z
        impact = direction / np.sqrt(direction @ np.linalg.solve(fit.sigma_u, direction))
        return SimpleNamespace(
            paths=fit.ma_rep(horizon) @ impact,
            fit=fit,
            f=sm.OLS(fit.resid[:, 0], sm.add_constant(z)).fit().fvalue,
        )

    return solve


@pytest.fixture(scope="module")
def baseline(data, by_hand):
    """Section 3.1's model on the stand-in, through 100 quarters."""
    per_head = data[list(VARIABLES)].div(data["population"], axis=0)
    time = np.linspace(-1, 1, len(data))
    trend = np.exp(np.polyval(np.polyfit(time, np.log(per_head["gdp"]), 5), time))
    dummies = pd.get_dummies(
        pd.Series(data.index.quarter, data.index), drop_first=True, dtype=float
    )
    dummies[["reunification", "crisis"]] = 0.0
    dummies.loc["1989Q4":"1992Q4", "reunification"] = dummies.loc["2008Q3":"2009Q1", "crisis"] = 1
    series = 100 * per_head.div(trend, axis=0)
    return by_hand(series, svar.narrative_instrument(data), 99, dummies.to_numpy(), "ct")
