"""The reduced-form vector autoregression."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.timeseries.design import (
    Design,
    Trend,
    full_rank_qr,
    joined,
    sample_summary,
    var_design,
)
from paperlib.timeseries.var.dynamics import largest_root, run_var
from paperlib.user_data.sample import Omit


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VAR:
    r"""A reduced-form VAR: one estimate, or many along a leading axis of draws.

    .. math:: y_t = A_1 y_{t-1} + \dots + A_p y_{t-p} + C d_t + u_t, \qquad E[u_t u_t'] = \Sigma.

    Here :math:`y_t` holds the variables, :math:`d_t` the deterministic and exogenous regressors,
    and :math:`u_t` the innovations. `fit_var` and `fit_bvar` return one.

    Attributes:
        design: The data of the regression. Its `variables` and `regressors` name the axes below,
            `index` dates the residuals, and `lags` is :math:`p`.
        coefficients: :math:`(A_1, \dots, A_p, C)'`, ([draw,] regressor, variable), so that each
            column is one equation.
        covariance: :math:`\Sigma`, ([draw,] variable, variable).
        diagnostics: The settings and the sample. Responses inherit them.
    """

    design: Design
    coefficients: Array
    covariance: Array
    diagnostics: Mapping[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        draws = f", {len(self.covariance):,} draws" if self.has_draws else ""
        return f"VAR({self.design.lags}) of {', '.join(self.design.variables)}{draws}"

    @property
    def has_draws(self) -> bool:
        """Whether this holds draws, or one estimate."""
        return self.covariance.ndim == 3

    def require_one_estimate(self) -> None:
        if self.has_draws:
            raise InputError("this needs one least-squares estimate, not a VAR with draws")

    def residuals(self) -> Array:
        """The data less the fitted values.

        Returns:
            The residuals, ([draw,] period, variable), dated by `design.index`.
        """
        return self.design.y - self.design.x @ self.coefficients

    def propagate(self, impact: Array, horizon: int) -> Array:
        r"""The impulse responses to a given innovation.

        .. math:: r_0 = b, \qquad r_h = A_1 r_{h-1} + \dots + A_p r_{h-p},

        where :math:`b` is the impact, and responses before it are zero.

        Args:
            impact: The innovation :math:`b`, ([draw,] variable), in the variables' units.
            horizon: The last horizon, in periods; 0 is impact.

        Returns:
            The responses :math:`r_h`, ([draw,] horizon + 1, variable).
        """
        require_count(horizon, "horizon", minimum=0)
        return run_var(
            self.coefficients, impact[..., None, :], lags=self.design.lags, periods=horizon + 1
        )

    def simulate(self, innovations: Array) -> Array:
        """The sample that other innovations would give, from the actual initial values.

        Trends and exogenous regressors keep their values, so the residuals rebuild the data. After
        omitted dates the sample starts again from the actual values.

        Args:
            innovations: (..., period, variable), with as many periods as the residuals.

        Returns:
            The simulated variables, (..., period, variable), dated by `design.index`.

        Raises:
            InputError: If the VAR pools the units of a panel.
        """
        self.design.require_one_unit("a simulated sample")
        design, cut = self.design, self.design.lag_columns
        drift = design.x[:, cut:] @ self.coefficients[..., cut:, :]
        inputs = drift + innovations
        paths = [
            run_var(self.coefficients, inputs[..., rows, :], lags=design.lags, initial=initial)
            for rows, initial in design.stretches
        ]
        return joined(paths)

    def largest_root(self) -> Array:
        """The largest modulus among the eigenvalues of the companion matrix.

        Returns:
            A number, or one for each draw. The VAR is stable if it is below 1.
        """
        return largest_root(self.coefficients, self.design.lags)


def fit_var(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
) -> VAR:
    r"""Estimate a reduced-form VAR by least squares.

    With the :math:`T` observations in the rows of :math:`Y`, and the :math:`k` regressors of each
    equation in the columns of :math:`X`,

    .. math:: \hat B = (X'X)^{-1} X'Y, \qquad \hat\Sigma = (Y - X \hat B)'(Y - X \hat B) / (T - k).

    Args:
        data: One column for each variable, and one row for each date, in any order. No value
            may be missing.
        lags: The number of lags. That many first rows serve only as initial values.
        trend: The deterministic terms: "none", "constant", "linear" (a constant and time) or
            "quadratic" (those and time squared).
        exogenous: Regressors that enter every equation unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

    Returns:
        The `VAR`. Its diagnostics hold "lags", the "first" and "last" dates explained, and the
        number of "observations" used.

    Warns:
        UserWarning: If an exogenous series is zero in every row used, and so is left out; or if a
            date in `omit` lies outside the data.

    Raises:
        InputError: If a value is missing, the dates have a gap, a series is constant or collinear
            with others, or there are too few rows.

    References:
        Lütkepohl (2005), *New Introduction to Multiple Time Series Analysis*, Springer, chapter 3.

    Examples:
        A simulated AR(1) with a root of 0.8 and innovations of variance 1:

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> innovations = np.random.default_rng(0).standard_normal(5_000)
        >>> g = np.convolve(innovations, 0.8 ** np.arange(100))[:5_000]
        >>> model = pl.fit_var(pd.DataFrame({"g": g}), lags=1)
        >>> print(f"{model.largest_root():.2f} {model.covariance[0, 0]:.2f}")
        0.80 0.99
    """
    return least_squares(var_design(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit))


def least_squares(design: Design) -> VAR:
    """`fit_var` for a design that is already built."""
    q, r = full_rank_qr(design.x, design.regressors)
    projected = q.T @ design.y
    residuals = design.y - q @ projected
    residual_df = len(q) - len(r)
    if residual_df < len(design.variables):
        raise InputError(
            f"too few rows: {len(q)} observations for {len(r)} coefficients in each of "
            f"{len(design.variables)} equations; use fewer lags"
        )
    unexplained = np.abs(np.diag(np.linalg.qr(residuals, mode="r")))
    exact = unexplained <= 1e-10 * np.linalg.norm(design.y, axis=0)
    if exact.any():
        raise InputError(
            f"{design.variables[exact.argmax()]!r} is collinear with the regressors and the "
            "other variables, so it has no innovation of its own"
        )
    return VAR(
        design=design,
        coefficients=np.linalg.solve(r, projected),
        covariance=residuals.T @ residuals / residual_df,
        diagnostics={"lags": design.lags, **sample_summary(design.index)},
    )
