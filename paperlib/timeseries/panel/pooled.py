"""One least-squares VAR for all the units of a panel."""

from dataclasses import replace

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.errors import InputError
from paperlib.timeseries.dating import panel_rows, require_frame
from paperlib.timeseries.design import (
    Design,
    Trend,
    complete_values,
    var_design,
    without_idle,
)
from paperlib.timeseries.var.reduced_form import VAR, least_squares
from paperlib.user_data.cells import naming
from paperlib.user_data.sample import Omit
from paperlib.user_data.series.index import dates_of


def fit_pooled_var(
    data: pd.DataFrame,
    *,
    lags: int = 4,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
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
            dates, in any order, and no missing value.
        lags: :math:`p`, in periods.
        trend: Each unit's own terms: "none", "constant", "linear" or "quadratic".
        exogenous: :math:`x`, indexed by date if it is common to all units, or else by unit and
            date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.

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
        with naming(f"in {unit}"):
            designs[unit] = var_design(rows.droplevel(0), lags=lags, trend=trend, omit=omit)
    first = next(iter(designs.values()))
    for unit, design in designs.items():
        if not (design.index.equals(first.index) or _dates_used(design) == _dates_used(first)):
            raise InputError(f"the panel must be balanced, but {unit} has other dates")
    lag_columns = first.lag_columns
    blocks = [
        np.vstack([design.x[:, :lag_columns] for design in designs.values()]),
        np.kron(np.eye(len(designs)), first.x[:, lag_columns:]),
    ]
    names = [f"{term} of {unit}" for unit in designs for term in first.regressors[lag_columns:]]
    extra, extra_names = _stacked_exogenous(exogenous, first, pd.Index(list(designs)))
    span = first.rows[-1] - first.rows[0] + 1
    return least_squares(
        replace(
            first,
            regressors=(*first.regressors[:lag_columns], *names, *extra_names),
            exogenous_columns=len(extra_names),
            y=np.vstack([design.y for design in designs.values()]),
            x=np.hstack([*blocks, extra]),
            index=first.index.append([first.index] * (len(designs) - 1)),
            rows=(first.rows + span * np.arange(len(designs))[:, None]).ravel(),
        )
    )


def _dates_used(design: Design) -> list[object]:
    return dates_of(design.dates)[design.rows].tolist()


def _stacked_exogenous(
    exogenous: pd.DataFrame | None, design: Design, units: pd.Index
) -> tuple[Array, list[str]]:
    """The exogenous series at the rows of `design`, for one unit after another; and their names."""
    if exogenous is None:
        return np.empty((len(units) * len(design.y), 0)), []
    require_frame(exogenous, "exogenous")
    keys = pd.MultiIndex.from_product([units, design.dates])
    unit_keys, date_keys = keys.get_level_values(0), keys.get_level_values(1)
    places = panel_rows(exogenous.index, unit_keys, date_keys, "exogenous")
    used = (design.rows + len(design.dates) * np.arange(len(units))[:, None]).ravel()
    matched = exogenous.reset_index(drop=True).reindex(places[used]).set_axis(keys[used])
    return without_idle(complete_values(matched, constant_allowed=True), exogenous.columns)
