"""The committed copies of the book's numbers: renewing them, and checking that none has drifted.

`tests/recorded/<variant>/` holds the scorecard, the ladders, and every number that a page shows.
"""

import json
import platform
import re
from pathlib import Path

import pandas as pd
from llvmlite.binding import get_host_cpu_name
from threadpoolctl import threadpool_info

from paperlib.core.errors import InputError
from paperlib.notebooks.records import KEY, headline_exhibits, record_of
from paperlib.notebooks.rendering import png_in
from paperlib.notebooks.settings import own_data_files, variant
from paperlib.publishing.building import HEADLINE_PAGE, Book
from paperlib.publishing.drift import page_drift, scorecard_drift
from paperlib.publishing.results import Results
from paperlib.publishing.shown import Output, shown_outputs
from paperlib.report.scorecard_views import summary_markdown

# A long Markov chain amplifies a processor's rounding, and so does a count of thousands of cases on
# either side of an edge. A cell so tagged is compared in full only on the kind of processor that
# made the record. On any other, its scores must agree to simulation error.
_SENSITIVE = "varies-by-processor"
_README_TABLE = re.compile(r"(<!-- scorecard -->\n).*?(<!-- /scorecard -->)", re.DOTALL)


def check(book: Book) -> int:
    """Print every drift of the executed book from its record; the exit status."""
    results = book.results()
    if reason := _why_not_comparable(results):
        print(f"This build used {reason}, so it is not compared with the record.")
        return 0
    changes = _changes(book, results)
    for page in book.pages():
        if not _is_compared(book, page):
            print(f"{book.name(page)} ran, but has no record to be compared with.")
    if left_out := _left_out(book):
        print(f"Not listed, and so not compared: {', '.join(map(book.name, left_out))}.")
    advice = "; if that is intended, run `make record`" if changes else ""
    print(*changes, f"{len(changes)} results differ from {_name(book)}{advice}", sep="\n")
    return 1 if changes else 0


def renew(book: Book) -> None:
    """Record the executed book, and print what moved.

    A full build also renews the run times, the README's results and the headline picture.
    """
    results = book.results()
    if reason := _why_not_comparable(results):
        raise InputError(f"this build used {reason}, so it cannot be recorded")
    if left_out := _left_out(book):
        raise InputError(
            f"{book.name(left_out[0])} is recorded, but not listed in {book.toc}: list it again, "
            f"or delete {_name(book)}/{_page_file(book, left_out[0]).name} to drop it for good"
        )
    changes = _changes(book, results)
    folder = _folder(book)
    folder.mkdir(parents=True, exist_ok=True)
    results.write(folder)
    (folder / "processor.txt").write_text(_processor(), encoding="utf-8")
    for outdated in folder.glob("*.json"):
        outdated.unlink()
    seconds = {}
    for page in book.pages():
        notebook = book.executed(page)
        outputs = {name: output for name, output, _ in shown_outputs(notebook)}
        _page_file(book, page).write_text(_one_to_a_line(outputs), encoding="utf-8")
        seconds[book.name(page)] = round(notebook.metadata[KEY]["processor_seconds"])
    if variant() == "full":
        times = pd.Series(seconds, name="seconds").rename_axis("page")
        times.to_csv(folder.parent / "run_times.csv", lineterminator="\n")
        _renew_readme(book, results)
    print(*changes, f"Renewed {_name(book)}: {len(changes)} results moved", sep="\n")


def recorded_pages(book: Book) -> list[Path]:
    """The listed notebooks that have a record: the project's own, without a reader's additions."""
    names = {file.name for file in book.record_folder("").glob("*/*.json")}
    return [page for page in book.pages() if _record_name(book.name(page)) in names]


def _is_compared(book: Book, page: Path) -> bool:
    """A page that shows results through `Page` must have a record. Any other may have one."""
    outputs = (output for cell in book.executed(page).cells for output in cell.get("outputs", []))
    return _page_file(book, page).exists() or any(map(record_of, outputs))


def _left_out(book: Book) -> list[Path]:
    return [file for file in book.left_out() if _page_file(book, file).exists()]


def _why_not_comparable(results: Results) -> str:
    if variant() == "full" and (results.scorecard.data == "stand-in").any():
        return "stand-in data"
    return " and ".join(f"your own data ({name})" for name in own_data_files())


