"""Structural VARs in one call: from a table of series to responses with bootstrap bands."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, get_args

import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.responses import Responses
from paperlib.timeseries.design import Trend, period_name
from paperlib.timeseries.instruments import median_statistics, split_instrument, strength
from paperlib.timeseries.svar.identification import recursive_shock
from paperlib.timeseries.svar.proxy import normalising_sign, proxy_impact, proxy_sample
from paperlib.timeseries.var.bootstrap import Method, Sample, actual_sample, replicate
from paperlib.timeseries.var.reduced_form import fit_var

BootstrapBands = Literal["efron", "hall", "normal"]
# `replicate` with its sample already given: it takes a statistic, `draws`, `seed` and `method`.
Replicator = Callable[..., Array]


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
    actual = actual_sample(model)
    return bootstrapped_responses(
        actual,
        lambda sample: recursive_shock(sample.model, shock).impact,
        partial(replicate, actual, block_length=block_length),
        name=recursive_shock(model, shock).name,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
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
    actual = proxy_sample(model, instrument)
    return proxy_responses(
        actual,
        partial(replicate, actual, block_length=block_length),
        shock=shock,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
    )


def proxy_responses(
    actual: Sample,
    replicator: Replicator,
    *,
    shock: str | None,
    diagnostics: Mapping[str, Any] | None = None,
    **options: Any,
) -> Responses:
    """The proxy SVAR of one sample, or of a batch of imputations, which then share one sign.

    `options` go to `bootstrapped_responses`.
    """
    design = actual.model.design
    name = design.variables[0] if shock is None else shock
    position = design.position(name)
    stage = median_statistics(strength(actual.residuals[..., position], actual.instruments))
    stage.warn_if_weak(name, stacklevel=3)
    sign = normalising_sign(proxy_impact(actual), position)
    return bootstrapped_responses(
        actual,
        lambda sample: sign * proxy_impact(sample),
        replicator,
        name=name,
        diagnostics={**stage.summary(), **(diagnostics or {})},
        **options,
    )


def bootstrapped_responses(
    actual: Sample,
    identify: Callable[[Sample], Array],
    replicator: Replicator,
    *,
    name: str,
    horizon: int,
    draws: int,
    seed: int,
    bootstrap: Method,
    bands: BootstrapBands,
    diagnostics: Mapping[str, Any] | None = None,
) -> Responses:
    """Responses to the impact that `identify` finds, in the actual sample and each replication.

    If `actual` is a batch of imputations, the estimate is their mean.
    """
    require_count(draws, "draws", minimum=0)
    require_known([bands], get_args(BootstrapBands), "kind of band")
    require_known([bootstrap], get_args(Method), "bootstrap")

    def paths(sample: Sample) -> Array:
        return sample.model.propagate(identify(sample), horizon)

    model = actual.model
    estimate = paths(actual).mean(axis=0) if model.has_draws else paths(actual)
    record = {**model.diagnostics, **(diagnostics or {})}
    replications = None
    if draws:
        record |= {"bootstrap": bootstrap, "seed": seed}
        replications = replicator(paths, draws=draws, seed=seed, method=bootstrap)
    return Responses(
        variables=model.design.variables,
        estimate=estimate,
        draws=replications,
        bands=bands,
        shock=name,
        period=period_name(model.design.index),
        diagnostics=record,
    )
