"""`python -m paperlib.notebooks`: run, preview, check or record the book's pages."""

import argparse
import base64
import sys
from pathlib import Path

from paperlib.core.errors import InputError, PaperlibError
from paperlib.notebooks.records import record_of
from paperlib.notebooks.rendering import png_in
from paperlib.publishing import recorded
from paperlib.publishing.building import Book
from paperlib.publishing.notebook_files import is_notebook
from paperlib.publishing.shown import shown_text


def preview(book: Book, page: Path) -> None:
    """Print a page's outputs as text, and save its figures under `_build/preview`."""
    folder = book.root / "_build" / "preview"
    folder.mkdir(parents=True, exist_ok=True)
    outputs = [out for cell in book.executed(page).cells for out in cell.get("outputs", [])]
    for number, output in enumerate(outputs):
        data = output.get("data", {})
        if image := png_in(data.get("text/html", "")) or base64.b64decode(
            data.get("image/png", "")
        ):
            path = folder / f"{page.parent.name}-{page.stem}-{number}.png"
            path.write_bytes(image)
            print(f"[{path}]")
        if record_of(output).get("kind") == "scores":
            for row in record_of(output)["rows"]:
                columns = ("id", "published", "ours", "status", "chosen", "note")
                print(*map(row.get, columns), sep="\t")
        if record_of(output).get("kind") != "listing":
            print(shown_text(output).strip(), end="\n\n")


def _given_page(book: Book, path: Path) -> Path:
    """A notebook named on the command line. It need not be listed, so a draft can be tried."""
    page = path.parent.resolve() / path.name
    if not page.is_file():
        raise InputError(f"there is no file {path}")
    if not page.is_relative_to(book.root):
        raise InputError(f"{path} is outside the project's folder")
    if not is_notebook(page):
        raise InputError(f"{path} is not a notebook, so it has nothing to run")
    return page


def _carry_out(command: str, book: Book, given: list[Path]) -> int:
    if command in ("recorded-sources", "recorded-executed"):
        for page in recorded.recorded_pages(book):
            path = page if command == "recorded-sources" else book.executed_path(page)
            print(path.relative_to(book.root))
        return 0
    # A record is of the whole book, so none of its pages may be out of date.
    pages = given if given and command in ("run", "preview") else book.pages()
    book.run(pages, lambda line: print(line, flush=True))
    if command == "preview":
        for page in pages:
            preview(book, page)
    elif command == "record":
        recorded.renew(book)
    return recorded.check(book) if command == "check" else 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m paperlib.notebooks", description=__doc__)
    parser.add_argument(
        "command",
        choices=["run", "preview", "check", "record", "recorded-sources", "recorded-executed"],
        help="run pages that are out of date; and then print their outputs, compare them with "
        "tests/recorded, or renew that record. The last two only list the recorded pages' files",
    )
    parser.add_argument(
        "pages",
        nargs="*",
        type=Path,
        help="notebooks to run or preview; by default all in _toc.yml",
    )
    options = parser.parse_args()
    book = Book(Path.cwd().resolve())
    try:
        return _carry_out(options.command, book, [_given_page(book, one) for one in options.pages])
    except PaperlibError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
