"""The bulk files of AMECO, the European Commission's annual macro-economic database.

A bulk file holds one chapter: a row per series and a column per year. A series' key, such as
`DEU.1.1.0.0.OVGD`, is a country followed by what this module calls its code.
"""

import csv
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import IO

import numpy as np
import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import DataError, InputError
from paperlib.datasets.sources import fetch, sources

PathLike = str | os.PathLike[str]

_KEY = re.compile(r"([A-Z0-9_]+)\.((?:\d+\.){4}\w+)")
_CHAPTER = re.compile(r"ameco(\d+)\.(?:txt|csv)(?:\.gz)?$", re.IGNORECASE)
_PINNED = re.compile(r"ameco_(\w+)_AMECO(\d+)\.")
_MISSING = {"", "NA", "N/A", "NAN", ":", "."}
# Archived vintages come as a zip of zips.
_MAX_NESTING = 3
# The whole database is about 50 MB; a member far larger is not AMECO.
_MAX_BYTES = 500_000_000


@dataclass(frozen=True, slots=True)
class _Row:
    """One series, kept as text until it is asked for: a caller uses a few of thousands."""

    file: str
    title: str
    unit: str
    years: tuple[int, ...]
    cells: list[str]

    def numbers(self, key: str) -> pd.Series:
        values = np.full(len(self.years), np.nan)
        for position, cell in enumerate(self.cells):
            if cell.strip().upper() in _MISSING:
                continue
            try:
                values[position] = float(cell)
            except ValueError:
                raise DataError(
                    f"{self.file}: {key} in {self.years[position]} is {cell.strip()!r}, "
                    "which is not a number with a decimal point"
                ) from None
        return pd.Series(values, pd.Index(self.years, name="year"))


@dataclass(frozen=True, repr=False)
class Ameco:
    """The series of some AMECO chapters, from `read_ameco` or `pinned_ameco`."""

    _rows: Mapping[str, Mapping[str, _Row]]

    def __repr__(self) -> str:
        return f"Ameco({sum(map(len, self._rows.values())):,} series)"

    def __contains__(self, code: object) -> bool:
        return code in self._rows

    def series(self, code: str, countries: Sequence[str] | None = None) -> pd.DataFrame:
        """One AMECO variable for several countries.

        Args:
            code: A series' key without its country, such as "1.1.0.0.OVGD" for real GDP.
            countries: AMECO's names, which are ISO alpha-3, but ROM for Romania and D_W for West
                Germany. By default, all that have the series.

        Returns:
            Years by countries, in the unit that `catalogue` gives, with NaN where a value is
            missing. A country that these files know, but not for this code, is all NaN.
        """
        require_known([code], self._rows, "AMECO code")
        rows = self._rows[code]
        if isinstance(countries, str):
            raise InputError(f"countries must be a list, such as [{countries!r}]")
        names = list(rows if countries is None else countries)
        if absent := [name for name in names if name not in rows]:
            known = {country for by_country in self._rows.values() for country in by_country}
            require_known(absent, sorted(known), "AMECO country")
        years = sorted({year for row in rows.values() for year in row.years})
        return pd.DataFrame(
            {name: rows[name].numbers(f"{name}.{code}") for name in names if name in rows},
            index=pd.Index(years, name="year"),
            columns=pd.Index(names, name="country"),
            dtype=float,
        )

    def catalogue(self) -> pd.DataFrame:
        """What these files hold.

        Returns:
            A row for each series, with the columns `code`, `country`, `title` and `unit`.
        """
        return pd.DataFrame(
            [
                (code, country, row.title, row.unit)
                for code, by_country in self._rows.items()
                for country, row in by_country.items()
            ],
            columns=["code", "country", "title", "unit"],
        )


def read_ameco(
    source: PathLike | Iterable[PathLike], *, chapters: Iterable[int] | None = None
) -> Ameco:
    r"""Read one vintage of AMECO, the European Commission's annual database, from its bulk files.

    Files may be gzipped, in Latin-1, UTF-8 or UTF-16, and separated by semicolons, commas or tabs.

    Args:
        source: A bulk file, a zip archive, a folder of either, or a list of these. Within a folder
            or an archive, a file counts if its name ends like AMECO6.TXT or ameco6.csv.
        chapters: The numbers of the chapters to read from a folder or an archive; by default all.

    Returns:
        The series, to be looked up by code.

    Raises:
        DataError: If a series comes in two versions, which means that vintages have been mixed.

    Examples:
        A made-up file of one series:

        >>> import pathlib, paperlib as pl
        >>> header = "CODE;COUNTRY;SUB-CHAPTER;TITLE;UNIT;2000;2001\n"
        >>> row = "DEU.1.1.0.0.OVGD;Germany;GDP;Real GDP;Mrd EUR;100;102\n"
        >>> _ = pathlib.Path("AMECO6.TXT").write_text(header + row)
        >>> pl.read_ameco("AMECO6.TXT").series("1.1.0.0.OVGD")["DEU"].to_dict()
        {2000: 100.0, 2001: 102.0}
    """
    paths = [source] if isinstance(source, str | os.PathLike) else list(source)
    wanted = None if chapters is None else set(chapters)
    rows: dict[str, dict[str, _Row]] = {}
    for path in paths:
        for name, content in _bulk_files(Path(path).expanduser(), wanted):
            for country, code, row in _parse(name, content):
                first = rows.setdefault(code, {}).setdefault(country, row)
                key = f"{country}.{code}"
                if first is not row and not first.numbers(key).equals(row.numbers(key)):
                    raise DataError(
                        f"{first.file} and {row.file} disagree on {key}; read one vintage at a time"
                    )
    if not rows:
        which = "" if wanted is None else f" of chapters {sorted(wanted)}"
        where = ", ".join(map(str, paths)) or "an empty list"
        raise DataError(f"no AMECO series{which} in {where}; files are named like AMECO6.TXT")
    return Ameco(rows)


