"""One simulated data set, written as offices and programs would write it.

`random_layout` combines the habits listed in `Layout`, and `write` makes the files. To cover one
more habit, add it there, say in `_settled` what it cannot go with, and write it in one step below.
"""

import datetime
import gzip
import random
from dataclasses import dataclass, field, fields, replace
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from tests.user_data import file_writers

ROMAN = ("I", "II", "III", "IV")
DAYS = {
    "first day": lambda p: f"{p.start_time:%Y-%m-%d}",
    "last day": lambda p: f"{p.end_time:%Y-%m-%d}",
    "day first": lambda p: f"{p.end_time:%d.%m.%Y}",
    "month first": lambda p: f"{p.start_time.month}/1/{p.year}",
    "short day": lambda p: f"{p.start_time:%d-%b-%y}",
    "with time": lambda p: f"{p.start_time:%Y-%m-%d %H:%M:%S}",
    "serial": lambda p: (p.start_time - pd.Timestamp("1899-12-30")).days,
    "typed": lambda p: p.start_time.date(),
}
NOTATIONS = {
    "Q": {
        "plain": str,
        "dash": lambda p: f"{p.year}-Q{p.quarter}",
        "space": lambda p: f"{p.year} Q{p.quarter}",
        "part first": lambda p: f"Q{p.quarter} {p.year}",
        "colon": lambda p: f"{p.year}:{p.quarter}",
        "words": lambda p: f"{p.year} {ROMAN[p.quarter - 1]}",
        "short": lambda p: f"{p.quarter}Q{p.year % 100:02}",
        "number": lambda p: p.year + (p.quarter - 1) / 4,
        **DAYS,
    },
    "M": {
        "plain": str,
        "dash": lambda p: f"{p.year}-M{p.month:02}",
        "space": lambda p: p.strftime("%Y %b").upper(),
        "part first": lambda p: p.strftime("%b %Y"),
        "colon": lambda p: f"{p.year}:{p.month:02}",
        "words": lambda p: p.strftime("%B %Y"),
        "short": lambda p: p.strftime("%b-%y"),
        "number": lambda p: 100 * p.year + p.month,
        **DAYS,
    },
    "Y": {
        "plain": str,
        "space": lambda p: f"FY {p.year}",
        "words": lambda p: f"FY{p.year}",
        "dash": lambda p: f"{p.year}-{(p.year + 1) % 100:02}",
        "short": lambda p: f"FY{p.year % 100:02}",
        "number": lambda p: p.year,
        **DAYS,
    },
}
NUMBERS = {
    "1234.5": {",": ""},
    "1,234.5": {},
    "1234,5": {",": "", ".": ","},
    "1.234,5": {",": ".", ".": ","},
    "1 234,5": {",": "\xa0", ".": ","},
    "1'234.5": {",": "'"},
}
NAMES = {"short": ("g", "y", "r"), "accents": ("Dépenses publiques", "PIB réel", "Écart")}
WORKBOOKS = {"xlsx": file_writers.xlsx, "ods": file_writers.ods, "xml": file_writers.excel_xml}
FREQUENCIES = {"Q": "quarterly", "M": "monthly", "Y": "annual"}
COUNTRIES = {"Aland": 2, "Bland": 1, "Cland": 3}
ACROSS = ("across", "years above parts", "eurostat")


def habit(plain, *others, chance=0.3):
    return field(default=plain, metadata={"others": others, "chance": chance})


