"""A row for each year and a column for each quarter or month, as the US BLS prints a series."""

from dataclasses import replace
from itertools import islice

from paperlib.user_data.cells import Cell, text_of
from paperlib.user_data.notation.date_labels import date_label, named_part
from paperlib.user_data.notation.year_and_part import joined_labels
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.down import dated
from paperlib.user_data.tables.header import table_below
from paperlib.user_data.tables.periods import ending, is_whole_year, share
from paperlib.user_data.tables.survey import Layout, Survey

_SEARCHED_ROWS, _SEARCHED_COLUMNS = 30, 30
# Quarters may go by their first or last months.
_WHOLE_YEARS = (
    ("quarter", range(1, 5)),
    ("month", range(1, 13)),
    ("month", range(1, 13, 3)),
    ("month", range(3, 13, 3)),
)


def read(survey: Survey) -> CodedSeries | None:
    top = dict(islice(survey.sheet.rows.items(), _SEARCHED_ROWS))
    heading = next((number for number, row in top.items() if _whole_year(row)), None)
    if heading is None or any(map(named_part, survey.request.series)):
        return None
    table, parts = table_below(survey.sheet, heading), _whole_year(top[heading])
    time = next((j for j in range(parts[0]) if share(table, j, _is_year) > 0.5), None)
    if time is None or any(map(table.has_column, survey.request.series)):
        return None
    sides = [j for j in range(parts[0]) if j != time]
    for j in sides:
        table = table.filled(j)
    blocks: dict[tuple[Cell, ...], list[int]] = {}
    for number, row in table.rows.items():
        blocks.setdefault(tuple(row[j] for j in sides), []).append(number)
    members = {numbers[0]: numbers for numbers in blocks.values()}
    years = dict(zip(table.rows, table.column(time), strict=True))

    def observations(first: int) -> list[Observation]:
        in_order = sorted(members[first], key=lambda number: ending(years[number]) or (9999, 0))
        places = [(number, j) for number in in_order for j in parts]
        # A year is given once, so that April to March can be seen to run into the next.
        given = [years[number] if j == parts[0] else "" for number, j in places]
        dates = joined_labels(given, [table.header[j] for _, j in places], "")
        cells = [(date, table.rows[n][j], "") for date, (n, j) in zip(dates, places, strict=True)]
        return dated([number for number, _ in places], cells)

    header = [table.header[j] or f"column {j + 1}" for j in sides]
    keys = {numbers[0]: list(key) for key, numbers in blocks.items()}
    series = CodedSeries(keys=replace(table, header=header, rows=keys), observations=observations)
    # Lines above, such as "Series Id:" beside a code, hold for the whole table.
    lines = [[cell for cell in row if cell != ""] for n, row in top.items() if n < heading]
    return series.with_codes(
        {text_of(line[0]).rstrip(":"): line[1] for line in lines if len(line) == 2}
    )


def _whole_year(row: list[Cell]) -> list[int]:
    """Where the row names each quarter or month once; empty if it does not."""
    words = {j: c for j, c in enumerate(row[:_SEARCHED_COLUMNS]) if isinstance(c, str)}
    found = {j: part for j, cell in words.items() if (part := named_part(cell))}
    for kind, numbers in _WHOLE_YEARS:
        places = [j for j in found if found[j][0] == kind]
        if sorted(found[j][1] for j in places) == list(numbers):
            return places
    return []


def _is_year(cell: Cell) -> bool:
    """On its own, the split year 2000-01 reads as a month."""
    label = date_label(cell)
    return is_whole_year(cell) or (label is not None and label.first == (label.year + 1) % 100)


LAYOUT = Layout(position=55, read=read)
