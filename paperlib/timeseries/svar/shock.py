"""A structural shock of a VAR: its responses, its share of variance, and its history."""

from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.responses import Responses
from paperlib.timeseries.design import period_name
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import VAR


@dataclass(frozen=True, kw_only=True, eq=False)
class Shock:
    """One identified shock. `impact`, ([draw,] variable), is the effect of one standard deviation.

    Variance shares and histories take the shock to be invertible, that is, a combination of the
    current residuals. Responses need no such assumption.
    """

    model: VAR
    impact: Array
    name: str

    def __repr__(self) -> str:
        return f"Shock to {self.name} in a {self.model!r}"

    def responses(self, horizon: int = 20) -> Responses:
        """Responses at horizons 0 to `horizon`."""
        return self._labelled(self.model.propagate(self.impact, horizon))

    def variance_share(self, horizon: int = 20) -> Responses:
        """The shock's share, 0 to 1, in the error of a forecast through each horizon."""
        factor = np.linalg.cholesky(self.model.covariance)
        total = sum(
            self.model.propagate(column, horizon) ** 2 for column in np.moveaxis(factor, -1, 0)
        )
        own = self.model.propagate(self.impact, horizon) ** 2
        return self._labelled(np.cumsum(own, axis=-2) / np.cumsum(total, axis=-2))

    def series(self) -> Array:
        """The shock itself, ([draw,] period), dated by `model.design.index`."""
        model = self.model
        weights = np.linalg.solve(model.covariance, self.impact[..., None])
        # Combining the equations first avoids forming every draw's residuals.
        combined = (model.coefficients @ weights)[..., 0]
        return weights[..., 0] @ model.design.y.T - combined @ model.design.x.T

    def contribution(self, start: object = None, end: object = None) -> Responses:
        """The historical decomposition: what the shocks from `start` on add to each variable.

        Horizon 0 is `start`, by default the first period after the lags.
        """
        window = self.model.design.index.slice_indexer(start, end)
        innovations = self.series()[..., window, None] * self.impact[..., None, :]
        return self._labelled(
            run_var(self.model.coefficients, innovations, lags=self.model.design.lags)
        )

    def _labelled(self, paths: Array) -> Responses:
        design = self.model.design
        if self.model.has_draws:
            result = Responses.from_posterior(paths, design.variables)
        else:
            result = Responses(variables=design.variables, estimate=paths)
        return result.labelled(
            shock=self.name, period=period_name(design.index), diagnostics=self.model.diagnostics
        )
