"""The reduced-form vector autoregression."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.timeseries.design import Design, Trend, full_rank_qr, sample_summary, var_design
from paperlib.timeseries.var.dynamics import largest_root, run_var


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VAR:
    """y = x B + u with cov(u) = Sigma: one estimate, or many along a leading axis of draws.

    Attributes:
        coefficients: B, ([draw,] regressor, variable); `design.regressors` names the rows.
        covariance: Sigma, ([draw,] variable, variable).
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
        """The residuals u, ([draw,] period, variable)."""
        return self.design.y - self.design.x @ self.coefficients

    def propagate(self, impact: Array, horizon: int) -> Array:
        """Responses, ([draw,] horizon + 1, variable), to an impact, ([draw,] variable)."""
        require_count(horizon, "horizon", minimum=0)
        return run_var(
            self.coefficients, impact[..., None, :], lags=self.design.lags, periods=horizon + 1
        )

    def simulate(self, innovations: Array) -> Array:
        """The sample that innovations, (..., period, variable), give from the actual start.

        Trends and exogenous regressors keep their values, so the residuals rebuild the data.
        """
        design, cut = self.design, self.design.lag_columns
        drift = design.x[:, cut:] @ self.coefficients[..., cut:, :]
        return run_var(
            self.coefficients, drift + innovations, lags=design.lags, initial=design.initial
        )

    def largest_root(self) -> Array:
        """The largest modulus among the companion matrix's eigenvalues; below 1 is stable."""
        return largest_root(self.coefficients, self.design.lags)


def fit_var(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
) -> VAR:
    """The least-squares VAR. Its covariance divides by observations less coefficients."""
    return least_squares(var_design(data, lags=lags, trend=trend, exogenous=exogenous))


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
