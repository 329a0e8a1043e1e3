"""Which files make the book: those that `_toc.yml` lists, and no others."""

from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import yaml
from sphinx.util.matching import Matcher, get_matching_files, patmatch
from sphinx_external_toc.api import FileItem, GlobItem, SiteMap
from sphinx_external_toc.parsing import MalformedError, parse_toc_yaml

from paperlib.core.errors import InputError
from paperlib.publishing.notebook_files import is_notebook, is_support_code, read_source

SUFFIXES = (".py", ".md", ".ipynb", ".rst")
# No pattern reaches hidden files, such as Jupyter's checkpoints, or what a build wrote.
_NEVER = (".*", "**/.*", "_build")


def listed_files(root: Path, toc: Path, excluded: Sequence[str]) -> list[Path]:
    """The source of every page, notebook or not, in reading order.

    `excluded` holds Sphinx's `exclude_patterns`.
    """
    if not toc.is_file():
        raise InputError(f"there is no {toc.name} in {root}: run this from the project's folder")
    try:
        site_map = parse_toc_yaml(toc)
    except (MalformedError, yaml.YAMLError) as error:
        raise InputError(f"cannot read {toc.name}: {error}") from error
    excluded = [*excluded, *_NEVER]
    named: dict[str, Path] = {}
    for entry in site_map:
        file = _listed_file(root, entry, excluded, toc.name)
        if (other := named.setdefault(page_name(root, file), file)) != file:
            raise InputError(f"{toc.name} lists both {other.name} and {file.name}: rename one")
    matching = _sources_by_name(root, excluded) if site_map.globs() else {}
    files = []
    for entry in _entries(site_map, site_map.root.docname):
        if isinstance(entry, GlobItem):
            names = [name for name in sorted(matching) if patmatch(name, entry)]
            files += [named.get(name) or _one_source(matching[name], name) for name in names]
        else:
            files.append(named[_without_suffix(entry)])
    return list(dict.fromkeys(files))


def page_name(root: Path, file: Path) -> str:
    """Sphinx's name for a source file, such as "book/papers/chang_lee"."""
    return file.relative_to(root).with_suffix("").as_posix()


def sources_named(root: Path, name: str) -> list[Path]:
    """The files that a page's name can mean, whether or not it has a suffix."""
    suffixes = [""] if name.endswith(SUFFIXES) else SUFFIXES
    return [file for suffix in suffixes if (file := root / f"{name}{suffix}").is_file()]


def book_setting(root: Path, name: str) -> list[Any]:
    """A list at the top level of `_config.yml`; empty if there is none."""
    file = root / "_config.yml"
    try:
        settings = yaml.safe_load(file.read_text(encoding="utf-8")) if file.exists() else None
    except yaml.YAMLError as error:
        raise InputError(f"cannot read _config.yml: {error}") from error
    return list((settings or {}).get(name) or [])


def _entries(site_map: SiteMap, name: str) -> Iterator[str]:
    yield name
    for tree in site_map[name].subtrees:
        for item in tree.items:
            if isinstance(item, FileItem):
                yield from _entries(site_map, item)
            elif isinstance(item, GlobItem):
                yield item


def _without_suffix(entry: str) -> str:
    return entry.rpartition(".")[0] if entry.endswith(SUFFIXES) else entry


def _listed_file(root: Path, entry: str, excluded: Sequence[str], toc: str) -> Path:
    path = PurePosixPath(entry)
    if path.is_absolute() or ".." in path.parts or str(path) != entry:
        raise InputError(
            f"{toc} lists {entry}: give a page's path from the project's folder, as in book/index"
        )
    if not (found := sources_named(root, entry)):
        tried = "" if entry.endswith(SUFFIXES) else f" ending in {', '.join(SUFFIXES)}"
        raise InputError(f"{toc} lists {entry}, but there is no such file{tried}")
    is_excluded = Matcher(excluded)
    allowed = [
        file
        for file in found
        if not any(is_excluded(str(part)) for part in (file.relative_to(root), *path.parents[:-1]))
    ]
    if not allowed:
        raise InputError(f"{toc} lists {entry}, but exclude_patterns in _config.yml leaves it out")
    return _one_source(allowed, entry)


def _sources_by_name(root: Path, excluded: Sequence[str]) -> dict[str, list[Path]]:
    """What a `glob:` entry can match."""
    found: dict[str, list[Path]] = {}
    for name in get_matching_files(root, [f"**{suffix}" for suffix in SUFFIXES], excluded):
        if (root / name).is_file() and not is_support_code(root / name):
            found.setdefault(_without_suffix(name), []).append(root / name)
    return found


def _one_source(files: list[Path], name: str) -> Path:
    """Of notebooks with the same cells, as in a jupytext pair, the one that is plain text."""
    if len(files) > 1 and not (all(map(is_notebook, files)) and len({*map(_cells, files)}) == 1):
        raise InputError(
            f"the page {name} could be {' or '.join(file.name for file in files)}, which differ: "
            "list the one that you mean with its suffix, or remove the other"
        )
    return min(files, key=lambda file: SUFFIXES.index(file.suffix))


def _cells(file: Path) -> tuple[str, ...]:
    return tuple(text for cell in read_source(file).cells if (text := cell.source.strip()))
