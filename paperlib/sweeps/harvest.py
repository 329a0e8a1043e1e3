"""The results of a notebook that never calls `keep`. This runs in the notebook's own kernel."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core import limits
from paperlib.notebooks.store import save_values
from paperlib.responses import Responses


def harvest(namespace: Mapping[str, Any], target: str, parameters: Collection[str]) -> None:
    """Save what looks like a result, unless `keep` has already written `target`."""
    if not Path(target).exists():
        save_values(results_in(namespace, parameters), Path(target))


def results_in(namespace: Mapping[str, Any], parameters: Collection[str]) -> dict[str, Any]:
    """Numbers and estimates. Plain paths count only if there is no estimate, as most are data."""
    named = {k: v for k, v in namespace.items() if not k.startswith("_") and k not in parameters}
    # IPython's name for the last value that a cell displayed.
    if not any(namespace.get("_") is value for value in named.values()):
        named.setdefault("displayed", namespace.get("_"))
    is_result = _is_estimate if any(map(_is_estimate, named.values())) else _is_path
    return {name: value for name, value in named.items() if _is_number(value) or is_result(value)}


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)


def _is_estimate(value: Any) -> bool:
    if isinstance(value, dict) and all(isinstance(key, str) or _is_number(key) for key in value):
        return bool(value) and all(isinstance(item, Responses) for item in value.values())
    return isinstance(value, Responses) or (isinstance(value, pd.DataFrame) and "estimate" in value)


def _is_path(value: Any) -> bool:
    """Numbers, no more of them than there may be horizons and variables, and not by date."""
    if isinstance(value, dict):
        return all(isinstance(key, str) for key in value) and _is_path(list(value.values()))
    if isinstance(value, list | tuple):
        return 0 < len(value) <= limits.HORIZON + 1 and all(map(_is_number, value))
    if isinstance(value, pd.Series | pd.DataFrame):
        return value.index.dtype.kind == "i" and _is_path(value.to_numpy())
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "iuf"
        and value.ndim in (1, 2)
        and 0 < len(value) <= limits.HORIZON + 1
        and value[0].size <= limits.VARIABLES
    )
