"""The paper's figures, and ours of the debt effect. They draw tables from `results`."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from paperlib.papers.nickel_tudyka.curve import GAP
from paperlib.papers.nickel_tudyka.robustness import MEASURES
from paperlib.papers.nickel_tudyka.specification import unit_of
from paperlib.report.plots import add_legend, panels
from paperlib.report.saving import PrintableFigure
from paperlib.report.style import BLUE, COLOURS, DASHES, GREY, INK, PALE, VERMILION, WIDTH

NAMES = {
    "G": "Spending",
    "Y": "GDP",
    "I": "Investment",
    "C": "Consumption",
    "D": "Debt",
    "TB": "Trade balance",
    "P": "Deflator",
    "R": "Real rate",
}

_YEARS = "Years after the shock"
_DEBT = "Debt, % of GDP"
# Above this share of explosive draws, a variant's long sums deserve a warning.
EXPLOSIVE = 0.25


def debt_histogram(debt: pd.Series) -> Figure:
    """Figure 1."""
    figure, (axes,) = panels(height=2.8)
    axes.hist(debt, bins=range(0, int(debt.max()) + 6, 5), color=BLUE, edgecolor="white")
    for share, dashes in zip((0.05, 0.5, 0.95), (":", "-", "--"), strict=True):
        ratio = debt.quantile(share)
        label = f"{100 * share:.0f}th percentile: {ratio:.0f}%"
        axes.axvline(ratio, color=INK, linestyle=dashes, linewidth=1, label=label)
    axes.set(xlabel=_DEBT, ylabel="Country-years")
    axes.legend()
    return figure


def response_grid(bands: pd.DataFrame, *, beside: pd.DataFrame | None = None) -> Figure:
    """A row per variable and a column per debt ratio, or just a panel per variable if only one.

    The medians of `beside`, a table of the same shape, are dashed.
    """
    titles, names = bands.index.unique("column"), bands.index.unique("variable")
    single = len(titles) == 1
    if single:
        figure, axes = panels(len(names))
    else:
        # Fixed margins: solving the layout of two dozen panels costs more than the estimate.
        height = 1.35 * len(names) + 0.6
        figure = PrintableFigure(figsize=(WIDTH, height), layout="none")  # type: ignore[arg-type]
        margins = {"left": 0.1, "right": 0.985, "bottom": 0.55 / height, "top": 1 - 0.3 / height}
        grid = figure.add_gridspec(len(names), len(titles), wspace=0.14, hspace=0.14, **margins)
        axes = list(np.asarray(grid.subplots(sharex=True, sharey="row")).flat)
    paths = dict(list(bands.groupby(["variable", "column"])))
    for position, panel in enumerate(axes):
        row, column = divmod(position, len(titles))
        name, path = names[row], paths[names[row], titles[column]]
        years = path.index.get_level_values("horizon")
        panel.fill_between(years, path["lower"], path["upper"], color=BLUE, alpha=0.2, linewidth=0)
        panel.plot(years, path["estimate"], color=BLUE)
        if beside is not None:
            panel.plot(years, beside["estimate"].loc[path.index], c=VERMILION, ls="--", lw=1.2)
        _frame(panel)
        unit = unit_of(name)
        if single:
            panel.set(title=NAMES[name], ylabel=unit)
            continue
        if row == 0:
            panel.set_title(titles[column])
        if column == 0:
            panel.set_ylabel(f"{NAMES[name]},\n{unit}")
    figure.supxlabel(_YEARS, size=9)
    figure.align_ylabels()
    return figure


def superimposed(yearly: pd.DataFrame, cumulative: pd.DataFrame) -> Figure:
    """Figure 4: the flows' medians at every debt ratio, yearly above and cumulative below."""
    names = cumulative.index.unique("variable")
    figure, axes = panels(2 * len(names), columns=len(names), sharex=True)
    for row, (kind, table) in enumerate({"Yearly": yearly, "Cumulative": cumulative}.items()):
        medians = table["estimate"].unstack("horizon")
        for name, panel in zip(names, axes[row * len(names) :], strict=False):
            for series, title in enumerate(table.index.unique("column")):
                panel.plot(
                    medians.loc[title, name], label=title, c=COLOURS[series], ls=DASHES[series]
                )
            _frame(panel)
            panel.set(title="" if row else NAMES[name], xlabel=_YEARS if row else "")
        axes[row * len(names)].set_ylabel(f"{kind}, % of GDP")
    add_legend(figure)
    return figure