@dataclass(frozen=True)
class Layout:
    """Each default is the plain way. `chance` is how often a random layout departs from it."""

    frequency: str = habit("Q", "Y", "M", chance=0.5)
    shape: str = habit("wide", "long", "sdmx", "year and part", *ACROSS, chance=0.7)
    kind: str = habit("text", "gzip", "zip", "html", "stata", *WORKBOOKS, chance=0.6)
    apart: str = habit("", "sheets", "files")
    notation: str = habit("plain", *list(NOTATIONS["Q"])[1:], chance=0.7)
    order: str = habit("oldest first", "newest first", "shuffled", chance=0.4)
    encoding: str = habit("utf-8", "utf-8-sig", "utf-16", "cp1252", chance=0.5)
    separator: str = habit(",", ";", "\t", "|", chance=0.6)
    quote_all: bool = habit(False, True)
    line_end: str = habit("\n", "\r\n", "\r")
    numbers: str = habit(*NUMBERS, chance=0.5)
    names: str = habit(*NAMES)
    headings: tuple = habit(
        ("date", "series", "value"),
        ("Period", "Indicator", "Amount"),
        ("when", "name", "x"),
        ("Zeit", "Merkmal", "Wert"),
        chance=0.5,
    )
    titles: bool = habit(False, True)
    footnotes: bool = habit(False, True)
    under_header: str = habit("", "release dates", "units")
    above_header: bool = habit(False, True, chance=0.2)
    margin: bool = habit(False, True, chance=0.2)
    row_numbers: bool = habit(False, True, chance=0.2)
    columns_reversed: bool = habit(False, True, chance=0.2)
    breaks: str = habit("", "empty rows", "header again", "closing average", chance=0.2)
    unused_column: bool = habit(False, True)
    said_once: bool = habit(False, True)
    flags: str = habit("", " p", "e", " (r)", "*", "column")
    annual_rows: str = habit("", "first", "after each year", chance=0.2)
    name_frequency: bool = habit(False, True, chance=0.6)
    projections: str = habit("", "on values", "on dates", "column", chance=0.25)
    countries: str = habit("", "names", "labels")
    panel: bool = habit(False, True)
    late_start: str | int = habit("", "empty", "..", "NA", -999)

    def departures(self):
        return {name: value for name, value in vars(self).items() if value != getattr(Layout, name)}


class Observation(NamedTuple):
    country: str
    period: pd.Period
    name: str
    value: float
    flagged: bool = False
    projected: bool = False


def random_layout(seed):
    rng = random.Random(seed)
    drawn = {
        one.name: rng.choice(one.metadata["others"])
        for one in fields(Layout)
        if rng.random() < one.metadata["chance"]
    }
    return _settled(Layout(**drawn))


def _settled(layout):
    """The layout less the habits that cannot go with its others."""

    def drop(condition, *names):
        nonlocal layout
        if condition:
            layout = replace(layout, **{name: getattr(Layout, name) for name in names})

    is_stata, in_parts = layout.kind == "stata", ("year and part", "years above parts")
    drop(is_stata and layout.shape in ACROSS, "shape")
    drop(layout.frequency == "Y" and layout.shape in in_parts, "shape")
    drop(layout.notation not in NOTATIONS[layout.frequency], "notation")
    drop(layout.shape in (*in_parts, "sdmx", "eurostat"), "notation")
    drop(layout.shape in ("sdmx", "eurostat"), "headings", "titles", "footnotes", "said_once")
    drop(layout.shape == "eurostat", "separator", "numbers", "quote_all", "unused_column")
    drop(layout.shape == "eurostat" and layout.kind not in ("gzip", "zip"), "kind")
    drop(layout.shape not in ("wide", "year and part"), "under_header", "above_header")
    drop(layout.shape in ("sdmx", "eurostat") or is_stata, "margin", "breaks", "row_numbers")
    drop(layout.shape in (*ACROSS, "sdmx"), "columns_reversed", "breaks")
    drop(layout.shape == "long" and layout.breaks == "closing average", "breaks")
    drop(layout.shape == "sdmx" and layout.separator == ",", "numbers")
    drop(layout.shape == "eurostat" and layout.projections == "column", "projections")
    drop(layout.shape in ACROSS and layout.flags == "column", "flags")
    drop(
        layout.shape in ACROSS and layout.projections == "column" and layout.frequency != "Y",
        "projections",
    )
    drop(layout.order == "shuffled" and (layout.shape in ACROSS or layout.said_once), "order")
    drop(layout.apart == "sheets" and layout.kind not in (*WORKBOOKS, "zip"), "apart")
    drop(layout.kind in (*WORKBOOKS, "stata"), "encoding", "numbers")
    drop(layout.kind in (*WORKBOOKS, "stata", "html"), "separator", "quote_all", "line_end")
    drop(is_stata, "names", "titles", "footnotes", "under_header", "said_once", "annual_rows")
    drop(is_stata, "above_header")
    drop(is_stata and layout.flags != "column", "flags")
    drop(is_stata and layout.projections != "column", "projections")
    drop(is_stata and layout.late_start in ("..", "NA"), "late_start")
    drop(not is_stata and layout.countries == "labels", "countries")
    drop(layout.frequency == "Y" or layout.notation in (*DAYS, "number"), "annual_rows")
    drop(layout.projections == "on dates" and layout.notation in (*DAYS, "number"), "projections")
    drop(not layout.countries, "panel")
    drop(layout.columns_reversed, "under_header")
    drop(not layout.annual_rows, "name_frequency")
    return layout


