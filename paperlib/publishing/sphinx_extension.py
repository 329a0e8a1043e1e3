"""What lets a plain `jupyter-book build .` do it all: run the pages, then publish the results."""

import glob
import hashlib
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError
from sphinx.util import logging

from paperlib.core.errors import PaperlibError
from paperlib.notebooks.rendering import INLINE_IMAGE, png_in
from paperlib.publishing.directives import (
    BookResults,
    PageOutputs,
    book_of,
    configured_book,
    results,
)
from paperlib.publishing.left_out import UnlinkLeftOut
from paperlib.publishing.presentation import presentable

_LOG = logging.getLogger(__name__)


class BuildFailure(SphinxError):
    category = "The book cannot be built"


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinxcontrib.bibtex")
    app.connect("config-inited", _choose_sources)
    # After MyST-NB has made its settings.
    app.connect("builder-inited", _run_pages, priority=600)
    app.connect("env-get-outdated", _rerun_pages)
    app.connect("doctree-resolved", _move_images_to_files)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.connect("build-finished", _write_downloads)
    app.add_post_transform(UnlinkLeftOut)
    app.add_directive("book-results", BookResults)
    app.add_directive("page-outputs", PageOutputs)
    # Captions hold mathematics that Sphinx cannot see, so every page loads MathJax.
    app.set_html_assets_policy("always")
    return {"parallel_read_safe": False}


def read_page(text: str, executed: str) -> NotebookNode:
    """MyST-NB's reader of every notebook: in place of the source's `text`, the executed copy."""
    return presentable(nbformat.read(executed, as_version=4))


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except PaperlibError as error:
        raise BuildFailure(str(error)) from None


def _choose_sources(app: Sphinx, config: Config) -> None:
    """Sphinx reads the listed pages and nothing else, so no draft can fail the build."""
    if "external_toc_path" not in config:
        raise BuildFailure(
            "build the project's folder; `python -m paperlib.notebooks preview PAGE` runs one page"
        )
    book = configured_book(Path(app.srcdir), config)
    with _without_traceback():
        listed = [file.relative_to(book.root).as_posix() for file in book.contents()]
        references = [os.path.relpath(file, book.root) for file in book.references()]
    config.include_patterns = sorted(map(glob.escape, listed))
    config.bibtex_bibfiles = sorted({*references, *(config.bibtex_bibfiles or [])})


def _run_pages(app: Sphinx) -> None:
    book = book_of(app.env)
    with _without_traceback():
        book.run(book.pages(), _LOG.info)
        results(book)
    # MyST-NB picks a reader by the longest ending of a path, and hands it only the text. A whole
    # path is an ending too, so each page gets a reader that knows which page it reads.
    environment: Any = app.env
    readers = {
        str(page): (f"{__name__}.read_page", {"executed": str(book.executed_path(page))})
        for page in book.pages()
    }
    settings = environment.mystnb_config
    environment.mystnb_config = settings.copy(custom_formats=settings.custom_formats | readers)


def _rerun_pages(app: Sphinx, environment: Any, *_: object) -> Iterator[str]:
    """Pages that have run since Sphinx last read them, or under another profile."""
    book, seen = book_of(environment), getattr(environment, "paperlib_runs", {})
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
    # The theme already offers the source, which for an .ipynb page has the same address.
    if name in vars(app.env)["paperlib_runs"] and context.get("page_source_suffix") != ".ipynb":
        context["ipynb_source"] = f"{name}.ipynb"


def _write_downloads(app: Sphinx, failure: Exception | None) -> None:
    """The tables of results, and the executed notebooks, over any sources that Sphinx copied."""
    if failure is not None:
        return
    book = book_of(app.env)
    results(book).write(Path(app.outdir))
    for page in book.pages() if app.builder.format == "html" else []:
        target = Path(app.outdir, "_sources", f"{book.name(page)}.ipynb")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(book.executed_path(page), target)
