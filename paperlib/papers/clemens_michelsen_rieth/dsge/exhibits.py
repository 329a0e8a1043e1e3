"""The figures and tables of the model's chapter. They take results, and estimate nothing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from paperlib.papers.clemens_michelsen_rieth.dsge.estimation import (
    BOUNDS,
    NO_EFFECT,
    NOT_IDENTIFIED,
    ON_BOUND,
)
from paperlib.papers.clemens_michelsen_rieth.dsge.experiments import OBSERVED
from paperlib.papers.clemens_michelsen_rieth.dsge.published import (
    SYMBOLS,
    by_id,
    published,
    published_estimates,
)
from paperlib.papers.clemens_michelsen_rieth.svar.specification import multiplier
from paperlib.report.plots import add_legend, draw_responses, panels
from paperlib.report.scorecard import ByGap
from paperlib.report.style import BLUE, INK, VERMILION
from paperlib.responses import Responses

MEANINGS = {
    "rho_1": "Shock, lag 1",
    "rho_2": "Shock, lag 2",
    "rho_3": "Shock, lag 3",
    "alpha_kg": "Public capital",
    "sigma_i": "Investment inputs",
    "sigma_x": "Factory inputs",
    "sigma_c": "Retail inputs",
    "kappa_g": "Adjustment costs",
    "habit": "Habit",
    "psi": "Labour supply",
    "theta_p": "Price stickiness",
}
LABELS = {name: f"{MEANINGS[name]}, {symbol}" for name, symbol in SYMBOLS.items()}
_OTHER_TARGET = (
    "It is matched to our VAR, and not the paper's. The estimator is not the cause: on the model's "
    "own responses at Table 3 it returns Table 3."
)
SCORE_NOTES: dict[str, str | ByGap] = {
    "cmr.dsge.se.*": "Cause unknown. Our draws come from our own VAR, within our own bounds.",
    "*.kappa": ByGap(
        larger="In the baseline, part of the gap closes if the parameters that are not identified "
        "are held at the paper's values. The rest comes from our VAR's responses.",
        smaller=_OTHER_TARGET,
    ),
    "*": _OTHER_TARGET,
}
"""Why our estimates differ from the paper's, by pattern of id."""
_EMPTY = {
    ON_BOUND: "The estimate sits on a bound of the search.",
    NOT_IDENTIFIED: "It is not identified: the responses say less about it than its bounds do.",
    NO_EFFECT: "It affects no response in the printed reading.",
}
_TITLES = {
    "government_investment": "Government investment",
    "private_investment": "Private investment",
    "private_consumption": "Private consumption",
    "gdp": "GDP",
    "multiplier": "Cumulative multiplier",
}


def score_notes(problems: Mapping[str, pd.Series]) -> dict[str, str | ByGap]:
    """`SCORE_NOTES`, and why an estimate is empty, from `identification_problems` by row."""
    return SCORE_NOTES | {
        name: ByGap(empty=_EMPTY[str(problem)])
        for row, reasons in problems.items()
        for name, problem in by_id(row, reasons).items()
        if problem
    }


def plot_model_responses(results: Mapping[str, Responses]) -> Figure:
    """The layout of Figures 8 and 9. The first result gets 68% and 95% bands, if it has any."""
    figure, axes = panels(len(_TITLES), height=2.5)
    for series, (label, result) in enumerate(results.items()):
        shown = result.select(list(OBSERVED), horizon=19)
        levels = () if series else (0.68, 0.95)
        for panel, (name, title) in zip(axes, _TITLES.items(), strict=True):
            source = multiplier(shown) if name == "multiplier" else shown
            draw_responses(panel, source, name, levels=levels, label=label, series=series)
            panel.set_title(title)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="center", bbox_to_anchor=(0.85, 0.28))
    return figure


def plot_distributions(fit: Mapping[str, Any]) -> Figure:
    """Figure A.22, from the result of `estimate`."""
    figure, axes = panels(len(LABELS), columns=4, height=1.75)
    printed = published_estimates("table_3")
    for panel, (name, label) in zip(axes, LABELS.items(), strict=True):
        panel.set_title(label, fontsize=9)
        draws = fit["draws"][name].dropna()
        if draws.empty:
            panel.text(0.5, 0.5, "No effect on\nany response", ha="center", va="center")
            panel.set_axis_off()
            continue
        lower, upper = BOUNDS.get(name, (draws.min(), draws.max()))
        bins = (np.geomspace if name.startswith("sigma") else np.linspace)(lower, upper, 26)
        panel.hist(draws, list(bins), weights=np.full(len(draws), 100 / len(draws)), color=BLUE)
        _mark(panel, name, fit["estimates"][name], printed[name])
    for panel in axes[::4]:
        panel.set_ylabel("% of draws")
    add_legend(figure)
    return figure


