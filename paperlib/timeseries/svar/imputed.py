"""A proxy SVAR on multiply imputed data, with bands that carry the spread between imputations."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil
from typing import Any, get_args

import numpy as np
import pandas as pd

from paperlib.core.arrays import Array
from paperlib.core.checks import require_count, require_known
from paperlib.core.errors import InputError
from paperlib.core.seeds import seed_sequence
from paperlib.responses import Responses
from paperlib.responses.sets import ConfidenceSets
from paperlib.timeseries.design import lag_matrix, period_name, var_design
from paperlib.timeseries.instruments import FirstStage, strength
from paperlib.timeseries.ratios import Ratio, discounted_sums, multiplier_ratio
from paperlib.timeseries.svar.estimators import BootstrapBands
from paperlib.timeseries.svar.proxy import proxy_impact, proxy_sample
from paperlib.timeseries.svar.shock import Shock
from paperlib.timeseries.svar.weak_instruments import responses_with_errors
from paperlib.timeseries.var.bootstrap import Method, Sample, actual_sample, replicate
from paperlib.timeseries.var.reduced_form import VAR, least_squares

# The centred bootstrap measures its bias from its own replications, so a handful will not do.
_FEWEST_CENTRED = 100


def fit_imputed_vars(data: pd.DataFrame, completed: Array, **terms: Any) -> list[VAR]:
    """`fit_var(data, **terms)` for each of `completed`, (imputation, period, variable).

    `data` gives the dates and names.
    """
    if completed.shape[1:] != data.shape or not np.isfinite(completed).all():
        raise InputError(f"completed must be finite numbers, (imputation, *{data.shape})")
    design = var_design(data, **terms)
    lags, fixed = design.lags, design.x[:, design.lag_columns :]
    return [
        least_squares(
            replace(
                design,
                y=values[lags:],
                x=np.hstack([lag_matrix(values, lags), fixed]),
                initial=values[:lags],
            )
        )
        for values in completed
    ]


def imputed_proxy_shocks(models: Sequence[VAR], instrument: pd.Series) -> list[Shock]:
    """The instrument's shock in each imputation, signed to raise the first variable on average.

    All take one sign on the instrument. Signing each by itself would turn noise into an impact.
    """
    impacts = proxy_impact(_stacked(models, instrument))
    sign = _common_sign(impacts)
    return [
        Shock(model=model, impact=sign * impact, name=model.design.variables[0])
        for model, impact in zip(models, impacts, strict=True)
    ]


def imputed_first_stages(models: Sequence[VAR], instrument: pd.Series) -> FirstStage:
    """The F statistics for the first variable, by imputation."""
    sample = _stacked(models, instrument)
    return strength(sample.residuals[..., 0], sample.instruments)


def median_first_stage(models: Sequence[VAR], instrument: pd.Series) -> FirstStage:
    """The median of each F statistic over the imputations."""
    stages = imputed_first_stages(models, instrument)
    medians: dict[str, Any] = {
        name: np.median(getattr(stages, name)) for name in ("ols", "robust", "hac")
    }
    return replace(stages, **medians)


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
    require_count(draws, "draws", minimum=0)
    require_known([bands], get_args(BootstrapBands), "kind of band")
    require_known([bootstrap], get_args(Method), "bootstrap")
    stage = median_first_stage(models, instrument)
    name = models[0].design.variables[0]
    stage.warn_if_weak(name)
    stacked = _stacked(models, instrument)
    sign = _common_sign(proxy_impact(stacked))
    record = {**models[0].diagnostics, **stage.summary(), "imputations": len(models)}

    def paths(sample: Sample) -> Array:
        return sample.model.propagate(sign * proxy_impact(sample), horizon)

    replications = None
    if draws:
        record |= {"bootstrap": bootstrap, "seed": seed}
        samples = [actual_sample(model, stacked.instruments) for model in models]
        replications = replicate_imputed(samples, paths, draws=draws, seed=seed, method=bootstrap)
    return Responses(
        variables=models[0].design.variables,
        estimate=paths(stacked).mean(axis=0),
        draws=replications,
        bands=bands,
        shock=name,
        period=period_name(models[0].design.index),
        diagnostics=record,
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
    each = max(ceil(draws / len(used)), _FEWEST_CENTRED if method == "centred" else 2)
    # One sample keeps the seed as it is, and so gives what `replicate` gives.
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
    design = models[0].design
    paths, errors = _pooled_responses(models, instrument, horizon)
    sums, columns = discounted_sums(horizon, 0.0), list(map(design.position, (output, spending)))
    ratio = multiplier_ratio(sums @ paths[:, columns], sums @ errors[..., columns], 1.0)
    return ratio.sets(level, ["multiplier"], period_name(design.index))


def imputed_response_sets(
    models: Sequence[VAR], instrument: pd.Series, *, horizon: int = 20, level: float = 0.68
) -> ConfidenceSets:
    """The same for the other variables' responses, per unit of the first one on impact."""
    design = models[0].design
    paths, errors = _pooled_responses(models, instrument, horizon)
    return Ratio(
        numerator=paths[:, 1:],
        denominator=paths[:1, :1],
        numerator_errors=errors[..., 1:],
        denominator_errors=errors[:, :1, :1],
    ).sets(level, design.variables[1:], period_name(design.index))


def _common_sign(impacts: Array) -> float:
    return -1.0 if impacts[:, 0].mean() < 0 else 1.0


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
    """Mean responses, and terms whose products sum to within + (1 + 1/m) between."""
    paths, errors = zip(
        *(responses_with_errors(model, instrument, horizon, 0) for model in models), strict=True
    )
    count, mean = len(models), np.mean(paths, axis=0)
    between = (np.array(paths) - mean) * np.sqrt((1 + 1 / count) / max(count - 1, 1))
    return mean, np.concatenate([np.concatenate(errors) / np.sqrt(count), between])
