"""Local projections with Newey-West errors against statsmodels' `LocalProjections`."""

from functools import partial

import numpy as np
import pandas as pd
from statsmodels.tsa.vector_ar.local_proj import LocalProjections

from benchmarks.harness import Comparison, Growth, measure_growth, seconds
from paperlib import Responses, local_projections
from paperlib.timeseries.var.dynamics import run_var

LAGS, HORIZON, HAC_LAGS = 4, 20, 8


def simulated(periods: int) -> pd.DataFrame:
    """Six persistent, correlated series."""
    rng = np.random.default_rng(0)
    inputs = rng.standard_normal((periods, 6)) @ np.triu(np.ones((6, 6)))
    return pd.DataFrame(run_var(0.9 * np.eye(6), inputs, lags=1), columns=list("abcdef"))


def ours(data: pd.DataFrame, horizon: int = HORIZON) -> Responses:
    return local_projections(data, shock="a", lags=LAGS, horizon=horizon, hac_lags=HAC_LAGS)


def compare() -> list[Comparison]:
    data = simulated(240)

    def peer() -> object:
        return LocalProjections(data, lags=LAGS, horizons=HORIZON, nw_lags=HAC_LAGS).fit()

    # statsmodels gives every horizon the last one's sample, so cut ours to match, one at a time.
    theirs = peer()
    for h in range(HORIZON + 1):
        cut = ours(data[: len(data) - HORIZON + h], h)
        np.testing.assert_allclose(cut.estimate[h], theirs.irfs[h, :, 0], atol=1e-8)
        np.testing.assert_allclose(cut.standard_error[h], theirs.stderr[h, :, 0], atol=1e-8)
    return [
        Comparison(
            work="Local projections with HAC bands, 6 series, horizon 20",
            peer="statsmodels LocalProjections",
            ours_seconds=seconds(partial(ours, data), repeats=50),
            peer_seconds=seconds(peer, repeats=10),
            target=10,
        )
    ]


def growth() -> list[Growth]:
    short, long = (partial(ours, simulated(periods)) for periods in (240, 2_400))
    return [
        measure_growth("Local projections", "240 to 2,400 periods", short, long),
        measure_growth("Local projections", "horizon 20 to 200", long, partial(long, 200)),
    ]


if __name__ == "__main__":
    print(*compare(), *growth(), sep="\n")
