"""What the paper's figures and tables report, as tables without the draws."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.papers.nickel_tudyka.paths import PosteriorMedians
from paperlib.papers.nickel_tudyka.reported import (
    TABLES,
    cell_id,
    evaluated_range,
    main_numbers,
    other_numbers,
    section_6_numbers,
)
from paperlib.papers.nickel_tudyka.specification import HIGH_DEBT, LOW_DEBT, Estimate, estimate
from paperlib.responses import Responses
from paperlib.timeseries.panel.states import response_difference

# The text gives only the outer two of the figures' debt ratios; the inner two are Table 1's.
DEBTS = (LOW_DEBT, 60, 90, HIGH_DEBT)
FLOWS = ("G", "Y", "C", "I", "TB")


def by_debt(fitted: Estimate) -> dict[str, Responses]:
    """Responses at the figures' debt ratios, by column title."""
    if not fitted.specification.interacted:
        return {"No interaction": fitted.responses()}
    return {f"Debt {debt}%": fitted.responses(debt) for debt in DEBTS}


def cumulative(responses: Responses) -> Responses:
    """Running sums of the flow variables."""
    return responses.select([name for name in responses.variables if name in FLOWS]).cumulated()


def bands(columns: Mapping[str, Responses]) -> dict[str, pd.DataFrame]:
    """Medians and 68% bands, "yearly" and "cumulative", indexed by column, variable and horizon."""

    def table(named: Mapping[str, Responses]) -> pd.DataFrame:
        frames = [one.to_frame().assign(column=title) for title, one in named.items()]
        return pd.concat(frames).set_index(["column", "variable", "horizon"])

    sums = {title: cumulative(one) for title, one in columns.items()}
    return {"yearly": table(columns), "cumulative": table(sums)}


def main_bands(panel: pd.DataFrame, **options: Any) -> dict[str, Any]:
    """`bands` of the "responses" and of their "differences", and the "explosive" shares."""
    columns = by_debt(estimate(panel, **options))
    return {
        "responses": bands(columns),
        "differences": bands(_differences(columns)),
        "explosive": explosive_shares(columns),
    }


def explosive_shares(columns: Mapping[str, Responses]) -> pd.Series:
    return pd.Series({title: one.diagnostics["explosive_share"] for title, one in columns.items()})


def _differences(columns: Mapping[str, Responses]) -> dict[str, Responses]:
    """The outer and the inner pair of `by_debt`, high less low (Figures 5 and 6)."""
    return {
        f"Debt {high}% less {low}%": response_difference(
            columns[f"Debt {high}%"], columns[f"Debt {low}%"]
        )
        for low, high in (DEBTS[::3], DEBTS[1:3])
    }


def surfaces(panel: pd.DataFrame, *, points: int = 31, **options: Any) -> dict[str, pd.DataFrame]:
    """Median responses, "yearly" and "cumulative", by debt ratio (Figures 7 and 8)."""
    fitted = estimate(panel, **options)
    medians, names = PosteriorMedians(fitted), fitted.specification.variables
    rows: dict[str, dict[tuple[str, float], Array]] = {"yearly": {}, "cumulative": {}}
    for debt in np.linspace(*evaluated_range(fitted.sample), points):
        for name in names:
            rows["yearly"][name, debt] = medians.path(name, debt)
            if name in FLOWS:
                rows["cumulative"][name, debt] = medians.path(name, debt, summed=True)
    return {
        kind: pd.DataFrame(paths)
        .T.rename_axis(index=["variable", "at"], columns="horizon")
        .sort_index()
        for kind, paths in rows.items()
    }


def table_numbers(panel: pd.DataFrame, **options: Any) -> pd.Series:
    """Tables 1 and 2 and the text's main numbers, by scorecard id, as `reported` defines them."""
    return pd.Series(main_numbers(_medians(panel, **options)))


def text_numbers(panel: pd.DataFrame, **options: Any) -> pd.Series:
    """The other numbers in the text of sections 3, 5 and 6, by scorecard id."""
    others = section_6_numbers(_medians, panel, options)
    return pd.Series(other_numbers(_medians(panel, **options)) | others)


def reported_numbers(panel: pd.DataFrame, **options: Any) -> pd.Series:
    """Every number that the paper reports, by scorecard id."""
    return pd.concat([table_numbers(panel, **options), text_numbers(panel, **options)])


def probability_of_loss(
    panel: pd.DataFrame, debts: Sequence[float], **options: Any
) -> pd.DataFrame:
    """By debt ratio: how likely cumulative GDP is ever to be negative, and its lowest median."""
    medians = _medians(panel, **options)
    rows = {
        debt: {
            "chance": (medians.draws("Y", debt, summed=True) < 0).any(axis=1).mean(),
            "lowest median": medians.path("Y", debt, summed=True).min(),
        }
        for debt in debts
    }
    return pd.DataFrame(rows).T


def sign_table(table: str, numbers: Mapping[str, pd.Series]) -> pd.DataFrame:
    """Table 1 ("sign") or 2 ("cumsign"), with a column for each set of numbers at each ratio."""
    debts, signs = TABLES[table]

    def cell(values: pd.Series, name: str, debt: int) -> str:
        years = values.get(cell_id(table, name, debt), np.nan)
        return "–" if np.isnan(years) else f"{years:.0f}"

    return pd.DataFrame(
        {
            (f"Debt {debt}%", source): [cell(values, name, debt) for name in signs]
            for debt in debts
            for source, values in numbers.items()
        },
        index=[f"{name}, {'+ to −' if sign > 0 else '− to +'}" for name, sign in signs.items()],
    )


def _medians(panel: pd.DataFrame, **options: Any) -> PosteriorMedians:
    return PosteriorMedians(estimate(panel, **options))
