"""The numbers that a page's f-strings round, noted as they were before the rounding.

0.44449 and 0.44451 print differently, and processors differ by more. So the record compares the
value behind a printed number. Only the build's kernels are watched: the page's code is unchanged.
"""

import ast
import json
import os
from pathlib import Path
from typing import Any

# Code for this module that needs no name, so that it also works in a page's worker processes.
MODULE = f"__import__('importlib').import_module({__name__!r})"
# For each code cell that has started: every text as printed, with its value.
_noted: list[list[tuple[str, float]]] = []


class _FormatRecorder(ast.NodeTransformer):
    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.FormattedValue:
        self.generic_visit(node)
        if node.format_spec is None or node.conversion != -1:
            return node
        function = ast.parse(f"{MODULE}.formatted", mode="eval").body
        for part in ast.walk(function):
            ast.copy_location(part, node)
        call = ast.Call(function, [node.value, node.format_spec], [])
        return ast.fix_missing_locations(ast.copy_location(ast.FormattedValue(call, -1), node))


def watch(shell: Any) -> None:
    """From the next cell on, note each float that an f-string formats in this IPython shell."""

    def start_cell(cell: Any) -> None:
        # A magic such as %%capture runs a cell within a cell, which has no history.
        if cell.store_history:
            _noted.append([])

    shell.events.register("pre_run_cell", start_cell)
    shell.ast_transformers.append(_FormatRecorder())


def formatted(value: Any, spec: str) -> str:
    """`format`, which also notes a finite float."""
    text = format(value, spec)
    if _noted and isinstance(value, float) and abs(value) < float("inf"):
        _noted[-1].append((text, float(value) * (100 if spec.endswith("%") else 1)))
    return text


def report(path: str) -> None:
    """Write what was noted, by code cell from 0, and the processor time of this kernel."""
    by_cell = {position: noted for position, noted in enumerate(_noted) if noted}
    content = {"unrounded": by_cell, "processor_seconds": sum(os.times()[:4])}
    Path(path).write_text(json.dumps(content), encoding="utf-8")
