"""A column of dates beside each series, as spreadsheet add-ins write them."""

import re
from dataclasses import replace

from paperlib.user_data.cells import fold
from paperlib.user_data.notation.dates import could_be_date
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.date_column import is_count
from paperlib.user_data.tables.down import Down
from paperlib.user_data.tables.periods import FEWEST_DATES, share
from paperlib.user_data.tables.survey import Layout, Survey
from paperlib.user_data.tables.table import TIME_NAMES


def read(survey: Survey) -> CodedSeries | None:
    down, request = survey.down, survey.request
    table = down.table
    if len(down.time) != 1 or request.time or request.chosen:
        return None
    sides = _sides(down)
    if len(sides) < 2 or all(table.column(j) == table.column(sides[0]) for j in sides[1:]):
        return None
    if not all(j + 1 in down.figures and j + 1 not in sides for j in sides):
        return None
    blocks = {j: replace(down, time=[j]).series(()) for j in sides}

    def observations(number: int) -> list[Observation]:
        own = max((j for j in sides if j < number), default=sides[0])
        return list(blocks[own].observations(number))

    series = blocks[down.time[0]]
    keys = series.keys.noting("each series is dated by the nearest column of dates to its left")
    return replace(series, keys=keys, observations=observations)


def _sides(down: Down) -> list[int]:
    """The columns that have the dates' heading, or mostly the same dates under any other."""
    table, time = down.table, down.time[0]
    # pandas and R number the headings that repeat.
    headings = [re.sub(r"[._ ]*\d+$", "", fold(name)) for name in table.header]
    dates = set(table.column(time))

    def is_side(j: int) -> bool:
        if headings[j] == headings[time] and headings[j] in TIME_NAMES:
            return share(table, j, could_be_date) > 0.5
        if share(table, j, dates.__contains__) <= 0.5 or is_count(table, j):
            return False
        # The year of an event, such as a country's last election, repeats.
        cells = [cell for cell in table.column(j) if cell != ""]
        return len(set(cells)) == len(cells) >= FEWEST_DATES

    return [
        j for j in sorted({time, *(k - 1 for k in down.figures if k)}) if j == time or is_side(j)
    ]


LAYOUT = Layout(position=80, read=read)
