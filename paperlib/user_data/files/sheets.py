"""From a file of any supported kind, known by its content, to sheets of cells."""

import gzip
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

import pandas as pd

from paperlib.core import limits
from paperlib.core.errors import InputError
from paperlib.user_data.cells import Cell, as_cell
from paperlib.user_data.files import text

_MOST_BYTES = limits.FILE_MEGABYTES * 10**6
_TOO_LARGE = f"the file is beyond the limit of {limits.FILE_MEGABYTES} MB"
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat")


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The rows that are not empty, by their number in the file.

    Attributes:
        separator: What parts the cells of a text file; None for other kinds.
        labels: Stata's value labels, by the name of their column.
    """

    rows: dict[int, list[Cell]]
    name: str = ""
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    labels: dict[str, dict[float, str]] = field(default_factory=dict)


def read_sheets(path: Path, *, encoding: str | None, names: Sequence[str]) -> list[Sheet]:
    """A workbook's sheets, an archive's tables, or the one sheet of any other file."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError(_TOO_LARGE)
        with path.open("rb") as stream:
            content = _read_within_limit(stream)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if content.startswith(b"\x1f\x8b"):
        with _reading("gzip"):
            content = _read_within_limit(gzip.open(io.BytesIO(content)))  # noqa: SIM115

    if content.startswith(b"PK\x03\x04"):
        return _zipped_sheets(content, encoding, names)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return _old_excel_sheets(content)
    # Before Stata 13, a file starts with its format number, byte order and file type.
    if content.startswith(b"<stata_dta>") or content[1:4] in (b"\1\1\0", b"\2\1\0"):
        return [_stata_sheet(content)]
    return [_text_sheet(content, encoding, names)]


def sheet_of_frame(frame: pd.DataFrame) -> Sheet:
    """The column names as row 0, and the values from row 1."""
    limits.require_within(frame.size, limits.CELLS, "cells")
    values = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = _numbered([as_cell(value) for value in row] for row in values)
    return Sheet(rows={0: [str(name) for name in frame.columns], **rows})


def _text_sheet(
    content: bytes, encoding: str | None, names: Sequence[str], name: str = ""
) -> Sheet:
    decoded, notes = text.decode(content, encoding=encoding, names=names)
    rows, separator = text.split(decoded)
    return Sheet(rows=_numbered(rows), name=name, separator=separator, notes=notes)


def _stata_sheet(content: bytes) -> Sheet:
    with _reading("Stata"):
        frame = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
        # Value labels name countries; on a series such as a dummy, the numbers are what counts.
        try:
            labelled = pd.read_stata(io.BytesIO(content)).select_dtypes("category")
        except ValueError:
            labelled = frame[[]]
    return sheet_of_frame(frame.join(labelled.add_suffix("_label")))


def _zipped_sheets(content: bytes, encoding: str | None, names: Sequence[str]) -> list[Sheet]:
    with _reading("zip or Excel"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        is_workbook = "xl/workbook.xml" in archive.namelist()
        # A workbook's XML takes several times the room of the same table as text.
        if sum(item.file_size for item in archive.infolist()) > _MOST_BYTES * (1 + is_workbook):
            raise InputError(f"{_TOO_LARGE} once unpacked")
        if is_workbook:
            return _excel_sheets(content)
        members = [
            name
            for name in archive.namelist()
            if name.lower().endswith(_TABLE_SUFFIXES) and not name.startswith("__MACOSX")
        ]
        if not members:
            raise InputError("this kind of file is not supported; save it as CSV or .xlsx")
        return [_text_sheet(archive.read(name), encoding, names, name) for name in members]


def _excel_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    sheets = []
    for page in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True):
        # Some programs record a wrong size, which would cut the sheet short.
        page.reset_dimensions()
        rows = ([as_cell(value) for value in row] for row in page.iter_rows(values_only=True))
        sheets.append(Sheet(rows=_numbered(rows), name=page.title))
    return sheets


def _old_excel_sheets(content: bytes) -> list[Sheet]:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return as_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return as_cell(cell.value)

    with _reading("Excel (without a password)"):
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())
        return [
            Sheet(rows=_numbered(list(map(value, row)) for row in page.get_rows()), name=page.name)
            for page in book.sheets()
        ]


def _numbered(rows: Iterable[list[Cell]]) -> dict[int, list[Cell]]:
    kept, cells = {}, 0
    for number, row in enumerate(rows, 1):
        cells += len(row) + 1
        if cells > limits.CELLS:
            raise InputError(f"the table is beyond the limit of {limits.CELLS:,} cells")
        if row.count("") < len(row):
            kept[number] = row
    return kept


def _read_within_limit(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    content = bytearray()
    while block := stream.read(2**20):
        content += block
        if len(content) > _MOST_BYTES:
            raise InputError(_TOO_LARGE)
    return bytes(content)


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    """Other libraries fail on a damaged file in too many ways to list, and warn about styles."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not a readable {kind} file ({error})") from error
