"""Simulate the stand-in panel from the interacted VAR, fitted to the book's baseline."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from paperlib.core.arrays import Array
from paperlib.datasets.simulation import Simulation
from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.nickel_tudyka.data import HYBRID, LAST_OUTTURN, load_data
from paperlib.papers.nickel_tudyka.readings import BASELINE
from paperlib.papers.nickel_tudyka.specification import (
    HIGH_DEBT,
    HORIZON,
    LOGGED,
    LOW_DEBT,
    Specification,
    estimate,
    prepare,
)
from paperlib.timeseries.panel.design import panel_design
from paperlib.timeseries.panel.interacted import PanelVAR
from paperlib.timeseries.var.dynamics import run_var

VARIABLES = ["G", "Y", "I", "D", "TB", "C", "P", "R"]
# The first so many are the baseline's.
_MATCHED = len(Specification().variables)
_OUTLIER, _BEFORE_CRISIS = "Bulgaria", 2007


def simulation(panel: pd.DataFrame, rng: np.random.Generator) -> Simulation:
    """Each country's fitted trends plus simulated cycles, to 2022. Series start as in `panel`."""
    fitted = estimate(panel, draws=2000, **BASELINE)
    wider = estimate(panel, variables=VARIABLES, draws=2000, **BASELINE).model
    # The baseline's five series follow its own equations, and the other three follow them.
    equations = [_equation(fitted.model, name, wider) for name in VARIABLES[:_MATCHED]]
    equations += [_equation(wider, name, wider) for name in VARIABLES[_MATCHED:]]
    # Outside this range the fitted dynamics may be explosive.
    lowest, highest = fitted.sample["D"].quantile([0.1, 0.9])
    observed = panel.dropna(subset="Y")
    years = np.arange(observed.index.get_level_values("year").min(), LAST_OUTTURN["2023"] + 1)
    real = {country: rows.droplevel("country") for country, rows in observed.groupby("country")}
    index = pd.MultiIndex.from_product([list(real), years], names=["country", "year"])
    # Arrays are (country, year, variable).
    trends = np.array(
        [[_trend(rows[name], years) for name in VARIABLES] for rows in real.values()]
    ).mT
    begun = np.array([rows[VARIABLES].reindex(years).notna().cummax() for rows in real.values()])
    shares = fitted.sample.filter(like="_share").groupby("country").mean()
    shares = shares.reindex(index, level="country")
    normals, volatility = rng.standard_normal(trends.shape), _volatility(wider, list(real))[:, None]
    # The nominal share of investment follows the real one, and a price that moves by 2% a year.
    price = np.exp(rng.normal(0, 0.02, trends.shape[:2]).cumsum(axis=1)).ravel()
    debt = VARIABLES.index("D")
    powers = begun.mT[..., None] * np.vander(years - years.mean(), 3)
    trend_fits = powers @ np.linalg.pinv(powers)

    def run(draws: Array) -> Array:
        shocks = np.dstack([draws.reshape(*trends.shape[:2], -1), normals[..., _MATCHED:]])
        cycles = np.zeros_like(trends)
        for year in range(1, len(years)):
            state = np.exp((trends + cycles)[:, year - 1, debt] / 100).clip(lowest, highest)
            terms = list(cycles[:, year - 1].T)
            for (both, size), shock in zip(
                equations, (volatility * shocks)[:, year].T, strict=True
            ):
                terms.append(both[0::2] @ terms + state * (both[1::2] @ terms) + size * shock)
            cycles[:, year] = np.transpose(terms[len(VARIABLES) :])
        # Like the real cycles, they hold no trend, which would carry a series far from its own.
        return cycles - np.einsum("cvts,csv->ctv", trend_fits, cycles)

    def sample(draws: Array) -> pd.DataFrame:
        levels = np.where(begun, trends + run(draws), np.nan)
        levels = np.where(np.isin(VARIABLES, LOGGED), np.exp(levels / 100), levels)
        table = pd.DataFrame(np.concatenate(levels), index, VARIABLES).join(shares)
        nominal = table["I"] / table["Y"] * price
        table["I_share"] *= nominal / nominal.groupby("country").transform("mean")
        return table.dropna(subset="Y")[panel.columns]

    draws = np.concatenate(normals[..., :_MATCHED])
    cycles = run(draws)
    last_year = np.concatenate(np.roll(cycles, 1, axis=1)[..., :_MATCHED])
    state = np.exp(np.roll(trends + cycles, 1, axis=1)[..., debt] / 100).reshape(-1, 1)
    terms = np.hstack([last_year, draws])
    regressors = [terms, terms * state]
    # The rows that a subsample drops may move apart, with spending and with last year's GDP.
    few = np.column_stack([draws[:, 0], last_year[:, :2]])
    countries, dates = (index.get_level_values(name).to_numpy()[:, None] for name in index.names)
    for dropped in (countries == _OUTLIER, dates > _BEFORE_CRISIS):
        regressors += [dropped * few, dropped * few * state]
    used = index.isin(fitted.model.design.index)[:, None]
    return Simulation(sample=sample, draws=draws, regressors=used * np.hstack(regressors))


