"""A date, a name and a value in each row, under any headings, as melt and pivot_longer give."""

from dataclasses import replace

from paperlib.user_data.cells import fold, listed
from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.down import Down
from paperlib.user_data.tables.long import VALUE_NAMES, series_by_row, value_column
from paperlib.user_data.tables.survey import Layout, Survey


def read(survey: Survey) -> CodedSeries | None:
    down, request = survey.down, survey.request
    table = down.table
    if any(map(table.has_column, request.series)) or not down.time:
        return None
    if not any(fold(name) in VALUE_NAMES for name in table.header) and not _names_rows(down):
        return None
    value, rivals = value_column(down, request.chosen)
    series = series_by_row(down, value, without=rivals, chosen=request.chosen)
    if set(series.keys.header) <= series.flags:
        return None
    if rivals:
        others = listed(repr(table.header[j]) for j in rivals)
        note = f"the values are those under {table.header[value]!r}, not {others}"
        series = replace(series, keys=series.keys.noting(note))
    return series


def _names_rows(down: Down) -> bool:
    """Whether a wanted name stands in a column of text, or of labelled numbers."""
    wanted = {fold(part) for name in down.names for part in (name, *name.split("+"))}
    texts = set(range(len(down.table.header))).difference(
        down.figures, down.time, down.flag_columns
    )
    words = [set(down.table.column(j)) for j in texts]
    words += [set(labels.values()) for labels in down.table.synonyms.values()]
    return any(fold(word) in wanted for column in words for word in column)


LAYOUT = Layout(position=95, read=read)
