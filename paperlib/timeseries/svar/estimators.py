"""Structural VARs in one call: from a table of series to responses with bootstrap bands."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, get_args

import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.responses import Responses
from paperlib.timeseries.design import Trend
from paperlib.timeseries.instruments import split_instrument, strength
from paperlib.timeseries.svar.identification import recursive_shock
from paperlib.timeseries.svar.proxy import proxy_impact, proxy_sample
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.var.bootstrap import Method, Sample, actual_sample, replicate
from paperlib.timeseries.var.reduced_form import fit_var

BootstrapBands = Literal["efron", "hall", "normal"]


def recursive_svar(
    data: pd.DataFrame,
    *,
    shock: str | None = None,
    lags: int = 4,
    horizon: int = 20,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    """Responses to one standard deviation of the Cholesky shock to `shock`, by default the first.

    The other options are those of `proxy_svar`.
    """
    model = fit_var(data, lags=lags, trend=trend, exogenous=exogenous)
    return bootstrapped_responses(
        actual_sample(model),
        lambda sample: recursive_shock(sample.model, shock).impact,
        name=recursive_shock(model, shock).name,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
        block_length=block_length,
    )


def proxy_svar(
    data: pd.DataFrame,
    instrument: str | pd.Series,
    *,
    shock: str | None = None,
    lags: int = 4,
    horizon: int = 20,
    trend: Trend = "constant",
    exogenous: pd.DataFrame | None = None,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    """Responses to one standard deviation of the shock that an external instrument measures.

    The first-stage F statistics are in the result's diagnostics, and a weak one warns.

    Args:
        instrument: A series dated like `data`, or the name of a column that then stays out of
            the VAR. It may be missing in any period.
        shock: The variable that the instrument stands for, by default the first. It rises on
            impact in the estimate. Replications keep the estimate's sign on the instrument, so
            with a weak one this variable's band can include a fall.
        draws: Bootstrap replications; 0 for the estimate alone.
        bootstrap: "centred"; "block", whose bands cover less in short samples of persistent
            series; or "wild", whose bands are too narrow.
        bands: Percentile ("efron"), reflected percentile ("hall") or standard-error ("normal").
        block_length: By default T^(1/3), or 5.03 T^(1/4) under "block".
    """
    data, instrument = split_instrument(data, instrument)
    model = fit_var(data, lags=lags, trend=trend, exogenous=exogenous)
    name = model.design.variables[0] if shock is None else shock
    position = model.design.position(name)
    actual = proxy_sample(model, instrument)
    stage = strength(actual.residuals[:, position], actual.instruments)
    stage.warn_if_weak(name)
    sign = -1.0 if proxy_impact(actual)[position] < 0 else 1.0
    return bootstrapped_responses(
        actual,
        lambda sample: sign * proxy_impact(sample),
        name=name,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
        block_length=block_length,
        diagnostics=stage.summary(),
    )


def bootstrapped_responses(
    actual: Sample,
    identify: Callable[[Sample], Array],
    *,
    name: str,
    horizon: int,
    draws: int,
    seed: int,
    bootstrap: Method,
    bands: BootstrapBands,
    block_length: int | None,
    diagnostics: Mapping[str, Any] | None = None,
) -> Responses:
    """Responses to the impact that `identify` finds, in the actual sample and each replication."""
    require_count(draws, "draws", minimum=0)
    require_known([bands], get_args(BootstrapBands), "kind of band")
    require_known([bootstrap], get_args(Method), "bootstrap")
    point = Shock(model=actual.model, impact=identify(actual), name=name).responses(horizon)
    record = {**point.diagnostics, **(diagnostics or {})}
    replications = None
    if draws:
        record |= {"bootstrap": bootstrap, "seed": seed}
        replications = replicate(
            actual,
            lambda sample: sample.model.propagate(identify(sample), horizon),
            draws=draws,
            seed=seed,
            method=bootstrap,
            block_length=block_length,
        )
    return Responses(
        variables=point.variables,
        estimate=point.estimate,
        draws=replications,
        bands=bands,
        shock=name,
        period=point.period,
        diagnostics=record,
    )
