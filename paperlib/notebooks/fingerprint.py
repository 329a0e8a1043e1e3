"""The one rule for what is stale: what a page, a scenario or a remembered call depends on.

That is its code, the files and folders that the code names, the packages and the profile. Code is
followed through its `import` statements, so an edit re-runs only what it can affect. Where that
cannot be told, the result depends on more, never on less.
"""

import hashlib
import os
import re
import sys
import time
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from paperlib import __version__
from paperlib.core.errors import InputError
from paperlib.core.files import bundled
from paperlib.datasets.sources import cache_folder, data_folder, sources
from paperlib.notebooks.imports import Code, Library, local_modules, parsed
from paperlib.notebooks.settings import own_data_files, results_folder, variant

_ROOT = Path(__file__).resolve().parents[2]
_NUMERICAL_PACKAGES = ("casadi", "matplotlib", "numba", "numpy", "pandas", "scipy", "statsmodels")
# A folder with more files is not read, and always counts as changed.
_MOST_FILES = 5000
# Scenario files and the like may name more files. A larger one is taken to hold data.
_SETTINGS_SUFFIXES, _SETTINGS_BYTES = (".csv", ".json", ".toml", ".yaml", ".yml"), 200_000
# Within a tick of a file system's clock, a second edit would leave a file's times as they were.
_SETTLED_SECONDS = 2
_MARKDOWN_LINK = re.compile(r"\]\([^()\s]*\)")
_CELL_OR_MAGIC = re.compile(rb"^ *# ?[%!+]", re.MULTILINE)


class Inputs(NamedTuple):
    """What one run of a notebook depends on.

    Attributes:
        fingerprint: A hash of its code and parameters, of the modules and bundled data of paperlib
            that they reach, of the packages' versions and of the profile.
        files: The SHA-256 of each file, folder and local module that it names, by its path from
            the notebook's folder.
        sources: A hash of the list of outside data sets at hand, if its code can read them.
    """

    fingerprint: str
    files: dict[str, str]
    sources: str

    def as_record(self, outputs: Collection[str]) -> dict[str, Any]:
        """As a run records them. The files that it only wrote, such as a log, are no inputs."""
        files = {name: digest for name, digest in self.files.items() if name not in outputs}
        return {
            "fingerprint": self.fingerprint,
            "inputs": files,
            "outputs": outputs,
            "sources": self.sources,
        }


def module_fingerprint(modules: Iterable[str]) -> str:
    """The hash of these paperlib modules and of all that they import and read."""
    library = Library(_ROOT)
    reached = library.reachable(filter(None, map(library.files.get, modules)))
    return _digest(_library_state(library, reached), _loaded_versions())


def notebook_fingerprint(notebook: Path, extra: Iterable[object] = ()) -> str:
    """The hash of a page's `Inputs`, and of its prose. The `extra` values may name more files."""
    content = notebook.read_bytes()
    return _digest(content, Dependencies(notebook, content).inputs(dict(enumerate(extra))))


def named_files(notebook: Path, extra: Iterable[object] = ()) -> set[Path]:
    """The notebook, the files that its code or `extra` names or imports, and theirs in turn."""
    dependencies = Dependencies(notebook, notebook.read_bytes())
    paths, _ = dependencies.follow(dependencies.named_in(list(extra)))
    return {notebook, *(file for path in paths for file in dependencies.files_in(path))}


