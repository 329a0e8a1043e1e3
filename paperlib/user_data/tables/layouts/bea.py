"""The BEA's national accounts: numbered lines, whose titles repeat and carry footnotes' numbers."""

import re
from dataclasses import replace

from paperlib.user_data.cells import Cell, plain, text_of
from paperlib.user_data.tables.coded import CodedSeries, Observation
from paperlib.user_data.tables.survey import Layout, Survey

# As in "Gross investment2" and "Gross investment\\2\\".
_FOOTNOTE = re.compile(r"(?<=[a-z)]{3})\d(?:,\d)*$| ?\\[\d,\\]+\\$")
_NO_FIGURE = re.compile(r"-{3,}|\.{3,}")


def read(survey: Survey) -> CodedSeries | None:
    across = survey.across
    if across is None or across.table.header[0] != "Line" or min(across.dates) < 2:
        return None
    series = across.series()
    keys = series.keys
    for position, name in list(enumerate(("Line", "title", "code")))[: min(across.dates)]:
        if not across.table.header[position]:
            keys = keys.renamed(position, name)
    titles: dict[Cell, str] = {c: _FOOTNOTE.sub("", plain(text_of(c))) for c in keys.column(1)}

    def observations(number: int) -> list[Observation]:
        found = across.observations(number)
        return [one for one in found if not _NO_FIGURE.fullmatch(text_of(one[1]))]

    # A table may give one series on two lines, which then agree at every date.
    repeated = frozenset(keys.header[:2] if "code" in keys.header else ())
    keys = replace(keys, synonyms={keys.header[1]: titles})
    return CodedSeries(keys=keys, observations=observations, attributes=repeated)


LAYOUT = Layout(position=10, read=read)
