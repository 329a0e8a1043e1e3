"""Scenario files: YAML that names sets of values for a notebook's `parameters` cell.

    format_version: 1        # optional
    defaults: {horizon: 40}  # optional; applies to every scenario
    scenarios:
      Baseline: {}
      Four lags: {lags: 4}
    grid: {seed: [0, 1]}     # optional; every combination, crossed with the scenarios

Without these headings, names and their values are read as `scenarios`, and parameters with lists
of values as `grid`. Scenarios may also be a list, or the rows of a CSV file.
"""

import csv
import re
from collections.abc import Mapping
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import yaml

from paperlib.core import limits
from paperlib.core.checks import require_known
from paperlib.core.errors import InputError

Scenarios = Mapping[str, Mapping[str, Any]]
FORMAT_VERSION = 1
_SECTIONS = ("format_version", "defaults", "scenarios", "grid")
_NAME_KEYS, _VALUE_KEYS = ("name", "scenario"), ("parameters", "params")


class _Loader(yaml.SafeLoader):
    """YAML as people mean it: NO and 1990:1 are text, 1e-3 is a number, and no key comes twice."""

    yaml_implicit_resolvers: dict[Any, list[Any]] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        if repeated := [key for key in keys if keys.count(key) > 1]:
            raise yaml.YAMLError(f"{repeated[0]!r} appears twice")
        return super().construct_mapping(node, deep)


for _kind, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]*)",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?|[-+]?\.inf",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_kind}", re.compile(f"^({_pattern})$"), None)


def read_scenarios(path: Path) -> dict[str, dict[str, Any]]:
    """Each scenario's parameter values, by its name, in the file's order."""
    try:
        is_table = path.suffix.lower() == ".csv"
        content = _table_rows(path) if is_table else yaml.load(path.read_bytes(), _Loader)
    except (OSError, ValueError, csv.Error, yaml.YAMLError) as error:
        raise InputError(f"cannot read {path}: {' '.join(str(error).split())}") from error
    content = _in_sections(content, path.name)
    require_known(content, _SECTIONS, f"section of {path.name}")
    if content.get("format_version", 1) not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{path.name} has format version {content['format_version']}, and this paperlib "
            f"reads up to {FORMAT_VERSION}: upgrade paperlib"
        )
    defaults = _mapping(content.get("defaults"), "defaults")
    named = content.get("scenarios")
    named = _by_name(named) if isinstance(named, list) else _mapping(named, "scenarios")
    grid = _mapping(content.get("grid"), "grid")
    for name, values in grid.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"the grid needs a list of values for {name!r}")
    if not named and not grid:
        raise InputError(f"{path.name} names no scenario")
    count = max(len(named), 1) * prod(map(len, grid.values()))
    limits.require_within(count, limits.SCENARIOS, "scenarios")
    scenarios = {}
    for (name, values), *point in product((named or {"": None}).items(), *grid.values()):
        cell = dict(zip(grid, point, strict=True))
        label = ", ".join(filter(None, [name, _label(cell)]))
        if label in scenarios:
            raise InputError(f"the scenario {label!r} appears twice")
        scenarios[label] = defaults | _mapping(values, f"the scenario {name!r}") | cell
    return scenarios


def _in_sections(content: object, name: str) -> dict[str, Any]:
    """The file's content under the headings that it may have left out."""
    rest = {"scenarios": content} if isinstance(content, list) else _mapping(content, name)
    if {"scenarios", "grid"} & set(rest):
        return rest
    shared = {key: rest.pop(key) for key in _SECTIONS if key in rest}
    kinds = set(map(type, rest.values()))
    if list not in kinds or dict in kinds:
        return {**shared, "scenarios": rest}
    grid = {key: rest.pop(key) for key in list(rest) if isinstance(rest[key], list)}
    return {**shared, "defaults": _mapping(shared.get("defaults"), "defaults") | rest, "grid": grid}


def _by_name(entries: list[Any]) -> dict[str, Any]:
    """A list of scenarios. One without a name is called after its values."""
    named = {}
    for number, entry in enumerate(entries, 1):
        values = _mapping(entry, f"scenario {number}")
        key = next((key for key in _NAME_KEYS if key in values), None)
        name = str(values.pop(key)) if key else ""
        if len(values) == 1:
            ((only, inner),) = values.items()
            if only in _VALUE_KEYS and isinstance(inner, dict | None):
                values = _mapping(inner, only)
            elif not name and isinstance(inner, dict):
                name, values = only, _mapping(inner, only)
        name = name or _label(values) or "Defaults"
        if name in named:
            raise InputError(f"the scenario {name!r} appears twice")
        named[name] = values
    return named


def _table_rows(path: Path) -> list[dict[str, Any]]:
    """A scenario in each row. Cells are read as in YAML, and an empty one leaves the default."""
    lines = path.read_text("utf-8-sig").splitlines()
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, skipinitialspace=True)]
    header, *body = [row for row in rows if any(row)] or [[]]
    if len(set(header)) < len(header) or any(len(row) != len(header) for row in body):
        raise ValueError("each column needs a name of its own, and each row a cell for each")
    return [
        {
            key: cell if key in _NAME_KEYS else yaml.load(cell, _Loader)
            for key, cell in zip(header, row, strict=True)
            if cell
        }
        for row in body
    ]


def _label(values: dict[str, Any]) -> str:
    return ", ".join(f"{key}={value}" for key, value in values.items())


def _mapping(value: object, what: str) -> dict[str, Any]:
    if value is not None and not isinstance(value, dict):
        raise InputError(
            f"{what} must hold lines of the form 'name: value'; a whole file may be as short as "
            "'Long lags: {lags: 8}'"
        )
    return {str(key): item for key, item in (value or {}).items()}
