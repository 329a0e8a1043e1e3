"""Whether two series grow together over long swings: their correlation at low frequencies."""

import numpy as np
import pandas as pd
from scipy.fft import dct

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.core.seeds import generator
from paperlib.responses import Responses
from paperlib.timeseries.design import checked_values
from paperlib.timeseries.var.reduced_form import VAR

_NODES = 24
_NAME = "correlation"


def spectral_correlation(
    model: VAR, first: str, second: str, *, shortest_cycle: float
) -> Responses:
    """The correlation that a VAR in levels implies between the changes in two variables, over
    cycles longer than `shortest_cycle` periods, as the variable "correlation".

    It integrates their spectrum from frequency 0 to 2 pi / shortest_cycle.
    """
    _require_cycle(shortest_cycle)
    design = model.design
    size = len(design.variables)
    chosen = np.eye(size)[:, [design.position(first), design.position(second)]]
    slopes = model.coefficients[..., : design.lag_columns, :].swapaxes(-1, -2)
    by_lag = slopes.reshape(*slopes.shape[:-1], design.lags, size)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    frequencies = (nodes + 1) * np.pi / shortest_cycle
    angles = np.outer(frequencies, np.arange(1, design.lags + 1))
    sums = np.vstack([np.cos(angles), np.sin(angles)]) @ by_lag
    total: Array = np.zeros((2, 2))
    for node, frequency in enumerate(frequencies):
        polynomial = np.eye(size) - sums[..., node, :] + 1j * sums[..., _NODES + node, :]
        rows = np.linalg.solve(polynomial.swapaxes(-1, -2), chosen)
        spectrum = rows.swapaxes(-1, -2) @ model.covariance @ rows.conj()
        total = total + weights[node] * (2 - 2 * np.cos(frequency)) * spectrum.real
    correlation = _correlation(total)[..., None, None]
    if model.has_draws:
        return Responses.from_posterior(correlation, [_NAME])
    return Responses(variables=(_NAME,), estimate=correlation)


def cosine_correlation(
    data: pd.DataFrame,
    first: str,
    second: str,
    *,
    shortest_cycle: float,
    draws: int = 1000,
    seed: int = 0,
) -> Responses:
    """The same correlation without a VAR, after Müller and Watson (2020).

    The changes in the two series are projected on the cosines longer than `shortest_cycle`. If
    the changes have no long memory, the projections are close to independent normal pairs; the
    draws are from the posterior of their correlation under Jeffreys' prior.
    """
    _require_cycle(shortest_cycle)
    require_count(draws, "draws")
    require_known([first, second], data.columns, "variable")
    changes = np.diff(checked_values(data[[first, second]]), axis=0)
    count = min(int(2 * len(changes) / shortest_cycle), len(changes) - 1)
    if count < 3:
        raise InputError(
            f"too few rows: {len(data)} hold {count} cosines longer than {shortest_cycle}"
        )
    projections = dct(changes, axis=0)[1 : count + 1]
    scatter = projections.T @ projections
    normals = generator(seed).standard_normal((draws, count, 2))
    rows = normals @ np.linalg.inv(np.linalg.cholesky(scatter))
    correlation = _correlation(np.linalg.inv(rows.swapaxes(1, 2) @ rows))
    diagnostics = {"cosines": count, "sample_correlation": float(_correlation(scatter))}
    return Responses.from_posterior(correlation[:, None, None], [_NAME], diagnostics=diagnostics)


def _correlation(covariance: Array) -> Array:
    return covariance[..., 0, 1] / np.sqrt(covariance[..., 0, 0] * covariance[..., 1, 1])


def _require_cycle(shortest_cycle: float) -> None:
    if not 2 <= shortest_cycle < np.inf:
        raise InputError(f"shortest_cycle must be at least 2 periods, not {shortest_cycle!r}")
