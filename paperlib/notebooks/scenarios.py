"""A page's scenarios: one notebook, run by papermill for each, and remembered."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache, partial
from pathlib import Path
from typing import Any

from paperlib.core.checks import require_known
from paperlib.core.errors import InputError, NotebookError
from paperlib.core.parallel import worker_count
from paperlib.notebooks.execution import (
    declared_parameters,
    default_values,
    kernel,
    read_notebook,
    run_notebook,
)
from paperlib.notebooks.fingerprint import notebook_fingerprint
from paperlib.notebooks.memo import remembered
from paperlib.notebooks.records import records
from paperlib.notebooks.scenario_files import Scenarios
from paperlib.notebooks.store import load_values

_YES_OR_NO = ("yes", "no", "y", "n", "on", "off")


def check_scenarios(notebook: Path, scenarios: Scenarios) -> None:
    """Refuse a misspelt parameter before anything runs, and a "no" that Python takes as true."""
    content = read_notebook(notebook)
    declared, defaults = declared_parameters(content), default_values(content)
    for name, parameters in scenarios.items():
        try:
            require_known(parameters, declared, "parameter")
            for key, value in parameters.items():
                if isinstance(defaults.get(key), bool) and str(value).lower() in _YES_OR_NO:
                    raise InputError(f"write true or false for {key!r}, not {value!r}")
        except InputError as error:
            raise InputError(f"scenario {name!r}: {error}") from None


def run_scenarios(notebook: Path, scenarios: Scenarios) -> dict[str, dict[str, Any]]:
    """For each scenario, what the notebook `kept`, and the kinds of `data` that it loaded."""
    check_scenarios(notebook, scenarios)
    names = list(scenarios)
    workers = min(worker_count(), len(names))
    shares = [{name: scenarios[name] for name in names[i::workers]} for i in range(workers)]
    results: dict[str, dict[str, Any]] = {}
    # Threads only wait here: the work is in the kernels.
    with ThreadPoolExecutor(workers) as pool:
        for share in pool.map(partial(_run_in_turn, notebook), shares):
            results |= share
    return {name: results[name] for name in names}


def _run_in_turn(notebook: Path, scenarios: Scenarios) -> dict[str, dict[str, Any]]:
    """One kernel serves them all, and starts only if one is not remembered."""
    with ExitStack() as stack:
        manager = cache(
            lambda: stack.enter_context(kernel(notebook.parent, {"PAPERLIB_JOBS": "1"}))
        )

        def run(name: str) -> dict[str, Any]:
            with tempfile.TemporaryDirectory() as scratch:
                kept = Path(scratch, "kept.zip")
                try:
                    done = run_notebook(
                        notebook, manager(), parameters=scenarios[name], keep_to=kept
                    )
                except NotebookError as error:
                    raise NotebookError(f"scenario {name!r}: {error}\n{error.trace}") from None
                if not kept.exists():
                    raise NotebookError(f"{notebook.name} never calls keep(), so it has no result")
                data = [record["data"] for record in records(done, "data")]
                return {"kept": load_values(kept), "data": data}

        return {
            name: remembered(
                notebook.stem,
                dict(parameters),
                notebook_fingerprint(notebook, parameters.values()),
                partial(run, name),
            )
            for name, parameters in scenarios.items()
        }
