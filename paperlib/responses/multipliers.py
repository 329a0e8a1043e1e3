r"""Multipliers: output gained per unit spent, always computed draw by draw.

    M(h) = sum_{j<=h} (1+r)^-j y_j / (s * sum_{j<=h} (1+r)^-j g_j)

Here r is `rate` and s is `share`.
"""

import numpy as np

from paperlib.core.checks import require_positive
from paperlib.core.errors import InputError
from paperlib.responses.result import Responses


def present_value_multiplier(
    responses: Responses, *, spending: str, output: str, rate: float, share: float = 1.0
) -> Responses:
    """Output over spending, both discounted at `rate` a period and summed through each horizon.

    The result has the one variable "multiplier". `share` is spending over output, which turns a
    ratio of log responses into one of currency; leave it at 1 if both are in one unit already.
    """
    require_positive(share, "share")
    sums = responses.select(list(dict.fromkeys([spending, output]))).cumulated(rate=rate)
    if not sums[spending].any():
        raise InputError(f"there is no multiplier: {spending!r} does not respond to the shock")
    # Until spending starts to move, as after an announcement, the ratio is undefined.
    return sums.derive(
        lambda r: {
            "multiplier": r[output] / np.where(r[spending] == 0, np.nan, share * r[spending])
        }
    )


def cumulative_multiplier(
    responses: Responses, *, spending: str, output: str, share: float = 1.0
) -> Responses:
    """`present_value_multiplier` without discounting: a ratio of sums at every horizon."""
    return present_value_multiplier(
        responses, spending=spending, output=output, rate=0.0, share=share
    )


def impact_multiplier(
    responses: Responses, *, spending: str, output: str, share: float = 1.0
) -> Responses:
    """`cumulative_multiplier` at horizon 0 alone: output over spending on impact."""
    return cumulative_multiplier(
        responses.select(horizon=0), spending=spending, output=output, share=share
    )


def peak_multiplier(
    responses: Responses, *, spending: str, output: str, share: float = 1.0
) -> Responses:
    """The highest output through each horizon, per unit of spending on impact."""
    # M(0) has the same denominator, so it makes the same checks.
    impact_multiplier(responses, spending=spending, output=output, share=share)
    return responses.derive(
        lambda r: {
            "multiplier": np.maximum.accumulate(r[output] / (share * r[spending][..., :1]), axis=-1)
        }
    )
