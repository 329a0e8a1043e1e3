"""Running the book's pages, several at a time, and only those that are out of date."""

import csv
import json
import shutil
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

import nbformat
from jupyter_client import KernelManager
from nbformat import NotebookNode

from paperlib.core.errors import DataError, NotebookError, SourceUnavailableError
from paperlib.core.files import replacing
from paperlib.core.parallel import worker_count
from paperlib.datasets.sources import fetch_each, sources
from paperlib.notebooks.fingerprint import named_files, notebook_fingerprint
from paperlib.notebooks.records import KEY
from paperlib.notebooks.settings import stand_in_forced, variant
from paperlib.publishing.results import Results


@dataclass(frozen=True)
class Book:
    """The project at `root`, under the profile and choice of data in the environment."""

    root: Path

    def pages(self) -> list[Path]:
        """Every notebook but those that only scenarios run."""
        found = sorted((self.root / "book").rglob("*.py"))
        return [p for p in found if not p.stem.endswith("_run") and p.parent.name[0] != "."]

    def name(self, page: Path) -> str:
        """Such as "book/papers/chang_lee"."""
        return page.relative_to(self.root).with_suffix("").as_posix()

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
        return self.executed(page).metadata[KEY]["fingerprint"] == notebook_fingerprint(page)

    def run(self, pages: Sequence[Path], report: Callable[[str], None] = print) -> None:
        """Bring `pages` up to date. One that fails stops no other, and all failures are raised."""
        _fetch_sources(report)
        stale = [page for page in pages if not self.is_current(page)]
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

    def results(self) -> Results:
        """The scorecard, exhibits and ladders of the executed pages."""
        return Results.gather({self.name(page): self.executed(page) for page in self.pages()})

    def _run_page(self, page: Path, jobs: int) -> str:
        """Run and store a page, and say how long it took."""
        from paperlib.notebooks.execution import kernel

        start, fingerprint = time.perf_counter(), notebook_fingerprint(page)
        with kernel(page.parent, self.environment() | {"PAPERLIB_JOBS": str(jobs)}) as manager:
            notebook = run_page(page, manager)
        seconds = time.perf_counter() - start
        notebook.metadata[KEY]["fingerprint"] = fingerprint
        target = self.executed_path(page)
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as scratch:
            nbformat.write(notebook, scratch)
        # With the files that it names beside it, the executed page can be run again.
        for file in named_files(page) - {page}:
            if file.parent == page.parent:
                with replacing(target.parent / file.name) as scratch:
                    shutil.copyfile(file, scratch)
        return f"{seconds:.0f} s, {notebook.metadata[KEY]['processor_seconds']:.0f} processor s"


def run_page(path: Path, manager: KernelManager) -> NotebookNode:
    """Run a page of the book. Its metadata gains its processor time, and its cells' the values
    behind their printed numbers."""
    from paperlib.notebooks.execution import run_notebook

    module = "__import__('importlib').import_module('paperlib.publishing.unrounded')"
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "report.json")
        prologue, epilogue = f"{module}.watch(get_ipython())", f"{module}.report({str(file)!r})"
        executed = run_notebook(path, manager, prologue=prologue, epilogue=epilogue)
        report = json.loads(file.read_text(encoding="utf-8"))
    ran = [cell for cell in executed.cells if cell.cell_type == "code" and cell.source.strip()]
    for position, noted in report.pop("unrounded").items():
        ran[int(position)].metadata[KEY] = {"unrounded": noted}
    executed.metadata[KEY] = report
    return executed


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
