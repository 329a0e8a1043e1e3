"""The public calls under `paperlib sweep`."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from paperlib.core import limits
from paperlib.core.checks import require_level
from paperlib.core.errors import InputError
from paperlib.core.files import replacing
from paperlib.core.parallel import as_finished, on_cluster, worker_count
from paperlib.notebooks.scenario_files import Scenarios, read_scenarios
from paperlib.notebooks.store import load_values
from paperlib.report.export import to_csv
from paperlib.report.figures import plot_sweep, save_figure
from paperlib.sweeps.folder import FIGURE, TABLE, SweepFolder, write
from paperlib.sweeps.table import tidy_table

File = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sweep:
    """The results of a sweep.

    Attributes:
        table: `scenario`, the parameters that were set, and `result, variable, horizon, estimate,
            lower, upper`.
        values: By scenario, what its notebook kept, draws included.
        failures: By scenario, why it has no result.
    """

    table: pd.DataFrame
    values: Mapping[str, Mapping[str, Any]]
    failures: Mapping[str, str]

    def __repr__(self) -> str:
        return f"Sweep with {len(self.values)} scenarios done and {len(self.failures)} failed"


def run_sweep(
    notebook: File,
    scenarios: File | Scenarios | pd.DataFrame,
    out: File,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    level: float = 0.68,
    report: Callable[[str], None] = lambda line: None,
) -> Sweep:
    """Run `notebook` once for each scenario, and gather a table and a figure in the folder `out`.

    A scenario that fails is listed in the result and stops no other. Called again on the same
    folder, it runs only what failed, did not end, or has changed.

    Args:
        notebook: `.ipynb` or jupytext, with a cell tagged `parameters`.
        scenarios: A scenario file; parameter values by scenario name; or a DataFrame with a row
            for each scenario, in which a missing value leaves the notebook's default.
        jobs: Scenarios at a time; by default one a core.
        scheduler: The address of a dask cluster to run them on instead.
        level: The coverage of the table's bands.
        report: Called with a line as each scenario ends.
    """
    # These need the `notebooks` extra; reading a sweep does not.
    from paperlib.notebooks.scenarios import check_scenarios
    from paperlib.sweeps.plan import Plan
    from paperlib.sweeps.worker import Outcome, run_job

    require_level(level)
    worker_count(jobs)
    path, folder, named = Path(notebook).resolve(), SweepFolder(Path(out)), _named(scenarios)
    check_scenarios(path, named)
    with on_cluster(scheduler), folder.claimed():
        plan = Plan(path, named, folder)
        pending = plan.pending()
        # Results of an earlier plan must not pass for this one's if it is killed.
        for stale in (TABLE, FIGURE):
            (folder.path / stale).unlink(missing_ok=True)
        for job in pending:
            folder.forget(job.name)
        plan.write_manifest()
        done = len(named) - len(pending)
        report(f"Running {len(pending)} of {len(named)} scenarios; {done} are already done")
        for count, (job, outcome) in enumerate(as_finished(run_job, pending, jobs=jobs), done + 1):
            if isinstance(outcome, Exception):
                outcome = Outcome(files={}, error=f"{type(outcome).__name__}: {outcome}")
            plan.store(job, outcome)
            ending = f"FAILED: {outcome.error}" if outcome.error else f"{outcome.seconds:.1f} s"
            report(f"[{count}/{len(named)}] {job.name}: {ending}")
        plan.write_manifest()
        sweep = load_sweep(out, level=level)
        write(folder.path / TABLE, to_csv(sweep.table).encode())
        simulated = any("stand-in" in folder.record(name).get("data", ()) for name in named)
        if simulated:
            report("note: the notebook ran on a simulated stand-in, not on the real data")
        with replacing(folder.path / FIGURE) as scratch:
            save_figure(plot_sweep(sweep.table, stamp="simulated stand-in" * simulated), scratch)
    return sweep


def load_sweep(out: File, *, level: float = 0.68) -> Sweep:
    """The results in a sweep's folder, even if the sweep is still running or was killed."""
    folder = SweepFolder(Path(out))
    manifest = folder.manifest()
    values, failures, parameters = {}, {}, {}
    for entry in manifest["scenarios"]:
        name = entry["name"]
        parameters[name] = {key: entry["parameters"].get(key) for key in manifest["varied"]}
        record = folder.record(name)
        if record.get("status") == "done":
            values[name] = load_values(folder.run_folder(name) / "values.zip")
        else:
            failures[name] = record.get("error", "not run yet")
    return Sweep(table=tidy_table(values, parameters, level), values=values, failures=failures)


def _named(scenarios: File | Scenarios | pd.DataFrame) -> Scenarios:
    if isinstance(scenarios, str | os.PathLike):
        return read_scenarios(Path(scenarios))
    if isinstance(scenarios, pd.DataFrame):
        if scenarios.index.has_duplicates:
            raise InputError("two rows of the scenarios have the same name")
        # A missing value turns a column of whole numbers into floats; this turns it back.
        rows = scenarios.convert_dtypes().to_dict("index")
        scenarios = {
            name: {key: value for key, value in row.items() if value is not None}
            for name, row in rows.items()
        }
    if not scenarios:
        raise InputError("there are no scenarios")
    limits.require_within(len(scenarios), limits.SCENARIOS, "scenarios")
    # Through JSON, as they will be recorded: NumPy's numbers become Python's.
    text = json.dumps(
        {str(name): dict(values) for name, values in scenarios.items()}, default=_plain
    )
    return dict(json.loads(text))


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise InputError(f"a parameter must be a number, text, a list or a dict, not {value!r}")
