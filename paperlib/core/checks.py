"""Argument checks shared by the whole library."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from inspect import signature
from math import inf
from numbers import Integral, Real
from typing import Any, TypeVar

from paperlib.core.errors import InputError, UnknownNameError

Record = TypeVar("Record")


def require_known(names: Iterable[str], known: Iterable[str], kind: str) -> None:
    """Refuse a name that is not among `known`, and suggest the nearest one."""
    choices = list(known)
    for name in names:
        if name in choices:
            continue
        by_folded = {str(choice).casefold(): choice for choice in choices}
        nearest = get_close_matches(str(name).casefold(), by_folded, n=1)
        if nearest:
            meant = by_folded[nearest[0]]
            raise UnknownNameError(f"unknown {kind} {name!r}; did you mean {meant!r}?", meant)
        listed = ", ".join(map(repr, choices[:20])) + (", ..." if len(choices) > 20 else "")
        raise UnknownNameError(f"unknown {kind} {name!r}; choose from: {listed or 'none'}")


def require_count(value: object, name: str, minimum: int = 1) -> None:
    """Refuse anything but a whole number of at least `minimum`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}")


def require_fraction(value: object, name: str, example: float) -> None:
    """Refuse anything but a number strictly between 0 and 1."""
    if not (isinstance(value, Real) and 0 < float(value) < 1):
        raise InputError(f"{name} must lie between 0 and 1, such as {example:g}, not {value!r}")


def require_level(level: object) -> None:
    """Refuse what cannot be the coverage of a band."""
    require_fraction(level, "level", 0.68)


def require_positive(value: object, name: str) -> None:
    """Refuse anything but a finite number above 0."""
    if not (isinstance(value, Real) and 0 < float(value) < inf):
        raise InputError(f"{name} must be a positive number, not {value!r}")


def record_from(kind: type[Record], choices: Mapping[str, Any]) -> Record:
    """The dataclass `kind` with these fields set. A misspelt field gets a suggestion."""
    require_known(choices, signature(kind).parameters, "choice")
    return kind(**choices)


def as_several(values: object) -> tuple[Any, ...]:
    """Several values, or one that stands alone. Text is one value."""
    if isinstance(values, Iterable) and not isinstance(values, str):
        return tuple(values)
    return (values,)


def as_names(names: str | Iterable[str]) -> tuple[str, ...]:
    """Several names, or one that stands alone."""
    return (names,) if isinstance(names, str) else tuple(names)
