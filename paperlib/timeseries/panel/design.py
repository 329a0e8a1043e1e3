"""From a long table of units and dates to the regressions of a recursive panel VAR."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import as_names, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.timeseries.dating import panel_rows, require_frame
from paperlib.timeseries.design import Trend, full_rank_qr, period_name, without_idle
from paperlib.user_data.cells import naming
from paperlib.user_data.sample import Omit, omitted
from paperlib.user_data.series.index import dates_of

Effects = Literal["joint", "first", "pooled"]
# Columns of the data, or a table by date or by unit and date.
Exogenous: TypeAlias = str | Sequence[str] | pd.DataFrame | None
_NEGLIGIBLE = 1e-10


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PanelDesign:
    """Every equation's data in one matrix, free of unit effects, trends and exogenous series.

    The terms are lag 1 of every variable, lag 2, ..., and then the current values. With an
    interaction each term is followed by its product with the state. So a variable's own column
    comes right after the last of its regressors.

    Attributes:
        columns: (observation, column); `names` names the columns.
        state: (observation,), the lagged interaction variable, if there is one.
        index: The unit and date of each observation.
        absorbed: The degrees of freedom that unit effects and other controls have used up.
    """

    variables: tuple[str, ...]
    lags: int
    interact: str | None
    columns: Array
    names: tuple[str, ...]
    state: Array | None
    index: pd.MultiIndex
    absorbed: int
    period: str

    def own_column(self, equation: int) -> int:
        """Where an equation's dependent variable is, and so how many regressors it has."""
        return (self.lags * len(self.variables) + equation) * (1 if self.state is None else 2)

    def weights(self, regressor: str, *, equation: str) -> pd.Series:
        """Each observation's share of the variation from which a coefficient is estimated.

        That variation is the part of the regressor that the equation's others do not explain.
        """
        require_known([equation], self.variables, "variable")
        names = self.names[: self.own_column(self.variables.index(equation))]
        require_known([regressor], names, f"regressor of {equation}")
        position = names.index(regressor)
        own, others = (
            self.columns[:, position],
            np.delete(self.columns[:, : len(names)], position, 1),
        )
        squares = (own - others @ np.linalg.lstsq(others, own)[0]) ** 2
        return pd.Series(squares / squares.sum(), self.index)


