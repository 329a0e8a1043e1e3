"""The World Bank's World Development Indicators, as files of one indicator each.

A file has a row per country, which starts with its name and code, and a column per year.
"""

import csv
import io
from pathlib import Path

import pandas as pd

from paperlib.core.errors import DataError
from paperlib.datasets.sources import fetch

_COUNTRY = "Country Code"


def read_indicator(path: str | Path) -> pd.DataFrame:
    """One indicator as years by countries, which go by ISO alpha-3. Missing values are NaN.

    The lines that the World Bank's downloads put above the table are skipped.
    """
    file = Path(path).expanduser()
    if not file.is_file():
        raise DataError(f"there is no file {file}")
    # Only names, which are not read, can be in another encoding.
    text = file.read_text(encoding="utf-8-sig", errors="replace")
    lines = [cells for cells in csv.reader(io.StringIO(text)) if cells]
    start = next((number for number, cells in enumerate(lines) if _COUNTRY in cells), None)
    if start is None or not any(map(str.isdecimal, lines[start])):
        raise DataError(f"{file.name} is not a World Bank table: it needs {_COUNTRY!r} and years")
    header, *rows = lines[start:]
    years = {position: int(cell) for position, cell in enumerate(header) if cell.isdecimal()}
    countries: dict[str, list[float]] = {}
    for cells in rows:
        if len(cells) <= max(years):
            raise DataError(f"{file.name}: the row of {cells[0]} ends before the last year")
        country = cells[header.index(_COUNTRY)]
        if country in countries:
            raise DataError(f"{file.name} has {country} twice; read one indicator at a time")
        try:
            countries[country] = [_number(cells[position]) for position in years]
        except ValueError as error:
            raise DataError(f"{file.name}, in the row of {country}: {error}") from None
    table = pd.DataFrame(countries, index=list(years.values()))
    return table.rename_axis(index="year", columns="country")


def pinned_file(indicator: str) -> str:
    """The name in `data/sources.csv` of an indicator, such as "NY.GDP.MKTP.KN"."""
    return f"wdi_2013dec_{indicator}.csv"


def pinned_indicator(indicator: str) -> pd.DataFrame:
    """An indicator of December 2013, found or downloaded as any other source is."""
    return read_indicator(fetch(pinned_file(indicator)))


def _number(cell: str) -> float:
    return float("nan" if cell.strip() in ("", "..") else cell)
