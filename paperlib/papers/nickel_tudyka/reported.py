"""Each number that the paper reports, by scorecard id: its definition, and whether it holds.

Year 0 is the year of the shock. NaN stands for what never happens, or lies at the end of a search.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.papers.nickel_tudyka.paths import Paths
from paperlib.papers.nickel_tudyka.specification import HIGH_DEBT, LOW_DEBT, Specification
from paperlib.report.scorecard import fits_any, headline, holds

# For each table: its debt ratios, and the sign from which each row's response changes.
TABLES: dict[str, tuple[tuple[int, ...], dict[str, int]]] = {
    "sign": ((35, 60, 90, 112), {"G": 1, "Y": 1, "I": 1, "D": -1, "TB": -1}),
    "cumsign": ((65, 85, 105, 112), {"G": 1, "Y": 1, "I": 1, "TB": -1}),
}
# These were set aside before any was computed, and chose no reading.
HELD_OUT = "nt.text.*"
HEADLINE, ALSO_CHOSEN, SET_ASIDE = "Headline", "Also chosen", "Held out"


def main_numbers(paths: Paths) -> dict[str, float]:
    """Tables 1 and 2, the impact responses, the range of debt, and the threshold for GDP."""
    debt = paths.sample["D"].to_numpy()
    numbers = {
        "nt.impact.y": paths.path("Y", float(np.median(debt)))[0],
        "nt.impact.tb.d110": paths.path("TB", 110)[0],
        "nt.debt.p95": np.quantile(debt, 0.95),
        "nt.debt.lowest": debt.min(),
        "nt.debt.highest": debt.max(),
        **_thresholds(paths, {"nt.threshold": ("Y", True, 1)}),
    }
    for table, (debts, signs) in TABLES.items():
        for at in debts:
            for name, sign in signs.items():
                path = paths.path(name, at, summed=table == "cumsign")
                numbers[cell_id(table, name, at)] = _turns_negative(sign * path)
    return numbers


def other_numbers(paths: Paths) -> dict[str, float]:
    """The rest of sections 3 and 5. "Low" and "high" debt are the figures' outer columns."""
    debt = paths.sample["D"].to_numpy()
    balance = paths.path("TB", 110)
    thresholds = {
        "nt.text.threshold.g": ("G", False, 1),
        "nt.text.threshold.y": ("Y", False, 1),
        "nt.text.threshold.cum_i": ("I", True, 1),
        "nt.text.threshold.cum_tb": ("TB", True, -1),
    }
    return {
        "nt.text.debt.mode": float(np.bincount(debt.round().astype(int)).argmax()),
        "nt.text.g.half_life": _turns_negative(paths.path("G", float(np.median(debt))) - 0.5),
        f"nt.text.d.peak_year.d{LOW_DEBT}": _peak_year(paths.path("D", LOW_DEBT)),
        "nt.text.tb.peak.d110": balance.max(),
        "nt.text.tb.peak_year.d110": _peak_year(balance),
        **{
            f"nt.text.i.recovery.d{at}": _recovers(paths.path("I", at))
            for at in (LOW_DEBT, HIGH_DEBT)
        },
        **_thresholds(paths, thresholds),
        "nt.text.cumsign.i.d27": _turns_negative(paths.path("I", 27, summed=True)),
        "nt.text.cumsign.tb.d60": _turns_negative(-paths.path("TB", 60, summed=True)),
    }


def section_6_numbers(
    paths_of: Callable[..., Paths], panel: pd.DataFrame, choices: Mapping[str, Any]
) -> dict[str, float]:
    """The numbers from the models with no interaction and with the interest rate.

    `paths_of(panel, **choices)` fits one model. Not every vintage has the interest rate.
    """
    balance = paths_of(panel, **{**choices, "interacted": False}).path("TB", None, summed=True)
    found = dict.fromkeys(["impact", "peak", "peak_year"], np.nan)
    if panel["R"].notna().any():
        with_rate = {**choices, "variables": (*Specification.variables, "R")}
        rate = paths_of(panel, **with_rate).path("R", LOW_DEBT)
        found = {"impact": rate[0], "peak": rate.max(), "peak_year": _peak_year(rate)}
    return {
        "nt.text.no_interaction.cumsign.tb": _turns_negative(-balance),
        **{f"nt.text.rate.{name}.d{LOW_DEBT}": value for name, value in found.items()},
    }


def cell_id(table: str, variable: str, debt: int) -> str:
    return f"nt.{table}.{variable.lower()}.d{debt}"


def evaluated_range(sample: pd.DataFrame) -> tuple[int, int]:
    """The 5th and 95th percentiles of the debt ratio, between which the paper evaluates."""
    low, high = np.quantile(sample["D"].to_numpy(), [0.05, 0.95]).round()
    return int(low), int(high)


def holding(numbers: pd.DataFrame) -> pd.DataFrame:
    """Whether each number matches or is close. Rows are readings, and columns scorecard ids."""
    return holds("nickel_tudyka", numbers.T).rename_axis(None).T


def groups(ids: pd.Index) -> pd.Series:
    """For each id: a headline number, another that was in view, or one that was held out."""
    aside = [fits_any(name, HELD_OUT) for name in ids]
    main = ids.isin(headline("nickel_tudyka").index)
    return pd.Series(np.select([main, aside], [HEADLINE, SET_ASIDE], ALSO_CHOSEN), ids)


def held(numbers: pd.DataFrame) -> pd.DataFrame:
    """For each row of `numbers`, how many hold in each of the `groups`."""
    flags = holding(numbers)
    return flags.T.groupby(groups(flags.columns), sort=False).sum().T


def _thresholds(paths: Paths, wanted: Mapping[str, tuple[str, bool, int]]) -> dict[str, float]:
    """The lowest whole debt ratios at which responses are ever on the other side of a sign.

    `wanted` gives each id's variable, whether it is summed, and the sign.
    """
    low, high = evaluated_range(paths.sample)
    found: dict[str, float] = {}
    for debt in range(low, high + 1):
        for name, (variable, summed, sign) in wanted.items():
            if name not in found and (sign * paths.path(variable, debt, summed=summed) < 0).any():
                # At the lowest ratio tried, the threshold may lie anywhere below.
                found[name] = debt if debt > low else np.nan
    return {name: found.get(name, np.nan) for name in wanted}


def _turns_negative(path: Array) -> float:
    """The first year below zero. A path that starts there does not make the change."""
    return float(np.argmax(path < 0)) if path[0] > 0 > path.min() else np.nan


def _recovers(path: Array) -> float:
    """The first year in which a path that began above zero is back there, after being below."""
    again = np.logical_or.accumulate(path < 0) & (path > 0)
    return float(again.argmax()) if path[0] > 0 and again.any() else np.nan


def _peak_year(path: Array) -> float:
    return float(path.argmax()) if path.argmax() < len(path) - 1 else np.nan