def surfaces_and_contours(surface: pd.DataFrame) -> Figure:
    """Figures 7 and 8: each median over years and debt, and where it is above zero."""
    names = [name for name in NAMES if name in surface.index.unique("variable")]
    figure = PrintableFigure(figsize=(WIDTH, 2.2 * len(names)))
    cells = figure.add_gridspec(len(names), 2, width_ratios=(1.15, 1))
    for row, name in enumerate(names):
        table = surface.loc[name]
        values, (years, debts) = table.to_numpy(), np.meshgrid(table.columns, table.index)
        limit = np.abs(values).max()
        solid = figure.add_subplot(cells[row, 0], projection="3d", computed_zorder=False)
        shading = {"cmap": "RdBu", "vmin": -limit, "vmax": limit, "edgecolor": GREY}
        solid.plot_surface(years, debts, values, cstride=1, rstride=2, linewidth=0.15, **shading)
        solid.contour(years, debts, values, levels=[0], colors=INK, linewidths=1.2, zorder=5)
        solid.view_init(elev=24, azim=-58)
        solid.set_box_aspect((1.7, 1.4, 0.85), zoom=1.2)
        solid.tick_params(labelsize=7, pad=-2)
        solid.locator_params(nbins=4)
        solid.set_xlabel("Years", labelpad=-6, size=8)
        solid.set_ylabel("Debt, %", labelpad=-5, size=8)
        solid.set_zlabel("% of GDP", labelpad=-5, size=8)
        flat = figure.add_subplot(cells[row, 1])
        flat.contourf(years, debts, values, levels=[0, 2 * limit], colors=[BLUE], alpha=0.55)
        flat.contour(years, debts, values, levels=[0], colors=INK, linewidths=1.2)
        flat.set(title=NAMES[name], ylabel=_DEBT, xticks=table.columns[::5])
    figure.axes[-1].set_xlabel(_YEARS)
    return figure


def debt_effect_forest(effects: pd.DataFrame) -> Figure:
    """A row per variant and a panel per measure, from `robustness.departures`."""
    measures = effects.index.unique("measure")
    rows = effects.xs(measures[0], level="measure")
    groups = rows.index.get_level_values("group")
    heights = np.arange(len(rows)) + 0.6 * pd.factorize(groups)[0]
    size = 1.1 + 0.2 * heights[-1]
    figure, axes = panels(len(measures), columns=len(measures), height=size, sharey=True)
    for measure, panel in zip(measures, axes, strict=True):
        table = effects.xs(measure, level="measure")
        for chosen, colour, marker, label in (
            (table["probability"] > 0.84, BLUE, "o", "68% band on the paper's side"),
            (table["probability"].between(0.16, 0.84), GREY, "|", "68% band includes zero"),
            (table["probability"] < 0.16, VERMILION, "D", "68% band on the other side"),
        ):
            part, at = table[chosen], heights[chosen]
            panel.hlines(at, part["5%"], part["95%"], color=colour, linewidth=0.8)
            panel.hlines(at, part["16%"], part["84%"], color=colour, linewidth=2.4)
            panel.plot(
                part["median"], at, marker, c=colour, ms=8 if marker == "|" else 4.5, label=label
            )
        for group in groups.unique()[::2]:
            block = heights[groups == group]
            panel.axhspan(block[0] - 0.8, block[-1] + 0.8, color=PALE, alpha=0.5, lw=0, zorder=0)
        panel.axvline(0, color=INK, linewidth=0.8)
        # Explosive draws would otherwise set the scale.
        reach = 1.1 * max(
            table["median"].abs().max(), table[["5%", "95%"]].abs().stack().quantile(0.9)
        )
        _, year, sign = MEASURES[measure]
        side = "about" if year == 0 else "below" if sign < 0 else "above"
        panel.set(xlim=(-reach, reach), xlabel=f"% of GDP\n(paper: {side} 0)")
        panel.set_title(measure.replace(", ", ",\n"), size=9)
        panel.grid(axis="y", visible=False)
        panel.tick_params(axis="y", length=0)
    labels = [
        f"{group}: {variant}{' *' if share > EXPLOSIVE else ''}"
        for (group, variant), share in rows["explosive"].items()
    ]
    axes[0].set_yticks(heights, labels)
    axes[0].set_ylim(heights[-1] + 0.8, -0.8)
    add_legend(figure, columns=3)
    return figure


