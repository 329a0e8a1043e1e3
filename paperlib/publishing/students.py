"""`python -m paperlib.notebooks.students OUT`: the book's notebooks, without the solutions."""

import argparse
import builtins
import os
import re
import shutil
import symtable
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from nbformat import NotebookNode

from paperlib.core.errors import DataError, InputError, PaperlibError
from paperlib.publishing.building import Book, input_files
from paperlib.publishing.contents import SUFFIXES
from paperlib.publishing.notebook_files import (
    clear_outputs,
    is_notebook,
    is_support_code,
    read_source,
    title_of,
)
from paperlib.publishing.plain_markdown import PlainMarkdown, citations
from paperlib.publishing.presentation import fold_input

_SOLUTION = re.compile(
    r"^(`{3,}|:{3,})\{(solution(?:-start|-end)?)\}.*?^\1 *$", re.DOTALL | re.MULTILINE
)
_IMAGE = re.compile(r"(?:!\[[^\]]*\]\(|\{(?:figure|image)\} +|<img [^>]*src=\")([^\s)\"]+)")
_ANSWER = "# Your answer"
_INDEX = """# Fiscal Multipliers: the notebooks

Install paperlib with its `lab` extra, which brings JupyterLab. Start `jupyter lab` in this folder,
open a notebook, and choose *Run All Cells*. For short runs with fewer draws, first set
`PAPERLIB_PROFILE=quick`. Code that the book folds is folded here too: click its first line to open
it. The files beside the notebooks are the scenarios and data that they read.

"""


def export(root: Path, out: Path, *, solutions: bool = False) -> list[Path]:
    """Write each listed notebook of the book at `root` to `out` as `.ipynb`; return their paths."""
    book = Book(root.resolve())
    pages = list(filter(is_notebook, book.contents()))
    if not pages:
        raise InputError(f"{book.toc} lists no notebook")
    folders = {book.root / "book", *(page.parent for page in pages)}
    if out.resolve().is_relative_to(book.root / "book") or any(
        folder.is_relative_to(out.resolve()) for folder in folders
    ):
        raise InputError(f"{out} would mix the notebooks with the book's sources; give another")
    files = _accompanying_files(book, pages)
    # Relative paths must keep their meaning, so `book/` is dropped only if it holds everything.
    inside = all(file.is_relative_to(book.root / "book") for file in [*pages, *files])
    source = book.root / "book" if inside else book.root
    works = citations(book.references())
    notebooks = {}
    for page in pages:
        target = out / page.relative_to(source).with_suffix(".ipynb")
        if _was_worked_in(target):
            raise DataError(f"{target} has been worked in, and would be lost; give another folder")
        notebook = read_source(page)
        clear_outputs(notebook)
        if not solutions:
            notebook.cells = without_solutions(notebook.cells, page.name)
        prose = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
        whole = "\n".join(cell.source for cell in prose)
        convert = PlainMarkdown(page, whole, notebooks=pages, works=works)
        for cell in prose:
            cell.source = convert(cell.source)
        notebook.cells = [cell for cell in notebook.cells if cell.source]
        _fold_as_in_the_book(notebook.cells)
        notebooks[target] = notebook

    for file in files:
        (out / file.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, out / file.relative_to(source))
    for target, notebook in notebooks.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(nbformat.v4.upgrade(notebook), target)
    links = [
        f"- [{title_of(notebook)}]({quote(target.relative_to(out).as_posix())})\n"
        for target, notebook in notebooks.items()
    ]
    (out / "README.md").write_text(_INDEX + "".join(links), encoding="utf-8")
    return list(notebooks)


