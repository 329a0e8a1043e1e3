"""The German data that every page of the book runs on, and how it completes them."""

import os
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, SourceUnavailableError
from paperlib.papers.clemens_michelsen_rieth.svar.data import (
    load_data,
    load_euro_area,
    stand_in_data,
    stand_in_euro_area,
    winter_temperature,
)
from paperlib.papers.clemens_michelsen_rieth.svar.own_data import read_own_data
from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import PREDICTORS
from paperlib.papers.clemens_michelsen_rieth.svar.series import WEATHER

BASELINE: dict[str, Any] = {"predictors": PREDICTORS}
"""The book's choices for `estimate`: government investment before 1991 is multiply imputed."""
RECONSTRUCTIONS: dict[str, dict[str, Any]] = {
    "imputed": BASELINE,
    "weather alone": {"predictors": ("weather",)},
    "interpolated": {},
}
_VARIABLE = "PAPERLIB_GERMAN_DATA"
_QUICK_IMPUTATIONS = 20


def own_file(data_file: str = "") -> str:
    """The path of the reader's own file of German series, if there is one.

    Args:
        data_file: A path, which wins over the environment variable `PAPERLIB_GERMAN_DATA`.

    Returns:
        `data_file`, or else the absolute path that the variable names, or else "".

    Raises:
        InputError: If the variable names something that is not a file.

    Examples:
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> svar.own_file("germany.csv")
        'germany.csv'
    """
    if data_file:
        return data_file
    if not os.environ.get(_VARIABLE):
        return ""
    named = Path(os.environ[_VARIABLE]).expanduser().absolute()
    if not named.is_file():
        raise InputError(f"{_VARIABLE} names {named}, which is not a file")
    return str(named)


def book_data(
    page: Any, data_file: str = "", *, reconstruction: str = "imputed"
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The German data for a page of the book, and the choices that `estimate` takes with them.

    If `own_file` names a file, these are its series, labelled "public", and nothing is imputed.
    Otherwise they are the substitute of `load_data`, or its simulated stand-in.

    Args:
        page: The notebook's `Page`, which records the kind of data that it ran on.
        data_file: As in `own_file`.
        reconstruction: How government investment gets its quarters before 1991: "imputed" from
            total investment and the weather, imputed from the "weather alone", or "interpolated".

    Returns:
        A table like `load_data`'s, and fields of `Specification` to pass as `**choices`.

    Examples:
        >>> from paperlib.notebooks import Page
        >>> from paperlib.papers.clemens_michelsen_rieth import svar
        >>> data, choices = svar.book_data(Page())  # doctest: +SKIP
        >>> responses = svar.estimate(data, **choices)  # doctest: +SKIP
    """
    require_known([reconstruction], RECONSTRUCTIONS, "reconstruction")
    if file := own_file(data_file):
        # Read first: a fault in the reader's file must stop the page, and not bring the stand-in.
        own = _with_weather(read_own_data(file))
        page.say(f"**The German series are your own, from {own.index[0]} to {own.index[-1]}.**")
        return page.load(own.copy, stand_in=own.copy, kind="public"), {}
    choices = dict(RECONSTRUCTIONS[reconstruction])
    weather = bool(choices)
    data = page.load(
        lambda: page.once(load_data, weather=weather),
        stand_in=partial(stand_in_data, weather=weather),
        kind="substitute",
    )
    if choices and page.quick:
        choices["imputations"] = _QUICK_IMPUTATIONS
    return data, choices


def book_euro_area(page: Any, data: pd.DataFrame, data_file: str = "") -> pd.DataFrame | None:
    """The panel of Figure 4. Beside a reader's own series it is real or absent, never simulated."""
    if own_file(data_file):
        return load_euro_area() if "oil_growth" in data else None
    return page.load(load_euro_area, stand_in=stand_in_euro_area, kind="substitute")


def _with_weather(data: pd.DataFrame) -> pd.DataFrame:
    try:
        return data.assign(**{WEATHER: winter_temperature()})
    except SourceUnavailableError:
        return data
