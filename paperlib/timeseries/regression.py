"""Pieces that regressions share: Newey-West covariances and principal components."""

import numpy as np

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError


def bartlett_sums(scores: Array, lags: int, rows: Array | None = None) -> Array:
    """Moving sums S along the first axis such that S'S is the Newey-West sum with `lags` lags.

    Two scores j periods apart share lags + 1 - j windows, which is the Bartlett weight. So for
    scores (period, k), `S.T @ S` is the HAC "meat", and `(S**2).sum(0)` its diagonal. Where
    periods are skipped, `rows` says in which each score lies.
    """
    require_count(lags, "HAC lags", minimum=0)
    if rows is not None and lags:
        scores = on_calendar(scores, rows, 0.0)
    periods = len(scores)
    running = np.empty((periods + 2 * lags + 1, *scores.shape[1:]))
    running[: lags + 1] = 0.0
    np.cumsum(scores, axis=0, out=running[lags + 1 : lags + 1 + periods])
    running[lags + 1 + periods :] = running[lags + periods]
    return (running[lags + 1 :] - running[: -lags - 1]) / np.sqrt(lags + 1)


def on_calendar(values: Array, rows: Array, fill: float) -> Array:
    """`values`, which lie in the periods `rows`, with `fill` in the periods between."""
    if (periods := rows[-1] - rows[0] + 1) == len(values):
        return values
    spread = np.full((periods, *values.shape[1:]), fill)
    spread[rows - rows[0]] = values
    return spread


def principal_components(values: Array, count: int) -> Array:
    """The first `count` components of the standardised columns, (period, count), of variance 1."""
    require_count(count, "components")
    if count > min(values.shape):
        raise InputError(f"{values.shape} values have fewer than {count} principal components")
    spread = values.std(axis=0)
    standardised = (values - values.mean(axis=0)) / np.where(spread > 0, spread, 1.0)
    return np.linalg.svd(standardised, full_matrices=False).U[:, :count] * np.sqrt(len(values))
