"""A column of dates beside each series, as spreadsheet add-ins write them."""

import re
from dataclasses import replace

from paperlib.user_data.cells import fold
from paperlib.user_data.notation.dates import could_be_date
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.periods import share
from paperlib.user_data.tables.survey import Layout, Survey
from paperlib.user_data.tables.table import TIME_NAMES


def read(survey: Survey) -> CodedSeries | None:
    down, request = survey.down, survey.request
    table = down.table
    if len(down.time) != 1 or request.time or request.chosen:
        return None
    # pandas and R number the headings that repeat.
    headings = [re.sub(r"[._ ]*\d+$", "", fold(name)) for name in table.header]
    if (heading := headings[down.time[0]]) not in TIME_NAMES:
        return None
    sides = [j for j, name in enumerate(headings) if name == heading]
    sides = [j for j in sides if len(sides) > 1 and share(table, j, could_be_date) > 0.5]
    if not sides or all(table.column(j) == table.column(sides[0]) for j in sides[1:]):
        return None
    if not all(j + 1 in down.figures and j + 1 not in sides for j in sides):
        return None
    blocks = {j: replace(down, time=[j]).series(()) for j in sides}

    def observations(number: int) -> list[Observation]:
        own = max((j for j in sides if j < number), default=sides[0])
        return list(blocks[own].observations(number))

    return replace(blocks[down.time[0]], observations=observations)


LAYOUT = Layout(position=80, read=read)
