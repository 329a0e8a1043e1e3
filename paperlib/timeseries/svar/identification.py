"""Ways to single out one shock of a VAR. Each works on one estimate or on a batch of draws."""

import numpy as np

from paperlib.core.checks import require_count
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.reduced_form import VAR


def recursive_shock(model: VAR, shock: str | None = None) -> Shock:
    """The Cholesky shock to the variable `shock`, by default the first; earlier ones wait."""
    name = model.design.variables[0] if shock is None else shock
    impact = np.linalg.cholesky(model.covariance)[..., model.design.position(name)]
    return Shock(model=model, impact=impact, name=name)


def internal_instrument_shock(model: VAR, instrument: str) -> Shock:
    """The innovation to an instrument inside the VAR, as if it were ordered first.

    Relative responses stay valid if the instrument is noisy or the shock is not invertible
    (Plagborg-Møller and Wolf 2021).
    """
    position = model.design.position(instrument)
    column = model.covariance[..., position]
    return Shock(model=model, impact=column / np.sqrt(column[..., [position]]), name=instrument)


def max_share_shock(model: VAR, variable: str, *, periods: int) -> Shock:
    """The shock that explains most of `variable`'s forecast error over its first `periods`.

    It is the leading eigenvector of the sum of outer products of that variable's Cholesky
    responses (Uhlig 2004), signed so that the variable rises on average over those periods.
    """
    require_count(periods, "periods")
    position = model.design.position(variable)
    factor = np.linalg.cholesky(model.covariance)
    paths = np.stack(
        [
            model.propagate(column, periods - 1)[..., position]
            for column in np.moveaxis(factor, -1, 0)
        ],
        axis=-1,
    )
    rotation = np.linalg.eigh(np.swapaxes(paths, -1, -2) @ paths).eigenvectors[..., -1:]
    sign = np.where((paths @ rotation).sum(axis=-2) < 0, -1.0, 1.0)
    return Shock(model=model, impact=(factor @ rotation)[..., 0] * sign, name=variable)
