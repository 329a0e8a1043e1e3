"""The IMF's World Economic Outlook, in which a column says where each series' projections start."""

from dataclasses import replace

from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.marks import flag_by_cutoff, is_cutoff_heading
from paperlib.user_data.tables.survey import Layout, Survey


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

    return replace(across.series(), observations=observations)


LAYOUT = Layout(position=5, read=read)
