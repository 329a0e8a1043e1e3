"""Running the book's pages, several at a time, and only those that are out of date."""

import csv
import json
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

import nbformat
from jupyter_client import KernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from paperlib.core.errors import DataError, NotebookError, SourceUnavailableError
from paperlib.core.files import replacing
from paperlib.core.parallel import worker_count
from paperlib.datasets.sources import fetch_each, sources
from paperlib.notebooks.execution import failures_of, kernel
from paperlib.notebooks.fingerprint import named_files, notebook_fingerprint
from paperlib.notebooks.records import KEY
from paperlib.notebooks.settings import stand_in_forced, variant
from paperlib.publishing.contents import SUFFIXES, book_setting, listed_files, page_name
from paperlib.publishing.notebook_files import (
    allows_errors,
    is_notebook,
    is_shown_as_saved,
    is_support_code,
    read_source,
)
from paperlib.publishing.results import Results
from paperlib.publishing.unrounded import MODULE

# The page whose headline figure is recorded.
HEADLINE_PAGE = "book/how_big"


@dataclass(frozen=True)
class Book:
    """The project at `root`, under the profile and choice of data in the environment.

    Attributes:
        root: The project's folder.
        toc: The table of contents, absolute or from `root`.
        excluded: Sphinx's `exclude_patterns`; by default those of `_config.yml`.
    """

    root: Path
    toc: str = "_toc.yml"
    excluded: tuple[str, ...] | None = None

    def contents(self) -> list[Path]:
        """The source of every page in the table of contents, in reading order."""
        excluded = self.excluded or book_setting(self.root, "exclude_patterns")
        return listed_files(self.root, self.root / self.toc, excluded)

    def pages(self) -> list[Path]:
        """Those of them that are notebooks, by path."""
        return sorted(filter(is_notebook, self.contents()))

    def left_out(self) -> list[Path]:
        """The files in `book/` that could be pages, and are not listed."""
        listed = set(map(self.name, self.contents()))
        found = (file for suffix in SUFFIXES for file in self.root.glob(f"book/**/*{suffix}"))
        return sorted(
            file
            for file in found
            if file.is_file()
            and self.name(file) not in listed
            and "/." not in self.name(file)
            and not is_support_code(file)
        )

    def name(self, page: Path) -> str:
        """Such as "book/papers/chang_lee"."""
        return page_name(self.root, page)

    def references(self) -> list[Path]:
        """The BibTeX files in `book/references`, and any that `_config.yml` names."""
        named = [self.root / file for file in book_setting(self.root, "bibtex_bibfiles")]
        return sorted({*self.root.glob("book/references/*.bib"), *named})

    def executed_path(self, page: Path) -> Path:
        return self.root / "_build" / "executed" / variant() / f"{self.name(page)}.ipynb"

    def executed(self, page: Path) -> NotebookNode:
        return nbformat.from_dict(nbformat.v4.reads(self.executed_path(page).read_text("utf-8")))

    def environment(self) -> dict[str, str]:
        """What the pages' kernels get. Sources are fetched beforehand, so they stay offline."""
        return {"PAPERLIB_RESULTS": str(self.root / "_build" / "results"), "PAPERLIB_OFFLINE": "1"}

    def is_current(self, page: Path) -> bool:
        if not self.executed_path(page).exists():
            return False
        stored = self.executed(page).metadata.get(KEY, {}).get("fingerprint")
        return stored == _fingerprint(page)

    def run(self, pages: Sequence[Path], report: Callable[[str], None] = print) -> None:
        """Bring `pages` up to date. One that fails stops no other, and all failures are raised."""
        _fetch_sources(report)
        stale = [page for page in pages if not self.is_current(page)]
        # A page that cannot be read is reported at once, not after the others have run.
        for page in stale:
            read_source(page)
        # The longest go first, so that no core idles at the end.
        known = self.run_times()
        stale.sort(key=lambda page: -known.get(self.name(page), 0.0))
        report(f"Running {len(stale)} of {len(pages)} pages ({variant()})")
        workers = max(1, min(worker_count(), len(stale)))
        failures = []
        with ThreadPoolExecutor(workers) as pool:
            jobs = worker_count() // workers
            running = {pool.submit(self._run_page, page, jobs): page for page in stale}
            try:
                for count, done in enumerate(as_completed(running), start=1):
                    label = f"[{count}/{len(stale)}] {self.name(running[done])}"
                    try:
                        report(f"{label}: {done.result()}")
                    except NotebookError as error:
                        report(f"{label}: FAILED\n{error.trace}")
                        failures.append(str(error))
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
        if failures:
            raise NotebookError("\n".join(failures))

    def run_times(self) -> dict[str, float]:
        """Processor seconds that each page took in the recorded full build."""
        path = self.root / "tests" / "recorded" / "run_times.csv"
        if not path.exists():
            return {}
        with path.open(encoding="utf-8") as table:
            return {row["page"]: float(row["seconds"]) for row in csv.DictReader(table)}

    def record_folder(self, variant: str) -> Path:
        return self.root / "tests" / "recorded" / variant

    def headline_picture(self) -> Path:
        """The figure of `HEADLINE_PAGE` in the recorded full build, which the README shows too."""
        return self.root / "book" / "_static" / "headline.png"

    def results(self) -> Results:
        """The scorecard, exhibits and ladders of the executed pages."""
        return Results.gather({self.name(page): self.executed(page) for page in self.pages()})

    def _run_page(self, page: Path, jobs: int) -> str:
        """Run and store a page, and say how long it took."""
        start, fingerprint = time.perf_counter(), _fingerprint(page)
        notebook = run_page(page, self.environment() | {"PAPERLIB_JOBS": str(jobs)})
        seconds = time.perf_counter() - start
        notebook.metadata[KEY]["fingerprint"] = fingerprint
        target = self.executed_path(page)
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as scratch:
            nbformat.write(notebook, scratch)
        self._copy_inputs(page)
        return f"{seconds:.0f} s, {notebook.metadata[KEY]['processor_seconds']:.0f} processor s"

    def _copy_inputs(self, page: Path) -> None:
        """With the files that it names in their places, the executed page can be run again."""
        for file in input_files(page):
            # A notebook could take the place of an executed page.
            if file.is_relative_to(self.root) and file.suffix != ".ipynb":
                target = self.executed_path(file).with_name(file.name)
                target.parent.mkdir(parents=True, exist_ok=True)
                with replacing(target) as scratch:
                    shutil.copyfile(file, scratch)


