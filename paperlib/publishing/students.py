"""`python -m paperlib.notebooks.students OUT`: the book's notebooks, without the solutions."""

import argparse
import builtins
import re
import shutil
import symtable
import sys
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from paperlib.core.errors import DataError, InputError, PaperlibError
from paperlib.notebooks.execution import read_notebook
from paperlib.publishing.building import Book
from paperlib.publishing.plain_markdown import PlainMarkdown, citations
from paperlib.publishing.presentation import fold_input

_GATE = re.compile(
    r"^(`{3,}|:{3,})\{(solution(?:-start|-end)?)\}.*?^\1 *$", re.DOTALL | re.MULTILINE
)
_ANSWER = "# Your answer"
_INDEX = """# Fiscal Multipliers: the notebooks

Install paperlib with its `notebooks` extra, and JupyterLab. Start `jupyter lab` in this folder,
open a notebook, and choose *Run All Cells*. For short runs with fewer draws, first set
`PAPERLIB_PROFILE=quick`. Code that the book folds is folded here too: click its first line to open
it. The files beside the notebooks are scenarios that they run.

"""


def export(root: Path, out: Path, *, solutions: bool = False) -> list[Path]:
    """Write each page of the book at `root` to `out` as `.ipynb`, and return their paths."""
    source = root.resolve() / "book"
    pages = Book(root.resolve()).pages()
    if not pages:
        raise InputError(f"there is no book in {root}: run this from the project's folder")
    if out.resolve().is_relative_to(source) or source.is_relative_to(out.resolve()):
        raise InputError(f"{out} would mix the notebooks with the book's sources; give another")
    works = citations(sorted(source.glob("references/*.bib")))
    notebooks = {}
    for page in _in_reading_order(pages, root.resolve()):
        target = out / page.relative_to(source).with_suffix(".ipynb")
        if _was_worked_in(target):
            raise DataError(f"{target} has been worked in, and would be lost; give another folder")
        notebook = read_notebook(page)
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

    for target, notebook in notebooks.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(nbformat.v4.upgrade(notebook), target)
    for folder in {page.parent for page in pages}:
        for file in folder.iterdir():
            if file.is_file() and file not in pages and file.suffix != ".md":
                shutil.copyfile(file, out / file.relative_to(source))
    links = [
        f"- [{_title(notebook)}]({target.relative_to(out).as_posix()})\n"
        for target, notebook in notebooks.items()
    ]
    (out / "README.md").write_text(_INDEX + "".join(links), encoding="utf-8")
    return list(notebooks)


def without_solutions(cells: list[NotebookNode], name: str) -> list[NotebookNode]:
    """The cells, with an empty one where each solution was. What is left must run without them."""
    kept, inside = [], False
    for gate, cell in _pieces(cells):
        if gate and inside != (gate == "solution-end"):
            raise InputError(f"{name}: its {{{gate}}} is out of place")
        if gate in ("solution", "solution-start"):
            kept.append(nbformat.v4.new_code_cell(_ANSWER))
        if gate:
            inside = gate == "solution-start"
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
        parts = _GATE.split(cell.source)
        for text, gate in zip(parts[::3], [*parts[2::3], ""], strict=True):
            if text.strip():
                yield "", nbformat.v4.new_markdown_cell(text.strip())
            if gate:
                yield gate, cell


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
    return any(cell.get("execution_count") for cell in read_notebook(path).cells)


def _in_reading_order(pages: list[Path], root: Path) -> list[Path]:
    contents = root / "_toc.yml"
    listed = (
        re.findall(r"(?:file|root): *(\S+)", contents.read_text("utf-8"))
        if contents.exists()
        else []
    )
    order = {root / f"{name}.py": position for position, name in enumerate(listed)}
    return sorted(pages, key=lambda page: order.get(page, len(order)))


def _title(notebook: NotebookNode) -> str:
    return str(notebook.cells[0].source).partition("\n")[0].lstrip("# ")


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