def panel_design(
    data: pd.DataFrame,
    *,
    unit: str,
    time: str,
    variables: Sequence[str],
    interact: str | None = None,
    lags: int = 1,
    interaction_lag: int = 1,
    trend: Trend = "constant",
    effects: Effects = "joint",
    where: str | None = None,
    exogenous: Exogenous = None,
    omit: Omit = None,
) -> PanelDesign:
    """Detrend and lag within units. `fit_panel_var` describes the arguments."""
    require_count(lags, "lags")
    require_count(interaction_lag, "interaction_lag", minimum=0)
    require_known([trend], get_args(Trend), "trend")
    require_known([effects], get_args(Effects), "way to remove effects")
    if interact in variables and interaction_lag == 0:
        raise InputError(f"{interact!r} is also a variable, so the interaction must be lagged")
    table = _checked_table(data, unit, time, variables, [interact, where])
    controls, is_listed = _controls(exogenous, data, table[[unit, time]])
    units, (times, period) = pd.factorize(table[unit], sort=True)[0], _time_index(table[time])
    order = np.lexsort((times, units))
    # Lags are taken by date, so an omitted date becomes a gap that none of them crosses.
    order = order[~omitted(pd.Index(table[time]), omit)[order]]
    if not order.size:
        raise InputError("--omit leaves no rows")
    table, units, times = table.iloc[order], units[order], times[order]
    # One number for each unit and date, with room between units for the longest lag.
    dates = pd.Index(units * (times.max() + max(lags, interaction_lag) + 1) + times)
    if dates.has_duplicates:
        twice = table[dates.duplicated()].iloc[[0]]
        raise InputError(f"{twice[unit].item()} appears twice at {twice[time].item()}")

    def lagged(values: Array, lag: int) -> Array:
        # By date and not by row, so that no lag crosses a unit or a gap.
        rows = dates.get_indexer(dates - lag)
        return np.where((rows >= 0)[:, None], values[rows], np.nan)

    levels = _numbers(table, variables)
    powers = get_args(Trend).index(trend)
    deviations = _detrended(levels, variables, units, times, powers)
    left_out = np.zeros(len(table), dtype=bool) if where is None else ~_flags(table, where)
    deviations[left_out] = np.nan
    terms = np.hstack([*(lagged(deviations, lag) for lag in range(1, lags + 1)), deviations])
    names = [f"lag {lag} of {name}" for lag in range(1, lags + 1) for name in variables]
    names += map(str, variables)
    state = None
    if interact is not None:
        state = np.where(left_out[:, None], np.nan, _numbers(table, [interact]))
        state = lagged(state, interaction_lag)
        terms = np.stack([terms, terms * state], axis=-1).reshape(len(terms), -1)
        names = [text for name in names for text in (name, f"{name} times {interact}")]

    used = np.isfinite(terms).all(axis=1)
    if (unlisted := used & ~is_listed[order]).any():
        place = " at ".join(map(str, table.iloc[unlisted.argmax()][[unit, time]]))
        raise InputError(f"exogenous has no row for {place}; check that it is dated like the data")
    extra = _numbers(controls.iloc[order], controls.columns[2:])
    used &= np.isfinite(extra).all(axis=1)
    if not used.any():
        raise InputError("too few rows: no unit has enough complete periods in a row for the lags")
    extra_names = without_idle(extra[used], controls.columns[2:])[1]
    if extra_names:
        extra = _detrended(extra[:, extra[used].any(axis=0)], extra_names, units, times, powers)
        terms = np.hstack([terms, extra])
    terms, units, times = terms[used], units[used], times[used]
    if state is not None and np.ptp(state := state[used]) == 0:
        raise InputError(f"the interaction {interact!r} is constant")
    absorbed, sizes = len(extra_names), np.linalg.norm(terms, axis=0)
    if effects == "joint":
        # A unit's mean times the state is a term of its own, unless the lags already hold it.
        own_state = None if trend == "none" or _is_a_variable(table, interact, variables) else state
        terms, fitted = _within_units(terms, units, times, powers, own_state)
        absorbed += fitted
    elif effects == "pooled":
        terms, fitted = _within_units(terms, np.zeros_like(units), np.zeros_like(times), 1, state)
        absorbed += fitted
    if len(terms) - absorbed <= len(names):
        raise InputError(
            f"too few rows: {len(terms)} observations for {len(names) + absorbed} coefficients, "
            "unit effects included; use fewer lags"
        )
    if extra_names:
        terms = _net_of_exogenous(terms, sizes, names, extra_names)
    return PanelDesign(
        variables=tuple(variables),
        lags=lags,
        interact=interact,
        columns=terms,
        names=tuple(names),
        state=None if state is None else state[:, 0],
        index=pd.MultiIndex.from_frame(table.loc[used, [unit, time]]),
        absorbed=absorbed,
        period=period,
    )


def _checked_table(
    data: pd.DataFrame, unit: str, time: str, variables: Sequence[str], others: Sequence[str | None]
) -> pd.DataFrame:
    require_frame(data)
    if isinstance(variables, str) or len(variables) == 0:
        raise InputError(f"variables must be a list of column names, not {variables!r}")
    roles = pd.Index([unit, time, *variables])
    if roles.has_duplicates:
        raise InputError(f"column {roles[roles.duplicated()][0]!r} is named twice")
    wanted = list(dict.fromkeys([*roles, *(name for name in others if name is not None)]))
    if levels := [name for name in data.index.names if name in wanted and name not in data]:
        data = data.reset_index(levels)
    require_known(wanted, data.columns, "column")
    table = data[wanted].reset_index(drop=True)
    if table.columns.has_duplicates:
        raise InputError(f"column {table.columns[table.columns.duplicated()][0]!r} appears twice")
    if table.empty:
        raise InputError("data is empty")
    for name in (unit, time):
        if table[name].isna().any():
            raise InputError(f"{name!r} is missing in data row {table[name].isna().argmax() + 1}")
    return table


