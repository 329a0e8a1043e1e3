"""Local projections (Jordà 2005), with every horizon from one factorisation."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.responses import Responses
from paperlib.timeseries.design import (
    Trend,
    checked_values,
    deterministic_terms,
    full_rank_qr,
    lag_matrix,
    period_name,
    sample_summary,
)
from paperlib.timeseries.regression import bartlett_sums, principal_components


def local_projections(
    data: pd.DataFrame,
    *,
    shock: str,
    lags: int | Mapping[str, int] = 4,
    horizon: int = 20,
    outcomes: Sequence[str] | None = None,
    own_lags: int = 0,
    components: int | None = None,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    hac_lags: int | None = None,
) -> Responses:
    r"""Impulse responses to one unit of a shock, by a regression for each horizon.

    .. math::
        y_{t+h} = \beta_h s_t + \gamma_h' w_t + u_{t+h}, \qquad h = 0, \dots, H,

    where :math:`y` is an outcome, :math:`s` the shock, and :math:`w` the controls: lags of the
    columns, trend terms and exogenous series. The response is :math:`\beta_h`. It is causal if the
    shock is exogenous given the controls. Each horizon uses every period that it can.

    Args:
        data: (period, variable). Complete series, oldest row first.
        shock: The column that is :math:`s`.
        lags: Lags of every column to control for, or a count by column (0 if not named).
        horizon: :math:`H`, in periods; 0 is impact.
        outcomes: The columns that respond; by default all.
        own_lags: Each outcome's regression has at least this many lags of that outcome.
        components: Replace the lags by this many of their principal components.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More controls, unlagged, matched to `data` by date.
        hac_lags: Lags of the Newey-West errors; by default :math:`h + 1` at horizon :math:`h`.

    Returns:
        :math:`\beta_h`, (horizon + 1, outcome), in the outcome's unit per unit of the shock. The
        bands are normal, from Newey-West standard errors with no small-sample correction, and are
        too narrow in short samples.

    Raises:
        InputError: If the last horizon leaves too few rows, or a regressor is collinear.

    References:
        Jordà (2005), "Estimation and inference of impulse responses by local projections",
        *American Economic Review* 95(1).

    Examples:
        Simulated output responds by 1 on impact, and then by 0.5 and 0.2.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> news, noise = np.random.default_rng(0).normal(size=(2, 20_000))
        >>> data = pd.DataFrame({"news": news, "y": np.convolve(news, [1, 0.5, 0.2])[:-2] + noise})
        >>> responses = pl.local_projections(data, shock="news", lags=2, horizon=2)
        >>> responses["y"].round(1).tolist()
        [1.0, 0.5, 0.2]
    """
    require_count(horizon, "horizon", minimum=0)
    require_count(own_lags, "own_lags", minimum=0)
    values = checked_values(data)
    names = list(data.columns)
    outcomes = names if outcomes is None else as_names(outcomes)
    require_known([shock, *outcomes], names, "variable")
    counts = lag_counts(lags, names)
    start = max(own_lags, *counts.values())

    # Outcomes that share their controls share one regression.
    groups: dict[str | None, list[str]] = {}
    for name in outcomes:
        groups.setdefault(name if own_lags > counts[name] else None, []).append(name)

    estimate, standard_error = np.empty((2, horizon + 1, len(outcomes)))
    for own, members in groups.items():
        controls, labels = control_matrix(
            data,
            counts if own is None else counts | {own: own_lags},
            start=start,
            components=components,
            trend=trend,
            exogenous=exogenous,
        )
        x = np.column_stack([controls, values[start:, names.index(shock)]])
        y = values[start:, [names.index(name) for name in members]]
        columns = [outcomes.index(name) for name in members]
        estimate[:, columns], standard_error[:, columns] = _nested_least_squares(
            y, x, [*labels, repr(shock)], horizon, hac_lags
        )
    return Responses(
        variables=tuple(outcomes),
        estimate=estimate,
        standard_error=standard_error,
        bands="normal",
        shock=shock,
        period=period_name(data.index),
        diagnostics={"lags": counts, "own_lags": own_lags, **sample_summary(data.index[start:])},
    )


def lag_counts(lags: int | Mapping[str, int], names: Sequence[str]) -> dict[str, int]:
    """A checked number of lags for every column."""
    if isinstance(lags, Mapping):
        require_known(lags, names, "variable")
    counts = {name: lags.get(name, 0) if isinstance(lags, Mapping) else lags for name in names}
    for count in counts.values():
        require_count(count, "lags", minimum=0)
    return counts


def newey_west_lags(horizon: int, hac_lags: int | None) -> int:
    """`hac_lags`, or else h + 1: the error at horizon h is a moving average of order h or so."""
    return horizon + 1 if hac_lags is None else hac_lags


def control_matrix(
    data: pd.DataFrame,
    counts: Mapping[str, int],
    *,
    start: int,
    components: int | None = None,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
) -> tuple[Array, list[str]]:
    """The controls for rows `start` onwards, and their names."""
    if len(data) < start + 2:
        raise InputError(f"too few rows: {len(data)} rows cannot carry {start} lags")
    values = data.to_numpy(dtype=float)
    lagged = np.hstack(
        [
            lag_matrix(values[start - counts[name] :, [column]], counts[name])
            for column, name in enumerate(data.columns)
        ]
    )
    lag_names = [f"lag {lag + 1} of {name}" for name in data for lag in range(counts[name])]
    if components is not None:
        lagged = principal_components(lagged, components)
        lag_names = [f"principal component {number + 1}" for number in range(components)]
    terms, names = deterministic_terms(len(lagged), trend)
    if exogenous is not None:
        extra = checked_values(exogenous.reindex(data.index[start:]), constant_allowed=True)
        terms, names = np.hstack([terms, extra]), [*names, *map(str, exogenous.columns)]
    return np.hstack([terms, lagged]), names + lag_names


def _nested_least_squares(
    y: Array, x: Array, names: Sequence[str], horizon: int, hac_lags: int | None
) -> tuple[Array, Array]:
    """The coefficient on the last regressor, and its standard error, by horizon and outcome.

    With x = QR, horizon h drops the last h rows V of Q. By Woodbury's identity the inverse Gram
    matrix is I + W'W with W = chol(I - VV')^-1 V, and those factors are nested across horizons.
    """
    periods, regressors = x.shape
    if periods - horizon <= regressors:
        raise InputError(
            f"too few rows: horizon {horizon} leaves {max(periods - horizon, 0)} observations "
            f"for {regressors} coefficients; use fewer lags or a shorter horizon"
        )
    q, r = full_rank_qr(x, names)
    dropped = q[::-1][:horizon]
    complement = np.eye(horizon) - dropped @ dropped.T
    if horizon and np.linalg.eigvalsh(complement)[0] < 1e-10:
        full_rank_qr(x[:-horizon], [f"at horizon {horizon}, {name}" for name in names])
    w = np.linalg.solve(np.linalg.cholesky(complement), dropped)
    is_dropped = np.arange(horizon)[:, None] < np.arange(horizon + 1)

    def solve_gram(right: Array) -> Array:
        return right + w.T @ (is_dropped * (w @ right))

    last = np.zeros((regressors, horizon + 1))
    last[-1] = 1 / r[-1, -1]
    in_sample = np.arange(periods)[:, None] + np.arange(horizon + 1) < periods
    weights = (q @ solve_gram(last)) * in_sample

    padded = np.vstack([y, np.zeros((horizon, y.shape[1]))])
    leads = np.ascontiguousarray(sliding_window_view(padded, horizon + 1, axis=0).swapaxes(0, 1))
    coefficients = solve_gram(q.T @ leads)
    scores = np.ascontiguousarray(((leads - q @ coefficients) * weights).T)
    variance = [
        (bartlett_sums(scores[h], newey_west_lags(h, hac_lags)) ** 2).sum(axis=0)
        for h in range(horizon + 1)
    ]
    return coefficients[:, -1].T / r[-1, -1], np.sqrt(variance)
