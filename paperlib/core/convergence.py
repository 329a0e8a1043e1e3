"""Whether Markov chains have converged, and what their draws are worth.

Every function takes (chain, draw, ...) and treats each trailing entry as one parameter. Pass a
single chain as `draws[None]`. A parameter that never moves gives NaN.
"""

import numpy as np
from scipy import fft

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError

MIN_DRAWS = 40
# Draws transformed at once, so that memory does not grow with the number of parameters.
_BLOCK = 1_000_000


def effective_sample_size(chains: Array) -> Array:
    """The number of independent draws whose mean would be as precise, over all chains: (...).

    Autocorrelations are summed by Geyer's (1992) initial monotone sequence. Chains that disagree
    count as autocorrelated, as in Gelman et al. (2013, eq. 11.7).
    """
    series, shape = _by_parameter(chains)
    return (series[0].size / _autocorrelation_time(series)).reshape(shape)


def geweke(chains: Array, *, first: float = 0.1, last: float = 0.4) -> Array:
    """Geweke's (1992) z-score of each chain, standard normal once converged: (chain, ...).

    It compares the means of the `first` and `last` shares of the draws, allowing for the
    autocorrelation within each.
    """
    if not (first > 0 and last > 0 and first + last <= 1):
        raise InputError(f"first and last must be shares that do not overlap, not {first}, {last}")
    series, shape = _by_parameter(chains)
    parameters, count, length = series.shape
    apart = series.reshape(parameters * count, 1, length)
    early, late = apart[..., : round(first * length)], apart[..., length - round(last * length) :]
    if min(early.shape[-1], late.shape[-1]) < 4:
        raise InputError(f"{length} draws leave fewer than 4 in one of Geweke's windows")
    variance = sum(
        part.var(axis=(1, 2), ddof=1) * _autocorrelation_time(part) / part.shape[-1]
        for part in (early, late)
    )
    scores = (early.mean(axis=(1, 2)) - late.mean(axis=(1, 2))) / np.sqrt(variance)
    return scores.reshape(parameters, count).T.reshape(count, *shape)


def split_rhat(chains: Array) -> Array:
    """The potential scale reduction over half-chains, near 1 once converged: (...).

    Gelman et al. (2013, eq. 11.4). Halving lets a single chain that drifts show up too.
    """
    series, shape = _by_parameter(chains)
    half = series.shape[-1] // 2
    halves = np.concatenate([series[..., :half], series[..., -half:]], axis=1)
    within = halves.var(axis=-1, ddof=1).mean(axis=-1)
    between = halves.mean(axis=-1).var(axis=-1, ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt((half - 1) / half + between / within).reshape(shape)


def convergence_summary(chains: Array) -> dict[str, float]:
    """The worst of each diagnostic, as plain numbers; NaN if any parameter never moves.

    In converged chains `geweke_share_rejected`, the share of scores beyond 1.96, is near 5%.
    """
    scores = np.abs(geweke(chains))
    return {
        "min_effective_sample_size": float(effective_sample_size(chains).min()),
        "max_split_rhat": float(split_rhat(chains).max()),
        "max_abs_geweke": float(scores.max()),
        "geweke_share_rejected": float(np.mean(~(scores <= 1.96))),
    }


def _by_parameter(chains: Array) -> tuple[Array, tuple[int, ...]]:
    """The draws as (parameter, chain, draw), and the parameters' own shape."""
    values = np.asarray(chains, dtype=float)
    if values.ndim < 2 or values.shape[1] < MIN_DRAWS or values.size == 0:
        raise InputError(
            f"chains must be (chain, draw, ...) with at least {MIN_DRAWS} draws, "
            f"not {values.shape}; pass a single chain as draws[None]"
        )
    if not np.isfinite(values).all():
        raise InputError("the chains hold values that are missing or infinite")
    series = np.moveaxis(values.reshape(*values.shape[:2], -1), -1, 0)
    # The shift makes a constant exactly zero, which subtracting its rounded mean would not.
    return np.subtract(series, series[:, :1, :1], order="C"), values.shape[2:]


def _autocorrelation_time(series: Array) -> Array:
    """1 + 2 * (sum of autocorrelations) for each row of (parameter, chain, draw)."""
    parameters, count, length = series.shape
    padded = fft.next_fast_len(2 * length, real=True)
    step = max(_BLOCK // (count * length), 1)
    times = np.empty(parameters)
    for start in range(0, parameters, step):
        block = series[start : start + step]
        means = block.mean(axis=-1, keepdims=True)
        spectrum = fft.rfft(block - means, padded)
        power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
        covariance = fft.irfft(power, padded)[:, : length - length % 2] / length
        between = means.var(axis=1, ddof=1) if count > 1 else 0.0
        with np.errstate(divide="ignore", invalid="ignore"):
            correlation = (covariance + between) / (covariance[:, :1] + between)
        pairs = correlation[:, 0::2] + correlation[:, 1::2]
        # In a reversible chain these sums are positive and falling; the rest is noise.
        times[start : start + step] = 2 * np.minimum.accumulate(pairs, 1).clip(0).sum(axis=1) - 1
    # Antithetic chains can drive the estimate to zero or below.
    return np.maximum(times, 1 / np.log10(count * length + 10))
