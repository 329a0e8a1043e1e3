"""Whether the programmes happened to start in mild winters, when building work goes well anyway."""

from typing import Any

import pandas as pd

from paperlib.papers.clemens_michelsen_rieth.svar.exhibits import impacts, variations
from paperlib.papers.clemens_michelsen_rieth.svar.instrument import narrative_instrument
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import (
    predictor_table,
    total_investment,
    weather_of,
)
from paperlib.papers.clemens_michelsen_rieth.svar.series import HORIZONS, SPENDING
from paperlib.papers.clemens_michelsen_rieth.svar.specification import prepare
from paperlib.timeseries.svar.proxy import first_stage
from paperlib.timeseries.var.reduced_form import fit_var

CONTROLS: dict[str, dict[str, Any]] = {
    "No control for the weather": {},
    "This quarter's weather": {"weather_lags": 0},
    "This and the last quarter's": {"weather_lags": 1},
    "This and the last four quarters'": {"weather_lags": 4},
}


def first_quarters(data: pd.DataFrame) -> pd.DataFrame:
    """Each first quarter's instrument, temperature, and rank from the mildest (1) down."""
    table = pd.DataFrame({"instrument": narrative_instrument(data), "degrees": weather_of(data)})
    table = table[table.index.quarter == 1]
    return table.assign(rank=table["degrees"].rank(ascending=False, method="first").astype(int))


def correlation(data: pd.DataFrame) -> float:
    """Of the instrument with the weather, net of its smoothed path, over all quarters."""
    return float(narrative_instrument(data).corr(predictor_table(data, "weather")["weather"]))


def with_controls(data: pd.DataFrame, **choices: Any) -> pd.DataFrame:
    """The first stage, impacts and multipliers as the weather joins the VAR's controls."""
    return impacts(variations(data, CONTROLS, horizon=HORIZONS["10 years"], **choices))


def for_total_investment(data: pd.DataFrame) -> pd.Series:
    """The instrument's F for total investment under each of `CONTROLS`. Nothing here is imputed."""
    stages = {}
    for label, controls in CONTROLS.items():
        inputs = prepare(data, **controls)
        series = inputs.series.assign(**{SPENDING: total_investment(inputs.series)})
        model = fit_var(series.drop(columns="private_investment"), **inputs.terms)
        stages[label] = first_stage(model, inputs.instrument).ols
    return pd.Series(stages, dtype=float)
