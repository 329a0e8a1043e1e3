"""The two public calls, under `paperlib irf` and `paperlib multiplier`."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from math import isfinite
from typing import Any, TypedDict, Unpack

import pandas as pd

from paperlib.core.errors import InputError, SpecificationWarning
from paperlib.estimation import units
from paperlib.estimation.declaration import Specification
from paperlib.estimation.options import DEFINE, EXOGENOUS, INSTRUMENT, LAGS, LOG, OMIT
from paperlib.estimation.parts import with_diagnostics
from paperlib.estimation.registry import specify
from paperlib.estimation.sample import Source, take_sample
from paperlib.responses import Responses, present_value_multiplier
from paperlib.user_data.cells import matches

Estimates = Responses | dict[float, Responses]


class Options(TypedDict, total=False):
    """The registry's options, written out for editors, which run no code. A test compares them."""

    instrument: str | None
    time: str | None
    lags: int | None
    horizon: int | None
    draws: int | None
    seed: int | None
    trend: bool | None
    log: str | Sequence[str] | None
    start: str | None
    end: str | None
    exogenous: str | Sequence[str] | None
    omit: str | Sequence[str] | None
    define: str | Sequence[str] | Mapping[str, str] | None
    frequency: str | None
    aggregate: str | None
    missing: float | str | Sequence[float | str] | None
    hac: int | str | None
    bands: str | None
    unit: str | None
    interact: str | None
    at: float | Sequence[float] | None
    chains: int | None


def estimate_responses(
    data: pd.DataFrame, *, method: str, variables: Sequence[str], **options: Unpack[Options]
) -> Estimates:
    """Impulse responses of `variables` to a shock to the first of them, or to the instrument.

    The shock is positive and of one standard deviation; in local projections, of one unit. A
    constant is always included. Rows may come in any order, and ragged starts and ends are trimmed.

    Args:
        data: A row for each date, or for each unit and date, and a column for each series. Dates
            are in its index or in a column. Without dates, rows run oldest first.
        method: Such as "cholesky" or "lp". `paperlib irf --help` lists them all, with what each
            does with an instrument and which options it takes.
        variables: Columns, in causal order.
        **options: The keywords below. None stands for the default. One that the method does not
            take is refused, unless it has its default value.

    Keyword Args:
        instrument: A column that measures the shock.
        time: The column of dates. By default it is found.
        lags: Periods of lags of every series; by default 4, or 1 in a panel.
        horizon: The last horizon, in periods; by default 20. Horizon 0 is impact.
        draws: Bootstrap replications or posterior draws, by default 1,000. With 0 there is no
            bootstrap, and local projections have Newey-West bands.
        seed: Of the random draws; by default 0.
        trend: True adds a linear trend; in a panel, one for each unit.
        log: Columns to be replaced by 100 times their logarithm, so that they respond in percent.
        start, end: The first and last date to use, first lags included, such as "1990Q1".
        exogenous: Columns that enter every equation, unlagged, such as dummies.
        omit: A date, a range such as "2020Q1..2021Q2", or several. Every row whose outcome, lags
            or cumulated window touches them is left out.
        define: New series, or new meanings for names, in order: "g=100*log(spending/prices)", a
            list of such, or a dict of names and expressions. They are parsed, never executed.
        frequency: "annual", "quarterly" or "monthly". It is picked from dates that mix
            frequencies, and finer series are aggregated to it.
        aggregate: How they are: "mean" (the default), "sum" or "last".
        missing: More codes for a missing value, such as -999; or "none" if every number is real.
        hac: Under lp, Newey-West bands in place of the default, with that many lags, or with
            'horizon' h + 1 at horizon h.
        bands: Under lp: 'envelope' (the default for responses), 'symmetric' (that for a
            multiplier), 'percentile-t', 'hc3' or 'newey-west'.
        unit: The column that tells a panel's units apart.
        interact: The column whose lag a panel's coefficients vary with.
        at: Values of `interact`, in its own unit; by default its quartiles.
        chains: Markov chains of `draws` draws each, in a panel; by default 1.

    Returns:
        `Responses` with an estimate of shape (horizon + 1, variable); with `interact`, a dict of
        them by the value of `at`. Their `units` name the series that respond in percent or in log
        points; any other responds in its own unit. The `diagnostics` hold the sample ("first",
        "last", "observations"), "notes" on what was trimmed, "define", "exogenous" and "omit"
        where they were given, the instrument's first-stage "F" or "HAC F" where the method has
        one, and checks of stability.

    Raises:
        InputError: If an option or the data do not suit the method. The message names the cause.

    Examples:
        Simulated spending halves each period, and output moves by twice as much.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, noise = np.random.default_rng(0).standard_normal((2, 10_000))
        >>> g = np.convolve(shock, 0.5 ** np.arange(40))[:10_000]
        >>> data = pd.DataFrame({"g": g, "y": 2 * g + noise})
        >>> found = pl.estimate_responses(data, method="lp", variables=["g", "y"], horizon=2)
        >>> found["y"].round(1).tolist()
        [2.0, 1.0, 0.5]
    """
    return responses_from(data, specify(method, variables, **options))


