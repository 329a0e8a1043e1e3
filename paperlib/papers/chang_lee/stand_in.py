"""Writes the simulated panel of states: `python -m paperlib.papers.chang_lee.stand_in`."""

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.datasets.simulation import Simulation
from paperlib.datasets.stand_in import write_stand_in
from paperlib.papers.chang_lee.state_data import (
    FIRST_YEAR,
    LAST_YEAR,
    load_panels,
    regional_shares,
)
from paperlib.papers.chang_lee.state_production import elasticity_profile


def simulation(panels: dict[str, pd.DataFrame], rng: np.random.Generator) -> Simulation:
    """Invented states, in the years of the long panel.

    Their levels are log-normal in the sample's first year. From there they are random walks, both
    forwards and backwards, with the sample's growth.
    """
    logs, years = np.log(panels["sample"]), panels["long"].index.unique(level=1)
    first, growth = logs.groupby(level=0).first(), logs.groupby(level=0).diff().dropna()
    names = [f"State {number}" for number in range(1, len(first) + 1)]
    index = pd.MultiIndex.from_product([names, years], names=logs.index.names)
    is_first = (index.get_level_values(1) == FIRST_YEAR)[:, None]
    start = years.get_loc(FIRST_YEAR)

    def sample(draws: Array) -> pd.DataFrame:
        steps = np.where(is_first, _like(first, draws), _like(growth, draws))
        steps = steps.reshape(len(names), len(years), -1)
        earlier = steps[:, [start]] - steps[:, :start][:, ::-1].cumsum(axis=1)[:, ::-1]
        levels = np.hstack([earlier, steps[:, start:].cumsum(axis=1)])
        return pd.DataFrame(np.exp(np.concatenate(levels)), index, logs.columns)

    draws = rng.standard_normal((len(index), logs.shape[1]))
    return Simulation(sample=sample, draws=draws, regressors=draws * is_first)


def _like(table: pd.DataFrame, draws: Array) -> Array:
    """Normals with the means and covariance of `table`, which may be singular."""
    variances, axes = np.linalg.eigh(table.cov())
    return table.mean().to_numpy() + draws @ (axes * np.sqrt(variances.clip(0))) @ axes.T


def _estimates(panel: pd.DataFrame) -> list[Array]:
    """The Poor region's shares in Table 2, and the capital share of Table 6."""
    years = panel.index.get_level_values(1)
    states = panel[(years >= FIRST_YEAR) & (years <= LAST_YEAR)]
    return [regional_shares(states)["poor"], elasticity_profile(states, [1.0])["a"]]


def simulate_states(panels: dict[str, pd.DataFrame], *, seed: int = 0) -> pd.DataFrame:
    """A long panel, whose years of the sample give the estimates of the real one."""
    drawn = simulation(panels, np.random.default_rng(seed))
    return drawn.matched(panels["sample"], _estimates).round()


if __name__ == "__main__":
    write_stand_in(simulate_states(load_panels()), "chang_lee", "states")
