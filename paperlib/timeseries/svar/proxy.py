"""Identification by an external instrument (Stock and Watson 2012; Mertens and Ravn 2013)."""

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.instruments import FirstStage, centred, strength
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.bootstrap import Sample, instrumented_sample
from paperlib.timeseries.var.reduced_form import VAR


def proxy_shock(model: VAR, instrument: pd.Series, shock: str | None = None) -> Shock:
    r"""Identify a shock with an external instrument.

    If the instrument :math:`z_t` is correlated with one shock and with no other, its covariance
    :math:`\gamma` with the VAR's residuals is proportional to that shock's impact. With
    :math:`\Sigma` the residuals' covariance, the impact of one standard deviation is

    .. math:: b = \pm \gamma / \sqrt{\gamma' \Sigma^{-1} \gamma}.

    This gives no bands and no warning of a weak instrument; `proxy_svar` gives both.

    Args:
        model: One least-squares estimate, from `fit_var`.
        instrument: A series dated like the VAR's data. Zero means that nothing happened; a
            missing value leaves that period out of the instrument's regressions.
        shock: The variable that the shock is named after; by default the first.

    Returns:
        The `Shock`, signed to raise that variable on impact.

    Raises:
        InputError: If the instrument is constant, is not dated like the data, or is collinear
            with the VAR's regressors.

    References:
        Mertens and Ravn (2013), "The Dynamic Effects of Personal and Corporate Income Tax Changes
        in the United States", *American Economic Review*.

        Stock and Watson (2012), "Disentangling the Channels of the 2007-09 Recession", *Brookings
        Papers on Economic Activity*.

    Examples:
        The simulated shock raises g by 1 and y by 0.8, which no ordering would find.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> found = pl.proxy_shock(pl.fit_var(data, lags=1), pd.Series(shock + noise))
        >>> print("{:.2f} {:.2f}".format(*found.impact))
        0.98 0.82
    """
    name = model.design.variables[0] if shock is None else shock
    impact = proxy_impact(proxy_sample(model, instrument))
    sign = normalising_sign(impact, model.design.position(name))
    return Shock(model=model, impact=sign * impact, name=name)


def first_stage(
    model: VAR, instrument: pd.Series, shock: str | None = None, *, hac_lags: int = 1
) -> FirstStage:
    """Measure how well an instrument explains one of a VAR's residuals.

    The residual is regressed on a constant and the instrument, over the :math:`T` periods in which
    that is observed. Each F is the slope's squared t statistic; with homoskedastic errors,

    .. math:: F = (T - 2) R^2 / (1 - R^2).

    Args:
        model: One least-squares estimate, from `fit_var`.
        instrument: A series dated like the VAR's data. Zero means that nothing happened; a
            missing value leaves that period out of the instrument's regressions.
        shock: The variable whose residual is explained; by default the first.
        hac_lags: The number of Newey-West lags, for the HAC statistic alone.

    Returns:
        A `FirstStage`, with the plain, robust and HAC statistics.

    Examples:
        This simulated instrument explains half of the variance of g, so F is near T.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, noise = np.random.default_rng(0).standard_normal((2, 1_000))
        >>> model = pl.fit_var(pd.DataFrame({"g": shock}), lags=1)
        >>> stage = pl.first_stage(model, pd.Series(shock + noise))
        >>> print(f"{stage.ols / stage.observations:.2f}", stage.is_weak)
        1.03 False
    """
    sample = proxy_sample(model, instrument)
    position = 0 if shock is None else model.design.position(shock)
    return strength(
        sample.residuals[:, position], sample.instruments, hac_lags=hac_lags, rows=model.design.rows
    )


def proxy_sample(model: VAR, instrument: pd.Series) -> Sample:
    """The actual sample, with one instrument that is fit to identify a shock."""
    sample = instrumented_sample(model, instrument)
    if sample.instruments.shape[1] != 1:
        raise InputError(f"one shock takes one instrument, not {sample.instruments.shape[1]}")
    z = centred(sample.instruments)[0][:, 0]
    correlations = z @ sample.residuals / np.linalg.norm(sample.residuals, axis=0)
    if np.abs(correlations).max() < 1e-9 * np.linalg.norm(z):
        raise InputError("the instrument is collinear with the VAR's regressors")
    return sample


def proxy_impact(sample: Sample) -> Array:
    """The impact, ([draw,] variable), of the shock that rises with the instrument."""
    return one_standard_deviation(sample.moments(), sample.model.covariance)


def normalising_sign(impact: Array, position: int) -> float:
    """The one sign that makes the variable at `position` rise, on average over any draws."""
    return -1.0 if impact[..., position].mean() < 0 else 1.0


def one_standard_deviation(direction: Array, covariance: Array) -> Array:
    """Scale a direction, (..., variable, 1), to the impact of a shock of unit variance."""
    return (direction / np.sqrt(direction.mT @ np.linalg.solve(covariance, direction)))[..., 0]
