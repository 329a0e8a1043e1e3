"""Whether two series grow together over long swings: their correlation at low frequencies."""

import numpy as np
import pandas as pd
from scipy.fft import dct

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.core.seeds import generator
from paperlib.responses import Responses
from paperlib.timeseries.dating import dated_rows
from paperlib.timeseries.design import checked_values
from paperlib.timeseries.var.reduced_form import VAR

_NODES = 24
_NAME = "correlation"


def spectral_correlation(
    model: VAR, first: str, second: str, *, shortest_cycle: float
) -> Responses:
    r"""The low-frequency correlation that a VAR in levels implies between two variables' changes.

    With the lag polynomial :math:`A(z) = I - A_1 z - \dots - A_p z^p` and the innovations'
    covariance :math:`\Sigma`, the spectrum of the changes at frequency :math:`\omega` is
    proportional to

    .. math:: S(\omega) = |1 - e^{-i\omega}|^2 A(e^{-i\omega})^{-1} \Sigma A(e^{i\omega})'^{-1}.

    Its real part is integrated from 0 to :math:`2\pi / c`, where :math:`c` is the shortest
    cycle. That gives a covariance matrix, from which the correlation is taken.

    Args:
        model: A VAR of the variables' levels, with or without draws.
        first, second: The names of the two variables.
        shortest_cycle: The length :math:`c` of the shortest cycle that counts, in periods; at
            least 2, which takes in all frequencies.

    Returns:
        `Responses` with the one variable "correlation", at horizon 0. If the VAR has draws, so
        has the result, and the estimate is their median.

    Examples:
        Here y grows by g's change two periods earlier, plus as much noise. The changes are
        uncorrelated within a period, but over long cycles their correlation is near 0.71.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> dg, noise = np.random.default_rng(0).standard_normal((2, 5_000))
        >>> levels = pd.DataFrame({"g": dg, "y": np.roll(dg, 2) + noise}).cumsum()
        >>> found = pl.spectral_correlation(pl.fit_var(levels), "g", "y", shortest_cycle=80)
        >>> print(f"{found.estimate.item():.2f}")
        0.70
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
    r"""The low-frequency correlation between two series' changes, without a VAR.

    The :math:`T` changes :math:`\Delta x_t` in the pair are projected on the cosines whose period,
    :math:`2T / j`, is at least the shortest cycle:

    .. math:: X_j = \sum_{t=1}^T \cos(\pi j (t - 1/2) / T) \, \Delta x_t, \qquad j = 1, \dots, q.

    If the changes have no long memory, the :math:`X_j` are close to independent normal pairs.
    Under Jeffreys' prior, the posterior of their covariance is inverse Wishart, with scale
    :math:`\sum_j X_j X_j'` and :math:`q` degrees of freedom.

    Args:
        data: The series in levels, one row for each date, in any order and with no gap.
        first, second: The names of the two columns.
        shortest_cycle: The length of the shortest cycle that counts, in periods; at least 2.
        draws: The number of posterior draws.
        seed: The seed of the draws.

    Returns:
        `Responses` with the one variable "correlation", at horizon 0, whose estimate is the
        posterior median. The diagnostics hold the number of "cosines", :math:`q`, and the
        projections' "sample_correlation".

    Raises:
        InputError: If the sample holds fewer than three such cosines.

    References:
        Müller and Watson (2020), "Low-Frequency Analysis of Economic Time Series", working paper.

    Examples:
        Two simulated random walks whose steps have a correlation of 0.6:

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> dg, noise = np.random.default_rng(0).standard_normal((2, 5_001))
        >>> levels = pd.DataFrame({"g": dg, "y": 0.6 * dg + 0.8 * noise}).cumsum()
        >>> found = pl.cosine_correlation(levels, "g", "y", shortest_cycle=20)
        >>> print(f"{found.estimate.item():.2f}", found.diagnostics["cosines"])
        0.55 500
    """
    _require_cycle(shortest_cycle)
    require_count(draws, "draws")
    data, _ = dated_rows(data)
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
