"""A file is known by its bytes, whatever it is called and however it is packed."""

import bz2
import gzip
import lzma

import pytest

from paperlib import InputError
from tests.user_data import file_writers as write

ROWS = [["year", "g"], ["1990", "1.5"], ["1991", "2.5"]]
TEXT = write.delimited(ROWS).encode()
KINDS = {
    "text": TEXT,
    "UTF-16 text": write.delimited(ROWS, "\t").encode("utf-16"),
    "xlsx": write.xlsx({"Data": ROWS}),
    "ods": write.ods({"Data": ROWS}),
    "Excel XML": write.excel_xml({"Data": ROWS}),
    "web page": write.web_page(ROWS).encode(),
    "UTF-16 web page": write.web_page(ROWS).encode("utf-16"),
}
PACKINGS = {
    "none": bytes,
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=0),
    "zip": lambda content: write.zipped({"README.txt": "Simulated", "data.xls": content}),
}


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_gives_the_same_cells(sheets, kind, packing):
    (sheet,) = sheets(PACKINGS[packing](KINDS[kind]))
    assert sheet.rows == dict(enumerate(ROWS, 1))


def test_an_archive_with_text_and_a_copy_as_a_workbook_gives_the_text(sheets):
    found = sheets(write.zipped({"data.xlsx": KINDS["xlsx"], "data.csv": TEXT}))
    assert [sheet.name for sheet in found] == ["data.csv"]


@pytest.mark.parametrize("name", ["PAR1", "BZh", "TABLE", "ID", "<date>", "RDX2", "PK"])
def test_a_column_named_like_a_signature_is_text(sheets, name):
    assert sheets(f"{name},g\n1990,1.5\n")[0].rows[1] == [name, "g"]


REFUSED = {
    "a PDF file": b"%PDF-1.7\n",
    "an R data file": gzip.compress(b"RDX3\nX\n\0\0\0\3"),
    "a Parquet": b"PAR1\x15\4",
    "a binary Excel workbook": write.zipped({"xl/workbook.bin": ""}),
    "a workbook with a password": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "with a password, which": write.ods_of_tables("", manifest="<encryption-data/>"),
    "Strict Open XML": write.zipped({"xl/workbook.xml": "purl.oclc.org/ooxml/spreadsheetml"}),
    "a web page with no table": "<!DOCTYPE html><html><p>Please sign in</p></html>",
    "table is cut short": write.web_page(ROWS)[:-30],
    "XML or JSON": '<?xml version="1.0"?><data/>',
    "the archive holds no table": write.zipped({"figure.png": ""}),
    "not a readable OpenDocument file": write.ods_of_tables("<table:table>"),
    "not a readable Excel XML file": KINDS["Excel XML"][:-30],
    "not a readable Stata file": b"<stata_dta><header>",
    "not a readable xz file": lzma.compress(TEXT, preset=0)[:30],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_not_read_is_named(sheets, cause):
    with pytest.raises(InputError, match=cause):
        sheets(REFUSED[cause])
