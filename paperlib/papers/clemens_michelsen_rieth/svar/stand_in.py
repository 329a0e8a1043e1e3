"""Run this module, with `python -m`, to write the simulated stand-ins."""

import numpy as np
import pandas as pd

from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.clemens_michelsen_rieth.svar.data import load_data, load_euro_area
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    LAST_ANNUAL_YEAR,
    interpolated,
    predictor_table,
    with_public,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import PAPER, SPENDING, VARIABLES, WEATHER
from paperlib.papers.clemens_michelsen_rieth.svar.specification import polynomial_trend
from paperlib.timeseries.imputation import impute_quarters
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import fit_var


def simulated(
    series: pd.DataFrame,
    rng: np.random.Generator,
    *,
    lags: int,
    exogenous: tuple[pd.DataFrame, pd.DataFrame] | None = None,
) -> pd.DataFrame:
    """A draw from a VAR fitted to the gaps from trend.

    `exogenous` are further regressors: their values for the fit, and for the draw.
    """
    trend = _trend(series)
    model = fit_var(series - trend, lags=lags, trend="none", exogenous=exogenous and exogenous[0])
    inputs = rng.standard_normal(series.shape) @ np.linalg.cholesky(model.covariance).T
    if exogenous is not None:
        # Noise that happened to move with a regressor would hide its fitted effect.
        x = exogenous[1].to_numpy()
        inputs += x @ (model.coefficients[-x.shape[1] :] - np.linalg.lstsq(x, inputs)[0])
    return trend + run_var(model.coefficients, inputs, lags=lags)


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


def main() -> None:
    rng = np.random.default_rng(0)
    real = load_data(weather=True)
    # One imputation is as rough as a true quarterly series, which an interpolated one is not.
    public = impute_quarters(
        real[SPENDING], predictor_table(real), until=LAST_ANNUAL_YEAR, imputations=1
    )
    real = with_public(real, public[0])
    smooth = np.exp(_trend(np.log(real[["population", "nominal_gdp"]])))
    weather = _weather(real, narrative_instrument(smooth), rng)
    logs = np.log(real[list(VARIABLES)])
    exogenous = _exogenous(real, real[WEATHER]), _exogenous(smooth, weather)
    six = simulated(logs, rng, lags=4, exogenous=exogenous)
    gaps = logs - _trend(logs), six - _trend(logs)
    others = simulated(real.drop(columns=[*six, *smooth, WEATHER]), rng, lags=1, exogenous=gaps)
    table = pd.concat([np.exp(six), smooth, others, weather], axis=1)
    # Like `load_data`, the sample reveals only annual means of its early government investment.
    table = with_public(table, interpolated(table[SPENDING], until=LAST_ANNUAL_YEAR))
    write_stand_in(table, PAPER, "germany")

    countries = {
        country: np.exp(simulated(np.log(rows.droplevel(0)), rng, lags=2))
        for country, rows in load_euro_area().groupby(level=0, sort=False)
    }
    write_stand_in(pd.concat(countries, names=["country"]).reset_index(0), PAPER, "euro_area")


if __name__ == "__main__":
    main()