def estimate_multiplier(
    data: pd.DataFrame,
    *,
    method: str,
    variables: Sequence[str],
    spending: str,
    output: str,
    share: float = 1.0,
    rate: float = 0.0,
    **options: Unpack[Options],
) -> Estimates:
    r"""The cumulative multiplier: output gained per unit spent, through each horizon.

    .. math::

        M(h) = \frac{\sum_{j=0}^{h} (1+r)^{-j} y_j}{s \sum_{j=0}^{h} (1+r)^{-j} g_j}

    Here :math:`y_j` and :math:`g_j` are the responses of output and spending :math:`j` periods
    after the shock, :math:`r` is `rate` and :math:`s` is `share`. The ratio is taken draw by draw.
    Local projections estimate it in one step, by instrumental variables on the cumulated series.

    Args:
        data, method, variables: As in `estimate_responses`.
        spending, output: Two of `variables`, in levels or log levels, not growth rates.
        share: Spending over output, such as 0.2, if the two are in logs; 1 if they are in one unit.
        rate: The discount rate for one period, such as 0.01 for 1% a quarter.
        **options: The keywords of `estimate_responses`.

    Returns:
        `Responses` with the one variable "multiplier", in units of output per unit of spending,
        at horizons 0 to `horizon`; with `interact`, a dict of them by the value of `at`. The
        "notes" in its `diagnostics` also point out choices that are more often slips.

    Raises:
        InputError: If an option or the data do not suit the method. The message names the cause.

    Warns:
        SpecificationWarning: If `share` meets series in levels, if logs meet no `share` or one far
            from the sample's own, or if spending and output are on different scales.

    References:
        Mountford and Uhlig (2009), "What are the effects of fiscal policy shocks?", Journal of
        Applied Econometrics, for the present value. Ramey and Zubairy (2018), "Government spending
        multipliers in good times and in bad: evidence from US historical data", Journal of
        Political Economy, for the one-step estimate.

    Examples:
        In this simulation a unit of spending adds 0.5 to output at once, and 1.2 a period later.
        Discounted at 20%, that is 0.5 + 1.2 / 1.2 in all.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> g, noise = np.random.default_rng(0).standard_normal((2, 10_000))
        >>> data = pd.DataFrame({"g": g, "y": 0.5 * g + 1.2 * np.roll(g, 1) + noise / 2})
        >>> roles = {"variables": ["g", "y"], "spending": "g", "output": "y"}
        >>> found = pl.estimate_multiplier(data, method="cholesky", rate=0.2, draws=0, **roles)
        >>> found["multiplier"].round(1).tolist()[:2]
        [0.5, 1.5]
    """
    specification = specify(method, variables, **options)
    return multiplier_from(
        data, specification, spending=spending, output=output, share=share, rate=rate
    )


def responses_from(source: Source, specification: Specification) -> Estimates:
    """`estimate_responses`, on a DataFrame or on the command's files."""
    sample, notes = take_sample(source, specification)
    others = [name for name in specification.variables if name != specification[INSTRUMENT]]
    estimates = _responses(sample, specification, (others or specification.system)[0])
    scales = units.response_scales(sample, specification)
    words = f"{units.units_in_words(scales)}; the shock is {specification.method.shock_size}"
    if isinstance(estimates, Responses):
        moved = (
            estimates.shock if estimates.shock in estimates.variables else estimates.variables[0]
        )
        words += f", and moves {moved} by {estimates[moved].iloc[0]:.3g} on impact"
    return _recorded(estimates, specification, notes, units.unit_labels(scales), words, [])


