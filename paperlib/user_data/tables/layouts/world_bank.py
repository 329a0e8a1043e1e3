"""The World Bank's DataBank, which puts a code after each heading: "1990 [YR1990]"."""

import re
from dataclasses import replace
from itertools import islice

from paperlib.user_data.cells import Cell, fold, text_of
from paperlib.user_data.tables.coded import Source
from paperlib.user_data.tables.survey import Layout, Survey

_CODED = re.compile(r"(.+) \[([A-Z]{2}[\w.]+)\]")
_SEARCHED_ROWS = 30


def read(survey: Survey) -> Source | None:
    sheet, request = survey.sheet, survey.request
    wanted = set(map(fold, request.series))
    for number, row in islice(sheet.rows.items(), _SEARCHED_ROWS):
        header = [_heading(cell, wanted) for cell in row]
        # A lone code, after an empty cell, is a line over one of Eurostat's tables.
        if header != row and "" not in row[:2]:
            bare = Survey(replace(sheet, rows=sheet.rows | {number: header}), request)
            if bare.across:
                return bare.across.series()
            return bare.down.marked(bare.down.table, request.chosen)
    return None


def _heading(cell: Cell, wanted: set[str]) -> Cell:
    """A date without its code; a series by its code or its label, if the user names it so."""
    if not (found := _CODED.fullmatch(text_of(cell))) or fold(cell) in wanted:
        return cell
    if found[2].startswith("YR"):
        return found[1]
    return next((word for word in found.groups() if fold(word) in wanted), cell)


LAYOUT = Layout(position=20, read=read)
