"""How responses change with a state, such as debt: differences, surfaces and zero contours."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.responses import Responses


def response_difference(first: Responses, second: Responses) -> Responses:
    """`first` less `second`, draw by draw. Both must come from the same posterior draws.

    Two bands can overlap while the difference is clear, since the responses share their errors.
    """
    if (
        first.draws is None
        or second.draws is None
        or first.draws.shape != second.draws.shape
        or first.variables != second.variables
        or {first.bands, second.bands} != {"posterior"}
    ):
        raise InputError(
            "a difference needs the same posterior draws, horizons and variables: "
            f"got {first} and {second}"
        )
    return Responses.from_posterior(
        first.draws - second.draws,
        first.variables,
        shock=first.shock,
        period=first.period,
        units=first.units,
    )


def response_surface(
    responses_at: Callable[[float], Responses], grid: Iterable[float]
) -> pd.DataFrame:
    """Estimates over a grid of states: rows (variable, at), and a column per horizon.

    Pass `model.responses`, or a function that also rescales or cumulates them. Only one state's
    draws are held at a time, so memory does not grow with the grid.
    """
    rows: dict[tuple[str, float], pd.Series] = {}
    for at in grid:
        responses = responses_at(at)
        rows |= {(name, at): responses[name] for name in responses.variables}
    if not rows:
        raise InputError("the grid is empty")
    return pd.DataFrame(rows).T.rename_axis(["variable", "at"]).sort_index()


def zero_contour(surface: pd.DataFrame, *, interpolate: bool = False) -> pd.Series:
    """The first horizon at which each row has left the sign that it started with; NaN if none.

    With `interpolate`, it is where the line from the horizon before crosses zero.
    """
    paths = surface.to_numpy()
    rows = np.arange(len(paths))
    start = np.sign(paths[rows, (paths != 0).argmax(axis=1)])
    crossed = paths * start[:, None] < 0
    first = crossed.argmax(axis=1)
    horizons = np.where(crossed.any(axis=1), first, np.nan)
    if interpolate:
        before, after = paths[rows, first - 1], paths[rows, first]
        horizons -= after / np.where(crossed.any(axis=1), after - before, np.nan)
    return pd.Series(horizons, surface.index, name="horizon")
