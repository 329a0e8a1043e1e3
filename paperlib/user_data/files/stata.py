"""Stata's files, with their dates and their value labels."""

import datetime
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd
from pandas.io.stata import StataReader

from paperlib.core import limits
from paperlib.user_data.cells import Cell, matches
from paperlib.user_data.files.grid import Sheet, sheet_of_frame
from paperlib.user_data.files.text import decode
from paperlib.user_data.notation.date_labels import date_label
from paperlib.user_data.notation.numbers import is_number

_EPOCH = datetime.date(1960, 1, 1)
_DATE_FORMAT = re.compile(r"%-?(?:t([cCdwmqhy])|d)")
_YEAR = re.compile(r"(1[5-9]|2[01])\d\d")
_IN_A_YEAR = {"h": 2, "q": 4, "m": 12, "w": 52}
_FEWEST_DATES = 6
_DAY = 86_400_000
# The midnights that came after a leap second, which %tC counts and %tc does not.
_AFTER_LEAP_SECONDS = sorted(
    (datetime.date(year, month, 1) - _EPOCH).days * _DAY
    for month, years in (
        (1, (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)),
        (7, (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)),
    )
    for year in years
)
# Larger codes stand for the missing values ., .a, ..., .z, which may have labels too.
_LARGEST_CODE = 2_147_483_620


def read(data: bytes, *, encoding: str | None, names: Sequence[str]) -> Sheet:
    """A labelled variable keeps its numbers, which are what counts in a series such as a dummy.

    Its labels are in `Sheet.labels`, and in one more column: `country_label` for `country`.
    """
    # pandas would give up on the whole file at one bad date or one repeated label.
    with StataReader(io.BytesIO(data), convert_dates=False, convert_categoricals=False) as reader:
        frame = reader.read()
        label_sets = reader.value_labels()
        # It has no public way to ask for these three.
        formats, set_names, version = reader._fmtlist, reader._lbllist, reader._format_version
    limits.require_within(frame.size, limits.CELLS, "cells")

    labels = {
        name: {float(code): text for code, text in label_sets[key].items() if code <= _LARGEST_CODE}
        for name, key in zip(frame.columns, set_names, strict=True)
        if key in label_sets
    }
    notes: list[str] = []
    if version < 118:
        frame, labels, notes = _decoded(frame, labels, encoding, names)
    labels = {
        name: {code: text.strip() for code, text in texts.items()}
        for name, texts in labels.items()
        if texts
    }

    header, added = list(frame.columns), {}
    for name, texts in labels.items():
        labelled = frame[name].map(texts).astype(object).fillna(frame[name])
        if not matches(f"{name}_label", header):
            added[f"{name}_label"] = labelled
        if _hides_dates(frame[name], texts):
            frame[name] = labelled
        elif any(matches(wanted, [name]) for wanted in names) and _hides_numbers(texts):
            notes.append(
                f"{name!r} holds codes whose labels are other numbers, as Stata's encode leaves "
                f"them; the codes are used, and {name}_label has the labels"
            )
    for name, display in zip(header, formats, strict=True):
        if (found := _DATE_FORMAT.match(display)) and frame[name].dtype.kind in "fi":
            frame[name] = _dates(frame[name], found[1] or "d")
    sheet = sheet_of_frame(pd.concat([frame, pd.DataFrame(added, frame.index)], axis=1))
    return replace(sheet, labels=labels, notes=notes)


def _decoded(
    frame: pd.DataFrame,
    labels: dict[str, dict[float, str]],
    encoding: str | None,
    names: Sequence[str],
) -> tuple[pd.DataFrame, dict[str, dict[float, str]], list[str]]:
    """Before Stata 14 a file does not say its encoding, and pandas takes it for Latin-1."""
    columns = [name for name in frame.columns if frame[name].dtype.kind not in "fi"]
    held = [frame.columns, *(frame[name].unique() for name in columns)]
    held += [texts.values() for texts in labels.values()]
    unusual = sorted({text for texts in held for text in texts if not str(text).isascii()})
    if not unusual:
        return frame, labels, []
    joined, notes = decode("\x1e".join(unusual).encode("latin-1"), encoding=encoding, names=names)
    right = dict(zip(unusual, joined.split("\x1e"), strict=True))
    labels = {
        right.get(name, name): {code: right.get(text, text) for code, text in texts.items()}
        for name, texts in labels.items()
    }
    for name in columns:
        frame[name] = frame[name].map(lambda text: right.get(text, text))
    return frame.rename(columns=right), labels, notes


def _hides_dates(codes: pd.Series, labels: dict[float, str]) -> bool:
    """Stata's encode numbers dates by the alphabet and skips no code, so the labels must serve."""
    used = codes.dropna().unique()
    texts = [labels.get(code, "") for code in used]
    return len(used) >= _FEWEST_DATES and all(date_label(t) or _YEAR.fullmatch(t) for t in texts)


def _hides_numbers(labels: dict[float, str]) -> bool:
    differing = sum(is_number(text) and text != f"{code:g}" for code, text in labels.items())
    return 2 * differing > len(labels)


def _dates(column: pd.Series, unit: str) -> pd.Series:
    counts = column.astype(float)
    if unit in "cC" and column.dtype == np.float32:
        # Single precision may put a midnight a minute or two into the day before.
        counts += np.spacing(column.abs()).astype(float) / 2
    return counts.map({count: _date(count, unit) for count in counts.dropna().unique().tolist()})


def _date(count: float, unit: str) -> Cell:
    """The period's first day, or its year; else text, which is refused only where it is used."""
    with suppress(OverflowError, ValueError):
        if unit in "cCd":
            leaps = _AFTER_LEAP_SECONDS if unit == "C" else ()
            passed = sum(count >= midnight + 1000 * n for n, midnight in enumerate(leaps))
            days = count if unit == "d" else (count - 1000 * passed) / _DAY
            return _EPOCH + datetime.timedelta(days // 1)
        if count.is_integer() and unit == "y":
            return float(datetime.date(int(count), 1, 1).year)
        if count.is_integer():
            years, part = divmod(int(count), _IN_A_YEAR[unit])
            if unit == "w":
                return datetime.date(_EPOCH.year + years, 1, 1) + datetime.timedelta(weeks=part)
            return datetime.date(_EPOCH.year + years, 1 + part * 12 // _IN_A_YEAR[unit], 1)
    return f"{count:g} in Stata's format %t{unit}"
