"""Multipliers from local projections with an instrument (Ramey and Zubairy 2018)."""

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
from paperlib.timeseries.lp.projections import control_matrix, lag_counts, newey_west_lags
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
    r"""The cumulative multiplier, by local projections with an instrument (LP-IV).

    In one step, output :math:`y` summed through horizon :math:`h` is regressed on spending
    :math:`g` summed likewise, by two-stage least squares with the instrument :math:`z_t`:

    .. math::
        \sum_{j=0}^{h} \frac{y_{t+j}}{(1 + r)^j}
            = M_h\, s \sum_{j=0}^{h} \frac{g_{t+j}}{(1 + r)^j} + \gamma_h' w_t + u_{t+h}.

    :math:`M_h` is the multiplier, and :math:`w` holds the controls. In three steps, output and
    spending are each projected on :math:`z_t` at every horizon, and the sums of their responses
    are divided. The two differ only because a shorter horizon can use more periods.

    Args:
        data: (period, variable), oldest row first. Every column but the instrument is complete.
        spending, output: The columns that are :math:`g` and :math:`y`.
        instrument: A column's name or a series, which may be missing in any period. By default
            current spending, as in Blanchard and Perotti (2002).
        lags: Lags of every column and of the instrument to control for, or a count by name (0 if
            not named).
        horizon: The last horizon, in periods; 0 is impact.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of trend GDP.
        rate: :math:`r`, the discount rate for one period. 4% a year is about 0.01 a quarter.
        steps: 1 or 3, as above.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More controls, unlagged, matched to `data` by date.
        hac_lags: Lags of the Newey-West errors; by default :math:`h + 1` at horizon :math:`h`.

    Returns:
        The one variable "multiplier", by horizon, in money per unit of money, with normal bands
        from Newey-West errors. The diagnostic "HAC F" lists the first-stage F at each horizon,
        which is the squared t statistic of the instrument in the regression of summed spending.

    Warns:
        WeakInstrumentWarning: If that F is below 10 at any horizon.

    References:
        Ramey and Zubairy (2018), "Government spending multipliers in good times and in bad:
        evidence from US historical data", *Journal of Political Economy* 126(2).

    Examples:
        Simulated spending lasts one period. It raises output by 0.5 then, and by 1 in the next.
        It also rises in slumps, which would bias least squares.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> z, slump = np.random.default_rng(0).normal(size=(2, 20_000))
        >>> g = z + slump
        >>> data = pd.DataFrame({"z": z, "g": g, "y": np.convolve(g, [0.5, 1])[:-1] - slump})
        >>> roles = {"spending": "g", "output": "y", "instrument": "z"}
        >>> found = pl.local_projection_multiplier(data, **roles, lags=1, horizon=1)
        >>> found["multiplier"].round(1).tolist()
        [0.5, 1.5]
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
        slopes, scores = _reduced_form(np.cumsum(leads * sums[-1, :, None], axis=1), x, labels)
    else:
        slopes, scores = (sums @ part for part in _reduced_form(leads, x, labels))

    terms = [bartlett_sums(scores[:, h], newey_west_lags(h, hac_lags)) for h in range(horizon + 1)]
    errors = np.zeros((len(terms[-1]), horizon + 1, 2))
    for h, term in enumerate(terms):
        errors[: len(term), h] = term
    ratio = multiplier_ratio(slopes, errors, share)
    # Spending explains itself exactly on impact; the floor keeps that F a finite number.
    first_stage_f = 1 / np.maximum(((errors[..., 1] / slopes[:, 1]) ** 2).sum(axis=0), 1e-12)
    _warn_if_weak(first_stage_f, spending)
    used = data.index[start:][~np.isnan(x).any(axis=1)]
    diagnostics: dict[str, Any] = {
        "steps": steps,
        "HAC F": first_stage_f.tolist(),
        **sample_summary(used),
    }
    return Responses(
        variables=("multiplier",),
        estimate=ratio.estimate(),
        standard_error=ratio.standard_error(),
        bands="normal",
        shock=spending,
        period=period_name(data.index),
        diagnostics=diagnostics,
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


def _reduced_form(leads: Array, x: Array, labels: list[str]) -> tuple[Array, Array]:
    """Slopes on the instrument, the last regressor, (horizon, outcome), and their scores.

    A score, (period, horizon, outcome), is one period's term in the slope's estimation error.
    Rows may be missing anywhere, so each horizon has its own factorisation.
    """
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


def _warn_if_weak(first_stage_f: Array, spending: str) -> None:
    weak = np.flatnonzero(first_stage_f < WEAK_F)
    if weak.size:
        warnings.warn(
            f"weak instrument for {spending!r}: the first-stage F is below {WEAK_F:.0f} at "
            f"{weak.size} of {len(first_stage_f)} horizons, first at horizon {weak[0]} "
            f"({first_stage_f[weak[0]]:.1f}); there estimates may be biased and bands too narrow",
            WeakInstrumentWarning,
            stacklevel=3,
        )
