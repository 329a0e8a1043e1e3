"""Run this module, with `python -m`, to write the simulated stand-ins."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.datasets.simulation import Simulation
from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.clemens_michelsen_rieth.svar.data import load_data, load_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.pages import BASELINE
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    LAST_ANNUAL_YEAR,
    interpolated,
    predictor_table,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    HORIZONS,
    PAPER,
    SPENDING,
    VARIABLES,
    WEATHER,
)
from paperlib.papers.clemens_michelsen_rieth.svar.specification import (
    Specification,
    estimate,
    multiplier,
    polynomial_trend,
)
from paperlib.timeseries.imputation import impute_quarters
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var


def _fitted(
    series: pd.DataFrame, *, lags: int, exogenous: tuple[pd.DataFrame, pd.DataFrame] | None = None
) -> Callable[[Array], pd.DataFrame]:
    """What turns standard normals into a draw from a VAR fitted to the gaps from trend.

    `exogenous` are further regressors: their values for the fit, and for the draw.
    """
    trend = _trend(series)
    model = fit_var(series - trend, lags=lags, trend="none", exogenous=exogenous and exogenous[0])

    def draw(normals: Array) -> pd.DataFrame:
        inputs = normals @ np.linalg.cholesky(model.covariance).T
        if exogenous is not None:
            inputs += exogenous[1].to_numpy() @ model.coefficients[model.design.lag_columns :]
        return trend + run_var(model.coefficients, inputs, lags=lags)

    return draw


def _noise(rng: np.random.Generator, series: pd.DataFrame, *, beside: pd.DataFrame) -> Array:
    """Normals for `series`. Any that moved with a regressor by chance would hide its effect."""
    normals, x = rng.standard_normal(series.shape), beside.to_numpy()
    return normals - x @ np.linalg.lstsq(x, normals)[0]


def _trend(series: pd.DataFrame) -> pd.DataFrame:
    return series.apply(polynomial_trend, order=3)


def _exogenous(scales: pd.DataFrame, weather: pd.Series) -> pd.DataFrame:
    """The instrument, this quarter's weather, and the last quarter's, for which work catches up."""
    last = weather.shift(fill_value=0.0).rename("last")
    return pd.concat([narrative_instrument(scales), weather, last], axis=1)


def _weather(real: pd.DataFrame, instrument: pd.Series, rng: np.random.Generator) -> pd.Series:
    """Noise of each season's size, with that season's fitted slope on the instrument."""
    weather = pd.Series(0.0, real.index, name=WEATHER)
    for season in (1, 4):
        rows = real.index.quarter == season
        seen, z, noise = real[WEATHER][rows], instrument[rows], rng.standard_normal(rows.sum())
        fitted = z * (z @ seen) / (z @ z)
        weather[rows] = fitted + (seen - fitted).std() * (noise - z * (z @ noise) / (z @ z))
    return weather


def simulation(real: pd.DataFrame, rng: np.random.Generator) -> Simulation:
    """The VAR's six series, their scales and the weather. The programmes are the real ones."""
    smooth = np.exp(_trend(np.log(real[["population", "nominal_gdp"]])))
    weather = _weather(real, narrative_instrument(smooth), rng)
    logs, lags = _rough_logs(real), Specification().lags
    exogenous = _exogenous(smooth, weather)
    six = _fitted(logs, lags=lags, exogenous=(_exogenous(real, real[WEATHER]), exogenous))

    def sample(draws: Array) -> pd.DataFrame:
        table = pd.concat([np.exp(six(draws)), smooth, weather], axis=1)
        # Like `load_data`, the sample reveals only annual means of its early government investment.
        return with_public(table, interpolated(table[SPENDING], until=LAST_ANNUAL_YEAR))

    draws = _noise(rng, logs, beside=exogenous)
    past = (six(draws) - _trend(logs)).shift(range(1, lags + 1)).fillna(0.0)
    return Simulation(sample=sample, draws=draws, regressors=np.hstack([past, exogenous]))


def _rough_logs(real: pd.DataFrame) -> pd.DataFrame:
    """One imputation is as rough as a true quarterly series, which an interpolated one is not."""
    public = impute_quarters(
        real[SPENDING], predictor_table(real), until=LAST_ANNUAL_YEAR, imputations=1
    )
    return np.log(with_public(real, public[0])[list(VARIABLES)])


def _estimates(data: pd.DataFrame, **choices: Any) -> list[Array]:
    """The book's responses, multiplier and first stage, and the size of each series' changes."""
    options: dict[str, Any] = {"horizon": HORIZONS["10 years"], "draws": 0, "warn": False}
    found = estimate(data, **options, **BASELINE, **choices)
    return [
        *found.estimate.T,
        multiplier(found).estimate,
        *(found.diagnostics[name] for name in ("F", "robust F")),
        *np.log(data[list(VARIABLES)]).diff().std(),
    ]


def simulate_germany(real: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A table like `real`. The series that the VAR lacks follow the six that it has."""
    table = simulation(real, rng).matched(
        real, _estimates, rough=partial(_estimates, imputations=8)
    )
    logs = _rough_logs(real)
    gaps = logs - _trend(logs), _rough_logs(table) - _trend(logs)
    others = real.drop(columns=table.columns)
    drawn = _fitted(others, lags=1, exogenous=gaps)(_noise(rng, others, beside=gaps[1]))
    return table.join(drawn)[real.columns]


def main() -> None:
    rng = np.random.default_rng(0)
    write_stand_in(simulate_germany(load_data(weather=True), rng), PAPER, "germany")
    countries = {
        country: np.exp(_fitted(np.log(rows.droplevel(0)), lags=2)(rng.standard_normal(rows.shape)))
        for country, rows in load_euro_area().groupby(level=0, sort=False)
    }
    write_stand_in(pd.concat(countries, names=["country"]).reset_index(0), PAPER, "euro_area")


if __name__ == "__main__":
    main()
