r"""The conjugate Minnesota prior, as in Giannone, Lenza and Primiceri (2015).

    Sigma ~ IW(diag(psi), n + 2),    vec(B) | Sigma ~ N(vec(B0), Sigma (x) Omega)

Omega is diagonal, with tightness^2 / (lag^decay * psi_j) for a lag of variable j. Beliefs about
the long run enter as artificial observations.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known, require_positive
from paperlib.core.errors import InputError
from paperlib.timeseries.design import Design, lag_matrix

# Omega for trend terms and exogenous regressors: all but flat.
_FREE_VARIANCE = 1e7


@dataclass(frozen=True, kw_only=True)
class MinnesotaPrior:
    """The prior's settings. For each of the positive numbers, smaller means tighter.

    Attributes:
        tightness: lambda, the overall scale of the coefficients' prior standard deviations.
        decay: alpha; the prior variance of lag l falls as 1 / l^alpha.
        single_unit_root: theta. Says that, started at its initial mean, the system stays there,
            which allows cointegration. None leaves it out.
        sum_of_coefficients: mu. Says so of each variable alone. None leaves it out.
        own_lag: The prior mean of a variable's own first lag: one number, or one by variable
            (1 if not named).
        scale_lags: psi is the residual variance of an autoregression with this many lags.
    """

    tightness: float = 0.2
    decay: float = 2.0
    single_unit_root: float | None = None
    sum_of_coefficients: float | None = None
    own_lag: float | Mapping[str, float] = 1.0
    scale_lags: int = 1

    def __post_init__(self) -> None:
        require_count(self.scale_lags, "scale_lags")
        require_positive(self.tightness, "tightness")
        require_positive(self.decay, "decay")
        for name in ("single_unit_root", "sum_of_coefficients"):
            if (value := getattr(self, name)) is not None:
                require_positive(value, name)

    def mean(self, design: Design) -> Array:
        """B0, (regressor, variable)."""
        own = self.own_lag
        if isinstance(own, Mapping):
            require_known(own, design.variables, "variable")
        first = [own.get(v, 1.0) if isinstance(own, Mapping) else own for v in design.variables]
        return np.eye(len(design.regressors), len(first)) * first

    def scales(self, design: Design) -> Array:
        """psi, from the whole sample, initial rows included."""
        values = np.vstack([design.initial, design.y])
        if len(values) < 2 * self.scale_lags + 2:
            raise InputError(f"too few rows for autoregressions with {self.scale_lags} lags")
        scales = []
        for name, series in zip(design.variables, (values - values.mean(axis=0)).T, strict=True):
            y = series[self.scale_lags :]
            x = np.column_stack([lag_matrix(series[:, None], self.scale_lags), np.ones(len(y))])
            residuals = y - x @ np.linalg.lstsq(x, y)[0]
            scales.append(residuals @ residuals / (len(y) - x.shape[1]))
            if scales[-1] <= 1e-20 * series.var():
                raise InputError(f"{name!r} follows from its own past, so it has no innovation")
        return np.array(scales)

    def variances(self, design: Design, scales: Array) -> Array:
        """The diagonal of Omega."""
        lags = np.arange(1.0, design.lags + 1)[:, None]
        variances = np.full(len(design.regressors), _FREE_VARIANCE)
        variances[: design.lag_columns] = (self.tightness**2 / lags**self.decay / scales).ravel()
        return variances

    def artificial_observations(self, design: Design) -> tuple[Array, Array]:
        """Their x and y, built from the mean of the initial rows."""
        start = design.initial.mean(axis=0)
        blocks = [np.zeros((0, len(start)))]
        if self.single_unit_root is not None:
            blocks.append(start[None] / self.single_unit_root)
        if self.sum_of_coefficients is not None:
            blocks.append(np.diag(start) / self.sum_of_coefficients)
        y = np.vstack(blocks)
        x = np.zeros((len(y), len(design.regressors)))
        x[:, : design.lag_columns] = np.tile(y, design.lags)
        if self.single_unit_root is not None and "constant" in design.regressors:
            x[0, design.regressors.index("constant")] = 1 / self.single_unit_root
        return x, y
