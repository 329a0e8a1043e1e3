"""The numbers that a page's f-strings round, noted as they were before the rounding.

0.44449 and 0.44451 print differently, and processors differ by more. So the record compares the
value behind a printed number. Only the build's kernels are watched: the page's code is unchanged.
"""

import ast
import builtins
import json
import os
from collections import defaultdict
from pathlib import Path
from typing import Any

_HOOK = "__paperlib_format__"
# By the code cell's position: each text as printed, with its value.
_noted: dict[int, list[tuple[str, float]]] = defaultdict(list)


class _Watcher(ast.NodeTransformer):
    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.FormattedValue:
        self.generic_visit(node)
        if node.format_spec is None or node.conversion != -1:
            return node
        call = ast.Call(ast.Name(_HOOK, ast.Load()), [node.value, node.format_spec], [])
        return ast.fix_missing_locations(ast.copy_location(ast.FormattedValue(call, -1), node))


def watch(shell: Any) -> None:
    """From the next cell on, note each float that an f-string formats in this IPython shell."""
    cells: list[int] = []
    shell.events.register("pre_run_cell", lambda _: cells.append(len(cells)))

    def noting(value: Any, spec: str) -> str:
        text = format(value, spec)
        if isinstance(value, float) and abs(value) < float("inf"):
            _noted[cells[-1]].append((text, float(value) * (100 if spec.endswith("%") else 1)))
        return text

    setattr(builtins, _HOOK, noting)
    shell.ast_transformers.append(_Watcher())


def report(path: str) -> None:
    """Write what was noted, by code cell from 0, and the processor time of this kernel."""
    content = {"unrounded": _noted, "processor_seconds": sum(os.times()[:4])}
    Path(path).write_text(json.dumps(content), encoding="utf-8")
