"""Simulate the stand-in panel from the interacted VAR, fitted to the book's baseline."""

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.nickel_tudyka.data import HYBRID, LAST_OUTTURN, load_data
from paperlib.papers.nickel_tudyka.readings import BASELINE
from paperlib.papers.nickel_tudyka.specification import LOGGED, estimate
from paperlib.timeseries.panel.interacted import PanelVAR

VARIABLES = ["G", "Y", "I", "D", "TB", "C", "P", "R"]


def simulate_panel(panel: pd.DataFrame, *, seed: int = 0) -> pd.DataFrame:
    """Each country's fitted trends plus simulated cycles, to 2022. Series start as in `panel`."""
    fitted = estimate(panel, draws=2000, **BASELINE)
    wider = estimate(panel, variables=VARIABLES, draws=2000, **BASELINE).model
    # The baseline's five series follow its own equations, and the other three follow them.
    equations = [_equation(fitted.model, name, wider) for name in VARIABLES[:5]]
    equations += [_equation(wider, name, wider) for name in VARIABLES[5:]]
    # Outside this range the fitted dynamics may be explosive.
    lowest, highest = fitted.sample["D"].quantile([0.1, 0.9])
    logged, debt = np.isin(VARIABLES, LOGGED), VARIABLES.index("D")
    rng = np.random.default_rng(seed)
    countries = {}
    for country, rows in panel.groupby("country"):
        real = rows.droplevel("country").dropna(subset="Y")
        years = np.arange(real.index[0], LAST_OUTTURN["2023"] + 1)
        levels = np.column_stack([_trend(real[name].dropna(), years) for name in VARIABLES])
        cycle = np.zeros(len(VARIABLES))
        for row in range(1, len(years)):
            state = np.clip(np.exp(levels[row - 1, debt] / 100), lowest, highest)
            terms = list(cycle)
            for both, size in equations:
                terms.append((both[0::2] + state * both[1::2]) @ terms + rng.normal(0, size))
            cycle = np.array(terms[len(VARIABLES) :])
            levels[row] += cycle
        levels[:, logged] = np.exp(levels[:, logged] / 100)
        levels[years[:, None] < [real[name].first_valid_index() for name in VARIABLES]] = np.nan
        shares = real.filter(like="_share").mean().round(2)
        simulated = pd.DataFrame(levels, years, VARIABLES).assign(**shares)
        # The nominal share follows the real one, and a relative price that moves by 2% a year.
        nominal = simulated["I"] / simulated["Y"] * np.exp(rng.normal(0, 0.02, len(years)).cumsum())
        simulated["I_share"] *= nominal / nominal.mean()
        countries[country] = simulated
    return pd.concat(countries, names=["country", "year"])[panel.columns]


def _equation(model: PanelVAR, variable: str, wider: PanelVAR) -> tuple[np.ndarray, float]:
    """An equation's mean coefficients, laid out as in `wider`, and the size of its shock."""
    number = model.design.variables.index(variable)
    means = model.coefficients[number].mean(axis=0)
    known = dict(zip(model.design.names, means, strict=False))
    regressors = wider.design.names[: wider.design.own_column(number)]
    size = float(np.sqrt(model.variances[:, number].mean()))
    return np.array([known.get(name, 0.0) for name in regressors]), size


def _trend(series: pd.Series, years: np.ndarray) -> np.ndarray:
    """A quadratic trend, held flat outside the years observed."""
    values = 100 * np.log(series) if series.name in LOGGED else series
    return Polynomial.fit(series.index, values, 2)(years.clip(series.index[0], series.index[-1]))


if __name__ == "__main__":
    write_stand_in(simulate_panel(load_data(HYBRID)), "nickel_tudyka", "panel")
