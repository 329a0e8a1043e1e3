r"""Multipliers from local projections with an instrument (Ramey and Zubairy 2018).

In one step: regress output summed through h on spending summed through h, instrumented. In three:
project each at every horizon, sum the responses, and divide. The two differ only because a
shorter horizon can use more periods.
"""

import warnings
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.responses import Responses
from paperlib.timeseries.design import (
    Trend,
    checked_values,
    full_rank_qr,
    lag_matrix,
    period_name,
    sample_summary,
)
from paperlib.timeseries.instruments import WEAK_F, aligned, split_instrument
from paperlib.timeseries.lp.projections import control_matrix, lag_counts
from paperlib.timeseries.ratios import discounted_sums, multiplier_ratio
from paperlib.timeseries.regression import bartlett_sums


def local_projection_multiplier(
    data: pd.DataFrame,
    *,
    spending: str,
    output: str,
    instrument: str | pd.Series | None = None,
    lags: int | Mapping[str, int] = 4,
    horizon: int = 20,
    share: float = 1.0,
    rate: float = 0.0,
    steps: Literal[1, 3] = 1,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    hac_lags: int | None = None,
) -> Responses:
    """The cumulative multiplier, with Newey-West errors, as the variable "multiplier".

    The diagnostics hold the first stage's "HAC F" at each horizon, and a weak one warns.

    Args:
        instrument: A column's name or a series, which may be missing in any period. By default
            current spending, as in Blanchard and Perotti (2002).
        lags: Lags of every column and of the instrument to control for, or a count by name.
        share, rate: As in `present_value_multiplier`.
        hac_lags: By default h + 1 at horizon h.
    """
    if steps not in (1, 3):
        raise InputError(f"steps must be 1 or 3, not {steps!r}")
    sums = discounted_sums(horizon, rate)
    name = spending if instrument is None else instrument
    x, labels, start = _regressors(data, name, [spending, output], lags, trend, exogenous)
    outcomes = data[[output, spending]].to_numpy(dtype=float)[start:]
    padded = np.vstack([outcomes, np.full((horizon, 2), np.nan)])
    leads = sliding_window_view(padded, horizon + 1, axis=0).mT
    if steps == 1:
        slopes, scores = _project(np.cumsum(leads * sums[-1, :, None], axis=1), x, labels)
    else:
        slopes, scores = (sums @ part for part in _project(leads, x, labels))

    widths = [h + 1 if hac_lags is None else hac_lags for h in range(horizon + 1)]
    terms = [bartlett_sums(scores[:, h], width) for h, width in enumerate(widths)]
    errors = np.zeros((len(terms[-1]), horizon + 1, 2))
    for h, term in enumerate(terms):
        errors[: len(term), h] = term
    ratio = multiplier_ratio(slopes, errors, share)
    # Spending explains itself exactly on impact; the floor keeps that F a finite number.
    strength = 1 / np.maximum(((errors[..., 1] / slopes[:, 1]) ** 2).sum(axis=0), 1e-12)
    _warn_if_weak(strength, spending)
    used = data.index[start:][~np.isnan(x).any(axis=1)]
    record: dict[str, Any] = {"steps": steps, "HAC F": strength.tolist(), **sample_summary(used)}
    return Responses(
        variables=("multiplier",),
        estimate=ratio.estimate(),
        standard_error=ratio.standard_error(),
        bands="normal",
        shock=spending,
        period=period_name(data.index),
        diagnostics=record,
    )


def _regressors(
    data: pd.DataFrame,
    instrument: str | pd.Series,
    outcomes: list[str],
    lags: int | Mapping[str, int],
    trend: Trend,
    exogenous: pd.DataFrame | None,
) -> tuple[Array, list[str], int]:
    """The controls and then the instrument, their names, and the row of `data` they start at."""
    others, series = split_instrument(data, instrument)
    require_known(outcomes, data.columns, "variable")
    checked_values(data if series.name in outcomes else others)
    name = str(series.name)
    if name in others.columns:
        name = "the instrument"
    counts = lag_counts(lags, [*others.columns, name])
    start = max(counts.values())
    controls, labels = control_matrix(others, counts, start=start, trend=trend, exogenous=exogenous)
    z = aligned(series, data.index)
    own_lags = lag_matrix(z[start - counts[name] :], counts[name])
    labels += [f"lag {lag + 1} of {name}" for lag in range(counts[name])]
    return np.hstack([controls, own_lags, z[start:]]), [*labels, repr(name)], start


def _project(leads: Array, x: Array, labels: list[str]) -> tuple[Array, Array]:
    """Slopes on the last regressor, (horizon, outcome), and each period's part in their error."""
    slopes, scores = np.empty(leads.shape[1:]), np.zeros(leads.shape)
    complete = ~np.isnan(x).any(axis=1)
    # The longest horizon has the fewest rows, so it is the one to fail if any does.
    for h in reversed(range(len(slopes))):
        rows = complete & ~np.isnan(leads[:, h, 0])
        if rows.sum() <= x.shape[1]:
            raise InputError(
                f"too few rows: horizon {h} leaves {rows.sum()} observations for {x.shape[1]} "
                "coefficients; use fewer lags or a shorter horizon"
            )
        q, r = full_rank_qr(x[rows], labels)
        y, weights = leads[rows, h], q[:, -1] / r[-1, -1]
        slopes[h] = weights @ y
        scores[rows, h] = weights[:, None] * (y - q @ (q.T @ y))
    return slopes, scores


def _warn_if_weak(strength: Array, spending: str) -> None:
    weak = np.flatnonzero(strength < WEAK_F)
    if weak.size:
        warnings.warn(
            f"weak instrument for {spending!r}: the first-stage F is below {WEAK_F:.0f} at "
            f"{weak.size} of {len(strength)} horizons, first at horizon {weak[0]} "
            f"({strength[weak[0]]:.1f}); there estimates may be biased and bands too narrow",
            WeakInstrumentWarning,
            stacklevel=3,
        )
