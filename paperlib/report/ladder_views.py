"""A paper's ladder, scored: its tables and its figure."""

from collections.abc import Iterable
from math import log10
from textwrap import fill
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paperlib.core.errors import InputError
from paperlib.report import scorecard
from paperlib.report.ladder import Rung
from paperlib.report.plots import panels
from paperlib.report.style import BLUE, COLOURS, GREY, PALE, STYLE, literal
from paperlib.report.tables import format_cell

COLUMNS = ("paper", "step", "name", "ground", "tried", "id", "published", "ours", "status")
# The figure's axis ends here, in units of the widest gap that holds.
_EDGE = 4.0
_MARKERS = "s^vDP<>Xph*"


def scored_ladder(paper: str, rungs: Iterable[Rung], *, data: str, quick: bool) -> pd.DataFrame:
    """A row for each step and headline number, scored by the scorecard's rule."""
    printed = scorecard.headline(paper).assign(paper=paper).reset_index().to_dict("records")
    rows = []
    for position, (step, values, fitted) in enumerate(rungs):
        if absent := [line["id"] for line in printed if line["id"] not in values]:
            raise InputError(f"step {step.name!r} gives no value, not even None, for {absent[0]}")
        ground = step.ground or "None but the fit"
        about = {"step": position, "name": step.name, "ground": ground, "tried": step.tried}
        for line in printed:
            is_fitted = scorecard.fits_any(line["id"], fitted)
            ours = values[line["id"]]
            rows.append(
                scorecard.score_row(line, ours, data=data, quick=quick, fitted=is_fitted) | about
            )
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype({"ours": float})


def require_top_is_scored(ladders: pd.DataFrame, card: pd.DataFrame) -> None:
    """A ladder that ends anywhere but on the scorecard would explain some other reading."""
    top = ladders[ladders.step == ladders.groupby("paper").step.transform("max")]
    scored = card.set_index("id").loc[top.id]
    for rung, line in zip(top.itertuples(), scored.itertuples(), strict=True):
        same = np.isclose(rung.ours, line.ours, rtol=1e-4, atol=1e-6, equal_nan=True)
        if not same or (rung.status != line.status and "not scored" not in rung.status):
            raise InputError(
                f"the ladder ends with {rung.id} at {rung.ours:.6g} ({rung.status}), but the "
                f"scorecard has {line.ours:.6g} ({line.status})"
            )


def steps_table(ladder: pd.DataFrame) -> pd.DataFrame:
    """Each step with its ground, the alternatives tried, and how many numbers hold after it."""
    steps = ladder.groupby("step")[["name", "ground", "tried"]].first()
    table = steps.set_axis(["Choice", "Ground", "Alternatives tried"], axis=1)
    if (ladder.status != "not scored").any():
        tally = scorecard.counts(ladder, ["step"])
        table["Match"], table["Hold"] = tally.matches, tally.matches + tally.close
        if tally.fitted.any():
            table["Fitted"] = tally.fitted
    return table.rename_axis("Step")


def values_table(ladder: pd.DataFrame) -> pd.DataFrame:
    """The numbers after each step, to one more digit than the paper prints, with their marks."""
    printed = scorecard.headline(ladder.paper.iloc[0])
    digits = printed.unit.map(lambda unit: max(round(-log10(unit)), 0))
    marks = {"matches": " ●", "close": " ○", "fitted": " f"}
    table = pd.DataFrame({"Paper": list(map(format_cell, printed.published, digits))})
    for step, rows in ladder.groupby("step"):
        whole = (rows.ours.dropna() % 1 == 0).reindex(rows.index, fill_value=False)
        table[f"Step {step}"] = [
            (format_cell(ours, count if is_whole else min(count + 1, 4)) or "none")
            + marks.get(status, "")
            for ours, status, count, is_whole in zip(
                rows.ours, rows.status, digits, whole, strict=True
            )
        ]
    return table.set_axis(pd.Index(_labels(printed), name="Number"))


def plot_ladder(ladder: pd.DataFrame) -> Figure:
    """Each number's gap after each step, in units of the widest gap that still holds."""
    printed = scorecard.headline(ladder.paper.iloc[0])
    widest = [scorecard.limits(row.published, row.unit)[1] for row in printed.itertuples()]
    ours = ladder.pivot(index="id", columns="step", values="ours").loc[printed.index]
    gaps = ours.sub(printed.published, axis=0).div(widest, axis=0).clip(-_EDGE, _EDGE)
    names, last = ladder.groupby("step").name.first(), ladder.step.max()
    places = np.arange(len(printed))
    figure, (axes,) = panels(height=0.3 * len(printed) + 0.2 * len(names) + 0.5)
    with mpl.rc_context(STYLE):
        axes.axvspan(-1, 1, color=PALE, linewidth=0)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.hlines(places, gaps.min(axis=1), gaps.max(axis=1), color=GREY, linewidth=0.8)
        for step, name in names.items():
            look: dict[str, Any] = {"marker": "o", "color": BLUE, "ms": 4.5}
            if step < last:
                marker, colour = _MARKERS[step % len(_MARKERS)], COLOURS[1 + step % 7]
                look = {"marker": marker, "color": colour, "ms": 7, "mfc": "none"}
            label = literal(f"{step}. {name}")
            # A column of its own, past the edge, holds the steps that give no number.
            shown = gaps[step].fillna(_EDGE + 0.8)
            axes.plot(shown, places, ls="", label=label, **look)
        ticks = {-_EDGE: "≤ −4", -2: "−2", -1: "−1", 0: "0", 1: "1", 2: "2", _EDGE: "≥ 4"}
        ticks |= {_EDGE + 0.8: "none"} if gaps.isna().any(axis=None) else {}
        axes.set_xticks(list(ticks), ticks.values())
        axes.set_yticks(places, [literal(fill(label, 48)) for label in _labels(printed)], size=8)
        axes.set(xlim=(-_EDGE - 0.3, max(ticks) + 0.3), ylim=(len(printed) - 0.4, -0.6))
        axes.set_xlabel("Ours less the paper's, over the widest gap that holds")
        figure.legend(loc="outside lower center", ncols=1 if names.str.len().max() > 48 else 2)
    return figure


def _labels(printed: pd.DataFrame) -> list[str]:
    """Each quantity, with its exhibit where the words alone would repeat."""
    repeated = printed.quantity.duplicated(keep=False)
    return list(printed.quantity.mask(repeated, printed.quantity + " (" + printed.exhibit + ")"))