def _accompanying_files(book: Book, pages: list[Path]) -> set[Path]:
    """What the pages read or show, and what lies beside them, but no page's source and no draft."""
    files = set()
    for page in pages:
        prose = "\n".join(c.source for c in read_source(page).cells if c.cell_type == "markdown")
        images = (page.parent / unquote(name) for name in _IMAGE.findall(prose) if ":" not in name)
        files |= input_files(page) | {Path(os.path.normpath(image)) for image in images}
    for folder in {page.parent for page in pages} - {book.root}:
        beside = (file for file in folder.iterdir() if file.is_file() and file.name[0] != ".")
        files |= {file for file in beside if file.suffix not in SUFFIXES or is_support_code(file)}
    sources = {page.with_suffix(suffix) for page in pages for suffix in SUFFIXES}
    return {file for file in files - sources if file.is_relative_to(book.root) and file.is_file()}


def without_solutions(cells: list[NotebookNode], name: str) -> list[NotebookNode]:
    """The cells, with an empty one where each solution was. What is left must run without them."""
    kept, inside = [], False
    for directive, cell in _pieces(cells):
        if directive and inside != (directive == "solution-end"):
            raise InputError(f"{name}: its {{{directive}}} is out of place")
        if directive in ("solution", "solution-start"):
            kept.append(nbformat.v4.new_code_cell(_ANSWER))
        if directive:
            inside = directive == "solution-start"
        elif not inside:
            kept.append(cell)
    if inside:
        raise InputError(f"{name}: a solution never ends")
    if lost := sorted(_undefined(kept) - _undefined(cells)):
        raise InputError(f"{name}: {lost[0]!r} is defined in a solution, but used outside it")
    return kept


def _fold_as_in_the_book(cells: list[NotebookNode]) -> None:
    """JupyterLab ignores the book's tags. Parameters stay open, since students change them."""
    for cell in cells:
        if cell.cell_type != "code" or cell.source == _ANSWER:
            continue
        if fold_input(cell) and "parameters" not in cell.metadata.tags:
            cell.metadata.jupyter = {"source_hidden": True}


def _pieces(cells: list[NotebookNode]) -> Iterator[tuple[str, NotebookNode]]:
    """Cells, with Markdown ones cut at each solution's directive, whose name comes with it."""
    for cell in cells:
        if cell.cell_type != "markdown":
            yield "", cell
            continue
        parts = _SOLUTION.split(cell.source)
        for text, directive in zip(parts[::3], [*parts[2::3], ""], strict=True):
            if text.strip():
                piece = nbformat.v4.new_markdown_cell(text.strip())
                pasted = cell.get("attachments", {})
                if used := {name: image for name, image in pasted.items() if name in unquote(text)}:
                    piece.attachments = used
                yield "", piece
            if directive:
                yield directive, cell


def _undefined(cells: list[NotebookNode]) -> set[str]:
    """Names that a cell uses, and that neither it nor an earlier cell defines."""

    def used(scope: symtable.SymbolTable) -> set[str]:
        own = {s.get_name() for s in scope.get_symbols() if s.is_referenced() and s.is_global()}
        return own.union(*map(used, scope.get_children()))

    defined, undefined = set(dir(builtins)), set()
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        try:
            scope = symtable.symtable(cell.source, "cell", "exec")
        except SyntaxError:
            continue  # IPython's own syntax.
        defined |= {s.get_name() for s in scope.get_symbols() if s.is_assigned() or s.is_imported()}
        undefined |= used(scope) - defined
    return undefined


def _was_worked_in(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        return any(cell.get("execution_count") for cell in nbformat.read(path, 4).cells)
    except ValueError as error:
        raise InputError(f"cannot read the notebook {path}: {error}") from error


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m paperlib.notebooks.students",
        description="Write the book's notebooks for JupyterLab. Run it from the project's folder.",
    )
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to write to")
    parser.add_argument("--solutions", action="store_true", help="keep them: the teacher's copy")
    options = parser.parse_args()
    try:
        written = export(Path.cwd(), options.out, solutions=options.solutions)
    except (PaperlibError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    print(f"Wrote {len(written)} notebooks to {options.out}")
    return 0
