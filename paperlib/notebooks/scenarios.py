"""The one way to run a notebook for a scenario, for a page or a sweep, here or on a cluster."""

import json
import os
import tempfile
import time
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client import KernelManager

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, NotebookError
from paperlib.core.parallel import worker_count
from paperlib.notebooks import memo
from paperlib.notebooks.execution import (
    can_share_kernel,
    declared_parameters,
    default_values,
    kernel,
    read_notebook,
    run_notebook,
)
from paperlib.notebooks.fingerprint import Dependencies
from paperlib.notebooks.memo import RunFolder
from paperlib.notebooks.records import records
from paperlib.notebooks.scenario_files import Scenarios
from paperlib.notebooks.settings import own_data_files, profile, stand_in_forced

_YES_OR_NO = ("yes", "no", "y", "n", "on", "off")
_KEEPING = "__import__('importlib').import_module('paperlib.notebooks.keeping')"


@dataclass(frozen=True, kw_only=True)
class Job:
    """One scenario, with all that a worker needs, since it may share no disk with us."""

    name: str
    notebook: Path
    content: bytes
    parameters: Mapping[str, Any]
    declared: tuple[str, ...]
    environment: Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """How a job ended.

    Attributes:
        files: For the scenario's folder, by name.
        error: Why there is no result, in one line; empty if there is one.
        seconds: The time that it took.
        data: The kinds of data that the notebook loaded.
        outputs: The absolute paths that the notebook wrote to and never read.
    """

    files: Mapping[str, bytes]
    error: str = ""
    seconds: float = 0.0
    data: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)


class Plan:
    """A notebook and its scenarios, as they are now. Wrong parameters are refused at once.

    The notebook is read once, so that a later edit cannot change some of the scenarios. In a
    folder that it names, the `ignored` paths are no inputs.
    """

    def __init__(self, path: Path, scenarios: Scenarios, ignored: Collection[Path] = ()) -> None:
        try:
            self.content = path.read_bytes()
        except OSError as error:
            raise InputError(f"cannot read the notebook {path}: {error}") from error
        self.path, self.scenarios = path, scenarios
        self.notebook = read_notebook(path, self.content)
        self.declared = tuple(declared_parameters(self.notebook))
        self.defaults = default_values(self.notebook)
        self._check_parameters()
        self._dependencies = partial(Dependencies, path, self.content, ignored)
        now = self._dependencies()
        self.inputs = {name: now.inputs(values) for name, values in scenarios.items()}
        self._environment = _environment()

    def job(self, name: str) -> Job:
        return Job(
            name=name,
            notebook=self.path,
            content=self.content,
            parameters=dict(self.scenarios[name]),
            declared=self.declared,
            environment=self._environment,
        )

    def store(self, name: str, outcome: Outcome, folder: RunFolder, /, **entry: Any) -> bool:
        """Record a run with its inputs, and say whether they stayed the same while it ran.

        If they did not, it may have used either state, and so it stands for neither.
        """
        before, after = self.inputs[name], self._dependencies().inputs(self.scenarios[name])
        # A source that arrived meanwhile was the notebook's own download, unless it went without.
        if "stand-in" not in outcome.data:
            before = before._replace(sources=after.sources)
        named = sorted(before.files.keys() | after.files.keys())
        outputs = [
            one for one in named if str((self.path.parent / one).resolve()) in outcome.outputs
        ]
        unchanged = before.as_record(outputs) == after.as_record(outputs)
        record = {
            **entry,
            "status": "failed" if outcome.error else "done",
            "error": outcome.error,
            "seconds": round(outcome.seconds, 2),
            "data": outcome.data,
            **(before if unchanged else before._replace(fingerprint="")).as_record(outputs),
        }
        folder.store(outcome.files, record)
        return unchanged

    def _check_parameters(self) -> None:
        """Refuse a misspelt parameter, and a "no" that Python takes as true."""
        for name, parameters in self.scenarios.items():
            try:
                require_known(parameters, self.declared, "parameter")
                for key, value in parameters.items():
                    is_flag = isinstance(self.defaults.get(key), bool)
                    if is_flag and str(value).lower() in _YES_OR_NO:
                        raise InputError(f"write true or false for {key!r}, not {value!r}")
            except InputError as error:
                raise InputError(f"scenario {name!r}: {error}") from None


