"""Simulates the stand-in from the chapter's own Bayesian VAR. Run it as a module."""

import numpy as np
import pandas as pd
from scipy.signal import detrend, lfilter

from paperlib.core.arrays import Array
from paperlib.datasets.simulation import Simulation
from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.antolin_diaz_surico.backcast import (
    CATEGORIES,
    FIRST_OFFICIAL_YEAR,
    load_early_shares,
    with_early_years,
)
from paperlib.papers.antolin_diaz_surico.data import load_data
from paperlib.papers.antolin_diaz_surico.specification import BOOK, YEARS, responses_under
from paperlib.timeseries.bayes.posterior import Posterior, conjugate_posterior
from paperlib.timeseries.design import var_design
from paperlib.timeseries.disaggregation import annual_means
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var

# The data's columns behind the VAR's seven variables.
_SEVEN = [BOOK.tfp if name == "tfp" else name for name in BOOK.variables]
# About how far above zero these series start to bend, so as to stay positive.
_FLOORS = {"rate": 0.005, "debt": 0.04}
# The draws may move with past news, by weights that are linear between these lags.
_KNOTS = (0, 1, 2, 4, 6, 8, 12, 16, 20, 26, 32, 40, 50, 60)


def simulation(data: pd.DataFrame, rng: np.random.Generator) -> Simulation:
    """The VAR's seven series: the real linear trends, and cycles from its posterior mean."""
    posterior = _posterior(data)
    root = np.linalg.cholesky(posterior.mean_covariance)
    trend = data[_SEVEN] - detrend(data[_SEVEN], axis=0)

    def cycles(draws: Array) -> Array:
        return detrend(run_var(posterior.mean, draws @ root.T, lags=BOOK.lags), axis=0)

    def sample(draws: Array) -> pd.DataFrame:
        table = trend + cycles(draws)
        for name, floor in _FLOORS.items():
            table[name] = floor * np.logaddexp(0, table[name] / floor)
        return table.assign(tfp=table[BOOK.tfp])

    draws = rng.standard_normal(trend.shape)
    weights = [np.interp(range(BOOK.lags + 1), _KNOTS, one) for one in np.eye(len(_KNOTS))]
    news = [lfilter(one, 1, draws[:, 0]) for one in weights]
    last_quarter = lfilter([0, 1], 1, cycles(draws), axis=0)
    return Simulation(sample=sample, draws=draws, regressors=np.column_stack([*news, last_quarter]))


def simulate(
    data: pd.DataFrame, shares: pd.DataFrame, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tables with the columns and dates of `data` and `shares`."""
    rng = np.random.default_rng(seed)
    seven = simulation(data, rng).matched(data, _estimates, rough=_estimates_at_the_mean)[_SEVEN]
    filled = with_early_years(data, shares).drop(columns="potential")
    sample = seven.join(_following(filled, seven, rng))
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


def _posterior(data: pd.DataFrame) -> Posterior:
    return conjugate_posterior(var_design(BOOK.series(data), lags=BOOK.lags), BOOK.prior())


def _estimates(data: pd.DataFrame) -> list[Array]:
    return _summary(responses_under(data, BOOK, draws=5000).estimate, data)


def _estimates_at_the_mean(data: pd.DataFrame) -> list[Array]:
    posterior = _posterior(data)
    impact = posterior.mean_covariance[:1]
    paths = run_var(posterior.mean, impact, lags=BOOK.lags, periods=4 * YEARS + 1)
    first_year = paths[:4, BOOK.variables.index("spending")].sum()
    return _summary(paths / first_year / BOOK.share, data)


def _summary(paths: Array, data: pd.DataFrame) -> list[Array]:
    """Each variable's responses, and the size of its changes and of its cycles."""
    series = data[_SEVEN].to_numpy()
    return [*paths.T, *np.diff(series, axis=0).std(axis=0), *detrend(series, axis=0).std(axis=0)]


def _following(real: pd.DataFrame, seven: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The other series, from a VAR(2) in their cycles that the seven drive."""

    def drivers(table: pd.DataFrame) -> pd.DataFrame:
        return table[_SEVEN].apply(detrend).shift([0, 1, 2]).fillna(0.0)

    others = real.drop(columns=_SEVEN)
    cycles = others.apply(detrend)
    model = fit_var(cycles, lags=2, trend="none", exogenous=drivers(real))
    inputs = rng.standard_normal(cycles.shape) @ np.linalg.cholesky(model.covariance).T
    inputs += drivers(seven).to_numpy() @ model.coefficients[model.design.lag_columns :]
    return others - cycles + run_var(model.coefficients, inputs, lags=2)


if __name__ == "__main__":
    simulated = simulate(load_data(), load_early_shares())
    for name, table in zip(("quarterly", "early_shares"), simulated, strict=True):
        write_stand_in(table, "antolin_diaz_surico", name)
