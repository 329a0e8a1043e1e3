"""The first stage: a file's bytes, within the limit and unpacked, and what kind they are."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from paperlib.core import limits
from paperlib.core.errors import InputError

Kind = Literal["text", "xlsx", "xls", "ods", "stata", "html", "excel xml"]

_MOST_BYTES = limits.FILE_MEGABYTES * 10**6
_TOO_LARGE = f"the file is beyond the limit of {limits.FILE_MEGABYTES} MB"
_ZIP = b"PK\x03\x04"
_COMPRESSED = (
    (rb"\x1f\x8b", "gzip", gzip.open),
    (rb"BZh\d1AY&SY", "bzip2", bz2.open),
    (rb"\xfd7zXZ\0", "xz", lzma.open),
)
# Before Stata 13, a file starts with its format's number, its byte order and its type.
_STATA = rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01"
_MARKUP: dict[Kind, bytes] = {
    "excel xml": rb"<(\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet",
    "ods": rb"<office:document\b",
    "html": rb"(?i)<(!doctype html|html|head|meta|style|body|div|table)[\s>]",
}
_NOT_READ = {
    "a PDF file": rb"%PDF-",
    "a Parquet or Arrow file": rb"PAR1\x15|ARROW1\0",
    "an R data file": rb"RD[AXB][23]\n|X\n\0\0\0",
    "an SPSS file": rb"\$FL[23]@",
    "a SAS file": rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}",
    "a MATLAB file": rb"MATLAB \d\.\d MAT-file",
    "an EViews workfile": rb"New MicroTSP Workfile|EViews File V",
    "a 7z, RAR or tar archive": rb"(?s)7z\xbc\xaf|Rar!\x1a|.{257}ustar[ \0]{1,2}[0\0]",
    "a web archive (MHTML)": rb"(\xef\xbb\xbf)?MIME-Version:",
    "a SYLK or DIF file": rb"ID;P[A-Z]{3,}|TABLE\r?\n0,1\r?\n",
}
_NOT_READ_IN_ZIP = {
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "an Apple Numbers document",
}
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat")
_OTHER_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".dta")
_ABOUT_THE_DATA = re.compile(r"read.?me|licen[cs]e|codebook|notes", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Content:
    """The bytes of one file, or of the `member` of an archive."""

    data: bytes
    kind: Kind
    member: str = ""


def read_contents(path: Path) -> list[Content]:
    """What a file holds, known by its bytes and never by its name: several, for an archive."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError(_TOO_LARGE)
        with path.open("rb") as stream:
            data = _read_within_limit(stream)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    for signature, name, unpack in _COMPRESSED:
        if re.match(signature, data):
            with reading(name), unpack(io.BytesIO(data)) as unpacked:
                data = _read_within_limit(unpacked)
    kind = _kind_of(data)
    return [Content(data=data, kind=kind)] if kind else _members(data)


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Other libraries fail on a damaged file in too many ways to list, and warn about styles."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"not a readable {kind} file ({error})") from error


def not_read(what: str) -> InputError:
    return InputError(f"this is {what}, which is not supported; save it as CSV or .xlsx")


def _kind_of(data: bytes) -> Kind | None:
    """None for an archive of other files."""
    if data.startswith(_ZIP):
        return _kind_of_zip(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise not_read("a workbook with a password")
        return "xls"
    if re.match(_STATA, data):
        return "stata"
    for what, signature in _NOT_READ.items():
        if re.match(signature, data):
            raise not_read(what)
    # Without its zeros and its byte-order mark, markup looks the same in every encoding.
    head = data[:8000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if head.startswith(b"<"):
        return next((kind for kind, tag in _MARKUP.items() if re.search(tag, head)), "text")
    return "text"


def _kind_of_zip(data: bytes) -> Kind | None:
    with reading("zip or Excel"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {item.filename: item.file_size for item in archive.infolist()}
    for name, what in _NOT_READ_IN_ZIP.items():
        if name in sizes:
            raise not_read(what)
    kind: Kind | None = None
    if "xl/workbook.xml" in sizes:
        kind = "xlsx"
    elif "META-INF/manifest.xml" in sizes:
        kind = "ods"
    elif "[Content_Types].xml" in sizes:
        raise not_read("an Office document that is not laid out as Excel saves a workbook")
    # A workbook's XML takes several times the room of the same table as text.
    if sum(sizes.values()) > _MOST_BYTES * (2 if kind else 1):
        raise InputError(f"{_TOO_LARGE} once unpacked")
    return kind


def _members(data: bytes) -> list[Content]:
    """An archive's tables of text; if it has none, its workbooks and Stata files."""
    with reading("zip"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        chosen = [name for name in names if name.lower().endswith(_TEXT_SUFFIXES)]
        if all(_ABOUT_THE_DATA.search(Path(name).name) for name in chosen):
            chosen = [name for name in names if name.lower().endswith(_OTHER_SUFFIXES)] or chosen
        members = {name: archive.read(name) for name in chosen}
    contents = [
        Content(data=member, kind=kind, member=name)
        for name, member in members.items()
        if (kind := _kind_of(member))
    ]
    if not contents:
        raise InputError("the archive holds no table of text, workbook or Stata file")
    return contents


def _read_within_limit(stream: io.BufferedIOBase) -> bytes:
    data = bytearray()
    while block := stream.read(2**20):
        data += block
        if len(data) > _MOST_BYTES:
            raise InputError(_TOO_LARGE)
    return bytes(data)
