"""Which of the outside data sets are on this machine."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

from paperlib.core.checks import require_known
from paperlib.core.errors import DataError
from paperlib.datasets.sources import cache_folder, data_folder, find, sources


def source_status(files: Sequence[str] | None = None) -> pd.DataFrame:
    """Which of the book's outside data sets are on this machine. Nothing is downloaded.

    Args:
        files: Names of sources, as `paperlib data` lists them; by default all.

    Returns:
        A row for each file: its contents, publisher, terms and pinned address, its `path` here,
        and its `status`, which is "found", "missing" or "wrong hash".

    Examples:
        >>> import paperlib as pl
        >>> table = pl.source_status()
        >>> still_needed = table.index[table["status"] != "found"]
    """
    require_known(files or (), sources(), "data source")
    folders = [folder for folder in (data_folder(), cache_folder()) if folder]
    rows = []
    for file in dict.fromkeys(files or sources()):
        try:
            status = "found" if find(file) else "missing"
        except DataError:
            status = "wrong hash"
        path = next((str(folder / file) for folder in folders if (folder / file).is_file()), "")
        rows.append(asdict(sources()[file]) | {"status": status, "path": path})
    return pd.DataFrame(rows).set_index("file")
