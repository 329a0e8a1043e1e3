"""What a scenario's result depends on: code, parameters, and the files that they name."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

import paperlib
from paperlib.core.files import bundled
from paperlib.notebooks.settings import own_data_files, variant


def code_of(notebook: NotebookNode) -> str:
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


def fingerprint(code: str, parameters: Mapping[str, Any]) -> str:
    """Changes with the notebook's code, the parameters, the profile, paperlib and own data."""
    own = file_hashes(map(str, own_data_files().values()), Path())
    parts = [code, parameters, variant(), _library(), own]
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()


def named_files(code: str, parameters: Mapping[str, Any], folder: Path) -> dict[str, str]:
    """The hash of each file that the code or a parameter names, local modules included."""
    quoted = re.findall(r"""["']([^"'\n]+)["']""", code)
    modules = re.findall(r"^\s*(?:from|import) ([\w.]+)", code, flags=re.MULTILINE)
    names = {*quoted, *_texts(parameters), *(f"{name.replace('.', '/')}.py" for name in modules)}
    return file_hashes(sorted(names), folder)


def file_hashes(names: Iterable[str], folder: Path) -> dict[str, str]:
    """For those of `names` that are files."""
    hashes = {}
    for name in names:
        # Most quoted text is no path at all.
        with suppress(OSError, RuntimeError, ValueError):
            if (path := folder / Path(name).expanduser()).is_file():
                status = path.stat()
                hashes[name] = _hash(path, status.st_size, status.st_mtime_ns)
    return hashes


@cache
def _hash(path: Path, *_stamp: int) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _texts(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list):
        return [text for item in value for text in _texts(item)]
    return [value] if isinstance(value, str) else []


@cache
def _library() -> str:
    files = [*Path(paperlib.__file__).parent.rglob("*.py"), *bundled().rglob("*.*")]
    hashes = sorted(_hash(file) for file in files if file.is_file())
    return hashlib.sha256("".join(hashes).encode()).hexdigest()
