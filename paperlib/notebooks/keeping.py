"""What a scenario hands back: its results, and which files it wrote. This runs in its kernel."""

import json
import os
import sys
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core import limits
from paperlib.notebooks.store import load_values, save_values
from paperlib.responses import Responses

DESTINATION = "PAPERLIB_KEEP"


def keep(**values: Any) -> None:
    """Hand named results to the sweep or page that runs this notebook.

    It may be called more than once, and a name that comes again takes its later value. In a
    notebook that is run by hand it does nothing.

    Args:
        **values: `Responses`, pandas tables, arrays, numbers, text, or lists and dicts of these.
            They come back under the same names, from `Page.scenarios` or in `Sweep.values`.

    Raises:
        InputError: A value is of another kind, and so cannot be stored.

    Examples:
        The last cell of a notebook whose parameter is the propensity to consume:

        >>> from paperlib.notebooks import keep
        >>> propensity = 0.6
        >>> keep(multiplier=1 / (1 - propensity), rounds=[propensity**n for n in range(8)])
    """
    if destination := os.environ.get(DESTINATION):
        earlier = load_values(destination) if Path(destination).exists() else {}
        save_values(earlier | values, destination)


class _FileLog:
    """The paths that Python code reads and writes, as its audit events tell."""

    def __init__(self) -> None:
        self.read: set[Path] = set()
        self.written: set[Path] = set()
        self.installed = False

    def start(self) -> None:
        # A hook cannot be removed, so a kernel that is reused keeps its first.
        if not self.installed:
            sys.addaudithook(self._note)
            self.installed = True
        self.read, self.written = set(), set()

    def outputs(self) -> list[str]:
        """The files that were written and never read, and the folders where that holds too."""

        def with_parents(paths: Iterable[Path]) -> set[Path]:
            return {one for path in map(Path.resolve, [*paths]) for one in (path, *path.parents)}

        return sorted(map(str, with_parents(self.written) - with_parents(self.read)))

    def _note(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            path, writes = arguments[0], arguments[2] & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL)
        elif event == "os.rename":
            path, writes = arguments[1], True
        elif event in ("os.listdir", "os.scandir"):
            path, writes = arguments[0], False
        else:
            return
        if isinstance(path, str | bytes | os.PathLike):
            name = os.fsdecode(path)
            if not name.endswith(".pyc") and "\0" not in name:
                (self.written if writes else self.read).add(Path(name).absolute())


_FILES = _FileLog()


def begin() -> None:
    """Called before a scenario's first cell."""
    _FILES.start()


def end(namespace: Mapping[str, Any], parameters: Collection[str], outputs: str) -> None:
    """Called after its last: list in the file `outputs` what it wrote. If it never called `keep`,
    keep what looks like a result."""
    Path(outputs).write_text(json.dumps(_FILES.outputs()), encoding="utf-8")
    if not Path(os.environ[DESTINATION]).exists():
        keep(**results_in(namespace, parameters))


def results_in(namespace: Mapping[str, Any], parameters: Collection[str]) -> dict[str, Any]:
    """Numbers and estimates. Plain paths count only if there is no estimate, as most are data."""
    named = {k: v for k, v in namespace.items() if not k.startswith("_") and k not in parameters}
    # IPython's name for the last value that a cell displayed.
    if not any(namespace.get("_") is value for value in named.values()):
        named.setdefault("displayed", namespace.get("_"))
    is_result = _is_estimate if any(map(_is_estimate, named.values())) else _is_path
    return {name: value for name, value in named.items() if _is_number(value) or is_result(value)}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)


def _is_estimate(value: Any) -> bool:
    if isinstance(value, dict) and all(isinstance(key, str) or _is_number(key) for key in value):
        return bool(value) and all(isinstance(item, Responses) for item in value.values())
    return isinstance(value, Responses) or (isinstance(value, pd.DataFrame) and "estimate" in value)


def _is_path(value: Any) -> bool:
    """Numbers, no more of them than there may be horizons and variables, and not by date."""
    if isinstance(value, dict):
        return all(isinstance(key, str) for key in value) and _is_path(list(value.values()))
    if isinstance(value, list | tuple):
        return 0 < len(value) <= limits.HORIZON + 1 and all(map(_is_number, value))
    if isinstance(value, pd.Series | pd.DataFrame):
        return value.index.dtype.kind == "i" and _is_path(value.to_numpy())
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "iuf"
        and value.ndim in (1, 2)
        and 0 < len(value) <= limits.HORIZON + 1
        and value[0].size <= limits.VARIABLES
    )
