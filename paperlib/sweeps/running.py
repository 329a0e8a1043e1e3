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
from paperlib.notebooks.memo import ERROR, write
from paperlib.notebooks.scenario_files import Scenarios, read_scenarios
from paperlib.report.export import to_csv
from paperlib.report.figures import plot_sweep, save_figure
from paperlib.sweeps.folder import FIGURE, TABLE, SweepFolder
from paperlib.sweeps.table import tidy_table

File = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sweep:
    """The results of one notebook over many scenarios, from `run_sweep` or `load_sweep`.

    Attributes:
        table: One row for each number, in the units that the notebook gave it. Its columns are
            `scenario`, each parameter that a scenario sets, `result` (the name given to `keep`),
            `variable`, `horizon` (0 is impact), `estimate`, and the band's `lower` and `upper`.
            Those that do not apply to a number are missing.
        values: By scenario and then by name, what the notebook kept, draws included.
        failures: By scenario, why it has no result: its error, or "not run yet".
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
    folder, it runs only what failed, did not end, or is out of date: its parameters have changed,
    or the notebook's code, or something that they import or name. It needs the `notebooks` extra.

    Args:
        notebook: The path of an `.ipynb`, percent-format `.py` or MyST `.md` notebook, with a cell
            tagged `parameters`. It hands over its results with `paperlib.notebooks.keep`.
        scenarios: A scenario file; parameter values by scenario name; or a DataFrame with a row
            for each scenario, in which a missing value leaves the notebook's default.
        out: The folder for `results.csv`, `comparison.png` and each scenario's own files. It is
            made if need be.
        jobs: Scenarios at a time; by default `PAPERLIB_JOBS`, or else one a core.
        scheduler: The address of a dask cluster to run them on instead.
        level: The coverage of the table's bands, as a fraction.
        report: Called with a line of text as each scenario ends; `print` shows the progress.

    Returns:
        The table, what each scenario kept, and the failures.

    Raises:
        InputError: The notebook or the scenarios cannot be read, or a scenario sets a parameter
            that the notebook does not declare. Nothing has run.
        DataError: Another sweep is running in `out`, or it holds results that no sweep wrote.

    Examples:
        The textbook multiplier, 1 / (1 - c), at a propensity to consume of 0.75:

        >>> from pathlib import Path
        >>> import paperlib as pl
        >>> cells = ['# %% tags=["parameters"]', "c = 0.5", "# %%", "multiplier = 1 / (1 - c)"]
        >>> _ = Path("cross.py").write_text("\\n".join(cells))
        >>> sweep = pl.run_sweep("cross.py", {"Spenders": {"c": 0.75}}, "results")
        >>> sweep.values["Spenders"]
        {'multiplier': 4.0}
    """
    # These need the `notebooks` extra; reading a sweep does not.
    from paperlib.notebooks.scenarios import Outcome, Plan, run_job

    require_level(level)
    worker_count(jobs)
    path, folder, named = Path(notebook).resolve(), SweepFolder(Path(out)), _named(scenarios)
    plan = Plan(path, named, ignored=folder.own_paths())
    runs = {name: folder.run_folder(name) for name in named}
    with on_cluster(scheduler), folder.claimed():
        pending = [plan.job(name) for name in named if not runs[name].is_current(plan.inputs[name])]
        # Results of an earlier plan must not pass for this one's if it is killed.
        for stale in (TABLE, FIGURE):
            (folder.path / stale).unlink(missing_ok=True)
        for job in pending:
            runs[job.name].set_aside()
        folder.write_manifest(plan)
        done = len(named) - len(pending)
        report(f"Running {len(pending)} of {len(named)} scenarios; {done} are already done")
        for count, (job, outcome) in enumerate(as_finished(run_job, pending, jobs=jobs), done + 1):
            if isinstance(outcome, Exception):
                error = f"{type(outcome).__name__}: {outcome}"
                outcome = Outcome(files={ERROR: f"{error}\n".encode()}, error=error)
            ending = f"FAILED: {outcome.error}" if outcome.error else f"{outcome.seconds:.1f} s"
            if not plan.store(job.name, outcome, runs[job.name], **folder.entry(plan, job.name)):
                ending += "; an input changed meanwhile, so it is out of date"
            report(f"[{count}/{len(named)}] {job.name}: {ending}")
        folder.write_manifest(plan)
        sweep = load_sweep(out, level=level)
        write(folder.path / TABLE, to_csv(sweep.table).encode())
        simulated = any("stand-in" in run.record().get("data", ()) for run in runs.values())
        if simulated:
            report("note: the notebook ran on a simulated stand-in, not on the real data")
        with replacing(folder.path / FIGURE) as scratch:
            save_figure(plot_sweep(sweep.table, stamp="simulated stand-in" * simulated), scratch)
    return sweep


def load_sweep(out: File, *, level: float = 0.68) -> Sweep:
    """Read the results in a sweep's folder, even if the sweep is still running or was killed.

    It runs nothing, and does not check whether the results are out of date.

    Args:
        out: The folder that `run_sweep` or `paperlib sweep` wrote.
        level: The coverage of the table's bands, as a fraction. It may differ from the sweep's,
            since a kept `Responses` holds its draws.

    Returns:
        The table, what each scenario kept, and the scenarios that failed or have not ended.

    Raises:
        DataError: The folder is no sweep's, is damaged, or was written by a later paperlib.

    Examples:
        >>> from pathlib import Path
        >>> import paperlib as pl
        >>> cells = ['# %% tags=["parameters"]', "c = 0.5", "# %%", "multiplier = 1 / (1 - c)"]
        >>> _ = Path("cross.py").write_text("\\n".join(cells))
        >>> _ = pl.run_sweep("cross.py", {"Spenders": {"c": 0.75}}, "results")
        >>> pl.load_sweep("results").table[["scenario", "c", "result", "estimate"]]
           scenario     c      result  estimate
        0  Spenders  0.75  multiplier       4.0
    """
    folder = SweepFolder(Path(out))
    manifest = folder.manifest()
    values, failures, parameters = {}, {}, {}
    for entry in manifest["scenarios"]:
        name = entry["name"]
        parameters[name] = {key: entry["parameters"].get(key) for key in manifest["varied"]}
        run = folder.run_folder(name)
        record = run.record()
        if record.get("status") == "done":
            values[name] = run.values()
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
