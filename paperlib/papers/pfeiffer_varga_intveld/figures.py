"""The chapter's figures. Each takes tables of results by year or by country."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paperlib.core.arrays import Array
from paperlib.report.plots import add_legend, panels, plot_against_published
from paperlib.report.style import BLUE, COLOURS, DASHES, GREY, INK, ORANGE

ABOVE = "% above baseline"


def lines(
    content: Mapping[str, Mapping[str, pd.Series]],
    *,
    unit: str = ABOVE,
    until: int = 2040,
    printed: Mapping[str, Mapping[str, pd.Series]] | None = None,
) -> Figure:
    """A panel for each title and a line for each label. `printed` adds the paper's as dots."""
    figure, axes = panels(len(content))
    for panel, (title, paths) in zip(axes, content.items(), strict=True):
        _draw(panel, paths, until)
        for series, path in enumerate((printed or {}).get(title, {}).values()):
            panel.plot(path.index, path, "o", color=COLOURS[series], markersize=4, clip_on=False)
        panel.set(title=title, ylabel=unit)
    if printed:
        axes[0].plot([], [], "o", color=INK, markersize=4, label="The paper's values")
    add_legend(figure)
    return figure


def by_country(
    tables: Mapping[str, pd.DataFrame], *, unit: str = ABOVE, until: int = 2040
) -> Figure:
    """A small panel for each column of the tables, and a line for each table."""
    names = list(next(iter(tables.values())))
    figure, axes = panels(len(names), columns=4, height=1.25, sharex=True)
    for panel, name in zip(axes, names, strict=True):
        _draw(panel, {label: table[name] for label, table in tables.items()}, until, ticks=3)
        panel.set_title(name, y=1, pad=3)
    figure.supylabel(unit, size=9)
    add_legend(figure)
    return figure


def own_and_spillover(total: pd.Series, spillover: pd.Series, printed: pd.Series) -> Figure:
    """Bars by country, largest first: its own plan's effect, with the spillover on top."""
    order = total.sort_values(ascending=False).index
    own = (total - spillover)[order]
    figure, (axes,) = panels()
    axes.bar(order, own, color=BLUE, label="Own plan")
    axes.bar(order, spillover[order], bottom=own, color=ORANGE, label="Spillover")
    axes.plot(order, printed[order], "o", color=INK, markersize=4, label="The paper's total")
    axes.set_ylabel(ABOVE)
    axes.grid(False, axis="x")
    axes.margins(x=0.01)
    add_legend(figure)
    return figure


def against_paper(pairs: Mapping[str, tuple[Array, Array]]) -> Figure:
    """A scatter plot for each pair of our values and the paper's."""
    figure, axes = panels(len(pairs), height=2.5)
    for panel, (title, (ours, printed)) in zip(axes, pairs.items(), strict=True):
        plot_against_published(ours, printed, unit="", axes=panel)
        panel.set(title=title, xlabel="Published", ylabel="Ours")
    return figure


def _draw(axes: Axes, paths: Mapping[str, pd.Series], until: int, ticks: int = 5) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    for series, (label, path) in enumerate(paths.items()):
        shown = path.loc[:until]
        axes.plot(shown.index, shown, color=COLOURS[series], linestyle=DASHES[series], label=label)
    axes.margins(x=0)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(ticks + 1, steps=[1, 2, 5, 10]))