@cache
def _simulated(frequency):
    """Two series in levels and one about zero: 24 periods of data, and 4 of projections."""
    shocks = np.random.default_rng(0).standard_normal((28, 3))
    levels = np.array([2000, 9800]) * np.exp(np.cumsum(0.006 + 0.01 * shocks[:, :2], axis=0))
    periods = pd.period_range("1998-01-01", periods=len(shocks), freq=frequency)
    return pd.DataFrame(np.column_stack([levels, shocks[:, 2]]).round(2), periods)


def known(layout):
    """What a reader must find."""
    if layout.panel:
        return pd.concat({country: scale * _data(layout) for country, scale in COUNTRIES.items()})
    return _data(layout)


def _data(layout):
    frame = _simulated(layout.frequency)[:24].set_axis(NAMES[layout.names], axis=1).copy()
    if layout.late_start:
        frame.iloc[:2, 2] = np.nan
    return frame


def write(layout, folder):
    """The files, and the options that their user would give."""
    names, observations = NAMES[layout.names], _observations(layout)
    groups = [[name] for name in names] if layout.apart else [names]
    tables = {}
    for count, group in enumerate(groups, 1):
        held = [one for one in observations if one.name in group]
        shape = _across if layout.shape in ACROSS else _down
        tables[f"Table {count}"] = _framed(layout, shape(layout, held, group))
    books = [dict([item]) for item in tables.items()] if layout.apart == "files" else [tables]
    paths = [folder / f"data{count}" for count in range(len(books))]
    for path, book in zip(paths, books, strict=True):
        path.write_bytes(_saved(layout, book))
    options = {
        "where": layout.countries and not layout.panel and {_country_heading(layout): "Bland"},
        "unit": layout.panel and _country_heading(layout),
        "frequency": layout.name_frequency and FREQUENCIES[layout.frequency],
        "missing": layout.late_start == -999 and -999,
    }
    return paths, {name: value for name, value in options.items() if value}


def _observations(layout):
    """Every figure in the file, wanted or not, in the order in which they are written."""
    data = _data(layout)
    rows = list(zip(data.index, data.to_numpy().tolist(), strict=True))
    if layout.projections:
        ahead = _simulated(layout.frequency)[len(data) :]
        rows += zip(ahead.index, ahead.to_numpy().tolist(), strict=True)
    if layout.annual_rows:
        years = data.groupby(data.index.asfreq("Y")).sum()
        rows = [*zip(years.index, years.to_numpy().tolist(), strict=True), *rows]
    if layout.annual_rows == "after each year":
        rows.sort(key=lambda row: (row[0].year, row[0].freqstr.startswith("Y")))
    if layout.order == "newest first":
        rows.reverse()
    elif layout.order == "shuffled":
        random.Random(0).shuffle(rows)
    countries = COUNTRIES if layout.countries else {"": 1}
    flagged, last = set(data.index[[5, -2, -1]]), data.index[-1]
    return [
        Observation(
            country,
            period,
            name,
            scale * value,
            flagged=period in flagged,
            projected=period.freqstr == last.freqstr and period > last,
        )
        for country, scale in countries.items()
        for period, values in rows
        for name, value in zip(data, values, strict=True)
    ]


