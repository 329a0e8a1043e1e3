"""AMECO's bulk files, in which one code, such as PRT.1.1.0.0.OVGD, holds country and variable."""

import re
from dataclasses import replace

from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.survey import Layout, Survey

_CODE = re.compile(r"(\w+)\.((?:\d+\.){4}(\w+))")


def read(survey: Survey) -> CodedSeries | None:
    if (across := survey.across) is None:
        return None
    table, first = across.table, min(across.dates)
    rows = {
        number: [*row[:first], *found.groups()]
        for number, row in table.rows.items()
        if (found := _CODE.fullmatch(str(row[0])))
    }
    if not rows:
        return None
    header = [*table.header[:first], "geo", "series", "variable"]
    keys = replace(table, header=header, rows=rows, decimal="." if table.separator == ";" else None)
    return CodedSeries(keys=keys, observations=across.observations)


LAYOUT = Layout(position=10, read=read)
