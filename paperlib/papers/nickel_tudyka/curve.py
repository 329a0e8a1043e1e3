"""The specification curve: every combination of the open choices, fitted by least squares."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import pandas as pd

from paperlib.core.checks import require_count
from paperlib.papers.nickel_tudyka.paths import LeastSquares, Paths
from paperlib.papers.nickel_tudyka.readings import OPEN_CHOICES
from paperlib.papers.nickel_tudyka.reported import main_numbers, other_numbers, section_6_numbers
from paperlib.papers.nickel_tudyka.specification import HIGH_DEBT, LOW_DEBT

GAP = "GDP gap"
LOSS = "Total GDP turns from a gain to a loss"
LONG_RUN = "Those four together"
STEADY_IMPACT = "The impact on GDP changes by under a quarter"
ALL_CLAIMS = "All five together"


def specification_curve(panels: Mapping[str, pd.DataFrame], *, every: int = 1) -> pd.DataFrame:
    """A row per reading, indexed by its data and its answer to each of `OPEN_CHOICES`.

    Columns: `GAP`, which is GDP summed through year 10 at high debt less the same at low debt;
    whether each of the paper's claims is true; and the numbers of its baseline, by scorecard id.
    The first row has the book's choices and the first of `panels`. `every` thins out the rest.
    """
    require_count(every, "every")
    rows = {}
    for data, *answers in list(product(panels, *OPEN_CHOICES.values()))[::every]:
        changes: dict[str, Any] = {}
        for options, answer in zip(OPEN_CHOICES.values(), answers, strict=True):
            changes |= options[answer]
        paths = LeastSquares(panels[data], **changes)
        low, high = (paths.path("Y", debt, summed=True)[10] for debt in (LOW_DEBT, HIGH_DEBT))
        numbers = main_numbers(paths) | other_numbers(paths)
        rows[data, *answers] = {GAP: high - low, **claims(paths), **numbers}
    index = pd.MultiIndex.from_tuples(rows, names=["Data", *OPEN_CHOICES])
    return pd.DataFrame(rows.values(), index)


def claims(paths: Paths) -> dict[str, bool]:
    """Which of the findings of section 5 are true of these responses, at 40% and 109% debt."""

    def totals(variable: str, year: int) -> tuple[float, float]:
        low, high = (paths.path(variable, at, summed=True)[year] for at in (LOW_DEBT, HIGH_DEBT))
        return low, high

    spending, output, balance = totals("G", 20), totals("Y", 20), totals("TB", 20)
    impact = totals("Y", 0)
    found = {
        "Total spending is lower at high debt": spending[1] < spending[0],
        "Total GDP is lower at high debt": output[1] < output[0],
        LOSS: output[1] < 0 < output[0],
        "The trade balance turns from deficit to surplus": balance[0] < 0 < balance[1],
    }
    found[LONG_RUN] = all(found.values())
    # The paper says "approximately constant"; a quarter is the scorecard's limit for close.
    found[STEADY_IMPACT] = abs(impact[1] - impact[0]) < impact[0] / 4
    found[ALL_CLAIMS] = all(found.values())
    return {name: bool(true) for name, true in found.items()}


def least_squares_numbers(panel: pd.DataFrame, **choices: Any) -> pd.Series:
    """`results.reported_numbers`, from least squares in place of posterior medians."""
    paths = LeastSquares(panel, **choices)
    others = section_6_numbers(LeastSquares, panel, choices)
    return pd.Series(main_numbers(paths) | other_numbers(paths) | others)