def _value(layout, one):
    if np.isnan(one.value):
        return "" if layout.late_start == "empty" else layout.late_start
    flag = layout.flags if one.flagged and layout.flags != "column" else ""
    flag += " f" * (one.projected and layout.projections == "on values")
    if layout.kind in (*WORKBOOKS, "stata") and not flag:
        return one.value
    return f"{one.value:,.2f}".translate(str.maketrans(NUMBERS[layout.numbers])) + flag


def _status(layout, one):
    """The cells that stand beside a value."""
    flag = ["p" * one.flagged] * (layout.flags == "column")
    status = ["Forecast" if one.projected else "Actual"] * (layout.projections == "column")
    return flag + status


def _date(layout, one):
    """One cell, or the year and its part."""
    period = one.period
    mark = "f" if layout.frequency == "Y" else " (f)"
    mark *= one.projected and layout.projections == "on dates"
    is_total = layout.annual_rows and period.freqstr.startswith("Y")
    if layout.shape in ("year and part", "years above parts"):
        part = f"Q{period.quarter}" if layout.frequency == "Q" else period.strftime("%b")
        return period.year, "Year" if is_total else part + mark
    label = str(period) if is_total else NOTATIONS[layout.frequency][layout.notation](period)
    if layout.kind == "stata" and layout.notation == "plain":
        return (period,)
    return (label + mark if mark else label,)


def _country_heading(layout):
    return {"sdmx": "REF_AREA", "eurostat": "geo"}.get(layout.shape, "country")


def _down(layout, observations, names):
    """Dates run down: the rows, with the header first."""
    time, series, value = layout.headings
    if layout.shape == "sdmx":
        time, series, value = "TIME_PERIOD", "NA_ITEM", "OBS_VALUE"
    dates = [time]
    if layout.shape == "year and part":
        dates = ["year", "quarter" if layout.frequency == "Q" else "month"]
    keys = [_country_heading(layout)] * bool(layout.countries) + dates
    is_long = layout.shape in ("long", "sdmx")
    values = [series, value] if is_long else list(names)
    beside = ["flag"] * (layout.flags == "column") + ["status"] * (layout.projections == "column")

    rows = []
    for _, run in groupby(observations, lambda one: one[: 3 if is_long else 2]):
        first, *_ = run = list(run)
        key = [first.country] * bool(layout.countries) + list(_date(layout, first))
        cells = [first.name] * is_long + [_value(layout, one) for one in run]
        rows.append(key + cells + _status(layout, first))
    if layout.said_once:
        rows = _said_once(rows, len(keys) - 1)
    above = [keys + values + beside]
    if layout.under_header:
        label, cell = ("Released", "2011-02-03")
        if layout.under_header == "units":
            label, cell = "Unit", "EUR million"
        above.append([label, *[""] * (len(keys) - 1), *[cell] * len(names), *[""] * len(beside)])
    if layout.unused_column:
        above = [[*row, "" if count else "remark"] for count, row in enumerate(above)]
        rows = [[*row, "" if count % 7 else "revised in 2020"] for count, row in enumerate(rows)]
    if layout.above_header:
        words = [f"Series {count}, seasonally adjusted" for count in range(1, len(names) + 1)]
        above.insert(0, [*[""] * len(keys), *words, *[""] * (len(above[0]) - len(keys + words))])
    if layout.breaks == "closing average":
        means = [_value(layout, one._replace(value=99.75)) for one in observations[: len(names)]]
        rows.append(
            [
                "Average",
                *[""] * (len(keys) - 1),
                *means,
                *[""] * (len(above[0]) - len(keys + means)),
            ]
        )
    if layout.columns_reversed:
        above, rows = ([row[::-1] for row in part] for part in (above, rows))
    above, rows = _numbered(layout, above, rows, "")
    between = {"empty rows": [[]], "header again": above}.get(layout.breaks, [])
    return above + rows[:12] + between + rows[12:]


