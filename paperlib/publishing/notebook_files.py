"""A page's source file: percent-format `.py`, `.ipynb`, or MyST notebook `.md`."""

import re
from pathlib import Path

import jupytext
import nbformat
import yaml
from markdown_it import MarkdownIt
from nbformat import NotebookNode

from paperlib.core.errors import InputError
from paperlib.notebooks.execution import KERNELSPEC

_FRONT_MATTER = re.compile(r"---.*?\n(.*?)^(?:---|\.\.\.)", re.DOTALL | re.MULTILINE)
_CELL_MARKER = re.compile(r"^# ?%%", re.MULTILINE)
_PARAMETERS = re.compile(r"^# ?%%.*\bparameters\b", re.MULTILINE)


def is_notebook(file: Path) -> bool:
    """Whether a page has cells to run. Markdown has them only if its front matter says so."""
    if file.suffix != ".md":
        return file.suffix in (".py", ".ipynb")
    text = _text(file)
    found = _FRONT_MATTER.match(text)
    try:
        header = yaml.safe_load(found[1]) if found else None
    except yaml.YAMLError:
        return False  # Sphinx reports it, with its line.
    match header:
        case {"file_format": "mystnb"}:
            return True
        case {"jupytext": {"text_representation": {"format_name": "myst"}}}:
            return True
        case {"kernelspec": _} | {"jupytext": _}:
            return "{code-cell}" in text
    return False


def is_support_code(file: Path) -> bool:
    """Whether this is Python that serves a page: a module with no cells, or a scenario notebook."""
    if file.suffix != ".py":
        return False
    text = _text(file)
    runs_scenarios = file.stem.endswith("_run") and bool(_PARAMETERS.search(text))
    return runs_scenarios or not _CELL_MARKER.search(text)


def read_source(page: Path) -> NotebookNode:
    """A page as a notebook for this Python, with a title, and with no stored outputs.

    One that turns execution off keeps its kernel and its outputs.
    """
    try:
        notebook = _parse(page)
    except Exception as error:  # Each of the three readers has its own kinds.
        raise InputError(f"cannot read the notebook {page}: {error}") from error
    notebook.metadata.pop("jupytext", None)
    if not is_shown_as_saved(notebook):
        _require_python(notebook, page)
        notebook.metadata.kernelspec = nbformat.from_dict(KERNELSPEC)
        notebook.metadata.pop("widgets", None)
        clear_outputs(notebook)
    if find_title(notebook) is None:
        title = notebook.metadata.get("title") or re.sub(r"[_-]+", " ", page.stem).capitalize()
        notebook.cells.insert(0, nbformat.v4.new_markdown_cell(f"# {title}"))
    return notebook


def clear_outputs(notebook: NotebookNode) -> None:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None


def is_shown_as_saved(notebook: NotebookNode) -> bool:
    """Whether the notebook's metadata turns execution off. YAML reads a bare `off` as False."""
    return notebook.metadata.get("mystnb", {}).get("execution_mode") in ("off", False)


def allows_errors(notebook: NotebookNode) -> bool:
    """Whether the notebook's metadata lets any cell fail, in MyST-NB's new or old spelling."""
    old = notebook.metadata.get("execution", {}).get("allow_errors")
    return bool(notebook.metadata.get("mystnb", {}).get("execution_allow_errors", old))


def find_title(notebook: NotebookNode) -> tuple[str, int, int] | None:
    """The first heading, if it is of the top level: its text, its cell, and the line after it."""
    for position, cell in enumerate(notebook.cells):
        tokens = MarkdownIt().parse(cell.source) if cell.cell_type == "markdown" else []
        for index, token in enumerate(tokens):
            if token.type == "heading_open" and token.level == 0 and token.map:
                found = tokens[index + 1].content, position, token.map[1]
                return found if token.tag == "h1" else None
    return None


def title_of(notebook: NotebookNode) -> str:
    found = find_title(notebook)
    return found[0] if found else ""


def _parse(page: Path) -> NotebookNode:
    text = page.read_text(encoding="utf-8-sig")
    if page.suffix == ".md":
        # Unlike jupytext's reader, Jupyter Book's own knows `:load:`. It is slow to import.
        from myst_nb.core.read import read_myst_markdown_notebook

        return read_myst_markdown_notebook(text, path=page)
    if page.suffix == ".py":
        return jupytext.reads(text, fmt="py")
    notebook = nbformat.v4.upgrade(nbformat.reads(text, as_version=4))
    nbformat.validate(notebook)
    return notebook


def _require_python(notebook: NotebookNode, page: Path) -> None:
    """A kernel's name is particular to one machine, so only its language counts."""
    kernel = notebook.metadata.get("kernelspec", {})
    language = kernel.get("language") or notebook.metadata.get("language_info", {}).get("name")
    if not language and re.match(r"(ir|julia|n?b?stata|matlab|octave)\b", kernel.get("name", "")):
        language = kernel["name"]
    if language and "python" not in language.lower():
        raise InputError(
            f"{page.name} is a notebook for {language}, and the book runs only Python. To show it "
            'as it was saved, add "mystnb": {"execution_mode": "off"} to its metadata'
        )


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8-sig", errors="replace")
