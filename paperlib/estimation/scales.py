"""Whether a series is in levels or in logs: from `--log` and its definition, or else a guess.

No estimate depends on this. It words the units, and the warnings about `--share`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import isclose, isfinite
from typing import Any, TypeGuard

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.estimation.declaration import Specification
from paperlib.estimation.options import LOG
from paperlib.user_data.definitions.ordered import Definition
from paperlib.user_data.definitions.syntax import Call, Chain, Name, Node, Number


@dataclass(frozen=True)
class Scale:
    """The series is `factor` times a logarithm, or with 0 a level; if `is_change`, its change."""

    factor: float
    is_guess: bool = False
    is_change: bool = False


LEVEL, NATURAL, PERCENT = Scale(0), Scale(1), Scale(100)

# A guess sets each reading against what national accounts are like. A series' median change in a
# period, and spending's share of output, are taken to be lognormal around these.
_USUAL_CHANGE = {"Y": 0.03, "Q": 0.01, "M": 0.005}
_UNDATED_CHANGE, _USUAL_SHARE, _SPREAD = 0.015, 0.18, 0.75
# Spending and output in one unit stand in a ratio within these.
SHARES = (0.005, 0.7)
# Misfits are squared standard scores. Two series may be in different units, so that of their ratio
# has a ceiling. A reading must beat all others by `_CLEAR`, which is odds of about 7 to 1.
_OTHER_UNITS, _MIXED, _CLEAR = 9.0, 4.0, 4.0


def known_scale(name: str, specification: Specification) -> Scale | None:
    return PERCENT if name in specification[LOG] else defined_scale(name, specification)


def defined_scale(name: str, specification: Specification) -> Scale | None:
    """What the series' definition says, before any `--log`."""
    forms: dict[Definition | None, Scale | float | None] = {None: None}
    for one in specification.definitions.each:
        forms[one] = _form(one.expression, {key: forms[to] for key, to in one.inputs.items()})
    form = forms[specification.definitions.meaning(name, specification.columns)]
    return form if isinstance(form, Scale) else None


def guessed_scale(series: pd.Series) -> Scale | None:
    """The reading under which the series moves as national accounts do, if one clearly does."""
    # A series near 1 changes as much as its logarithm does, so alone it is as likely a ratio.
    if _changes_sign(series) or not series.abs().median() > 2:
        return None
    misfits = {(scale,): misfit for scale, misfit in _misfits(series).items()}
    return _clear(misfits, 0)


def guessed_pair(
    spending: pd.Series, output: pd.Series, known: Sequence[Scale | None], share: float
) -> list[Scale | None]:
    """The scales of both, since the ratio that a reading implies tells more than either alone."""
    pair = list(zip((spending, output), known, strict=True))
    options = [_misfits(series) if scale is None else {scale: 0.0} for series, scale in pair]
    unsigned = any(scale is None and _changes_sign(series) for series, scale in pair)
    if known[1] is None and LEVEL in options[1] and _is_over_trend(output):
        options[1] = {LEVEL: 0.0, PERCENT: _CLEAR + 1, NATURAL: _CLEAR + 1}
    misfits = {}
    for (first, one), (second, other) in product(*(option.items() for option in options)):
        implied = float(np.nanmedian(log_levels(spending, first) - log_levels(output, second)))
        ratio = min(((implied - np.log(_USUAL_SHARE)) / _SPREAD) ** 2, _OTHER_UNITS)
        if implied > np.log(SHARES[1]):
            ratio = _OTHER_UNITS
        elif abs(implied - np.log(share)) < 0.2:
            # The user's own share points to this reading.
            ratio = -_CLEAR / 2
        is_mixed = first.factor != second.factor
        # Small numbers that move by about 1 may be anything, unless both fit as logs of one unit.
        if (is_mixed or ratio == _OTHER_UNITS) and any(
            scale is None and reading == PERCENT and series.abs().median() < 100
            for (series, scale), reading in zip(pair, (first, second), strict=True)
        ):
            continue
        if not unsigned or not (is_mixed or ratio == _OTHER_UNITS or (spending >= output).any()):
            misfits[first, second] = one + other + ratio + _MIXED * is_mixed
    if not misfits:
        return [scale or guessed_scale(series) for series, scale in pair]
    return [scale or _clear(misfits, place) for place, scale in enumerate(known)]


