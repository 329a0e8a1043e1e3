"""What lets a plain `jupyter-book build .` do it all: run the pages, then publish the results."""

import hashlib
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util import logging

from paperlib.core.errors import PaperlibError
from paperlib.notebooks.rendering import INLINE_IMAGE, png_in
from paperlib.publishing.building import Book
from paperlib.publishing.directives import BookResults, PageOutputs, results
from paperlib.publishing.presentation import presentable

_LOG = logging.getLogger(__name__)
# MyST-NB hands a reader the text of a page, not its path.
_pages_by_text: dict[str, tuple[Book, Path]] = {}


class PageFailure(SphinxError):
    category = "A page failed"


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinxcontrib.bibtex")
    app.connect("config-inited", _find_references)
    app.connect("builder-inited", _run_pages)
    app.connect("env-get-outdated", _rerun_pages)
    app.connect("doctree-resolved", _move_images_to_files)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.connect("build-finished", _write_tables)
    app.add_directive("book-results", BookResults)
    app.add_directive("page-outputs", PageOutputs)
    # Captions hold mathematics that Sphinx cannot see, so every page loads MathJax.
    app.set_html_assets_policy("always")
    return {"parallel_read_safe": False}


def read_page(text: str) -> NotebookNode:
    """The reader of `.py` pages that `_config.yml` names."""
    book, page = _pages_by_text[text]
    return presentable(book.executed(page))


def _book(app: Sphinx) -> Book:
    return Book(Path(app.srcdir))


def _find_references(app: Sphinx, config: Any) -> None:
    root = Path(app.srcdir)
    files = sorted(root.glob("book/references/*.bib"))
    config.bibtex_bibfiles = [file.relative_to(root).as_posix() for file in files]


def _run_pages(app: Sphinx) -> None:
    book = _book(app)
    try:
        book.run(book.pages(), _LOG.info)
    except PaperlibError as error:
        raise PageFailure(str(error)) from None
    _pages_by_text.update({p.read_text(encoding="utf-8-sig"): (book, p) for p in book.pages()})


def _rerun_pages(app: Sphinx, environment: Any, *_: object) -> Iterator[str]:
    """Pages that have run since Sphinx last read them, or under another profile."""
    book, seen = _book(app), getattr(environment, "paperlib_runs", {})
    paths = {book.name(page): book.executed_path(page) for page in book.pages()}
    environment.paperlib_runs = {n: (str(p), p.stat().st_mtime_ns) for n, p in paths.items()}
    changed = [name for name, run in environment.paperlib_runs.items() if seen.get(name) != run]
    yield from changed
    # The bibliography remembers which files there were when it was read.
    if getattr(environment, "paperlib_references", None) != app.config.bibtex_bibfiles:
        environment.paperlib_references = app.config.bibtex_bibfiles
        yield from environment.found_docs
    if changed:
        yield from getattr(environment, "paperlib_summaries", set()) & environment.found_docs


def _move_images_to_files(app: Sphinx, doctree: nodes.document, name: str) -> None:
    """Keeps pages light, and lets a reader open a figure at full size."""
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_images")
    folder.mkdir(parents=True, exist_ok=True)

    def save(match: re.Match[str]) -> str:
        image = png_in(match[0])
        file = f"{hashlib.sha256(image).hexdigest()[:16]}.png"
        (folder / file).write_bytes(image)
        address = "../" * name.count("/") + f"_images/{file}"
        return f'<a href="{address}"><img src="{address}"{match[2]}></a>'

    for node in doctree.findall(nodes.raw):
        if INLINE_IMAGE.search(node.astext()):
            node.children = [nodes.Text(INLINE_IMAGE.sub(save, node.astext()))]


def _offer_notebook(app: Sphinx, name: str, _: str, context: dict[str, Any], __: object) -> None:
    if context.get("page_source_suffix") == ".py":
        book = _book(app)
        target = Path(app.outdir, "_sources", f"{name}.ipynb")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(book.executed_path(book.root / f"{name}.py"), target)
        context["ipynb_source"] = f"{name}.ipynb"


def _write_tables(app: Sphinx, failure: Exception | None) -> None:
    if failure is None:
        results(_book(app)).write(Path(app.outdir))
