"""A sweep's folder. Every file in it is written whole or not at all, and none is a pickle."""

import hashlib
import json
import platform
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from paperlib import __version__
from paperlib.core.errors import DataError
from paperlib.core.files import replacing

FORMAT = "paperlib.sweep"
FORMAT_VERSION = 1
MANIFEST, TABLE, FIGURE = "sweep.json", "results.csv", "comparison.png"
_RECORD = "run.json"
_RUN_FILES = (_RECORD, "values.zip", "notebook.ipynb", "error.txt")
_PACKAGES = ("numpy", "scipy", "pandas", "numba", "papermill")


@dataclass(frozen=True)
class SweepFolder:
    path: Path

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Make the folder if need be, and hold it against a second sweep."""
        if self.path.exists() and not self.path.is_dir():
            raise DataError(f"{self.path} is a file; give a folder")
        if (self.path / MANIFEST).exists():
            self.manifest()
        elif others := [name for name in (TABLE, FIGURE) if (self.path / name).exists()]:
            raise DataError(f"{self.path} holds a {others[0]} that no sweep wrote; give another")
        self.path.mkdir(parents=True, exist_ok=True)
        # The system releases the lock of a process that is killed.
        lock = FileLock(self.path / ".lock", timeout=0)
        try:
            lock.acquire()
        except Timeout:
            raise DataError(f"another sweep is running in {self.path}") from None
        try:
            yield
        finally:
            lock.release()

    def manifest(self) -> dict[str, Any]:
        try:
            content = json.loads((self.path / MANIFEST).read_bytes())
            if content["format"] != FORMAT:
                raise ValueError(f"its format is {content['format']!r}")
            newer = content["format_version"] > FORMAT_VERSION
        except (OSError, KeyError, TypeError, ValueError) as error:
            raise DataError(f"{self.path} has no readable {MANIFEST}: {error}") from None
        if newer:
            raise DataError(
                f"{self.path} has format version {content['format_version']}, and this paperlib "
                f"reads up to {FORMAT_VERSION}: upgrade paperlib"
            )
        return content

    def write_manifest(self, **content: Any) -> None:
        header = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "paperlib_version": __version__,
            "packages": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
        }
        write(self.path / MANIFEST, _json(header | content))

    def run_folder(self, name: str) -> Path:
        """Safe for any name. The hash parts names that differ only in case or punctuation."""
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-") or "scenario"
        return self.path / "scenarios" / f"{slug}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"

    def record(self, name: str) -> dict[str, Any]:
        """What the scenario's last run recorded; empty if it never ended."""
        try:
            return dict(json.loads((self.run_folder(name) / _RECORD).read_bytes()))
        except (OSError, TypeError, ValueError):
            return {}

    def forget(self, name: str) -> None:
        for file in _RUN_FILES:
            (self.run_folder(name) / file).unlink(missing_ok=True)

    def store(self, name: str, files: Mapping[str, bytes], record: Mapping[str, Any]) -> None:
        """The record goes last: a scenario counts as ended only once it is there."""
        self.run_folder(name).mkdir(parents=True, exist_ok=True)
        for file, content in {**files, _RECORD: _json(record)}.items():
            write(self.run_folder(name) / file, content)


def write(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def _json(content: Mapping[str, Any]) -> bytes:
    return (json.dumps(content, indent=1, ensure_ascii=False, default=str) + "\n").encode()
