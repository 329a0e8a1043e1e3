"""Workbooks from Eurostat's data browser: "Sheet 1", "Sheet 2" and so on.

Lines above each table give the codes that hold for all of it, as "Unit of measure [UNIT]" beside
"Million euro [MEUR]". The rest are under "GEO (Codes)" or "GEO (Labels)", and TIME runs either way.
"""

import re
from dataclasses import replace
from itertools import islice

from paperlib.user_data.cells import Cell, plain, text_of
from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.survey import Layout, Survey
from paperlib.user_data.tables.table import Table

_DIMENSION = re.compile(r"(\w+) \((?:Codes|Labels)\)")
_CODED = re.compile(r"(.+) \[([^\[\]]+)\]")
_SEARCHED_ROWS = 30


def read(survey: Survey) -> CodedSeries | None:
    top = dict(islice(survey.sheet.rows.items(), _SEARCHED_ROWS))
    corner = next((n for n, row in top.items() if _DIMENSION.fullmatch(text_of(row[0]))), None)
    if corner is None:
        return None
    if survey.across:
        series = survey.across.series()
        under = [plain(text_of(cell)) for cell in top[corner]]
        keys = _with_dimensions(series.keys, under)
    else:
        series = survey.down.series(survey.request.chosen)
        keys = _with_dimensions(series.keys, series.keys.header)
    series = replace(series, keys=keys)
    start = min(corner, survey.across.top if survey.across else corner)
    for row in (row for number, row in top.items() if number < start):
        texts = [plain(text_of(cell)) for cell in row if cell != ""]
        if len(texts) == 2 and not texts[0].endswith(":"):
            series = _with_line(series, *texts)
    return series


def _with_dimensions(keys: Table, headings: list[str]) -> Table:
    """With a first column `geo` for "GEO (Codes)" and "GEO (Labels)", which takes either."""
    places: dict[str, list[int]] = {}
    for position, heading in enumerate(headings[: len(keys.header)]):
        if found := _DIMENSION.fullmatch(heading):
            places.setdefault(found[1].lower(), []).append(position)
    synonyms: dict[str, dict[Cell, str]] = {
        name: {key[at[0]]: text_of(key[at[-1]]) for key in keys.rows.values()}
        for name, at in places.items()
        if len(at) > 1
    }
    rows = {n: [*(key[at[0]] for at in places.values()), *key] for n, key in keys.rows.items()}
    return replace(keys, header=[*places, *keys.header], rows=rows, synonyms=synonyms)


def _with_line(series: CodedSeries, heading: str, text: str) -> CodedSeries:
    column, value = _CODED.fullmatch(heading), _CODED.fullmatch(text)
    names = [column[2].lower(), column[1]] if column else [heading]
    names = [name for name in names if not series.has_column(name)]
    series = series.with_codes(dict.fromkeys(names, value[2] if value else text))
    labels: dict[Cell, str] = {value[2]: value[1]} if value else {}
    synonyms = series.keys.synonyms | dict.fromkeys(names, labels)
    return replace(series, keys=replace(series.keys, synonyms=synonyms))


LAYOUT = Layout(position=10, read=read)