def plot_profiles(profiles: Mapping[str, pd.Series], fit: Mapping[str, Any]) -> Figure:
    """How much worse the best fit gets as each parameter is forced across its range."""
    figure, axes = panels(len(profiles), columns=4, height=2.0, sharey=True)
    printed = published_estimates("table_3")
    for panel, (name, least) in zip(axes, profiles.items(), strict=True):
        panel.plot(least - fit["objective"], color=BLUE, marker="o", markersize=3)
        panel.set_title(LABELS[name], fontsize=9)
        panel.set_yscale("symlog", linthresh=1, linscale=0.5)
        panel.yaxis.set_major_formatter("{x:g}")
        _mark(panel, name, fit["estimates"][name], printed[name])
    for panel in axes[::4]:
        panel.set_ylabel("Rise in the objective")
    add_legend(figure)
    return figure


def estimates_table(fit: Mapping[str, Any], problems: pd.Series | None = None) -> pd.DataFrame:
    """Table 3: the paper's estimates beside ours, less any on which `problems` has a reason."""
    draws = fit["draws"].dropna(subset="objective")
    ours = {
        ("Ours", "Estimate"): fit["estimates"],
        ("Ours", "S.e."): draws[list(SYMBOLS)].std(),
        ("Ours", "5%"): draws[list(SYMBOLS)].quantile(0.05),
        ("Ours", "95%"): draws[list(SYMBOLS)].quantile(0.95),
    }
    columns = {
        ("Paper", "Estimate"): published_estimates("table_3"),
        ("Paper", "S.e."): published("se", SYMBOLS),
        **ours,
        ("Ours", "Share on a bound"): on_bound(draws).mean(),
    }
    if problems is not None:
        columns |= {label: column.where(problems == "") for label, column in ours.items()}
        columns["Ours", "Why empty"] = problems
    return pd.DataFrame(columns).loc[list(SYMBOLS)].rename(LABELS)


def residuals_table(residuals: Mapping[str, pd.Series]) -> pd.DataFrame:
    """How near each version of the model lies to the VAR, from `standardised_residuals`."""
    sizes = pd.DataFrame(residuals).abs()
    columns = {
        "Within 1 s.e.": (sizes <= 1).sum(),
        "Within 2 s.e.": (sizes <= 2).sum(),
        "Largest gap, in s.e.": sizes.max(),
        "Objective": (sizes**2).sum(),
    }
    return pd.DataFrame(columns)


def on_bound(estimates: pd.DataFrame) -> pd.DataFrame:
    """For the parameters other than the AR(3), whether each estimate sits on a bound."""
    found = estimates[list(BOUNDS)].dropna(axis=1, how="all")
    return pd.DataFrame({name: found[name].isin(BOUNDS[name]) for name in found})


def counterfactual_table(runs: Mapping[str, Mapping[str, Responses]]) -> pd.DataFrame:
    """What the paper's text says of Figure 9, beside `counterfactuals` under each reading."""
    words = ["lower", "about half", "most of the 20", "half", "half"]
    return pd.DataFrame({name: _claims(cases) for name, cases in runs.items()}).assign(Paper=words)


def _claims(cases: Mapping[str, Responses]) -> dict[str, str]:
    base, shorter, costly, unproductive, substitutes = cases.values()

    def share(case: Responses, quarter: int) -> str:
        ours, usual = (multiplier(found)["multiplier"][quarter] for found in (case, base))
        return f"{ours / usual:.0%}"

    return {
        "Shorter shock: 5-year multiplier, against the baseline": share(shorter, 19),
        "κᵍ = 0: impact on GDP, against the baseline": share(costly, 0),
        "αᵏᵍ = 0: quarters with lower consumption": str(
            (unproductive["private_consumption"] < 0).sum()
        ),
        "σ = 10: 1-year multiplier, against the baseline": share(substitutes, 3),
        "σ = 10: 5-year multiplier, against the baseline": share(substitutes, 19),
    }


def _mark(panel: Any, name: str, ours: float, printed: float) -> None:
    panel.axvline(ours, color=INK, linewidth=1.1, label="Our estimate")
    panel.axvline(printed, color=VERMILION, linewidth=1.3, linestyle="--", label="Paper's estimate")
    if name.startswith("sigma"):
        panel.set_xscale("log")
        panel.set_xticks([0.01, 0.1, 1, 10], ["0.01", "0.1", "1", "10"])
