"""From sheets to tables of the wanted series: layouts, then `--where`, then who supplies what."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import EmptyColumnError, InputError
from paperlib.user_data.cells import Cell, fold, listed, matches, naming, position_of, text_of
from paperlib.user_data.files.grid import Sheet, sheet_of_frame
from paperlib.user_data.tables.captions import named_by_caption
from paperlib.user_data.tables.coded import CodedSeries, Source
from paperlib.user_data.tables.footnotes import with_footnotes
from paperlib.user_data.tables.periods import frequencies_of
from paperlib.user_data.tables.places import Place, refuse_unknown, suppliers
from paperlib.user_data.tables.registry import find_layouts, recognise
from paperlib.user_data.tables.survey import Request, Survey
from paperlib.user_data.tables.table import Table

Where = Mapping[str, str | float | Sequence[str | float]]


@dataclass(frozen=True, kw_only=True)
class Selection:
    """A table, the wanted `columns` that it supplies, and what names its dates and its units.

    Attributes:
        unit: None also for a table that is common to all of a panel's units.
        part: Words for the part of the file, where it gives several selections.
    """

    path: Path
    table: Table
    columns: list[str]
    time: str | None
    unit: str | None
    part: str = ""

    @property
    def source(self) -> str:
        """Words for where the table is, which no other selection shares."""
        return f"{self.path}, {self.part}" if self.part else str(self.path)


def select_tables(
    files: Mapping[Path, list[Sheet]],
    columns: Sequence[str],
    *,
    time: str | None,
    unit: str | None,
    where: Where,
    sheet: str | None,
    frequency: str | None = None,
) -> list[Selection]:
    """The tables that between them hold each of `columns` once.

    `frequency` only chooses among sheets that hold the same series.
    """
    request = _request(columns, time, unit, where)
    places, faults = _places(_chosen_sheets(files, sheet), request)
    if absent := [name for name in columns if not any(p.source.holds(name) for p in places)]:
        places = [
            replace(p, source=named_by_caption(p.source, p.survey, p.path.name, absent))
            for p in places
        ]
    narrowed, unmet = [], []
    for place in filter(lambda place: place.held, places):
        try:
            with naming(place.words):
                narrowed.append(replace(place, source=_narrowed(place.source, request)))
        except InputError as error:
            unmet.append((place.held, error))
    for name in columns:
        holders = [place.source for place in narrowed if place.source.holds(name)]
        # A table that --where cannot check does not stand in for one that it has ruled out.
        if not any(all(map(source.has_column, request.where)) for source in holders):
            _raise_any(name, unmet if holders else [*unmet, *faults])
        if not holders:
            _refuse_absent(name, places)
    supplied = suppliers(narrowed, columns, frequency)
    _require_columns(list(supplied), request.chosen)
    selections = [one for place in supplied for one in _selections(place, supplied)]
    labels = _unit_labels([place.survey.sheet for place in supplied], unit)
    return [_with_labelled_units(one, labels) for one in selections]


def table_of_frame(
    frame: pd.DataFrame,
    columns: Sequence[str],
    *,
    time: str | None = None,
    unit: str | None = None,
    where: Where | None = None,
) -> Selection:
    """What `select_tables` gives, for a DataFrame whose dates and units are among its columns."""
    request = _request(columns, time, unit, where or {})
    source = recognise(Survey(sheet_of_frame(frame), request), find_layouts())
    for column in request.chosen:
        position_of(column, _keys(source).header)
    source = _narrowed(source, request)
    table = source.table(columns, unit) if isinstance(source, CodedSeries) else source
    dates = "date" if table.across else time
    return Selection(path=Path("data"), table=table, columns=list(columns), time=dates, unit=unit)


# A refusal, which stands only if one of these series is found nowhere else.
_Fault = tuple[frozenset[str], InputError]


def _request(columns: Sequence[str], time: str | None, unit: str | None, where: Where) -> Request:
    conditions = {
        column: list(map(str, [values] if pd.api.types.is_scalar(values) else values))  # type: ignore[arg-type]
        for column, values in where.items()
    }
    return Request(series=list(columns), time=time, unit=unit, where=conditions)


def _chosen_sheets(
    files: Mapping[Path, list[Sheet]], chosen: str | None
) -> dict[Path, list[Sheet]]:
    """`chosen` names one sheet, or several between commas, of the files that have them."""
    titled = {path: sheets for path, sheets in files.items() if any(s.name for s in sheets)}
    if chosen is None or not titled:
        return dict(files)
    titles = [sheet.name for sheets in titled.values() for sheet in sheets]
    names = [chosen] if matches(chosen, titles) else [name.strip() for name in chosen.split(",")]
    with naming(next(iter(titled))):
        require_known([name for name in names if not matches(name, titles)], titles, "sheet")
    kept = dict(files)
    for path, sheets in titled.items():
        found = {j for name in names for j in matches(name, [sheet.name for sheet in sheets])[:1]}
        kept[path] = [sheets[j] for j in sorted(found)] or sheets
    return kept


def _places(
    files: Mapping[Path, list[Sheet]], request: Request
) -> tuple[list[Place], list[_Fault]]:
    """The sheets that hold a table. A file must have one; its other sheets may hold anything."""
    layouts = find_layouts()
    places: list[Place] = []
    faults: list[_Fault] = []
    for path, sheets in files.items():
        errors: list[_Fault] = []
        for sheet in sheets:
            survey = Survey(sheet, request)
            try:
                with naming(f"{path}, sheet {sheet.name!r}" if len(sheets) > 1 else path):
                    source = recognise(survey, layouts)
            except InputError as error:
                errors.append((_mentioned(sheet, request.series), error))
            else:
                place = Place(path=path, survey=survey, source=source, among_others=len(sheets) > 1)
                if place.among_others and place.only_lists_names:
                    fault = (
                        f"{place.words}: there are no numbers under {listed(sorted(place.held))}"
                    )
                    errors.append((place.held, EmptyColumnError(fault)))
                else:
                    places.append(place)
        if len(errors) == len(sheets):
            empty: _Fault = frozenset(), InputError(f"{path}: the file is empty")
            raise max(errors, key=lambda fault: len(fault[0]), default=empty)[1]
        faults += errors
    return places, faults


def _mentioned(sheet: Sheet, names: Sequence[str]) -> frozenset[str]:
    words = {fold(cell) for row in islice(sheet.rows.values(), 30) for cell in row[:200]}
    return frozenset(name for name in names if fold(name) in words)


def _keys(source: Source) -> Table:
    return source.keys if isinstance(source, CodedSeries) else source


def _narrowed(source: Source, request: Request) -> Source:
    """With each block's name on all of its rows, and then only the rows that `--where` keeps."""
    if isinstance(source, Table):
        for name in filter(source.has_column, dict.fromkeys(request.chosen)):
            if (filled := source.filled(position_of(name, source.header))) is not source:
                source = filled.noting(
                    f"each name under {name!r} holds for the blank rows below it"
                )
    for column, values in request.where.items():
        if source.has_column(column):
            source = source.where(column, values)
    return source


