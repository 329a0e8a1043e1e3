"""From an executed notebook to the one that Sphinx renders."""

import ast
import copy

from nbformat import NotebookNode

from paperlib.notebooks.records import record_of
from paperlib.publishing.notebook_files import find_title
from paperlib.report.scorecard_views import anchor

_TEXT_ONLY = {"say", "missing", "scorecard"}
_HIDING_TAGS = {"hide-input", "remove-input"}


def presentable(executed: NotebookNode) -> NotebookNode:
    """A copy with its notices under the title, and the code that only shows things folded."""
    notebook = copy.deepcopy(executed)
    notices = []
    anchored: set[str] = set()
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        fold_input(cell)
        shown = []
        for output in cell.outputs:
            html = output.get("data", {}).get("text/html")
            if html and record_of(output).get("kind") in ("data", "profile"):
                notices.append(html)
            elif html != "":
                shown.append(output)
            if (exhibit := record_of(output).get("exhibit")) and exhibit not in anchored:
                anchored.add(exhibit)
                output.data["text/html"] = f'<span id="{anchor(exhibit)}"></span>{html}'
        cell.outputs = shown
    if notices and (title := find_title(notebook)):
        _, position, line = title
        lines = notebook.cells[position].source.split("\n")
        lines.insert(line, "\n```{raw} html\n" + "".join(notices) + "\n```")
        notebook.cells[position].source = "\n".join(lines)
    # It has run already.
    notebook.metadata.get("mystnb", {}).pop("execution_mode", None)
    return notebook


def fold_input(cell: NotebookNode) -> bool:
    """Tag a code cell that only shows things. Returns whether its code is hidden."""
    tags = cell.metadata.setdefault("tags", [])
    if not _HIDING_TAGS & set(tags):
        tags += _input_tags(cell.source)
    return bool(_HIDING_TAGS & set(tags))


def _input_tags(source: str) -> list[str]:
    try:
        calls = [_page_call(statement) for statement in ast.parse(source).body]
    except SyntaxError:
        return []
    if not calls:
        return [] if source.strip() else ["remove-input"]
    if set(calls) <= _TEXT_ONLY:
        return ["remove-input"]
    return ["hide-input"] if all(calls) else []


def _page_call(statement: ast.stmt) -> str | None:
    match statement:
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("page"), method))):
            return method
    return None
