"""The figures that the commands write: of one estimate, and of a sweep."""

import textwrap
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paperlib.report.export import Results, by_state, is_multiplier
from paperlib.report.plots import add_legend, panels, plot_responses
from paperlib.report.style import BLUE, COLOURS, DASHES, GREY, STYLE, literal
from paperlib.responses.storage import wording_of

_MOST_PANELS = 12
_MOST_NAMED = 24


def plot_estimates(results: Results, *, level: float = 0.68) -> Figure:
    """A figure of responses or a multiplier with bands, under a line that says what they are.

    It is the figure that `--plot` writes. The line names the method, the shock and the sample.

    Args:
        results: One result, or a dict of them by the value of a state, which get a line each.
        level: The pointwise coverage of the bands, between 0 and 1.

    Returns:
        A Matplotlib figure with a panel for each variable. Its `savefig` writes it to a file.

    Examples:
        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[1.0, 0.8], [0.5, 0.6]], shock="g")
        >>> figure = pl.plot_estimates(paths)
        >>> len(figure.axes), figure.get_suptitle()
        (2, 'shock to g')
    """
    states = by_state(results)
    first = next(iter(states.values()))
    record = first.diagnostics
    lines = {
        "" if at is None else f"{record.get('interact', 'at')} = {at:g}": result
        for at, result in states.items()
    }
    title = "Present-value multiplier" if record.get("rate") else "Cumulative multiplier"
    width = {1: 70, 2: 34, 4: 34}.get(len(first.variables), 20)
    titles = {name: _wrapped(name, width, 4) for name in first.variables}
    if is_multiplier(first):
        titles = {"multiplier": title}
    figure = plot_responses(lines, titles, levels=[level], banded=len(lines))
    facts = [
        wording_of(record).get("title"),
        f"shock to {first.shock}",
        "first" in record and f"{record['first']} to {record.get('last')}".replace(" 00:00:00", ""),
        len(lines) == 1 and next(iter(lines)),
        first.has_bands and f"{100 * level:g}% pointwise bands",
    ]
    with mpl.rc_context(STYLE):
        caption = "; ".join(fact for fact in facts if isinstance(fact, str) and fact)
        figure.suptitle(literal(_wrapped(caption, 110, 2)), x=0.99, ha="right", size=8, color=GREY)
        for axes in figure.axes:
            unit = axes.get_ylabel() or "The series' own units"
            axes.set_ylabel(_wrapped(unit, 45 if len(figure.axes) == 1 else 26, 3))
        if is_multiplier(first):
            figure.axes[0].axhline(1, color=GREY, linewidth=0.8, linestyle=":")
    return figure


def plot_sweep(table: pd.DataFrame, *, stamp: str = "") -> Figure:
    """A panel for each path or number in a sweep's table, comparing its scenarios."""
    scenarios = list(table.scenario.unique())
    groups = list(
        table.astype({"variable": object})
        .fillna({"variable": ""})
        .groupby(["result", "variable"], sort=False)
    )
    # Paths first, and among them multipliers.
    groups.sort(
        key=lambda item: (item[1].horizon.isna().all(), "multiplier" not in "".join(item[0]))
    )
    shown = groups[:_MOST_PANELS]
    with mpl.rc_context(STYLE):
        figure, axes = panels(max(len(shown), 1))
        repeated = pd.Index([variable for (_, variable), _ in shown]).has_duplicates
        for ((result, variable), rows), panel in zip(shown, axes, strict=False):
            is_path = rows.horizon.notna().any()
            (_draw_paths if is_path else _draw_numbers)(panel, rows, scenarios)
            names = [variable] if variable and not repeated else [result, variable]
            lines = [line for name in names for line in textwrap.wrap(name, 26)]
            panel.set_title(literal("\n".join(lines[:4])))
        if not shown:
            axes[0].set_axis_off()
            axes[0].text(0.5, 0.5, "No scenario gave a number", ha="center")
        elif len(scenarios) <= _MOST_NAMED and shown[0][1].horizon.notna().any():
            add_legend(figure)
        cut = f"{len(shown)} of {len(groups)} results; the table has all" * (
            len(groups) > len(shown)
        )
        if remark := "; ".join(filter(None, [stamp, cut])):
            figure.suptitle(remark, x=0.99, ha="right", size=8, color=GREY)
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    """At print resolution."""
    figure.savefig(path, dpi=300)


def _wrapped(text: str, width: int, lines: int) -> str:
    return textwrap.fill(text, width, max_lines=lines, placeholder=" …")


def _draw_paths(axes: Axes, rows: pd.DataFrame, scenarios: list[str]) -> None:
    axes.axhline(0, color=GREY, linewidth=0.8)
    positions = {name: position for position, name in enumerate(scenarios)}
    for name, path in rows.groupby("scenario", sort=False):
        position, horizons = positions[name], path.horizon.to_numpy(float)
        colour = COLOURS[position % 8]
        if len(scenarios) > len(COLOURS):
            colour = mpl.colors.to_hex(mpl.colormaps["viridis"](0.9 * position / len(scenarios)))
        if position == 0:
            axes.fill_between(horizons, path.lower, path.upper, color=colour, alpha=0.16, lw=0)
        axes.plot(
            horizons,
            path.estimate,
            color=colour,
            linestyle=DASHES[position % 8],
            marker="o" if len(path) == 1 else None,
            label=literal(name),
        )
    axes.margins(x=0)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.set_xlabel("Horizon")


def _draw_numbers(axes: Axes, rows: pd.DataFrame, scenarios: list[str]) -> None:
    positions = pd.Index(scenarios).get_indexer(rows.scenario)
    axes.plot(rows.estimate, positions + 1, "o", color=BLUE)
    axes.set_ylim(len(scenarios) + 0.5, 0.5)
    if len(scenarios) <= _MOST_NAMED:
        names = [name if len(name) <= 24 else name[:23] + "…" for name in scenarios]
        axes.set_yticks(np.arange(len(names)) + 1, map(literal, names))
    else:
        axes.set_ylabel("Scenario number")
