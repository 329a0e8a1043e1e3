"""Names over several rows, with dates down the side.

Britain's ONS gives each series a title, a code and a unit. pandas writes a row for each level of
its columns, such as country and variable. Offices break a long name over two rows.
"""

from collections.abc import Iterator
from itertools import pairwise

from paperlib.user_data.cells import fold, matches, text_of
from paperlib.user_data.tables.coded import CodedSeries, Source
from paperlib.user_data.tables.survey import Layout, Survey


def read(survey: Survey) -> Source | None:
    down, request = survey.down, survey.request
    if len(down.headings) < 2 or not down.time:
        return None
    series = down.series(request.chosen)
    if len(series.keys.header) < 2:
        return None
    if any(series.has_column(name) and not down.has_side_column(name) for name in request.chosen):
        return series
    table, named = down.table, set()
    for name in request.series:
        columns = series.rows_named(name) or list(_named_in_two_rows(series, name))
        if len(columns) > 1 and len(in_header := matches(name, down.table.header)) == 1:
            columns = _in_one_row(series, name, in_header[0] + 1) or columns
        if len(columns) > 1:
            return series
        if columns and columns[0] not in named:
            named.add(columns[0])
            table = table.naming(columns[0] - 1, name)
    return down.marked(table, request.chosen) if named else None


def _in_one_row(series: CodedSeries, name: str, column: int) -> list[int]:
    """The columns that have `name` in the same row as `column`. A unit m is not the series m."""
    keys = series.keys.rows
    levels = [level for level, cell in enumerate(keys.get(column, ())) if fold(cell) == fold(name)]
    return [n for n, key in keys.items() if any(fold(key[level]) == fold(name) for level in levels)]


def _named_in_two_rows(series: CodedSeries, name: str) -> Iterator[int]:
    for number, key in series.keys.rows.items():
        if fold(name) in (fold(f"{text_of(a)} {text_of(b)}") for a, b in pairwise(key)):
            yield number


LAYOUT = Layout(position=90, read=read)
