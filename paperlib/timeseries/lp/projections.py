"""Impulse responses by local projections (Jordà 2005)."""

from collections.abc import Mapping, Sequence

import pandas as pd

from paperlib.core.checks import as_names, require_count, require_known
from paperlib.responses import Responses
from paperlib.timeseries.dating import dated_rows
from paperlib.timeseries.design import Trend, complete_values, period_name, sample_summary
from paperlib.timeseries.lp.bands import Bands, HacLags, Inference, estimates_with_bands
from paperlib.timeseries.lp.design import Regressions, lag_counts, projection_sample
from paperlib.timeseries.lp.least_squares import Projector
from paperlib.user_data.sample import Omit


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
    omit: Omit = None,
    hac_lags: HacLags = None,
    bands: Bands | None = None,
    draws: int = 1000,
    seed: int = 0,
) -> Responses:
    r"""Impulse responses to one unit of a shock, by a regression for each horizon.

    .. math::
        y_{t+h} = \beta_h s_t + \gamma_h' w_t + u_{t+h}, \qquad h = 0, \dots, H,

    where :math:`y` is an outcome, :math:`s` the shock, and :math:`w` the controls: lags of the
    columns, trend terms and exogenous series. The response is :math:`\beta_h`. It is causal if the
    shock is exogenous given the controls. Each horizon uses every period that it can.

    Args:
        data: (period, variable). Complete series.
        shock: The column that is :math:`s`.
        lags: Lags of every column to control for, or a count by column (0 if not named).
        horizon: :math:`H`, in periods; 0 is impact.
        outcomes: The columns that respond; by default all.
        own_lags: Each outcome's regression has at least this many lags of that outcome.
        components: Replace the lags by this many of their principal components.
        trend: The deterministic terms: "none", "constant", "linear" or "quadratic".
        exogenous: More controls, unlagged, matched to `data` by date. A dummy for a late date
            drops out at the horizons that do not reach it.
        omit: Dates such as "2020Q2", or ranges such as "2020..2021Q2". A row is left out if its
            outcome, its shock or a lag touches one.
        hac_lags: Asks for Newey-West bands: with this many lags, or with "horizon", :math:`h + 1`
            at horizon :math:`h`.
        bands: "envelope", the default; "symmetric", "percentile-t", "hc3" or "newey-west".
        draws: Samples simulated for the first three of those, in all.
        seed: Of their random numbers.

    Returns:
        :math:`\beta_h`, (horizon + 1, outcome), in the outcome's unit per unit of the shock. The
        default bands are the outer ends of percentile-t bands from two VARs, one more persistent
        than the other; see the manual's page on bands. From 2,000 observations, and 100 for each
        horizon, they are Newey-West's. `standard_error` always is, with no small-sample correction.

    Warns:
        BandsWarning: If the horizon is over a quarter of the observations; or if samples cannot be
            simulated, as with `draws=0`, so that the bands are Newey-West's.

    Raises:
        InputError: If the last horizon leaves too few rows, or a regressor is collinear.

    References:
        Jordà (2005), "Estimation and inference of impulse responses by local projections",
        *American Economic Review* 95(1).

    Examples:
        Simulated output responds by 1 on impact, and then by 0.5 and 0.2.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> news, noise = np.random.default_rng(0).normal(size=(2, 2_000))
        >>> y = np.convolve(news, [1, 0.5, 0.2])[:-2] + noise / 4
        >>> data = pd.DataFrame({"news": news, "y": y})
        >>> responses = pl.local_projections(data, shock="news", lags=2, horizon=2)
        >>> responses["y"].round(1).tolist()
        [1.0, 0.5, 0.2]
    """
    require_count(horizon, "horizon", minimum=0)
    require_count(own_lags, "own_lags", minimum=0)
    inference = Inference(
        bands=bands, default="envelope", hac_lags=hac_lags, draws=draws, seed=seed
    )
    data, left_out = dated_rows(data, omit)
    values, names = complete_values(data, unused=left_out), list(data.columns)
    outcomes = names if outcomes is None else as_names(outcomes)
    require_known([shock, *outcomes], names, "variable")
    counts = lag_counts(lags, names)
    start = max(own_lags, *counts.values())
    sample = projection_sample(
        values, data.index, counts, shock=shock, start=start, trend=trend, exogenous=exogenous
    )

    # Outcomes that share their controls share one regression.
    groups: dict[str | None, list[str]] = {}
    for name in outcomes:
        groups.setdefault(name if own_lags > counts[name] else None, []).append(name)
    projectors = [
        Projector(
            Regressions(
                sample=sample,
                lags=[own_lags if name == own else counts[name] for name in names],
                outcomes=list(map(names.index, members)),
                horizon=horizon,
            ).with_components(components)
        )
        for own, members in groups.items()
    ]
    fits = [projector.fit(values) for projector in projectors]
    fields, record = estimates_with_bands(projectors, fits, lambda *fit: fit, inference)
    used = sample.index[projectors[0].regressions.rows[0]]
    return Responses(
        variables=tuple(name for members in groups.values() for name in members),
        shock=shock,
        period=period_name(data.index),
        diagnostics={"lags": counts, "own_lags": own_lags, **record, **sample_summary(used)},
        **fields,
    ).select(outcomes)
