"""Figures of confidence sets, which may be unbounded."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paperlib.core.checks import as_names, require_known
from paperlib.report.plots import add_legend, draw_responses, panels
from paperlib.report.style import SKY, STYLE, VERMILION, literal
from paperlib.responses import Responses
from paperlib.responses.sets import ConfidenceSets


def draw_sets(
    axes: Axes, sets: ConfidenceSets, variable: str, *, limits: tuple[float, float] | None = None
) -> None:
    """A bar for the set at each horizon. Unbounded ones have another colour and end in arrows.

    `limits` are those of the vertical axis; a bounded set may run past them, without an arrow.
    """
    require_known([variable], sets.variables, "variable")
    column = sets.variables.index(variable)
    estimate, lower, upper, outside, bounded = (
        values[:, column]
        for values in (sets.estimate, sets.lower, sets.upper, sets.outside, sets.bounded)
    )
    if limits is None:
        # One set that is only just bounded would otherwise flatten all the others.
        ends = [np.median(end[bounded]) for end in (lower, upper) if bounded.any()]
        shown = np.r_[0.0, estimate, ends]
        margin = 0.3 * (np.ptp(shown) or 1.0)
        limits = shown.min() - margin, shown.max() + margin
    bottom, top = limits
    lower, upper = np.clip(lower, bottom, top), np.clip(upper, bottom, top)
    horizons = np.arange(len(estimate))
    draw_responses(
        axes,
        Responses(variables=(variable,), estimate=estimate[:, None], period=sets.period),
        variable,
    )
    bar: dict[str, Any] = {"linewidth": 3.0, "zorder": 1}
    if bounded.any():
        label = f"{sets.level:.0%} set"
        axes.vlines(horizons[bounded], lower[bounded], upper[bounded], SKY, label=label, **bar)
    if not bounded.all():
        open_ended = horizons[~bounded]
        gap_from, gap_to = (np.where(outside, end, bottom)[~bounded] for end in (lower, upper))
        label = f"Unbounded {sets.level:.0%} set"
        axes.vlines(open_ended, bottom, gap_from, VERMILION, alpha=0.45, label=label, **bar)
        axes.vlines(open_ended, gap_to, top, VERMILION, alpha=0.45, **bar)
        for edge, arrow in ((bottom, "v"), (top, "^")):
            heights = np.full(len(open_ended), edge)
            axes.plot(open_ended, heights, arrow, color=VERMILION, markersize=4.5, clip_on=False)
    axes.set(xlim=(-0.6, len(estimate) - 0.4), ylim=limits)


def plot_sets(
    sets: ConfidenceSets,
    variables: Sequence[str] | Mapping[str, str] | None = None,
    *,
    unit: str = "",
) -> Figure:
    """Plot confidence sets as a bar at each horizon. Unbounded sets end in arrows.

    Args:
        sets: The result of `anderson_rubin_responses` or `anderson_rubin_multiplier`.
        variables: Names, or names with their panel titles; by default all.
        unit: The label of the vertical axes.

    Returns:
        A Matplotlib figure with a panel for each variable.

    Examples:
        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 200))
        >>> model = pl.fit_var(pd.DataFrame({"g": shock, "y": shock + other}), lags=1)
        >>> instrument = pd.Series(shock + noise, name="z")
        >>> sets = pl.anderson_rubin_multiplier(model, instrument, spending="g", output="y")
        >>> pl.plot_sets(sets, unit="Output per unit spent").savefig("sets.png")
    """
    names = as_names(sets.variables if variables is None else variables)
    figure, axes = panels(len(names))
    with mpl.rc_context(STYLE):
        for name, panel in zip(names, axes, strict=True):
            draw_sets(panel, sets, name)
            title = variables[name] if isinstance(variables, Mapping) else name
            panel.set(title=literal(title), ylabel=literal(unit))
        add_legend(figure)
    return figure