def _controls(
    exogenous: Exogenous, data: pd.DataFrame, keys: pd.DataFrame
) -> tuple[pd.DataFrame, Array]:
    """`keys`, the unit and date, beside the exogenous series; and whether those have each row."""
    if exogenous is None:
        return keys, np.ones(len(keys), dtype=bool)
    table: pd.DataFrame = exogenous
    if not isinstance(exogenous, pd.DataFrame | pd.Series):
        require_known(as_names(exogenous), data.columns, "column")
        table = data[list(as_names(exogenous))]
    require_frame(table, "exogenous")
    if table.columns.has_duplicates:
        raise InputError(f"column {table.columns[table.columns.duplicated()][0]!r} appears twice")
    unit, time = keys.columns
    if named := [name for name in (unit, time) if name in table.columns]:
        table = table.set_index(named)
    if table.index.equals(data.index):
        places = np.arange(len(keys))
    else:
        if table.index.names == [time, unit]:
            table = table.swaplevel()
        places = panel_rows(table.index, pd.Index(keys[unit]), pd.Index(keys[time]), "exogenous")
    matched = table.reset_index(drop=True).reindex(places).set_axis(keys.index)
    return pd.concat([keys, matched], axis=1), places >= 0


def _net_of_exogenous(
    columns: Array, sizes: Array, names: Sequence[str], exogenous: Sequence[str]
) -> Array:
    """The first columns less their fit on the last, which is to give those a flat prior.

    `sizes` are the columns' lengths before the effects were removed.
    """
    terms, controls = np.hsplit(columns, [len(names)])
    basis, _ = full_rank_qr(controls, exogenous)
    terms = terms - basis @ (basis.T @ terms)
    gone = np.linalg.norm(np.hstack([terms, controls]), axis=0) <= _NEGLIGIBLE * sizes
    if gone.any():
        name = [*names, *exogenous][np.flatnonzero(gone)[-1]]
        raise InputError(f"{name} is collinear with the unit effects or the exogenous series")
    return terms


def _numbers(table: pd.DataFrame, names: Sequence[str]) -> Array:
    for name in names:
        if not pd.api.types.is_numeric_dtype(table[name]):
            raise InputError(f"column {name!r} holds {table[name].dtype} values, not numbers")
        if table[name].isna().all():
            raise InputError(f"column {name!r} has no values")
    values = table[list(names)].to_numpy(dtype=float, na_value=np.nan)
    if np.isinf(values).any():
        row, column = np.argwhere(np.isinf(values))[0]
        where = " at ".join(str(table.iloc[row, key]) for key in (0, 1))
        raise InputError(f"{names[column]!r} is infinite for {where}")
    return values


def _flags(table: pd.DataFrame, name: str) -> Array:
    if not pd.api.types.is_bool_dtype(table[name]) or table[name].isna().any():
        raise InputError(f"column {name!r} must be True or False in every row")
    return table[name].to_numpy(dtype=bool)


def _is_a_variable(table: pd.DataFrame, column: str | None, variables: Sequence[str]) -> bool:
    """Whether a variable ranks the rows as `column` does, as its logarithm would."""
    if column is None:
        return False
    ranks = table[list(dict.fromkeys([column, *variables]))].corr("spearman")
    return bool((ranks.loc[column, list(variables)].abs() > 0.999).any())


