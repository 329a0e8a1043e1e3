"""`paperlib data`: what each outside data set is, where it was found, `fetch`, and `example`."""

import sys
from argparse import Namespace

from paperlib.cli.main import say
from paperlib.core.errors import DataError, InputError
from paperlib.datasets.example import CREDIT, example_data
from paperlib.datasets.sources import fetch_each
from paperlib.datasets.status import source_status


def run(options: Namespace) -> int:
    if options.action == "example":
        return _example(options.files)
    table = source_status(options.files or None)
    if options.action == "fetch":
        return _fetch(table.index.tolist())
    for file, row in table.iterrows():
        print(file)
        for label in ("contents", "publisher", "terms"):
            print(f"  {label + ':':<11}{row[label]}")
        print(f"  {'found:':<11}{row.path or 'no'}{' (WRONG HASH)' * (row.status == 'wrong hash')}")
    found = (table.status == "found").sum()
    advice = "; `paperlib data fetch` downloads the rest" * bool((table.status == "missing").any())
    print(f"\n{found} of {len(table)} found{advice}")
    if (wrong := table.path[table.status == "wrong hash"]).size:
        raise DataError(f"{wrong.iloc[0]} is not the pinned file; replace or delete it")
    return 0


def _fetch(files: list[str]) -> int:
    failures = []
    for outcome in fetch_each(files):
        if isinstance(outcome, DataError):
            failures.append(outcome)
        else:
            say(f"{outcome.name}: {outcome}")
    if failures:
        raise failures[0]
    return 0


def _example(files: list[str]) -> int:
    if files:
        raise InputError(
            f"the example is printed; save it with `paperlib data example > {files[0]}`"
        )
    say(CREDIT)
    say("Its spending, realgovt, is federal and about a tenth of GDP: with logs, use --share 0.1.")
    example_data().to_csv(sys.stdout, lineterminator="\n")
    return 0
