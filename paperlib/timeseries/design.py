"""From a table of series to the matrices of a regression on lags."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError

Trend = Literal["none", "constant", "linear", "quadratic"]
_PERIOD_NAMES = {"Y": "year", "Q": "quarter", "M": "month", "W": "week", "D": "day"}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Design:
    """The matrices of the regression y = x B + u.

    Attributes:
        variables: The names of the columns of y.
        regressors: The names of the columns of x.
        lags: How many lags of each variable x holds.
        y: (period, variable), without the first `lags` rows of the data.
        x: (period, regressor): lag 1 of every variable, lag 2, ..., trend terms, exogenous.
        initial: (lag, variable), those first rows, oldest first.
        index: The dates of the rows of y.
    """

    variables: tuple[str, ...]
    regressors: tuple[str, ...]
    lags: int
    y: Array
    x: Array
    initial: Array
    index: pd.Index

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
) -> Design:
    """The design of a VAR. `exogenous` is matched to `data` by index."""
    require_count(lags, "lags")
    values = checked_values(data)
    if len(data) < lags + 2:
        raise InputError(f"too few rows: {len(data)} rows cannot carry {lags} lags")
    index = data.index[lags:]
    terms, term_names = deterministic_terms(len(index), trend)
    blocks = [lag_matrix(values, lags), terms]
    names = [f"lag {lag} of {name}" for lag in range(1, lags + 1) for name in data] + term_names
    if exogenous is not None:
        blocks.append(checked_values(exogenous.reindex(index), constant_allowed=True))
        names += list(map(str, exogenous.columns))
    return Design(
        variables=tuple(data.columns),
        regressors=tuple(names),
        lags=lags,
        y=values[lags:],
        x=np.hstack(blocks),
        initial=values[:lags],
        index=index,
    )


def lag_matrix(values: Array, lags: int) -> Array:
    """(..., period, variable) to (..., period - lags, lags * variable), lag 1 first."""
    periods = values.shape[-2]
    lagged = [values[..., lags - lag : periods - lag, :] for lag in range(1, lags + 1)]
    return np.concatenate(lagged, axis=-1) if lagged else values[..., :0]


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
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"data must be a pandas DataFrame, not {type(data).__name__}")
    if data.empty:
        raise InputError(f"data is empty: {len(data)} rows and {data.shape[1]} columns")
    if data.columns.has_duplicates:
        raise InputError(f"column {data.columns[data.columns.duplicated()][0]!r} appears twice")
    for name, kind in data.dtypes.items():
        if not pd.api.types.is_numeric_dtype(kind):
            raise InputError(f"column {name!r} holds {kind} values, not numbers")
    _require_consecutive(data.index)
    values = data.to_numpy(dtype=float, na_value=np.nan)
    used = np.ones(len(data), dtype=bool) if unused is None else ~unused
    if not used.any():
        raise InputError("--omit leaves no rows")
    if (lacking := ~np.isfinite(values) & used[:, None]).any():
        row, column = np.argwhere(lacking)[0]
        raise InputError(f"{data.columns[column]!r} is missing or infinite at {data.index[row]}")
    constant = np.ptp(values[used], axis=0) == 0
    if constant.any() and not constant_allowed:
        raise InputError(f"{data.columns[constant][0]!r} is constant")
    return values if used.all() else np.where(used[:, None], values, np.nan)


def period_name(index: pd.Index) -> str:
    """The word for one step of the index, such as "quarter"; "period" if it does not tell."""
    if isinstance(index, pd.PeriodIndex):
        return _PERIOD_NAMES.get(index.freqstr.split("-")[0], "period")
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
    redundant = np.abs(np.diag(r)) <= 1e-10 * np.linalg.norm(x, axis=0)
    if redundant.any():
        raise InputError(f"{names[redundant.argmax()]} is collinear with the other regressors")
    return q, r


def _require_consecutive(index: pd.Index) -> None:
    """Lags are taken by row, so rows must be in order and, where dates tell, without gaps."""
    if index.has_duplicates:
        raise InputError(f"the date {index[index.duplicated()][0]} appears twice")
    if isinstance(index, pd.PeriodIndex):
        ordinals = index.asi8
    elif isinstance(index, pd.DatetimeIndex):
        ordinals = (index.year * 12 + index.month).to_numpy()
        if len(set(ordinals)) < len(ordinals):
            # Daily and weekly data skip holidays, so only their order can be checked.
            ordinals = index.argsort().argsort()
    elif pd.api.types.is_integer_dtype(index):
        ordinals = index.to_numpy(dtype=np.int64)
    else:
        return
    steps = np.diff(ordinals)
    if (steps < 0).any():
        raise InputError(
            f"rows must run from oldest to newest, but {index[1:][steps < 0][0]} is out of order"
        )
    if len(steps) and (gaps := np.flatnonzero(steps > steps.min())).size:
        raise InputError(f"the series has a gap between {index[gaps[0]]} and {index[gaps[0] + 1]}")
