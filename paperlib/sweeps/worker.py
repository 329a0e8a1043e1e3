"""One scenario, run in a kernel of its own, here or on a cluster's worker."""

import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from paperlib.core.errors import NotebookError
from paperlib.notebooks.execution import kernel, run_notebook
from paperlib.notebooks.records import records


@dataclass(frozen=True, kw_only=True)
class Job:
    """All that a worker needs, since it may share no disk with us."""

    name: str
    notebook: Path
    content: bytes
    parameters: Mapping[str, Any]
    declared: tuple[str, ...]
    environment: Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """`files` are for the scenario's folder; `data` are the kinds that the notebook loaded."""

    files: Mapping[str, bytes]
    error: str = ""
    seconds: float = 0.0
    data: list[str] = field(default_factory=list)


def run_job(job: Job) -> Outcome:
    start = time.perf_counter()
    with tempfile.TemporaryDirectory() as scratch:
        # A copy, so that an edit during the sweep cannot change some of its scenarios.
        copy, kept = Path(scratch, job.notebook.name), Path(scratch, "values.zip")
        copy.write_bytes(job.content)
        folder = job.notebook.parent if job.notebook.parent.is_dir() else copy.parent
        epilogue = (
            "from paperlib.sweeps.harvest import harvest as _harvest\n"
            f"_harvest(globals(), {str(kept)!r}, {job.declared!r})"
        )
        try:
            with kernel(folder, job.environment) as manager:
                executed = run_notebook(
                    copy, manager, parameters=job.parameters, keep_to=kept, epilogue=epilogue
                )
        except NotebookError as error:
            trace = f"{error}\n\n{error.trace}\n".encode()
            message = str(error).removeprefix(f"{copy.name}: ")
            seconds = time.perf_counter() - start
            return Outcome(files={"error.txt": trace}, error=message, seconds=seconds)
        files = {"notebook.ipynb": nbformat.writes(executed).encode()}
        if kept.exists():
            files["values.zip"] = kept.read_bytes()
    kinds = sorted({record["data"] for record in records(executed, "data")})
    return Outcome(files=files, seconds=time.perf_counter() - start, data=kinds)
