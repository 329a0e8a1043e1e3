"""The proxy SVAR's bootstraps against refitting each replication with statsmodels."""

from functools import partial

import numpy as np
import pandas as pd
from statsmodels.tsa.vector_ar.var_model import VAR, VARProcess

from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from paperlib import proxy_svar
from paperlib.core.arrays import Array
from paperlib.papers.clemens_michelsen_rieth.svar import stand_in_data
from paperlib.papers.clemens_michelsen_rieth.svar.experiments import economy
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare

LAGS, HORIZON, DRAWS = 4, 20, 1_000


def problem() -> tuple[pd.DataFrame, pd.Series, pd.DataFrame]:
    """Six simulated series, an instrument and dummies, of the size of Clemens et al.'s VAR."""
    inputs = prepare(stand_in_data())
    first = economy(inputs.instrument, concentration=100, seed=0)
    return inputs.series.assign(**first), inputs.instrument, inputs.terms["exogenous"]


def by_statsmodels(series: pd.DataFrame, instrument: pd.Series, dummies: pd.DataFrame) -> Array:
    """The fixed-design wild bootstrap, one replication at a time, with our random signs."""
    actual = VAR(series.to_numpy(), dummies.to_numpy()).fit(LAGS, trend="ct")
    x, m, size = actual.endog_lagged, instrument.to_numpy()[LAGS:], series.shape[1]
    errors = actual.resid * np.sqrt(actual.nobs / actual.df_resid)
    flips = np.random.default_rng(0).integers(2, size=(DRAWS, len(m)), dtype=bool)
    draws = []
    for signs in 1.0 - 2.0 * flips:
        # Passing the actual lags as exogenous regressors is what keeps the design fixed.
        fit = VAR(actual.fittedvalues + signs[:, None] * errors, x).fit(0, trend="n")
        gamma = fit.resid.T @ (signs * m - (signs * m).mean())
        impact = gamma / np.sqrt(gamma @ np.linalg.solve(fit.sigma_u, gamma))
        slopes = fit.params[-LAGS * size :].reshape(LAGS, size, size).mT
        process = VARProcess(slopes, None, fit.sigma_u)
        draws.append(process.orth_ma_rep(HORIZON, P=impact[:, None])[..., 0])
    return np.array(draws)


def ours(
    series: pd.DataFrame, instrument: pd.Series, dummies: pd.DataFrame, **options: object
) -> Array:
    settings = {"horizon": HORIZON, "draws": DRAWS, "bootstrap": "wild"} | options
    return proxy_svar(
        series, instrument, lags=LAGS, trend="linear", exogenous=dummies, **settings
    ).draws


def compare() -> list[Comparison]:
    inputs = problem()
    np.testing.assert_allclose(ours(*inputs), by_statsmodels(*inputs), atol=1e-7)
    return [
        Comparison(
            work="Proxy SVAR, 1,000 wild replications",
            peer="statsmodels refits with orth_ma_rep",
            ours_seconds=seconds(partial(ours, *inputs), repeats=20),
            peer_seconds=seconds(partial(by_statsmodels, *inputs)),
            target=40,
        )
    ]


def growth() -> list[Growth]:
    wild = partial(ours, *problem())
    block = partial(wild, bootstrap="block")
    more = "1,000 to 10,000 replications"
    return [
        measure_growth("Proxy SVAR, wild", more, wild, partial(wild, draws=10 * DRAWS)),
        measure_growth("Proxy SVAR, block", more, block, partial(block, draws=10 * DRAWS)),
        measure_growth("Proxy SVAR, wild", "horizon 20 to 200", wild, partial(wild, horizon=200)),
    ]


if __name__ == "__main__":
    print(*compare(), *growth(), sep="\n")
