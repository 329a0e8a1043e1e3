"""Ways to single out one shock of a VAR. Each works on one estimate or on a batch of draws."""

import numpy as np

from paperlib.core.checks import require_count
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.reduced_form import VAR


def recursive_shock(model: VAR, shock: str | None = None) -> Shock:
    r"""Identify a shock by the order of the variables (Cholesky).

    The impact is the variable's column of the lower triangular :math:`P` with
    :math:`PP' = \Sigma`, the innovations' covariance. So variables ordered before it do not
    respond within the period.

    Args:
        model: A VAR, with or without draws.
        shock: The name of the variable; by default the first.

    Returns:
        The `Shock`, of one standard deviation, which raises that variable on impact.

    References:
        Sims (1980), "Macroeconomics and Reality", *Econometrica*.

    Examples:
        In this simulated economy the shock raises g by 1 and y by 1.5.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other = np.random.default_rng(0).standard_normal((2, 5_000))
        >>> model = pl.fit_var(pd.DataFrame({"g": shock, "y": 1.5 * shock + other}), lags=1)
        >>> print("{:.2f} {:.2f}".format(*pl.recursive_shock(model, "g").impact))
        1.00 1.51
    """
    name = model.design.variables[0] if shock is None else shock
    impact = np.linalg.cholesky(model.covariance)[..., model.design.position(name)]
    return Shock(model=model, impact=impact, name=name)


def internal_instrument_shock(model: VAR, instrument: str) -> Shock:
    r"""Identify a shock as the innovation to an instrument inside the VAR.

    If the instrument is variable :math:`j`, and :math:`\Sigma` the innovations' covariance, the
    impact is :math:`\Sigma_{\cdot j} / \sqrt{\Sigma_{jj}}`, as if it were ordered first. Noise in
    the instrument shrinks the other variables' responses by a common factor. Their ratios stay
    valid, even if the shock is not invertible.

    Args:
        model: A VAR that includes the instrument, in any position, with or without draws.
        instrument: The name of that variable.

    Returns:
        The `Shock`, of one standard deviation of the instrument's innovation.

    References:
        Plagborg-Møller and Wolf (2021), "Local Projections and VARs Estimate the Same Impulse
        Responses", *Econometrica*.

    Examples:
        The simulated shock raises y by 0.8 for each unit of g, and news measures it with noise.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> model = pl.fit_var(data.assign(news=shock + noise), lags=1)
        >>> g, y, _ = pl.internal_instrument_shock(model, "news").impact
        >>> print(f"{y / g:.2f}")
        0.84
    """
    position = model.design.position(instrument)
    column = model.covariance[..., position]
    return Shock(model=model, impact=column / np.sqrt(column[..., [position]]), name=instrument)


def max_share_shock(model: VAR, variable: str, *, periods: int) -> Shock:
    r"""Identify the shock that explains most of one variable's forecast error variance.

    Let :math:`P` be the Cholesky factor of the innovations' covariance, and :math:`c_h` the
    variable's responses at horizon :math:`h` to the columns of :math:`P`. The impact is
    :math:`Pq`, where

    .. math:: q = \arg\max_{q'q = 1} \sum_{h=0}^{H-1} (c_h' q)^2

    is the leading eigenvector of :math:`\sum_h c_h c_h'`.

    Args:
        model: A VAR, with or without draws.
        variable: The name of the variable to explain.
        periods: The length :math:`H` of the forecast, which covers horizons 0 to `periods` - 1.
            With 1, the shock is the variable's own innovation.

    Returns:
        The `Shock`, of one standard deviation, signed so that the variable rises on average over
        those periods.

    References:
        Uhlig (2004), "What Moves GNP?", working paper.

    Examples:
        Simulated news moves y by 2, one period late, and y's own innovation moves it by 1. Over
        two periods the news explains more: 4 parts in 5.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> news, own = np.random.default_rng(0).standard_normal((2, 5_000))
        >>> model = pl.fit_var(pd.DataFrame({"x": news, "y": 2 * np.roll(news, 1) + own}), lags=1)
        >>> shock = pl.max_share_shock(model, "y", periods=2)
        >>> print(f"{shock.variance_share(1)['y'][1]:.2f}")
        0.80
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
