"""From a table of series to the matrices of a regression on lags."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.timeseries.dating import dated_rows, on_dates, require_frame
from paperlib.user_data.notation.dates import date_text
from paperlib.user_data.sample import Omit
from paperlib.user_data.series.index import dates_of, in_time_order

Trend = Literal["none", "constant", "linear", "quadratic"]
_PERIOD_NAMES = {"Y": "year", "Q": "quarter", "M": "month", "W": "week", "D": "day"}
_NEGLIGIBLE = 1e-10


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Design:
    """The matrices of the regression y = x B + u.

    Attributes:
        variables: The names of the columns of y.
        regressors: The names of the columns of x.
        lags: How many lags of each variable x holds.
        exogenous_columns: How many of the last columns of x are exogenous series.
        y: (period, variable), without the first `lags` rows of the data, and without any row whose
            outcome or lags touch an omitted date.
        x: (period, regressor): lag 1 of every variable, lag 2, ..., trend terms, exogenous.
        index: The dates of the rows of y.
        values: (date, variable), all the data, with NaN at the omitted dates.
        dates: The dates of the rows of `values`.
        rows: The place in `values` of each row of y, so that their differences count periods.
            In a pooled design `values` is the first unit's, and each unit counts on from the last.
    """

    variables: tuple[str, ...]
    regressors: tuple[str, ...]
    lags: int
    exogenous_columns: int
    y: Array
    x: Array
    index: pd.Index
    values: Array
    dates: pd.Index
    rows: Array

    @property
    def initial(self) -> Array:
        """(lag, variable), the rows that start the lags, oldest first."""
        return self.values[self.rows[0] - self.lags : self.rows[0]]

    @cached_property
    def stretches(self) -> list[tuple[slice, Array]]:
        """Each unbroken run of rows of y, with the actual values that start its lags."""
        edges = [0, *np.flatnonzero(np.diff(self.rows) > 1) + 1, len(self.rows)]
        return [
            (slice(first, last), self.values[self.rows[first] - self.lags : self.rows[first]])
            for first, last in pairwise(edges)
        ]

    @cached_property
    def dummied(self) -> Array:
        """Whether each row has a dummy of its own, and so a residual that is zero by design."""
        if not self.exogenous_columns or self.index.has_duplicates:
            return np.zeros(len(self.y), dtype=bool)
        terms = self.x[:, self.lag_columns :]
        basis, sizes, _ = np.linalg.svd(terms / np.abs(terms).max(axis=0), full_matrices=False)
        return (basis[:, sizes > _NEGLIGIBLE] ** 2).sum(axis=1) > 1 - _NEGLIGIBLE

    @property
    def ordinary_values(self) -> Array:
        """`values`, with NaN also at the dates that have a dummy of their own."""
        values = self.values.copy(order="K")
        values[self.rows[self.dummied]] = np.nan
        return values

    def with_values(self, values: Array) -> "Design":
        """The same regression on other values of the variables, (date, variable)."""
        values = np.where(np.isnan(self.values), np.nan, values)
        lagged = lag_matrix(values, self.lags)[self.rows - self.lags]
        x = np.hstack([lagged, self.x[:, self.lag_columns :]])
        return replace(self, values=values, y=values[self.rows], x=x)

    @property
    def lag_columns(self) -> int:
        """How many columns of x hold lags."""
        return self.lags * len(self.variables)

    def position(self, variable: str) -> int:
        require_known([variable], self.variables, "variable")
        return self.variables.index(variable)

    def require_one_unit(self, purpose: str) -> None:
        """A pooled design stacks its units, so one path through its rows would mix them."""
        if self.index.has_duplicates:
            raise InputError(f"{purpose} needs the VAR of one unit, not a pooled one")


def var_design(
    data: pd.DataFrame,
    *,
    lags: int,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    omit: Omit = None,
) -> Design:
    """The design of a VAR. `exogenous` is matched to `data` by date."""
    require_count(lags, "lags")
    data, left_out = dated_rows(data, omit)
    values = complete_values(data, unused=left_out)
    if len(data) < lags + 2:
        raise InputError(f"too few rows: {len(data)} rows cannot carry {lags} lags")
    rows = np.arange(lags, len(data))
    used: slice | Array = slice(None)
    if left_out.any():
        used = complete_rows(~left_out, lags)
        if len(rows := rows[used]) < 2:
            raise InputError(f"too few rows: --omit leaves {len(rows)} with all their {lags} lags")
    index = data.index[lags:][used]
    terms, term_names = deterministic_terms(rows[-1] - rows[0] + 1, trend)
    extra, extra_names = exogenous_values(exogenous, data.index, rows)
    names = [f"lag {lag} of {name}" for lag in range(1, lags + 1) for name in data]
    return Design(
        variables=tuple(data.columns),
        regressors=(*names, *term_names, *extra_names),
        lags=lags,
        exogenous_columns=len(extra_names),
        y=values[lags:][used],
        x=np.hstack([lag_matrix(values, lags)[used], terms[rows - rows[0]], extra]),
        index=index,
        values=values,
        dates=data.index,
        rows=rows,
    )


def exogenous_values(
    exogenous: pd.DataFrame | None, dates: pd.Index, rows: Array
) -> tuple[Array, list[str]]:
    """The exogenous series at `dates[rows]`, (row, series), and their names."""
    if exogenous is None:
        return np.empty((len(rows), 0)), []
    require_frame(exogenous, "exogenous")
    matched = on_dates(exogenous, dates, "exogenous").iloc[rows]
    return without_idle(complete_values(matched, constant_allowed=True), exogenous.columns)


def without_idle(values: Array, names: Sequence[object]) -> tuple[Array, list[str]]:
    """Drop, with a warning, the regressors that are zero in every row of (row, regressor)."""
    active = np.asarray(values.any(axis=0))
    for name in np.array(names, dtype=object)[~active]:
        warnings.warn(
            f"the exogenous {name!r} is zero in every row that is used, so it is left out",
            stacklevel=2,
        )
    kept = [str(name) for name, is_active in zip(names, active, strict=True) if is_active]
    return (values if active.all() else values[:, active]), kept


def lag_matrix(values: Array, lags: int) -> Array:
    """(..., period, variable) to (..., period - lags, lags * variable), lag 1 first."""
    periods = values.shape[-2]
    lagged = [values[..., lags - lag : periods - lag, :] for lag in range(1, lags + 1)]
    return np.concatenate(lagged, axis=-1) if lagged else values[..., :0]


def complete_rows(seen: Array, lags: int) -> Array:
    """For each period after the first `lags`, whether it and all its lags are `seen`."""
    unseen = np.r_[0, np.cumsum(~seen)]
    return unseen[lags + 1 :] == unseen[: -lags - 1]


def joined(stretches: Sequence[Array]) -> Array:
    """Arrays of (..., period, column), end to end. One alone is not copied."""
    return stretches[0] if len(stretches) == 1 else np.concatenate(stretches, axis=-2)


def deterministic_terms(periods: int, trend: Trend) -> tuple[Array, list[str]]:
    """Powers of time, counted from 1, and their names."""
    require_known([trend], get_args(Trend), "trend")
    names = ["constant", "trend", "squared trend"][: get_args(Trend).index(trend)]
    return np.arange(1.0, periods + 1)[:, None] ** np.arange(len(names)), names


def checked_values(
    data: pd.DataFrame, *, constant_allowed: bool = False, unused: Array | None = None
) -> Array:
    """The numbers in `data`, provided that they are complete series in time order.

    Rows that are True in `unused` may hold anything, and come back as NaN.
    """
    require_frame(data)
    if not (ordered := in_time_order(data).index).equals(data.index):
        raise InputError(
            f"rows must run from oldest to newest, but {ordered[ordered != data.index][0]} is out "
            "of order"
        )
    return complete_values(data, constant_allowed=constant_allowed, unused=unused)


def complete_values(
    data: pd.DataFrame, *, constant_allowed: bool = False, unused: Array | None = None
) -> Array:
    """`checked_values` for rows whose dates need no check."""
    if data.empty:
        raise InputError(f"data is empty: {len(data)} rows and {data.shape[1]} columns")
    if data.columns.has_duplicates:
        raise InputError(f"column {data.columns[data.columns.duplicated()][0]!r} appears twice")
    for name, kind in data.dtypes.items():
        if not pd.api.types.is_numeric_dtype(kind):
            raise InputError(f"column {name!r} holds {kind} values, not numbers")
    values = data.to_numpy(dtype=float, na_value=np.nan)
    used = np.ones(len(data), dtype=bool) if unused is None else ~unused
    if not used.any():
        raise InputError("--omit leaves no rows")
    if (lacking := ~np.isfinite(values) & used[:, None]).any():
        row, column = np.argwhere(lacking)[0]
        date = date_text(data.index[row])
        raise InputError(f"{data.columns[column]!r} is missing or infinite at {date}")
    constant = np.ptp(values[used], axis=0) == 0
    if constant.any() and not constant_allowed:
        raise InputError(f"{data.columns[constant][0]!r} is constant")
    # One layout in memory, so that sums round alike whether the rows were deleted or only spoilt.
    return values if used.all() else np.ascontiguousarray(np.where(used[:, None], values, np.nan))


def period_name(index: pd.Index) -> str:
    """The word for one step of the index, such as "quarter"; "period" if it does not tell."""
    # Whole numbers that cannot be years or 19801 only count rows, as do labels that are no dates.
    counts = index.dtype.kind in "iu" and not (
        1500 <= index.min() <= index.max() <= 2200 or index.min() > 9999
    )
    with suppress(InputError):
        dates = index if counts or isinstance(index, pd.PeriodIndex) else dates_of(index)
        if isinstance(dates, pd.PeriodIndex):
            return _PERIOD_NAMES.get(dates.freqstr.split("-")[0], "period")
    return "period"


def sample_summary(index: pd.Index) -> dict[str, str | int]:
    """The sample, as a result's diagnostics record it."""
    return {"first": str(index[0]), "last": str(index[-1]), "observations": len(index)}


def full_rank_qr(x: Array, names: Sequence[str]) -> tuple[Array, Array]:
    """The thin QR factors of x. Names the first column that earlier ones explain."""
    if len(x) <= x.shape[1]:
        raise InputError(
            f"too few rows: {len(x)} observations for {x.shape[1]} coefficients; use fewer lags"
        )
    q, r = np.linalg.qr(x)
    redundant = np.abs(np.diag(r)) <= _NEGLIGIBLE * np.linalg.norm(x, axis=0)
    if redundant.any():
        raise InputError(f"{names[redundant.argmax()]} is collinear with the other regressors")
    return q, r
