"""A sweep's folder. Every file in it is written whole or not at all, and none is a pickle."""

import hashlib
import json
import platform
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from paperlib import __version__
from paperlib.core.errors import DataError
from paperlib.notebooks.memo import RunFolder, as_json, write
from paperlib.notebooks.settings import profile

if TYPE_CHECKING:
    from paperlib.notebooks.scenarios import Plan

FORMAT = "paperlib.sweep"
FORMAT_VERSION = 1
MANIFEST, TABLE, FIGURE = "sweep.json", "results.csv", "comparison.png"
_SCENARIOS = "scenarios"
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

    def write_manifest(self, plan: "Plan") -> None:
        entries = []
        for name in plan.scenarios:
            record = self.run_folder(name).record()
            state = {"status": record.get("status", "pending"), "error": record.get("error", "")}
            entries.append(self.entry(plan, name) | state)
        varied = dict.fromkeys(key for values in plan.scenarios.values() for key in values)
        content = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "paperlib_version": __version__,
            "packages": {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES},
            "notebook": plan.path.name,
            "profile": profile(),
            "varied": list(varied),
            "scenarios": entries,
        }
        write(self.path / MANIFEST, as_json(content))

    def entry(self, plan: "Plan", name: str) -> dict[str, Any]:
        """What both the manifest and a scenario's own record say about it."""
        parameters = plan.defaults | dict(plan.scenarios[name])
        return {
            "name": name,
            "folder": self.run_folder(name).path.relative_to(self.path).as_posix(),
            "parameters": parameters,
            "seeds": {key: value for key, value in parameters.items() if "seed" in key.lower()},
        }

    def run_folder(self, name: str) -> RunFolder:
        """Safe for any name. The hash parts names that differ only in case or punctuation."""
        slug = re.sub(r"[^a-z0-9]+", "-", name.lower())[:40].strip("-") or "scenario"
        digest = hashlib.sha256(name.encode()).hexdigest()[:8]
        return RunFolder(self.path / _SCENARIOS / f"{slug}-{digest}")

    def own_paths(self) -> list[Path]:
        """What the sweep itself writes here, which is no input of its notebook."""
        return [self.path.resolve() / name for name in (MANIFEST, TABLE, FIGURE, _SCENARIOS)]