def specification_curve(curve: pd.DataFrame, *, threshold: float) -> Figure:
    """The readings of `curve.specification_curve` by their gap. `threshold` is the paper's."""
    # Rounded, so that equal gaps keep their order on any processor.
    order = np.argsort(curve[GAP].round(6).to_numpy(), kind="stable")
    ranked, ranks = curve.iloc[order], np.arange(1, len(curve) + 1)
    negative, baseline = ranked[GAP].to_numpy() < 0, order.argmin()
    figure, (top, middle, bottom) = panels(
        3, columns=1, height=2.5, sharex=True, height_ratios=(5, 4, 8)
    )
    for panel, column in ((top, GAP), (middle, "nt.threshold")):
        values = ranked[column].to_numpy()
        panel.plot(ranks[negative], values[negative], ".", c=BLUE, ms=3, label="The paper's sign")
        panel.plot(
            ranks[~negative], values[~negative], "x", c=VERMILION, ms=3, label="The other sign"
        )
        panel.plot(ranks[baseline], values[baseline], "D", c=INK, mfc="white", label="Our baseline")
    top.axhline(0, color=INK, linewidth=0.8)
    top.set_title("GDP through year 10: at 109% debt less at 40%")
    top.set_ylabel("% of GDP")
    middle.axhline(threshold, color=INK, lw=0.8, ls="--", label="The paper's threshold")
    middle.set_title("The debt ratio above which cumulative GDP turns negative")
    middle.set_ylabel(_DEBT)
    heights: dict[str, float] = {}
    colours = np.where(negative, BLUE, VERMILION)
    for block, choice in enumerate(curve.index.names):
        for answer in curve.index.unique(choice):
            taken = ranked.index.get_level_values(choice) == answer
            heights[f"{choice}: {answer}"] = at = len(heights) + 0.7 * block
            bottom.vlines(ranks[taken], at - 0.38, at + 0.38, colors=colours[taken], linewidth=0.7)
    bottom.set_yticks(list(heights.values()), list(heights))
    bottom.set_title("The choices that make up each reading")
    bottom.set(ylim=(max(heights.values()) + 1, -1), xlabel="Readings, in the top panel's order")
    bottom.tick_params(axis="y", length=0)
    bottom.grid(False)
    bottom.margins(x=0.01)
    add_legend(figure, columns=4)
    return figure


def impact_weights(weights: pd.DataFrame) -> Figure:
    """Each observation's weight against its debt ratio, from `robustness.impact_weights`."""
    figure, (axes,) = panels(height=3.0)
    countries, shares = weights.index.get_level_values("country"), 100 * weights["weight"]
    named = {"Bulgaria": (VERMILION, "D"), "Greece": (BLUE, "^")}
    rest = ~countries.isin(named)
    axes.plot(weights["debt"][rest], shares[rest], ".", c=GREY, ms=4, label="Other countries")
    for country, (colour, marker) in named.items():
        own = countries == country
        axes.plot(weights["debt"][own], shares[own], marker, c=colour, ms=4.5, label=country)
    for (country, year), share in shares.nlargest(3).items():
        point = (weights["debt"][country, year], share)
        axes.annotate(f"{country} {year}", point, (6, 0), textcoords="offset points", va="center")
    axes.set(xlabel="Debt in the year before, % of GDP", ylabel="Weight of the observation, %")
    axes.margins(x=0.08)
    add_legend(figure)
    return figure


def _frame(panel: Axes) -> None:
    panel.axhline(0, color=GREY, linewidth=0.8)
    panel.margins(x=0)
    panel.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=True))
    panel.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