def _raise_any(name: str, faults: Sequence[_Fault]) -> None:
    for names, error in faults:
        if name in names:
            raise error


def _refuse_absent(name: str, places: Sequence[Place]) -> None:
    if holder := next((place for place in places if place.source.holds(name)), None):
        raise InputError(f"{holder.words}: --where leaves no series {name!r}")
    # The likeliest sheets come first, since a message lists only the first names.
    places = sorted(places, key=lambda place: (-len(place.held), -len(place.survey.sheet.rows)))
    with naming(" and ".join(dict.fromkeys(str(place.path) for place in places))):
        refuse_unknown(name, places)


def _require_columns(places: Sequence[Place], columns: Sequence[str]) -> None:
    """A column for `--where` or `--unit` must be in at least one of the tables that are used."""
    for column in columns:
        if not any(place.source.has_column(column) for place in places):
            known = dict.fromkeys(name for place in places for name in _keys(place.source).header)
            with naming(" and ".join(dict.fromkeys(str(place.path) for place in places))):
                require_known([column], filter(None, known), "column")


def _selections(place: Place, supplied: Mapping[Place, list[str]]) -> Iterator[Selection]:
    source, request = place.source, place.survey.request
    unit = request.unit if request.unit and source.has_column(request.unit) else None
    has_siblings = sum(other.path == place.path for other in supplied) > 1
    notes = [f"read the sheet {place.title!r}"] * (place.among_others and not has_siblings)
    notes += [
        f"has no column {column!r}, so --where keeps all its rows"
        for column in request.where
        if not source.has_column(column)
    ]
    with naming(place.words):
        groups = _by_frequency(source, supplied[place])
        for names in groups:
            table = source.table(names, unit) if isinstance(source, CodedSeries) else source
            parts = [f"sheet {place.title!r}"] * has_siblings
            parts += [f"series {', '.join(names)}"] * (len(groups) > 1)
            yield Selection(
                path=place.path,
                table=with_footnotes(table, place.survey.sheet, names).noting(*notes),
                columns=names,
                time="date" if table.across else request.time,
                unit=unit,
                part=", ".join(parts),
            )


def _by_frequency(source: Source, names: list[str]) -> list[list[str]]:
    """Coded series have dates of their own, so a monthly one goes on apart from quarterly ones."""
    if isinstance(source, Table) or len(names) == 1:
        return [names]
    groups: dict[frozenset[str], list[str]] = {}
    for name in names:
        dates = (date for n in source.rows_named(name)[:4] for date, _, _ in source.observations(n))
        groups.setdefault(frequencies_of(dates), []).append(name)
    return list(groups.values())


def _unit_labels(sheets: Sequence[Sheet], unit: str | None) -> dict[str, str]:
    """Stata's label for each unit's number. A label that two units share gets the number too."""
    labels: dict[float, str] = {}
    for sheet in sheets if unit else ():
        for position in matches(unit or "", list(sheet.labels))[:1]:
            labels = list(sheet.labels.values())[position] | labels
    texts = list(map(fold, labels.values()))
    return {
        text_of(float(code)): text + f" ({code:g})" * (texts.count(fold(text)) > 1)
        for code, text in labels.items()
        if text
    }


def _with_labelled_units(selection: Selection, labels: Mapping[str, str]) -> Selection:
    """Every file gets the labels, so that one with bare numbers still joins."""
    if not labels or selection.unit is None:
        return selection
    position = position_of(selection.unit, selection.table.header)
    units: list[Cell] = [labels.get(text_of(c), c) for c in selection.table.column(position)]
    return replace(selection, table=selection.table.with_column(position, units))
