r"""Anderson-Rubin sets, which keep their coverage however weak the instrument is.

A response per unit of spending, or a multiplier, is a ratio n/d of two estimates that are close
to normal even when d is close to zero. The set holds every value r for which n - r d does not
differ significantly from zero (Montiel Olea, Stock and Watson 2021). It is bounded only if d
itself differs significantly from zero.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.design import Design, lag_matrix, period_name
from paperlib.timeseries.instruments import centred
from paperlib.timeseries.ratios import Ratio, discounted_sums, multiplier_ratio
from paperlib.timeseries.regression import bartlett_sums
from paperlib.timeseries.svar.proxy import proxy_sample
from paperlib.timeseries.var.dynamics import run_var
from paperlib.timeseries.var.reduced_form import VAR


def anderson_rubin_responses(
    model: VAR,
    instrument: pd.Series,
    *,
    shock: str | None = None,
    horizon: int = 20,
    level: float = 0.68,
    hac_lags: int = 0,
) -> ConfidenceSets:
    """Sets for the responses to a shock that raises `shock`, by default the first, by one unit."""
    position = 0 if shock is None else model.design.position(shock)
    paths, influence = responses_with_influence(model, instrument, horizon, hac_lags)
    return response_sets(model.design, paths, influence, position=position, level=level)


def anderson_rubin_multiplier(
    model: VAR,
    instrument: pd.Series,
    *,
    spending: str,
    output: str,
    horizon: int = 20,
    share: float = 1.0,
    rate: float = 0.0,
    level: float = 0.68,
    hac_lags: int = 0,
) -> ConfidenceSets:
    """Sets for the cumulative multiplier; `share` and `rate` as in `present_value_multiplier`."""
    paths, influence = responses_with_influence(model, instrument, horizon, hac_lags)
    return multiplier_sets(
        model.design,
        paths,
        influence,
        spending=spending,
        output=output,
        share=share,
        rate=rate,
        level=level,
    )


def response_sets(
    design: Design, paths: Array, influence: Array, *, position: int, level: float
) -> ConfidenceSets:
    """Sets for `paths` per unit of the impact on the variable at `position`."""
    sets = Ratio(
        numerator=paths,
        denominator=paths[:1, [position]],
        numerator_influence=influence,
        denominator_influence=influence[:, :1, [position]],
    ).sets(level, design.variables, period_name(design.index))
    # The unit impact is a definition, not an estimate.
    unit = np.zeros(paths.shape, dtype=bool)
    unit[0, position] = True
    return replace(
        sets,
        lower=np.where(unit, 1.0, sets.lower),
        upper=np.where(unit, 1.0, sets.upper),
        outside=sets.outside & ~unit,
    )


def multiplier_sets(
    design: Design,
    paths: Array,
    influence: Array,
    *,
    spending: str,
    output: str,
    level: float,
    share: float = 1.0,
    rate: float = 0.0,
) -> ConfidenceSets:
    """Sets for the ratio of the discounted sums of two of `paths`."""
    sums = discounted_sums(len(paths) - 1, rate)
    columns = [design.position(output), design.position(spending)]
    ratio = multiplier_ratio(sums @ paths[:, columns], sums @ influence[..., columns], share)
    return ratio.sets(level, ["multiplier"], period_name(design.index))


def responses_with_influence(
    model: VAR, instrument: pd.Series, horizon: int, hac_lags: int
) -> tuple[Array, Array]:
    """Responses to the impact sum(m u), and each period's part in their estimation error.

    Period t shifts the coefficients by (X'X)^-1 x(t) u(t)' and the impact by m(t) u(t), with m net
    of the regressors. Both shifts then travel through the VAR as any other input does.
    """
    sample, design = proxy_sample(model, instrument), model.design
    z, observed = centred(sample.instruments)
    impact = (z * sample.residuals).sum(axis=0)
    paths = model.propagate(impact, horizon)
    q, r = np.linalg.qr(design.x)
    states = lag_matrix(np.vstack([np.zeros_like(design.initial), paths]), design.lags)
    weights = q @ (states @ np.linalg.inv(r)[: design.lag_columns]).T
    weights[:, :1] = z - q @ (q.T @ z)
    inputs = weights[..., None] * sample.residuals[:, None]
    inputs[observed, 0] -= impact / observed.sum()
    inputs *= np.sqrt(len(q) / (len(q) - len(r)))  # Degrees of freedom, as in HC1.
    return paths, bartlett_sums(run_var(model.coefficients, inputs, lags=design.lags), hac_lags)