def run_job(job: Job, manager: KernelManager | None = None) -> Outcome:
    """Run a scenario in this kernel, or else in a new one. A failing cell is an outcome too."""
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, job.notebook.name)
        kept, outputs = Path(scratch, memo.VALUES), Path(scratch, "outputs.json")
        copy.write_bytes(job.content)
        folder = job.notebook.parent if job.notebook.parent.is_dir() else copy.parent
        try:
            with nullcontext(manager) if manager else kernel(folder, job.environment) as running:
                executed = run_notebook(
                    copy,
                    running,
                    parameters=job.parameters,
                    keep_to=kept,
                    prologue=f"{_KEEPING}.begin()",
                    epilogue=f"{_KEEPING}.end(globals(), {job.declared!r}, {str(outputs)!r})",
                )
            if not kept.exists():
                raise NotebookError(f"{copy.name}: the notebook stopped early")
        except NotebookError as error:
            return Outcome(
                files={memo.ERROR: f"{error}\n\n{error.trace}\n".encode()},
                error=str(error).removeprefix(f"{copy.name}: "),
                seconds=time.perf_counter() - start,
            )
        return Outcome(
            files={
                memo.NOTEBOOK: nbformat.writes(executed).encode(),
                memo.VALUES: kept.read_bytes(),
            },
            seconds=time.perf_counter() - start,
            data=sorted({record["data"] for record in records(executed, "data")}),
            outputs=json.loads(outputs.read_bytes()) if outputs.exists() else [],
        )


def run_scenarios(notebook: Path, scenarios: Scenarios) -> dict[str, dict[str, Any]]:
    """A page's scenarios: for each, what the notebook `kept`, and the kinds of `data` it loaded.

    One that fails stops no other, and all failures are raised.
    """
    plan, names = Plan(notebook, scenarios), list(scenarios)
    workers = min(worker_count(), len(names))
    runs: dict[str, dict[str, Any]] = {}
    # Threads only wait here: the work is in the kernels.
    with ThreadPoolExecutor(workers) as pool:
        shares = (names[first::workers] for first in range(workers))
        for share in pool.map(partial(_run_in_turn, plan), shares):
            runs |= share
    if failures := [f"scenario {n!r}: {runs[n]['error']}" for n in names if "error" in runs[n]]:
        raise NotebookError("\n".join(failures))
    return {name: runs[name] for name in names}


def _run_in_turn(plan: Plan, names: list[str]) -> dict[str, dict[str, Any]]:
    """A kernel starts only for a scenario that is stale, and serves the next where that is safe."""
    runs, manager, shared = {}, None, can_share_kernel(plan.notebook)
    with ExitStack() as stack:
        for name in names:
            with memo.reserved(plan.path.stem, sorted(plan.scenarios[name].items())) as path:
                folder = RunFolder(path)
                if not folder.is_current(plan.inputs[name]):
                    job = plan.job(name)
                    folder.set_aside()
                    manager = manager or stack.enter_context(
                        kernel(plan.path.parent, job.environment)
                    )
                    outcome = run_job(job, manager)
                    unchanged = plan.store(name, outcome, folder)
                    if outcome.error or not (shared and unchanged):
                        stack.close()
                        manager = None
                runs[name] = _stored_run(plan, folder)
    return runs


def _stored_run(plan: Plan, folder: RunFolder) -> dict[str, Any]:
    record = folder.record()
    if record["error"]:
        return {"error": (folder.path / memo.ERROR).read_text(encoding="utf-8")}
    if not (kept := folder.values()):
        return {"error": f"{plan.path.name} never calls keep(), and leaves no number as its result"}
    return {"kept": kept, "data": record["data"]}


def _environment() -> dict[str, str]:
    """The settings that the inputs were taken under. A cluster's worker has others of its own."""
    environment = {name: str(path) for name, path in own_data_files().items()}
    if offline := os.environ.get("PAPERLIB_OFFLINE"):
        environment["PAPERLIB_OFFLINE"] = offline
    return environment | {
        "PAPERLIB_JOBS": "1",
        "PAPERLIB_PROFILE": profile(),
        "PAPERLIB_STAND_IN": str(int(stand_in_forced())),
    }
