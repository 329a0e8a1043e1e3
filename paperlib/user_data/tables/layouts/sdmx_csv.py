"""SDMX-CSV, as from Eurostat, the ECB and the OECD: with codes, labels, or both.

Both may share a cell, as in "DE: Germany" under "geo: Country", or stand in a pair of columns,
as the OECD's REF_AREA and "Reference area" do.
"""

import re
from dataclasses import replace
from itertools import islice

from paperlib.user_data.cells import Cell, fold, text_of
from paperlib.user_data.tables.coded import CodedSeries
from paperlib.user_data.tables.long import series_by_row
from paperlib.user_data.tables.survey import Layout, Survey
from paperlib.user_data.tables.table import Table

_LABELLED = re.compile(r"([A-Za-z0-9_@$-]+): ?(.+)")
_CODE = re.compile(r"[A-Z][A-Z0-9_]*")


def read(survey: Survey) -> CodedSeries | None:
    down, request = survey.down, survey.request
    table = down.table
    codes = [fold(name.split(":")[0]) for name in table.header]
    chosen = set(map(fold, request.chosen))
    header = [_heading(name, chosen) for name in table.header]
    pairs = _pairs(header)
    # The OECD's earlier files have the same pairs, under TIME and Value.
    standard = ("time_period", "obs_value")
    names = ("time", "value") if pairs and "time_period" not in codes else standard
    if not set(names) <= set(codes) or any(map(table.has_column, request.series)):
        return None
    time, value = map(codes.index, names)
    table = replace(table, header=header, decimal="." if table.separator == "," else None)
    if any(":" in text_of(row[time]) for row in islice(table.rows.values(), 1)):
        table = table.with_column(time, [_date(cell) for cell in table.column(time)])
    repeats = [pairs[j] for j in (time, value) if j in pairs]
    series = series_by_row(
        replace(down, table=table, time=[time]), value, without=repeats, chosen=request.chosen
    )
    # The standard puts a series' dimensions before its values, and attributes after them.
    attributes = {name for name in header[value:] if fold(name) not in ("unit_mult", "unit")}
    attributes |= {name for name in header if fold(name) in ("last update", "action")}
    attributes -= {header[label] for code, label in pairs.items() if header[code] not in attributes}
    keys = _with_labels(series.keys, {header[a]: header[b] for a, b in pairs.items()})
    return replace(series, keys=keys, attributes=series.flags | attributes)


def _heading(name: str, chosen: set[str]) -> str:
    """The code of "geo: Country", unless the user calls the column otherwise."""
    found = _LABELLED.fullmatch(name)
    if not found or fold(name) in chosen:
        return name
    return found[2] if fold(found[2]) in chosen and fold(found[1]) not in chosen else found[1]


def _date(cell: Cell) -> Cell:
    """Without the label of "2000-Q1: 2000-Q1"; but 2000:1 and a time of day stay whole."""
    found = re.fullmatch(r"(\d{4}[-\w]*):(?: .+|\1)", text_of(cell))
    return found[1] if found else cell


def _pairs(header: list[str]) -> dict[int, int]:
    """The position of each column of codes that has a column of labels after it, and of that."""
    pairs = {
        j: j + 1
        for j, name in enumerate(header[:-1])
        if _CODE.fullmatch(name) and not _CODE.fullmatch(header[j + 1])
    }
    is_paired = any(
        header[j] in ("TIME_PERIOD", "TIME") and "value" not in fold(header[j + 1]) for j in pairs
    )
    return pairs if is_paired else {}


def _with_labels(keys: Table, pairs: dict[str, str]) -> Table:
    """With codes alone in the cells, and each code and its label standing for the other."""
    synonyms = dict(keys.synonyms)
    for position, name in enumerate(keys.header):
        cells = keys.column(position)
        split = {cell: _LABELLED.fullmatch(text_of(cell)) for cell in set(cells)}
        if any(split.values()) and all(found or cell == "" for cell, found in split.items()):
            synonyms[name] = {found[1]: found[2] for found in split.values() if found}
            keys = keys.with_column(position, [f[1] if (f := split[c]) else c for c in cells])
    for code, label in pairs.items():
        if code in keys.header and label in keys.header:
            both = [keys.column(keys.header.index(name)) for name in (code, label)]
            for name, (own, other) in ((code, both), (label, both[::-1])):
                synonyms[name] = dict(zip(own, map(text_of, other), strict=True))
    return replace(keys, synonyms=synonyms)


LAYOUT = Layout(position=60, read=read)
