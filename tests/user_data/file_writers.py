"""Rows of cells as the bytes of each kind of file. A cell is text, a number, a date or ""."""

import csv
import datetime
import io
import itertools
import zipfile
from xml.sax.saxutils import escape

import openpyxl

ODS_NAMES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "table", "text")
)


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def delimited(rows, separator=",", *, quote_all=False, line_end="\n"):
    quoting = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, quoting=quoting, lineterminator=line_end).writerows(
        rows
    )
    return stream.getvalue()


def xlsx(sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append([None if cell == "" else cell for cell in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods_of_tables(tables, manifest="<manifest/>"):
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    content = f"<office:document-content {ODS_NAMES}>{body}</office:document-content>"
    return zipped({"META-INF/manifest.xml": manifest, "content.xml": content})


def ods(sheets):
    """As LibreOffice does, it counts repeated cells, and pads the sheet to a million rows."""

    def cell(value, times):
        start = f'<table:table-cell table:number-columns-repeated="{times}"'
        if isinstance(value, datetime.date):
            return f'{start} office:value-type="date" office:date-value="{value}"/>'
        if not isinstance(value, str):
            return f'{start} office:value-type="float" office:value="{value}"/>'
        return f"{start}><text:p>{escape(value)}</text:p></table:table-cell>"

    def row(values, times=1):
        cells = "".join(cell(value, len(list(run))) for value, run in itertools.groupby(values))
        start = f'<table:table-row table:number-rows-repeated="{times}">'
        return f"{start}{cells}{cell('', 16_000)}</table:table-row>"

    return ods_of_tables(
        "".join(
            f'<table:table table:name="{name}">{"".join(map(row, rows))}{row([], 10**6)}'
            "</table:table>"
            for name, rows in sheets.items()
        )
    )


def excel_xml(sheets):
    def cell(column, value):
        kind = "String" if isinstance(value, str) else "Number"
        if isinstance(value, datetime.date):
            kind, value = "DateTime", f"{value}T00:00:00.000"
        return (
            f'<Cell ss:Index="{column}"><Data ss:Type="{kind}">{escape(str(value))}</Data></Cell>'
        )

    def row(values):
        return f"<Row>{''.join(cell(*one) for one in enumerate(values, 1) if one[1] != '')}</Row>"

    pages = "".join(
        f'<Worksheet ss:Name="{name}"><Table>{"".join(map(row, rows))}</Table></Worksheet>'
        for name, rows in sheets.items()
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    start = f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">'
    return f"{start}{pages}</Workbook>".encode()


def web_page(rows):
    lines = ("".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<html><body><table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table></html>"


def stata(frame, *, formats=None, labels=None, version=118):
    """`formats` gives columns of doubles a display format, such as %tq, and keeps their numbers."""
    frame.to_stata(stream := io.BytesIO(), write_index=False, value_labels=labels, version=version)
    doubles = [name for name in frame if frame[name].dtype == float]
    first, *others = stream.getvalue().split(b"%10.0g\0\0\0\0\0\0")
    shown = ((formats or {}).get(name, "%10.0g").encode().ljust(12, b"\0") for name in doubles)
    return first + b"".join(map(bytes.__add__, shown, others))
