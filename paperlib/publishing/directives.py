"""Sphinx directives through which a Markdown page shows what the notebooks found."""

from functools import cache
from html import escape
from pathlib import Path

import pandas as pd
from docutils import nodes
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective

from paperlib.core.checks import require_known
from paperlib.datasets.sources import sources
from paperlib.notebooks.records import headline_exhibits, records
from paperlib.notebooks.rendering import with_image
from paperlib.publishing.building import HEADLINE_PAGE, Book
from paperlib.publishing.contents import sources_named
from paperlib.publishing.notebook_files import is_notebook, title_of
from paperlib.publishing.results import RECORDED, Results, Summary
from paperlib.report import scorecard_views
from paperlib.report.scorecard import paper_names
from paperlib.report.tables import table_html


def book_of(environment: BuildEnvironment) -> Book:
    """The book that Sphinx is building."""
    return configured_book(Path(environment.srcdir), environment.config)


def configured_book(root: Path, config: Config) -> Book:
    """The same before Sphinx has an environment. It follows `--toc` and `--config`."""
    return Book(root, config.external_toc_path, tuple(config.exclude_patterns))


@cache
def results(book: Book) -> Results:
    """The scorecard, exhibits and ladders, gathered once in a build."""
    return book.results()


@cache
def _summarised(book: Book) -> Summary:
    return Summary.of(results(book), Results.read(book.record_folder("full")))


class _Summary(SphinxDirective):
    """A directive that draws on other pages. It is read again when they or the record change."""

    required_arguments = 1

    def html(self, book: Book, up: str) -> str:
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        vars(self.env).setdefault("paperlib_summaries", set()).add(self.env.docname)
        book = book_of(self.env)
        for file in [*book.record_folder("full").glob("*.csv"), book.headline_picture()]:
            self.env.note_dependency(str(file))
        html = self.html(book, "../" * self.env.docname.count("/"))
        return [nodes.raw("", html, format="html")]


class BookResults(_Summary):
    """`{book-results} NAME` shows one of the tables below, or the scores of the paper so named."""

    def html(self, book: Book, up: str) -> str:
        summary = _summarised(book)
        card, ladders = summary.scorecard, summary.ladders
        notice = _notice(summary.remark(*paper_names()))
        match self.arguments[0]:
            case "summary":
                return notice + table_html(scorecard_views.three_counts(card, ladders))
            case "statuses":
                return notice + table_html(scorecard_views.summary(card))
            case "rounding":
                return notice + scorecard_views.rounding_html(card)
            case "exhibits":
                return scorecard_views.exhibits_html(results(book).exhibits, up)
            case "run-times":
                return table_html(_run_times(book), digits=0)
            case "sources":
                return table_html(_sources())
            case paper:
                require_known([paper], paper_names(), "paper")
                scores = scorecard_views.scores_html(card[card.paper == paper])
                return _notice(summary.remark(paper)) + scores


class PageOutputs(_Summary):
    """`{page-outputs} book/page` repeats the exhibits of that page's cells tagged "headline"."""

    def html(self, book: Book, up: str) -> str:
        name = self.arguments[0]
        if page := {book.name(page): page for page in book.pages()}.get(name):
            return _headline(book, page)
        if not any(map(is_notebook, sources_named(book.root, name))):
            raise self.error(f"there is no notebook {name}")
        return f"<p>The figure here comes from {escape(name)}, which this book leaves out.</p>"


def _headline(book: Book, page: Path) -> str:
    """The recorded figure replaces a rough or simulated one, which could contradict the text."""
    notebook, picture = book.executed(page), book.headline_picture()
    html = "".join(headline_exhibits(notebook))
    quick = any(records(notebook, "profile"))
    simulated = any(record["data"] == "stand-in" for record in records(notebook, "data"))
    if (quick or simulated) and book.name(page) == HEADLINE_PAGE and picture.exists():
        return with_image(html, picture.read_bytes(), remark=f"From {RECORDED}.")
    return html


def _notice(remark: str) -> str:
    return f'<p class="paperlib-remark"><strong>{escape(remark)}</strong></p>' * bool(remark)


def _run_times(book: Book) -> pd.DataFrame:
    seconds = book.run_times()
    titles = {book.name(page): title_of(book.executed(page)) for page in book.pages()}
    rows = [(name.removeprefix("book/"), titles[name], seconds.get(name)) for name in titles]
    return pd.DataFrame(rows, columns=["Page", "Title", "Processor seconds"])


def _sources() -> pd.DataFrame:
    rows = [(s.file, s.contents, s.publisher, s.terms) for s in sources().values()]
    return pd.DataFrame(rows, columns=["File", "What it holds", "Publisher", "Terms"])
