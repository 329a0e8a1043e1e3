"""The units of a result in words, and the choices that do not suit them."""

from collections.abc import Iterator, Mapping
from math import isclose

import numpy as np
import pandas as pd

from paperlib.estimation.declaration import Specification
from paperlib.estimation.options import LOG
from paperlib.estimation.scales import (
    LEVEL,
    NATURAL,
    SHARES,
    Scale,
    defined_scale,
    guessed_pair,
    guessed_scale,
    known_scale,
    log_levels,
)

Scales = Mapping[str, Scale | None]

ELASTICITY = "without --share, series in logs give an elasticity, not a multiplier"
ONE_IN_LOGS = "only one of spending and output is in logs"
# A share that differs from the sample's own by more than this factor is pointed out.
_FAR = 1.4
_GUESS = " (a guess from the values)"


def response_scales(sample: pd.DataFrame, specification: Specification) -> Scales:
    """Only natural logs are guessed: any other series is rightly said to be in its own unit."""
    scales = {}
    for name in specification.variables:
        scales[name] = known_scale(name, specification)
        if scales[name] is None and (guess := guessed_scale(sample[name])):
            scales[name] = guess if guess.factor == NATURAL.factor else None
    return scales


def ratio_scales(
    sample: pd.DataFrame, specification: Specification, spending: str, output: str, share: float
) -> Scales:
    names, known = (spending, output), []
    for name in names:
        scale = known_scale(name, specification)
        # A ratio that changes sign is a growth rate or a gap, which may well be in percent.
        known.append(None if scale == LEVEL and not sample[name].min() > 0 else scale)
    return dict(
        zip(names, guessed_pair(sample[spending], sample[output], known, share), strict=True)
    )


def unit_labels(scales: Scales) -> dict[str, str]:
    """For `Responses.units`, which leaves out a series that is in its own unit."""
    units = {name: _unit(scale) for name, scale in scales.items()}
    return {name: unit[0].upper() + unit[1:] for name, unit in units.items() if unit}


def units_in_words(scales: Scales) -> str:
    groups: dict[str, list[str]] = {}
    for name, scale in scales.items():
        groups.setdefault(_unit(scale), []).append(name)
    return "; ".join(
        f"{', '.join(names)} in {unit or ('their own units' if names[1:] else 'its own unit')}"
        for unit, names in groups.items()
    )


def logs_taken_twice(specification: Specification) -> list[str]:
    scales = {name: defined_scale(name, specification) for name in specification[LOG]}
    return [
        f"{name} is in logs by its definition, and --log takes the logarithm again"
        for name, scale in scales.items()
        if scale and scale.factor
    ]


def share_warnings(
    sample: pd.DataFrame, specification: Specification, scales: Scales, share: float
) -> Iterator[str]:
    """Where the scales of spending and output, in that order, make the ratio no multiplier."""
    (spending, first), (output, second) = scales.items()
    both = f"{spending} and {output}"
    if changes := [name for name, scale in scales.items() if scale and scale.is_change]:
        yield (
            f"sums of the growth rates of {' and '.join(changes)} do not make a cumulative "
            "multiplier; give spending and output in levels or log levels"
        )
    facts = _readings(scales)
    if first is None or second is None:
        if share == 1 and any(scale and scale.factor for scale in (first, second)):
            yield f"{facts}, so without --share the result is not a multiplier"
        return
    if bool(first.factor) != bool(second.factor):
        yield f"{ONE_IN_LOGS}: {facts}; put both in logs, or neither"
        return
    if not isclose(first.factor, second.factor):
        yield (
            f"{facts}, so the multiplier comes out {second.factor / first.factor:g} times its "
            "size; put both on one scale with --define"
        )
        return
    gap = log_levels(sample[spending], first) - log_levels(sample[output], second)
    own = float(np.nanmean(np.exp(np.clip(gap, -100, 100))))
    in_one_unit = SHARES[0] < own < SHARES[1] and not changes
    is_known = not (first.is_guess or second.is_guess)
    measured = f"in this sample {spending} over {output} averages {own:.3g}"
    if not first.factor:
        # Indexes with one base, or series over their own trends, move as logs do, and need a share.
        if share != 1 and not SHARES[1] < own < 1 / SHARES[1]:
            yield (
                f"--share {share:g} is for series in logs, but {facts}: their ratio is a "
                f"multiplier already, and the result is {1 / share:.3g} times it; drop --share, or "
                "add --log"
            )
    elif {spending, output} <= set(specification[LOG]) and _were_logs(sample, spending, output):
        yield f"{both} look like logs already, and --log takes the logarithm again"
    elif share == 1:
        yield f"{ELASTICITY}: {facts}" + f"; {measured}" * in_one_unit
    elif in_one_unit and is_known and not 1 / _FAR < share / own < _FAR:
        yield f"--share is {share:g}, but {measured}; if the two are in one unit, use that"


def _were_logs(sample: pd.DataFrame, spending: str, output: str) -> bool:
    """Whether the two looked like logs before `--log` was applied to them."""
    given = np.exp(sample[[spending, output]] / 100)
    guesses = guessed_pair(given[spending], given[output], [None, None], share=1)
    return all(guess and guess.factor for guess in guesses)


def _unit(scale: Scale | None) -> str:
    if scale is None or not scale.factor:
        return ""
    named = {"1": "log points", "100": "percentage points" if scale.is_change else "percent"}
    unit = named.get(f"{scale.factor:g}", f"log points times {scale.factor:g}")
    return unit + " of growth" * scale.is_change + _GUESS * scale.is_guess


def _readings(scales: Scales) -> str:
    """What is known or guessed of spending and output, as a clause."""
    (spending, first), (output, second) = scales.items()
    if first and first == second:
        return f"{spending} and {output} {'seem to be' if first.is_guess else 'are'} {_kind(first)}"
    return ", and ".join(
        f"{name} {'seems to be' if scale.is_guess else 'is'} {_kind(scale)}"
        for name, scale in scales.items()
        if scale
    )


def _kind(scale: Scale) -> str:
    named = {"0": "in levels", "1": "in natural logs"}
    return named.get(f"{scale.factor:g}", f"in {scale.factor:g} times logs")
