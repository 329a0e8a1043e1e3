"""Outside data sets, pinned by address and SHA-256 in `data/sources.csv`."""

import csv
import hashlib
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import quote

from platformdirs import user_cache_dir

from paperlib.core.checks import require_known
from paperlib.core.errors import DataError, SourceUnavailableError
from paperlib.core.files import bundled, replacing

# Seconds to connect and to wait for the next bytes: short, so that a dead network fails fast.
_TIMEOUT = (4, 20)


@dataclass(frozen=True, kw_only=True)
class Source:
    """One outside file."""

    file: str
    url: str
    sha256: str
    publisher: str = ""
    terms: str = ""
    contents: str = ""


@cache
def sources() -> dict[str, Source]:
    """Every pinned source, by file name."""
    with bundled("sources.csv").open(encoding="utf-8", newline="") as table:
        return {
            row["file"]: Source(
                file=row["file"],
                url="https://raw.githubusercontent.com/"
                + quote(f"{row['repository']}/{row['commit']}/{row['path']}"),
                sha256=row["sha256"],
                publisher=row["publisher"],
                terms=row["terms"],
                contents=row["contents"],
            )
            for row in csv.DictReader(table)
        }


def data_folder() -> Path | None:
    """The folder that `PAPERLIB_DATA` names, made absolute."""
    setting = os.environ.get("PAPERLIB_DATA")
    if not setting:
        return None
    folder = Path(setting).expanduser().resolve()
    if not folder.is_dir():
        raise DataError(f"PAPERLIB_DATA names {folder}, which is not a folder")
    return folder


def cache_folder() -> Path:
    """Where downloads are kept: `PAPERLIB_CACHE`, or the user's cache."""
    return Path(os.environ.get("PAPERLIB_CACHE") or user_cache_dir("paperlib")).expanduser()


def offline() -> bool:
    """Whether `PAPERLIB_OFFLINE` forbids downloads."""
    return os.environ.get("PAPERLIB_OFFLINE", "") not in ("", "0")


def find(source: str | Source) -> Path | None:
    """The verified copy in `PAPERLIB_DATA` or else in the cache. Never downloads."""
    source = _resolve(source)
    for folder in (data_folder(), cache_folder()):
        if folder is not None and (path := folder / source.file).is_file():
            _verify(path, source, f"{path} is not the pinned file; replace or delete it")
            return path
    return None


def fetch(source: str | Source) -> Path:
    """The path of a verified copy, downloaded if need be and if `PAPERLIB_OFFLINE` is not 1."""
    source = _resolve(source)
    if path := find(source):
        return path
    if offline():
        raise _unavailable(source, "PAPERLIB_OFFLINE is set")
    # Imported late: it is slow, and inside a notebook it warns about progress-bar widgets.
    import pooch

    target = cache_folder() / source.file
    download = pooch.HTTPDownloader(progressbar=sys.stderr.isatty(), timeout=_TIMEOUT)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as scratch:
            download(source.url, str(scratch), None)
            _verify(scratch, source, f"the download of {source.file} is not the pinned file")
    except DataError:
        raise
    except OSError as error:
        raise _unavailable(source, f"the download failed ({type(error).__name__})") from error
    return target


def fetch_each(wanted: Iterable[str | Source]) -> Iterator[Path | DataError]:
    """Each source's path, or why it cannot be had.

    It stops once two downloads in a row get no answer, which means that there is no network.
    """
    unanswered = 0
    for source in wanted:
        try:
            yield fetch(source)
            unanswered = 0
        except DataError as error:
            yield error
            unanswered = unanswered + 1 if _got_no_answer(error) else 0
            if unanswered == 2:
                return


def _got_no_answer(error: DataError) -> bool:
    # A refusal such as 404 carries the server's response, and says nothing of the other files.
    failure = error.__cause__
    return failure is not None and getattr(failure, "response", None) is None


def _resolve(source: str | Source) -> Source:
    if isinstance(source, Source):
        return source
    require_known([source], sources(), "data source")
    return sources()[source]


def _verify(path: Path, source: Source, complaint: str) -> None:
    with path.open("rb") as content:
        found = hashlib.file_digest(content, "sha256").hexdigest()
    if found != source.sha256:
        raise DataError(f"{complaint} (SHA-256 {found}, expected {source.sha256})")


def _unavailable(source: Source, reason: str) -> SourceUnavailableError:
    return SourceUnavailableError(
        f"{source.file} is in neither PAPERLIB_DATA nor the cache, and {reason}. "
        f"Save {source.url} under that name in a folder, and point PAPERLIB_DATA at the folder."
    )
