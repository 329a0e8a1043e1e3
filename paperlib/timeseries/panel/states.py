"""How responses change with a state, such as debt: differences, surfaces and zero contours."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.responses import Responses


def response_difference(first: Responses, second: Responses) -> Responses:
    """The posterior of the difference between two responses, such as at high and at low debt.

    Two bands can overlap while the difference is clear, since the responses share their errors.

    Args:
        first, second: Responses from the same posterior draws, in the same order, as one
            `PanelVAR` gives at two states.

    Returns:
        `first` less `second`, draw by draw, in their units. The estimate is the median of the
        differences, and not the difference of the medians.

    Raises:
        InputError: If either has no posterior draws, or their shapes or variables differ.

    Examples:
        These two bands overlap, yet the first response is larger by one in every draw.

        >>> import numpy as np, paperlib as pl
        >>> draws = np.random.default_rng(0).normal(size=(1000, 1, 1))
        >>> high, low = (pl.Responses.from_posterior(draws + shift, ["y"]) for shift in (1, 0))
        >>> [f"{edge.item():.2f}" for edge in pl.response_difference(high, low).band(0.9)]
        ['1.00', '1.00']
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
    """Estimated responses over a grid of states, as one table.

    Only one state's draws are held at a time, so memory does not grow with the grid.

    Args:
        responses_at: Gives the responses at one state. Pass a `PanelVAR`'s `responses`, or a
            function that also rescales or cumulates them.
        grid: The states, such as debt ratios.

    Returns:
        The estimates, with sorted rows (variable, at) and a column for each horizon.

    Examples:
        >>> import paperlib as pl
        >>> def responses_at(debt):
        ...     return pl.Responses(variables=["y"], estimate=[[1.0], [1 - debt / 60]])
        >>> pl.response_surface(responses_at, [30, 90]).loc["y"][1].tolist()
        [0.5, -0.5]
    """
    rows: dict[tuple[str, float], pd.Series] = {}
    for at in grid:
        responses = responses_at(at)
        rows |= {(name, at): responses[name] for name in responses.variables}
    if not rows:
        raise InputError("the grid is empty")
    return pd.DataFrame(rows).T.rename_axis(["variable", "at"]).sort_index()


def zero_contour(surface: pd.DataFrame, *, interpolate: bool = False) -> pd.Series:
    """The first horizon at which each response changes sign.

    A response starts with the sign of its first value that is not zero. To touch zero is no
    change of sign.

    Args:
        surface: A row for each response and a column for each horizon from 0 on, as from
            `response_surface`.
        interpolate: Give the point where the line from the horizon before crosses zero.

    Returns:
        The horizon, in periods, for each row of `surface`; NaN where the sign never changes.

    Examples:
        >>> import pandas as pd, paperlib as pl
        >>> surface = pd.DataFrame([[3, 1, -3], [3, 2, 1]], index=["high debt", "low debt"])
        >>> pl.zero_contour(surface).tolist()
        [2.0, nan]
        >>> pl.zero_contour(surface, interpolate=True).tolist()
        [1.25, nan]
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