def _changes(book: Book, results: Results) -> list[str]:
    folder = _folder(book)
    made_on = folder / "processor.txt"
    same_processor = made_on.exists() and made_on.read_text(encoding="utf-8") == _processor()
    changes, rough_ids = [], set()
    for page in book.pages():
        if not _is_compared(book, page):
            continue
        notebook, path = book.executed(page), _page_file(book, page)
        sensitive = [
            cell
            for cell in notebook.cells
            if _SENSITIVE in cell.metadata.get("tags", []) and not same_processor
        ]
        scores = (record_of(output) for cell in sensitive for output in cell.get("outputs", []))
        rough_ids |= {row["id"] for record in scores for row in record.get("rows", [])}
        shown = list(shown_outputs(notebook))
        drift = page_drift(
            json.loads(path.read_text(encoding="utf-8")) if path.exists() else {},
            {name: output for name, output, _ in shown},
            same_processor=same_processor,
            rough=[name for name, _, cell in shown if cell in sensitive],
        )
        changes += [f"{book.name(page)}: {change}" for change in drift]
    left_out = _left_out(book)
    gone = {*folder.glob("*.json")} - {_page_file(book, page) for page in book.pages() + left_out}
    changes += [f"{path.name}: its page is gone" for path in sorted(gone)]
    recorded = Results.read(folder)
    if left_out:
        recorded, results = _in_common(recorded, results, list(map(book.name, left_out)))
    changes += scorecard_drift(
        recorded.scorecard, results.scorecard, rough_ids, same_processor=same_processor
    )
    changes += scorecard_drift(_by_step(recorded.ladders), _by_step(results.ladders))
    before = {(row.paper, row.exhibit): row.status for row in recorded.exhibits.itertuples()}
    return changes + [
        f"{row.paper}: {row.exhibit} is {row.status}, and was {former}"
        for row in results.exhibits.itertuples()
        if (former := before.get((row.paper, row.exhibit), "not recorded")) != row.status
    ]


def _in_common(recorded: Results, fresh: Results, left_out: list[str]) -> tuple[Results, Results]:
    """Both, cut down to what a book without the pages `left_out` computes."""
    keys = ["paper", "exhibit"]
    elsewhere = recorded.exhibits.page.isin([f"{name}.html" for name in left_out])
    absent = pd.MultiIndex.from_frame(recorded.exhibits.loc[elsewhere, keys])
    old, new = (
        Results(
            card[~card.id.isin(fresh.not_computed)],
            exhibits[~pd.MultiIndex.from_frame(exhibits[keys]).isin(absent)],
            ladders[ladders.paper.isin(fresh.ladders.paper)],
        )
        for card, exhibits, ladders in (recorded, fresh)
    )
    return old, new


def _by_step(ladders: pd.DataFrame) -> pd.DataFrame:
    names = [f"{row.id} at step {row.step}" for row in ladders.itertuples()]
    return ladders.assign(id=names)


def _one_to_a_line(outputs: dict[str, Output]) -> str:
    """JSON whose changes read well in version control."""
    lines = (json.dumps({name: one}, ensure_ascii=False)[1:-1] for name, one in outputs.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _renew_readme(book: Book, results: Results) -> None:
    for page in book.pages():
        if book.name(page) == HEADLINE_PAGE:
            (figure,) = headline_exhibits(book.executed(page))
            book.headline_picture().write_bytes(png_in(figure))
    readme = book.root / "README.md"
    table = summary_markdown(results.scorecard, results.ladders)
    text = _README_TABLE.sub(lambda m: f"{m[1]}{table}\n{m[2]}", readme.read_text("utf-8"))
    readme.write_text(text, encoding="utf-8")


def _processor() -> str:
    """The targets of the compiled code and of the linear algebra."""
    kernels = {library.get("architecture") for library in threadpool_info()} - {None}
    return " ".join([platform.system(), get_host_cpu_name(), *sorted(kernels)]) + "\n"


def _folder(book: Book) -> Path:
    if variant() not in ("full", "quick-stand-in"):
        raise InputError(
            "records are kept for the full profile on real data, and for PAPERLIB_PROFILE=quick "
            "with PAPERLIB_STAND_IN=1"
        )
    return book.record_folder(variant())


def _name(book: Book) -> str:
    return _folder(book).relative_to(book.root).as_posix()


def _page_file(book: Book, page: Path) -> Path:
    return _folder(book) / _record_name(book.name(page))


def _record_name(name: str) -> str:
    """Such as "papers-chang_lee.json". Two hyphens part the folders of any other place."""
    match name.split("/"):
        case ["book", folder, stem] | ["book" as folder, stem]:
            return f"{folder}-{stem}.json"
        case parts:
            return "--".join(parts) + ".json"
