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
from paperlib.notebooks.records import headline_exhibits
from paperlib.publishing.building import Book
from paperlib.publishing.contents import sources_named
from paperlib.publishing.notebook_files import is_notebook, title_of
from paperlib.publishing.results import Results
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
def _summarised(book: Book) -> tuple[Results, str]:
    """What the summaries count, and a remark: the full record if this build scores nothing."""
    own, recorded = results(book), Results.read(book.record_folder("full"))
    causes = [scorecard_views.why_unscored(own.scorecard)]
    causes += ["pages left out of the contents"] * bool(own.not_computed)
    reasons = " and ".join(filter(None, causes))
    if reasons and own.scores_nothing and len(recorded.scorecard):
        remark = f"This build cannot score the papers ({reasons}). These results are those of the "
        return recorded, remark + "recorded full build on real data."
    return own, f"This build left numbers unscored: {reasons}." * bool(reasons)


class _Summary(SphinxDirective):
    """A directive that draws on other pages, and is read again when any of them runs."""

    required_arguments = 1

    def html(self, book: Book, up: str) -> str:
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        vars(self.env).setdefault("paperlib_summaries", set()).add(self.env.docname)
        html = self.html(book_of(self.env), "../" * self.env.docname.count("/"))
        return [nodes.raw("", html, format="html")]


class BookResults(_Summary):
    """`{book-results} NAME` shows one of the tables below, or the scores of the paper so named."""

    def html(self, book: Book, up: str) -> str:
        (card, _, ladders), remark = _summarised(book)
        notice = f"<p><strong>{escape(remark)}</strong></p>" * bool(remark)
        match self.arguments[0]:
            case "summary":
                return notice + table_html(scorecard_views.three_counts(card, ladders))
            case "statuses":
                return notice + table_html(scorecard_views.summary(card))
            case "rounding":
                return scorecard_views.rounding_html(card)
            case "exhibits":
                return scorecard_views.exhibits_html(results(book).exhibits, up)
            case "run-times":
                return table_html(_run_times(book), digits=0)
            case "sources":
                return table_html(_sources())
            case paper:
                require_known([paper], paper_names(), "paper")
                return notice + scorecard_views.scores_html(card[card.paper == paper])


class PageOutputs(_Summary):
    """`{page-outputs} book/page` repeats the exhibits of that page's cells tagged "headline"."""

    def html(self, book: Book, up: str) -> str:
        name = self.arguments[0]
        if page := {book.name(page): page for page in book.pages()}.get(name):
            return "".join(headline_exhibits(book.executed(page)))
        if not any(map(is_notebook, sources_named(book.root, name))):
            raise self.error(f"there is no notebook {name}")
        return f"<p>The figure here comes from {escape(name)}, which this book leaves out.</p>"


def _run_times(book: Book) -> pd.DataFrame:
    seconds = book.run_times()
    titles = {book.name(page): title_of(book.executed(page)) for page in book.pages()}
    rows = [(name.removeprefix("book/"), titles[name], seconds.get(name)) for name in titles]
    return pd.DataFrame(rows, columns=["Page", "Title", "Processor seconds"])


def _sources() -> pd.DataFrame:
    rows = [(s.file, s.contents, s.publisher, s.terms) for s in sources().values()]
    return pd.DataFrame(rows, columns=["File", "What it holds", "Publisher", "Terms"])
