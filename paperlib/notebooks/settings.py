"""The environment variables that steer a build."""

import os
import re
from pathlib import Path

from paperlib.core.checks import require_known
from paperlib.datasets.sources import cache_folder


def profile() -> str:
    """`PAPERLIB_PROFILE`: "full", with the papers' own draw counts, or "quick"."""
    name = os.environ.get("PAPERLIB_PROFILE") or "full"
    require_known([name], ["full", "quick"], "PAPERLIB_PROFILE")
    return name


def stand_in_forced() -> bool:
    """`PAPERLIB_STAND_IN=1`: pages take the simulated stand-ins even where real data is at hand."""
    return os.environ.get("PAPERLIB_STAND_IN", "") not in ("", "0")


def variant() -> str:
    """A folder name for this profile and choice of data."""
    return profile() + "-stand-in" * stand_in_forced()


def results_folder() -> Path:
    """Where pages keep costly results: `PAPERLIB_RESULTS`, or the user's cache."""
    return Path(os.environ.get("PAPERLIB_RESULTS") or cache_folder() / "results")


def own_data_files() -> dict[str, Path]:
    """The reader's own files, by the variables that name them, such as `PAPERLIB_GERMAN_DATA`."""
    return {
        name: Path(value).expanduser().resolve()
        for name, value in os.environ.items()
        if value and re.fullmatch(r"PAPERLIB_\w+_DATA", name)
    }