def pinned_files(vintage: str, chapters: Iterable[int]) -> list[str]:
    """The names in `data/sources.csv` of some chapters of "2018autumn", "2019spring" or "2023"."""
    pinned: dict[str, dict[str, str]] = {}
    for file in sources():
        if match := _PINNED.match(file):
            pinned.setdefault(match[1], {})[match[2]] = file
    require_known([vintage], pinned, "AMECO vintage")
    numbers = [str(chapter) for chapter in chapters]
    if absent := [number for number in numbers if number not in pinned[vintage]]:
        raise InputError(
            f"chapter {absent[0]} of AMECO {vintage} is not pinned; "
            f"there are chapters {', '.join(sorted(pinned[vintage], key=int))}"
        )
    return [pinned[vintage][number] for number in numbers]


def pinned_ameco(vintage: str, chapters: Iterable[int]) -> Ameco:
    """Some chapters of a pinned vintage, found or downloaded as any other source is."""
    return _read_verified(tuple(fetch(file) for file in pinned_files(vintage, chapters)))


@lru_cache(maxsize=4)
def _read_verified(paths: tuple[Path, ...]) -> Ameco:
    # Safe to keep: `fetch` has just checked each file against its hash.
    return read_ameco(paths)


def _bulk_files(path: Path, chapters: set[int] | None) -> Iterator[tuple[str, bytes]]:
    if path.is_dir():
        for inner in sorted(path.rglob("*")):
            if inner.is_file() and _is_wanted(inner.name, chapters):
                yield from _unpack(str(inner.relative_to(path)), inner.read_bytes(), chapters)
    elif path.is_file():
        yield from _unpack(path.name, path.read_bytes(), chapters)
    else:
        raise DataError(f"there is no file or folder {path}")


def _is_wanted(name: str, chapters: set[int] | None) -> bool:
    if name.startswith("."):  # macOS leaves a "._AMECO6.TXT" beside each file that it archives.
        return False
    if match := _CHAPTER.search(name):
        return chapters is None or int(match[1]) in chapters
    return name.lower().endswith(".zip")


def _unpack(
    name: str, content: bytes, chapters: set[int] | None, depth: int = 0
) -> Iterator[tuple[str, bytes]]:
    zipped, gzipped = content.startswith(b"PK"), content.startswith(b"\x1f\x8b")
    if not (zipped or gzipped):
        yield name, content
        return
    if depth == _MAX_NESTING:
        raise DataError(f"{name} is packed more than {_MAX_NESTING} archives deep")
    try:
        if gzipped:
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
                yield from _unpack(name, _read_bounded(name, stream), chapters, depth + 1)
            return
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.namelist():
                if _is_wanted(PurePosixPath(member).name, chapters):
                    inner = f"{name}/{member}"
                    with archive.open(member) as packed:
                        yield from _unpack(inner, _read_bounded(inner, packed), chapters, depth + 1)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise DataError(f"{name} cannot be unpacked: {error}") from error


def _read_bounded(name: str, stream: IO[bytes] | gzip.GzipFile) -> bytes:
    content = stream.read(_MAX_BYTES + 1)
    if len(content) > _MAX_BYTES:
        raise DataError(f"{name} unpacks to over {_MAX_BYTES:,} bytes, too much for AMECO")
    return content


def _decode(content: bytes) -> str:
    try:
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeDecodeError:
        return content.decode("latin-1")


def _parse(name: str, content: bytes) -> Iterator[tuple[str, str, _Row]]:
    text = _decode(content)
    separator = max(";,\t", key=text.partition("\n")[0].count)
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    except csv.Error as error:
        raise DataError(f"{name} is not an AMECO bulk file: {error}") from error
    header = [cell.strip().upper() for cell in lines[0]] if lines else []
    columns = [i for i, cell in enumerate(header) if re.fullmatch(r"\d{4}", cell)]
    if not columns or not {"CODE", "SERIES"} & set(header):
        raise DataError(f"{name} is not an AMECO bulk file: its first line needs CODE and years")
    start, stop = columns[0], columns[-1] + 1
    years = tuple(int(header[i]) for i in columns)
    if len(set(years)) != stop - start:
        raise DataError(f"{name}: the years in its first line repeat, or text lies between them")
    # Where a name repeats, the descriptive column is the later one.
    position = {label: i for i, label in enumerate(header[:start])}
    key_column = header.index("SERIES" if "SERIES" in header else "CODE")
    for number, cells in enumerate(lines[1:], start=2):
        if len(cells) < stop or any(cell.strip() for cell in cells[stop:]):
            if not "".join(cells).strip("\x1a \t"):
                continue
            raise DataError(f"{name}, line {number}: {len(cells)} cells, where {stop} are expected")
        key = cells[key_column].strip()
        if not (match := _KEY.fullmatch(key)):
            if not "".join(cells).strip():
                continue
            raise DataError(f"{name}, line {number}: {key!r} is not a key like DEU.1.1.0.0.OVGD")
        title, unit = (
            cells[position[c]].strip() if c in position else "" for c in ("TITLE", "UNIT")
        )
        yield match[1], match[2], _Row(name, title, unit, years, cells[start:stop])
