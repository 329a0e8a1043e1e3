"""`paperlib data`: what each outside data set is, where it was found, and `fetch`."""

from argparse import Namespace

from paperlib.cli.main import say
from paperlib.core.errors import DataError
from paperlib.datasets.sources import fetch_each
from paperlib.datasets.status import source_status


def run(options: Namespace) -> int:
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
