"""Quantiles of draws, and the critical values that bands take from them."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from paperlib.core.arrays import Array

# The bands that are multiples of an HC3 standard error, and the arrays that each needs.
STUDENTISED = {
    "hc3": ("hc3_error",),
    **dict.fromkeys(["percentile-t", "envelope", "symmetric"], ("hc3_error", "bootstrap_t")),
}


def quantiles(draws: Array, probabilities: Sequence[float]) -> Array:
    """`np.quantile` along the first axis, by a vectorised sort, which is several times faster."""
    ordered = np.array(np.moveaxis(draws, 0, -1), order="C")
    position = np.asarray(probabilities) * (len(draws) - 1)
    floor, ceiling = np.floor(position).astype(int), np.ceil(position).astype(int)
    if len(position) == 1:
        # For one quantile, such as the median, a partition is enough.
        ordered.partition(ceiling[0], axis=-1)
        below = ordered[..., : floor[0] + 1].max(axis=-1, keepdims=True)
    else:
        ordered.sort(axis=-1)
        below = ordered[..., floor]
    above = ordered[..., ceiling]
    with np.errstate(invalid="ignore"):
        values = np.where(below == above, below, below + (position % 1) * (above - below))
    # NaN sorts last, where it would otherwise pass for a large draw.
    values[np.isnan(ordered[..., ceiling.max() :]).any(axis=-1)] = np.nan
    return np.moveaxis(values, -1, 0)


def critical_values(kind: str, level: float, t: Array | None) -> tuple[Array, Array]:
    """The range of t statistics that a band accepts. `t` is (VAR, draw, horizon, variable)."""
    if kind == "hc3" or t is None:
        high = np.asarray(NormalDist().inv_cdf((1 + level) / 2))
        return -high, high
    if kind == "symmetric":
        high = _unbiased_quantiles(np.abs(t), [level])[0].max(axis=0)
        return -high, high
    lows, highs = _unbiased_quantiles(t, [(1 - level) / 2, (1 + level) / 2])
    low, high = lows.min(axis=0), highs.max(axis=0)
    return (np.minimum(low, 0), np.maximum(high, 0)) if kind == "envelope" else (low, high)


def _unbiased_quantiles(t: Array, probabilities: Sequence[float]) -> Array:
    """At rank p (n + 1) of n draws, below which one more draw falls with probability p."""
    count = t.shape[1]
    ranks = np.clip(np.multiply(probabilities, count + 1), 1, count)
    return quantiles(t.swapaxes(0, 1), ((ranks - 1) / max(count - 1, 1)).tolist())
