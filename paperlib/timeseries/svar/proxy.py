r"""Identification by an external instrument (Stock and Watson 2012; Mertens and Ravn 2013).

If m is correlated with one shock and with no other, cov(u, m) is proportional to that shock's
impact b. A shock of one standard deviation has b' Sigma^-1 b = 1, which gives the scale.
"""

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.instruments import FirstStage, aligned, centred, strength
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.bootstrap import Sample, actual_sample
from paperlib.timeseries.var.reduced_form import VAR


def proxy_shock(model: VAR, instrument: pd.Series, shock: str | None = None) -> Shock:
    """The shock that `instrument` measures, signed to raise `shock` (by default the first)."""
    name = model.design.variables[0] if shock is None else shock
    impact = proxy_impact(proxy_sample(model, instrument))
    sign = normalising_sign(impact, model.design.position(name))
    return Shock(model=model, impact=sign * impact, name=name)


def first_stage(
    model: VAR, instrument: pd.Series, shock: str | None = None, *, hac_lags: int = 1
) -> FirstStage:
    """F statistics for how well `instrument` explains the residual of the variable `shock`.

    By default that is the first. `hac_lags` applies to the HAC statistic alone.
    """
    sample = proxy_sample(model, instrument)
    position = 0 if shock is None else model.design.position(shock)
    return strength(sample.residuals[:, position], sample.instruments, hac_lags=hac_lags)


def proxy_sample(model: VAR, instrument: pd.Series) -> Sample:
    """The actual sample, with one instrument that is fit to identify a shock."""
    sample = actual_sample(model, aligned(instrument, model.design.index))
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
