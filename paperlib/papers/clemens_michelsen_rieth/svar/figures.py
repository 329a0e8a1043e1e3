"""The figures of the empirical part."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paperlib.papers.clemens_michelsen_rieth.svar.reconstruction import LAST_ANNUAL_YEAR
from paperlib.papers.clemens_michelsen_rieth.svar.series import (
    ECONOMY,
    PAPER,
    SCORED_HORIZONS,
    SPENDING,
    SYMBOLS,
    VARIABLES,
)
from paperlib.papers.clemens_michelsen_rieth.svar.specification import UNIT
from paperlib.report.plots import add_legend, draw_responses, panels
from paperlib.report.scorecard import published
from paperlib.report.sets import draw_sets
from paperlib.report.style import BLUE, COLOURS, DASHES, GREY, INK, VERMILION
from paperlib.responses import Responses
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.instruments import WEAK_F

# One and two standard errors, as the paper draws them.
LEVELS = (0.6827, 0.9545)
_PRINTED_MULTIPLIERS = {
    SCORED_HORIZONS[name]: f"cmr.multiplier.{name}" for name in ("impact", "y1", "y3")
}


def instrument(series: pd.Series, investment: pd.Series) -> Figure:
    """Figure 1."""
    figure, (axes,) = panels()
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.bar(_years(series), series, width=0.3, color=VERMILION, label="Instrument")
    axes.plot(_years(investment), investment, lw=1.2, label="Government investment, detrended")
    axes.set_ylabel("% of GDP")
    add_legend(figure)
    return figure


def responses(result: Responses, ratio: Responses | None = None) -> Figure:
    """Figure 2 and its variants, with the published impacts; `ratio` adds the multiplier."""
    figure, axes = panels(len(VARIABLES) + (ratio is not None))
    levels = LEVELS if result.bands == "normal" else (0.68, 0.95)
    for (name, title), panel in zip(VARIABLES.items(), axes, strict=False):
        draw_responses(panel, result, name, levels=levels, label="Our estimate")
        _mark_published(panel, {0: f"cmr.impact.{SYMBOLS[name]}"})
        panel.set_title(title)
    if ratio is not None:
        axes[-1].set_subplotspec(axes[-1].get_gridspec()[-1, :])  # type: ignore[index]
        _draw_multiplier(axes[-1], ratio, levels=levels)
        axes[-1].set_title("Multiplier")
    add_legend(figure)
    return figure


def multipliers(
    baseline: Responses, others: Mapping[str, Responses] | None = None, *, bundle: str = ""
) -> Figure:
    """The baseline with its bands, and a line for each other; `bundle` names them as one group."""
    figure, (axes,) = panels(height=3.6 if len(others or {}) > 3 and not bundle else 3.2)
    _draw_multiplier(axes, baseline, label="Baseline")
    _set_limits(axes, [baseline, *(others or {}).values()])
    for series, (label, other) in enumerate((others or {}).items(), start=1):
        style: dict[str, Any] = {
            "color": COLOURS[1 + (series - 1) % 7],
            "linestyle": DASHES[series % 8],
        }
        if bundle:
            label, style = bundle, {"color": VERMILION, "linewidth": 0.6, "zorder": 1.5}
        # A line through a pole would suggest values that the ratio never takes.
        path = other["multiplier"]
        axes.plot(path.where(path.abs() < 4 * np.ptp(axes.get_ylim())), label=label, **style)
    add_legend(figure)
    return figure


def imputations(drawn: pd.DataFrame, interpolated: pd.Series) -> Figure:
    """Government investment as interpolated, and the imputations of it, a column each."""
    figure, (axes,) = panels(height=3.2)
    years = _years(drawn)
    lower, upper = drawn.quantile([0.05, 0.95], axis=1).to_numpy()
    axes.fill_between(years, lower, upper, color=BLUE, alpha=0.2, lw=0, label="90% of imputations")
    axes.plot(years, drawn.iloc[:, 0], color=BLUE, lw=1, label="One imputation, then the record")
    smooth = interpolated[interpolated.index.year <= LAST_ANNUAL_YEAR]
    axes.plot(_years(smooth), smooth, "--", color=VERMILION, lw=1.3, label="Interpolated")
    axes.set_ylabel(UNIT)
    axes.margins(x=0)
    add_legend(figure)
    return figure


def winters(first_quarters: pd.DataFrame) -> Figure:
    """Each first quarter's temperature, with the instrument's value where that is not zero."""
    figure, (axes,) = panels(height=3.0)
    years, degrees = first_quarters.index.year, first_quarters["degrees"]
    events = first_quarters["instrument"].fillna(0.0)
    axes.axhline(0, color=GREY, linewidth=0.8)
    kinds: list[tuple[pd.Series, str, dict[str, Any]]] = [
        (events == 0, "No event", {"color": GREY, "alpha": 0.4}),
        (events > 0, "Programmes start", {"color": VERMILION}),
        (events < 0, "Programmes end", {"color": "white", "edgecolor": BLUE, "hatch": "////"}),
    ]
    for rows, label, style in kinds:
        bars = axes.bar(years[rows], degrees[rows], label=label, **style)
        sizes = [f"{size:.2f}".replace("-", "−") if size else "" for size in events[rows]]
        axes.bar_label(bars, sizes, fontsize=7.5, padding=2, rotation=90)
    axes.set_ylabel("January to March, °C above normal")
    axes.margins(x=0.01, y=0.18)
    add_legend(figure)
    return figure


def three_kinds_of_band(wild: Responses, block: Responses, sets: ConfidenceSets) -> Figure:
    """The multiplier with 95% bands from each bootstrap, and with its robust sets."""
    figure, axes = panels(3, height=3.0, sharey=True)
    for panel, result in zip(axes, (wild, block), strict=False):
        _draw_multiplier(panel, result, levels=(sets.level,))
    _set_limits(axes[1], [wild], banded=block.band(sets.level))
    draw_sets(axes[2], sets, "multiplier", limits=axes[1].get_ylim())
    _mark_published(axes[2], _PRINTED_MULTIPLIERS)
    titles = ["Wild bootstrap", "Block bootstrap", "Anderson-Rubin"]
    for panel, title in zip(axes, titles, strict=True):
        panel.set_title(title)
    axes[1].set_ylabel("")
    add_legend(figure)
    return figure


def economy_wide(results: Mapping[str, Responses]) -> Figure:
    """Figure 5."""
    figure, axes = panels(len(results))
    for (name, result), panel in zip(results.items(), axes, strict=True):
        draw_responses(panel, result, name, levels=LEVELS)
        panel.set_title(ECONOMY[name])
    return figure


def interpolation(experiment: pd.DataFrame, truth: float) -> Figure:
    """Quartiles and deciles of the simulated F and impact multiplier, by what was recorded."""
    figure, axes = panels(2, height=2.2, sharey=True)
    records = dict(list(experiment.groupby("record", sort=False)))
    marks = [("F", "First-stage F", WEAK_F), ("Impact", "Multiplier on impact", truth)]
    for panel, (column, title, mark) in zip(axes, marks, strict=True):
        for row, samples in enumerate(records.values()):
            cuts = samples[column].quantile([0.1, 0.25, 0.5, 0.75, 0.9]).to_numpy()
            panel.hlines([row, row], cuts[:2], cuts[:2:-1], BLUE, linewidths=[1, 7])
            panel.plot(cuts[2], row, "o", color="white", markeredgecolor=INK)
        panel.axvline(mark, color=VERMILION, linestyle="--", linewidth=1.2)
        panel.set_yticks(range(len(records)), list(records))
        panel.set(title=title, ylim=(len(records) - 0.5, -0.5))
    axes[1].set_xscale("symlog", linthresh=5, linscale=1.2)
    axes[1].set_xlim(-5, 200)
    axes[1].set_xticks([-5, 0, 2, 5, 20, 100], ["−5", "0", "2", "5", "20", "100"])
    axes[1].set_xlabel("Euros of GDP per euro; logarithmic beyond 5")
    return figure


def spending(series: pd.DataFrame) -> Figure:
    """Figure A.1."""
    figure, axes = panels(2)
    for name, panel in zip((SPENDING, "government_consumption"), axes, strict=True):
        panel.plot(_years(series), series[name])
        panel.set(title=VARIABLES[name], ylabel=UNIT)
    return figure


def first_stages(replications: Mapping[str, pd.DataFrame]) -> Figure:
    """Figure A.2, for each bootstrap."""
    figure, axes = panels(3, height=2.5, sharey=True)
    top = max(1.5 * WEAK_F, *(table.quantile(0.97).max() for table in replications.values()))
    for series, (label, table) in enumerate(replications.items()):
        for name, panel in zip(table, axes, strict=True):
            counts, edges = np.histogram(table[name].clip(upper=top), 30, (0, top))
            panel.stairs(100 * counts / len(table), edges, label=label, ls=DASHES[series], lw=1.5)
            panel.axvline(WEAK_F, color=GREY, linewidth=0.8)
            panel.set(title=name, xlabel="First-stage F")
    axes[0].set_ylabel("% of replications")
    add_legend(figure)
    return figure


def history(table: pd.DataFrame) -> Figure:
    """Figure A.3."""
    figure, (upper, lower) = panels(2, columns=1, height=2.2, sharex=True)
    years = _years(table)
    upper.plot(years, table["shocks"])
    upper.set(title="Government investment shocks, cumulated", ylabel="Standard deviations")
    lower.plot(years, table["gdp"], label="GDP")
    lower.plot(years, table["gdp_without"], "--", label="GDP without those shocks")
    lower.set(title="GDP, net of trend and initial conditions", ylabel=UNIT)
    add_legend(figure)
    return figure


def _draw_multiplier(
    axes: Axes, result: Responses, *, levels: tuple[float, ...] = LEVELS, label: str | None = None
) -> None:
    draw_responses(axes, result, "multiplier", levels=levels, label=label)
    _mark_published(axes, _PRINTED_MULTIPLIERS)
    _set_limits(axes, [result])


def _set_limits(axes: Axes, results: list[Responses], banded: tuple | None = None) -> None:
    """Fit the axis to the bulk of what is drawn: a ratio leaps where spending nets to zero."""
    bands = banded or results[0].band(LEVELS[1])
    lines = np.concatenate([result.estimate[:, 0] for result in results])
    centre = np.median(results[0].estimate)
    reach = 3 * max(np.abs(results[0].estimate).max(), 2.0)
    shown = np.r_[0.0, 3.0, lines, np.ravel(bands)]
    shown = shown[np.abs(shown - centre) <= reach]
    margin = 0.06 * np.ptp(shown)
    axes.set_ylim(shown.min() - margin, shown.max() + margin)


def _mark_published(axes: Axes, ids: Mapping[int, str]) -> None:
    printed = published(PAPER)["published"]
    points = {horizon: printed[name] for horizon, name in ids.items() if name in printed}
    if points:
        style: dict[str, Any] = {
            "color": INK,
            "marker": "D",
            "markersize": 4.5,
            "linestyle": "none",
        }
        axes.plot(*zip(*points.items(), strict=True), label="Published", clip_on=False, **style)


def _years(table: pd.Series | pd.DataFrame) -> pd.Index:
    return table.index.year + (table.index.quarter - 1) / 4
