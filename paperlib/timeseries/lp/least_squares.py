"""Least squares at many horizons from one factorisation, in one sample or a batch of them.

With x = QR, a later horizon drops some rows V of Q. By Woodbury's identity its inverse Gram matrix
is I + W'W with W = chol(I - VV')^-1 V, and those factors are nested across horizons.
"""

from dataclasses import dataclass

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.design import full_rank_qr
from paperlib.timeseries.lp.design import Regressions

# Dropping more rows than this costs more than a new factorisation.
_MOST_DROPPED = 64
_ROUNDING = 1e-10


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit:
    """The shock's coefficients, and the parts of their errors. Leading axes are samples.

    Attributes:
        slopes: (..., outcome, horizon).
        scores: (..., outcome, horizon, row), each row's term in a slope's estimation error; zero
            in rows that a horizon does not use.
        inflation: (..., horizon, row), 1 / (1 - leverage), by which HC3 scales a score.
        weights: (..., horizon, row), with which the outcomes are summed to give a slope.
    """

    slopes: Array
    scores: Array
    inflation: Array
    weights: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class _Run:
    """Consecutive horizons with the same regressors, each of which only drops rows.

    Attributes:
        dropped: The rows that the first horizon uses and the last does not, in the order they go.
    """

    horizons: slice
    columns: Array
    dropped: Array


class Projector:
    """Fits `regressions` to any series, on the rows and regressors that the actual ones allow."""

    def __init__(self, regressions: Regressions) -> None:
        self.regressions = regressions
        self._runs = _runs(regressions)

    def fit(self, series: Array) -> Fit:
        """`series` is (..., period, series). What it holds outside the rows in use is not read."""
        series = _zero_for_nan(series)
        x = _zero_for_nan(self.regressions.regressors(series))
        leads, rows = self.regressions.leads(series), self.regressions.rows
        fits = [
            _fit_run(x[..., run.columns], leads[..., run.horizons, :], rows[run.horizons], run)
            for run in self._runs
        ]
        if len(fits) == 1:
            return fits[0]
        return Fit(
            slopes=np.concatenate([fit.slopes for fit in fits], axis=-1),
            scores=np.concatenate([fit.scores for fit in fits], axis=-2),
            inflation=np.concatenate([fit.inflation for fit in fits], axis=-2),
            weights=np.concatenate([fit.weights for fit in fits], axis=-2),
        )

    def pooled_slopes(self, series: Array) -> Array:
        """(outcome, horizon), from one regression on all of (sample, period, series) together."""
        x, rows = _zero_for_nan(self.regressions.regressors(series)), self.regressions.rows
        q, r = np.linalg.qr((x * rows[0, :, None]).reshape(-1, x.shape[-1]))
        q = q.reshape(x.shape)
        by_row = q.swapaxes(0, 1)
        grams = np.tensordot(rows, by_row.mT @ by_row, 1)
        moments = ((self.regressions.leads(series) * rows) @ q[:, None]).sum(axis=0)
        # A dummy that a horizon does not reach leaves that horizon's Gram matrix singular.
        last = np.linalg.pinv(grams, rtol=_ROUNDING, hermitian=True)[:, -1]
        return np.vecdot(moments, last) / r[-1, -1]


def _zero_for_nan(values: Array) -> Array:
    missing = np.isnan(values)
    return np.where(missing, 0.0, values) if missing.any() else values


def _fit_run(x: Array, leads: Array, rows: Array, run: _Run) -> Fit:
    q, r = np.linalg.qr(x * rows[0, :, None])
    dropped = q[..., run.dropped, :]
    factor = np.linalg.cholesky(np.eye(len(run.dropped)) - dropped @ dropped.mT)
    w = np.linalg.solve(factor, dropped)
    is_dropped = (~rows[:, run.dropped]).astype(float)

    # (..., horizon, regressor): the last row of each horizon's inverse Gram matrix.
    last = (is_dropped * w[..., None, :, -1]) @ w
    last[..., -1] += 1
    weights = (last / r[..., -1:, -1:]) @ q.mT * rows
    one_less_leverage = 1 - np.vecdot(q, q)[..., None, :] - is_dropped @ np.square(w @ q.mT)

    shape = leads.shape
    y = (leads * rows).reshape(*shape[:-3], -1, shape[-1])
    coefficients = y @ q
    coefficients += (np.tile(is_dropped, (shape[-3], 1)) * (coefficients @ w.mT)) @ w
    y -= coefficients @ q.mT
    scores = y.reshape(shape)
    scores *= weights[..., None, :, :]
    return Fit(
        slopes=(coefficients[..., -1] / r[..., -1, -1:]).reshape(shape[:-1]),
        scores=scores,
        # A row that a dummy fits exactly has a leverage of 1, and neither weight nor residual.
        inflation=1 / np.maximum(one_less_leverage, np.sqrt(_ROUNDING)),
        weights=weights,
    )


def _runs(regressions: Regressions) -> list[_Run]:
    """Split the horizons into runs, and refuse any horizon that cannot be estimated."""
    rows, labels = regressions.rows, regressions.labels
    x = regressions.regressors(regressions.sample.series)
    counts = rows.sum(axis=1)
    if counts.min() <= len(labels):
        h = len(counts) - 1 - int(counts[::-1].argmin())
        raise InputError(
            f"too few rows: horizon {h} leaves {counts[h]} observations for {len(labels)} "
            "coefficients; use fewer lags or a shorter horizon"
        )
    runs, first = [], 0
    while first < len(rows):
        columns = np.arange(len(labels))
        if first:
            lost = _redundant(x[rows[first], : regressions.sample.fixed.shape[1]])
            columns = np.delete(columns, lost)
        names = [f"at horizon {first}, " * bool(first) + labels[j] for j in columns]
        q = np.zeros((len(x), len(columns)))
        q[rows[first]] = full_rank_qr(x[rows[first]][:, columns], names)[0]
        end, dropped = _nested(rows, first)
        # Cut the run where a regressor, such as a dummy for a late date, loses its last row.
        if not _has_full_rank(q, dropped):
            gone = counts[first] - counts[first:end]
            end = first + next(j for j, n in enumerate(gone) if not _has_full_rank(q, dropped[:n]))
            dropped = dropped[: gone[end - first - 1]]
        runs.append(_Run(horizons=slice(first, end), columns=columns, dropped=dropped))
        first = end
    return runs


def _nested(rows: Array, first: int) -> tuple[int, Array]:
    """The horizon after the last that only drops rows since `first`, and those rows in order."""
    dropped: list[int] = []
    end = first + 1
    while (
        end < len(rows) and len(dropped) < _MOST_DROPPED and not (rows[end] > rows[end - 1]).any()
    ):
        dropped += np.flatnonzero(rows[end] < rows[end - 1]).tolist()
        end += 1
    return end, np.array(dropped, dtype=int)


def _has_full_rank(q: Array, dropped: Array) -> bool:
    return not len(dropped) or np.linalg.norm(q[dropped], 2) ** 2 < 1 - _ROUNDING


def _redundant(x: Array) -> list[int]:
    """The columns that earlier ones explain."""
    kept: list[int] = []
    for j, size in enumerate(np.linalg.norm(x, axis=0)):
        if abs(np.linalg.qr(x[:, [*kept, j]]).R[-1, -1]) > _ROUNDING * size:
            kept.append(j)
    return [j for j in range(x.shape[1]) if j not in kept]
