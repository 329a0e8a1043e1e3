"""The two public calls, under `paperlib irf` and `paperlib multiplier`."""

from collections.abc import Callable, Sequence
from math import isfinite
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.errors import InputError
from paperlib.estimation import methods
from paperlib.estimation.redundancy import (
    require_no_identity,
    require_varying_instrument,
    rounding_error,
)
from paperlib.estimation.specification import Specification, specify
from paperlib.responses import Responses, present_value_multiplier
from paperlib.user_data.cells import matches
from paperlib.user_data.dates import date_text
from paperlib.user_data.reader import series_of_frame
from paperlib.user_data.sample import between, common_span, panel_holes, require_values

Estimates = Responses | dict[float, Responses]


def estimate_responses(
    data: pd.DataFrame, *, method: str, variables: Sequence[str], **options: Any
) -> Estimates:
    """The responses of `variables` to a shock to the first of them, or to the instrument.

    The shock is positive and of one standard deviation; under "lp", of one unit. A constant is
    always included. Rows may come in any order, and ragged starts and ends are trimmed; the
    result's `diagnostics` record that and the sample. With `interact`, there is one result for
    each value of `at`.

    Args:
        data: Dates are in its index or in a column. Without dates, rows run oldest first.
        method: "cholesky", "proxy", "bvar", "lp" or "panel".

    Keyword Args:
        instrument: A column. It is external under "proxy", the regressor under "lp", and
            ordered first under the other methods.
        time: The column of dates. By default it is found.
        lags: By default 4, or 1 in a panel.
        horizon: The last horizon, by default 20. Horizon 0 is impact.
        draws: Bootstrap replications or posterior draws, by default 1,000. "lp" needs none.
        seed: By default 0.
        trend: True adds a linear trend; in a panel, one for each unit.
        log: Columns to be replaced by 100 times their logarithm.
        start, end: The first and last date to use, such as "1990Q1".
        unit: The column that tells a panel's units apart.
        interact: The column whose lag a panel's coefficients vary with.
        at: Values of `interact`; by default its quartiles.
        chains: Markov chains of `draws` draws each, in a panel; by default 1.
    """
    specification = specify(method, variables, **options)
    sample, notes = _sample(data, specification)
    others = [name for name in specification.variables if name != specification.instrument]
    estimates = methods.responses(sample, specification, (others or specification.system)[0])
    return _each(estimates, lambda result: _recorded(result, specification, notes))


def estimate_multiplier(
    data: pd.DataFrame,
    *,
    method: str,
    variables: Sequence[str],
    spending: str,
    output: str,
    share: float = 1.0,
    rate: float = 0.0,
    **options: Any,
) -> Estimates:
    """The cumulative response of `output` over that of `spending`, as the variable "multiplier".

    Under "lp" it is the one-step instrumental-variable estimate on cumulated series. The other
    arguments are those of `estimate_responses`.

    Args:
        share: Spending over output, such as 0.2, if the two are in logs.
        rate: The discount rate for one period, such as 0.01.
    """
    specification = specify(method, variables, **options)
    spending, output = (_variable(name, specification) for name in (spending, output))
    if spending == output:
        raise InputError(f"spending and output are both {output!r}")
    if not (isfinite(share) and share > 0):
        raise InputError(f"share must be a positive number, such as 0.2, not {share!r}")
    if not (isfinite(rate) and rate > -1):
        raise InputError(f"rate must be a number above -1, such as 0.01, not {rate!r}")
    sample, notes = _sample(data, specification)
    notes += _cautions(specification, spending, output, share, rate)
    ratio: dict[str, Any] = {"spending": spending, "output": output, "share": share, "rate": rate}
    if method == "lp":
        estimates: Estimates = methods.projected_multiplier(sample, specification, **ratio)
    else:
        responses = methods.responses(sample, specification, spending)
        estimates = _each(responses, lambda result: present_value_multiplier(result, **ratio))
    unit = {"multiplier": f"{output} per unit of {spending}"}
    return _each(
        estimates,
        lambda result: _recorded(result, specification, notes, **ratio).labelled(units=unit),
    )


def _sample(data: pd.DataFrame, specification: Specification) -> tuple[pd.DataFrame, list[str]]:
    """The series to estimate on, under the caller's names, and what was done to them."""
    names = specification.columns
    frame = series_of_frame(data, names, time=specification.time, unit=specification.unit)
    notes = frame.attrs.pop("notes")
    frame = between(frame.set_axis(names, axis=1), specification.start, specification.end)
    if specification.method == "panel":
        require_values(frame)
        notes += panel_holes(frame)
    else:
        # An external instrument identifies the shock where it exists; the VAR uses every date.
        external = [name for name in names if name not in specification.system]
        frame, trimmed = common_span(frame, ragged=external)
        notes += trimmed
    if len(frame) < specification.lags + 3:
        raise InputError(f"too few rows: {len(frame)} cannot carry {specification.lags} lags")
    specification.require_room(len(frame))
    frame = frame.copy()
    rounding = frame.apply(rounding_error)
    for name in dict.fromkeys(specification.log):
        if (wrong := frame[name] <= 0).any():
            date = date_text(frame.index.get_level_values(-1)[wrong.argmax()])
            raise InputError(f"{name!r} has no logarithm: it is not positive at {date}")
        rounding[name] *= 100 * (1 / frame[name]).mean()
        frame[name] = 100 * np.log(frame[name])
    if specification.instrument:
        require_varying_instrument(frame[specification.instrument], specification.lags)
    require_no_identity(frame[specification.system], rounding)
    return frame, notes


def _variable(name: str, specification: Specification) -> str:
    found = matches(name, specification.variables)
    if not found:
        raise InputError(
            f"{name!r} is not among the variables: {', '.join(specification.variables)}"
        )
    return specification.variables[found[0]]


def _cautions(
    specification: Specification,
    spending: str,
    output: str,
    share: float,
    rate: float,
) -> list[str]:
    """Choices that are allowed, but are more often slips."""
    first = specification.variables[0]
    logs = {spending, output} & set(specification.log)
    doubts = {
        f"the shock is to the first variable, {first}, not to {spending}": (
            specification.instrument is None and first != spending
        ),
        "only one of spending and output is in logs": len(logs) == 1,
        "without --share, series in logs give an elasticity, not a multiplier": (
            len(logs) == 2 and share == 1
        ),
        f"a share of {share:g} puts spending above output; 20% is 0.2": share > 1,
        f"a rate of {rate:g} is {rate:.0%} a period; 1% is 0.01": rate >= 0.25,
    }
    return [text for text, applies in doubts.items() if applies]


def _recorded(
    result: Responses, specification: Specification, notes: list[str], **settings: Any
) -> Responses:
    record = {"method": specification.method, "lags": specification.lags, "notes": notes}
    return result.labelled(
        shock=specification.instrument or specification.variables[0],
        units={name: "Percent" for name in specification.log if name in result.variables},
        diagnostics={**result.diagnostics, **record, **settings},
    )


def _each(estimates: Estimates, change: Callable[[Responses], Responses]) -> Estimates:
    if isinstance(estimates, Responses):
        return change(estimates)
    return {at: change(result) for at, result in estimates.items()}
