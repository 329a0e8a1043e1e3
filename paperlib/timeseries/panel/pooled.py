"""One least-squares VAR for all the units of a panel."""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.timeseries.design import Trend, checked_values, var_design
from paperlib.timeseries.var.reduced_form import VAR, least_squares


def fit_pooled_var(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
) -> VAR:
    r"""One least-squares VAR for all the units of a balanced panel, with fixed effects.

    .. math::
        y_{it} = \sum_{j=1}^{p} A_j y_{i,t-j} + d_{it} + G x_t + u_{it},

    where :math:`y_{it}` holds unit :math:`i`'s variables at date :math:`t`, :math:`d_{it}` is its
    own constant and trend, and :math:`x_t` holds the exogenous series. All units share the
    :math:`A_j`, :math:`G` and the covariance of :math:`u`. Persistence is biased down by an amount
    of order 1 / periods (the Nickell bias).

    Args:
        data: Indexed by (unit, date), with a column for each variable. Every unit has the same
            dates, oldest first, and no missing value.
        lags: :math:`p`, in periods.
        trend: Each unit's own terms: "none", "constant", "linear" or "quadratic".
        exogenous: :math:`x`, indexed by date alone.

    Returns:
        A `VAR` whose observations are the units' stacked in turn, and whose regressors are the
        lags, each unit's terms, and the exogenous series.

    Raises:
        InputError: If the panel is not balanced.

    Examples:
        Three simulated countries differ in level, and share a persistence of 0.5.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> from scipy.signal import lfilter
        >>> cycles = lfilter([1], [1, -0.5], np.random.default_rng(0).normal(size=(3, 2000)))
        >>> index = pd.MultiIndex.from_product([["DE", "FR", "IT"], range(2000)])
        >>> data = pd.DataFrame({"y": (cycles + [[0], [10], [20]]).ravel()}, index)
        >>> print(f"{pl.fit_pooled_var(data, lags=1).coefficients[0, 0]:.1f}")
        0.5
    """
    if not isinstance(data, pd.DataFrame) or data.index.nlevels != 2 or data.empty:
        raise InputError("a panel must be a DataFrame indexed by (unit, date)")
    designs = {}
    for unit, rows in data.groupby(level=0, sort=False, observed=True):
        try:
            designs[unit] = var_design(rows.droplevel(0), lags=lags, trend=trend)
        except InputError as error:
            raise InputError(f"in {unit}: {error}") from error
    first, *others = designs.values()
    for unit, design in designs.items():
        if not design.index.equals(first.index):
            raise InputError(f"the panel must be balanced, but {unit} has other dates")
    lag_columns = first.lag_columns
    blocks = [
        np.vstack([design.x[:, :lag_columns] for design in designs.values()]),
        np.kron(np.eye(len(designs)), first.x[:, lag_columns:]),
    ]
    names = [f"{term} of {unit}" for unit in designs for term in first.regressors[lag_columns:]]
    if exogenous is not None:
        common = checked_values(exogenous.reindex(first.index), constant_allowed=True)
        blocks.append(np.tile(common, (len(designs), 1)))
        names += list(map(str, exogenous.columns))
    return least_squares(
        replace(
            first,
            regressors=(*first.regressors[:lag_columns], *names),
            y=np.vstack([design.y for design in designs.values()]),
            x=np.hstack(blocks),
            index=first.index.append([design.index for design in others]),
        )
    )
