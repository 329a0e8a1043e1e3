"""The sample that a method is given: read, cut, in logs where asked, and free of series that hold
no information of their own, although an estimator would run on them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.estimation.declaration import Specification
from paperlib.estimation.exogenous import require_informative_exogenous
from paperlib.estimation.options import (
    EXOGENOUS,
    INSTRUMENT,
    LAGS,
    LOG,
    OMIT,
    PREPARATION,
    TIME,
    UNIT,
    Option,
)
from paperlib.user_data.definitions.values import row_text
from paperlib.user_data.reader import series_of_frame
from paperlib.user_data.sample import omitted

# A DataFrame, or `read_series` bound to its files. Either is read once, with the same keywords.
Source: TypeAlias = pd.DataFrame | Callable[..., pd.DataFrame]

# Shares of a series' standard deviation that the others leave unexplained. Below the first it is
# redundant in any case; below the second, if rounding accounts for what is left.
_EXACT, _NEARLY = 1e-6, 1e-2
_MOST_DECIMALS = 10


def take_sample(source: Source, specification: Specification) -> tuple[pd.DataFrame, list[str]]:
    """The series to estimate on, under the caller's names, and what was done to them.

    Rows at omitted dates are there, and empty.
    """
    lags = specification[LAGS]
    frame, notes, undefined = _read(source, specification)
    frame, more_notes = specification.method.sample(frame, specification)
    if len(frame) < lags + 3:
        raise InputError(f"too few rows: {len(frame)} cannot carry {lags} lags")
    specification.require_room(len(frame))
    frame = frame.copy()
    frame.loc[omitted(frame.index, specification[OMIT], warn=False)] = np.nan
    frame = _without_undefined(frame, undefined, specification)
    rounding = frame.apply(rounding_error)
    for name in dict.fromkeys(specification[LOG]):
        if (wrong := frame[name] <= 0).any():
            date = row_text(frame.index[wrong.argmax()])
            raise InputError(f"{name!r} has no logarithm: it is not positive at {date}")
        rounding[name] *= 100 * (1 / frame[name]).mean()
        frame[name] = 100 * np.log(frame[name])
    if instrument := specification[INSTRUMENT]:
        require_varying_instrument(frame[instrument], lags)
    if specification[EXOGENOUS]:
        require_informative_exogenous(frame, specification)
    require_no_identity(frame[[*specification.system, *specification[EXOGENOUS]]], rounding)
    return frame, notes + more_notes


def _read(
    source: Source, specification: Specification
) -> tuple[pd.DataFrame, list[str], dict[str, dict[str, str]]]:
    """The series, notes, and why a value could not be computed, by its series and its row.

    Such a value is made infinite, so that choosing the sample does not take it for a missing one.
    """
    names = specification.columns
    options: list[Option[Any]] = [TIME, UNIT, *PREPARATION]
    keywords = {option.name: specification[option] for option in options}
    read = source if callable(source) else partial(series_of_frame, source)
    frame = read(names, **keywords)
    # A DataFrame may come from `read_series` with definitions of its own.
    causes = getattr(source, "attrs", {}).get("undefined", {}) | frame.attrs.get("undefined", {})
    notes, frame.attrs = list(frame.attrs.get("notes", ())), {}
    undefined = {
        name: causes[own] for name, own in zip(names, frame.columns, strict=True) if own in causes
    }
    frame = frame.set_axis(names, axis=1)
    for name, by_row in undefined.items():
        is_listed = np.array([row_text(row) in by_row for row in frame.index])
        frame[name] = frame[name].mask(frame[name].isna() & is_listed, np.inf)
    return frame, notes, undefined


def _without_undefined(
    frame: pd.DataFrame, undefined: Mapping[str, Mapping[str, str]], specification: Specification
) -> pd.DataFrame:
    """Refuse a value that could not be computed, unless its row is lost for lack of another."""
    complete = frame[specification.system].notna().all(axis=1)
    for name, by_row in undefined.items():
        if (wrong := np.isinf(frame[name]) & complete).any():
            raise InputError(
                f"{name!r} cannot be computed: {by_row[row_text(frame.index[wrong.argmax()])]}; "
                "change the definition, or the dates with --start, --end or --omit"
            )
    return frame.replace(np.inf, np.nan) if undefined else frame


def rounding_error(series: pd.Series) -> float:
    """The standard deviation of the error from writing `series` with as few decimals as it has."""
    values = series.dropna().to_numpy()
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(values.round(decimals), values, rtol=1e-14, atol=0):
            return float(10.0**-decimals / np.sqrt(12))
    return 0.0


def require_no_identity(data: pd.DataFrame, rounding: pd.Series) -> None:
    """Refuse a series that earlier ones add up to, such as a total printed beside its parts.

    Rounding hides such an identity from a test of rank, and would pass for the series' own shock.
    """
    data = data.dropna()
    data = data.loc[:, data.max() > data.min()]
    if len(data) < 2 * data.shape[1] + 10:
        return
    # Brought near 1 first, so that no square overflows.
    size = data.abs().max()
    spread = (data / size).std() * size
    r = np.linalg.qr(((data - data.mean()) / spread).to_numpy(), mode="r") / np.sqrt(len(data) - 1)
    errors = (rounding[data.columns] / spread).to_numpy()
    for j in range(1, data.shape[1]):
        weights = np.linalg.solve(r[:j, :j], r[:j, j])
        from_rounding = np.hypot(errors[j], np.linalg.norm(weights * errors[:j]))
        if abs(r[j, j]) < np.clip(1.5 * from_rounding, _EXACT, _NEARLY):
            parts = data.columns[:j][np.abs(weights) > _NEARLY * np.abs(weights).max()]
            raise InputError(
                f"{data.columns[j]!r} is collinear with {' and '.join(map(repr, parts))}: "
                "leave one of them out"
            )


def require_varying_instrument(instrument: pd.Series, lags: int) -> None:
    """It must vary in the rows that are left once the first ones have gone to the lags."""
    is_panel = instrument.index.nlevels > 1
    later = instrument.groupby(level=0).tail(-lags) if is_panel else instrument.iloc[lags:]
    for values, rows in ((instrument, ""), (later, " after the first lags")):
        if values.nunique() == 1:
            kind = "constant" if values.any() else "all zeros"
            raise InputError(
                f"the instrument {instrument.name!r} is {kind}{rows}, so it identifies nothing"
            )