def multiplier_from(
    source: Source,
    specification: Specification,
    *,
    spending: str,
    output: str,
    share: float,
    rate: float,
) -> Estimates:
    """`estimate_multiplier`, on a DataFrame or on the command's files."""
    spending, output = (_variable(name, specification) for name in (spending, output))
    if spending == output:
        raise InputError(f"spending and output are both {output!r}")
    if not (isfinite(share) and share > 0):
        raise InputError(f"share must be a positive number, such as 0.2, not {share!r}")
    if not (isfinite(rate) and rate > -1):
        raise InputError(f"rate must be a number above -1, such as 0.01, not {rate!r}")
    sample, notes = take_sample(source, specification)
    ratio: dict[str, Any] = {"spending": spending, "output": output, "share": share, "rate": rate}
    notes += _cautions(specification, **ratio)
    if own_estimator := specification.method.multiplier:
        estimates = own_estimator(sample, specification, **ratio)
    else:
        responses = _responses(sample, specification, spending)
        estimates = _each(responses, lambda result: present_value_multiplier(result, **ratio))
    scales = units.ratio_scales(sample, specification, spending, output, share)
    doubts = list(units.share_warnings(sample, specification, scales, share))
    unit = f"{output} per unit of {spending}"
    words = f"{unit}, from {units.units_in_words(scales)}"
    if share != 1:
        words += f", divided by a share of {share:g}"
    return _recorded(estimates, specification, notes, {"multiplier": unit}, words, doubts, **ratio)


def _responses(sample: pd.DataFrame, specification: Specification, target: str) -> Estimates:
    """`target` is the variable that an instrument stands for."""
    estimates = specification.method.responses(sample, specification, target)
    return _each(estimates, lambda result: result.select(specification.variables))


def _variable(name: str, specification: Specification) -> str:
    found = matches(name, specification.variables)
    if not found:
        raise InputError(
            f"{name!r} is not among the variables: {', '.join(specification.variables)}"
        )
    return specification.variables[found[0]]


def _cautions(
    specification: Specification, spending: str, output: str, share: float, rate: float
) -> list[str]:
    """Choices that are allowed, but are more often slips."""
    first, shocked = specification.variables[0], specification.method.shock(specification)
    logs = {spending, output} & set(specification[LOG])
    doubts = {
        f"the shock is to the first variable, {first}, not to {spending}": (
            specification[INSTRUMENT] is None and shocked == first != spending
        ),
        units.ONE_IN_LOGS: len(logs) == 1,
        units.ELASTICITY: len(logs) == 2 and share == 1,
        f"a share of {share:g} puts spending above output; 20% is 0.2": share > 1,
        f"a rate of {rate:g} is {rate:.0%} a period; 1% is 0.01": rate >= 0.25,
    }
    return [text for text, applies in doubts.items() if applies]


def _recorded(
    estimates: Estimates,
    specification: Specification,
    notes: list[str],
    labels: dict[str, str],
    units_in_words: str,
    doubts: list[str],
    **settings: Any,
) -> Estimates:
    """Results with all that is needed to report them, also once they are saved. Warns of doubts."""
    method, unused = specification.method, specification.definitions.unused(specification.columns)
    doubts = [*unused, *units.logs_taken_twice(specification), *doubts]
    for text in doubts:
        warnings.warn(text, SpecificationWarning, stacklevel=4)
    record = {"method": method.name, "lags": specification[LAGS], "notes": notes, **settings}
    given = {option.name: specification[option] for option in (DEFINE, EXOGENOUS, OMIT)}
    record |= {key: list(texts) for key, texts in (given | {"warnings": doubts}).items() if texts}

    def labelled(result: Responses, **state: float) -> Responses:
        wording = method.wording(specification, result.diagnostics) | {"units": units_in_words}
        return with_diagnostics(result, **record, **state, wording=wording).labelled(
            shock=method.shock(specification), units=labels
        )

    if isinstance(estimates, Responses):
        return labelled(estimates)
    return {at: labelled(result, at=at) for at, result in estimates.items()}


def _each(estimates: Estimates, change: Callable[[Responses], Responses]) -> Estimates:
    if isinstance(estimates, Responses):
        return change(estimates)
    return {at: change(result) for at, result in estimates.items()}
