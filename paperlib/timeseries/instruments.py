"""External instruments: matching them to a sample, and measuring their strength.

An instrument is a series by date. Zero means that nothing happened; a missing value, or a date
that it lacks, means that it was not observed, and that period stays out of its regressions.
"""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.timeseries.dating import on_dates, require_frame
from paperlib.timeseries.regression import bartlett_sums

WEAK_F = 10.0  # The rule of thumb of Staiger and Stock (1997).


@dataclass(frozen=True, kw_only=True, eq=False)
class FirstStage:
    r"""F statistics for the hypothesis that the instruments explain nothing.

    In the regression :math:`u_t = c + \pi' z_t + e_t` of a VAR's residual :math:`u_t` on
    :math:`k` instruments :math:`z_t`, each is

    .. math:: F = \hat\pi' V^{-1} \hat\pi / k,

    with its own estimate :math:`V` of the covariance of :math:`\hat\pi`. All three correct for
    the :math:`k + 1` degrees of freedom. Each is a number, or an array with one for each draw.

    Attributes:
        ols: The F for homoskedastic errors.
        robust: The F that allows for heteroskedasticity (HC1).
        hac: The F that allows for autocorrelation too (Newey-West).
        observations: The number of periods in which the instruments are observed.
        instruments: Their number, :math:`k`.

    References:
        Staiger and Stock (1997), "Instrumental Variables Regression with Weak Instruments",
        *Econometrica*, for the rule of thumb that F should reach 10.
    """

    ols: Any
    robust: Any
    hac: Any
    observations: Any
    instruments: int

    @property
    def is_weak(self) -> bool:
        """Whether `ols` or `robust` is below 10.

        Both must pass, since a few large events can inflate the robust statistic.
        """
        return not min(self.ols, self.robust) >= WEAK_F

    def to_frame(self) -> pd.DataFrame:
        """Each statistic with its p-value.

        Returns:
            Rows "OLS", "robust" and "HAC", and columns "F" and "p". The p-values are from the F
            distribution. They test for no relevance at all, which is a lower bar than strength.
        """
        from scipy.special import fdtrc

        values = pd.Series({"OLS": self.ols, "robust": self.robust, "HAC": self.hac})
        residual_df = self.observations - self.instruments - 1
        return pd.DataFrame({"F": values, "p": fdtrc(self.instruments, residual_df, values)})

    def summary(self) -> dict[str, float]:
        """The statistics, as a result's diagnostics record them."""
        return {"F": float(self.ols), "robust F": float(self.robust), "HAC F": float(self.hac)}

    def warn_if_weak(self, target: str, *, stacklevel: int = 2) -> None:
        """`stacklevel` counts from the caller of this method, as in `warnings.warn`."""
        if self.is_weak:
            warnings.warn(
                f"weak instrument for {target!r}: the first-stage F is {self.ols:.1f} (robust "
                f"{self.robust:.1f}), and both should reach {WEAK_F:.0f}; estimates may be biased "
                "and bands too narrow",
                WeakInstrumentWarning,
                stacklevel=stacklevel + 1,
            )


def strength(
    target: Array, instruments: Array, *, hac_lags: int = 1, rows: Array | None = None
) -> FirstStage:
    """The first-stage F statistics of `target`, (..., period).

    It is regressed on a constant and `instruments`, (..., period, count). Where periods are
    skipped, `rows` says in which each value lies.
    """
    z, observed = centred(instruments)
    count, observations = z.shape[-1], observed.sum(axis=-1)
    y = (target - ((target * observed).sum(axis=-1) / observations)[..., None]) * observed
    gram, moment = z.mT @ z, z.mT @ y[..., None]
    errors = y[..., None] - z @ np.linalg.solve(gram, moment)

    def wald(meat: Array) -> Array:
        # A perfect fit leaves no errors, and its F is infinite for all purposes.
        quadratic = moment.mT @ np.linalg.solve(meat + 1e-200 * gram, moment)
        return quadratic[..., 0, 0] * (observations - count - 1) / (observations * count)

    scores = z * errors
    sums = np.moveaxis(bartlett_sums(np.moveaxis(scores, -2, 0), hac_lags, rows), 0, -2)
    return FirstStage(
        ols=wald(gram * (errors.mT @ errors) / observations[..., None, None]),
        robust=wald(scores.mT @ scores),
        hac=wald(sums.mT @ sums),
        observations=observations,
        instruments=count,
    )


def median_statistics(stages: FirstStage) -> FirstStage:
    """The median of each F statistic over the draws. Single numbers stay as they are."""
    return replace(
        stages,
        ols=np.median(stages.ols),
        robust=np.median(stages.robust),
        hac=np.median(stages.hac),
    )


def centred(instruments: Array) -> tuple[Array, Array]:
    """Deviations from the mean, zero in the periods not observed; and which were observed."""
    observed: Array = np.all(~np.isnan(instruments), axis=-1, keepdims=True)
    values = np.where(observed, instruments, 0.0)
    mean = values.sum(axis=-2, keepdims=True) / observed.sum(axis=-2, keepdims=True)
    return (values - mean) * observed, observed[..., 0]


def split_instrument(
    data: pd.DataFrame, instrument: str | pd.Series
) -> tuple[pd.DataFrame, pd.Series]:
    """The data and the instrument apart, whether it came as a series or as a column's name."""
    require_frame(data)
    if isinstance(instrument, pd.Series):
        return data, instrument.rename("instrument" if instrument.name is None else instrument.name)
    if not isinstance(instrument, str):
        raise InputError(
            f"the instrument must be a column's name or a Series, not {type(instrument).__name__}"
        )
    require_known([instrument], data.columns, "column")
    return data.drop(columns=instrument), data[instrument]


def aligned(
    instruments: pd.Series | pd.DataFrame, index: pd.Index, *, unused: Array | None = None
) -> Array:
    """Checked values on the dates of `index`, (period, count); NaN where not observed.

    Rows that are True in `unused` may hold anything, and count as not observed.
    """
    if not isinstance(instruments, pd.Series | pd.DataFrame):
        raise InputError(f"an instrument must be a pandas Series, not {type(instruments).__name__}")
    frame = pd.DataFrame(instruments)
    if not all(map(pd.api.types.is_numeric_dtype, frame.dtypes)):
        raise InputError("the instrument holds values that are not numbers")
    values = on_dates(frame, index, "the instrument").to_numpy(dtype=float, na_value=np.nan)
    if unused is not None and unused.any():
        values = np.where(unused[:, None], np.nan, values)
    if np.isinf(values).any():
        raise InputError(f"the instrument is infinite at {index[np.isinf(values).any(axis=1)][0]}")
    seen = values[~np.isnan(values).any(axis=1)]
    span = f"from {index[0]} to {index[-1]}"
    if len(seen) < values.shape[1] + 2:
        raise InputError(
            f"the instrument has {len(seen)} values {span}; check that it is dated like the data"
        )
    if (np.ptp(seen, axis=0) == 0).any():
        raise InputError(f"the instrument is constant {span}, so it identifies nothing")
    if np.linalg.matrix_rank((seen - seen.mean(axis=0)) / seen.std(axis=0)) < seen.shape[1]:
        raise InputError("the instruments are collinear")
    return values
