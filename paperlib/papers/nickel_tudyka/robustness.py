"""Does debt matter? Responses at high less those at low debt, across samples and trends."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.parallel import parallel_map
from paperlib.papers.nickel_tudyka.data import COUNTRIES, LAST_OUTTURN
from paperlib.papers.nickel_tudyka.specification import HIGH_DEBT, LOW_DEBT, Estimate, estimate
from paperlib.responses.quantiles import quantiles
from paperlib.timeseries.panel.states import response_difference

# A variable, the year through which it is summed, and the sign that the paper gives the
# difference. It finds none on impact; a negative one would still mean that debt weakens stimulus.
MEASURES = {
    "GDP, impact": ("Y", 0, -1),
    "GDP, to year 10": ("Y", 10, -1),
    "GDP, to year 20": ("Y", 20, -1),
    "Trade balance, to year 10": ("TB", 10, 1),
    "Spending, to year 10": ("G", 10, -1),
}
_QUANTILES = {"5%": 0.05, "16%": 0.16, "median": 0.5, "84%": 0.84, "95%": 0.95}
LATER_VINTAGE, OWN_TRENDS = "2023 vintage", "Own-year trends"
Variants = dict[str, dict[str, dict[str, Any]]]
# Changes to the plain reading.
VARIANTS: Variants = {
    "Baseline": {"1970–2010": {}},
    "Without": {country: {"without": [country]} for country in COUNTRIES.values()},
    "Start": {str(year): {"first_year": year} for year in (1975, 1980, 1985, 1990)},
    "End": {str(year): {"last_year": year} for year in (2005, 2007, 2008, 2009, 2013, 2017)},
    "Trends": {
        "inside the regression": {"effects": "joint"},
        "linear": {"trend": "linear"},
        "country means only": {"trend": "constant"},
    },
    OWN_TRENDS: {
        "1970–2010": {"trend_span": "own"},
        "fitted from 1960": {"trend_span": "own", "first_year": 1960},
        "without Greece": {"trend_span": "own", "without": ["Greece"]},
        "to 2007": {"trend_span": "own", "last_year": 2007},
        "to 2017": {"trend_span": "own", "last_year": 2017},
    },
    LATER_VINTAGE: {
        f"to {year}": {"last_year": year} for year in (2010, 2019, LAST_OUTTURN["2023"])
    },
}
# Changes to the book's baseline. A group named for a vintage runs on it.
DEPARTURES: Variants = {
    **{group: VARIANTS[group] for group in ("Baseline", "Without", "Start")},
    "End": {str(year): {"last_year": year} for year in (2005, 2007, 2008, 2009, 2012)},
    "Trends": {
        "from 1970": {"trend_start": None},
        "common years": {"trend_span": "common", "trend_start": None},
        **VARIANTS["Trends"],
    },
    "AMECO 2018": {
        "to 2010": {},
        "without Bulgaria": {"without": ["Bulgaria"]},
        "without Greece": {"without": ["Greece"]},
        **{f"to {year}": {"last_year": year} for year in (2007, LAST_OUTTURN["2018autumn"])},
    },
    "AMECO 2023": VARIANTS[LATER_VINTAGE],
}


def debt_effect(fitted: Estimate) -> pd.DataFrame:
    """A row per measure: quantiles of the difference, and the probability of the paper's sign.

    `explosive` is the share of explosive draws at the worse of the two ratios. All draws are used.
    """
    high, low = fitted.responses(HIGH_DEBT), fitted.responses(LOW_DEBT)
    gap = response_difference(high, low)
    rows = {}
    for measure, (name, year, sign) in MEASURES.items():
        if name in gap.variables:
            sums = gap.draws_of(name)[:, : year + 1].sum(axis=1, keepdims=True)
            rows[measure] = [
                *quantiles(sums, [*_QUANTILES.values()])[:, 0],
                np.mean(sign * sums > 0),
            ]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=[*_QUANTILES, "probability"])
    return table.rename_axis("measure").assign(
        explosive=max(one.diagnostics["explosive_share"] for one in (high, low)),
        observations=fitted.model.diagnostics["observations"],
    )


def debt_effects(panel: pd.DataFrame, later: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """`debt_effect` for each of `VARIANTS`, indexed by group, variant and measure.

    A last column gives GDP's own impact response at 60% debt. `later` is the 2023 vintage.
    Variants that end after their panel does are left out.
    """
    return _effects(VARIANTS, panel, {LATER_VINTAGE: later}, options)


def departures(
    panel: pd.DataFrame, vintages: Mapping[str, pd.DataFrame], **options: Any
) -> pd.DataFrame:
    """As `debt_effects`, for `DEPARTURES`. `vintages` has "AMECO 2018" and "AMECO 2023"."""
    require_known(["AMECO 2018", "AMECO 2023"], vintages, "vintage")
    return _effects(DEPARTURES, panel, vintages, options)


def impact_weights(fitted: Estimate) -> pd.DataFrame:
    """Each observation's "debt", and its "weight" in how GDP's impact response depends on debt."""
    design = fitted.model.design
    return pd.DataFrame(
        {"debt": design.state, "weight": design.weights("G times debt", equation="Y")}
    )


def tally(effects: pd.DataFrame) -> pd.DataFrame:
    """For each measure, how many variants' bands exclude zero, and on which side."""
    probability = effects["probability"]
    flags = {
        ("The paper's sign", "median"): probability > 0.5,
        ("The paper's sign", "68% band"): probability > 0.84,
        ("The paper's sign", "90% band"): probability > 0.95,
        ("The opposite sign", "median"): probability <= 0.5,
        ("The opposite sign", "68% band"): probability < 0.16,
        ("The opposite sign", "90% band"): probability < 0.05,
    }
    return pd.DataFrame(flags).groupby("measure", sort=False).sum()


def survivors(effects: pd.DataFrame) -> list[str]:
    """The measures whose 68% band is on the paper's side in most variants, and never opposite."""
    counts = tally(effects)
    variants = len(effects) / len(counts)
    most = counts["The paper's sign", "68% band"] > variants / 2
    return list(counts.index[most & (counts["The opposite sign", "68% band"] == 0)])


def _effects(
    variants: Variants,
    panel: pd.DataFrame,
    panels_by_group: Mapping[str, pd.DataFrame],
    options: Mapping[str, Any],
) -> pd.DataFrame:
    tasks = {}
    for group, members in variants.items():
        data = panels_by_group.get(group, panel)
        last = data["G"].dropna().index.get_level_values("year").max()
        for name, changes in members.items():
            if changes.get("last_year", last) <= last:
                tasks[group, name] = (data, changes)
    tables = parallel_map(partial(_run, options), list(tasks.values()), label="Variants")
    return pd.concat(dict(zip(tasks, tables, strict=True)), names=["group", "variant"])


def _run(options: Mapping[str, Any], task: tuple[pd.DataFrame, dict[str, Any]]) -> pd.DataFrame:
    panel, changes = task
    fitted = estimate(panel, **{**options, **changes})
    return debt_effect(fitted).assign(**{"impact at 60%": fitted.responses(60, horizon=0)["Y"][0]})
