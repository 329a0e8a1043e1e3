"""The conjugate Minnesota prior: its moments and its dummy observations."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known, require_positive
from paperlib.core.errors import InputError
from paperlib.timeseries.design import Design, complete_rows, lag_matrix

# Omega for trend terms and standardised exogenous regressors: all but flat.
_DIFFUSE_VARIANCE = 1e7


@dataclass(frozen=True, kw_only=True)
class MinnesotaPrior:
    r"""The prior that shrinks each series of a VAR towards a random walk, or an AR(1).

    For the VAR :math:`Y = XB + U` in :math:`n` variables, with innovation covariance
    :math:`\Sigma`, the prior is normal-inverse-Wishart:

    .. math::
        \Sigma \sim IW(\operatorname{diag} \psi,\ n + 2), \qquad
        \operatorname{vec} B \mid \Sigma \sim N(\operatorname{vec} B_0,\ \Sigma \otimes \Omega).

    :math:`B_0` is zero but for each variable's own first lag. :math:`\Omega` is diagonal, with
    :math:`\lambda^2 / (\ell^\alpha \psi_j)` for lag :math:`\ell = 1, 2, \dots` of variable
    :math:`j`, and :math:`10^7`, which is all but flat, for trend terms. For an exogenous
    regressor it is :math:`10^7` over that series' variance, so that its unit does not matter.

    Beliefs about the long run enter as dummy observations, made from :math:`\bar y`, the mean of
    the rows that start the lags. The smaller :math:`\lambda`, :math:`\theta` or :math:`\mu`, the
    tighter the prior.

    Attributes:
        tightness: :math:`\lambda`, about the prior standard deviation of an own first lag.
        decay: :math:`\alpha`. The larger it is, the harder distant lags are shrunk to zero.
        single_unit_root: :math:`\theta`. Adds one observation in which the variables and all their
            lags are :math:`\bar y / \theta`, and the constant is :math:`1 / \theta`. It says that
            the system stays where it started, which allows cointegration. None leaves it out.
        sum_of_coefficients: :math:`\mu`. Adds an observation for each variable :math:`j`, in which
            it and its lags are :math:`\bar y_j / \mu` and all else is zero. It says that each
            variable has a unit root of its own. None leaves it out.
        own_lag: The prior mean of a variable's own first lag: 1 for a random walk, 0 for white
            noise. One number, or one by variable's name (1 if not named).
        scale_lags: :math:`\psi_j` is the residual variance of an autoregression of variable
            :math:`j` with this many lags and a constant, on the whole sample but for dates that
            are omitted or have a dummy of their own.

    References:
        Giannone, Lenza and Primiceri (2015), "Prior selection for vector autoregressions", *Review
        of Economics and Statistics* 97(2).

    Examples:
        A very tight prior returns its own mean, whatever the data say.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> noise = pd.DataFrame(np.random.default_rng(0).normal(size=(80, 2)), columns=["g", "y"])
        >>> prior = pl.MinnesotaPrior(tightness=1e-4, own_lag={"g": 0.5})
        >>> slopes = pl.fit_bvar(noise, lags=1, prior=prior).coefficients.mean(axis=0)
        >>> print(f"{slopes[0, 0]:.2f} {slopes[1, 1]:.2f}")
        0.50 1.00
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
        """B0, the prior mean of the coefficients, (regressor, variable)."""
        own = self.own_lag
        if isinstance(own, Mapping):
            require_known(own, design.variables, "variable")
        first = [own.get(v, 1.0) if isinstance(own, Mapping) else own for v in design.variables]
        return np.eye(len(design.regressors), len(first)) * first

    def scales(self, design: Design) -> Array:
        """psi, (variable,), from the whole sample, initial rows included."""
        values = design.ordinary_values
        seen = ~np.isnan(values[:, 0])
        rows = complete_rows(seen, self.scale_lags)
        if rows.sum() < self.scale_lags + 2:
            raise InputError(f"too few rows for autoregressions with {self.scale_lags} lags")
        scales = []
        deviations = values - np.nanmean(values, axis=0)
        for name, series in zip(design.variables, deviations.T, strict=True):
            y = series[self.scale_lags :][rows]
            lagged = lag_matrix(series[:, None], self.scale_lags)[rows]
            x = np.column_stack([lagged, np.ones(len(y))])
            residuals = y - x @ np.linalg.lstsq(x, y)[0]
            scales.append(residuals @ residuals / (len(y) - x.shape[1]))
            if scales[-1] <= 1e-20 * np.nanvar(series):
                raise InputError(f"{name!r} follows from its own past, so it has no innovation")
        return np.array(scales)

    def variances(self, design: Design, scales: Array) -> Array:
        """The diagonal of Omega, (regressor,)."""
        lags = np.arange(1.0, design.lags + 1)[:, None]
        variances = np.full(len(design.regressors), _DIFFUSE_VARIANCE)
        variances[: design.lag_columns] = (self.tightness**2 / lags**self.decay / scales).ravel()
        if count := design.exogenous_columns:
            series = design.x[:, -count:]
            varies = np.ptp(series, axis=0) > 0
            variances[-count:] /= np.where(varies, series.var(axis=0), series[0] ** 2)
        return variances

    def dummy_observations(self, design: Design) -> tuple[Array, Array]:
        """Their x, (dummy, regressor), and y, (dummy, variable); the single unit root is first."""
        initial_mean = design.initial.mean(axis=0)
        blocks = [np.zeros((0, len(initial_mean)))]
        if self.single_unit_root is not None:
            blocks.append(initial_mean[None] / self.single_unit_root)
        if self.sum_of_coefficients is not None:
            blocks.append(np.diag(initial_mean) / self.sum_of_coefficients)
        y = np.vstack(blocks)
        x = np.zeros((len(y), len(design.regressors)))
        x[:, : design.lag_columns] = np.tile(y, design.lags)
        if self.single_unit_root is not None and "constant" in design.regressors:
            x[0, design.regressors.index("constant")] = 1 / self.single_unit_root
        return x, y
