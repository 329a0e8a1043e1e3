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
from paperlib.user_data.sample import Omit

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
    omit: Omit = None,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    r"""Estimate responses to a Cholesky shock, with bootstrap bands.

    This is `fit_var` and then `recursive_shock`, repeated in each replication. The response at
    horizon :math:`h` is :math:`\Phi_h P_{\cdot j}`, where :math:`\Phi_h` is the VAR's
    moving-average matrix, :math:`P` the Cholesky factor of the innovations' covariance, and
    :math:`j` the position of the shocked variable.

    Args:
        data: One column for each variable, and one row for each date, in any order. No value
            may be missing. Columns before `shock` do not respond within the period.
        shock: The name of the shocked variable; by default the first.
        lags: The number of lags in the VAR.
        horizon: The last horizon, in periods; 0 is impact.
        trend: The deterministic terms: "none", "constant", "linear" (a constant and time) or
            "quadratic" (those and time squared).
        exogenous: Regressors that enter every equation unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.
        draws: Bootstrap replications; 0 for the estimate alone.
        seed: The seed of the bootstrap.
        bootstrap: "centred", "block" or "wild", as in `proxy_svar`.
        bands: Percentile ("efron"), reflected percentile ("hall") or standard-error ("normal").
        block_length: Periods in a bootstrap block; the default is as in `proxy_svar`.

    Returns:
        `Responses` to one standard deviation, in the variables' units, with the replications as
        their draws. The diagnostics hold the sample and the bootstrap's settings.

    References:
        Sims (1980), "Macroeconomics and Reality", *Econometrica*.

        Blanchard and Perotti (2002), "An Empirical Characterization of the Dynamic Effects of
        Changes in Government Spending and Taxes on Output", *Quarterly Journal of Economics*, for
        spending ordered first.

    Examples:
        In this simulated economy y rises by 1.5 on impact, and the effect halves each period.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other = np.random.default_rng(0).standard_normal((2, 5_000))
        >>> g = np.convolve(shock, 0.5 ** np.arange(40))[:5_000]
        >>> data = pd.DataFrame({"g": g, "y": 1.5 * g + other})
        >>> responses = pl.recursive_svar(data, lags=1, horizon=2, draws=100)
        >>> print("{:.2f} {:.2f} {:.2f}".format(*responses["y"]))
        1.51 0.75 0.37
    """
    model = fit_var(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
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
    omit: Omit = None,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
    block_length: int | None = None,
) -> Responses:
    r"""Estimate responses to the shock that an external instrument measures, with bootstrap bands.

    This is `fit_var` and then `proxy_shock`, repeated in each replication. The response at horizon
    :math:`h` is

    .. math:: \pm \Phi_h \gamma / \sqrt{\gamma' \Sigma^{-1} \gamma},

    where :math:`\Phi_h` is the VAR's moving-average matrix, :math:`\Sigma` the covariance of its
    residuals, and :math:`\gamma` their covariance with the instrument.

    Args:
        data: One column for each variable, and one row for each date, in any order. No value
            may be missing.
        instrument: A series dated like `data`, or the name of a column that then stays out of
            the VAR. It may be missing in any period.
        shock: The variable that the instrument stands for, by default the first. It rises on
            impact in the estimate. Replications keep the estimate's sign on the instrument, so
            with a weak one this variable's band can include a fall.
        lags: The number of lags in the VAR.
        horizon: The last horizon, in periods; 0 is impact.
        trend: The deterministic terms: "none", "constant", "linear" (a constant and time) or
            "quadratic" (those and time squared).
        exogenous: Regressors that enter every equation unlagged, matched to `data` by date.
        omit: Dates to leave out: one such as "2020Q2", a range "2020..2021Q2", or a list. A row
            goes if its outcome or any lag touches one. They may hold anything, or be skipped.
        draws: Bootstrap replications; 0 for the estimate alone.
        seed: The seed of the bootstrap.
        bootstrap: "centred" is a circular block bootstrap whose replications are corrected for
            their mean bias in the coefficients. "block" is Jentsch and Lunsford's moving-block
            bootstrap, whose bands cover less in short samples of persistent series. "wild" flips
            signs, and its bands are too narrow.
        bands: Percentile ("efron"), reflected percentile ("hall") or standard-error ("normal").
        block_length: Periods in a bootstrap block. With T observations it is by default T^(1/3),
            or under "block" 5.03 T^(1/4) and at most T/4.

    Returns:
        `Responses` to one standard deviation, in the variables' units, with the replications as
        their draws. The diagnostics hold the first stage's "F", "robust F" and "HAC F", the
        sample, and the bootstrap's settings.

    Warns:
        WeakInstrumentWarning: If the plain or the robust F is below 10. The sets of
            `anderson_rubin_responses` stay valid then.

    References:
        Mertens and Ravn (2013), "The Dynamic Effects of Personal and Corporate Income Tax Changes
        in the United States", *American Economic Review*.

        Jentsch and Lunsford (2019), "The Dynamic Effects of Personal and Corporate Income Tax
        Changes in the United States: Comment", *American Economic Review*.

    Examples:
        The simulated shock raises y by 0.8 on impact, and news measures it with noise.

        >>> import numpy as np, pandas as pd, paperlib as pl
        >>> shock, other, noise = np.random.default_rng(0).standard_normal((3, 5_000))
        >>> data = pd.DataFrame({"g": shock - 0.5 * other, "y": 0.8 * shock + other})
        >>> responses = pl.proxy_svar(data.assign(news=shock + noise), "news", lags=1, draws=100)
        >>> print(f"{responses['y'][0]:.2f}", responses.diagnostics["F"] > 10)
        0.82 True
    """
    data, instrument = split_instrument(data, instrument)
    model = fit_var(data, lags=lags, trend=trend, exogenous=exogenous, omit=omit)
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
    stages = strength(actual.residuals[..., position], actual.instruments, rows=design.rows)
    stage = median_statistics(stages)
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
        period=period_name(model.design.dates),
        diagnostics=record,
    )
