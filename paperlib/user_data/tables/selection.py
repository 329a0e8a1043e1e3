"""Which sheet of which file holds each column, and which of its rows are wanted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError
from paperlib.user_data.cells import fold, listed, matches, naming
from paperlib.user_data.files.sheets import Sheet, sheet_of_frame
from paperlib.user_data.tables.downloads import CodedSeries, dates_across, one_observation_a_row
from paperlib.user_data.tables.layout import find_table, table_below
from paperlib.user_data.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class Selection:
    """A table, the wanted `columns` that it supplies, and what names its dates and its units.

    Attributes:
        sheet: The sheet's name, where a file gives several selections; otherwise empty.
        unit: None also for a table that is common to all of a panel's units.
    """

    path: Path
    table: Table
    columns: list[str]
    time: str | None
    unit: str | None
    sheet: str = ""

    @property
    def source(self) -> str:
        """Words for the file and the sheet, which no other selection shares."""
        return f"{self.path}, sheet {self.sheet!r}" if self.sheet else str(self.path)


def table_of_frame(
    frame: pd.DataFrame,
    columns: Sequence[str],
    *,
    time: str | None = None,
    unit: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
) -> Selection:
    """What `select_tables` gives, for a DataFrame whose dates and units are among its columns."""
    source = _source(sheet_of_frame(frame), columns, columns)
    for column, values in (where or {}).items():
        source = source.where(column, [values] if isinstance(values, str) else values)
    table = source.table(columns, unit) if isinstance(source, CodedSeries) else source
    dates = "date" if table.across else time
    return Selection(path=Path("data"), table=table, columns=list(columns), time=dates, unit=unit)


def select_tables(
    files: Mapping[Path, list[Sheet]],
    columns: Sequence[str],
    *,
    time: str | None,
    unit: str | None,
    where: Mapping[str, str | Sequence[str]],
    sheet: str | None,
) -> list[Selection]:
    """The tables that between them hold each of `columns` once."""
    names = [*columns, *filter(None, [time, unit]), *where]
    sources = {}
    for path, sheets in files.items():
        with naming(path):
            sources[path] = _best_source(sheets, sheet, columns, names)
    selected = []
    for path, held in _columns_by_file(sources, columns).items():
        with naming(path):
            source = sources[path]
            for column, values in where.items():
                source = source.where(column, [values] if isinstance(values, str) else values)
            table = source.table(held, unit) if isinstance(source, CodedSeries) else source
        dates = "date" if table.across else time
        selected.append(Selection(path=path, table=table, columns=held, time=dates, unit=unit))
    return selected


def _best_source(
    sheets: list[Sheet], chosen: str | None, columns: Sequence[str], names: Sequence[str]
) -> Table | CodedSeries:
    """The table on the sheet that has most of the columns."""
    titles = [sheet.name for sheet in sheets]
    if chosen is not None and any(titles):
        found = matches(chosen, titles)
        require_known([] if found else [chosen], titles, "sheet")
        sheets = [sheets[found[0]]]
    sources, errors = {}, []
    for sheet in sheets:
        try:
            sources[sheet.name] = _source(sheet, columns, names)
        except InputError as error:
            errors.append(error)
    if not sources:
        raise errors[0] if errors else InputError("the file is empty")
    counts = {
        title: sum(_has(source, name) for name in columns) for title, source in sources.items()
    }
    best = [title for title, count in counts.items() if count == max(counts.values())]
    if len(best) > 1 and counts[best[0]]:
        raise InputError(
            f"the sheets {listed(map(repr, best))} all have these columns; choose with --sheet"
        )
    source = sources[max(best, key=lambda title: len(_table_of(sources[title]).rows))]
    if len(sheets) > 1:
        title = next(title for title in best if sources[title] is source)
        _table_of(source).notes.append(f"read the sheet {title!r}")
    return source


def _source(sheet: Sheet, columns: Sequence[str], names: Sequence[str]) -> Table | CodedSeries:
    if 0 in sheet.rows:
        table = table_below(sheet, 0)
    else:
        across = dates_across(sheet)
        if across is not None and not _named_in_one_row(sheet, columns):
            return across
        table = find_table(sheet, names)
    if any(matches(name, table.header) for name in columns):
        return table
    return one_observation_a_row(table) or table


def _named_in_one_row(sheet: Sheet, columns: Sequence[str]) -> bool:
    """Whether a row names several of the columns, which rules out a series in each row."""
    wanted = set(map(fold, columns))
    top = list(sheet.rows.values())[:30]
    return any(len(wanted.intersection(map(fold, row))) > 1 for row in top)


def _table_of(source: Table | CodedSeries) -> Table:
    return source.keys if isinstance(source, CodedSeries) else source


def _has(source: Table | CodedSeries, name: str) -> bool:
    if isinstance(source, CodedSeries):
        return bool(source.rows_named(name))
    return bool(matches(name, source.header))


def _columns_by_file(
    sources: Mapping[Path, Table | CodedSeries], columns: Sequence[str]
) -> dict[Path, list[str]]:
    if len(sources) == 1:
        return {path: list(columns) for path in sources}
    held: dict[Path, list[str]] = {}
    for name in columns:
        owners = [path for path, source in sources.items() if _has(source, name)]
        if len(owners) > 1:
            raise InputError(f"{name!r} is in both {owners[0]} and {owners[1]}; rename one")
        if not owners:
            known = [name for source in sources.values() for name in _table_of(source).header]
            require_known([name], dict.fromkeys(filter(None, known)), "column")
            raise InputError(f"{name!r} is not a series in any of the files")
        held.setdefault(owners[0], []).append(name)
    return held
