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
    """One VAR for all units of a balanced panel indexed by (unit, date).

    Each unit has its own constant and trend; `exogenous`, by date, has common coefficients.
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
    cut = first.lag_columns
    blocks = [
        np.vstack([design.x[:, :cut] for design in designs.values()]),
        np.kron(np.eye(len(designs)), first.x[:, cut:]),
    ]
    names = [f"{term} of {unit}" for unit in designs for term in first.regressors[cut:]]
    if exogenous is not None:
        common = checked_values(exogenous.reindex(first.index), constant_allowed=True)
        blocks.append(np.tile(common, (len(designs), 1)))
        names += list(map(str, exogenous.columns))
    return least_squares(
        replace(
            first,
            regressors=(*first.regressors[:cut], *names),
            y=np.vstack([design.y for design in designs.values()]),
            x=np.hstack(blocks),
            index=first.index.append([design.index for design in others]),
        )
    )
