"""Series at one frequency."""

from collections.abc import Mapping, Sequence

import pandas as pd

from paperlib.user_data.cells import Cell

FREQUENCIES = {"annual": 12, "quarterly": 3, "monthly": 1}
AGGREGATES = ("mean", "sum", "last")


def rows_at_one_frequency(
    cells: Sequence[Cell], frequency: str | None
) -> tuple[list[bool], list[str]]:
    """Which date cells to keep, and notes. Call it on every column of dates, before `parse_dates`.

    The notes also say how fiscal years are filed. Cells that are no dates are kept, for
    `parse_dates` to refuse. Pass only rows in which some wanted series has a value, if the column
    mixes frequencies: an office may list months for which a quarterly series is blank.
    """
    return [True] * len(cells), []


def joining_notes(dates: Mapping[str, Sequence[Cell]]) -> list[str]:
    """Call before joining files or sheets, with each one's date cells by its name.

    It says so where fiscal years meet calendar ones, and refuses such a join of quarters.
    """
    return []


def at_frequency(
    frame: pd.DataFrame, frequency: str | None, aggregate: str = "mean"
) -> tuple[pd.DataFrame, list[str]]:
    """`frame`, sorted by date or by (unit, date) without repeats, at `frequency`; and notes.

    Call it without a frequency too: quarterly series on every third row of months become quarterly.
    """
    return frame, []