def _across(layout, observations, names):
    """Dates run across: the rows, with one or two of headings first."""
    series = {}
    for one in observations:
        series.setdefault((one.country, one.name), []).append(one)
    dates = [_date(layout, one) for one in next(iter(series.values()))]
    keys = [_country_heading(layout)] * bool(layout.countries) + [layout.headings[1]]
    rows = [
        [*filter(None, key), *(_value(layout, one) for one in run)] for key, run in series.items()
    ]
    if layout.said_once:
        dates, rows = _said_once(dates, len(dates[0]) - 1), _said_once(rows, len(keys) - 1)
    above = [[*keys, *line] for line in zip(*dates, strict=True)]
    if layout.unused_column:
        above = [[*row[: len(keys)], "Unit", *row[len(keys) :]] for row in above]
        rows = [[*row[: len(keys)], "EUR million", *row[len(keys) :]] for row in rows]
    above, rows = _numbered(layout, above, rows, "Line")
    if layout.shape == "eurostat":
        width = len(keys)
        above = [[",".join(["freq", *keys]) + r"\TIME_PERIOD", *above[0][width:]]]
        code = FREQUENCIES[layout.frequency][0].upper()
        rows = [[",".join([code, *row[:width]]), *row[width:]] for row in rows]
    if layout.projections == "column":
        above[0].append("Estimates Start After")
        rows = [[*row, _data(layout).index[-1].year] for row in rows]
    return above + rows


def _numbered(layout, above, rows, heading):
    if not layout.row_numbers:
        return above, rows
    return [[heading, *row] for row in above], [[n, *row] for n, row in enumerate(rows, 1)]


def _said_once(rows, width):
    """Leave out the first cells of a row where they repeat those above, as merged cells do."""
    return [
        ["" if j < width and row[: j + 1] == above[: j + 1] else cell for j, cell in enumerate(row)]
        for above, row in zip([[], *rows], rows, strict=False)
    ]


def _framed(layout, rows):
    titles = [["National accounts, 1998 to 2025"], ["Last update", "2025-03-14"], []]
    footnotes = [[], ["Source: simulated; base year 2015 = 100"], ["p", "provisional"]]
    rows = titles * layout.titles + rows + footnotes * layout.footnotes
    return [[], *(["", *row] for row in rows)] if layout.margin else rows


def _saved(layout, tables):
    if layout.kind in WORKBOOKS:
        return WORKBOOKS[layout.kind](tables)
    first = next(iter(tables.values()))
    if layout.kind == "stata":
        return _stata(layout, first)
    if layout.kind == "zip":
        members = {f"{name}.csv": _text(layout, rows) for name, rows in tables.items()}
        return file_writers.zipped(members)
    return gzip.compress(_text(layout, first)) if layout.kind == "gzip" else _text(layout, first)


def _text(layout, rows):
    if layout.kind == "html":
        return file_writers.web_page(rows).encode(layout.encoding)
    separator = "\t" if layout.shape == "eurostat" else layout.separator
    style = {"quote_all": layout.quote_all, "line_end": layout.line_end}
    return file_writers.delimited(rows, separator, **style).encode(layout.encoding)


def _stata(layout, rows):
    columns, formats, labels = {}, {}, {}
    for name, *cells in zip(*rows, strict=True):
        if isinstance(cells[0], pd.Period):
            origin = pd.Period("1960", layout.frequency).ordinal
            counts = [cell.ordinal - origin + 1960 * (layout.frequency == "Y") for cell in cells]
            formats[name], cells = f"%t{layout.frequency.lower()}", counts
        elif isinstance(cells[0], datetime.date):
            formats[name] = "%td"
            cells = [(cell - datetime.date(1960, 1, 1)).days for cell in cells]
        elif name == _country_heading(layout) and layout.countries == "labels":
            labels[name] = dict(enumerate(sorted(set(cells)), 1))
            cells = [sorted(set(cells)).index(cell) + 1 for cell in cells]
        if not all(isinstance(cell, str) for cell in cells):
            cells = [np.nan if cell == "" else float(cell) for cell in cells]
        columns[name] = cells
    return file_writers.stata(pd.DataFrame(columns), formats=formats, labels=labels)
