"""The IMF's World Economic Outlook, in which a column says where each series' projections start."""

from dataclasses import replace
from itertools import islice

from paperlib.user_data.notation.numbers import decimal_marks
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.marks import flag_by_cutoff, is_cutoff_heading
from paperlib.user_data.tables.survey import Layout, Survey

_SEARCHED_ROWS = 400


def read(survey: Survey) -> CodedSeries | None:
    if (across := survey.across) is None:
        return None
    header = across.table.header
    position = next((j for j, name in enumerate(header) if is_cutoff_heading(name)), None)
    if position is None:
        return None

    def observations(number: int) -> list[Observation]:
        cutoff = across.table.rows[number][position]
        return [
            (date, cell, flags + flag_by_cutoff(header[position], cutoff, date))
            for date, cell, flags in across.observations(number)
        ]

    # Every figure has three decimals, so only large ones, in any series, show the decimal mark.
    top = islice(across.table.rows.values(), _SEARCHED_ROWS)
    marks = decimal_marks(row[j] for row in top for j in across.dates)
    series = across.series()
    keys = replace(series.keys, decimal=marks.pop() if len(marks) == 1 else None)
    return replace(series, keys=keys, observations=observations)


LAYOUT = Layout(position=5, read=read)
