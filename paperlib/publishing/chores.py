"""`python -m paperlib.notebooks`: the book's chores, run from the project's root."""

import argparse
import base64
import sys
from pathlib import Path

from paperlib.core.errors import PaperlibError
from paperlib.notebooks.records import record_of
from paperlib.notebooks.rendering import png_in
from paperlib.publishing import recorded
from paperlib.publishing.building import Book
from paperlib.publishing.shown import shown_text


def preview(book: Book, page: Path) -> None:
    """Print a page's outputs as text, and save its figures under `_build/preview`."""
    folder = book.root / "_build" / "preview"
    folder.mkdir(exist_ok=True)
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


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m paperlib.notebooks", description=__doc__)
    parser.add_argument(
        "chore",
        choices=["run", "preview", "check", "record"],
        help="run pages that are out of date; and then print their outputs, compare them with "
        "tests/recorded, or renew that record",
    )
    parser.add_argument("pages", nargs="*", type=Path, help="notebooks; by default all")
    options = parser.parse_args()
    book = Book(Path.cwd().resolve())
    pages = [page.resolve() for page in options.pages] or book.pages()
    try:
        book.run(pages, lambda line: print(line, flush=True))
        if options.chore == "preview":
            for page in pages:
                preview(book, page)
        elif options.chore == "record":
            recorded.renew(book)
        elif options.chore == "check":
            return recorded.check(book)
    except PaperlibError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0
