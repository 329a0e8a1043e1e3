"""Results on disk without pickles: a zip archive of `values.json` and NumPy `.npy` arrays.

It holds numbers, text, arrays, pandas tables, `Responses`, and lists, tuples and dicts of these.
"""

import dataclasses
import json
import os
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.errors import DataError, InputError
from paperlib.core.files import replacing
from paperlib.responses import Responses

FORMAT = "paperlib.values"
FORMAT_VERSION = 2


def save_values(values: Any, path: str | os.PathLike[str]) -> None:
    """Write `values` to `path`, whole or not at all."""
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        content = {"format": FORMAT, "format_version": FORMAT_VERSION}
        archive.writestr("values.json", json.dumps(content | {"values": _pack(values, archive)}))


def load_values(path: str | os.PathLike[str]) -> Any:
    """Read what `save_values` wrote."""
    try:
        with zipfile.ZipFile(path) as archive:
            content = json.loads(archive.read("values.json"))
            if content["format_version"] > FORMAT_VERSION:
                raise DataError(f"{path} was written by a later paperlib: upgrade paperlib")
            return _unpack(content["values"], archive)
    except (zipfile.BadZipFile, EOFError, KeyError, TypeError, ValueError) as error:
        raise DataError(f"{path} is not a file of saved values: {error}") from error


def _pack(value: Any, archive: zipfile.ZipFile) -> Any:
    """JSON in which every object has one key, the kind of thing that it stands for."""

    def each(*parts: Any) -> list[Any]:
        return [_pack(part, archive) for part in parts]

    match value:
        case np.generic():
            return _pack(value.item(), archive)
        case None | bool() | int() | float() | str():
            return value
        case list():
            return each(*value)
        case tuple():
            return {"tuple": each(*value)}
        case Mapping():
            return {"dict": [each(key, item) for key, item in value.items()]}
        case np.ndarray() if not value.dtype.hasobject:
            name = f"{len(archive.namelist())}.npy"
            with archive.open(name, "w", force_zip64=True) as member:
                np.save(member, value, allow_pickle=False)
            return {"array": name}
        case np.ndarray():
            return each(*value.tolist())
        case Responses():
            fields = {f.name: getattr(value, f.name) for f in dataclasses.fields(Responses)}
            return {"responses": each(fields)}
        case pd.Period():
            return {"period": [str(value), value.freqstr]}
        case pd.Timestamp():
            return {"timestamp": [value.isoformat()]}
        case pd.RangeIndex():
            return {"range": each(value.start, value.stop, value.step, value.name)}
        case pd.MultiIndex():
            return {"levels": each(*map(value.get_level_values, range(value.nlevels)))}
        case pd.Index():
            return {"index": each(value.to_numpy(), value.name)}
        case pd.Series():
            return {"series": each(value.to_numpy(), value.index, value.name, value.attrs)}
        case pd.DataFrame():
            columns = [column.to_numpy() for _, column in value.items()]
            return {"frame": each(columns, value.index, value.columns, value.attrs)}
    if value is pd.NA:
        return None
    raise InputError(
        f"cannot keep a {type(value).__name__}: use numbers, text, arrays, pandas tables, "
        "Responses, or lists and dicts of these"
    )


def _unpack(node: Any, archive: zipfile.ZipFile) -> Any:
    if isinstance(node, list):
        return [_unpack(item, archive) for item in node]
    if not isinstance(node, dict):
        return node
    ((kind, content),) = node.items()
    if kind == "array":
        return np.load(archive.open(content), allow_pickle=False)
    return _BUILDERS[kind](*_unpack(content, archive))


def _series(values: Any, index: pd.Index, name: Any, attrs: dict[Any, Any]) -> pd.Series:
    series = pd.Series(values, index, name=name)
    series.attrs = attrs
    return series


def _frame(values: Any, index: pd.Index, columns: pd.Index, attrs: dict[Any, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(dict(enumerate(values)), index).set_axis(columns, axis=1)
    frame.attrs = attrs
    return frame


_BUILDERS: dict[str, Any] = {
    "tuple": lambda *items: items,
    "dict": lambda *pairs: dict(pairs),
    "responses": lambda fields: Responses(**fields),
    "period": pd.Period,
    "timestamp": pd.Timestamp,
    "range": lambda start, stop, step, name: pd.RangeIndex(start, stop, step, name=name),
    "levels": lambda *levels: pd.MultiIndex.from_arrays(levels),
    "index": lambda values, name: pd.Index(values, name=name, tupleize_cols=False),
    "series": _series,
    "frame": _frame,
}
