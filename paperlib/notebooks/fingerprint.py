"""What a page or a result depends on, as one hash: code, data, packages and profile.

Code is followed through its `import` statements, and data through the names that the code holds,
so an edit re-runs only what it can affect. Comments and docstrings affect no result.
"""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from paperlib.core.files import bundled
from paperlib.datasets.sources import cache_folder, data_folder, sources
from paperlib.notebooks.imports import Library
from paperlib.notebooks.settings import own_data_files, variant

_ROOT = Path(__file__).resolve().parents[2]
_NUMERICAL_PACKAGES = ("casadi", "matplotlib", "numba", "numpy", "pandas", "scipy", "statsmodels")
# Comments, Markdown cells and links name files without reading them. "# %run x.py" is code.
_PROSE = re.compile(r"^ *#(?! ?(?:%\w|!\w)).*|\]\([^()\s]*\)", re.MULTILINE)


def module_fingerprint(modules: Iterable[str]) -> str:
    """The hash of these paperlib modules and of all that they import and read."""
    library = Library(_ROOT)
    return _digest(library, filter(None, map(library.files.get, modules)))


def notebook_fingerprint(notebook: Path, extra: Iterable[object] = ()) -> str:
    """The same for a notebook, with any file that it, or one of the `extra` values, names.

    The notebook and those files count byte for byte, since a page shows their prose.
    """
    named = named_files(notebook, extra)
    return _digest(Library(_ROOT), named, verbatim=named)


def named_files(notebook: Path, extra: Iterable[object] = ()) -> set[Path]:
    """The notebook, the files that its code or `extra` names, and those that they name in turn."""
    files = {notebook, *_existing_files(map(str, extra), notebook.parent)}
    pending = list(files)
    while pending:
        file = pending.pop()
        if file.suffix in (".py", ".yml", ".yaml"):
            text = _PROSE.sub("", file.read_text(encoding="utf-8"))
            words = re.findall(r"[\w./~-]+", text)
            quoted = re.findall(r"""["']([^"'\n]+)["']""", text)
            # A bare word counts only if it looks like a path, not like a folder's name.
            paths = [word for word in words if re.search(r"\w[./]\w", word)]
            new = _existing_files([*paths, *quoted], notebook.parent) - files
            files |= new
            pending += new
    return files


def _existing_files(names: Iterable[str], folder: Path) -> set[Path]:
    found: set[Path] = set()
    for name in set(names):
        if len(name) > 250 or not re.search(r"\w", name):
            continue
        try:
            path = folder / Path(name).expanduser()
            if path.is_file():
                found.add(path)
            elif path.is_dir() and "/" in name:
                found.update(file for file in path.iterdir() if file.is_file())
        except (OSError, RuntimeError, ValueError):
            continue  # Most quoted text is no path at all.
    return found


def _digest(library: Library, start: Iterable[Path], verbatim: Iterable[Path] = ()) -> str:
    modules = [file for file in library.reachable(start) if file.suffix == ".py"]
    words = {
        part for file in modules for text in library.code(file).texts for part in text.split("/")
    }
    words |= {part for file in modules if "papers" in file.parts for part in file.parts}
    own = [path for name, path in own_data_files().items() if name in words and path.is_file()]
    contents = [(file.name, library.code(file).digest) for file in modules] + [
        (file.name, hashlib.sha256(file.read_bytes()).digest())
        for file in {*verbatim, *own, *_bundled_files(words)}
    ]
    named = sorted(name for name in own_data_files() if name in words)
    outside = _outside() if "sources.csv" in words else []
    everything = sorted(contents), named, outside, _packages(), variant()
    return hashlib.sha256(repr(everything).encode()).hexdigest()


def _bundled_files(words: set[str]) -> list[Path]:
    """Those that the code names: "papers.csv", or both "published" and a paper."""
    files = [file for file in bundled().glob("*.csv") if file.name in words]
    for folder in bundled().glob("*/*"):
        if {folder.parent.name, folder.name} <= words:
            files += [file for file in folder.rglob("*") if file.is_file() and file.suffix != ".md"]
    return files


def _outside() -> list[tuple[str, int, int]]:
    """Which sources are at hand. Their hashes are checked when they are read."""
    paths = [
        folder / file for folder in (data_folder(), cache_folder()) if folder for file in sources()
    ]
    return [(p.name, p.stat().st_size, p.stat().st_mtime_ns) for p in paths if p.is_file()]


@cache
def _packages() -> list[str]:
    return [version(name) for name in _NUMERICAL_PACKAGES]
