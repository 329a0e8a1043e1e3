"""Figures of results. They draw what they are given, and never estimate or simulate."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paperlib.core.checks import as_names, require_count, require_known
from paperlib.core.errors import InputError
from paperlib.report.saving import PrintableFigure
from paperlib.report.style import BLUE, COLOURS, DASHES, GREY, INK, STYLE, WIDTH, literal
from paperlib.responses import Responses


def panels(
    count: int = 1, *, columns: int | None = None, height: float | None = None, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A figure of the book's width and its axes, row by row. `height` is one row's, in inches."""
    require_count(count, "panels")
    columns = columns or (2 if count == 4 else min(count, 3))
    rows = ceil(count / columns)
    height = height or {1: 3.6, 2: 2.7}.get(columns, 2.2)
    with mpl.rc_context(STYLE):
        figure = PrintableFigure(figsize=(WIDTH, rows * height + 0.25))
        axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def draw_responses(
    axes: Axes,
    responses: Responses,
    variable: str,
    *,
    levels: Sequence[float] = (0.68, 0.9),
    label: str | None = None,
    series: int = 0,
    x: Sequence[float] | None = None,
    **line: Any,
) -> None:
    """Draw one variable's estimate and bands. `series` picks the colour and dashes."""
    one = responses.select([variable])
    horizons = np.arange(one.horizon + 1) if x is None else np.asarray(x)
    line = {"color": COLOURS[series % 8], "linestyle": DASHES[series % 8]} | line
    if one.horizon == 0:
        line.setdefault("marker", "o")
    for level in levels if one.has_bands else ():
        lower, upper = one.band(level)
        # A band over one horizon has no width, so it is drawn as a bar.
        draw, width = (axes.fill_between, 0) if one.horizon else (axes.vlines, 12)
        draw(horizons, lower[:, 0], upper[:, 0], color=line["color"], alpha=0.16, linewidth=width)
    if not axes.lines:
        axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(horizons, one.estimate[:, 0], label=label and literal(label), **line)
    axes.margins(x=0)
    ticks = MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 10], min_n_ticks=min(len(horizons), 2))
    axes.xaxis.set_major_locator(ticks)
    if x is None:
        axes.set_xlabel(literal(f"{one.period.capitalize()}s after the shock"))
    if unit := one.units.get(variable):
        axes.set_ylabel(literal(unit))


def plot_responses(
    responses: Responses | Mapping[str, Responses],
    variables: Sequence[str] | Mapping[str, str] | None = None,
    *,
    levels: Sequence[float] = (0.68, 0.9),
    banded: int = 1,
    columns: int | None = None,
    height: float | None = None,
) -> Figure:
    """Plot impulse responses or multipliers: a panel for each variable, a line for each result.

    Args:
        responses: One result, or several under the names that the legend is to show.
        variables: Names, or names with their panel titles; by default all.
        levels: The coverage of each shaded band, as a fraction.
        banded: How many of the results, from the first, get bands.
        columns: Panels in a row; by default up to three.
        height: The height of a row, in inches.

    Returns:
        A Matplotlib figure. A notebook shows it, and `savefig` writes it to a file.

    Examples:
        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[1, 0.5], [0.5, 1], [0.2, 0.4]])
        >>> figure = pl.plot_responses({"Baseline": paths, "Twice": paths.scaled(2)}, {"y": "GDP"})
        >>> figure.savefig("responses.png")
    """
    results = {"": responses} if isinstance(responses, Responses) else dict(responses)
    if not results:
        raise InputError("there are no responses to plot")
    known = list(dict.fromkeys(name for result in results.values() for name in result.variables))
    names = known if variables is None else as_names(variables)
    require_known(names, known, "variable")
    figure, axes = panels(len(names), columns=columns, height=height)
    with mpl.rc_context(STYLE):
        for name, panel in zip(names, axes, strict=True):
            for series, (label, result) in enumerate(results.items()):
                if name in result.variables:
                    shown = levels if series < banded else ()
                    draw_responses(panel, result, name, levels=shown, label=label, series=series)
            panel.set_title(literal(variables[name] if isinstance(variables, Mapping) else name))
        if len(results) > 1:
            add_legend(figure)
    return figure


def add_legend(figure: Figure, *, columns: int | None = None) -> None:
    """One legend below all panels, with each label once."""
    everything: list[Any] = figure.axes
    entries = {
        str(artist.get_label()): artist
        for axes in everything
        for artist in (*axes.lines, *axes.collections, *axes.patches, *axes.containers)
        if artist.get_label() and not _is_automatic(str(artist.get_label()))
    }
    widest = max(map(len, entries), default=1)
    columns = columns or max(1, min(len(entries), 105 // (widest + 9)))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)


def heat_map(
    table: pd.DataFrame, *, unit: str, digits: int | None = None, limit: float | None = None
) -> Figure:
    """A table as colours: diverging about zero if signs differ. `digits` also prints each cell.

    Colours stop at `limit`, so that a few large cells do not wash out the rest.
    """
    values = table.to_numpy(dtype=float)
    largest = float(np.nanmax(np.abs(values)))
    limit = limit or largest or 1.0
    signed = np.nanmin(values) < -0.02 * limit
    figure, (axes,) = panels(height=min(7.0, 1.4 + 0.24 * len(table)))
    with mpl.rc_context(STYLE):
        image = axes.imshow(
            values,
            cmap="RdBu" if signed else "Blues",
            vmin=-limit if signed else 0,
            vmax=limit,
            aspect="auto",
        )
        extend = "max" if largest > limit else "neither"
        figure.colorbar(image, label=literal(unit), extend=extend, shrink=0.8)
        axes.grid(False)
        crowded = sum(len(str(name)) + 1 for name in table.columns) > 70
        axes.set_xticks(
            range(table.shape[1]), map(literal, table.columns), rotation=90 if crowded else 0
        )
        axes.set_yticks(range(len(table)), map(literal, table.index))
        axes.set(xlabel=literal(table.columns.name or ""), ylabel=literal(table.index.name or ""))
        for (row, column), value in np.ndenumerate(values) if digits is not None else ():
            if np.isfinite(value):
                colour = "white" if abs(value) > 0.6 * limit else INK
                text = f"{value:z.{digits}f}"
                axes.text(column, row, text, ha="center", va="center", size=7, color=colour)
    return figure


def plot_against_published(
    ours: Any, published: Any, *, unit: str, axes: Axes | None = None
) -> Figure:
    """Our numbers against the paper's, element by element, with the line of equality."""
    if isinstance(ours, pd.Series | pd.DataFrame) and isinstance(published, type(ours)):
        ours = ours.reindex_like(published)
    x, y = np.asarray(published, dtype=float).ravel(), np.asarray(ours, dtype=float).ravel()
    axes = axes or panels()[1][0]
    anchor = (float(np.nanmean(x)),) * 2
    axes.axline(anchor, slope=1, color=GREY, linewidth=0.8)
    axes.scatter(x, y, s=14, color=BLUE, alpha=0.6, linewidths=0)
    axes.set(xlabel=literal(f"Published, {unit}"), ylabel=literal(f"Ours, {unit}"))
    figure = axes.get_figure(root=True)
    assert figure is not None
    return figure


def _is_automatic(label: str) -> bool:
    """Matplotlib's own names for unlabelled artists. A user's name may start with "_" too."""
    return label.startswith(("_child", "_nolegend_", "_container"))