def input_files(page: Path) -> set[Path]:
    """The other files that a page's code names, with no ".." in their paths."""
    return {Path(os.path.normpath(file)) for file in named_files(page, _loaded(page))} - {page}


def _fingerprint(page: Path) -> str:
    return notebook_fingerprint(page, _loaded(page))


def _loaded(page: Path) -> list[str]:
    """The files from which a MyST notebook's cells take their code."""
    cells = read_source(page).cells if page.suffix == ".md" else []
    return [cell.metadata.load for cell in cells if "load" in cell.metadata]


def run_page(page: Path, environment: Mapping[str, str]) -> NotebookNode:
    """Run a page in its own folder and a new kernel, with no time limit.

    Its metadata gains its processor time, and its cells' the values behind their printed numbers.
    """
    notebook = read_source(page)
    if is_shown_as_saved(notebook):
        notebook.metadata[KEY] = {"processor_seconds": 0.0}
        return notebook
    with tempfile.TemporaryDirectory() as scratch, kernel(page.parent, environment) as manager:
        file = Path(scratch, "report.json")
        first, last = f"{MODULE}.watch(get_ipython())", f"{MODULE}.report({str(file)!r})"
        notebook.cells = [new_code_cell(first), *notebook.cells, new_code_cell(last)]
        _execute(notebook, manager, page.name)
        report = json.loads(file.read_text(encoding="utf-8"))
    del notebook.cells[0], notebook.cells[-1]
    for cell in notebook.cells:
        cell.metadata.pop(KEY, None)
        if cell.cell_type == "code" and "skip-execution" in cell.metadata.get("tags", []):
            cell.metadata.tags.append("nbval-skip")
    ran = [cell for cell in notebook.cells if cell.get("execution_count")]
    for position, noted in report.pop("unrounded").items():
        ran[int(position)].metadata[KEY] = {"unrounded": noted}
    notebook.metadata[KEY] = report
    return notebook


def _execute(notebook: NotebookNode, manager: KernelManager, name: str) -> None:
    """By nbclient, as in Jupyter Book: papermill fails even a cell tagged `raises-exception`."""
    client = NotebookClient(
        notebook,
        km=manager,
        allow_errors=allows_errors(notebook),
        record_timing=False,
        startup_timeout=300,
        iopub_timeout=60,
        raise_on_iopub_timeout=True,
    )
    try:
        with failures_of(name):
            client.execute()
    finally:
        if client.kc is not None:
            client.kc.stop_channels()


def _fetch_sources(report: Callable[[str], None]) -> None:
    """Download what is missing. A source that cannot be had is no error, but a wrong one is."""
    if stand_in_forced():
        return
    missing = []
    for outcome in fetch_each(sources()):
        if isinstance(outcome, SourceUnavailableError):
            missing.append(outcome)
        elif isinstance(outcome, DataError):
            raise outcome
    if missing:
        report(f"{missing[0]} Pages that lack a source use a simulated stand-in.")
