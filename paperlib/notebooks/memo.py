"""Costly results, of a call or of a scenario, kept until what they depend on changes."""

import json
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import joblib
from filelock import FileLock

from paperlib.core.files import replacing
from paperlib.notebooks.fingerprint import Inputs, module_fingerprint
from paperlib.notebooks.settings import results_folder, variant
from paperlib.notebooks.store import load_values, save_values

Result = TypeVar("Result")

RECORD, VALUES, NOTEBOOK, ERROR = "run.json", "values.zip", "notebook.ipynb", "error.txt"
_PREVIOUS = "previous"


@dataclass(frozen=True)
class RunFolder:
    """Where one scenario's last run is stored, for a page or in a sweep."""

    path: Path

    def record(self) -> dict[str, Any]:
        """What the run recorded; empty if it never ended."""
        try:
            return dict(json.loads((self.path / RECORD).read_bytes()))
        except (OSError, TypeError, ValueError):
            return {}

    def values(self) -> dict[str, Any]:
        return load_values(self.path / VALUES)

    def is_current(self, inputs: Inputs) -> bool:
        """Whether it holds a whole result that was computed from these very inputs."""
        record = self.record()
        expected = {"status": "done", **inputs.as_record(record.get("outputs", []))}
        if any(record.get(key) != value for key, value in expected.items()):
            return False
        try:
            self.values()
        except OSError:
            return False
        return True

    def set_aside(self) -> None:
        """Make way for a new run. An earlier result waits in `previous` until one succeeds."""
        if self.record().get("status") == "done":
            (self.path / _PREVIOUS).mkdir(exist_ok=True)
            for file in (RECORD, VALUES, NOTEBOOK):
                if (self.path / file).exists():
                    write(self.path / _PREVIOUS / file, (self.path / file).read_bytes())
        for file in (RECORD, VALUES, NOTEBOOK, ERROR):
            (self.path / file).unlink(missing_ok=True)

    def store(self, files: Mapping[str, bytes], record: Mapping[str, Any]) -> None:
        """The record goes last: a scenario counts as ended only once it is there."""
        self.path.mkdir(parents=True, exist_ok=True)
        for file, content in {**files, RECORD: as_json(record)}.items():
            write(self.path / file, content)
        if record["status"] == "done":
            shutil.rmtree(self.path / _PREVIOUS, ignore_errors=True)


def write(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def as_json(content: Mapping[str, Any]) -> bytes:
    return (json.dumps(content, indent=1, ensure_ascii=False, default=str) + "\n").encode()


@contextmanager
def reserved(name: str, inputs: object) -> Iterator[Path]:
    """A path for this result among those that all pages share. A page that asks for what another
    is computing waits for it."""
    folder = results_folder() / variant()
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{name}-{joblib.hash(_by_value(inputs))[:16]}"
    with FileLock(folder / f"{stem}.lock"):
        yield folder / stem


def remembered(name: str, inputs: object, fingerprint: str, compute: Callable[[], Any]) -> Any:
    """The stored result for these inputs and this fingerprint, computed if there is none.

    It always comes back from disk, so that a first run and a later one see the same thing.
    """
    with reserved(name, inputs) as stem:
        path = Path(f"{stem}-{fingerprint[:16]}.zip")
        if not path.exists():
            values = compute()
            for outdated in stem.parent.glob(f"{stem.name}-*.zip"):
                outdated.unlink()
            save_values(values, path)
        return load_values(path)


def once(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Result:
    """Call a function of paperlib, or read its result from an earlier call with equal arguments.

    All pages share these results. One is computed again when the function's code changes, or that
    of a module which it imports, or their bundled data, the profile or a numerical package. A
    function of your own, or a call that takes one as an argument, is computed every time.

    Args:
        function: What to call. If it is remembered, it must return what `keep` can store.
        *args: Its arguments. Pass data, and not the name of a file: an edit to the file would not
            be seen.
        **kwargs: Its keyword arguments, likewise.

    Returns:
        What `function(*args, **kwargs)` returns.
    """
    arguments = [*args, *kwargs.values()]
    callables = [function, *filter(callable, arguments)]
    if not all(map(_is_library_function, callables)):
        return function(*args, **kwargs)
    modules = {item.__module__ for item in callables} | {type(a).__module__ for a in arguments}
    return remembered(
        function.__name__,
        (function.__module__, function.__qualname__, args, kwargs),
        module_fingerprint(modules),
        partial(function, *args, **kwargs),
    )


def _is_library_function(item: Any) -> bool:
    """Only these have code that a fingerprint can follow, and no hidden state."""
    name = getattr(item, "__qualname__", "<")
    module = getattr(item, "__module__", None) or ""
    return module.startswith("paperlib.") and "<" not in name and not hasattr(item, "__self__")


def _by_value(item: Any) -> Any:
    """Equal tables pickle differently when laid out differently in memory; this does not."""
    if isinstance(item, dict):
        return [(key, _by_value(value)) for key, value in item.items()]
    if isinstance(item, list | tuple):
        return [_by_value(value) for value in item]
    if hasattr(item, "to_csv"):
        return item.to_csv(), repr(getattr(item, "dtypes", None)), repr(item.attrs)
    return item
