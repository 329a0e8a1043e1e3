"""Multipliers from local projections with an instrument (Ramey and Zubairy 2018)."""

import warnings
from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_known, require_positive
from paperlib.core.errors import InputError, WeakInstrumentWarning
from paperlib.responses import Responses
from paperlib.timeseries.dating import dated_rows
from paperlib.timeseries.design import Trend, complete_values, period_name, sample_summary
from paperlib.timeseries.instruments import WEAK_F, aligned, split_instrument
from paperlib.timeseries.lp.bands import Bands, HacLags, Inference, estimates_with_bands
from paperlib.timeseries.lp.design import Regressions, lag_counts, projection_sample
from paperlib.timeseries.lp.least_squares import Projector
from paperlib.timeseries.ratios import discounted_sums, multiplier_ratio
from paperlib.user_data.sample import Omit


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
    omit: Omit = None,
    hac_lags: HacLags = None,
    bands: Bands | None = None,
    draws: int = 1000,
    seed: int = 0,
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
        data: (period, variable). Every column but the instrument is complete.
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
        omit: Dates such as "2020Q2", or ranges such as "2020..2021Q2". A row is left out if its
            lags, or the periods that it sums, touch one.
        hac_lags, bands, draws, seed: As in `local_projections`, but the default is "symmetric".

    Returns:
        The one variable "multiplier", by horizon, in money per unit of money, with bands as in
        `local_projections`. The diagnostic "HAC F" lists the first-stage F at each horizon, which
        is the instrument's squared Newey-West t statistic in the regression of summed spending.

    Warns:
        WeakInstrumentWarning: If that F is below 10 at any horizon.
        BandsWarning: As in `local_projections`.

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
    require_positive(share, "share")
    inference = Inference(
        bands=bands, default="symmetric", hac_lags=hac_lags, draws=draws, seed=seed
    )
    sums = discounted_sums(horizon, rate)
    data, left_out = dated_rows(data, omit)
    values, names = _series(
        data, spending if instrument is None else instrument, [output, spending], left_out
    )
    counts = lag_counts(lags, names)
    start = max(counts.values())
    regressions = Regressions(
        sample=projection_sample(
            values,
            data.index,
            counts,
            shock=names[-1],
            start=start,
            trend=trend,
            exogenous=exogenous,
        ),
        lags=list(counts.values()),
        outcomes=[names.index(output), names.index(spending)],
        horizon=horizon,
        discounts=sums[-1] if steps == 1 else None,
    )

    def summed(slopes: Array, scores: Array) -> tuple[Array, Array]:
        return (slopes, scores) if steps == 1 else (slopes @ sums.T, sums @ scores)

    def multiplier(slopes: Array, scores: Array) -> tuple[Array, Array]:
        slopes, scores = summed(slopes, scores)
        ratio = multiplier_ratio(slopes.mT, np.moveaxis(scores, -1, 0).mT, share)
        return ratio.estimate().mT, np.moveaxis(ratio.influence().mT, 0, -1)

    projector = Projector(regressions)
    fit = projector.fit(values)
    slopes, scores = summed(fit.slopes[1:], fit.scores[1:])
    # Spending explains itself exactly on impact; the floor keeps that F a finite number.
    first_stage_f = 1 / np.maximum((inference.newey_west(scores) / slopes)[0] ** 2, 1e-12)
    _warn_if_weak(first_stage_f, spending)
    fields, record = estimates_with_bands([projector], [fit], multiplier, inference)
    record |= sample_summary(regressions.sample.index[regressions.rows[0]])
    return Responses(
        variables=("multiplier",),
        shock=spending,
        period=period_name(data.index),
        diagnostics={"steps": steps, "HAC F": first_stage_f.tolist(), **record},
        **fields,
    )


def _series(
    data: pd.DataFrame, instrument: str | pd.Series, outcomes: list[str], left_out: Array
) -> tuple[Array, list[str]]:
    """The other columns and then the instrument, (period, series), and their names."""
    others, series = split_instrument(data, instrument)
    require_known(outcomes, data.columns, "variable")
    complete = data if series.name in outcomes else others
    values = complete_values(complete, unused=left_out)[:, complete.columns.isin(others.columns)]
    name = "the instrument" if str(series.name) in others.columns else str(series.name)
    z = aligned(series, data.index, unused=left_out)
    return np.hstack([values, z]), [*others.columns, name]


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