def simulate_panel(panel: pd.DataFrame, *, seed: int = 0) -> pd.DataFrame:
    """A panel on which the baseline's responses, at every debt ratio, are those on `panel`."""
    return simulation(panel, np.random.default_rng(seed)).matched(panel, _estimates)


def _estimates(panel: pd.DataFrame) -> list[Array]:
    """The baseline's responses, their sums, its shocks' sizes and its debt; and GDP's sums through
    year 10 in the two subsamples on which the chapter's verdict turns."""
    paths, sizes, debt = _least_squares(panel)
    subsamples = (
        _least_squares(panel, without=[_OUTLIER])[0],
        _least_squares(panel, last_year=_BEFORE_CRISIS)[0],
    )
    return [
        *paths.T,
        *paths.cumsum(axis=1).T,
        *sizes,
        debt.quantile([0.05, 0.5, 0.95]),
        *(one[:, :11, VARIABLES.index("Y")].cumsum(axis=1) for one in subsamples),
    ]


def _least_squares(panel: pd.DataFrame, **changes: Any) -> tuple[Array, list[Array], pd.Series]:
    """Responses, (debt ratio, year, variable), the shocks' sizes, and the sample's debt ratios.

    The prior is centred on least squares, which therefore stands for the posterior.
    """
    sample, regressions = prepare(panel, Specification(**BASELINE, **changes))
    design = panel_design(**regressions)
    slopes, sizes = np.zeros((_MATCHED, 4 * _MATCHED)), []
    for number in range(_MATCHED):
        own = design.own_column(number)
        slopes[number, :own], squares, *_ = np.linalg.lstsq(
            design.columns[:, :own], design.columns[:, own]
        )
        sizes.append(np.sqrt(squares / len(design.columns)))
    paths = []
    for debt in np.linspace(LOW_DEBT, HIGH_DEBT, 3):
        lagged, current = np.hsplit(slopes[:, 0::2] + debt * slopes[:, 1::2], 2)
        impacts = np.linalg.inv(np.eye(_MATCHED) - current)
        paths.append(run_var((impacts @ lagged).T, impacts.T[:1], lags=1, periods=HORIZON + 1))
    return np.array(paths), sizes, sample["D"]


def _equation(model: PanelVAR, variable: str, wider: PanelVAR) -> tuple[np.ndarray, float]:
    """An equation's mean coefficients, laid out as in `wider`, and the size of its shock."""
    number = model.design.variables.index(variable)
    means = model.coefficients[number].mean(axis=0)
    known = dict(zip(model.design.names, means, strict=False))
    regressors = wider.design.names[: wider.design.own_column(number)]
    size = float(np.sqrt(model.variances[:, number].mean()))
    return np.array([known.get(name, 0.0) for name in regressors]), size


def _volatility(model: PanelVAR, countries: list[str]) -> Array:
    """The size of each country's shocks against the whole panel's, (country, variable)."""
    design, squares = model.design, {}
    for number, draws in enumerate(model.coefficients):
        own = design.own_column(number)
        squares[number] = (
            design.columns[:, own] - design.columns[:, :own] @ draws.mean(axis=0)
        ) ** 2
    table = pd.DataFrame(squares, design.index)
    return (
        np.sqrt(table.groupby("country").mean() / table.mean())
        .reindex(countries, fill_value=1)
        .to_numpy()
    )


def _trend(series: pd.Series, years: np.ndarray) -> np.ndarray:
    """A quadratic trend, held flat outside the years observed."""
    series = series.dropna()
    values = 100 * np.log(series) if series.name in LOGGED else series
    return Polynomial.fit(series.index, values, 2)(years.clip(series.index[0], series.index[-1]))


if __name__ == "__main__":
    write_stand_in(simulate_panel(load_data(HYBRID)), "nickel_tudyka", "panel")
