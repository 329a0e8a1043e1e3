"""A VAR's dynamics: the one recursion behind all its paths, and whether those die out."""

import numpy as np
from numba import njit

from paperlib.core.arrays import Array


def run_var(
    coefficients: Array,
    inputs: Array,
    *,
    lags: int,
    periods: int | None = None,
    initial: Array | None = None,
) -> Array:
    """Iterate y(t) = A(1) y(t-1) + ... + A(p) y(t-p) + inputs(t).

    Args:
        coefficients: (..., regressor, variable), laid out as in `Design`. Only lags are read.
        inputs: (..., period, variable); zero after its last row.
        periods: How many periods to return; by default as many as `inputs` has.
        initial: (lag, variable), oldest first; zero by default.

    Returns:
        (..., period, variable). Leading axes, such as draws, broadcast.
    """
    size = coefficients.shape[-1]
    periods = inputs.shape[-2] if periods is None else periods
    batch = np.broadcast_shapes(coefficients.shape[:-2], inputs.shape[:-2])

    def flat(values: Array) -> Array:
        if values.ndim > 2:
            values = np.broadcast_to(values, batch + values.shape[-2:])
        # A read-only view keeps the kernel to one compiled signature.
        packed = np.ascontiguousarray(values, dtype=float).reshape(-1, *values.shape[-2:])
        packed.flags.writeable = False
        return packed

    newest_first = np.zeros(0) if initial is None else np.array(initial[::-1], float).ravel()
    paths = np.empty((int(np.prod(batch)), periods, size))
    _iterate(flat(np.swapaxes(coefficients, -1, -2)), flat(inputs), newest_first, lags, paths)
    return paths.reshape(*batch, periods, size)


@njit(cache=True, nogil=True, fastmath={"reassoc", "contract"})
def _iterate(equations: Array, inputs: Array, initial: Array, lags: int, paths: Array) -> None:
    draws, periods, size = paths.shape
    # Filled backwards, so that the lags of any period are one contiguous slice.
    history = np.empty(periods * size + len(initial))
    history[periods * size :] = initial
    for draw in range(draws):
        rows = equations[draw % len(equations)]
        forcing = inputs[draw % len(inputs)]
        for period in range(periods):
            start = (periods - period) * size
            past = history[start : start + lags * size]
            for variable in range(size):
                row = rows[variable]
                total = forcing[period, variable] if period < len(forcing) else 0.0
                for column in range(len(past)):
                    total += row[column] * past[column]
                history[start - size + variable] = total
                paths[draw, period, variable] = total


def largest_root(coefficients: Array, lags: int) -> Array:
    """`VAR.largest_root` for coefficients, (..., regressor, variable), laid out as in `Design`."""
    return np.abs(np.linalg.eigvals(_companion(coefficients, lags))).max(axis=-1)


def is_explosive(coefficients: Array, lags: int) -> Array:
    """`largest_root(...) >= 1` for each of (draw, regressor, variable), several times faster.

    A power of the companion matrix with a norm below 1 proves stability, and one with a trace
    above its dimension proves the opposite. Only draws that squaring leaves open need eigenvalues.
    """
    power = _companion(coefficients, lags)
    explosive = np.zeros(len(power), dtype=bool)
    undecided = np.arange(len(power))
    for _ in range(5):
        power = power @ power
        power = power @ power
        explosive[undecided] = np.abs(np.einsum("dii->d", power)) > power.shape[-1]
        still = ~explosive[undecided] & (np.einsum("dij,dij->d", power, power) >= 1)
        power, undecided = power[still], undecided[still]
    explosive[undecided] = largest_root(coefficients[undecided], lags) >= 1
    return explosive


def _companion(coefficients: Array, lags: int) -> Array:
    size = coefficients.shape[-1]
    states = size * lags
    companion = np.zeros((*coefficients.shape[:-2], states, states))
    companion[..., :size] = coefficients[..., :states, :]
    companion[..., size:] = np.eye(states, states - size)
    return companion
