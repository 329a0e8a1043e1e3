"""Multipliers: output gained per unit spent, always computed draw by draw."""

import numpy as np

from paperlib.core.checks import require_positive
from paperlib.core.errors import InputError
from paperlib.responses.result import Responses


def present_value_multiplier(
    responses: Responses, *, spending: str, output: str, rate: float, share: float = 1.0
) -> Responses:
    r"""Discounted output over discounted spending, summed through each horizon :math:`h`.

    .. math::
        M_h = \frac{\sum_{j=0}^{h} (1 + r)^{-j} y_j}{s \sum_{j=0}^{h} (1 + r)^{-j} g_j}

    Args:
        responses: Responses of spending and output to one shock.
        spending, output: The names of the two, whose responses are :math:`g` and :math:`y`.
        rate: :math:`r`, the discount rate for one period. 4% a year is about 0.01 a quarter.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of GDP.

    Returns:
        The one variable "multiplier", by horizon, in money per unit of money. It is computed in
        each draw, so it has bands where `responses` has draws. It is NaN until spending moves.

    References:
        Mountford and Uhlig (2009), "What are the effects of fiscal policy shocks?", *Journal of
        Applied Econometrics* 24(6).

    Examples:
        One unit is spent now, and output rises by 1.1 a period later. At 10% that is worth 1.

        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[1, 0], [0, 1.1]])
        >>> found = pl.present_value_multiplier(paths, spending="g", output="y", rate=0.1)
        >>> found["multiplier"].round(2).tolist()
        [0.0, 1.0]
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
    r"""All the output gained through each horizon :math:`h`, over all that was spent.

    .. math:: M_h = \frac{\sum_{j=0}^{h} y_j}{s \sum_{j=0}^{h} g_j}

    Args:
        responses: Responses of spending and output to one shock.
        spending, output: The names of the two, whose responses are :math:`g` and :math:`y`.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of GDP.

    Returns:
        The result of `present_value_multiplier` at a rate of 0.

    References:
        Ramey and Zubairy (2018), "Government spending multipliers in good times and in bad",
        *Journal of Political Economy* 126(2).

    Examples:
        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[5, 0.5], [2.5, 1.3], [0, 0.6]])
        >>> found = pl.cumulative_multiplier(paths, spending="g", output="y", share=0.2)
        >>> found["multiplier"].round(2).tolist()
        [0.5, 1.2, 1.6]
    """
    return present_value_multiplier(
        responses, spending=spending, output=output, rate=0.0, share=share
    )


def impact_multiplier(
    responses: Responses, *, spending: str, output: str, share: float = 1.0
) -> Responses:
    r"""Output over spending in the period of the shock: :math:`M_0 = y_0 / (s\, g_0)`.

    Args:
        responses: Responses of spending and output to one shock.
        spending, output: The names of the two, whose responses are :math:`g` and :math:`y`.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of GDP.

    Returns:
        The result of `cumulative_multiplier` at horizon 0 alone.

    Examples:
        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[5, 0.5], [2.5, 1.3], [0, 0.6]])
        >>> pl.impact_multiplier(paths, spending="g", output="y", share=0.2)["multiplier"].tolist()
        [0.5]
    """
    return cumulative_multiplier(
        responses.select(horizon=0), spending=spending, output=output, share=share
    )


def peak_multiplier(
    responses: Responses, *, spending: str, output: str, share: float = 1.0
) -> Responses:
    r"""The highest output through each horizon :math:`h`, per unit of spending on impact.

    .. math:: M_h = \max_{0 \le j \le h} \frac{y_j}{s\, g_0}

    It ignores later spending, so it overstates what a lasting programme buys per unit spent.

    Args:
        responses: Responses of spending and output to one shock.
        spending, output: The names of the two, whose responses are :math:`g` and :math:`y`.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of GDP.

    Returns:
        The one variable "multiplier", by horizon. Each draw has its own peak.

    References:
        Blanchard and Perotti (2002), "An empirical characterization of the dynamic effects of
        changes in government spending and taxes on output", *Quarterly Journal of Economics*
        117(4).

    Examples:
        >>> import paperlib as pl
        >>> paths = pl.Responses(variables=("g", "y"), estimate=[[5, 0.5], [2.5, 1.3], [0, 0.6]])
        >>> found = pl.peak_multiplier(paths, spending="g", output="y", share=0.2)
        >>> found["multiplier"].round(2).tolist()
        [0.5, 1.3, 1.3]
    """
    # M(0) has the same denominator, so it makes the same checks.
    impact_multiplier(responses, spending=spending, output=output, share=share)
    return responses.derive(
        lambda r: {
            "multiplier": np.maximum.accumulate(r[output] / (share * r[spending][..., :1]), axis=-1)
        }
    )


def yearly_multiplier(
    responses: Responses,
    *,
    spending: str = "spending",
    output: str = "output",
    annual_rate: float = 0.04,
    share: float = 1.0,
) -> Responses:
    r"""The present-value multiplier by year, from monthly, quarterly or yearly responses.

    .. math::
        M(H) = \frac{\sum_{t=1}^{H} (1 + r)^{-t} \bar y_t}{s \sum_{t=1}^{H} (1 + r)^{-t} \bar g_t}

    A bar is the mean over year :math:`t`, and year 1 starts with the shock. With its default rate
    this is the definition on which the book compares its five papers.

    Args:
        responses: Responses of spending and output to one shock.
        spending, output: The names of the two, whose responses are :math:`g` and :math:`y`.
        annual_rate: :math:`r`, the discount rate for a year. Nothing is discounted within a year.
        share: :math:`s`, spending over output, such as 0.2, if the two are in logs. Leave it at 1
            if both are in one unit, such as percent of GDP.

    Returns:
        The result of `present_value_multiplier` on `responses.yearly()`. Its horizon 0 is the
        first year, so :math:`M(H)` stands at horizon :math:`H - 1`.

    Examples:
        Spending lasts one year. Output rises by as much, and by half of that in the second year.

        >>> import paperlib as pl
        >>> names, paths = ("spending", "output"), [[1, 1]] * 4 + [[0, 0.5]] * 4
        >>> quarters = pl.Responses(variables=names, estimate=paths, period="quarter")
        >>> pl.yearly_multiplier(quarters)["multiplier"].round(2).tolist()  # 1 + 0.5 / 1.04
        [1.0, 1.48]
    """
    years = responses.select(list(dict.fromkeys([spending, output]))).yearly()
    found = present_value_multiplier(
        years, spending=spending, output=output, rate=annual_rate, share=share
    )
    return found.labelled(units={"multiplier": "Present-value multiplier"})
