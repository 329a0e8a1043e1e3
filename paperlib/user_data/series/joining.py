"""The series of several files or sheets, side by side on their dates."""

from collections.abc import Mapping

import pandas as pd

from paperlib.core.errors import InputError
from paperlib.user_data.cells import fold, listed
from paperlib.user_data.notation.dates import extent_text
from paperlib.user_data.notation.mixed_dates import frequency_word, in_months
from paperlib.user_data.series.frequency import FREQUENCIES


def joined(parts: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, list[str]]:
    """One frame from `parts`, by their sources. A part without units is common to all units."""
    if len(parts) == 1:
        return next(iter(parts.values())), []
    _require_one_frequency(parts)
    _require_shared_dates(parts)
    panels = {source: part for source, part in parts.items() if part.index.nlevels > 1}
    if not panels:
        return pd.concat(parts.values(), axis=1).sort_index(), []
    panels, notes = _with_one_spelling(panels)
    frame = pd.concat(panels.values(), axis=1).sort_index()
    common = {source: part for source, part in parts.items() if source not in panels}
    spread = [part.reindex(_dates(frame)).set_axis(frame.index) for part in common.values()]
    notes += [
        f"{source} has no column {frame.index.names[0]!r}, so every unit gets its {listed(part)}"
        for source, part in common.items()
    ]
    return pd.concat([frame, *spread], axis=1), notes


def _dates(frame: pd.DataFrame) -> pd.Index:
    return frame.index.get_level_values(-1)


def _require_one_frequency(parts: Mapping[str, pd.DataFrame]) -> None:
    dates = {source: _dates(part) for source, part in parts.items()}
    for source, own in dates.items():
        if own.dtype.kind == "i":
            raise InputError(f"{source} has no dates on which to join it to the other files")
    months = {source: in_months(own)[1] for source, own in dates.items()}
    finest, *_, coarsest = sorted(months, key=months.__getitem__)
    if (longest := months[coarsest]) != months[finest]:
        fitting = [
            n for n in FREQUENCIES.values() if all(n % (m or 1) == 0 for m in months.values())
        ]
        remedy = f"; aggregate with --frequency {frequency_word(min(fitting))}" if fitting else ""
        raise InputError(
            f"the series differ in frequency: {finest} is {frequency_word(months[finest])}, and "
            f"{coarsest} is {frequency_word(longest)}{remedy}"
        )
    for source, own in dates.items():
        if own.dtype != dates[finest].dtype:
            raise InputError(
                f"{finest} and {source} count their periods in different ways: "
                f"{dates[finest].dtype} and {own.dtype}"
            )


def _require_shared_dates(parts: Mapping[str, pd.DataFrame]) -> None:
    held = {source: _dates(part.dropna(how="all")).unique() for source, part in parts.items()}
    held = {source: dates for source, dates in held.items() if len(dates)}
    for source, dates in reversed(held.items()):
        others = {name: own for name, own in held.items() if name != source}
        if others and not any(dates.isin(own).any() for own in others.values()):
            other, own = next(iter(others.items()))
            raise InputError(
                f"{source} has no date in common with the other series: it runs "
                f"{extent_text(dates)}, and {other} {extent_text(own)}"
            )


def _with_one_spelling(
    panels: Mapping[str, pd.DataFrame],
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """The panels with each unit as the first of them spells it; and which units each one lacks."""
    names = next(iter(panels.values())).index.names
    spellings: dict[str, str] = {}
    spelt, units = {}, {}
    for source, panel in panels.items():
        index = panel.index.remove_unused_levels()
        units[source] = [spellings.setdefault(fold(unit), unit) for unit in index.levels[0]]
        spelt[source] = panel.set_axis(index.set_levels(units[source], level=0).set_names(names))
    notes = []
    for source, own in units.items():
        others = sorted({unit for name in units if name != source for unit in units[name]})
        if others and set(own).isdisjoint(others):
            raise InputError(
                f"{source} has no unit in common with the other series: it has {listed(own, 4)}, "
                f"and they have {listed(others, 4)}"
            )
        if lacking := sorted(set(others) - set(own)):
            notes.append(f"{source} has no rows for {listed(lacking)}")
    return spelt, notes
