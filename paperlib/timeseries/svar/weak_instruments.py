"""Anderson-Rubin sets, which keep their coverage however weak the instrument is.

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
    r"""Confidence sets for a proxy SVAR's responses that stay valid with a weak instrument.

    The response per unit of the shocked variable is :math:`n / d`. Here :math:`n` is the response
    to an impact equal to the residuals' covariance with the instrument, and :math:`d` is the
    shocked variable's own element of that impact. The set is

    .. math:: \{ r : (n - r d)^2 \le c \, \mathrm{var}(n - r d) \},

    where :math:`c` is the `level` quantile of :math:`\chi^2_1`. The variance is by the delta
    method, times :math:`T / (T - k)` for :math:`T` observations and :math:`k` regressors in each
    equation. The set is bounded only if :math:`d` differs significantly from zero.

    Args:
        model: One least-squares estimate, from `fit_var`.
        instrument: A series dated like the VAR's data. Zero means that nothing happened; a
            missing value leaves that period out of the instrument's regressions.
        shock: The variable that rises by one unit on impact; by default the first.
        horizon: The last horizon, in periods; 0 is impact.
        level: The confidence level, between 0 and 1.
        hac_lags: The number of Newey-West lags; 0 allows for heteroskedasticity alone.

    Returns:
        `ConfidenceSets` by horizon and variable, in the variables' units. Each is an interval,
        two rays, or the whole line.

    References:
        Montiel Olea, Stock and Watson (2021), "Inference in Structural Vector Autoregressions
        Identified with an External Instrument", *Journal of Econometrics*.

    Examples:
        The simulated shock raises y by 0.8 for each unit of g.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> model, news = pl.fit_var(data, lags=1), pd.Series(shock + noise)
        >>> sets = pl.anderson_rubin_responses(model, news, horizon=0, level=0.95)
        >>> print(f"{sets.lower[0, 1]:.2f} to {sets.upper[0, 1]:.2f}")
        0.78 to 0.90
    """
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
    r"""Confidence sets for a proxy SVAR's multiplier that stay valid with a weak instrument.

    With :math:`y_j` and :math:`g_j` the responses of output and spending, :math:`s` the share and
    :math:`i` the rate, the multiplier through horizon :math:`h` is :math:`n / d`, where

    .. math:: n = \sum_{j=0}^h (1 + i)^{-j} y_j, \qquad d = s \sum_{j=0}^h (1 + i)^{-j} g_j.

    The set holds each :math:`r` for which :math:`n - r d` does not differ significantly from
    zero, as in `anderson_rubin_responses`.

    Args:
        model: One least-squares estimate, from `fit_var`.
        instrument: A series dated like the VAR's data. Zero means that nothing happened; a
            missing value leaves that period out of the instrument's regressions.
        spending, output: The names of the two variables.
        horizon: The last horizon, in periods; 0 is impact.
        share: Spending as a fraction of output, for data in logs; 1 if both are in the same units.
        rate: The discount rate for one period, as a fraction.
        level: The confidence level, between 0 and 1.
        hac_lags: The number of Newey-West lags; 0 allows for heteroskedasticity alone.

    Returns:
        `ConfidenceSets` by horizon for the one variable "multiplier", in units of output for each
        unit of spending. Each is an interval, two rays, or the whole line.

    References:
        Montiel Olea, Stock and Watson (2021), "Inference in Structural Vector Autoregressions
        Identified with an External Instrument", *Journal of Econometrics*.

    Examples:
        The simulated multiplier is 0.8. With pure noise as the instrument, no value is excluded.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> model = pl.fit_var(data, lags=1)
        >>> options = {"spending": "g", "output": "y", "horizon": 0, "level": 0.95}
        >>> for z in (shock + noise, noise):
        ...     sets = pl.anderson_rubin_multiplier(model, pd.Series(z), **options)
        ...     print(f"{sets.lower.item():.2f} to {sets.upper.item():.2f}")
        0.78 to 0.90
        -inf to inf
    """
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
    ).sets(level, design.variables, period_name(design.dates))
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
    return ratio.sets(level, ["multiplier"], period_name(design.dates))


def responses_with_influence(
    model: VAR, instrument: pd.Series, horizon: int, hac_lags: int
) -> tuple[Array, Array]:
    """Responses to the impact sum(z u), and their influence functions, as `Ratio` takes them.

    Period t shifts the coefficients by (X'X)^-1 x(t) u(t)' and the impact by z(t) u(t), with z net
    of the regressors. Both shifts then propagate through the VAR as any other input does.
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
    influence = run_var(model.coefficients, inputs, lags=design.lags)
    return paths, bartlett_sums(influence, hac_lags, design.rows)
