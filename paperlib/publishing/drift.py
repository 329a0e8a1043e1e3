"""What has moved between a record and a fresh build, beyond the noise of another processor."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from paperlib.publishing.shown import Number, Output, without_numbers
from paperlib.report.scorecard import COMPARED, agreement, paper_names, published

# Above what another processor does to a solver's result, and below the digits that pages print.
_RELATIVE, _ABSOLUTE = 5e-4, 1e-4
# Two Markov chains that rounding has parted agree only to simulation error.
_ROUGH_RELATIVE, _ROUGH_ABSOLUTE = 0.1, 0.02


def page_drift(
    recorded: Mapping[str, Output],
    fresh: Mapping[str, Output],
    *,
    same_processor: bool = True,
    rough: Collection[str] = (),
) -> list[str]:
    """A line for each output that is new, gone or changed. Those in `rough` need only be there."""
    gone = [name for name in recorded if name not in fresh]
    changes = []
    for name, output in fresh.items():
        former = name if name in recorded else _reworded(name, output, gone, recorded)
        if former is None:
            changes.append(f"{name!r} is new")
            continue
        if former in gone:
            gone.remove(former)
        if name not in rough:
            moves = _output_drift(recorded[former], output, same_processor)
            changes += [f"{name!r}, {move}" for move in moves]
    return changes + [f"{name!r} is gone" for name in gone]


def scorecard_drift(
    recorded: pd.DataFrame,
    fresh: pd.DataFrame,
    rough: Collection[str] = (),
    *,
    same_processor: bool = True,
) -> list[str]:
    """The same for scores, by id. The ids in `rough` need only agree to simulation error."""
    old = {row["id"]: row for row in recorded.to_dict("records")}
    units = pd.concat([published(paper).unit for paper in paper_names()]).to_dict()
    changes = []
    for row in fresh.astype({"ours": float}).to_dict("records"):
        if (former := old.pop(row["id"], None)) is None:
            changes.append(f"{row['id']} is new: {_score(row)}")
        elif not _same_score(former, row, row["id"] in rough, units.get(row["id"].split()[0])):
            changes.append(f"{row['id']} is {_score(row)}, and {_score(former)} is recorded")
        elif labels := _changed_labels(former, row, same_processor):
            changes.append(f"{row['id']} has another {' and '.join(labels)}")
    return changes + [f"{name} is gone" for name in old]


def _reworded(
    name: str, output: Output, gone: list[str], recorded: Mapping[str, Output]
) -> str | None:
    """The former name of an output whose first words were edited, if it had one."""
    unchanged = [old for old in gone if not list(_output_drift(recorded[old], output, False))]
    return next(iter(unchanged or get_close_matches(name, gone, n=1)), None)


def _output_drift(recorded: Output, fresh: Output, same_processor: bool) -> Iterator[str]:
    for part in recorded | fresh:
        old, new = recorded.get(part, []), fresh.get(part, [])
        if len(old) != len(new):
            yield f"{part}: shows {len(new)} numbers, and {len(old)} are recorded"
            continue
        # A digest opens with the size of what is drawn, and its sums may cancel to nothing.
        size = float(old[0] or 0) if part.startswith("panel") else 0.0
        pairs = zip(old, new, strict=True)
        moved = [(a, b) for a, b in pairs if not _same_number(a, b, size, same_processor)]
        if moved:
            more = f"; {len(moved)} of {len(old)} numbers moved" * (len(moved) > 1)
            yield f"{part}: shows {moved[0][1]}, and {moved[0][0]} is recorded{more}"


def _same_number(old: Number, new: Number, size: float, same_processor: bool) -> bool:
    if old is None or new is None:
        return old is new
    allowed = _ABSOLUTE + _RELATIVE * max(abs(float(old)), size)
    printed = [number for number in (old, new) if isinstance(number, str)]
    if len(printed) == 1:
        allowed += _last_digit(printed[0]) / 2
    elif printed and not same_processor and "." in printed[0]:
        # With no value behind it, noise that tips the rounding looks like a whole last digit.
        allowed += _last_digit(printed[0])
    return abs(float(new) - float(old)) <= allowed


def _last_digit(printed: str) -> float:
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _same_score(
    old: Mapping[Any, Any], new: Mapping[Any, Any], rough: bool, unit: float | None
) -> bool:
    if rough and old["status"] == new["status"] == "not scored":
        # A quick run's chains are too short to agree within any margin.
        return pd.isna(old["ours"]) == pd.isna(new["ours"])
    relative, absolute = (_ROUGH_RELATIVE, _ROUGH_ABSOLUTE) if rough else (_RELATIVE, _ABSOLUTE)
    if not np.isclose(new["ours"], old["ours"], relative, absolute, equal_nan=True):
        return False
    # A number on the edge between two statuses may fall on either side.
    statuses = {old["status"]}
    if unit is not None and old["status"] in COMPARED:
        margin = absolute + relative * abs(old["ours"])
        ends = (old["ours"] - margin, old["ours"] + margin)
        statuses |= {agreement(old["published"], end, unit) for end in ends}
    return new["status"] in statuses and bool(np.isclose(new["published"], old["published"]))


def _changed_labels(
    old: Mapping[Any, Any], new: Mapping[Any, Any], same_processor: bool
) -> list[str]:
    # A note may quote a rounded number, or name a rival reading that only just holds.
    columns = ["data", "chosen"] + ["note"] * (old["status"] == new["status"] and same_processor)
    return [column for column in columns if _words(old.get(column)) != _words(new.get(column))]


def _words(cell: Any) -> str:
    return without_numbers(cell) if isinstance(cell, str) else ""


def _score(row: Mapping[Any, Any]) -> str:
    ours = "empty" if pd.isna(row["ours"]) else f"{row['ours']:.6g}"
    return f"{ours} ({row['status']}; published {row['published']:g})"
