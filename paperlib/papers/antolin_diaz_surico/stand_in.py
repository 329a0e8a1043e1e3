"""Simulates the stand-in from a VAR(2) about linear trends. Run it as a module."""

import numpy as np
import pandas as pd
from scipy.signal import detrend

from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.antolin_diaz_surico.backcast import (
    CATEGORIES,
    FIRST_OFFICIAL_YEAR,
    load_early_shares,
    with_early_years,
)
from paperlib.papers.antolin_diaz_surico.data import load_data
from paperlib.timeseries.disaggregation import annual_means
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var


def simulate(
    data: pd.DataFrame, shares: pd.DataFrame, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tables with the columns and dates of `data` and `shares`, driven by normal innovations."""
    filled = with_early_years(data, shares).drop(columns="potential")
    filled["debt"] = np.log(filled.debt)  # so that the simulated ratio stays positive
    cycles = filled.apply(detrend)
    model = fit_var(cycles, lags=2, trend="none")
    normals = np.random.default_rng(seed).standard_normal(filled.shape)
    innovations = normals @ np.linalg.cholesky(model.covariance).T
    sample = filled - cycles + run_var(model.coefficients, innovations, lags=2)
    sample["debt"] = np.exp(sample.debt)
    time = np.arange(len(sample))
    sample["potential"] = np.polynomial.Polynomial.fit(time, sample.gdp, 6)(time)
    parts = np.exp(annual_means(sample[list(CATEGORIES)])).loc[: FIRST_OFFICIAL_YEAR - 1]
    early = pd.DataFrame(
        {"investment": parts.public_investment + parts.public_rd, "research": parts.public_rd}
    ).div(parts.sum(axis=1), axis=0)
    return (
        sample[data.columns].where(data.notna()).rename_axis("quarter"),
        early.where(shares.notna()).rename_axis("year"),
    )


if __name__ == "__main__":
    simulated = simulate(load_data(), load_early_shares())
    for name, table in zip(("quarterly", "early_shares"), simulated, strict=True):
        write_stand_in(table, "antolin_diaz_surico", name)
