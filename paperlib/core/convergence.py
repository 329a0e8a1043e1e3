"""Whether Markov chains have converged, and what their draws are worth."""

import numpy as np
from scipy import fft

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError

MIN_DRAWS = 40
# Draws transformed at once, so that memory does not grow with the number of parameters.
_BLOCK = 1_000_000


def effective_sample_size(chains: Array) -> Array:
    r"""The number of independent draws whose mean would be as precise as that of the chains.

    .. math::
        n_\text{eff} = \frac{mn}{1 + 2 \sum_{k \ge 1} \rho_k},

    for :math:`m` chains of :math:`n` draws with autocorrelations :math:`\rho_k`. These are summed
    by Geyer's initial monotone sequence. Chains that disagree count as autocorrelated.

    Args:
        chains: (chain, draw, ...), with at least 40 draws. Each trailing entry is one parameter.
            Pass a single chain as `draws[None]`.

    Returns:
        :math:`n_\text{eff}` over all chains, in the parameters' own shape. It exceeds :math:`mn`
        under negative autocorrelation, and is NaN for a parameter that never moves.

    References:
        Geyer (1992), "Practical Markov chain Monte Carlo", *Statistical Science* 7(4).

        Gelman, Carlin, Stern, Dunson, Vehtari and Rubin (2013), *Bayesian Data Analysis*, third
        edition, equation 11.7.

    Examples:
        To write each independent draw five times adds nothing, so a fifth of the draws count.

        >>> import numpy as np, paperlib as pl
        >>> draws = np.random.default_rng(0).normal(size=10_000).repeat(5)
        >>> print(f"{pl.effective_sample_size(draws[None]) / len(draws):.1f}")
        0.2
    """
    series, shape = _by_parameter(chains)
    return (series[0].size / _autocorrelation_time(series)).reshape(shape)


def geweke(chains: Array, *, first: float = 0.1, last: float = 0.4) -> Array:
    r"""Geweke's test that the start of a chain has the same mean as its end.

    .. math::
        z = \frac{\bar x_A - \bar x_B}{\sqrt{s_A^2 / n_A + s_B^2 / n_B}},

    where :math:`\bar x`, :math:`s^2` and :math:`n` are the mean, variance and
    `effective_sample_size` of an early window :math:`A` and a late one :math:`B`.

    Args:
        chains: (chain, draw, ...), with at least 40 draws. Each trailing entry is one parameter.
            Pass a single chain as `draws[None]`.
        first: The share of the draws in the early window.
        last: The share in the late window. The two may not overlap.

    Returns:
        :math:`z` for each chain and parameter, (chain, ...). It is standard normal once a chain
        has converged, and NaN for a parameter that never moves.

    References:
        Geweke (1992), "Evaluating the accuracy of sampling-based approaches to the calculation of
        posterior moments", in *Bayesian Statistics 4*, Oxford University Press.

    Examples:
        The second of two chains starts too high.

        >>> import numpy as np, paperlib as pl
        >>> chains = np.random.default_rng(0).normal(size=(2, 1000))
        >>> chains[1, :100] += 1
        >>> (pl.geweke(chains) > 3).tolist()
        [False, True]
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
    r"""Gelman and Rubin's potential scale reduction, over half-chains.

    .. math::
        \hat R = \sqrt{\frac{n - 1}{n} + \frac{B}{nW}},

    where :math:`n` is the length of a half-chain, :math:`W` the mean of the halves' variances, and
    :math:`B / n` the variance of their means. Halving lets a single chain that drifts show up too.

    Args:
        chains: (chain, draw, ...), with at least 40 draws. Each trailing entry is one parameter.
            Pass a single chain as `draws[None]`.

    Returns:
        :math:`\hat R`, in the parameters' own shape. It is near 1 once the chains have converged,
        and NaN for a parameter that never moves.

    References:
        Gelman, Carlin, Stern, Dunson, Vehtari and Rubin (2013), *Bayesian Data Analysis*, third
        edition, equation 11.4.

    Examples:
        Two chains of unit variance that lie 3 apart give :math:`\sqrt{1 + 3}`.

        >>> import numpy as np, paperlib as pl
        >>> chains = np.random.default_rng(0).normal(size=(2, 10_000))
        >>> print(f"{pl.split_rhat(chains):.1f} {pl.split_rhat(chains + [[0], [3]]):.1f}")
        1.0 2.0
    """
    series, shape = _by_parameter(chains)
    half = series.shape[-1] // 2
    halves = np.concatenate([series[..., :half], series[..., -half:]], axis=1)
    within = halves.var(axis=-1, ddof=1).mean(axis=-1)
    between = halves.mean(axis=-1).var(axis=-1, ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt((half - 1) / half + between / within).reshape(shape)


def convergence_summary(chains: Array) -> dict[str, float]:
    """The worst value of each convergence diagnostic, over all parameters.

    Args:
        chains: (chain, draw, ...), with at least 40 draws. Each trailing entry is one parameter.
            Pass a single chain as `draws[None]`.

    Returns:
        The numbers "min_effective_sample_size", "max_split_rhat" and "max_abs_geweke", which are
        NaN if any parameter never moves, and "geweke_share_rejected". That is the share of
        Geweke's scores that are beyond 1.96 or NaN, and is near 0.05 in converged chains.

    Examples:
        >>> import numpy as np, paperlib as pl
        >>> independent = np.random.default_rng(0).normal(size=(4, 2000, 3))
        >>> print(f"{pl.convergence_summary(independent)['max_split_rhat']:.2f}")
        1.00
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
