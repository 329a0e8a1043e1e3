"""The VARs from which local projections' bands simulate their samples.

The more persistent an economy is, the more biased are its projections, and least squares
understates persistence. So a VAR here may have a multiple of its bias taken off.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import BandsWarning, InputError
from paperlib.timeseries.design import full_rank_qr, lag_matrix
from paperlib.timeseries.lp.design import Sample
from paperlib.timeseries.var.dynamics import largest_root, run_var

# Samples from which the bias is measured, and the most numbers that they may hold.
_PILOT_DRAWS, _PILOT_VALUES = 500, 2_000_000
# Chance does not put a fitted root this many times 1 / rows above 1.
_EXPLOSIVE = 5


@dataclass(frozen=True, kw_only=True, eq=False)
class SimulatingVAR:
    """A VAR of all the series, which runs on from the sample's first values to its end.

    It runs through periods that are omitted or not observed. Estimates leave those out again.

    Attributes:
        before: (period, series), the actual values that precede the simulated ones.
        coefficients: (lag × series, series), lag 1 first.
        drift: (period, series), what the trend terms and the exogenous series add.
        residuals: (row, series), which are drawn with replacement.
    """

    lags: int
    before: Array
    coefficients: Array
    drift: Array
    residuals: Array

    def choose(self, rng: np.random.Generator, draws: int) -> Array:
        """Which residuals each sample gets, (draw, period)."""
        return rng.integers(len(self.residuals), size=(draws, len(self.drift)), dtype=np.int32)

    def series(self, chosen: Array) -> Array:
        """The samples, (draw, period, series)."""
        inputs = self.drift + self.residuals.take(chosen, axis=0)
        paths = run_var(
            self.coefficients, inputs, lags=self.lags, initial=self.before[-self.lags :]
        )
        before = np.broadcast_to(self.before, (len(chosen), *self.before.shape))
        return np.concatenate([before, paths], axis=1)

    def responses(self, shock: int, horizon: int) -> Array:
        """To one unit of the innovation of `shock`, ordered first; (horizon, series)."""
        moments = self.residuals.T @ self.residuals[:, shock]
        impact = moments / moments[shock]
        return run_var(self.coefficients, impact[None], lags=self.lags, periods=horizon + 1)


def simulating_vars(
    sample: Sample, lags: int, corrections: Sequence[float], rng: np.random.Generator
) -> list[SimulatingVAR]:
    """Least squares less each of `corrections` times its bias, with no root above 1."""
    series, size = sample.series, len(sample.names)
    fixed = sample.fixed[lags - sample.start :]
    x = np.hstack([fixed, lag_matrix(series, lags)])
    complete = ~np.isnan(np.hstack([x, series[lags:]])).any(axis=1)
    terms = fixed.shape[1]
    if complete.sum() < x.shape[1] + size:
        raise InputError(
            f"{complete.sum()} observations are too few for {size} series with {lags} lags"
        )
    names = [f"lag {lag + 1} of {name}" for lag in range(lags) for name in sample.names]
    q, r = full_rank_qr(x[complete], [*sample.fixed_names, *names])
    y = series[lags:][complete]
    fitted = np.linalg.solve(r, q.T @ y)
    if (root := largest_root(fitted[terms:], lags)) > 1 + _EXPLOSIVE / len(y):
        warnings.warn(
            f"the series are explosive, with a root of {root:.2f}, so no band can be trusted",
            BandsWarning,
            stacklevel=5,
        )
    residuals = y - x[complete] @ fitted
    # Fitting took degrees of freedom from the residuals.
    residuals = (residuals - residuals.mean(axis=0)) * np.sqrt(len(q) / (len(q) - len(r)))

    first = int(complete.argmax())
    fixed = _filled(fixed)[first:]

    def with_lags(coefficients: Array) -> SimulatingVAR:
        coefficients = _not_explosive(coefficients, lags)
        # The trend terms are fitted again, so that simulated series keep the actual ones' level.
        rest = q[:, :terms].T @ (y - x[complete, terms:] @ coefficients)
        return SimulatingVAR(
            lags=lags,
            before=np.nan_to_num(series[: first + lags]),
            coefficients=coefficients,
            drift=fixed @ np.linalg.solve(r[:terms, :terms], rest),
            residuals=residuals,
        )

    model = with_lags(fitted[terms:])
    bias = _bias(model, fixed, complete[first:], r, rng)
    return [with_lags(model.coefficients - times * bias) for times in corrections]


def _bias(
    model: SimulatingVAR, fixed: Array, complete: Array, r: Array, rng: np.random.Generator
) -> Array:
    """The mean error of least squares in the model's own samples (Kilian 1998).

    `r` is the triangular factor of the actual regressors; in its basis the fits are well posed.
    """
    draws = int(np.clip(_PILOT_VALUES // (len(fixed) * len(r)), 10, _PILOT_DRAWS))
    chosen, terms, r_inverse = model.choose(rng, draws), fixed.shape[1], np.linalg.inv(r)
    series = model.series(chosen)[:, len(model.before) - model.lags :]
    x = lag_matrix(series, model.lags)[:, complete] @ r_inverse[terms:]
    x += fixed[complete] @ r_inverse[:terms]
    errors = np.linalg.solve(x.mT @ x, x.mT @ model.residuals.take(chosen[:, complete], axis=0))
    return r_inverse[terms:] @ errors.mean(axis=0)


def _not_explosive(coefficients: Array, lags: int) -> Array:
    """With the eigenvalues of the sum of the lag matrices cut to 1, through the first lag.

    That leaves the other directions as persistent as they were. Should a root still exceed 1, as a
    cyclical one may, all roots shrink in proportion.
    """
    size = coefficients.shape[1]
    values, vectors = np.linalg.eig(coefficients.reshape(lags, size, size).sum(axis=0))
    coefficients = coefficients.copy()
    if (excess := np.where(values.real > 1, values - 1, 0)).any():
        coefficients[:size] -= np.linalg.solve(vectors.T, (vectors * excess).T).T.real
    root = max(float(largest_root(coefficients, lags)), 1.0)
    return coefficients / np.repeat(root ** np.arange(1, lags + 1), size)[:, None]


def _filled(values: Array) -> Array:
    """With straight lines across the omitted rows."""
    values, time = values.copy(), np.arange(len(values))
    for column in values.T:
        known = ~np.isnan(column)
        column[~known] = np.interp(time[~known], time[known], column[known])
    return values
