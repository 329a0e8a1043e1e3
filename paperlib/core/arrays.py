"""The array type of the library's signatures, and users' numbers as checked arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.errors import InputError

Array = NDArray[Any]

# No programme comes near this share of GDP, so one that does was given in percent.
_LARGEST_SHARE = 0.25


def as_floats(values: object) -> Array:
    """A copy as floats, or a single NaN if `values` are not numbers."""
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        return np.array(np.nan)


def finite_path(values: object, name: str) -> Array:
    """One finite number for each of one or more periods."""
    path = as_floats(values)
    if path.ndim != 1 or not len(path) or not np.isfinite(path).all():
        raise InputError(f"{name} must be a list of finite numbers, one a period")
    return path


def spending_path(values: object, name: str = "spending") -> Array:
    """A `finite_path` of shares of GDP."""
    path = finite_path(values, name)
    if (largest := np.abs(path).max()) >= _LARGEST_SHARE:
        raise InputError(f"{name} reaches {largest:.0%} of GDP; give fractions, so 0.01 for 1%")
    return path
