"""Which sheet of which file supplies each series, once `--where` has had its say."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, fold, listed, matches, shown, text_of
from paperlib.user_data.notation.numbers import is_number
from paperlib.user_data.tables.coded import CodedSeries, Source
from paperlib.user_data.tables.periods import FEWEST_DATES, frequencies_of
from paperlib.user_data.tables.survey import Survey
from paperlib.user_data.tables.table import Table

_SEARCHED_ROWS, _SEARCHED_COLUMNS = 5_000, 20


@dataclass(frozen=True, kw_only=True, eq=False)
class Place:
    """A sheet, and the series that a layout found on it.

    Attributes:
        among_others: Whether its file has other sheets.
    """

    path: Path
    survey: Survey
    source: Source
    among_others: bool = False

    @property
    def title(self) -> str:
        return self.survey.sheet.name

    @property
    def words(self) -> str:
        return f"{self.path}, sheet {self.title!r}" if self.among_others else str(self.path)

    @property
    def held(self) -> frozenset[str]:
        return frozenset(filter(self.source.holds, self.survey.request.series))

    @property
    def only_lists_names(self) -> bool:
        """Whether wanted names stand over no number, as on a sheet of notes or contents."""
        table = self.source
        if not isinstance(table, Table) or not (held := self.held):
            return False
        positions = [j for name in held for j in matches(name, table.header)]
        return not any(is_number(row[j]) for row in table.rows.values() for j in positions)


def suppliers(
    places: Sequence[Place], names: Sequence[str], frequency: str | None
) -> dict[Place, list[str]]:
    """The places that between them hold each of `names` once; all are held somewhere."""
    held = {place: place.held for place in places}
    supplied: dict[Place, list[str]] = {}
    for name in names:
        owners = [place for place in places if name in held[place]]
        in_files = [
            [p for p in owners if p.path == path] for path in dict.fromkeys(p.path for p in owners)
        ]
        owners = [place for sheets in in_files for place in _settled(sheets, held, frequency)]
        if len(in_files) > 1:
            # A file is given for its fullest sheet, so a name on a lesser one is there by chance.
            most = {p.path: max(len(held[o]) for o in places if o.path == p.path) for p in owners}
            owners = [place for place in owners if len(held[place]) == most[place.path]] or owners
        if len(owners) > 1:
            raise _in_two_places(name, owners, held)
        supplied.setdefault(owners[0], []).append(name)
    return supplied


def refuse_unknown(name: str, places: Sequence[Place]) -> None:
    """Refuse a name that no place holds, and suggest the nearest."""
    known: dict[str, None] = {}
    for place in places:
        if isinstance(place.source, Table) and not place.survey.down.time:
            _refuse_undated(name, place.source)
        source = place.source
        known |= dict.fromkeys(source.codes() if isinstance(source, CodedSeries) else source.header)
    is_coded = all(isinstance(place.source, CodedSeries) for place in places)
    require_known([name], filter(None, known), "series" if is_coded else "column")
    raise InputError(f"{name!r} is not a series in any of the files")


def _refuse_undated(name: str, table: Table) -> None:
    """Refuse a name that stands in rows of figures, which no layout could date."""
    rows = [
        row
        for row in islice(table.rows.values(), _SEARCHED_ROWS)
        if fold(name) in map(fold, row[:_SEARCHED_COLUMNS]) and any(map(is_number, row))
    ]
    if not rows:
        return
    labels: list[Cell] = [table.header[j] for j, cell in enumerate(rows[0]) if is_number(cell)]
    if len(labels) >= FEWEST_DATES:
        words = "the headings over its figures"
    else:
        # A long table's labels tell one series' rows apart, and recur in the other series.
        columns = list(zip(*rows, strict=True))
        position = max(
            range(len(columns)),
            key=lambda j: len(set(columns[j])) ** 2 / len(set(table.column(j))),
        )
        labels = list(columns[position])
        words = f"the labels in column {table.header[position] or position + 1!r}"
    raise InputError(
        f"{name!r} names rows, which need dates, but {words} ({listed(map(shown, labels[:3]), 2)}) "
        "cannot be read as dates; write them like 1990Q1 or 1990-01-01"
    )


def _settled(
    sheets: list[Place], held: Mapping[Place, frozenset[str]], frequency: str | None
) -> list[Place]:
    """Of one file's sheets that share a name, those that best fit the rest of the request."""
    request = sheets[0].survey.request
    columns = [*request.chosen, *filter(None, [request.time])]
    tests: list[Callable[[Place], object]] = [
        # A list of the series, with their first and last dates, looks like a long table.
        _has_several_dates,
        lambda place: not any(held[place] < held[other] for other in sheets),
        *(lambda place, name=name: place.source.has_column(name) for name in columns),
        lambda place: frequency is not None and frequency in _frequencies(place),
    ]
    for test in tests:
        if len(sheets) > 1:
            sheets = list(filter(test, sheets)) or sheets
    return sheets


def _has_several_dates(place: Place) -> bool:
    if not isinstance(source := place.source, CodedSeries):
        return True
    numbers = [number for name in place.held for number in source.rows_named(name)[:4]]
    try:
        return any(len(list(source.observations(number))) > 1 for number in numbers)
    except InputError:
        return True


def _frequencies(place: Place) -> frozenset[str]:
    across = place.survey.across
    return frequencies_of(across.dates.values() if across else place.survey.down.dates)


def _in_two_places(
    name: str, owners: Sequence[Place], held: Mapping[Place, frozenset[str]]
) -> InputError:
    first = owners[0]
    if other := next((place for place in owners if place.path != first.path), None):
        return InputError(f"{name!r} is in both {first.words} and {other.words}; rename one")
    remedies = ["--sheet"]
    if len({_frequencies(place) for place in owners}) > 1:
        remedies.append("--frequency")
    codes = [_shared_codes(place.source) for place in owners]
    differing = [
        c for c in codes[0] if any(own.get(c, codes[0][c]) != codes[0][c] for own in codes)
    ]
    remedies += [f'--where "{column}={codes[0][column]}"' for column in differing[:1]]
    is_all = all(held[place] == set(first.survey.request.series) for place in owners)
    return InputError(
        f"{first.path}: the sheets {listed(repr(place.title) for place in owners)} all have "
        f"{'these columns' if is_all else repr(name)}; choose with {' or '.join(remedies)}"
    )


def _shared_codes(source: Source) -> dict[str, str]:
    """The codes that hold for a whole sheet, by column."""
    if not isinstance(source, CodedSeries):
        return {}
    columns = {name: set(source.keys.column(j)) for j, name in enumerate(source.keys.header)}
    return {name: text_of(cells.pop()) for name, cells in columns.items() if len(cells) == 1}
