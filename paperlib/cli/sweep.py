"""`paperlib sweep`."""

import warnings
from argparse import Namespace

from paperlib.cli.main import say
from paperlib.core.errors import NotebookError
from paperlib.sweeps.folder import FIGURE, TABLE
from paperlib.sweeps.running import run_sweep


def run(options: Namespace) -> int:
    with warnings.catch_warnings(action="ignore"):
        sweep = run_sweep(
            options.notebook,
            options.scenarios,
            options.out,
            jobs=options.jobs,
            scheduler=options.scheduler,
            level=options.level,
            report=say,
        )
    say(f"Wrote {options.out / TABLE} and {options.out / FIGURE}")
    if sweep.values and sweep.table.estimate.isna().all():
        say("warning: the notebook gave no numbers; hand them over with paperlib.notebooks.keep")
    if failed := list(sweep.failures):
        raise NotebookError(
            f"{len(failed)} of {len(failed) + len(sweep.values)} scenarios failed, first "
            f"{failed[0]!r}; each has its error.txt, and the same command runs them again"
        )
    return 0