class Dependencies:
    """What a notebook with this `content` depends on. Make a new one to see later edits.

    In a folder that the notebook names, the `ignored` paths do not count.
    """

    def __init__(self, notebook: Path, content: bytes, ignored: Collection[Path] = ()) -> None:
        self.notebook = _normal(notebook)
        self.folder = self.notebook.parent
        self._code = _notebook_code(notebook.name, content)
        self._ignored = {self.notebook, *map(_normal, (*ignored, results_folder()))}
        self._library = Library(_ROOT)
        self._inputs: dict[frozenset[Path], Inputs] = {}

    def inputs(self, parameters: Mapping[Any, Any]) -> Inputs:
        """The inputs of a run with these parameters. Prose and comments are no part of them."""
        named = frozenset(self.named_in(parameters))
        if named not in self._inputs:
            self._inputs[named] = self._inputs_with(named)
        shared = self._inputs[named]
        return shared._replace(fingerprint=_digest(shared.fingerprint, sorted(parameters.items())))

    def named_in(self, value: object) -> set[Path]:
        """The files and folders that a value names, at any depth."""
        return _existing(_texts_in(value), [self.folder])

    def follow(self, start: Iterable[Path]) -> tuple[set[Path], list[Code]]:
        """All paths that the notebook or `start` leads to, and the code among them."""
        paths, codes = set(start), {self.notebook: self._code}
        read, scanned = {self.notebook}, set[Path]()
        while True:
            count = len(paths), len(codes)
            for file in {file for path in paths for file in self.files_in(path)} - read:
                read.add(file)
                if code := _code_in(file):
                    codes[file] = code
                elif file in paths:
                    paths |= _existing(_settings_in(file), {self.folder, file.parent})
            for file in codes.keys() - scanned:
                scanned.add(file)
                paths |= _existing(_names_in(codes[file]), {self.folder, file.parent})
            roots = self._import_roots(paths, codes.values())
            for file, code in codes.items():
                paths |= local_modules(code, file, {*roots, file.parent})
            if (len(paths), len(codes)) == count:
                return paths - {self.notebook}, list(codes.values())

    def files_in(self, path: Path) -> list[Path]:
        """A file itself, or a folder's files; none if there are too many."""
        return (self._listing(path) or []) if path.is_dir() else [path]

    def _listing(self, folder: Path) -> list[Path] | None:
        files = list(islice(self._walk(folder), _MOST_FILES + 1))
        return sorted(files) if len(files) <= _MOST_FILES else None

    def _walk(self, folder: Path) -> Iterator[Path]:
        def counts(path: Path) -> bool:
            made = path.name[0] == "." or path.name in ("__pycache__", "_build")
            return not made and path not in self._ignored

        for parent, folders, files in os.walk(folder, followlinks=True):
            folders[:] = [name for name in folders if counts(Path(parent, name))]
            yield from filter(counts, (Path(parent, name) for name in files))

    def _import_roots(self, paths: Iterable[Path], codes: Iterable[Code]) -> set[Path]:
        """Where a local module may be, given that code which imports `sys` may extend its path."""
        listed = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
        added = (_normal(self.folder / entry) for entry in listed)
        # Installed packages count by their versions.
        roots = {self.folder, *(root for root in added if not any(root.glob("*.dist-info")))}
        if any(module == "sys" for code in codes for module, _ in code.imports):
            roots |= {*self.folder.parents, *filter(Path.is_dir, paths)}
        return roots

    def _inputs_with(self, named: Iterable[Path]) -> Inputs:
        paths, codes = self.follow(named)
        library = self._library
        if any(code.dynamic for code in codes):
            start = set(library.files.values())
        else:
            start = {file for code in codes for file in library.imported_by(code)}
        texts = {text for code in codes for text in code.texts}
        state, at_hand = _library_state(library, library.reachable(start), texts)
        imported = {module.split(".")[0] for code in codes for module, _ in code.imports}
        fingerprint = _digest(self._code.digest, state, _versions(imported - {"", "paperlib"}))
        files = {
            self._name(path): found for path in sorted(paths) if (found := self._content(path))
        }
        return Inputs(fingerprint, files, at_hand)

    def _name(self, path: Path) -> str:
        with suppress(ValueError):  # No relative path leads to another drive.
            path = Path(os.path.relpath(path, self.folder))
        return path.as_posix()

    def _content(self, path: Path) -> str:
        """A hash; none for an empty folder, which is as good as no folder."""
        if not path.is_dir():
            return _file_hash(path)
        if (files := self._listing(path)) is None:
            return uuid.uuid4().hex
        return _digest([(self._name(file), _file_hash(file)) for file in files]) if files else ""


def _code_in(file: Path) -> Code | None:
    if file.suffix not in (".py", ".ipynb", ".md") or not os.access(file, os.R_OK):
        return None
    content = file.read_bytes()
    if file.suffix == ".py" and not _CELL_OR_MAGIC.search(content):
        return parsed(content.decode("utf-8-sig", "replace"))
    return _notebook_code(file.name, content)


@cache
def _notebook_code(name: str, content: bytes) -> Code:
    # Imported late, as `Page.once` needs none of it.
    from paperlib.notebooks.execution import read_notebook

    try:
        cells = [c for c in read_notebook(Path(name), content).cells if c.cell_type == "code"]
    except InputError:
        return parsed(content.decode("utf-8-sig", "replace"))
    code = parsed(*(cell.source for cell in cells))
    # Tags decide where parameters go, and whether an error stops the run.
    tags = [cell.metadata.get("tags", []) for cell in cells]
    return code._replace(digest=_digest(code.digest, tags).encode())