def _time_index(column: pd.Series) -> tuple[Array, str]:
    """Dates as whole steps from the first, and the name of a step: the shortest that occurs."""
    dates = _as_dates(column)
    if isinstance(dates, pd.DatetimeIndex):
        monthly = dates.tz_localize(None).to_period("M")
        if monthly.nunique() < dates.nunique():
            # Daily data skip holidays, so the calendar is the dates that any unit has.
            return pd.factorize(dates, sort=True)[0], "period"
        dates = monthly
    numbers = dates.asi8 if isinstance(dates, pd.PeriodIndex) else dates.to_numpy(dtype=float)
    if not np.isfinite(numbers).all():
        raise InputError(f"{column.name!r} holds a date that is missing or infinite")
    distinct, position = np.unique(numbers, return_inverse=True)
    spans = np.diff(distinct)
    step = spans.min() if len(spans) else 1
    counts = np.round(spans / step)
    # The tolerance lets months pass as rounded fractions of a year.
    if (uneven := np.abs(spans / step - counts) > 0.15 * counts).any():
        late = column.iloc[np.argmax(position == uneven.argmax() + 1)]
        raise InputError(f"the dates in {column.name!r} are unevenly spaced, as at {late}")
    period = period_name(dates)
    if step != 1:
        period = {("month", 3): "quarter", ("month", 12): "year"}.get((period, step), "period")
    return np.r_[0, counts.cumsum()].astype(int)[position], period


def _as_dates(column: pd.Series) -> pd.Index:
    values: Any = pd.Index(column.tolist())
    if isinstance(values, pd.PeriodIndex | pd.DatetimeIndex):
        return values
    try:
        values = pd.to_numeric(values)
    except (ValueError, TypeError):
        with naming(f"{column.name!r} must hold numbers or dates"):
            return dates_of(values)
    # Numbers such as 19801 are dates. Any others will do as a clock, if they are evenly spaced.
    with suppress(InputError):
        dates = dates_of(values) if np.isfinite(values).all() else values
        is_rounded = period_name(dates) == "year" and np.any(values % 1)
        if dates.nunique() == values.nunique() and not is_rounded:
            return dates
    return values


def _detrended(
    levels: Array, names: Sequence[str], units: Array, times: Array, powers: int
) -> Array:
    """Each series less its unit's trend, fitted to the rows in which that series is observed."""
    deviations = levels.copy()
    for column, name in enumerate(names):
        observed = np.isfinite(levels[:, column])
        series = levels[observed, column]
        deviation, _ = _within_units(series, units[observed], times[observed], powers)
        if np.linalg.norm(deviation) <= _NEGLIGIBLE * np.linalg.norm(series):
            raise InputError(f"{name!r} is constant, or a pure trend, within every unit")
        deviations[observed, column] = deviation
    return deviations


def _within_units(
    values: Array, units: Array, times: Array, powers: int, state: Array | None = None
) -> tuple[Array, int]:
    """Residuals from each unit's own powers of time and state, and the number of terms fitted."""
    starts = np.flatnonzero(np.diff(units, prepend=-1))
    residuals, fitted = np.empty_like(values), 0
    for rows in map(slice, starts, [*starts[1:], len(units)]):
        span = times[rows] - times[rows][0]
        basis = _trend_basis(tuple(span.tolist()), powers)
        if state is not None:
            basis = _orthonormal(np.hstack([basis, state[rows] / np.abs(state).max()]))
        residuals[rows] = values[rows] - basis @ (basis.T @ values[rows])
        fitted += basis.shape[1]
    return residuals, fitted


@lru_cache(maxsize=128)
def _trend_basis(span: tuple[int, ...], powers: int) -> Array:
    """A basis for the powers of time. Most units and series share their dates with others."""
    return _orthonormal(np.vander(np.array(span) / max(span[-1], 1), powers))


def _orthonormal(columns: Array) -> Array:
    basis, singular_values, _ = np.linalg.svd(columns, full_matrices=False)
    return basis[:, singular_values > _NEGLIGIBLE]
