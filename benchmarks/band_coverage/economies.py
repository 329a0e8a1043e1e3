"""Simulated economies with known responses. None of them had a part in choosing any band's rule.

The first series is spending, g, and the second output, y. The first shock is to spending.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.timeseries.var.dynamics import run_var

_BURN_IN = 200


@dataclass(frozen=True, kw_only=True)
class Economy:
    """x(t) = A(1) x(t-1) + ... + B e(t) + C e(t-3), with shocks e of variance 1.

    Attributes:
        lags: The matrices A.
        impact, delayed: B and C.
        trend: Whether the series drift, and are estimated with a linear trend.
        noise: Of the instrument, which is the first shock plus this much noise. With None there is
            no instrument, and the shock is found by ordering spending first.
        events: The share of periods in which there is a first shock at all.
        volatile: Whether all shocks are GARCH(1, 1).
        units: More than one makes a panel, with an effect for each unit.
    """

    lags: list[list[list[float]]]
    impact: list[list[float]]
    delayed: list[list[float]] | None = None
    trend: bool = False
    noise: float | None = None
    events: float = 1.0
    volatile: bool = False
    units: int = 1
    rows: int = 100

    def sample(self, seed: int) -> pd.DataFrame:
        rng, size = np.random.default_rng(seed), len(self.impact)
        shocks = rng.standard_normal((self.units, _BURN_IN + self.rows, size))
        if self.volatile:
            variance = np.ones((self.units, size))
            for now in shocks.swapaxes(0, 1):
                now *= np.sqrt(variance)
                variance = 0.1 + 0.15 * now**2 + 0.75 * variance
        happens = (rng.random(shocks.shape[:2]) < self.events) / np.sqrt(self.events)
        shocks[..., 0] *= happens
        series = self._paths(shocks)[:, _BURN_IN:] + 3 * rng.standard_normal((self.units, 1, size))
        series += self.trend * 0.4 * np.arange(self.rows)[:, None]
        data = pd.DataFrame(series.reshape(-1, size), columns=self.variables)
        if self.noise is not None:
            z = shocks[..., 0] + self.noise * happens * rng.standard_normal(happens.shape)
            data["z"] = z[:, _BURN_IN:].ravel()
        data["year"] = np.tile(1900 + np.arange(self.rows), self.units)
        return data.assign(unit=np.repeat(np.arange(self.units), self.rows))

    @property
    def variables(self) -> list[str]:
        return ["g", "y", "r"][: len(self.impact)]

    def responses(self, horizon: int) -> Array:
        """To one unit of the first shock, (horizon, variable)."""
        shocks = np.zeros((1, horizon + 1, len(self.impact)))
        shocks[0, 0, 0] = 1
        return self._paths(shocks)[0]

    def _paths(self, shocks: Array) -> Array:
        inputs = shocks @ np.transpose(self.impact)
        if self.delayed is not None:
            inputs[:, 3:] += shocks[:, :-3] @ np.transpose(self.delayed)
        coefficients = np.vstack([np.transpose(lag) for lag in self.lags])
        return run_var(coefficients, inputs, lags=len(self.lags))


_PERSISTENT = [[[0.95, 0.0], [0.04, 0.7]]]
_RECURSIVE = [[1.5, 0.0], [0.3, 0.4]]
_SIMULTANEOUS = [[1.0, -0.4], [0.6, 0.9]]
ECONOMIES = {
    "Root 0.6": Economy(lags=[[[0.6, 0.0], [0.15, 0.45]]], impact=_RECURSIVE),
    "Root 0.95": Economy(lags=_PERSISTENT, impact=_RECURSIVE),
    "Root 0.95, trend": Economy(lags=_PERSISTENT, impact=_RECURSIVE, trend=True),
    "Three humped series, root 0.93, trend": Economy(
        lags=[
            [[1.25, 0.03, 0.0], [0.1, 1.15, -0.1], [0.05, 0.08, 0.85]],
            [[-0.3, -0.02, 0.0], [-0.06, -0.25, 0.05], [0.0, 0.0, 0.0]],
        ],
        impact=[[1.0, 0.0, 0.0], [0.4, 0.8, 0.0], [0.1, 0.3, 0.6]],
        trend=True,
    ),
    "Root 0.9, GARCH shocks": Economy(
        lags=[[[0.9, 0.0], [-0.05, 0.85]]], impact=[[1.0, 0.0], [0.9, 0.7]], volatile=True
    ),
    "Instrument, root 0.95, trend": Economy(
        lags=[[[0.95, 0.0], [0.02, 0.88]]], impact=_SIMULTANEOUS, noise=0.6, trend=True
    ),
    "Instrument, anticipation, root 0.85": Economy(
        lags=[[[0.85, 0.0], [0.1, 0.6]]],
        impact=[[0.6, -0.4], [0.6, 0.9]],
        delayed=[[0.8, 0.0], [0.0, 0.0]],
        noise=0.4,
    ),
    "Instrument in one period of five, root 0.9": Economy(
        lags=[[[0.9, 0.0], [0.06, 0.8]]], impact=_SIMULTANEOUS, noise=0.5, events=0.2
    ),
    "Panel, root 0.6": Economy(
        lags=[[[0.6, 0.0], [0.15, 0.45]]], impact=_RECURSIVE, units=20, rows=40
    ),
    "Panel, root 0.95": Economy(lags=_PERSISTENT, impact=_RECURSIVE, units=20, rows=40),
}
