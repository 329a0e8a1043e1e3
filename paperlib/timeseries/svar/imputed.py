"""A proxy SVAR on multiply imputed data, with bands that carry the spread between imputations."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import ceil
from typing import Any

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count
from paperlib.core.errors import InputError
from paperlib.core.seeds import seed_sequence
from paperlib.responses import Responses
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.dating import on_dates
from paperlib.timeseries.design import var_design
from paperlib.timeseries.instruments import FirstStage, median_statistics, strength
from paperlib.timeseries.svar.estimators import BootstrapBands, proxy_responses
from paperlib.timeseries.svar.proxy import normalising_sign, proxy_impact, proxy_sample
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.svar.weak_instruments import (
    multiplier_sets,
    response_sets,
    responses_with_influence,
)
from paperlib.timeseries.var.bootstrap import Method, Sample, replicate
from paperlib.timeseries.var.reduced_form import VAR, least_squares

# The centred bootstrap measures its bias from its own replications, so a handful will not do.
_MIN_CENTRED_DRAWS = 100


def fit_imputed_vars(data: pd.DataFrame, completed: Array, **terms: Any) -> list[VAR]:
    """`fit_var(data, **terms)` for each of `completed`, (imputation, period, variable).

    `data` gives the dates and names.
    """
    if completed.shape[1:] != data.shape or not np.isfinite(completed).all():
        raise InputError(f"completed must be finite numbers, (imputation, *{data.shape})")
    design = var_design(data, **terms)
    # The design's rows are in time order, and include the omitted dates that `data` skips.
    places = on_dates(pd.Series(range(len(data)), data.index), design.dates, "data")
    order = places.fillna(0).to_numpy(dtype=int)
    return [least_squares(design.with_values(values[order])) for values in completed]


def imputed_proxy_shocks(models: Sequence[VAR], instrument: pd.Series) -> list[Shock]:
    """The instrument's shock in each imputation, signed to raise the first variable on average.

    All take one sign on the instrument. Signing each by itself would turn noise into an impact.
    """
    impacts = proxy_impact(_stacked(models, instrument))
    sign = normalising_sign(impacts, 0)
    return [
        Shock(model=model, impact=sign * impact, name=model.design.variables[0])
        for model, impact in zip(models, impacts, strict=True)
    ]


def imputed_first_stages(models: Sequence[VAR], instrument: pd.Series) -> FirstStage:
    """The F statistics for the first variable, by imputation."""
    sample = _stacked(models, instrument)
    return strength(sample.residuals[..., 0], sample.instruments, rows=sample.model.design.rows)


def median_first_stage(models: Sequence[VAR], instrument: pd.Series) -> FirstStage:
    """The median of each F statistic over the imputations."""
    return median_statistics(imputed_first_stages(models, instrument))


def imputed_proxy_svar(
    models: Sequence[VAR],
    instrument: pd.Series,
    *,
    horizon: int = 20,
    draws: int = 1_000,
    seed: int = 0,
    bootstrap: Method = "centred",
    bands: BootstrapBands = "efron",
) -> Responses:
    """`proxy_svar` for the first variable's shock, combined over the VARs of `fit_imputed_vars`.

    The estimate is their mean, each F statistic their median, and the `draws` are shared out
    among them. The shock takes one sign on the instrument in all, as in `imputed_proxy_shocks`.
    """
    stacked = _stacked(models, instrument)
    samples = [
        Sample(model, residuals, stacked.instruments)
        for model, residuals in zip(models, stacked.residuals, strict=True)
    ]
    return proxy_responses(
        stacked,
        partial(replicate_imputed, samples),
        shock=None,
        horizon=horizon,
        draws=draws,
        seed=seed,
        bootstrap=bootstrap,
        bands=bands,
        diagnostics={"imputations": len(models)},
    )


def replicate_imputed(
    samples: Sequence[Sample],
    statistic: Callable[[Sample], Array],
    *,
    draws: int,
    seed: int,
    method: Method,
) -> Array:
    """`replicate`, with the draws taking turns among the imputations' samples.

    Their spread holds both the sampling error and the spread between imputations.
    """
    require_count(draws, "draws", minimum=2)
    used = samples[:draws]
    each = max(ceil(draws / len(used)), _MIN_CENTRED_DRAWS if method == "centred" else 2)
    # One sample keeps the seed as it is, and so gives what `replicate` gives for `each` draws.
    seeds = seed_sequence(seed).generate_state(len(used)).tolist() if len(used) > 1 else [seed]
    values = [
        replicate(sample, statistic, draws=each, seed=own, method=method)
        for sample, own in zip(used, seeds, strict=True)
    ]
    return np.stack(values, axis=1).reshape(-1, *values[0].shape[1:])[:draws]


def imputed_multiplier_sets(
    models: Sequence[VAR],
    instrument: pd.Series,
    *,
    spending: str,
    output: str,
    horizon: int = 20,
    level: float = 0.68,
) -> ConfidenceSets:
    """`anderson_rubin_multiplier`, with the variance of Rubin's rules."""
    paths, influence = _pooled_responses(models, instrument, horizon)
    return multiplier_sets(
        models[0].design, paths, influence, spending=spending, output=output, level=level
    )


def imputed_response_sets(
    models: Sequence[VAR], instrument: pd.Series, *, horizon: int = 20, level: float = 0.68
) -> ConfidenceSets:
    """`anderson_rubin_responses` per unit of the first variable, with variances by Rubin's rules.

    The first variable itself is left out.
    """
    paths, influence = _pooled_responses(models, instrument, horizon)
    sets = response_sets(models[0].design, paths, influence, position=0, level=level)
    return replace(
        sets,
        variables=sets.variables[1:],
        estimate=sets.estimate[:, 1:],
        lower=sets.lower[:, 1:],
        upper=sets.upper[:, 1:],
        outside=sets.outside[:, 1:],
    )


def _stacked(models: Sequence[VAR], instrument: pd.Series) -> Sample:
    """All imputations as one batch. Its VAR propagates shocks; its design is only the first's."""
    if not models:
        raise InputError("there are no imputations")
    batch = replace(
        models[0],
        coefficients=np.array([model.coefficients for model in models]),
        covariance=np.array([model.covariance for model in models]),
    )
    residuals = np.array([model.residuals() for model in models])
    return Sample(batch, residuals, proxy_sample(models[0], instrument).instruments)


def _pooled_responses(
    models: Sequence[VAR], instrument: pd.Series, horizon: int
) -> tuple[Array, Array]:
    """Mean responses, and influence functions for the variance within + (1 + 1/m) between."""
    paths, influence = zip(
        *(responses_with_influence(model, instrument, horizon, 0) for model in models), strict=True
    )
    count, mean = len(models), np.mean(paths, axis=0)
    between = (np.array(paths) - mean) * np.sqrt((1 + 1 / count) / max(count - 1, 1))
    return mean, np.concatenate([np.concatenate(influence) / np.sqrt(count), between])