def _names_in(code: Code) -> set[str]:
    """Its texts, and the words in them that look like paths. A link reads no file."""
    words = re.findall(r"[\w./~-]+", _MARKDOWN_LINK.sub("", " ".join(code.texts)))
    return {*code.texts, *(word for word in words if re.search(r"\w[./]\w", word))}


def _settings_in(file: Path) -> set[str]:
    """Each value in a scenario file or the like, quoted or not."""
    if file.suffix.lower() not in _SETTINGS_SUFFIXES or not os.access(file, os.R_OK):
        return set()
    if file.stat().st_size > _SETTINGS_BYTES and file.suffix not in (".yaml", ".yml"):
        return set()
    text = re.sub(r"(?m)(^| )#.*", "", file.read_text("utf-8-sig", "replace"))
    values = [*re.split(r"""[][{}"',\n]|: |- """, text), *re.findall(r'"(.*?)"', text)]
    values += re.findall(r"'(.*?)'", text) + re.findall(r": (.*)", text)
    return {value.strip() for value in values if re.search(r"[^\W\d]", value)}


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str | os.PathLike):
        yield str(value)
    elif isinstance(value, Mapping):
        yield from _texts_in(list(value.items()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts_in(item)


def _existing(names: Iterable[str], folders: Collection[Path]) -> set[Path]:
    found = set()
    for name in filter(re.compile(r"\w").search, names):
        for folder in folders:
            # Most text is no path at all.
            with suppress(OSError, RuntimeError, ValueError):
                path = folder / Path(name).expanduser()
                if path.is_file() or path.is_dir():
                    found.add(_normal(path))
    return found


def _normal(path: Path) -> Path:
    """Absolute and without "..", but with a link under its own name."""
    return path.resolve() if ".." in path.parts else path.absolute()


def _file_hash(file: Path) -> str:
    try:
        status = file.stat()
        if not file.is_file():
            return "not a file"
        if time.time() - status.st_ctime < _SETTLED_SECONDS:
            return _sha256.__wrapped__(file)
        return _sha256(file, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError:
        return "unreadable"


@cache
def _sha256(file: Path, *_status: int) -> str:
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _library_state(
    library: Library, modules: Collection[Path], texts: Iterable[str] = ()
) -> tuple[str, str]:
    """Two hashes: of modules, the data that they or `texts` name and the profile; and of the
    outside sources at hand, if they can be read."""
    named = [*texts, *(text for file in modules for text in library.code(file).texts)]
    words = {part for text in named for part in text.split("/")}
    words |= {part for file in modules if "papers" in file.parts for part in file.parts}
    code = sorted((file.name, library.code(file).digest) for file in modules)
    data = sorted((file.name, _file_hash(file)) for file in _bundled_files(words))
    own = sorted((name, _file_hash(f)) for name, f in own_data_files().items() if name in words)
    at_hand = _sources_at_hand() if "sources.csv" in words else []
    return _digest(code, data, own, variant()), _digest(at_hand)


def _bundled_files(words: set[str]) -> list[Path]:
    """Those that the code names: "papers.csv", or both "published" and a paper."""
    files = [file for file in bundled().glob("*.csv") if file.name in words]
    for folder in bundled().glob("*/*"):
        if {folder.parent.name, folder.name} <= words:
            files += [file for file in folder.rglob("*") if file.is_file() and file.suffix != ".md"]
    return files


def _sources_at_hand() -> list[tuple[str, int, int]]:
    """Their hashes are checked when they are read."""
    paths = [
        folder / file for folder in (data_folder(), cache_folder()) if folder for file in sources()
    ]
    return [(p.name, p.stat().st_size, p.stat().st_mtime_ns) for p in paths if p.is_file()]


def _versions(imported: Iterable[str] = ()) -> dict[str, str]:
    """Of Python, paperlib, the numerical packages, and any installed under these names."""
    versions = {"python": sys.version.split()[0], "paperlib": __version__}
    for name in sorted({*_NUMERICAL_PACKAGES, *imported} - sys.stdlib_module_names):
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions


# A process keeps the packages that it has loaded, whatever is installed meanwhile.
_loaded_versions = cache(_versions)


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()
