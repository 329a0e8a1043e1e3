r"""Eurostat's bulk files: all codes in one cell under "freq,unit,geo\TIME_PERIOD"."""

from dataclasses import replace

from paperlib.user_data.cells import Cell, plain, text_of
from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.survey import Layout, Survey


def read(survey: Survey) -> CodedSeries | None:
    across = survey.across
    if across is None or min(across.dates) != 1 or "\\" not in across.table.header[0]:
        return None
    header = across.table.header[0].split("\\")[0].split(",")
    keys: dict[int, list[Cell]] = {
        number: [*map(plain, codes)]
        for number, row in across.table.rows.items()
        if len(codes := text_of(row[0]).split(",")) == len(header)
    }

    table = replace(across.table, header=header, rows=keys, decimal=".")
    return CodedSeries(keys=table, observations=across.observations)


LAYOUT = Layout(position=10, read=read)
