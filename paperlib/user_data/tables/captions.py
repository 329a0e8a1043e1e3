"""Series that are named by their sheet, or by a title over the table, and not within it."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import PurePath

from paperlib.user_data.cells import fold, text_of
from paperlib.user_data.tables.coded import CodedSeries, Source
from paperlib.user_data.tables.long import VALUE_NAMES
from paperlib.user_data.tables.survey import Survey


def named_by_caption(source: Source, survey: Survey, file: str, names: Sequence[str]) -> Source:
    """The source, with any of `names` that its captions give made to name its series."""
    captions = _captions(survey)
    parts = [part for name in names for part in (name, *name.split("+"))]
    found = list(dict.fromkeys(part for part in parts if fold(part) in captions))
    if survey.across is None:
        down = survey.down
        chosen = set(map(fold, survey.request.chosen))
        figures = [j for j in down.figures if fold(down.table.header[j]) not in chosen]
        if len(figures) == 1:
            heading = down.table.header[figures[0]]
            if fold(heading) in ("", *VALUE_NAMES):
                found += [name for name in names if fold(name) == fold(PurePath(file).stem)]
            if not isinstance(source, CodedSeries) and (whole := set(found).intersection(names)):
                name = min(whole)
                note = f"took the column {heading or figures[0] + 1!r} for {name!r}"
                return source.renamed(figures[0], name).noting(note)
        if found and not isinstance(source, CodedSeries) and down.time and survey.sheet.name:
            source = down.series(survey.request.chosen)
    if isinstance(source, CodedSeries):
        if not source.keys.header:
            found += [name for name in names if fold(name) == fold(PurePath(file).stem)]
        return source.with_codes({f"caption {n}": part for n, part in enumerate(found, 1)})
    return source


def _captions(survey: Survey) -> set[str]:
    """The sheet's name and the cells over its table, whole and as in "Series: Output [Y]"."""
    sheet = survey.sheet
    top = survey.across.top if survey.across else min(survey.down.table.rows, default=0)
    above = takewhile(lambda number: number < top, sheet.rows)
    texts = [text_of(cell) for number in above for cell in sheet.rows[number][:4]]
    pieces = [piece for text in texts for piece in re.split(r"[:\[\]()]", text)]
    return set(map(fold, (sheet.name, PurePath(sheet.name).stem, *texts, *pieces))) - {""}
