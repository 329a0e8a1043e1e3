"""From an executed notebook to the one that Sphinx renders."""

import ast
import copy

import nbformat
from nbformat import NotebookNode

from paperlib.notebooks.records import record_of
from paperlib.report.scorecard_views import anchor

_SAYING = {"say", "missing", "scorecard"}
_OUT_OF_SIGHT = {"hide-input", "remove-input"}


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
    if notices:
        title, _, rest = notebook.cells[0].source.partition("\n")
        boxes = "```{raw} html\n" + "".join(notices) + "\n```"
        notebook.cells[0] = nbformat.v4.new_markdown_cell(f"{title}\n\n{boxes}\n{rest}")
    return notebook


def fold_input(cell: NotebookNode) -> bool:
    """Tag a code cell that only shows things. Returns whether its code is now out of sight."""
    tags = cell.metadata.setdefault("tags", [])
    if not _OUT_OF_SIGHT & set(tags):
        tags += _input_tags(cell.source)
    return bool(_OUT_OF_SIGHT & set(tags))


def _input_tags(source: str) -> list[str]:
    try:
        calls = [_page_call(statement) for statement in ast.parse(source).body]
    except SyntaxError:
        return []
    if set(calls) <= _SAYING:
        return ["remove-input"]
    return ["hide-input"] if all(calls) else []


def _page_call(statement: ast.stmt) -> str | None:
    match statement:
        case ast.Expr(ast.Call(ast.Attribute(ast.Name("page"), method))):
            return method
    return None
