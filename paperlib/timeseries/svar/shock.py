"""A structural shock of a VAR: its responses, its share of variance, and its history."""

from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.responses import Responses
from paperlib.timeseries.design import joined, period_name
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import VAR


@dataclass(frozen=True, kw_only=True, eq=False)
class Shock:
    r"""One identified shock of a VAR.

    The innovations are :math:`u_t = b \varepsilon_t + v_t`, where the shock :math:`\varepsilon_t`
    has variance 1 and is uncorrelated with the rest, :math:`v_t`. Below, :math:`\Sigma` is the
    covariance of :math:`u_t`, and :math:`\Phi_h` the VAR's moving-average matrix at horizon
    :math:`h`.

    Variance shares and histories take the shock to be invertible, that is, a combination of the
    current residuals. Responses need no such assumption.

    Attributes:
        model: The reduced-form VAR.
        impact: The effect :math:`b` of one standard deviation, ([draw,] variable), in the
            variables' units.
        name: The variable that the shock is named after.
    """

    model: VAR
    impact: Array
    name: str

    def __repr__(self) -> str:
        return f"Shock to {self.name} in a {self.model!r}"

    def responses(self, horizon: int = 20) -> Responses:
        r"""The impulse responses :math:`\Phi_h b` to one standard deviation.

        Args:
            horizon: The last horizon, in periods; 0 is impact.

        Returns:
            `Responses` in the variables' units. They have bands only if the VAR has draws.
        """
        return self._labelled(self.model.propagate(self.impact, horizon))

    def variance_share(self, horizon: int = 20) -> Responses:
        r"""The shock's share in the variance of forecast errors.

        For variable :math:`i` at horizon :math:`h`, it is

        .. math:: \sum_{s=0}^h (\Phi_s b)_i^2 \Big/ \sum_{s=0}^h (\Phi_s \Sigma \Phi_s')_{ii}.

        Args:
            horizon: The last horizon, in periods. Horizon 0 is the forecast one period ahead.

        Returns:
            `Responses` that hold the shares, from 0 to 1.
        """
        factor = np.linalg.cholesky(self.model.covariance)
        total = sum(
            self.model.propagate(column, horizon) ** 2 for column in np.moveaxis(factor, -1, 0)
        )
        own = self.model.propagate(self.impact, horizon) ** 2
        return self._labelled(np.cumsum(own, axis=-2) / np.cumsum(total, axis=-2))

    def series(self) -> Array:
        r"""The shock in each period, :math:`\varepsilon_t = b' \Sigma^{-1} u_t`.

        Returns:
            An array, ([draw,] period), in standard deviations and dated by `model.design.index`.
        """
        model = self.model
        weights = np.linalg.solve(model.covariance, self.impact[..., None])
        # Combining the equations first avoids forming every draw's residuals.
        combined = (model.coefficients @ weights)[..., 0]
        return weights[..., 0] @ model.design.y.T - combined @ model.design.x.T

    def contribution(self, start: object = None, end: object = None) -> Responses:
        r"""The historical decomposition: what this shock added to each variable.

        Counting the shocks from the date :math:`t_0` on, that is, at date :math:`t`,

        .. math:: \sum_{s=t_0}^t \Phi_{t-s} b \, \varepsilon_s.

        After omitted dates the count starts again from zero, since the shocks within them are not
        known.

        Args:
            start: The date :math:`t_0`; by default the first period after the lags.
            end: The last date, which is included; by default the end of the sample.

        Returns:
            `Responses` in the variables' units, whose horizon 0 is `start`. The horizons are the
            dates of `model.design.index`, so they skip the rows that `omit` left out.

        Raises:
            InputError: If the VAR pools the units of a panel.
        """
        design = self.model.design
        design.require_one_unit("a historical decomposition")
        window = design.index.slice_indexer(start, end)
        innovations = self.series()[..., window, None] * self.impact[..., None, :]
        holes = np.flatnonzero(np.diff(design.rows[window]) > 1) + 1
        paths = [
            run_var(self.model.coefficients, stretch, lags=design.lags)
            for stretch in np.split(innovations, holes, axis=-2)
        ]
        return self._labelled(joined(paths))

    def _labelled(self, paths: Array) -> Responses:
        design = self.model.design
        if self.model.has_draws:
            result = Responses.from_posterior(paths, design.variables)
        else:
            result = Responses(variables=design.variables, estimate=paths)
        return result.labelled(
            shock=self.name, period=period_name(design.dates), diagnostics=self.model.diagnostics
        )
