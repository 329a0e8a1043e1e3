"""Central responses at any debt ratio, without bands: posterior medians, or least squares."""

from functools import partial
from math import ceil, floor
from typing import Any, Protocol

import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import record_from
from paperlib.papers.nickel_tudyka.specification import (
    HORIZON,
    Estimate,
    GDPUnits,
    Specification,
    prepare,
)
from paperlib.responses.quantiles import quantiles
from paperlib.timeseries.panel.design import panel_design
from paperlib.timeseries.panel.interacted import least_squares_paths


class Paths(Protocol):
    """What the paper's numbers are read from. `sample` is as in `Estimate`."""

    sample: pd.DataFrame

    def path(self, variable: str, debt: float | None, *, summed: bool = False) -> Array:
        """A response by year, or its running sum, in the units of `Estimate.responses`."""


class PosteriorMedians:
    """The medians of an estimate. It keeps one debt ratio's draws, so ask ratio by ratio."""

    def __init__(self, fitted: Estimate) -> None:
        self.sample = fitted.sample
        self._model, self._units = fitted.model, GDPUnits(fitted.specification, fitted.sample)
        self._latest: dict[float | None, Array] = {}

    def draws(self, variable: str, debt: float | None, *, summed: bool = False) -> Array:
        """What `path` is the median of, (draw, year)."""
        if debt not in self._latest:
            size = self._units.shock
            self._latest = {debt: self._model.paths(debt, horizon=HORIZON, shock="G", size=size)}
        column = self._model.design.variables.index(variable)
        draws = self._latest[debt][:, :, column] * self._units.factor(variable, debt)
        return draws.cumsum(axis=1) if summed else draws

    def path(self, variable: str, debt: float | None, *, summed: bool = False) -> Array:
        return quantiles(self.draws(variable, debt, summed=summed), [0.5])[0]


class LeastSquares:
    """The least-squares responses of a specification. `choices` are its fields."""

    def __init__(self, data: pd.DataFrame, **choices: Any) -> None:
        chosen = record_from(Specification, choices)
        self.sample, regressions = prepare(data, chosen)
        design = panel_design(**regressions)
        self._variables, self._units = design.variables, GDPUnits(chosen, self.sample)
        self._solve = partial(
            least_squares_paths, design, horizon=HORIZON, shock="G", size=self._units.shock
        )
        self._known: dict[float | None, Array] = {}
        if design.state is not None:
            # All whole ratios at once cost little more than one.
            ratios = range(ceil(design.state.min()), floor(design.state.max()) + 1)
            self._known |= zip(ratios, self._solve(ratios), strict=True)

    def path(self, variable: str, debt: float | None, *, summed: bool = False) -> Array:
        if debt not in self._known:
            (self._known[debt],) = self._solve(None if debt is None else [debt])
        column = self._variables.index(variable)
        path = self._known[debt][:, column] * self._units.factor(variable, debt)
        return path.cumsum() if summed else path