def log_levels(series: pd.Series, scale: Scale) -> Array:
    values = series.to_numpy()
    return values / scale.factor if scale.factor else np.log(np.abs(values) + 1e-300)


def _misfits(series: pd.Series) -> dict[Scale, float]:
    """For each possible reading, how unusual the series' changes are under it."""
    dates = series.index.get_level_values(-1)
    usual = _USUAL_CHANGE.get(str(getattr(dates, "freqstr", None))[0], _UNDATED_CHANGE)
    units = series.index.get_level_values(0) if series.index.nlevels > 1 else np.zeros(len(series))
    same_unit = np.asarray(units[1:] == units[:-1])
    misfits = {}
    for scale in (LEVEL, NATURAL, PERCENT):
        logs = log_levels(series, scale)
        changes = np.abs(np.diff(logs))[same_unit]
        changes = changes[changes > 0]
        is_possible = np.nanmax(np.abs(logs)) < 40 if scale.factor else series.min() > 0
        if is_possible and changes.size:
            misfits[scale] = float(np.log(np.median(changes) / usual) / _SPREAD) ** 2
    return misfits


def _changes_sign(series: pd.Series) -> bool:
    """Then it may be a growth rate, a balance or a gap, and is logs only if all else fits."""
    return bool(series.min() <= 0 <= series.max())


def _is_over_trend(output: pd.Series) -> bool:
    """Whether output stays around 1 or 100, as it does once it is divided by its trend."""
    middle = output.median()
    return any(abs(middle / one - 1) < 0.05 for one in (1, 100)) and output.std() < 0.15 * middle


def _clear(misfits: Mapping[Any, float], place: int) -> Scale | None:
    """The scale at `place` in the best reading, unless one that differs there is nearly as good."""
    if not misfits:
        return None
    best = min(misfits, key=misfits.__getitem__)
    rivals = (misfit for reading, misfit in misfits.items() if reading[place] != best[place])
    if min(rivals, default=np.inf) - misfits[best] < _CLEAR:
        return None
    # Logs that fit badly are no more likely than something that is not national accounts at all.
    if best[place].factor and misfits[best] > _OTHER_UNITS * (len(best) - 1) + _CLEAR * len(best):
        return None
    return replace(best[place], is_guess=True)


def _form(node: Node, names: Mapping[str, Scale | float | None]) -> Scale | float | None:
    """A scale, the value of a constant, or None where only the numbers can tell."""
    match node:
        case Number(value):
            return value
        case Name(name):
            return names[name]
        case Call("log", argument):
            return None if isinstance(_form(argument, names), float) else NATURAL
        case Call("exp" | "trend"):
            return LEVEL
        case Call("lag", argument):
            return _form(argument, names)
        case Call("diff", argument):
            inner = _form(argument, names)
            return replace(inner, is_change=True) if _is_log(inner) else None
        case Chain(first, steps):
            form = _form(first, names)
            for sign, operand in steps:
                form = _combined(form, sign, _form(operand, names))
                if sign == "-" and _is_lag(operand, first) and _is_log(form):
                    form = replace(form, is_change=True)
            return form
    return None


def _combined(
    left: Scale | float | None, sign: str, right: Scale | float | None
) -> Scale | float | None:
    if sign in ("+", "-"):
        if isinstance(left, Scale) and isinstance(right, Scale):
            return left if isclose(left.factor, right.factor) else None
        shifted = left if isinstance(right, float) else right if isinstance(left, float) else None
        return shifted if _is_log(shifted) else None
    if sign not in ("*", "/"):
        return None
    if sign == "*" and isinstance(left, float):
        left, right = right, left
    if not isinstance(right, float):
        # Nobody divides a logarithm by prices or by a trend.
        return None if sign == "*" or _is_log(left) or _is_log(right) else LEVEL
    if left is None or right == 0:
        return None
    times = right if sign == "*" else 1 / right
    size = times * (left if isinstance(left, float) else left.factor)
    if not isfinite(size):
        return None
    return size if isinstance(left, float) else replace(left, factor=size)


def _is_lag(node: Node, of: Node) -> bool:
    return isinstance(node, Call) and node.function == "lag" and node.argument == of


def _is_log(form: Scale | float | None) -> TypeGuard[Scale]:
    return isinstance(form, Scale) and form.factor != 0
